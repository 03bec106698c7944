"""The settings that can be varied: their names, sensible values, and values from text."""

import math
import re
from collections.abc import Sequence
from numbers import Real
from typing import Any

from ...algorithms import METHODS, is_taken
from ...core.errors import InputError
from ...kernels.rotations import default_budget
from ...problems.parameters import parameters_of
from ...problems.sources import Function
from ...problems.targets import Target
from ..widgets.parsing import COMMON, Field, field_of

MAX_VALUES = 24

_COMMON = "k", "budget", "d", "normalized"  # the most telling first
_ONE_NUMBER = re.compile(r"\d{1,3}([,\s]\d{3})+|0,\d+")  # with its thousands, or its decimals
_LEADING_ZERO = re.compile(r"[,\s]0\d")
_SEPARATORS = r",*[;\s]+", r"\s*[,;]\s*"  # the first leaves commas in a number, the second spaces
_SHARES = {"k": (0.25, 0.5, 0.75, 1, 1.25), "budget": (0.25, 0.5, 1, 1.5, 2)}  # of d log2 d
_EXPONENTS = 0.5, 0.75, 1.0, 1.25, 1.5, 2.0, 4.0
_RADII = 0.5, 0.75, 1, 1.5, 2.5  # times the present one
_LARGEST_DOUBLED = 64  # of the dimensions: a larger one ends its list
_SENSIBLE: dict[tuple[str, str], Sequence[float]] = {
    ("markov", "rho"): (0.3, 0.5, 0.7, 0.9, 0.95, 0.99),
    ("barabasi-albert", "m"): (1, 3, 8, 16, 32, 64),
    ("erdos-renyi", "p"): (0.02, 0.05, 0.1, 0.3, 0.6, 0.9),
    ("watts-strogatz", "p"): (0.01, 0.03, 0.1, 0.3, 1.0),
    ("watts-strogatz", "neighbours"): (2, 4, 8, 16, 32),
    ("stochastic-block", "blocks"): (1, 2, 4, 8, 16),
    ("stochastic-block", "p"): (0.1, 0.25, 0.5, 0.75, 1.0),
    ("stochastic-block", "q"): (0.0, 0.003, 0.01, 0.03, 0.1, 0.3),
    ("random-geometric", "dim"): (2, 3, 4, 6),
    ("grid", "m"): (1, 2, 4, 8),
}


def variables_of(target: Target) -> dict[str, str]:
    """Each one's label. The first is the most telling."""
    source = target.source
    options = {"exponent": COMMON["exponent"].label} if is_option(target, "exponent") else {}
    if isinstance(source, Function):
        keywords = {name: name for name in source.settings if name != "seed"}
        return keywords | {"budget": COMMON["budget"].label} | options
    common = [name for name in _COMMON if name == "budget" or name in source.settings]
    names = *parameters_of(source.name), *common
    labels = {name: field_of(source, name, target.dimension).parameter.label for name in names}
    return labels | options


def is_option(target: Target, name: str) -> bool:
    """Whether a variable is a method's option. A user's function may have a setting of its name."""
    return name == "exponent" and name not in target.source.settings and is_taken(name, METHODS)


def sensible_values(target: Target, name: str, budget: int | None) -> list[Any]:
    """The present value is among them, unless it is a parameter's default."""
    if name == "budget":
        return in_order([*_shares(target, name), *([] if budget is None else [budget])])
    if is_option(target, name):
        return list(_EXPONENTS)
    if isinstance(target.source, Function):
        return [target.value_of(name)]
    present = [target.values[name]] if name in target.values else []
    fitting = [value for value in _ideas(target, name) if _fits(target, name, value)]
    return in_order([*fitting, *present] or [target.value_of(name)])


def parsed_values(target: Target, name: str, text: str) -> list[Any]:
    """Raises ValueError("must ..."), as the parsers of an address do."""
    items = [item for item in re.split(r"[,;\s]+", text) if item]
    if not 1 <= len(items) <= MAX_VALUES:
        raise ValueError(f"must list from 1 to {MAX_VALUES} numbers, with commas between them")
    field = _known_field(target, name)
    parse = field.parse if field else _number
    try:
        return in_order([parse(item) for item in items])
    except ValueError as error:
        raise ValueError(str(error).replace("must be", "must each be", 1)) from None


def typed_values(target: Target, name: str, text: str) -> list[Any]:
    """As `parsed_values`, but it refuses a comma or a space that may be part of a number."""
    for separator in _SEPARATORS:
        chunks = re.split(separator, text.strip(",; \t"))
        for chunk in filter(_ONE_NUMBER.fullmatch, chunks):
            if len(chunks) > 1 or _LEADING_ZERO.search(chunk) or _fits_as_one(target, name, chunk):
                raise ValueError(
                    f"are unclear: “{chunk}” could be one number or more. "
                    "Write them as in 500, 1000 or 0.1, 0.5"
                )
    return parsed_values(target, name, text)


def are_numbers(values: Sequence[Any]) -> bool:
    return all(isinstance(value, Real) for value in values)


def in_order(values: Sequence[Any]) -> list[Any]:
    return sorted(set(values))


def _shares(target: Target, name: str) -> list[int]:
    return [round(share * default_budget(target.dimension)) for share in _SHARES[name]]


def _ideas(target: Target, name: str) -> Sequence[Any]:
    if name == "k":
        return _shares(target, name)
    if name == "d":
        d = target.dimension
        largest = 2 * d if d <= _LARGEST_DOUBLED else d
        return [largest // 8, largest // 4, largest // 2, largest]
    if name == "radius":
        return [float(f"{times * target.value_of(name):.2g}") for times in _RADII]
    return _SENSIBLE.get((target.source.name, name), (False, True))


def _fits(target: Target, name: str, value: Any) -> bool:
    try:
        target.changed(**{name: value}).check()
    except InputError:
        return False
    return True


def _known_field(target: Target, name: str) -> Field | None:
    """None for a setting of a user's function, of which nothing is known."""
    if name in target.source.settings and isinstance(target.source, Function):
        return None
    return field_of(target.source, name, target.dimension)


def _fits_as_one(target: Target, name: str, text: str) -> bool:
    if (field := _known_field(target, name)) is None:
        return True
    try:
        field.parse_typed(text)
    except ValueError:
        return False
    return True


def _number(text: str) -> float:
    for kind in int, float:
        try:
            if math.isfinite(value := kind(text)):
                return value
        except (ValueError, OverflowError):
            continue
    raise ValueError("must be a number")
