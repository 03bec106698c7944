"""What the page is asked: one setting's values, some seeds and some methods."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from ...algorithms import Method, check_kind, find_method, options_of
from ...core.checks import BYTES_PER_ENTRY
from ...core.errors import InputError
from ...experiments.costs import expected_seconds
from ...kernels.rotations import default_budget
from ...problems.sources import Function, Own
from ...problems.targets import Target, default_k
from ..shell.theme import method_label
from ..widgets.building import memory_to_build, numbers_in
from ..widgets.parsing import MAX_ROTATIONS
from ..widgets.settings import why_unfit
from .variables import is_option

MAX_SEEDS = 200
_MAX_RUNS = 5000  # each is a dot
_STEP_BYTES = 200


class Point(NamedTuple):
    """Where the varied setting has one value. A `budget` of None is the default."""

    value: Any
    target: Target
    budget: int | None
    options: dict[str, Any]  # for the methods that take them

    @property
    def rotations(self) -> int:
        return default_budget(self.target.dimension) if self.budget is None else self.budget


class PlannedRun(NamedTuple):
    """One run. Any question that asks for it again gives it the same `key`.

    The key has the method's definition and not its name, which a user may register again. It has
    only the options that the method takes, so that one run serves for all values of the others.
    """

    point: Point
    seed: int
    method: str
    key: tuple[Hashable, int, Method, Hashable]

    @property
    def options(self) -> dict[str, Any]:
        return options_of(self.method, self.point.options)

    @property
    def target(self) -> Target:
        return self.point.target.changed(seed=self.seed)

    @property
    def expected_seconds(self) -> float:
        return expected_seconds(self.point.target.dimension, self.method, self.point.rotations)


@dataclass(frozen=True, eq=False)
class Question:
    """While d varies, K and the budget keep their shares of d log2 d, unless they are `pinned`."""

    target: Target
    vary: str
    values: list[Any]
    seeds: list[int]
    methods: list[str]
    budget: int | None = None
    pinned: frozenset[str] = frozenset()
    options: dict[str, Any] = field(default_factory=dict)
    _definitions: dict[str, Method] = field(init=False)  # of the methods, as it was asked

    def __post_init__(self) -> None:
        definitions = {name: find_method(name) for name in self.methods}
        object.__setattr__(self, "_definitions", definitions)

    @property
    def redefined(self) -> list[str]:
        """The methods that have been registered again since it was asked."""
        return [name for name, old in self._definitions.items() if find_method(name) is not old]

    @property
    def able_methods(self) -> list[str]:
        """Those that take the target, as far as that is known before it is built."""
        return [name for name in self.methods if not why_unfit(name, self.target)]

    @property
    def random(self) -> bool:
        return self.target.is_random

    @property
    def drawn_seeds(self) -> list[int]:
        return self.seeds if self.random else [0]

    @cached_property
    def points(self) -> list[Point]:
        if is_option(self.target, self.vary):
            return [
                Point(value, self.target, self.budget, self.options | {self.vary: value})
                for value in self.values
            ]
        return [Point(value, *self._work_at(value), self.options) for value in self.values]

    @property
    def labels(self) -> list[str]:
        """For the legend: the methods, with the options that do not vary."""
        fixed = {name: value for name, value in self.options.items() if name != self.vary}
        return [method_label(method, fixed) for method in self.methods]

    @cached_property
    def grid(self) -> list[list[list[PlannedRun]]]:
        """By point, then seed, then method."""
        return [self._runs_at(point) for point in self.points]

    @cached_property
    def runs(self) -> list[PlannedRun]:
        """Seed by seed, so that the whole shape shows at once, and sharpens. Each is there once."""
        by_seed = zip(*self.grid, strict=True)
        runs = (planned for points in by_seed for draw in points for planned in draw)
        firsts: dict[Hashable, PlannedRun] = {}
        for planned in runs:
            firsts.setdefault(planned.key, planned)
        return list(firsts.values())

    def check(self) -> None:
        runs = len(self.values) * len(self.drawn_seeds) * len(self.methods)
        if runs > _MAX_RUNS:
            raise InputError(
                f"That is {runs:,} runs, and this page shows at most {_MAX_RUNS:,}. Choose fewer "
                "values, seeds or methods, or use gx.compare."
            )
        for point in self.points:
            point.target.check()
        if (kind := self.target.source.kind) and not self.able_methods:
            check_kind(self.methods[0], kind, self.target.source.name)

    def memory_needed(self) -> int:
        """Bytes for its largest run. What a user's function makes cannot be known."""
        if isinstance(self.target.source, Function):
            return 0
        return max(
            memory_to_build(point.target)
            + BYTES_PER_ENTRY * numbers_in(point.target)
            + _STEP_BYTES * point.rotations
            for point in self.points
        )

    def _work_at(self, value: Any) -> tuple[Target, int | None]:
        """The target and the budget."""
        if self.vary == "budget":
            return self.target, value
        target = self.target.changed(**{self.vary: value})
        if self.vary != "d" or isinstance(target.source, Function):
            return target, self.budget
        d, k = self.target.chosen["d"], self.target.chosen["k"]
        if "k" not in self.pinned:
            share = default_k(value) if k == default_k(d) else _share(k, d, value)
            target = target.changed(k=share)
        if self.budget is None or "budget" in self.pinned:
            return target, self.budget
        return target, _share(self.budget, d, value)

    def _runs_at(self, point: Point) -> list[list[PlannedRun]]:
        place = _place(point)
        options = {name: tuple(options_of(name, point.options).items()) for name in self.methods}
        return [
            [
                PlannedRun(point, seed, name, (place, seed, definition, options[name]))
                for name, definition in self._definitions.items()
            ]
            for seed in self.drawn_seeds
        ]


def _share(rotations: int, d: int, other: int) -> int:
    """The same share of d log2 d, at another dimension."""
    return min(round(rotations * default_budget(other) / default_budget(d)), MAX_ROTATIONS)


def _place(point: Point) -> Hashable:
    source = point.target.source
    settings = [item for item in point.target.values.items() if item[0] != "seed"]
    values = tuple((name, _hashable(value)) for name, value in settings)
    budget = point.budget if isinstance(source, Function) else point.rotations
    return source.number if isinstance(source, Own) else source.name, values, budget


def _hashable(value: Any) -> Hashable:
    """A user's values live as long as the page, so one that is no number goes by its identity."""
    return repr(value) if isinstance(value, int | float | str) else id(value)
