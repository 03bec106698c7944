"""A target before it is built: the one description that the pages, `compare` and the trials use."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..core.checks import whole_number
from ..core.errors import InputError, Keyword, Message, collect_notes, note
from ..core.problem import Problem, as_problem, is_any_graph
from ..kernels.rotations import default_budget
from .parameters import Values, parameters_of, with_defaults
from .sources import DIMENSION, SOURCES, Function, Own, Source


class Built(NamedTuple):
    """A problem, the graph behind it if that is known, and the repairs made on the way."""

    problem: Problem
    graph: Any
    notes: tuple[str, ...]


@dataclass(frozen=True)
class Target:
    """A source, and values for its settings. `target_of` makes one.

    `chosen` lacks a model's parameters that are left to their defaults. It may hold more than the
    source takes, so that d and the seed outlast a change of source.

    >>> ring = target_of("watts-strogatz", d=16).changed(p=0.0)
    >>> ring.query()
    {'problem': 'watts-strogatz', 'd': 16, 'p': 0.0, 'seed': 0}
    >>> print(ring.code())
    graph = gx.random_graph('watts-strogatz', n=16, seed=0, p=0.0)
    problem = gx.graph_fourier(graph, normalized=False)
    """

    source: Source
    chosen: Values

    @property
    def values(self) -> dict[str, Any]:
        """Those of `chosen` that matter."""
        return {name: self.chosen[name] for name in self.source.settings if name in self.chosen}

    @property
    def dimension(self) -> int:
        return self.source.dimension(self.values)

    @property
    def edges(self) -> int:
        return self.source.edges(self.values)

    @property
    def is_random(self) -> bool:
        """Whether two seeds may give two problems."""
        return "seed" in self.source.settings

    def value_of(self, setting: str) -> Any:
        """As chosen, or else the model's default."""
        if setting in self.chosen:
            return self.chosen[setting]
        return with_defaults(self.source.name, self.dimension, self.chosen)[setting]

    def changed(self, /, **settings: Any) -> "Target":
        """With other values. None leaves a model's parameter to its default."""
        chosen = {**self.chosen, **settings}
        for name in parameters_of(self.source.name):
            if name in chosen and chosen[name] is None:
                del chosen[name]
        return Target(self.source, chosen)

    def switched(self, source: Source) -> "Target":
        """From another source. One model's parameters mean nothing to the next."""
        if source is self.source:
            return self
        defaults = dict.fromkeys(parameters_of(self.source.name))
        return Target(source, self.changed(**defaults).chosen)

    def check(self) -> None:
        """Raise `InputError` if it could not be built, without building it."""
        with _without_max_dimension():
            self.source.check(self.values)

    def build(self) -> Built:
        self.check()
        with collect_notes() as notes:
            made = self.source.make(self.values)
            self._note_unused_normalized(made)
            with _without_max_dimension():
                if not is_any_graph(made):
                    return Built(as_problem(made), None, tuple(notes))
                from .fourier import graph_fourier  # networkx is slow to import

                return Built(graph_fourier(made, normalized=self._normalized), made, tuple(notes))

    def query(self) -> dict[str, Any]:
        """The parameters of its address. A user's own target has none."""
        if self.source.name not in SOURCES:
            return {}
        query = {"problem": self.source.name} | self.values
        return {name: value for name, value in query.items() if value is not False}

    def code(self) -> str:
        """Python that sets `problem` as `build` does, with the package imported as gx."""
        if (made := self.source.code(self.values)) is None:
            return "# `problem` is the one that you passed to the page."
        if "normalized" not in self.source.settings:
            return f"problem = {made}"
        return f"graph = {made}\nproblem = gx.graph_fourier(graph, normalized={self._normalized})"

    @property
    def _normalized(self) -> bool:
        """A user's function that takes this setting makes of it what it likes."""
        if isinstance(self.source, Function) and self.source.takes_normalized:
            return False
        return bool(self.chosen["normalized"])

    def _note_unused_normalized(self, made: Any) -> None:
        source = self.source
        if not isinstance(source, Function) or self.chosen["normalized"] is False:
            return
        if source.takes_normalized and is_any_graph(made):
            note(
                f"{source.title} takes the keyword normalized itself and returns a graph, so the "
                "Laplacian is L = D - W whatever that setting says. For the normalized Laplacian, "
                "return graph_fourier(graph, normalized=normalized)."
            )
        elif self._normalized and not is_any_graph(made):
            note(f"normalized has no effect, since {source.title} returns no graph.")


def source_of(given: Any, keywords: Iterable[str] = ()) -> Source:
    """Of a name, a function of those keywords, a graph, a `Problem` or an array."""
    if isinstance(given, Source):
        return given
    if isinstance(given, str):
        if given not in SOURCES:
            raise InputError(f"There is no target {given!r}. Choose from {', '.join(SOURCES)}.")
        return SOURCES[given]
    if callable(given):
        return Function(given, tuple(keywords))
    with _without_max_dimension():
        return Own(given if is_any_graph(given) else as_problem(given))


def target_of(given: Any, /, **settings: Any) -> Target:
    """A checked target, of whatever `source_of` takes. Settings not given have their defaults."""
    source = source_of(given, settings)
    for name in settings:
        source.check_takes(name)
    d = DIMENSION if isinstance(source, Function) else settings.get("d", DIMENSION)
    usual = {"d": d, "k": default_k(whole_number("d", d, 2)), "seed": 0, "normalized": False}
    target = Target(source, usual | settings)
    target.check()
    return target


def default_k(d: int) -> int:
    """How many rotations are planted unless another number is asked for."""
    return default_budget(d) // 2


@contextmanager
def _without_max_dimension() -> Iterator[None]:
    """A target has no such setting, so a refusal must name the way that there is."""
    try:
        yield
    except InputError as error:
        parts = getattr(error.message, "parts", ())
        if (mention := Keyword("max_dimension")) not in parts:
            raise
        raise InputError(
            Message(*parts[: parts.index(mention)])
            + "to go past it, pass a Problem, or a function that returns one. The functions that "
            "make a Problem, such as planted and graph_fourier, take max_dimension."
        ) from None
