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

    def sources(self) -> dict[Place, Place]:
        """For each row, the run that fills it. A method runs once for all of another's options.

        They go seed by seed, so that a comparison that is cut short covers every setting.
        """
        first: dict[Any, int] = {}
        same_run = {
            (number, method): first.setdefault(self._identity(point, name), number)
            for number, point in enumerate(self.points)
            for method, name in enumerate(self._methods)
        }
        return {
            Place(point, seed, method): Place(source, seed, method)
            for seed in range(len(self._seeds))
            for (point, method), source in same_run.items()
        }

    def _identity(self, point: dict[str, Any], method: str) -> Any:
        """Of a run, but for its seed. It goes by identity, since a setting may be an array."""
        request = self._request
        if len(request.of_the_method(method, point)) == len(request.options):
            return method, id(point)
        return method, *(id(point[name]) for name in point if name not in request.options)

    def __call__(self, place: Place) -> Record:
        try:
            return self._run(place)
        except SystemExit as request:
            return exited(request)

    def _run(self, place: Place) -> Record:
        point = self.points[place.point]
        with collect_notes() as notes, self._registered(self._methods[place.method]) as method:
            options = self._request.of_the_method(method, point)
            run = RowRun(self._problem(place), method, point.get("budget"), **options)
            for _ in run.pieces():
                pass
            return {"row": run.row(), "notes": notes}

    def _problem(self, place: Place) -> Problem:
        target = self._request.target_at(self.points[place.point])
        seed = self._seeds[place.seed]
        # By identity, since a setting may be an array. The points outlive this key.
        settings = self._request.of_the_target(self.points[place.point]).values()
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
