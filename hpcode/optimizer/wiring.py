"""The adaptive wiring that earns most, found exactly by putting a price on each chain.

Every balanced wiring pays the same total of prices, so prices change no comparison between them.
If the antennas, each choosing the chain that earns it most after the price, happen to fill the
chains equally, then no balanced wiring can earn more. Such prices can be sought for a whole batch
at once. SciPy's solver, which takes one channel at a time, settles the channels that are left.
"""

import numpy as np

from .._linalg import Array
from .._optional import scipy
from ..model.hardware import block_labels

#: Prices are sought in single precision. A lead of this share of the largest earning is beyond its
#: rounding errors, which add up to less than 1e-6.
DOUBT = 2e-6

# These affect only the speed.
ROUNDS = 12
DAMPING = 0.75  # all chains change their prices at once, so whole steps would overshoot
FEW = 4 * 64**2  # up to this many pairs of antenna and seat, SciPy is quicker than another round
FEW_SEATS = 2  # and so it is with up to this many antennas on a chain


def best_wiring(earnings: Array) -> Array:
    """Each antenna's chain, with N_t / N_RF antennas on each (24): (R, N_t, N_RF) to (R, N_t).

    No earning may be negative.
    """
    channels, antennas, rf_chains = earnings.shape
    chain_of_seat = block_labels(antennas, rf_chains)
    if channels * antennas**2 <= FEW or not FEW_SEATS < antennas // rf_chains < antennas:
        return _seat(earnings.sum(axis=1, keepdims=True) / antennas - earnings, chain_of_seat)

    unit = max(earnings.max(), 1e-300)
    by_chain = np.empty((rf_chains, channels, antennas), np.float32)
    np.multiply(earnings.transpose(2, 0, 1), 1 / unit, out=by_chain)
    prices = _prices(by_chain)
    net = by_chain - prices
    # An antenna that is in doubt chooses two chains, and so spoils the count.
    chosen = (net >= net.max(axis=0) - DOUBT).astype(np.float32)
    unsettled = (np.einsum("nri->nr", chosen) != antennas // rf_chains).any(axis=0)
    labels = np.einsum("n,nri->ri", np.arange(rf_chains, dtype=np.float32), chosen).astype(int)
    costs = unit * prices[:, unsettled].transpose(1, 2, 0).astype(float) - earnings[unsettled]
    labels[unsettled] = _seat(costs, chain_of_seat)
    return np.asarray(labels)


def _seat(costs: Array, chain_of_seat: Array) -> Array:
    """Solve each channel's linear assignment of antennas to seats."""
    solve = scipy("optimize", "the best adaptive wiring").linear_sum_assignment
    labels = np.empty(costs.shape[:2], int)
    for chains, cost in zip(labels, costs, strict=True):
        chains[:] = chain_of_seat[solve(cost.take(chain_of_seat, axis=1))[1]]
    return labels


def _prices(by_chain: Array) -> Array:
    """Prices that fill most channels' chains equally: (N_RF, R, N_t) to (N_RF, R, 1).

    The earnings lie between 0 and 1.
    """
    rf_chains, channels, antennas = by_chain.shape
    M = antennas // rf_chains
    # The same bonus on every chain keeps all net earnings positive.
    prices = np.einsum("nri->nr", by_chain) / antennas - 2
    net = by_chain - prices[..., None]
    active = np.arange(channels)  # settled channels leave the batch
    for _ in range(ROUNDS):
        # By how much each antenna prefers each chain to its best other one.
        first = net.max(axis=0)
        second = (net * (net < first)).max(axis=0)
        lead = np.maximum(net, second)
        lead += net
        lead -= first + second
        lead.sort(axis=2)
        # A chain would keep exactly M antennas if its price rose to between these two leads.
        last_in, first_out = lead[..., -M], lead[..., -M - 1]
        rise = DAMPING / 2 * (last_in + first_out)
        (going,) = (last_in.min(axis=0) <= DOUBT).nonzero()
        net, active, rise = net.take(going, axis=1), active[going], rise.take(going, axis=1)
        net -= rise[..., None]
        prices[:, active] += rise
        if active.size * antennas**2 <= FEW:
            break
    return np.asarray(prices[..., None])
