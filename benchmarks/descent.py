"""`l1` against the sorted-search baseline; the growth of its step; its memory."""

import numpy as np

import givens_explorer as gx
from givens_explorer.kernels.rotations import default_budget

from .baseline import seconds_per_step
from .measuring import in_new_process, peak_bytes, timed, vector_width, warm_up


def planted(d: int) -> gx.Problem:
    return gx.planted(d, default_budget(d))


def memory(d: int) -> int:
    warm_up()
    return peak_bytes(lambda: gx.factorize(planted(d), "l1"))


def main() -> None:
    print(vector_width())
    warm_up()
    step = {}
    for d, repeats in (256, 5), (1024, 3), (2048, 1):
        problem = planted(d)
        runs = [timed(gx.factorize, problem, "l1")[1] for _ in range(repeats)]
        step[d] = np.median(runs) / default_budget(d)
        line = f"l1, d = {d}: {1e3 * step[d]:.3f} ms a step, {np.median(runs):.1f} s a run"
        if target := {256: 90, 1024: 250}.get(d):
            baseline = seconds_per_step(problem)
            line += (
                f"; baseline {1e3 * baseline:.1f} ms: {baseline / step[d]:.0f}x (target {target}x)"
            )
        print(line)
    print(f"A step grows as d^{np.log(step[2048] / step[256]) / np.log(8):.2f} from 256 to 2048")
    peak = in_new_process(memory, 1024)
    print(f"Memory at d = 1024, target included: {peak / 1024**2:.1f} d² bytes")


if __name__ == "__main__":
    main()
