"""Taking the weights from where the rules find them, and accounting for it."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from ...core.errors import InputError
from ...core.plurals import counted
from ..doubts import adopt
from ..options import Options
from ..records import PATTERN_ONLY, Records
from ..rules.ends import Sample
from ..rules.weights import Attributes, find_attributes, find_column, is_weight_name
from ..table.headings import word
from ..wording import joined, shown

Lists = Mapping[str, Sequence[Any]]
"""By name, a value for each edge."""


def is_beside(name: str, length: int, edges: int, options: Options) -> bool:
    """Whether a list has a value for each edge. One of the weights must."""
    is_wanted = options.weighted and options.weight is None
    if is_wanted and length != edges and re.fullmatch(r"(edge|link)?weights?", word(name)):
        counts = f"{counted(length, 'value')} for {counted(edges, 'edge')}"
        raise InputError(f"{shown(name)} has {counts}. " + PATTERN_ONLY)
    return length == edges


def weight_column(
    sample: Sample, ends: tuple[int, int], options: Options, *, commented: bool = False
) -> int | None:
    """The column that holds the weights, if any does."""
    used, left = adopt(find_column(sample, ends, options, commented))
    filled = [k for k in used if sample.cells(k)]
    _describe(options, [*map(sample.title, filled)], [*map(sample.title, left)])
    options.account.roles["weight"] = filled[0] if filled else None
    return used[0] if used else None


def weigh_by_attribute(
    records: Records,
    attributes: Attributes,
    options: Options,
    guess: bool = True,
    beside: Lists | None = None,
) -> None:
    """Give the records their weights.

    Without `guess`, the format has a weight of its own, and no other attribute stands in for it.
    The lists `beside` the edges may be about the nodes, so only their names make them weights.
    """
    count = len(records.sources)
    guessable = [*attributes] if guess else []
    attributes = dict(attributes)
    for name, values in (beside or {}).items():
        key = f"{name} (list)" if name in attributes else name
        attributes[key] = dict(enumerate(values))
        guessable += [key] if is_weight_name(key) and key == name else []
    used, left = adopt(find_attributes(attributes, count, options, guessable))
    weights: dict[int, Any] = {}
    for name in used[::-1]:
        weights |= attributes[name]
    records.weights = [weights.get(k) for k in range(count)]
    _describe(options, [*map(shown, used)], [*map(shown, left)])
    options.account.attributes = list(attributes)
    options.account.roles["weight"] = used[0] if used else None


def _describe(options: Options, used: list[str], left: list[str]) -> None:
    if used and options.weighted:
        options.account.details.append(f"weights from {used[0]}")
    if left:
        options.account.details.append(f"leaving out {joined(left, most=4)}")
