"""The claims of Figures 1 to 4, on planted products."""

import math

import numpy as np

from ...core.plurals import listed
from ...kernels.rotations import default_budget
from ..profiles import RATIOS
from ..summary import Figure, Row
from .verdicts import NO_DATA, Claim, Evidence

_FEW = (0.05, 0.1, 0.2)


def _dense(figure: Figure) -> Evidence:
    if not (rows := figure.where(ratio=1)):
        return NO_DATA
    shares, sizes = [row["density"] for row in rows], listed(row["d"] for row in rows)
    text = f"{listed(shares, '.1%')} of the entries are non-zero at d = {sizes}."
    return [share >= 0.9 for share in shares], text


def _steady(figure: Figure) -> Evidence:
    if any(row["density_std"] is None for row in figure.rows):
        return NO_DATA
    sizes = figure.values("d")
    largest = [max(row["density_std"] for row in figure.where(d=d)) for d in sizes]
    text = f"Its largest value is {listed(largest, '.3f')} at d = {listed(sizes)}."
    return [std < 0.02 for std in largest], text


def _beats_greedy(figure: Figure) -> Evidence:
    curves = [figure.where(method=method) for method in ("l1", "greedy")]
    if not all(curves):
        return NO_DATA
    counts = np.array([row["rotations"] for row in curves[0]])
    l1, greedy = (np.array([row["error"] for row in curve]) for curve in curves)
    means = [float(np.trapezoid(errors, counts) / counts[-1]) for errors in (l1, greedy)]
    text = (
        f"Over the budget, the error averages {means[0]:.3f} for L1 and {means[1]:.3f} for greedy; "
        f"it ends at {l1[-1]:.2g} and {greedy[-1]:.2g}."
    )
    if (ahead := counts[greedy < l1]).size:
        text += f" Greedy last leads at {ahead[-1]:,} of {counts[-1]:,} rotations."
    return [means[0] < means[1]], text


def _elimination_exact(figure: Figure) -> Evidence:
    if not (rows := figure.where(method="elimination")):
        return NO_DATA
    error, count = rows[-1]["error"], rows[-1]["rotations"]
    return [error < 1e-9], f"Its error is {error:.0e} within {count:,} rotations."


def _depends_on_size(figure: Figure) -> Evidence:
    sizes, gaps = figure.values("d"), {}
    for ratio in RATIOS:
        ends = [row for d in (min(sizes), max(sizes)) for row in figure.where(d=d, ratio=ratio)]
        if len(sizes) > 1 and len(ends) == 2 and all(row["n_eps_std"] is not None for row in ends):
            small, large = (row["n_eps"] / row["k"] for row in ends)
            noise = math.hypot(*(r["n_eps_std"] / r["k"] / r["samples"] ** 0.5 for r in ends))
            gaps[ratio] = small, large, abs(large - small) > 3 * noise
    if not gaps:
        return NO_DATA
    clear, top = sum(differs for *_, differs in gaps.values()), max(gaps)
    return [clear > 0], (
        f"It differs at {clear} of {len(gaps)} values of K. At K = {top:g} d log₂ d it goes from "
        f"{gaps[top][0]:.2f} (d = {min(sizes)}) to {gaps[top][1]:.2f} (d = {max(sizes)})."
    )


def _is_short(row: Row) -> bool:
    return row["n_eps"] is not None and row["n_eps"] <= default_budget(row["d"])


def _effective(figure: Figure) -> Evidence:
    reach = None
    for ratio in sorted(figure.values("ratio")):
        if not all(map(_is_short, figure.where(ratio=ratio))):
            break
        reach = ratio
    if reach is None:
        return [False], "Even the smallest K needs more than d log₂ d rotations."
    return [True], f"d log₂ d rotations are enough up to K = {reach:g} d log₂ d."


def _beyond_sparse(figure: Figure) -> Evidence:
    d = max(figure.values("d"))
    if not (short := [row["density"] for row in figure.where(d=d) if _is_short(row)]):
        return [False], f"At d = {d}, no K is met by d log₂ d rotations."
    text = f"At d = {d}, d log₂ d rotations are enough for targets up to {max(short):.0%} non-zero."
    denser = [row for row in figure.where(d=d) if row["density"] > max(short) and row["n_eps"]]
    for row in denser[:1]:
        times = row["n_eps"] / default_budget(d)
        text += f" The next, at {row['density']:.0%}, take {times:.1f} times as many."
    return [max(short) > 0.5], text


def _exponents(figure: Figure, ratios: tuple[float, ...], low: float, high: float) -> Evidence:
    rows = [row for row in figure.rows if row["ratio"] in ratios]
    if any(row["eta"] is None for row in rows):
        unreached = sum(row["unreached"] for row in rows)
        return (), f"There is no η: {unreached} samples never reached ε." if unreached else ""
    etas = [
        f"{row['eta']:.2f}" + (f" ± {error:.2f}" if (error := row["eta_standard_error"]) else "")
        for row in rows
    ]
    text = f"η = {listed(etas)} at K = {listed(ratios, 'g')} d log₂ d."
    return [low < row["eta"] < high for row in rows], text


CLAIMS = [
    Claim(
        1,
        "A product of d log₂ d random rotations is already dense.",
        "At least 90% of the entries are non-zero, at each d.",
        _dense,
    ),
    Claim(
        1,
        "The density's standard deviation is negligible.",
        "It is under 0.02 for every K, at each d.",
        _steady,
    ),
    Claim(
        2,
        "Minimising the L1 norm improves on the greedy baseline.",
        "L1's mean error, averaged over the whole budget, is the lower.",
        _beats_greedy,
    ),
    Claim(
        2,
        "Elimination is exact within d(d−1)/2 rotations.",
        "Its mean error ends under 1e-9.",
        _elimination_exact,
    ),
    Claim(
        3,
        "The ratio of Nε to K is not independent of d.",
        "For some K, it differs by over three standard errors between the smallest and largest d.",
        _depends_on_size,
    ),
    Claim(
        3,
        "Effective approximation is possible for K = O(d log d).",
        "Up to some tested K, Nε ≤ d log₂ d at each d. Finite sizes cannot prove an order.",
        _effective,
    ),
    Claim(
        3,
        "The method is promising beyond sparse matrices.",
        "At the largest d, Nε ≤ d log₂ d for targets that are over half non-zero.",
        _beyond_sparse,
    ),
    Claim(
        4,
        "With few planted rotations, Nε grows slightly faster than d.",
        "1 < η < 1.5 at each K up to 0.2 d log₂ d.",
        lambda figure: _exponents(figure, _FEW, 1, 1.5),
    ),
    Claim(
        4,
        "The growth becomes quadratic towards K = d log₂ d.",
        "η is within 0.25 of 2 there.",
        lambda figure: _exponents(figure, (1.0,), 1.75, 2.25),
    ),
]
