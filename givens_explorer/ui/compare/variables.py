"""The settings that can be varied: their names, sensible values, and values from text."""

import math
import re
from collections.abc import Callable, Sequence
from functools import partial
from numbers import Real
from typing import Any

from ...core.errors import InputError
from ...kernels.rotations import default_budget
from ...problems.parameters import parameters_of
from ..shell.page.address import flag, whole
from ..widgets.choice import MAX_ROTATIONS, Choice, parsed_dimension, parsed_parameter
from .call import Call

Source = Choice | Call
MAX_VALUES = 24

_LABELS = {
    "d": "Dimension d",
    "k": "Planted K",
    "normalized": "Normalized Laplacian",
    "budget": "Budget",
}
_SHARES = {"k": (0.25, 0.5, 0.75, 1, 1.25), "budget": (0.25, 0.5, 1, 1.5, 2)}  # of d log2 d
_RADII = 0.5, 0.75, 1, 1.5, 2.5  # times the present one
_LARGEST_DOUBLED = 64  # of the dimensions: a larger one ends its list
_SENSIBLE: dict[tuple[str, str], Sequence[float]] = {
    ("barabasi-albert", "m"): (1, 3, 8, 16, 32, 64),
    ("erdos-renyi", "p"): (0.02, 0.05, 0.1, 0.3, 0.6, 0.9),
    ("watts-strogatz", "p"): (0.01, 0.03, 0.1, 0.3, 1.0),
    ("watts-strogatz", "neighbours"): (2, 4, 8, 16, 32),
    ("stochastic-block", "blocks"): (1, 2, 4, 8, 16),
    ("stochastic-block", "p"): (0.1, 0.25, 0.5, 0.75, 1.0),
    ("stochastic-block", "q"): (0.0, 0.003, 0.01, 0.03, 0.1, 0.3),
    ("random-geometric", "dim"): (2, 3, 4, 6),
    ("grid", "m"): (1, 2, 4, 8),
}


def variables_of(source: Source) -> dict[str, str]:
    """Each one's label. The first is the most telling."""
    if isinstance(source, Call):
        return {name: name for name in source.keywords} | {"budget": _LABELS["budget"]}
    parameters = {name: entry.label for name, entry in parameters_of(source.problem).items()}
    others = [name for name in ("k", "budget", "d", "normalized") if _has(source, name)]
    return parameters | {name: _LABELS[name] for name in others}


def sensible_values(source: Source, name: str, budget: int | None) -> list[Any]:
    """The present value is among them, unless it is a parameter's default."""
    if name == "budget":
        return _in_order([*_shares(source, name), *([] if budget is None else [budget])])
    if isinstance(source, Call):
        return [source.value_of(name)]
    present = [source.values[name]] if name in source.values else []
    fitting = [value for value in _ideas(source, name) if _fits(source, name, value)]
    return _in_order([*fitting, *present] or [source.value_of(name)])


def parsed_values(source: Source, name: str, text: str) -> list[Any]:
    """Raises ValueError("must ..."), as the parsers of an address do."""
    items = [item for item in re.split(r"[,;\s]+", text) if item]
    if not 1 <= len(items) <= MAX_VALUES:
        raise ValueError(f"must list from 1 to {MAX_VALUES} numbers, with commas between them")
    try:
        return _in_order([_parser(source, name)(item) for item in items])
    except ValueError as error:
        raise ValueError(str(error).replace("must be", "must each be", 1)) from None


def are_numbers(values: Sequence[Any]) -> bool:
    return all(isinstance(value, Real) for value in values)


def _has(choice: Choice, name: str) -> bool:
    return name == "budget" or name in choice.settings


def _shares(source: Source, name: str) -> list[int]:
    return [round(share * default_budget(source.dimension)) for share in _SHARES[name]]


def _ideas(choice: Choice, name: str) -> Sequence[Any]:
    if name == "k":
        return _shares(choice, name)
    if name == "d":
        largest = 2 * choice.d if choice.d <= _LARGEST_DOUBLED else choice.d
        return [largest // 8, largest // 4, largest // 2, largest]
    if name == "radius":
        return [float(f"{times * choice.value_of(name):.2g}") for times in _RADII]
    return _SENSIBLE.get((choice.problem, name), (False, True))


def _fits(choice: Choice, name: str, value: Any) -> bool:
    try:
        choice.changed(**{name: value}).check()
    except InputError:
        return False
    return True


def _parser(source: Source, name: str) -> Callable[[str], Any]:
    if name == "budget":
        return whole(0, MAX_ROTATIONS)
    if isinstance(source, Call):
        return _number
    if name == "d":
        return partial(parsed_dimension, source.problem)
    if name == "k":
        return whole(0, MAX_ROTATIONS)
    if name == "normalized":
        return flag
    return partial(parsed_parameter, parameters_of(source.problem)[name], source.d)


def _number(text: str) -> float:
    for kind in int, float:
        try:
            if math.isfinite(value := kind(text)):
                return value
        except (ValueError, OverflowError):
            continue
    raise ValueError("must be a number")


def _in_order(values: Sequence[Any]) -> list[Any]:
    return sorted(set(values))
