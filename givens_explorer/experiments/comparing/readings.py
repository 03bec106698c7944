"""A mean score in words: for the page, and as the Python with which its script says the same."""

import math
from collections.abc import Sequence
from statistics import fmean

from ...core.residual import SETTLED

_SMALL = 0.1  # under this, three decimals would be fewer than three significant digits


def reading(scores: Sequence[float], measure: str) -> str:
    """The mean of some runs' scores. A run that never got under epsilon has NaN for its Nε.

    >>> [reading([error], "error") for error in (1.25, 0.0123, 7.6e-7, 3e-16)]
    ['1.250', '0.0123', '7.60e-07', 'exact']
    >>> reading([0.0002, 0.0003], "seconds")
    '0.000250'
    >>> reading([10, 13], "n_eps"), reading([10, math.nan], "n_eps")
    ('11.5', 'never in 1 of 2')
    """
    if missed := sum(map(math.isnan, scores)):
        return "never" if missed == len(scores) else f"never in {missed} of {len(scores)}"
    mean = fmean(scores)
    if measure == "n_eps":
        return f"{mean:.1f}"
    if measure != "seconds" and mean < SETTLED:
        return "exact"
    return f"{mean:#.3g}" if mean < _SMALL else f"{mean:.3f}"


def reading_code(measure: str) -> list[str]:
    """The lines of a function `reading(scores)` that does the same for a pandas Series."""
    if measure == "n_eps":
        body = [
            "if missed := scores.isna().sum():  # a mean of the other runs would be too low",
            "    runs = len(scores)",
            "    return 'never' if missed == runs else f'never in {missed} of {runs}'",
            "return f'{scores.mean():.1f}'",
        ]
    else:
        exact = [] if measure == "seconds" else [f"if mean < {SETTLED}:", "    return 'exact'"]
        digits = f"return f'{{mean:#.3g}}' if mean < {_SMALL} else f'{{mean:.3f}}'"
        body = ["mean = scores.mean()", *exact, digits]
    return ["def reading(scores):", *(f"    {line}" for line in body)]
