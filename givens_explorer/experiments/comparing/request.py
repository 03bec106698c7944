"""What a comparison was asked for, checked before any work."""

import itertools
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...algorithms import (
    RIVALS,
    check_kind,
    checked_methods,
    checked_shared_option,
    is_taken,
    options_of,
)
from ...core.checks import whole_number
from ...core.errors import InputError, keyword, note
from ...problems.sources import Function, Own, Source
from ...problems.targets import Target, source_of, target_of
from .rows import COLUMNS

SEEDS = 10  # unless others are asked for
_MOST_RUNS = 10**6
_SHARED_OPTIONS = ("exponent",)  # any other method's option is left at its default
_MEANT = {"seed": "seeds", "method": "methods"}


@dataclass(frozen=True)
class Request:
    """`settings` has the values of each keyword, `budget` among them if it was given."""

    source: Source
    settings: dict[str, list[Any]]
    methods: list[str]
    seeds: list[int]
    options: tuple[str, ...] = ()  # the settings that are for the methods that take them

    def points(self) -> Iterator[dict[str, Any]]:
        """Every combination of the settings' values."""
        for values in itertools.product(*self.settings.values()):
            yield dict(zip(self.settings, values, strict=True))

    def target_at(self, point: dict[str, Any]) -> Target:
        return target_of(self.source, **self.of_the_target(point))

    def of_the_target(self, point: dict[str, Any]) -> dict[str, Any]:
        return {name: point[name] for name in point if name not in ("budget", *self.options)}

    def of_the_method(self, method: str, point: dict[str, Any]) -> dict[str, Any]:
        return options_of(method, {name: point[name] for name in self.options})


def checked_request(target: Any, methods: Any, seeds: Any, keywords: dict[str, Any]) -> Request:
    methods = checked_methods(RIVALS if methods is None else methods)
    options = _options_among(keywords, target, methods)
    source = source_of(target, [name for name in keywords if name not in ("budget", *options)])
    settings = {name: _values(name, given) for name, given in keywords.items()}
    for name in options:
        settings[name] = [checked_shared_option(name, value, methods) for value in settings[name]]
        if isinstance(source, Function) and source.names(name):
            note(f"{name} goes to the method that takes it, and not to {source.title}.")
    request = Request(source, settings, methods, _seeds(seeds, "seed" in source.settings), options)
    _check_size(request)
    for point in request.points():
        request.target_at(point)
    for budget in settings.get("budget", []):
        if budget is not None:
            whole_number("budget", budget)
    if source.kind:
        name = getattr(source.content, "name", "") if isinstance(source, Own) else source.name
        for method in methods:
            check_kind(method, source.kind, name)
    return request


def _options_among(keywords: Iterable[str], target: Any, methods: list[str]) -> tuple[str, ...]:
    """A user's function keeps a keyword of such a name, unless one of the methods takes it."""
    offered = [name for name in keywords if name in _SHARED_OPTIONS]
    return tuple(name for name in offered if is_taken(name, methods) or not callable(target))


def is_list(given: Any) -> bool:
    """Whether it stands for several values. A matrix, a graph or a text is one."""
    return isinstance(given, list | tuple | range | Iterator) or getattr(given, "ndim", 0) == 1


def _values(name: str, given: Any) -> list[Any]:
    if name in _MEANT:
        raise InputError(f"There is no argument {name!r}. Use " + keyword(_MEANT[name]) + ".")
    if name in COLUMNS:
        raise InputError(
            f"A setting cannot be called {name!r}: a column of the results has that name."
        )
    if not is_list(given):
        return [_plain(given)]
    values = given.tolist() if hasattr(given, "tolist") else _listed(name, given)
    if not values:
        raise InputError(f"{name} is an empty list. Give at least one value.")
    return [_plain(value) for value in values]


def _plain(value: Any) -> Any:
    return value.item() if isinstance(value, np.generic) else value


def _seeds(seeds: Any, random: bool) -> list[int]:
    if seeds is None:
        seeds = SEEDS if random else 1
    if not is_list(seeds):
        seeds = range(whole_number("seeds", seeds, 1))
    chosen = list(dict.fromkeys(whole_number("A seed", seed) for seed in _listed("seeds", seeds)))
    if not chosen:
        raise InputError("seeds is an empty list. Give at least one, or how many.")
    if len(chosen) > 1 and not random:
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
