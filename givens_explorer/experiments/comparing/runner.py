"""The work of `compare`, in a form that can be sent to another process."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple
from uuid import uuid4

from ...algorithms import METHODS, find_method
from ...core.errors import collect_notes, note
from ...core.problem import Problem
from ..jobs import Record, exited
from .request import Request
from .rows import RowRun


class Place(NamedTuple):
    """Of a run in a request. Places sort as the table's rows do."""

    point: int
    seed: int
    method: int


class Runner:
    """Called with a `Place`, it returns that run's `row`, and the `notes` that came up."""

    def __init__(self, request: Request) -> None:
        self.points = list(request.points())
        self._request, self._seeds = request, request.seeds
        self._methods = request.methods
        chosen = {name: find_method(name) for name in request.methods}
        self._own = {name: method for name, method in chosen.items() if method.origin == "yours"}
        self._drawn: tuple[Any, Problem] | None = None  # the last, which the next run may share

    def places(self) -> list[Place]:
        """Seed by seed, so that a comparison that is cut short covers every setting."""
        return [
            Place(point, seed, method)
            for seed in range(len(self._seeds))
            for point in range(len(self.points))
            for method in range(len(self._methods))
        ]

    def __call__(self, place: Place) -> Record:
        try:
            return self._run(place)
        except SystemExit as request:
            return exited(request)

    def _run(self, place: Place) -> Record:
        budget = self.points[place.point].get("budget")
        with collect_notes() as notes, self._registered(self._methods[place.method]) as method:
            run = RowRun(self._problem(place), method, budget)
            for _ in run.pieces():
                pass
            return {"row": run.row(), "notes": notes}

    def _problem(self, place: Place) -> Problem:
        target = self._request.target_at(self.points[place.point])
        seed = self._seeds[place.seed]
        # By identity, since a setting may be an array. The points outlive this key.
        settings = [value for name, value in self.points[place.point].items() if name != "budget"]
        key = list(map(id, settings)), target.is_random and seed
        drawn = self._drawn  # read once: a cluster's worker may have several threads
        if drawn is None or drawn[0] != key:
            built = target.changed(seed=seed).build()
            drawn = self._drawn = key, built.problem
            for text in built.notes:
                note(text)
        return drawn[1]

    @contextmanager
    def _registered(self, name: str) -> Iterator[str]:
        """A user's method is a guest in another process, which may be serving other users too."""
        if name not in self._own or METHODS.get(name) is self._own[name]:
            yield name
            return
        guest = f"{name}-{uuid4().hex}"
        METHODS[guest] = self._own[name]
        try:
            yield guest
        finally:
            del METHODS[guest]
