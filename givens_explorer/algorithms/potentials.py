"""Potentials: functions of an entry's size, whose sum over the residual a descent lowers."""

import inspect
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ..core.checks import positive_number
from ..core.errors import InputError
from ..kernels.potential_table import Potential, sampled_sizes

EXPONENT = 1.5  # unless another is given
MOST_EXPONENT = 4.0
_NEAR_TWO = 0.01  # closer than this, the plain formula for an exponent loses digits
_FLAT = 1e-9  # of a potential's largest value: a smaller variation is rounding


def checked_exponent(name: str, value: Any) -> float:
    exponent = positive_number(name, value)
    if exponent > MOST_EXPONENT:
        raise InputError(f"{name} must be at most {MOST_EXPONENT:g}, not {value}.")
    return exponent


def power_potential(exponent: float) -> Potential:
    """(x^p - x²) / (2 - p), and its limit at p = 2, the entropy -x² log x."""
    return partial(_power, exponent)


def _power(exponent: float, sizes: np.ndarray) -> np.ndarray:
    gap = 2 - exponent
    if abs(gap) > _NEAR_TWO:
        return (sizes**exponent - sizes * sizes) / gap
    logs = np.log(np.maximum(sizes, np.finfo(float).tiny))
    return sizes * sizes * (np.expm1(-gap * logs) / gap if gap else -logs)


def standardized(phi: Potential) -> Potential:
    """A potential with the same best rotations, that is 0 at 0 and at 1, and at most 1 in size.

    Adding a + b x² changes no gain, since a rotation keeps the sum of squares.
    """
    sizes = sampled_sizes()
    values = phi(sizes)
    at_zero, rise = values[0], values[-1] - values[0]
    scale = _variation(sizes, values)
    return lambda x: (phi(x) - at_zero - rise * x * x) / scale


def checked_potential(name: str, phi: Any) -> Potential:
    """A user's function, tried on all sizes. What is returned checks each later call too."""
    if not callable(phi):
        raise InputError(
            f"Potential {name!r} must be a function of an array of sizes, such as np.sqrt, "
            f"not {phi!r}."
        )
    if not _takes_one_argument(phi):
        raise InputError(
            f"Potential {name!r} must take one argument, the array of sizes. Give any other a "
            "value, as in lambda x, p=1.5: x**p."
        )
    checked = partial(_evaluated, name, phi)
    sizes = sampled_sizes()
    values = checked(sizes)
    rounding = _FLAT * np.abs(values).max()

    some = np.arange(len(sizes))[-2::-7]  # fewer, in another order, and without the largest
    if np.abs(checked(sizes[some]) - values[some]).max() > rounding:
        # np.vectorize rounds all its values to integers if the first is one.
        advice = " Give np.vectorize otypes=[float]." if isinstance(phi, np.vectorize) else ""
        raise InputError(
            f"Potential {name!r} must treat each size by itself, but its value at a size changes "
            f"with the rest of the array, or from call to call.{advice}"
        )
    if _variation(sizes, values) <= rounding:
        raise InputError(
            f"Potential {name!r} has the form a + b x², whose sum is the same for all orthogonal "
            "matrices, so no rotation can lower it. Try x**1.5, or -x**4."
        )
    if _variation(sizes[1:], values[1:]) <= rounding:
        raise InputError(
            f"Potential {name!r} tells only an exact zero from other sizes, and a rotation leaves "
            "rounding errors where it makes a zero. To count entries, write x > 1e-9."
        )
    return checked


def _takes_one_argument(function: Callable[..., Any]) -> bool:
    try:
        inspect.signature(function).bind(None)
    except TypeError:
        return False
    except ValueError:  # a compiled function may have no signature, so the call has to tell
        pass
    return True


def _variation(sizes: np.ndarray, values: np.ndarray) -> float:
    """How far the values are from the a + b x² through their ends. The sizes go from 0 to 1."""
    return np.abs(values - values[0] - (values[-1] - values[0]) * sizes**2).max()


def _evaluated(name: str, phi: Potential, sizes: np.ndarray) -> np.ndarray:
    advice = "Write it with NumPy's functions, such as np.log for math.log and np.where for if."
    try:
        with np.errstate(all="ignore"):
            values = np.asarray(phi(sizes.copy()))  # which it may overwrite
    except Exception as error:
        raise InputError(
            f"Potential {name!r} must be vectorised, but given an array of sizes it raised "
            f"{type(error).__name__}: {str(error).rstrip('.')}. {advice}"
        ) from error
    if values.shape != sizes.shape:
        raise InputError(
            f"Potential {name!r} must be vectorised, with one value for each size, but for "
            f"{len(sizes)} sizes it returned the shape {values.shape}. Leave out any sum: the "
            "method adds the values up."
        )
    if values.dtype.kind not in "biuf":
        raise InputError(f"Potential {name!r} must return real numbers, not {values.dtype}.")
    if not (finite := np.isfinite(values)).all():
        first = np.argmin(finite)
        at_zero = " For a logarithm, write np.log(x + 1e-12)." if sizes[first] == 0 else ""
        raise InputError(
            f"Potential {name!r} must be finite for sizes from 0 to 1, but at {sizes[first]:.3g} "
            f"it is {values[first]}.{at_zero}"
        )
    return values.astype(float, copy=False)
