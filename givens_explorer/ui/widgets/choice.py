"""A choice of problem: how to build it, and how to write it in an address and in Python."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from ...core.errors import collect_notes
from ...core.problem import Problem
from ...kernels.rotations import default_budget
from ...problems import matrices
from ...problems.datasets import DATASETS, dataset
from ...problems.graphs import MODELS, random_graph
from ..shell.page.address import Url, flag, one_of, whole
from ..shell.workers import MAX_DIMENSION

if TYPE_CHECKING:  # networkx and the readers load only once a graph is asked for
    import networkx as nx

MAX_ROTATIONS = 1_000_000
MAX_SEED = 2**31 - 1
MATRICES: dict[str, tuple[str, Callable[..., Problem], tuple[str, ...]]] = {
    "planted": ("Planted product", matrices.planted, ("d", "k", "seed")),
    "random": ("Random orthogonal", matrices.random_orthogonal, ("d", "seed")),
    "hadamard": ("Hadamard", matrices.hadamard, ("d",)),
    "dct": ("DCT", matrices.dct, ("d",)),
    "dft": ("DFT", matrices.dft, ("d",)),
    "unitary": ("Random unitary", matrices.random_unitary, ("d", "seed")),
    "planted-unitary": ("Planted unitary", matrices.planted, ("d", "k", "seed")),
}
COMPLEX = "dft", "unitary", "planted-unitary"
_UNSEEDED = "grid", "ring", "star"


@dataclass(frozen=True, eq=False)
class Own:
    """A user's own graph or problem: uploaded as `file`, or passed in Python."""

    content: "nx.Graph | Problem"
    file: str | None = None
    keywords: dict[str, Any] = field(default_factory=dict)  # that overruled the reader's guesses
    notes: tuple[str, ...] = ()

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
    """`problem` is a key of MATRICES, MODELS or DATASETS, or "own"."""

    problem: str = "planted"
    d: int = 128
    k: int = 448
    seed: int = 0
    normalized: bool = False
    own: Own | None = field(default=None, repr=False)

    @property
    def settings(self) -> tuple[str, ...]:
        """The fields that matter to this problem."""
        if self.problem in MATRICES:
            return MATRICES[self.problem][2]
        if self.problem in MODELS:
            return ("d", "normalized") if self.problem in _UNSEEDED else ("d", "seed", "normalized")
        return () if self.own and isinstance(self.own.content, Problem) else ("normalized",)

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

    @property
    def _arguments(self) -> dict[str, Any]:
        """Of the function that builds a matrix."""
        arguments = {name: getattr(self, name) for name in self.settings}
        return arguments | {"unitary": True} if self.problem == "planted-unitary" else arguments

    def query(self) -> dict[str, Any]:
        """The address's parameters. A user's own problem cannot be put there."""
        if self.own:
            return {}
        query = {"problem": self.problem} | {name: getattr(self, name) for name in self.settings}
        return {name: value for name, value in query.items() if value is not False}

    def build(self) -> Target:
        with collect_notes() as notes:
            if self.problem in MATRICES:
                source = MATRICES[self.problem][1](**self._arguments)
            elif self.own:
                source = self.own.content
                notes.extend(self.own.notes)
            elif self.problem in MODELS:
                source = random_graph(self.problem, self.d, seed=self.seed)
            else:
                source = dataset(self.problem)
            if isinstance(source, Problem):
                return Target(source, None, tuple(notes))
            from ...problems.fourier import graph_fourier

            return Target(graph_fourier(source, normalized=self.normalized), source, tuple(notes))

    def code(self) -> str:
        """Python that sets `problem` as `build` does, with the package imported as gx."""
        if self.problem in MATRICES:
            arguments = ", ".join(f"{name}={value}" for name, value in self._arguments.items())
            return f"problem = gx.{MATRICES[self.problem][1].__name__}({arguments})"
        if self.own is None and self.problem in MODELS:
            graph = f"gx.random_graph({self.problem!r}, n={self.d}, seed={self.seed})"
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


def read_choice(url: Url, default: Choice, *, graphs_only: bool = False) -> Choice:
    names = [*(() if graphs_only else MATRICES), *MODELS, *DATASETS]
    problem = url.read("problem", default.problem, one_of(names))
    d = url.read("d", default.d, _power_of_two if problem == "hadamard" else _dimension)
    return Choice(
        problem,
        d,
        url.read("k", default_budget(d) // 2, whole(0, MAX_ROTATIONS)),
        url.read("seed", default.seed, whole(0, MAX_SEED)),
        url.read("normalized", default.normalized, flag),
    )


def _dimension(text: str) -> int:
    return whole(2, MAX_DIMENSION)(text)


def _power_of_two(text: str) -> int:
    if (d := _dimension(text)).bit_count() != 1:
        raise ValueError("must be a power of two for a Hadamard matrix")
    return d
