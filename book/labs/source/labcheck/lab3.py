"""The checks of Lab 3: AO-SHP and MKM-AHP."""

from functools import partial

import numpy as np
from scipy.linalg import orth, polar

import hpcode as hp

from . import marking as m

lab = m.Lab()

#: The users, array and chains of each case.
SIZES = [(3, (4, 4), 4), (4, (6, 4), 4), (2, (4, 3), 6)]


def _case(rng, users, bs_array, rf_chains):
    U_opt = orth(hp.digital_precoder(m.channel(rng, users, bs_array)))
    labels = rng.permutation(len(U_opt)) % rf_chains
    return U_opt, labels, orth(m.gaussian(rng, rf_chains, users))


def _wire(labels, phases, rf_chains):
    return np.eye(rf_chains)[np.asarray(labels)] * phases[:, None]


def _best_phases(U_opt, centres, labels):
    phases = np.exp(1j * np.angle(np.vecdot(centres[labels], U_opt)))
    return _wire(labels, phases, len(centres))


def _best_centres(U_opt, F_rf):
    return polar(F_rf.conj().T @ U_opt)[0]


def _specific_start(U_opt, labels, rf_chains):
    labels, phases = np.asarray(labels), np.empty(len(U_opt), complex)
    for block in labels == np.arange(rf_chains)[:, None]:
        phases[block] = hp.combiner(U_opt[block]) * np.sqrt(block.sum())
    return _wire(labels, phases, rf_chains)


def _alternate(U_opt, labels, rf_chains, tolerance=1e-3):
    run = partial(hp.ao_shp, U_opt, rf_chains, labels=labels, tolerance=tolerance)
    result = run(max_iterations=10**6)
    # hpcode's centres are in its own basis of the column space. Ours are the best
    # for the phases of the iteration before the last.
    if result.iterations == 1:
        before = _specific_start(U_opt, labels, rf_chains)
    else:
        before = run(max_iterations=int(result.iterations) - 1).analog
    return result.analog, _best_centres(U_opt, before), list(result.history)


def _blind_distances(samples, centres):
    turns = np.exp(1j * np.angle(np.vecdot(centres, samples[:, None])))
    return (
        np.linalg.norm(samples[:, None] - turns[..., None] * centres, axis=2) ** 2
    )


def _take_turns(cost):
    labels = np.full(len(cost), -1)
    for turn in range(len(cost)):
        chain = turn % cost.shape[1]
        labels[np.where(labels < 0, cost[:, chain], np.inf).argmin()] = chain
    return labels


def _wired(F_rf, labels, rf_chains):
    F_rf = m.array(F_rf, (len(labels), rf_chains), "F_rf")
    m.require(
        m.close(np.abs(F_rf), np.eye(rf_chains)[labels]),
        "row i of F_rf must have modulus 1 in column labels[i], and 0 elsewhere. "
        "Is F_rf a complex array?",
    )
    return F_rf


@lab.task(_best_phases)
def best_phases(run, rng):
    for size in SIZES:
        U, labels, C = _case(rng, *size)
        right = _best_phases(U, C, labels)
        slips = {
            "the centre needs a conjugate.": _best_phases(U, C.conj(), labels),
            "the conjugate belongs on the centre, not the sample.": right.conj(),
        }
        got = _wired(run(U, C, labels), labels, len(C))
        m.compare(
            got, right, slips, "these phases do not align centres with samples."
        )


@lab.task(_best_centres)
def best_centres(run, rng):
    for size in SIZES:
        U, labels, C = _case(rng, *size)
        F_rf = _best_phases(U, C, labels)
        got = m.array(run(U, F_rf), C.shape)
        m.require(
            m.close(got.conj().T @ got, np.eye(U.shape[1])),
            "the columns must be orthonormal: drop the singular values.",
        )
        right = _best_centres(U, F_rf)
        slips = {m.CONJUGATE: _best_centres(U, F_rf.conj())}
        hint = (
            "the columns are orthonormal, but not the best. np.linalg.svd returns "
            "the Hermitian of V: use it as it is."
        )
        m.compare(got, right, slips, hint)


@lab.task(_specific_start)
def specific_start(run, rng):
    for size in SIZES:
        U, labels, C = _case(rng, *size)
        right = _specific_start(U, labels, len(C))
        slips = {"this is the conjugate of the start.": right.conj()}
        hint = "use the first left singular vector of each chain's rows of U_opt."
        got = _wired(run(U, labels, len(C)), labels, len(C))
        m.compare(got, right, slips, hint, m.close_but_for_phase)


def _compare_history(got, right, hint):
    got = m.array(got, (np.size(got),), "history")
    m.require(got.size, "history is empty.")
    m.require(
        not m.close(got[0] ** 2, right[0]), "the objective is the squared norm."
    )
    shared = min(len(got), len(right))
    m.require(m.close(got[:shared], right[:shared]), hint)
    m.require(
        len(got) == len(right),
        f"history has {len(got)} values in place of {len(right)}. Record each "
        "iteration, and stop after the first that gains less than `tolerance`.",
    )


@lab.task(_alternate)
def alternate(run, rng):
    for size, tolerance in zip(SIZES, [1e-3, 1e-5, 1e-2], strict=True):
        U, labels, C = _case(rng, *size)
        answer = run(U, labels, len(C), tolerance)
        F_rf, centres, history = m.parts(answer, "F_rf", "centres", "history")
        right_F_rf, right_centres, values = _alternate(U, labels, len(C), tolerance)
        hint = (
            "history is wrong. From the specific start, update the centres, then "
            "the phases, then record the objective, with its sqrt(M)."
        )
        _compare_history(history, np.array(values), hint)
        fit = _wired(F_rf, labels, len(C)) @ m.array(centres, C.shape, "centres")
        hint = "return the F_rf and the centres of the last iteration."
        m.compare(fit, right_F_rf @ right_centres, {}, hint)


@lab.task(_blind_distances)
def blind_distances(run, rng):
    for antennas, rf_chains, users in [(8, 4, 3), (6, 2, 2)]:
        S, C = m.gaussian(rng, antennas, users), m.gaussian(rng, rf_chains, users)
        right = _blind_distances(S, C)
        slips = {
            "this is the Euclidean distance, which is not blind to phase: take the "
            "modulus of the inner product, not its real part.": (
                np.linalg.norm(S[:, None] - C, axis=2) ** 2
            ),
            m.CONJUGATE: _blind_distances(S, C.conj()),
            "the distance is the squared norm: take no root.": np.sqrt(right),
        }
        hint = (
            "the distances are wrong. Samples and centres are rows, of any length."
        )
        m.compare(run(S, C), right, slips, hint)


@lab.task(_take_turns)
def take_turns(run, rng):
    tied = rng.integers(3, size=(9, 3)).astype(float)
    for cost in [rng.random((24, 4)), 100 * rng.random((12, 6)), tied]:
        antennas, rf_chains = cost.shape
        labels = m.array(run(cost), (antennas,), "labels")
        share = antennas // rf_chains
        m.require(
            np.array_equal(np.sort(labels), np.arange(antennas) // share),
            f"each of the chains 0 to {rf_chains - 1} must get {share} antennas.",
        )
        m.require(
            m.fair(cost, labels, set(range(antennas))),
            "the chains must take turns, 0 first, each taking the one free antenna "
            "of least cost.",
        )


def _mkm(U_opt, centres, tolerance):
    share = len(U_opt) // len(centres)
    first = [_blind_distances(np.sqrt(share) * U_opt, centres)]

    def assign(cost):
        return _take_turns(first.pop() if first else cost[0])[None]

    return hp.mkm_ahp(U_opt, len(centres), assign=assign, tolerance=tolerance)


@lab.task()
def mkm(run, rng):
    cases = rises = 0
    while cases < 3 or not rises:  # one run at least must end on a rise
        U, _, C = _case(rng, 4, (8, 4), 4 + 4 * (cases % 2))
        tolerance = [1e-3, 1e-2][cases % 2]
        right = _mkm(U, C, tolerance)
        cases, rises = cases + 1, rises + (np.diff(right.history)[-1] > 1e-6)
        F_rf, history = m.parts(run(U, C, tolerance), "F_rf", "history")
        hint = (
            "history is wrong. The samples are the rows of sqrt(M) * U_opt; each "
            "round uses the latest centres, and passes `tolerance` to alternate."
        )
        _compare_history(history, right.history, hint)
        hint = "return the F_rf of the best round, which is not always the last."
        m.compare(F_rf, right.analog, {}, hint, m.close_but_for_order)
