"""How the page writes its errors. Two that read the same are a tie."""

import math

_EXACT = 1e-7  # a method that stalls at the solution leaves less than this
_SMALL = 0.01  # under this, three decimals would be fewer than two significant digits


def percent(share: float) -> str:
    """With at least two significant digits.

    >>> [percent(share) for share in (1.234, 0.0999, 0.04, 0.00317, 1e-5, 1e-15)]
    ['123%', '10%', '4.0%', '0.32%', '0.0010%', '0%']
    """
    if share < _EXACT:
        return "0%"
    if not share < 1:
        return f"{share:.0%}"
    zeros = -math.floor(math.log10(float(f"{share:.2g}"))) - 1  # after the share's decimal point
    return f"{share:.{max(zeros, 0)}%}"


def decimal(error: float) -> str:
    """
    >>> [decimal(error) for error in (0.12345, 0.00123, 3.4e-5, 1e-15)]
    ['0.123', '0.0012', '3.4e-05', '0']
    """
    if error < _EXACT:
        return "0"
    return f"{error:#.2g}" if error < _SMALL else f"{error:.3f}"
