"""The lessons of Chapter 7."""

from functools import cache

import numpy as np
import pytest
from scipy.cluster.hierarchy import linkage
from scipy.spatial.distance import squareform

import hpcode as hp
from tests.chapters import definitions

from .quoting import lesson, untried
from .trials import PLACES, SNRS, ahead, channels, level, rates

BY_USER = np.arange(16) // 2

untried(
    "07",
    "HAC-FHP starts from two exact chains for each user, and merges the most nearly parallel ones.",
    why="It defines the algorithm.",
)


@cache
def analog(rf_chains, place="model"):
    return hp.hac_fhp(hp.digital_precoder(channels(place)), rf_chains).analog


def rates_of(H, F_rf, rule, snrs=SNRS):
    F = hp.with_baseband(H, F_rf, rule).matrix
    return np.column_stack([hp.sum_rate(H, F, snr_db) for snr_db in snrs])


def test_the_chapters_function_is_the_packages_where_strangers_merge():
    F_opt, plain = hp.digital_precoder(channels("munich")), definitions("07")["hac_fhp"]
    mixed = (hp.hac_fhp(F_opt).labels != BY_USER).any(axis=1)
    assert mixed.any()
    ours = np.array([plain(target, 8) for target in F_opt[mixed]])
    overlaps = abs(np.sum(ours.conj() * analog(8, "munich")[mixed], axis=1))
    np.testing.assert_allclose(overlaps, 64, rtol=1e-9)


@pytest.mark.parametrize(
    ("count", "model", "weight"),
    [
        (1000, {}, 1),
        (300, {}, 0.5),
        (300, {"users": 4, "bs_array": (4, 2)}, 1),
        (300, {"clusters": 1, "spread_deg": 1}, 1),
    ],
)
@lesson("07", "The heights agree in all three cases, and on the chapter's own 1,000 channels.")
def test_the_merges_are_scipys(count, model, weight):
    """The sentence is about the chapter's own channels, so these have the default seed."""
    H = hp.equivalent_channel(hp.saleh_valenzuela(count, **model))
    run = hp.hac_fhp(hp.digital_precoder(H), weight=weight)
    trees = np.array([linkage(squareform(d, checks=False), "average") for d in run.distances])
    np.testing.assert_allclose(run.heights, trees[:, : H.shape[1], 2], rtol=1e-9)


@pytest.mark.parametrize("place", PLACES)
def test_the_dendrograms_tree_is_scipys(place):
    for d in hp.hac_fhp(hp.digital_precoder(channels(place)[:10])).distances:
        expected = linkage(squareform(d, checks=False), "average")
        np.testing.assert_allclose(definitions("07")["merge_tree"](d), expected, rtol=1e-9)


@pytest.mark.parametrize("rule", ["ls", "zf", "min-power-zf"])
@lesson("07", "Chains that differ only by a common phase do the same job.")
def test_a_common_phase_changes_no_rate(rule):
    H, turned = channels(), analog(12) * np.exp(1j * np.arange(12))
    level(rates_of(H, turned, rule), rates_of(H, analog(12), rule), within=1e-8)


@lesson(
    "07",
    "In the paper's setup, HAC almost always just joins each user's halves again.",
    "With one chain for each user, it then returns the phases of the target.",
)
def test_hac_joins_the_halves():
    F_opt = hp.digital_precoder(channels(count=1000))
    run = hp.hac_fhp(F_opt)
    paired = (run.labels == BY_USER).all(axis=1)
    assert paired.mean() >= 0.99
    overlaps = abs(np.sum(run.analog.conj() * F_opt / abs(F_opt), axis=1))
    np.testing.assert_allclose(overlaps[paired], 64, rtol=1e-9)


@lesson("07", "HAC then merges strangers, which sometimes helps the rate and sometimes hurts it.")
def test_merging_strangers_is_a_gamble():
    H = channels("munich")
    F_opt = hp.digital_precoder(H)
    gain = rates_of(H, analog(8, "munich"), "zf") - rates_of(H, F_opt / abs(F_opt), "zf")
    mixed = (hp.hac_fhp(F_opt).labels != BY_USER).any(axis=1)
    assert np.all(gain[mixed].max(axis=0) > 1e-6) and np.all(gain[mixed].min(axis=0) < -1e-6)


@pytest.mark.parametrize("rf_chains", range(8, 17))
@lesson("07", "At the paper's low SNR, the ZF rule is better with few chains and LS with many.")
def test_the_two_rules_cross(rf_chains):
    zf, ls = (rates_of(channels(), analog(rf_chains), rule, [-10]) for rule in ("zf", "ls"))
    ahead(*((zf, ls) if rf_chains <= 10 else (ls, zf)))


@pytest.mark.parametrize("rf_chains", range(8, 17))
@lesson("07", "On average, minimum-power ZF matches or beats both, at low and high SNR.")
def test_minimum_power_zf_needs_no_threshold(rf_chains):
    best = rates_of(channels(), analog(rf_chains), "min-power-zf")
    for rule, equal_at in (("zf", 8), ("ls", 16)):
        other = rates_of(channels(), analog(rf_chains), rule)
        if rf_chains == equal_at:
            level(best, other, within=1e-8)
        else:
            ahead(best, other)


@pytest.mark.parametrize("power", ["common", "user"])
@lesson(
    "07",
    "With one chain for each user and the ZF rule, HAC-FHP beats Phased ZF when both share the "
    "power alike.",
)
def test_hac_beats_phased_zf_like_for_like(power):
    ahead(rates("hac-fhp", power=power), rates("phased-zf", power=power))
