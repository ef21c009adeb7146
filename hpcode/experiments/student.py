"""The quantiles of Student's t distribution, with or without SciPy."""

from functools import lru_cache

import numpy as np


@lru_cache
def t_quantile(freedom: int, confidence: float) -> float:
    """The t for which the interval from -t to t has this probability."""
    try:
        from scipy.special import stdtrit
    except ModuleNotFoundError:
        return by_bisection(freedom, confidence)
    return float(stdtrit(freedom, (1 + confidence) / 2))


def by_bisection(freedom: int, confidence: float) -> float:
    """The same to about ten digits, from NumPy alone.

    With t = sqrt(freedom) tan(angle), the angle has a density in proportion to cos^(freedom - 1).
    Integrating that by parts leaves a finite series.
    """
    odd = freedom % 2
    steps = np.arange(2 + odd, freedom, 2)
    low, high = 0.0, np.pi / 2
    while low < (angle := (low + high) / 2) < high:
        sin, cos = np.sin(angle), np.cos(angle)
        series = (freedom > 1) + np.cumprod(cos**2 * (steps - 1) / steps).sum()
        inside = 2 / np.pi * (angle + sin * cos * series) if odd else sin * series
        low, high = (angle, high) if inside < confidence else (low, angle)
    return float(np.sqrt(freedom) * np.tan(angle))
