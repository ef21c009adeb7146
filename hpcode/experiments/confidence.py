"""Means with confidence intervals."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks as check
from .._linalg import Array
from .student import t_quantile


@dataclass(frozen=True, eq=False)
class Estimate:
    """A mean and its confidence interval, or an array of them.

    Formatting one gives both: ``f"{estimate:.2f}"`` reads ``28.21 ± 0.15``. One sample has
    no interval, and gives its value alone.
    """

    #: The sample mean.
    mean: Array
    #: Half the width of the interval. One sample gives infinity.
    margin: Array

    @property
    def low(self) -> Array:
        """The interval's lower end."""
        return self.mean - self.margin

    @property
    def high(self) -> Array:
        """The interval's upper end."""
        return self.mean + self.margin

    def __getitem__(self, index: Any) -> "Estimate":
        return Estimate(self.mean[index], self.margin[index])

    def __format__(self, spec: str) -> str:
        if np.ndim(self.mean):
            return "[" + ", ".join(format(self[i], spec) for i in range(len(self.mean))) + "]"
        digits = spec.lstrip("+") or ".2f"
        sign = "+" if spec.startswith("+") else ""
        # "z" keeps rounding error from deciding between 0.00 and -0.00.
        mean = f"{float(self.mean):{sign}z{digits}}"
        return mean if np.isinf(self.margin) else f"{mean} ± {float(self.margin):{digits}}"

    def __repr__(self) -> str:
        return format(self)


def estimate(samples: ArrayLike, *, confidence: float = 0.95) -> Estimate:
    """The mean over the first axis, with Student's confidence interval.

    Examples
    --------
    >>> estimate([1, 2, 3, 4])
    2.50 ± 2.05
    """
    given = np.asarray(samples)
    values = np.atleast_1d(check.reals("samples", given * 1 if given.dtype == bool else given))
    if not 0 < check.number("confidence", confidence) < 1:
        raise ValueError(f"confidence={confidence!r}; it must be between 0 and 1, such as 0.95")
    n, mean = len(values), values.mean(axis=0)
    if n == 1:
        return Estimate(mean, mean * 0 + np.inf)
    quantile = t_quantile(n - 1, float(confidence))
    return Estimate(mean, quantile * values.std(axis=0, ddof=1) / np.sqrt(n))
