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
    for d, repeats, target in (256, 25, 120), (1024, 5, 400), (2048, 1, None):
        problem, steps, baselines = planted(d), [], []
        for _ in range(repeats):  # in turns, since a shared machine's speed drifts
            steps.append(timed(gx.factorize, problem, "l1")[1] / default_budget(d))
            baselines.append(seconds_per_step(problem) if target else np.nan)
        step[d], ratios = np.median(steps), np.divide(baselines, steps)
        line = (
            f"l1, d = {d}: {1e3 * step[d]:.3f} ms a step, {step[d] * default_budget(d):.1f} s a run"
        )
        if target:
            line += (
                f"; baseline {1e3 * np.median(baselines):.1f} ms: {np.median(ratios):.0f}x, from "
                f"{ratios.min():.0f} to {ratios.max():.0f} in {repeats} turns (target {target}x)"
            )
        print(line)
    print(f"A step grows as d^{np.log(step[2048] / step[256]) / np.log(8):.2f} from 256 to 2048")
    peak = in_new_process(memory, 1024)
    print(f"Memory at d = 1024, target included: {peak / 1024**2:.1f} d² bytes")


if __name__ == "__main__":
    main()
