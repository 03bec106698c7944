"""Where targets come from: our matrices, models and datasets, or a user's own data or function."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import count
from typing import Any

from ..core.checks import check_dimension, true_or_false, whole_number
from ..core.errors import InputError, note
from ..core.problem import Kind, Problem, is_complex, kind_of
from . import matrices
from .datasets import DATASETS, dataset
from .graphs import MODELS, random_graph
from .parameters import Values, as_keywords, expected_edges, parameters_of
from .symmetric import markov

DIMENSION = 128  # unless another is asked for
_UNSEEDED = "grid", "ring", "star"


class Source:
    """Something that makes targets. Its methods are given `values` for its `settings`."""

    name: str  # in an address, and in `compare`
    title: str
    settings: tuple[str, ...]
    kind: Kind | None = Kind.GRAPH  # None if only a draw can tell
    unitary = False  # whether its targets are complex
    powers_of_two = False  # whether d must be one

    def make(self, values: Values) -> Any:
        """A matrix, a `Problem` or a graph."""
        raise NotImplementedError

    def code(self, values: Values) -> str | None:
        """`make` as a Python expression, with the package imported as gx, if there is one."""
        return None

    def preamble(self) -> list[str]:
        """Lines that must run before its `code`."""
        return []

    def dimension(self, values: Values) -> int:
        return values["d"]

    def edges(self, values: Values) -> int:
        """About how many a draw has."""
        return 0

    def check_takes(self, setting: str) -> None:
        if setting not in self.settings:
            takes = ", ".join(other for other in self.settings if other != "seed")
            raise InputError(
                f"The target {self.name!r} has no setting {setting!r}. It takes {takes or 'none'}."
            )

    def check(self, values: Values) -> None:
        """Refuse what could not be made, without making it."""
        true_or_false("normalized", values.get("normalized", False))
        if "d" not in values:
            return
        d = check_dimension(whole_number("d", values["d"], 2))
        matrices.checked_k(values.get("k", 0))
        if self.powers_of_two:
            matrices.check_power_of_two(d)
        for name, parameter in parameters_of(self.name).items():
            try:
                if name in values:
                    parameter.checked(values[name], d)
            except ValueError as error:
                raise InputError(f"With d = {d}, {name} {error}, not {values[name]!r}.") from None


@dataclass(eq=False)
class Matrix(Source):
    """What a public function makes of the settings, and of any `fixed` arguments."""

    name: str
    title: str
    function: Callable[..., Problem]
    settings: tuple[str, ...]
    kind: Kind | None = Kind.MATRIX
    unitary: bool = False
    powers_of_two: bool = False
    fixed: Values = field(default_factory=dict)
    rows: int | None = None  # unless d is a setting

    def make(self, values: Values) -> Problem:
        return self.function(**values, **self.fixed)

    def code(self, values: Values) -> str:
        return f"gx.{self.function.__name__}({as_python({**values, **self.fixed})})"

    def dimension(self, values: Values) -> int:
        return self.rows or values["d"]


class Model(Source):
    def __init__(self, name: str) -> None:
        seed = () if name in _UNSEEDED else ("seed",)
        self.name, self.title = name, MODELS[name]
        self.settings = "d", *parameters_of(name), *seed, "normalized"

    def make(self, values: Values) -> Any:
        return random_graph(self.name, **self._arguments(values))

    def code(self, values: Values) -> str:
        return f"gx.random_graph({self.name!r}, {as_python(self._arguments(values))})"

    def edges(self, values: Values) -> int:
        return expected_edges(self.name, values["d"], values)

    def _arguments(self, values: Values) -> dict[str, Any]:
        return {"n": values["d"], "seed": values.get("seed", 0)} | as_keywords(self.name, values)


class Dataset(Source):
    def __init__(self, name: str) -> None:
        self.name, self.title, self.settings = name, DATASETS[name].title, ("normalized",)

    def make(self, values: Values) -> Any:
        return dataset(self.name)

    def code(self, values: Values) -> str:
        return f"gx.dataset({self.name!r})"

    def dimension(self, values: Values) -> int:
        return DATASETS[self.name].nodes


@dataclass(eq=False)
class Own(Source):
    """A user's `Problem`, or graph of networkx or PyGSP: read from `file`, or passed in Python."""

    content: Any
    file: str | None = None
    keywords: dict[str, Any] = field(default_factory=dict)  # that overruled the reader's guesses
    notes: tuple[str, ...] = ()  # of the reader
    number: int = field(default_factory=count().__next__)  # to tell it by without holding it
    text: str | None = None  # if it was pasted, and `file` is only a name

    def __post_init__(self) -> None:
        self.name, self.title, self.settings = "own", "Your own", ("normalized",)
        if isinstance(problem := self.content, Problem):
            self.settings, self.kind, self.unitary = (), kind_of(problem), is_complex(problem)

    def make(self, values: Values) -> Any:
        for text in self.notes:
            note(text)
        return self.content

    def code(self, values: Values) -> str | None:
        if self.file is None:
            return None
        if not isinstance(self.content, Problem):
            return f"gx.read_graph({self._arguments(*sorted(self.keywords.keys() - {'kind'}))})"
        arguments = self._arguments("format", "variable", "header")
        if self.kind is Kind.SYMMETRIC:
            return f"gx.symmetric(gx.read_matrix({arguments}, symmetric=True))"
        return f"gx.Problem(gx.read_matrix({arguments}))"

    def preamble(self) -> list[str]:
        if self.text is None:
            return []
        return [
            "from pathlib import Path",
            "from tempfile import mkdtemp",
            "",
            f"pasted = Path(mkdtemp(), {self.file!r})",
            f"pasted.write_text({self.text!r}, encoding='utf-8')",
        ]

    def dimension(self, values: Values) -> int:
        if isinstance(self.content, Problem):
            return self.content.dimension
        return getattr(self.content, "n_vertices", None) or len(self.content)

    def edges(self, values: Values) -> int:
        if isinstance(self.content, Problem):
            return 0
        return self.content.n_edges if hasattr(self.content, "W") else self.content.size()

    def check_takes(self, setting: str) -> None:
        if setting not in self.settings:
            raise InputError(
                f"This target is a fixed matrix or graph, so it has no setting {setting!r}. To "
                "vary that, pass a function that makes the target."
            )

    def _arguments(self, *names: str) -> str:
        given = (f"{name}={self.keywords[name]!r}" for name in names if name in self.keywords)
        return ", ".join([repr(self.file) if self.text is None else "pasted", *given])


class Function(Source):
    """A user's function of `seed` and of any keywords. `rows` serves only for estimates.

    If it does not take `normalized`, that setting is for the Laplacian of the graph it returns.
    """

    kind = None

    def __init__(self, function: Callable[..., Any], keywords: tuple[str, ...]) -> None:
        self.function, self.settings, self.rows = function, (*keywords, "seed"), DIMENSION
        self.name, self.title = "function", str(getattr(function, "__name__", "target"))
        self.takes_normalized = _accepts(function, "normalized")

    def make(self, values: Values) -> Any:
        if (made := self.function(**self._arguments(values))) is None:
            raise InputError(f"{self.title} must return a matrix, a Problem or a graph.")
        return made

    def dimension(self, values: Values) -> int:
        return self.rows

    def check(self, values: Values) -> None:
        if not self.takes_normalized:
            super().check({"normalized": values.get("normalized", False)})
        try:
            signature = inspect.signature(self.function)
        except (TypeError, ValueError):  # a compiled function may not tell
            return
        try:
            signature.bind(**self._arguments(values))
        except TypeError as error:
            names = dict.fromkeys(["seed", *self._arguments(values)])
            call = ", ".join(f"{name}=..." for name in names)
            raise InputError(
                f"The target will be called as {self.title}({call}), which fails: {error}."
            ) from None

    def names(self, keyword: str) -> bool:
        """Whether its signature has a parameter of that name."""
        try:
            return keyword in inspect.signature(self.function).parameters
        except (TypeError, ValueError):
            return False

    def _arguments(self, values: Values) -> Values:
        if self.takes_normalized:
            return values
        return {name: value for name, value in values.items() if name != "normalized"}


def _accepts(function: Callable[..., Any], name: str) -> bool:
    """Whether it can be given that keyword. One that does not tell is trusted to."""
    try:
        inspect.signature(function).bind_partial(**{name: None})
    except TypeError:
        return False
    except ValueError:
        pass
    return True


def as_python(keywords: Values) -> str:
    return ", ".join(f"{name}={value!r}" for name, value in keywords.items())


_PLANTED, _DRAWN = ("d", "k", "seed"), ("d", "seed")
SOURCES: dict[str, Source] = {
    source.name: source
    for source in (
        Matrix("planted", "Planted product", matrices.planted, _PLANTED),
        Matrix("random", "Random orthogonal", matrices.random_orthogonal, _DRAWN),
        Matrix("hadamard", "Hadamard", matrices.hadamard, ("d",), powers_of_two=True),
        Matrix("dct", "DCT", matrices.dct, ("d",)),
        Matrix("weighing", "Weighing matrix", matrices.weighing, (), rows=7),
        Matrix("dft", "DFT", matrices.dft, ("d",), unitary=True),
        Matrix("unitary", "Random unitary", matrices.random_unitary, _DRAWN, unitary=True),
        Matrix(
            "planted-unitary",
            "Planted unitary",
            matrices.planted,
            _PLANTED,
            unitary=True,
            fixed={"unitary": True},
        ),
        Matrix("markov", "Markov covariance", markov, ("d", "rho"), Kind.SYMMETRIC),
        *map(Model, MODELS),
        *map(Dataset, DATASETS),
    )
}
