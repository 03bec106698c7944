"""Telling several results apart: a label, a colour and a line for each."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ...core.result import Result
from ..shell.theme import method_color, method_label

_DASHES = "solid", "dashed", "dotted", "dashdot"


class Key(NamedTuple):
    label: str
    color: str
    dash: str


def keys_of(results: Sequence[Result]) -> list[Key]:
    """A method that comes twice keeps its colour, and is told by its target or a number."""
    labels = [_label(result) for result in results]
    labels = [
        f"{label}, {_target(result, results)}" if _has_other_targets(result, results) else label
        for label, result in zip(labels, results, strict=True)
    ]
    keys, labelled, coloured = [], Counter[str](), Counter[str]()
    for label, result in zip(labels, results, strict=True):
        color = method_color(result.method)
        dash = _DASHES[coloured[color] % len(_DASHES)]
        coloured[color] += 1
        labelled[label] += 1
        number = f" ({labelled[label]})" if labels.count(label) > 1 else ""
        keys.append(Key(label + number, color, dash))
    return keys


def _label(result: Result) -> str:
    label = method_label(result.method, result._options)
    if result.method == "polish":
        return "Polished"
    return f"{label}, polished" if result.sweeps else label


def _has_other_targets(result: Result, results: Sequence[Result]) -> bool:
    return len({_target(other, results) for other in results if other.method == result.method}) > 1


def _target(result: Result, results: Sequence[Result]) -> str:
    """Only what differs among the results."""
    parts = []
    if len({other.problem.name for other in results}) > 1:
        parts.append(result.problem.name)
    if len({other.problem.dimension for other in results}) > 1:
        parts.append(f"d = {result.problem.dimension}")
    return ", ".join(parts)
