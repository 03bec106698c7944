"""What the page is asked: one setting's values, some seeds and some methods."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from ...core.checks import BYTES_PER_ENTRY
from ...core.errors import InputError
from ...experiments.costs import expected_seconds
from ...kernels.rotations import default_budget
from ...problems.targets import default_k
from ..widgets.choice import MAX_ROTATIONS, Choice
from .call import Call
from .variables import Source

MAX_SEEDS = 200
_MAX_RUNS = 5000  # each is a dot
_STEP_BYTES = 200


class Point(NamedTuple):
    """Where the varied setting has one value. A `budget` of None is the default."""

    value: Any
    source: Source
    budget: int | None

    @property
    def rotations(self) -> int:
        return default_budget(self.source.dimension) if self.budget is None else self.budget


class PlannedRun(NamedTuple):
    """One run. Any question that asks for it again gives it the same `key`."""

    point: Point
    seed: int
    method: str
    key: tuple[Hashable, int, str]

    @property
    def source(self) -> Source:
        return self.point.source.changed(seed=self.seed)

    @property
    def expected_seconds(self) -> float:
        return expected_seconds(self.point.source.dimension, self.method, self.point.rotations)


@dataclass(frozen=True, eq=False)
class Question:
    """While d varies, K and the budget keep their shares of d log2 d, unless they are `pinned`."""

    source: Source
    vary: str
    values: list[Any]
    seeds: list[int]
    methods: list[str]
    budget: int | None = None
    pinned: frozenset[str] = frozenset()

    @property
    def random(self) -> bool:
        return "seed" in self.source.settings

    @property
    def drawn_seeds(self) -> list[int]:
        return self.seeds if self.random else [0]

    @cached_property
    def points(self) -> list[Point]:
        return [self._point(value) for value in self.values]

    @cached_property
    def grid(self) -> list[list[list[PlannedRun]]]:
        """By point, then seed, then method."""
        return [self._runs_at(point) for point in self.points]

    @cached_property
    def runs(self) -> list[PlannedRun]:
        """Seed by seed, so that the whole shape shows at once, and then sharpens."""
        by_seed = zip(*self.grid, strict=True)
        return [planned for points in by_seed for draw in points for planned in draw]

    def check(self) -> None:
        runs = len(self.values) * len(self.drawn_seeds) * len(self.methods)
        if runs > _MAX_RUNS:
            raise InputError(
                f"That is {runs:,} runs, and this page shows at most {_MAX_RUNS:,}. Choose fewer "
                "values, seeds or methods, or use gx.compare."
            )
        for point in self.points:
            point.source.check()

    def memory_needed(self) -> int:
        """Bytes for its largest run. What a user's function makes cannot be known."""
        return max(
            point.source.memory_to_build
            + BYTES_PER_ENTRY * point.source.numbers
            + _STEP_BYTES * point.rotations
            if isinstance(point.source, Choice)
            else 0
            for point in self.points
        )

    def _point(self, value: Any) -> Point:
        if self.vary == "budget":
            return Point(value, self.source, value)
        source = self.source.changed(**{self.vary: value})
        if self.vary != "d" or isinstance(self.source, Call):
            return Point(value, source, self.budget)
        d, k = self.source.d, self.source.k
        if "k" not in self.pinned:
            source = source.changed(
                k=default_k(value) if k == default_k(d) else _share(k, d, value)
            )
        if self.budget is None or "budget" in self.pinned:
            return Point(value, source, self.budget)
        return Point(value, source, _share(self.budget, d, value))

    def _runs_at(self, point: Point) -> list[list[PlannedRun]]:
        place = _place(point)
        return [
            [PlannedRun(point, seed, method, (place, seed, method)) for method in self.methods]
            for seed in self.drawn_seeds
        ]


def _share(rotations: int, d: int, other: int) -> int:
    """The same share of d log2 d, at another dimension."""
    return min(round(rotations * default_budget(other) / default_budget(d)), MAX_ROTATIONS)


def _place(point: Point) -> Hashable:
    source = point.source
    if isinstance(source, Call):
        return tuple(map(_hashable, source.keywords.values())), point.budget
    settings = tuple(item for item in source.values.items() if item[0] != "seed")
    return source.problem, source.own and source.own.number, settings, point.rotations


def _hashable(value: Any) -> Hashable:
    """A user's values live as long as the page, so one that is no number goes by its identity."""
    return repr(value) if isinstance(value, int | float | str) else id(value)
