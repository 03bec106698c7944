"""The settings that pages share, with the server's bounds, and reading them from text."""

import re
from dataclasses import dataclass
from typing import Any

from ...algorithms import potentials
from ...core.problem import Kind
from ...kernels.rotations import default_budget
from ...problems.parameters import Parameter, parameters_of
from ...problems.sources import DIMENSION, SOURCES, Source
from ...problems.targets import Target, default_k, target_of
from ..shell.page.address import Query, flag, one_of
from ..shell.workers import MAX_DIMENSION

MAX_ROTATIONS = 1_000_000
MAX_SEED = 2**31 - 1
_FRACTION_STEP = 0.01
_THOUSANDS = re.compile(r"[1-9]\d{0,2}([,'\s]\d{3})+")
GRAPHS = {name: source for name, source in SOURCES.items() if source.kind is Kind.GRAPH}

COMMON = {
    "d": Parameter(
        "Dimension d",
        "The number of rows, or of nodes.",
        int,
        lambda d, _: DIMENSION,
        least=2,
        most=lambda d: MAX_DIMENSION,
    ),
    "k": Parameter(
        "Planted K",
        "How many random rotations make the target.",
        int,
        lambda d, _: default_k(d),
        most=lambda d: MAX_ROTATIONS,
    ),
    "seed": Parameter(
        "Seed",
        "The same seed gives the same problem.",
        int,
        lambda d, _: 0,
        most=lambda d: MAX_SEED,
    ),
    "normalized": Parameter(
        "Normalized Laplacian", "Scale the Laplacian by the degrees.", bool, lambda d, _: False
    ),
    "budget": Parameter(
        "Budget",
        "How many rotations each method may make: d log₂ d unless you change it.",
        int,
        lambda d, _: default_budget(d),
        most=lambda d: MAX_ROTATIONS,
    ),
    "exponent": Parameter(
        "Exponent of Lp",
        "Lp descent lowers the sum of (|x|ᵖ − x²) / (2 − p). A small p seeks exact zeros, and a "
        "large one seeks large entries.",
        float,
        lambda d, _: potentials.EXPONENT,
        most=lambda d: potentials.MOST_EXPONENT,
        above_least=True,
    ),
}


@dataclass(frozen=True)
class Field:
    """A parameter, with the bounds that it has at the dimension d."""

    parameter: Parameter
    d: int = DIMENSION
    powers_of_two: bool = False

    def parse(self, text: str) -> Any:
        """As an address has it. Raises ValueError("must ...")."""
        if self.parameter.kind is bool:
            return flag(text)
        try:
            number = self.parameter.kind(text)
        except ValueError:
            number = None
        value = self.parameter.checked(number, self.d)
        if self.powers_of_two and value.bit_count() != 1:
            raise ValueError("must be a power of two for a Hadamard matrix")
        return value

    def parse_typed(self, text: str) -> Any:
        """As people type it: with commas between the thousands, or for the decimal point.

        >>> BUDGET.parse_typed(" 1,000")
        1000
        """
        text = text.strip()
        if self.parameter.kind is float:
            return self.parse(text.replace(",", "."))
        return self.parse(re.sub(r"\D", "", text) if _THOUSANDS.fullmatch(text) else text)

    def stepped(self, value: Any, direction: int) -> Any:
        """The next value up (1) or down (-1), or else the bound."""
        parameter = self.parameter
        if self.powers_of_two:
            value = 1 << (value.bit_length() if direction > 0 else (value - 1).bit_length() - 1)
        else:
            value = round(
                value + direction * (_FRACTION_STEP if parameter.kind is float else 1), 12
            )
        return parameter.kind(min(max(value, parameter.least), parameter.most(self.d)))


BUDGET = Field(COMMON["budget"])
EXPONENT = Field(COMMON["exponent"])


def field_of(source: Source, name: str, d: int) -> Field:
    parameter = (COMMON | parameters_of(source.name))[name]
    return Field(parameter, d, powers_of_two=source.powers_of_two and name == "d")


def read_target(query: Query, default: Target, sources: dict[str, Source] = SOURCES) -> Target:
    """The one that an address names. `default` supplies a missing `problem` or `d`."""
    source = sources[query.read("problem", default.source.name, one_of(sources))]
    d = query.read("d", default.chosen["d"], field_of(source, "d", DIMENSION).parse)
    usual = {name: COMMON[name].default(d, {}) for name in ("k", "seed", "normalized")}
    defaults = usual | dict.fromkeys(parameters_of(source.name))
    chosen = {
        name: query.read(name, value, field_of(source, name, d).parse)
        for name, value in defaults.items()
    }
    return target_of(source).changed(d=d, **chosen)
