"""The lessons of Chapter 8."""

import numpy as np
import pytest
from scipy.cluster.hierarchy import fcluster, linkage

import hpcode as hp
from tests.chapters import definitions

from .quoting import lesson
from .trials import PLACES, SEED, SNRS, ahead, channels, rates


@pytest.mark.parametrize("place", PLACES)
@lesson(
    "08",
    "With the same phase shifters, a wiring fitted to the channel gives a higher rate than fixed "
    "blocks.",
    "Most of that gain comes from the fitting, and not from scattering the wires.",
)
def test_a_fitted_wiring_beats_blocks_and_a_scattered_one(place):
    H = channels(place)
    shuffled = np.random.default_rng(SEED).permuted(np.tile(range(8), (len(H), 8)), axis=1)
    F = hp.with_baseband(H, hp.ao_shp(hp.digital_precoder(H, "zf"), labels=shuffled).analog).matrix
    scattered = np.column_stack([hp.sum_rate(H, F, snr) for snr in SNRS])
    fitted, blocks = rates("mkm-ahp", place), rates("ao-shp", place)
    ahead(fitted, blocks)
    ahead(fitted - scattered, scattered - blocks)


@pytest.mark.parametrize("place", PLACES)
@lesson("08", "Its result depends on the first guess, and its objective can rise on the last pass.")
def test_the_end_depends_on_the_guess_and_can_be_a_rise(place):
    F_opt = hp.digital_precoder(channels(place), "zf")
    run, other = hp.mkm_ahp(F_opt, rng=SEED), hp.mkm_ahp(F_opt[:50], rng=SEED + 1)
    lowest = run.history.min(axis=1)
    ahead(abs(lowest[:50] - other.history.min(axis=1)), 0.01)
    ahead(run.history[:, -1], lowest + 1e-9)


@pytest.mark.parametrize("method", ["average", "complete"])
def test_the_chapters_hac_makes_scipys_clusters(method):
    chapter = definitions("08")
    for F in hp.digital_precoder(channels()[:20], "zf"):
        samples = np.sqrt(8) * np.linalg.svd(F, full_matrices=False).U
        pairs = chapter["distances"](samples, samples)[np.triu_indices(64, k=1)]
        sizes = np.bincount(fcluster(linkage(pairs, method), 8, criterion="maxclust"))[1:]
        assert chapter["hac_sizes"](F, method).tolist() == sorted(sizes, reverse=True)
