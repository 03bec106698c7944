"""What a comparison was asked for, checked before any work."""

import itertools
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...algorithms import RIVALS, check_kind, checked_methods
from ...core.checks import whole_number
from ...core.errors import InputError, keyword, note
from ...core.problem import Kind
from . import draws
from .rows import COLUMNS

SEEDS = 10  # unless others are asked for
_MOST_RUNS = 10**6
_MEANT = {"seed": "seeds", "method": "methods"}


@dataclass(frozen=True)
class Request:
    """`settings` has the values of each keyword, `budget` among them if it was given."""

    target: Any
    settings: dict[str, list[Any]]
    methods: list[str]
    seeds: list[int]

    def points(self) -> Iterator[dict[str, Any]]:
        """Every combination of the settings' values."""
        for values in itertools.product(*self.settings.values()):
            yield dict(zip(self.settings, values, strict=True))


def checked_request(target: Any, methods: Any, seeds: Any, keywords: dict[str, Any]) -> Request:
    target = draws.checked_target(target)
    settings = {name: _values(name, given) for name, given in keywords.items()}
    methods = checked_methods(RIVALS if methods is None else methods)
    request = Request(target, settings, methods, _seeds(seeds, target))
    _check_size(request)
    for point in request.points():
        draws.check_settings(target, without_budget(point))
    for budget in settings.get("budget", []):
        if budget is not None:
            whole_number("budget", budget)
    for method in methods:
        if draws.is_matrix(target):
            check_kind(method, Kind.MATRIX, getattr(target, "name", target))
    return request


def without_budget(point: dict[str, Any]) -> dict[str, Any]:
    """The settings that are the target's."""
    return {name: value for name, value in point.items() if name != "budget"}


def is_list(given: Any) -> bool:
    """Whether it stands for several values. A matrix, a graph or a text is one."""
    return isinstance(given, list | tuple | range | Iterator) or getattr(given, "ndim", 0) == 1


def _values(name: str, given: Any) -> list[Any]:
    if name in _MEANT:
        raise InputError(f"There is no argument {name!r}. Use " + keyword(_MEANT[name]) + ".")
    if name in COLUMNS:
        raise InputError(f"A setting cannot be called {name!r}: a column of the results is.")
    if not is_list(given):
        return [_plain(given)]
    values = given.tolist() if hasattr(given, "tolist") else _listed(name, given)
    if not values:
        raise InputError(f"{name} is an empty list. Give at least one value.")
    return [_plain(value) for value in values]


def _plain(value: Any) -> Any:
    return value.item() if isinstance(value, np.generic) else value


def _seeds(seeds: Any, target: Any) -> list[int]:
    if seeds is None:
        seeds = SEEDS if draws.is_seeded(target) else 1
    if not is_list(seeds):
        seeds = range(whole_number("seeds", seeds, 1))
    chosen = list(dict.fromkeys(whole_number("A seed", seed) for seed in _listed("seeds", seeds)))
    if not chosen:
        raise InputError("seeds is an empty list. Give at least one, or how many.")
    if len(chosen) > 1 and not draws.is_seeded(target):
        note("This target is not random, so every seed repeats the same run.")
    return chosen


def _listed(name: str, values: Iterable[Any]) -> list[Any]:
    listed = list(itertools.islice(values, _MOST_RUNS + 1))
    if len(listed) > _MOST_RUNS:
        raise InputError(f"{name} has more than {_MOST_RUNS:,} values. Give fewer.")
    return listed


def _check_size(request: Request) -> None:
    runs = len(request.methods) * len(request.seeds)
    for values in request.settings.values():
        runs *= len(values)
    if runs > _MOST_RUNS:
        raise InputError(
            f"That is {runs:,} runs, past the limit of {_MOST_RUNS:,}. Give fewer values or seeds."
        )
