"""Compare an answer with the right one, and say what is wrong.

Every lab is handed out with a copy of this file, so it imports nothing but NumPy.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

CONJUGATE = "a conjugate is missing or misplaced: the Hermitian of A is A.conj().T."
PER_COLUMN = "you scaled each column separately. Use one factor for the whole matrix."


class Mistake(AssertionError):
    """A failed check. Jupyter shows its message without a traceback."""

    def _render_traceback_(self) -> list[str]:
        return [f"Not yet: {self}"]


def require(condition: object, message: str) -> None:
    """Fail with a message unless a condition holds."""
    if not condition:
        raise Mistake(message)


def parts(result: Any, *names: str) -> Any:
    """An answer that should have several parts."""
    require(
        isinstance(result, tuple | list) and len(result) == len(names),
        f"return {len(names)} things: {', '.join(names)}.",
    )
    return result


def array(
    value: Any, shape: tuple[int, ...], name: str = "the result", *, finite: bool = True
) -> Array:
    """An answer as an array of numbers, of the right shape."""
    found = np.asarray(value)
    require(found.dtype.kind in "iufc", f"{name} must be an array of numbers.")
    require(found.shape == shape, f"{name} has shape {found.shape}, not {shape}.")
    require(
        not finite or np.isfinite(found).all(),
        f"{name} contains NaN or infinity. Did you divide by zero?",
    )
    return found


def close(a: Any, b: Any) -> bool:
    """Whether two arrays agree, rounding error aside."""
    return bool(np.abs(a - b).max() <= 1e-6 * np.abs(b).max())


def close_but_for_phase(A: Array, B: Array) -> bool:
    """Whether two vectors, or the columns of two matrices, agree up to a phase."""
    return close(A * np.exp(1j * np.angle((A.conj() * B).sum(axis=0))), B)


def close_but_for_order(A: Array, B: Array) -> bool:
    """Whether two matrices have the same columns, in any order and any phase."""
    order = np.abs(A.conj().T @ B).argmax(axis=0)
    return len(set(order)) == len(order) and close_but_for_phase(A[:, order], B)


def together(labels: Sequence[int] | Array) -> Array:
    """Which pairs share a cluster. That does not depend on how the clusters are numbered."""
    return np.asarray(np.equal.outer(labels, labels))


def fair(cost: Array, labels: Array, free: set[int], turn: int = 0) -> bool:
    """Whether chains that take turns reach these labels, by some way of breaking ties."""
    if not free:
        return True
    chain = turn % cost.shape[1]
    least = min(cost[i, chain] for i in free)
    picks = (i for i in free if labels[i] == chain and cost[i, chain] == least)
    return any(fair(cost, labels, free - {i}, turn + 1) for i in picks)


def compare(
    got: Any,
    right: Any,
    slips: Mapping[str, Any],
    otherwise: str,
    same: Callable[[Any, Any], bool] = close,
) -> None:
    """Accept the right answer, or name the slip. `slips` maps messages to answers."""
    got = array(got, np.shape(right))
    if not same(got, right):
        named = (message for message, wrong in slips.items() if same(got, wrong))
        raise Mistake(next(named, otherwise))


def unit(A: Array, axis: int | None = None) -> Array:
    """An array scaled to norm 1, as a whole or along an axis."""
    return np.asarray(A / np.linalg.norm(A, axis=axis, keepdims=True))


def gaussian(rng: np.random.Generator, *shape: int) -> Array:
    """A random complex array."""
    return rng.normal(size=shape) + 1j * rng.normal(size=shape)


def require_power(F: Array, name: str) -> None:
    """Fail unless a precoder radiates the power allowed."""
    power, users = np.linalg.norm(F) ** 2, F.shape[1]
    require(
        close(power, users),
        f"the power is wrong: the squared Frobenius norm of {name} is {power:.4g}, "
        f"and must be K = {users}.",
    )
