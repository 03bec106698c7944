"""A choice of problem: how to build it, and how to write it in an address and in Python."""

from dataclasses import dataclass, field, replace
from functools import partial
from itertools import count
from typing import TYPE_CHECKING, Any

from ...core.errors import collect_notes
from ...core.problem import Problem
from ...problems import targets
from ...problems.datasets import DATASETS
from ...problems.graphs import MODELS
from ...problems.parameters import Parameter, expected_edges, parameters_of, with_defaults
from ...problems.targets import COMPLEX, MATRICES
from ..shell.page.address import Url, flag, one_of, whole
from ..shell.workers import MAX_DIMENSION, QUICK_DIMENSION

if TYPE_CHECKING:  # networkx and the readers load only once a graph is asked for
    import networkx as nx

MAX_ROTATIONS = 1_000_000
MAX_SEED = 2**31 - 1
FIELDS = "d", "k", "seed", "normalized"
EDGE_BYTES = 300  # of a networkx graph
_BUILDING = 40  # bytes for each number of the matrix
_EDGE_BUILDING = 150  # and for each edge, while its graph becomes a Laplacian
_QUICK_ROTATIONS = 10_000  # to plant


@dataclass(frozen=True, eq=False)
class Own:
    """A user's own graph or problem: uploaded as `file`, or passed in Python."""

    content: "nx.Graph | Problem"
    file: str | None = None
    keywords: dict[str, Any] = field(default_factory=dict)  # that overruled the reader's guesses
    notes: tuple[str, ...] = ()
    number: int = field(default_factory=count().__next__)  # to tell it by without holding it

    @property
    def name(self) -> str:
        return str(self.content.name or "graph")

    @property
    def edges(self) -> int:
        return 0 if isinstance(self.content, Problem) else self.content.number_of_edges()

    def arguments(self, *names: str) -> str:
        """The file and those of its keywords, as Python."""
        given = (f"{name}={self.keywords[name]!r}" for name in names if name in self.keywords)
        return ", ".join([repr(self.file), *given])


@dataclass(frozen=True, eq=False)
class Target:
    """A built problem, the graph behind it if that is known, and the repairs made on the way."""

    problem: Problem
    graph: "nx.Graph | None"
    notes: tuple[str, ...]


@dataclass(frozen=True)
class Choice:
    """`problem` is a key of MATRICES, MODELS or DATASETS, or "own".

    `parameters` has the name and value of those of a model that are not left to their defaults.
    """

    problem: str = "planted"
    d: int = targets.DIMENSION
    k: int = 448
    seed: int = 0
    normalized: bool = False
    own: Own | None = field(default=None, repr=False)
    parameters: tuple[tuple[str, Any], ...] = ()

    @property
    def settings(self) -> tuple[str, ...]:
        """The fields and parameters that matter to this problem."""
        if self.own is None:
            return targets.settings_of(self.problem)
        return () if isinstance(self.own.content, Problem) else ("normalized",)

    @property
    def values(self) -> dict[str, Any]:
        """Of its settings, but for the parameters that are left to their defaults."""
        values = {name: getattr(self, name) for name in FIELDS} | dict(self.parameters)
        return {name: values[name] for name in self.settings if name in values}

    def value_of(self, setting: str) -> Any:
        return (with_defaults(self.problem, self.d, self.values) | self.values)[setting]

    def changed(self, **settings: Any) -> "Choice":
        """With other values of its fields or parameters. None is a parameter's default."""
        fields = {name: settings.pop(name) for name in FIELDS if name in settings}
        chosen = dict(self.parameters) | settings
        names = [name for name in parameters_of(self.problem) if chosen.get(name) is not None]
        return replace(self, parameters=tuple((name, chosen[name]) for name in names), **fields)

    def check(self) -> None:
        """Raise `InputError` if its settings do not go together."""
        if self.own is None:
            targets.check_settings(self.problem, self.values)

    @property
    def edges(self) -> int:
        """Of the graph that it builds, roughly."""
        if self.own:
            return self.own.edges
        return expected_edges(self.problem, self.d, self.values) if self.problem in MODELS else 0

    @property
    def memory_to_build(self) -> int:
        drawn = 0 if self.own else EDGE_BYTES
        return _BUILDING * self.numbers + (_EDGE_BUILDING + drawn) * self.edges

    @property
    def numbers(self) -> int:
        """How many real ones its matrix has."""
        return (1 + self.unitary) * self.dimension**2

    @property
    def is_slow_to_build(self) -> bool:
        return self.dimension > QUICK_DIMENSION or self.values.get("k", 0) > _QUICK_ROTATIONS

    @property
    def dimension(self) -> int:
        if self.own:
            content = self.own.content
            return content.dimension if isinstance(content, Problem) else len(content)
        return DATASETS[self.problem].nodes if self.problem in DATASETS else self.d

    @property
    def unitary(self) -> bool:
        """Whether the target is complex."""
        if self.own and isinstance(self.own.content, Problem):
            return self.own.content.matrix.dtype.kind == "c"
        return self.problem in COMPLEX

    def query(self) -> dict[str, Any]:
        """The address's parameters. A user's own problem cannot be put there."""
        if self.own:
            return {}
        query = {"problem": self.problem} | self.values
        return {name: value for name, value in query.items() if value is not False}

    def build(self) -> Target:
        self.check()
        with collect_notes() as notes:
            if self.own:
                source = self.own.content
                notes.extend(self.own.notes)
            else:
                source = targets.source_of(self.problem, self.values)
            problem = targets.problem_of(source, self.normalized)
        return Target(problem, None if problem is source else source, tuple(notes))

    def code(self) -> str:
        """Python that sets `problem` as `build` does, with the package imported as gx."""
        if self.problem in MATRICES:
            arguments = as_python(targets.matrix_arguments(self.problem, self.values))
            return f"problem = gx.{MATRICES[self.problem][1].__name__}({arguments})"
        if self.own is None and self.problem in MODELS:
            arguments = as_python(targets.model_arguments(self.problem, self.values))
            graph = f"gx.random_graph({self.problem!r}, {arguments})"
        elif self.own is None:
            graph = f"gx.dataset({self.problem!r})"
        elif self.own.file is None:
            return "# `problem` is the one that you passed to the page."
        elif isinstance(self.own.content, Problem):
            arguments = self.own.arguments("format", "variable", "header")
            return f"problem = gx.Problem(gx.read_matrix({arguments}))"
        else:
            graph = f"gx.read_graph({self.own.arguments(*sorted({*self.own.keywords} - {'kind'}))})"
        return f"graph = {graph}\nproblem = gx.graph_fourier(graph, normalized={self.normalized})"


def as_python(keywords: dict[str, Any]) -> str:
    return ", ".join(f"{name}={value!r}" for name, value in keywords.items())


def read_choice(url: Url, default: Choice, *, graphs_only: bool = False) -> Choice:
    names = [*(() if graphs_only else MATRICES), *MODELS, *DATASETS]
    problem = url.read("problem", default.problem, one_of(names))
    d = url.read("d", default.d, partial(parsed_dimension, problem))
    choice = Choice(
        problem,
        d,
        url.read("k", targets.default_k(d), whole(0, MAX_ROTATIONS)),
        url.read("seed", default.seed, whole(0, MAX_SEED)),
        url.read("normalized", default.normalized, flag),
    )
    parameters = {
        name: url.read(name, None, partial(parsed_parameter, parameter, d))
        for name, parameter in parameters_of(problem).items()
    }
    return choice.changed(**parameters)


def parsed_parameter(parameter: Parameter, d: int, text: str) -> Any:
    if parameter.kind is bool:
        return flag(text)
    try:
        value = parameter.kind(text)
    except ValueError:
        value = None
    return parameter.checked(value, d)


def parsed_dimension(problem: str, text: str) -> int:
    d = whole(2, MAX_DIMENSION)(text)
    if problem == "hadamard" and d.bit_count() != 1:
        raise ValueError("must be a power of two for a Hadamard matrix")
    return d
