"""The wiring found by prices, against SciPy's solver on the plain problem."""

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

import hpcode as hp
from hpcode.optimizer import wiring
from hpcode.optimizer.network import Network

KINDS = {
    "random": lambda rng, shape: rng.rayleigh(size=shape),
    "tiny": lambda rng, shape: 1e-200 * rng.random(shape),
    "huge": lambda rng, shape: 1e200 * rng.random(shape),
    "beyond single precision": lambda rng, shape: 1 + 1e-9 * rng.random(shape),
    "rank one": lambda rng, shape: rng.random((*shape[:2], 1)) * rng.random(shape[2]),
    "many ties": lambda rng, shape: rng.integers(0, 3, shape).astype(float),
    "zero": lambda rng, shape: np.zeros(shape),
}


def plain_wiring(earnings):
    antennas, rf_chains = earnings.shape
    M = antennas // rf_chains
    return linear_sum_assignment(np.repeat(earnings, M, axis=1), maximize=True)[1] // M


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    "shape", [(40, 64, 8), (20, 64, 16), (8, 64, 32), (1, 64, 8), (8, 64, 1), (1, 192, 2)], ids=str
)
def test_no_balanced_wiring_earns_more(kind, shape):
    earnings = KINDS[kind](np.random.default_rng(1), shape)
    rows = np.arange(shape[1])
    for table, labels in zip(earnings, wiring.best_wiring(earnings), strict=True):
        assert np.bincount(labels).tolist() == [shape[1] // shape[2]] * shape[2]
        most = table[rows, plain_wiring(table)].sum()
        assert table[rows, labels].sum() == pytest.approx(most, rel=1e-14, abs=0)


def test_prices_alone_settle_most_channels(monkeypatch):
    solved = []

    def counting(cost):
        solved.append(cost)
        return linear_sum_assignment(cost)

    monkeypatch.setattr("scipy.optimize.linear_sum_assignment", counting)
    wiring.best_wiring(np.random.default_rng(1).rayleigh(size=(200, 64, 8)))
    assert len(solved) < 20


@pytest.mark.parametrize("bits", [None, 1, 2, 3])
def test_projecting_a_batch_at_full_size(bits):
    Z = np.random.default_rng(2).normal(size=(30, 64, 8, 2)) @ [1, 1j]
    settings = hp.quantize(Z / abs(Z), bits)
    wired = np.eye(8)[[plain_wiring(table) for table in (Z * settings.conj()).real]]
    assert np.allclose(Network("ahp", bits).project(Z), settings * wired)


@pytest.mark.parametrize("objective", ["sum", "equal"])
def test_a_search_takes_the_same_path_without_prices(objective, monkeypatch):
    H = hp.equivalent_channel(hp.saleh_valenzuela(12, rng=1))
    options = {"objective": objective, "snr_db": 0, "effort": 0.2}
    priced = hp.design(H, "rate-ahp", **options)
    monkeypatch.setattr(wiring, "FEW", np.inf)
    assert np.array_equal(priced.analog, hp.design(H, "rate-ahp", **options).analog)
