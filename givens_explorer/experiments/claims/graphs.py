"""The claims of Figures 5 and 6, on graph Fourier bases.

A verdict goes by the paper's measure and its three methods. The words beside it add what other
measures say, and what happens with the weaker greedy baseline that fixes P = I.
"""

import math

from ...core.plurals import listed
from ...problems.datasets import DATASETS
from ..fixed_greedy import FIXED_GREEDY
from ..profiles import PROFILES
from ..summary import Figure, Row
from .verdicts import NO_DATA, Claim, Evidence

_NAMES = {"l1": "L1", "greedy": "greedy", FIXED_GREEDY: "greedy", "jacobi": "Jacobi"}

Case = dict[str, Row]
"""One kind of graph: its row for each method."""


def _cases(figure: Figure, **labels: object) -> list[Case]:
    """The kinds of graph with these labels on which all the paper's methods have run."""
    cases: dict[tuple[object, ...], Case] = {}
    for row in figure.where(**labels):
        cases.setdefault((row.get("graph"), row.get("share"), row["n"]), {})[row["method"]] = row
    return [case for case in cases.values() if case.keys() >= _NAMES.keys()]


def _winner(case: Case, greedy: str = "greedy", measure: str = "error") -> str:
    """The name of the method with the lowest mean, if no other equals it."""
    first, second, _ = sorted((case[m][measure], _NAMES[m]) for m in ("l1", greedy, "jacobi"))
    return first[1] if first[0] < second[0] else "a tie"


def _name(case: Case) -> str:
    row = case["l1"]
    return DATASETS[row["graph"]].title if "graph" in row else f"n = {row['n']}"


def _wins(method: str, wanted: list[list[Case]]) -> Evidence:
    """Whether `method` wins each wanted case. An empty list stands for one that was not run."""
    if not (cases := [case for found in wanted for case in found]):
        return NO_DATA
    scores = "; ".join(
        f"{_name(case)}: "
        + ", ".join(f"{_NAMES[m]} {case[m]['error']:.3f}" for m in ("l1", "greedy", "jacobi"))
        for case in cases
    )
    fixed = listed((case[FIXED_GREEDY]["error"] for case in cases), ".3f")
    winners = [_winner(case, FIXED_GREEDY) for case in cases]
    then = winners[0] if len(set(winners)) == 1 else f"{listed(winners)} in turn"
    text = f"{scores}. With P fixed to I, greedy has {fixed}, and the winner is {then}."
    return [_winner(found[0]) == method if found else None for found in wanted], text


def _edge_counts(figure: Figure) -> Evidence:
    found: dict[float, list[float]] = {}
    for row in figure.rows:
        if row["n"] in PROFILES["paper"].graph_sizes:
            found.setdefault(row["share"], []).append(row["edges"] / math.comb(row["n"], 2))
    if not found:
        return NO_DATA
    ends = [sorted({min(shares), max(shares)}) for shares in found.values()]
    ranges = [" to ".join(f"{share:.1%}" for share in pair) for pair in ends]
    cases = [abs(got / share - 1) < 0.1 for share, shares in found.items() for got in shares]
    return cases, f"The graphs have {listed(ranges)} of them."


def _mostly_l1(figure: Figure) -> Evidence:
    if not (cases := _cases(figure)):
        return NO_DATA
    wins = sum(_winner(case) == "L1" for case in cases)
    fixed = sum(_winner(case, FIXED_GREEDY) == "L1" for case in cases)
    free = sum(_winner(case, measure="eigenspace_error") == "L1" for case in cases)
    return [wins > len(cases) / 2], (
        f"L1 wins {wins} of {len(cases)} cases: {free} by eigenspace error, and {fixed} if greedy "
        "has P fixed to I."
    )


def _beats_jacobi(figure: Figure) -> Evidence:
    if not (cases := _cases(figure)):
        return NO_DATA
    error, free, off = (
        [case["l1"][measure] < case["jacobi"][measure] for case in cases]
        for measure in ("error", "eigenspace_error", "off_diagonal")
    )
    text = (
        f"L1 beats Jacobi in {sum(error)} of {len(cases)} cases: in {sum(free)} by eigenspace "
        f"error, and in {sum(off)} by off-diagonal norm, Jacobi's own aim."
    )
    for case, by_error, by_space in zip(cases, error, free, strict=True):
        if figure.number == 6 and by_error and not by_space:
            l1, jacobi = (case[m]["eigenspace_error"] for m in ("l1", "jacobi"))
            text += f" On {_name(case)}, Jacobi's eigenspace error is {jacobi:.3f}, L1's {l1:.3f}."
    return error, text


_LOWEST = "has the lowest error of L1, greedy and Jacobi"
_BEATS_JACOBI = "Aiming at the eigenbasis approximates it better than Jacobi does."

CLAIMS = [
    Claim(
        5,
        "Table 1's two values of m give about 25% and 50% of all possible edges.",
        "Each count is within a tenth of that.",
        _edge_counts,
    ),
    Claim(
        5,
        "L1 gives the best factorization in most cases.",
        f"It {_LOWEST} in over half of them.",
        _mostly_l1,
    ),
    Claim(
        5,
        "Greedy wins on the sparser graphs at n = 512 and 1024.",
        f"It {_LOWEST} at each.",
        lambda figure: _wins("greedy", [_cases(figure, share=0.25, n=n) for n in (512, 1024)]),
    ),
    Claim(5, _BEATS_JACOBI, "L1's error is under Jacobi's in each case.", _beats_jacobi),
    Claim(
        6,
        "L1 wins on the Minnesota, human protein and EMail graphs.",
        f"It {_LOWEST} on each.",
        lambda figure: _wins(
            "L1", [_cases(figure, graph=name) for name in ("minnesota", "human-protein", "email")]
        ),
    ),
    Claim(
        6,
        "Greedy wins on the Facebook graph.",
        f"It {_LOWEST}.",
        lambda figure: _wins("greedy", [_cases(figure, graph="facebook")]),
    ),
    Claim(6, _BEATS_JACOBI, "L1's error is under Jacobi's on each graph.", _beats_jacobi),
]
