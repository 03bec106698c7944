"""Taking the weights from where the rules find them, and accounting for it."""

from typing import Any

from ..doubts import adopt
from ..options import Options
from ..records import Records
from ..rules.ends import Sample
from ..rules.weights import Attributes, find_attributes, find_column
from ..wording import joined, shown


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
    records: Records, attributes: Attributes, options: Options, guess: bool = True
) -> None:
    """Give the records their weights. `guess` is that of `find_attributes`."""
    count = len(records.sources)
    used, left = adopt(find_attributes(attributes, count, options, guess))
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
