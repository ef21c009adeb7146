"""What every check asks of an answer: its form, its hardware, and whether it is a known slip."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from ._comparing import Array, Mistake, array, close, gaussian, require, unit


def target(rng: np.random.Generator, antennas: int, users: int, alike: float = 0) -> Array:
    """A precoder at full power, whose beams differ in length and may have a part in common."""
    F = gaussian(rng, antennas, users) + alike * gaussian(rng, antennas, 1)
    return np.asarray(np.sqrt(users) * unit(F * np.linspace(1, 2, users)))


def numbers(value: Any, shape: tuple[int, ...], name: str = "the result") -> Array:
    """An answer as an array of finite numbers, of the right shape."""
    try:
        found = np.asarray(value)
    except (ValueError, TypeError):
        raise Mistake(f"{name} must be one array of shape {shape}.") from None
    if not shape:
        require(found.dtype.kind in "iufc", f"{name} must be a number.")
        require(not found.shape, f"{name} must be one number, but has shape {found.shape}.")
    array(found, shape, name, finite=False)
    require(
        np.isfinite(found).all(),
        f"{name} contains NaN or infinity. Those come from dividing by zero, or from the root, "
        "logarithm or arccos of a value out of range.",
    )
    return found


def complex_numbers(value: Any, shape: tuple[int, ...], name: str = "the result") -> Array:
    """The same, for an answer that cannot be real."""
    found = numbers(value, shape, name)
    require(
        found.imag.any(),
        f"{name} is real, and should be complex. An array drops the imaginary part of what "
        "you put in it, unless it is made like np.zeros(shape, complex).",
    )
    return found


def require_shifters(entries: Array, name: str) -> None:
    """Fail unless phase shifters can make these entries."""
    worst = abs(entries).flat[abs(abs(entries) - 1).argmax()]
    require(
        close(worst, 1),
        f"an entry of {name} has modulus {worst:.6g}, where a phase shifter gives modulus 1.",
    )


def wiring_of(F_rf: Array) -> Array:
    """The chain of each antenna, in an analog precoder that must give each just one."""
    for i, count in enumerate((abs(F_rf) > 1e-9).sum(axis=1)):
        require(
            count == 1,
            f"in your F_RF, antenna {i} is wired to {count} chains. It must hear just one: "
            "row i is 0 except in column labels[i].",
        )
    require_shifters(F_rf.sum(axis=1), "F_RF")
    return np.asarray(abs(F_rf).argmax(axis=1))


def balanced(value: Any, antennas: int, rf_chains: int) -> Array:
    """An answer as labels that give every chain its share of the antennas."""
    labels = numbers(value, (antennas,), "labels")
    require(
        labels.dtype.kind in "iu",
        f"labels must be integers, to serve as indices, but are of type {labels.dtype}.",
    )
    for i, n in enumerate(labels):
        require(
            0 <= n < rf_chains,
            f"antenna {i} has the label {n}, but the chains are 0 to {rf_chains - 1}.",
        )
    counts = [int((labels == n).sum()) for n in range(rf_chains)]
    require(
        min(counts) == max(counts),
        f"the chains got {counts} antennas, and each must get M = {antennas // rf_chains}.",
    )
    return labels.astype(int)


def name_slip(
    got: Sequence[Any],
    results: Iterable[dict[str, Any]],
    same: Callable[[Any, Any], bool] = close,
) -> None:
    """Fail with a slip's message if, on every case, the answer is what that slip would give.

    `results` has, for each case, every slip's message and result. Two slips can agree on one case.
    """
    suspects: list[str] | None = None
    for answer, slips in zip(got, results, strict=True):
        suspects = [slip for slip in suspects or slips if same(answer, slips[slip])]
        if not suspects:
            return
    if suspects:
        raise Mistake(suspects[0])
