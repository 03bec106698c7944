"""`best` on Minnesota, against the first release; and how soon `peel` gives up on EMail."""

import subprocess
import sys
from pathlib import Path

import givens_explorer as gx

from .harness import ROOT, first_release
from .measuring import timed, vector_width

_SCRIPT = """
import time, givens_explorer as gx
gx.factorize(gx.graph_fourier(gx.random_graph("grid", 320)), "best", budget=200)
problem = gx.graph_fourier(gx.dataset("minnesota"))
start = time.perf_counter()
print(gx.factorize(problem, "best").error, time.perf_counter() - start)
"""


def on_minnesota(root: Path) -> list[float]:
    printed = subprocess.check_output([sys.executable, "-c", _SCRIPT], cwd=root)
    return list(map(float, printed.split()))


def main() -> None:
    print(vector_width())
    with first_release() as release:
        (error, now), (old_error, then) = map(on_minnesota, (ROOT, release))
    print(
        f"best on Minnesota: {now:.0f} s against {then:.0f} s: {now / then:.2f} (target 0.5); "
        f"error {error:.3f} against {old_error:.3f}"
    )
    gx.factorize(gx.planted(320, 200), "peel")
    result, seconds = timed(gx.factorize, gx.graph_fourier(gx.dataset("email")), "peel")
    print(f"peel on EMail: {len(result.factorization.angles)} rotations in {seconds:.1f} s")


if __name__ == "__main__":
    main()
