"""Smoothing a signal with a transform that is only nearly the Fourier basis."""

from collections.abc import Callable

import numpy as np


def around_the_mean(smooth: Callable[[np.ndarray], np.ndarray], x: np.ndarray) -> np.ndarray:
    """Smooth each column's departures from its mean, and put the mean back.

    An approximate transform leaks a little of the constant mode into the others. Of 280 kelvin,
    a little is more than the weather.
    """
    mean = x.mean(axis=0)
    return smooth(x - mean) + mean
