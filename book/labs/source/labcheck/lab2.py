"""The checks of Lab 2: HAC-FHP."""

import numpy as np
from scipy.cluster import hierarchy
from scipy.spatial.distance import squareform

import hpcode as hp

from . import marking as m

lab = m.Lab()

MODULUS = "every entry of an analog precoder must have modulus 1."
LINKAGES = {
    "single": "this is single linkage, the smallest distance. Take the mean.",
    "complete": "this is complete linkage, the largest distance. Take the mean.",
    "weighted": "you averaged two clusters' distances without weighting by their "
    "sizes. Take the mean over all pairs of members.",
}


def _exact_factors(F_opt):
    exact = hp.exact_fhp(F_opt)
    return exact.analog, exact.baseband


def _chain_distances(F_rf):
    return 1 / np.abs(np.inner(F_rf.T.conj(), F_rf.T))


def _pairs(D, first, second):
    return np.take(np.take(D, list(first), axis=0), list(second), axis=1)


def _cluster_distance(D, first, second):
    return _pairs(D, first, second).mean()


def _agglomerate(D, clusters, method="average"):
    tree = hierarchy.linkage(squareform(D, checks=False), method)
    return hierarchy.cut_tree(tree, clusters)[:, 0]


def _cluster_centre(F_rf, F_bb, members):
    members = list(members)
    return np.sqrt(len(F_rf)) * hp.combiner(F_rf[:, members] @ F_bb[members])


def _random_distances(rng, samples):
    return squareform(rng.uniform(1, 10, samples * (samples - 1) // 2))


@lab.task(_exact_factors)
def exact_factors(run, rng):
    with_zero = np.array([[1, -0.5], [0, 2], [-0.25, 0], [0.5, 1j]])
    for F in [m.gaussian(rng, 8, 3), m.gaussian(rng, 5, 1), with_zero]:
        antennas, users = F.shape
        F_rf, F_bb = m.parts(run(F), "F_rf", "F_bb")
        F_rf = m.array(F_rf, (antennas, 2 * users), "F_rf")
        F_bb = m.array(F_bb, (2 * users, users), "F_bb")
        m.require(m.close(np.abs(F_rf), 1), f"{MODULUS} Is F_rf a complex array?")
        others = np.arange(2 * users)[:, None] // 2 != np.arange(users)
        m.require(
            np.allclose(F_bb[others], 0),
            "user k must use chains 2k and 2k + 1, and no others.",
        )
        slips = {
            "the product is twice F_opt: is the 2 missing in the arccos?": 2 * F,
            "the product is the conjugate of F_opt: check the signs.": F.conj(),
        }
        hint = "F_rf @ F_bb is not F_opt. Is c_k the same in both factors?"
        m.compare(F_rf @ F_bb, F, slips, hint)


@lab.task(_chain_distances)
def chain_distances(run, rng):
    for antennas, chains in [(16, 6), (9, 4)]:
        F = np.exp(2j * np.pi * rng.random((antennas, chains)))
        apart = ~np.eye(chains, dtype=bool)
        got = m.array(run(F), apart.shape, finite=False)[apart]
        right = _chain_distances(F)[apart]
        slips = {
            m.CONJUGATE: 1 / np.abs(F.T @ F)[apart],
            "this is a similarity. The distance is its reciprocal.": 1 / right,
            "do not square the modulus.": right**2,
            "do not normalise the columns.": right * antennas,
        }
        m.compare(
            got, right, slips, "take 1 over the modulus of the inner product."
        )


@lab.task(_cluster_distance)
def cluster_distance(run, rng):
    for first, second in [([0, 3], [1, 2, 5]), ([4, 1], [0, 2]), ([2], [5])]:
        D = _random_distances(rng, 6)
        pairs = _pairs(D, first, second)
        slips = {
            LINKAGES["single"]: pairs.min(),
            LINKAGES["complete"]: pairs.max(),
            "divide the sum by the number of pairs.": pairs.sum(),
        }
        hint = "take the mean over every pair with one member in each cluster."
        m.compare(run(D, first, second), pairs.mean(), slips, hint)


def _labels(run, D, clusters):
    labels = m.array(run(D, clusters), (len(D),), "labels")
    found = len(np.unique(labels))
    m.require(
        found == clusters, f"you made {found} clusters in place of {clusters}."
    )
    return m.together(labels)


@lab.task(_agglomerate)
def agglomerate(run, rng):
    # Two linkages often agree on one case, so a slip is named from many.
    cases = [(_random_distances(rng, 12), n) for n in [2, 3, 4] * 10 + [1, 9, 12]]
    answers = [_labels(run, *case) for case in cases]

    def follows(method):
        expected = (m.together(_agglomerate(*case, method)) for case in cases)
        return all(map(np.array_equal, answers, expected))

    if not follows("average"):
        named = (message for method, message in LINKAGES.items() if follows(method))
        hint = (
            "the clusters are wrong. Merge the nearest pair, and then look again."
        )
        raise m.Mistake(next(named, hint))
    tie = squareform([1.0, 5, 5, 5, 5, 1])
    got = _labels(run, tie, 3)
    m.require(
        got[0, 1] or got[2, 3], "when pairs tie for nearest, merge one of them."
    )


@lab.task(_cluster_centre)
def cluster_centre(run, rng):
    for members in [[0, 3, 4], [2, 3], [5]]:
        F_rf, F_bb = _exact_factors(m.gaussian(rng, 12, 3) * [1, 2, 3])
        got = m.array(run(F_rf, F_bb, members), (12,))
        m.require(m.close(np.abs(got), 1), f"{MODULUS} Keep only the phases.")
        right = _cluster_centre(F_rf, F_bb, members)
        slips = {
            "this is the conjugate of the centre.": right.conj(),
            "you left out F_bb: a sample is a column of F_rf times a row of F_bb.": (
                _cluster_centre(F_rf, np.eye(6), members)
            ),
            "you summed the columns of F_rf. Sum the samples, then take the SVD.": (
                _cluster_centre(F_rf, np.ones((6, 1)), members)
            ),
        }
        hint = (
            "these are not the phases of the first left singular vector of the sum."
        )
        m.compare(got, right, slips, hint, m.close_but_for_phase)


@lab.task(lambda F_opt, rf_chains: hp.hac_fhp(F_opt, rf_chains).analog)
def hac_analog(run, rng):
    # Nearly parallel columns make HAC merge the chains of different users.
    alike = m.gaussian(rng, 16, 1) + 0.3 * m.gaussian(rng, 16, 4)
    usual = hp.digital_precoder(m.channel(rng, 4, (4, 4)))
    for F_opt, rf_chains in [
        (usual, 4),
        (usual, 6),
        (usual, 8),
        (alike, 4),
        (alike, 5),
    ]:
        right = hp.hac_fhp(F_opt, rf_chains).analog
        hint = (
            "the columns are not the centres of the clusters of the exact chains."
        )
        m.compare(run(F_opt, rf_chains), right, {}, hint, m.close_but_for_order)


def _stages(rng):
    for users, rf_chains in [(3, 5), (4, 4)]:
        H = m.channel(rng, users, (4, 4))
        F_opt = hp.digital_precoder(H)
        yield H, F_opt, hp.hac_fhp(F_opt, rf_chains).analog


def _ls_baseband(F_opt, F_rf):
    F_bb = np.linalg.lstsq(F_rf, F_opt)[0]
    return np.sqrt(F_bb.shape[1]) * F_bb / np.linalg.norm(F_rf @ F_bb)


@lab.task(_ls_baseband)
def ls_baseband(run, rng):
    for H, F_opt, F_rf in _stages(rng):
        slips = {
            "the columns of F_rf are not orthogonal, so its Hermitian is not its "
            "pseudo-inverse.": F_rf.conj().T @ F_opt
        }
        right = hp.with_baseband(H, F_rf, "ls").baseband
        hint = "this is not the least-squares fit of F_rf @ F_bb to F_opt."
        m.compare_baseband(run(F_opt, F_rf), F_rf, right, slips, hint)


@lab.task()
def zf_baseband(run, rng):
    for H, F_opt, F_rf in _stages(rng):
        slips = {
            "this is least squares. Invert H_eq @ F_rf.": np.linalg.pinv(F_rf)
            @ F_opt
        }
        right = hp.with_baseband(H, F_rf, "zf").baseband
        hint = "this is not the pseudo-inverse of H_eq @ F_rf."
        m.compare_baseband(run(H, F_rf), F_rf, right, slips, hint)
