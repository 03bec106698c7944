"""`jacobi` through `factorize` against pyfaust's sequential `eigtj`, on the Minnesota roads."""

from functools import partial

import givens_explorer as gx
from givens_explorer.kernels.rotations import default_budget

from .measuring import in_new_process, peak_bytes, sequential_eigtj, timed, vector_width


def jacobi(problem: gx.Problem) -> None:
    print(f"jacobi's own time: {gx.factorize(problem, 'jacobi').seconds:.1f} s")


def cost(rival: bool) -> tuple[float, int] | None:
    """Seconds and bytes, with the problem already built and the code warm."""
    small, problem = (gx.graph_fourier(gx.dataset(name)) for name in ("karate", "minnesota"))
    if not rival:
        gx.factorize(small, "jacobi")
        work = partial(jacobi, problem)
    elif eigtj := sequential_eigtj():
        assert problem.laplacian is not None
        dense = problem.laplacian.toarray()  # pyfaust takes a sparse one too, but far more slowly
        work = partial(eigtj, dense, default_budget(problem.dimension))
    else:
        return None
    (peak, seconds) = timed(peak_bytes, work)
    return seconds, peak


def main() -> None:
    ours, theirs = (in_new_process(cost, rival) for rival in (False, True))
    assert ours
    print(vector_width())
    print(f"jacobi on Minnesota: {ours[0]:.1f} s, {ours[1] / 1e6:.0f} MB")
    if theirs:
        print(
            f"pyfaust's eigtj: {theirs[0]:.1f} s, {theirs[1] / 1e6:.0f} MB; we are "
            f"{theirs[0] / ours[0]:.1f}x as fast (target 3x), "
            f"in {ours[1] / theirs[1]:.2f} of the memory"
        )


if __name__ == "__main__":
    main()
