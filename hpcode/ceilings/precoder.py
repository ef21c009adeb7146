"""A tighter and dearer bound on the sub-connected efficiency, from the whole precoder.

List the entries of a precoder of norm 1 in a vector x, and those of digital ZF in x_0. Then the
efficiency is |x_0^H x|^2. If x^H Q x >= 0 whenever the hardware can build x, that is at most the
largest eigenvalue of x_0 x_0^H + Q on the subspace of precoders that zero-force at equal rates.

A chain's block of the precoder is f b^T, with |f_i| = 1. Two forms are never negative on it: the
partial transpose of any R R^H, and sum_i |f_i|^2 b^H Y_i b for Y_i that add up to zero.
"""

import numpy as np

from .._linalg import Array, complex_normal, hermitian, squared_norm
from .._optional import scipy

STRIDE, MOMENTUM = 0.28, 0.77  # for the mixture
R_STRIDE, Y_STRIDE = 0.45, 0.085  # for each chain, and for each antenna
FORESIGHT = 5  # the multipliers answer the mixture as it will be this many steps on


def whole_precoder(U: Array, T: Array, rf_chains: int, steps: int, guess: float) -> float:
    """Bound one channel's efficiency, of which a rough `guess` sets the scale of the steps.

    A mixture of precoders, the columns of X, seeks the top eigenvalue, while R and Y lower it.
    """
    antennas, users = U.shape
    shape = (rf_chains, antennas // rf_chains, users)
    size = shape[1] * users
    rank = round(5.6 * steps**0.25)  # of R and of the mixture: a longer run can use more
    x_0 = (U @ T).reshape(-1, 1)

    def zero_force(X: Array) -> Array:
        heard = U @ (hermitian(U) @ X.reshape(antennas, -1))
        return np.asarray(X - heard.reshape(X.shape) + x_0 @ (hermitian(x_0) @ X))

    def partial_transpose(A: Array) -> Array:
        return A.reshape(*shape, *shape[1:]).swapaxes(2, 4).reshape(A.shape)

    def by_antenna(A: Array) -> Array:
        """A view of each antenna's K x K block on the diagonal."""
        return np.asarray(np.einsum("nikil->nikl", A.reshape(*shape, *shape[1:])))

    rng = np.random.default_rng(0)  # any start of full rank will do, so it is always the same
    R = complex_normal(rng, (rf_chains, size, rank)) * np.sqrt(0.5 / size)
    Y = np.zeros((*shape, users), complex)
    X = zero_force(complex_normal(rng, (x_0.size, rank)))
    X = before = X / np.linalg.norm(X)
    Z = None
    for _ in range(steps):
        blocks = X.reshape(rf_chains, size, rank)
        Z, last = blocks @ hermitian(blocks), Z
        ahead = Z if last is None else Z + FORESIGHT * (Z - last)
        R -= partial_transpose(ahead) @ (R_STRIDE * rf_chains * R)
        R /= np.sqrt(np.maximum(squared_norm(R) / (4 * size), 1))[:, None, None]  # never overflow
        Y -= Y_STRIDE * antennas * by_antenna(ahead)
        Y -= Y.mean(axis=1, keepdims=True)
        Q = partial_transpose(R @ hermitian(R))
        by_antenna(Q)[...] += Y
        slope = zero_force((Q @ blocks).reshape(X.shape)) + x_0 @ (hermitian(x_0) @ X / guess)
        X, before = X + STRIDE * (slope - np.vdot(X, slope).real * X) + MOMENTUM * (X - before), X
        X *= 1 / np.linalg.norm(X)

    block_diag = scipy("linalg", "the sub-connected ceiling").block_diag
    form = zero_force(hermitian(zero_force(block_diag(*(guess * Q))))) + x_0 @ hermitian(x_0)
    return float(np.linalg.eigvalsh(form)[-1])
