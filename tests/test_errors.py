"""Bad input raises a ValueError that names the cause."""

import numpy as np
import pytest

import hpcode as hp

H = np.random.default_rng(0).standard_normal((2, 4, 12))
F = hp.digital_precoder(H)


def changed(index, value):
    copy = H.copy()
    copy[index] = value
    return copy


CASES = {
    r"NaN at index \(1, 2, 3\)": lambda: hp.design(changed((1, 2, 3), np.nan)),
    r"infinity at index \(0, 0, 0\)": lambda: hp.sum_rate(changed(0, np.inf), F),
    r"H\[1\] holds NaN": lambda: hp.equivalent_channel([H, changed(0, np.nan)]),
    r"shape \(12,\)": lambda: hp.design(H[0, 0]),
    "is empty": lambda: hp.design(H[:0]),
    "must hold numbers": lambda: hp.design("H"),
    "or .matrix": lambda: hp.sum_rate(H, hp.design(H)),
    "different lengths": lambda: hp.design([[1, 2], [3]]),
    "rescale": lambda: hp.design(H * 1e200),
    r"must be \(\.\.\., 12, 4\)": lambda: hp.sum_rate(H, H),
    "batch": lambda: hp.sum_rate(H, F[[0, 1, 0]]),
    r"\(\.\.\., users, receive": lambda: hp.equivalent_channel(H[0]),
    "differ only": lambda: hp.equivalent_channel([H[0], H[0, :, :6]]),
    "fewer than the 4 users": lambda: hp.design(H, rf_chains=3),
    "more than the 12 antennas": lambda: hp.design(H, rf_chains=13),
    r"more users \(12\) than antennas \(4\)": lambda: hp.design(H[0].T),
    "one of 4, 6, 12": lambda: hp.design(H, "mkm-ahp", rf_chains=5),
    "number of users must be one of 1, 2, 5, 10": lambda: hp.design(H[..., :10], "block-shp"),
    "whole number": lambda: hp.design(H, rf_chains=4.5),
    "user 2 .* no channel.* realization 1.*RZF": lambda: hp.design(changed((1, 2), 0)),
    "dependent in realization 0.*RZF": lambda: hp.design(changed((0, 1), 2 * H[0, 0]), "phased-zf"),
    "all zero": lambda: hp.design(changed(1, 0), target="mf"),
    "unknown scheme 'hac'.*hac-fhp": lambda: hp.design(H, "hac"),
    "unknown baseband": lambda: hp.design(H, baseband="mmse"),
    "digital cannot honour bits=2": lambda: hp.design(H, "digital", bits=2),
    "digital cannot honour rf_chains=4": lambda: hp.design(H, "digital", rf_chains=4),
    "wmmse cannot honour target": lambda: hp.design(H, "wmmse", snr_db=0, target="mf"),
    "greedy-ahp cannot honour rf_chains=6": lambda: hp.design(H, "greedy-ahp", rf_chains=6),
    "hac-fhp cannot honour start": lambda: hp.design(H, start="random"),
    "fits no target": lambda: hp.design(H, "phased-zf", target="mf", baseband="zf"),
    "need a ZF baseband": lambda: hp.design(H, "rate-fhp", objective="equal", baseband="ls"),
    "RZF depends on the SNR": lambda: hp.design(H, baseband="rzf"),
    "rate-shp depends on the SNR": lambda: hp.design(H, "rate-shp"),
    "snr_db=nan": lambda: hp.sum_rate(H, F, np.nan),
    "bits=0": lambda: hp.design(H, bits=0),
    "rng=-1": lambda: hp.design(H, rng=-1),
    "exactly 3 antennas": lambda: hp.ao_shp(F, labels=np.zeros(12)),
    "assign's result": lambda: hp.mkm_ahp(F, assign=lambda cost: np.zeros(cost.shape[:2])),
    "weight=0.4": lambda: hp.exact_fhp(F, weight=0.4),
    "bs_array=64": lambda: hp.saleh_valenzuela(bs_array=64),
    "switch=-1": lambda: hp.PowerModel(switch=-1),
    "the limit on this machine is": lambda: hp.saleh_valenzuela(10**12),
}


@pytest.mark.parametrize("message", CASES)
def test_the_error_names_the_cause(message):
    with pytest.raises(ValueError, match=message):
        CASES[message]()
