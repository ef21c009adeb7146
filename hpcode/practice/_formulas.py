"""The checks of the five functions that have no iteration of their own."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..model.baseband import with_baseband
from ..model.rates import sum_rate
from . import _helpers as right
from ._answers import balanced, complex_numbers, name_slip, numbers, require_shifters, target
from ._comparing import (
    CONJUGATE,
    PER_COLUMN,
    Array,
    Mistake,
    close,
    close_but_for_phase,
    fair,
    gaussian,
    parts,
    require,
    require_power,
    unit,
)
from ._running import Run


def check_sum_rate(run: Run, rng: np.random.Generator) -> None:
    # Zero forcing would hide every slip in the interference, and 0 dB every slip in the SNR.
    sizes = [(3, 5, 7.0), (4, 6, -3), (2, 7, 15)]
    cases = [(gaussian(rng, K, N_t), target(rng, N_t, K), snr_db) for K, N_t, snr_db in sizes]
    got = [numbers(run(*case), ()) for case in cases]
    for answer, case in zip(got, cases, strict=True):
        if not close(answer, rate := sum_rate(*case)):
            name_slip(got, (_rate_slips(*case) for case in cases))
            raise Mistake(
                f"for {len(case[0])} users at {case[2]:g} dB, with beams that interfere, "
                f"your sum rate is {answer:.6g}, and should be {rate:.6g}."
            )


def _rate_slips(H: Array, F: Array, snr_db: float) -> dict[str, Any]:
    (K, N_t), rho, links = H.shape, 10 ** (snr_db / 10), H @ F
    power = abs(links) ** 2

    def rates(heard: Array = power, noise: float = K / rho, own: int = 0, one: int = 1) -> Any:
        signal = heard.diagonal()
        return np.log2(one + signal / (noise + heard.sum(axis=1) - (1 - own) * signal))

    def rate(*given: Any, **slip: Any) -> Any:
        return rates(*given, **slip).sum()

    return {
        "you summed column k, which is what user k's symbol does to the others. "
        "What user k hears is row k of H_eq @ F.": rate(power.T),
        "a user's own symbol is not interference. Leave it out of that sum.": rate(own=1),
        "the interference is missing. A user also hears the others' symbols.": (
            rate(power * np.eye(K))
        ),
        "a power is the squared modulus, and you did not square.": rate(abs(links)),
        "a power is the squared modulus: take abs before you square.": rate(links**2),
        "H_eq needs no conjugate: user k hears symbol l through entry (k, l) of H_eq @ F.": (
            rate(abs(H.conj() @ F) ** 2)
        ),
        "the noise is K / rho, not 1 / rho: each symbol gets a K-th of the power.": (
            rate(noise=1 / rho)
        ),
        "the noise is K / rho, where K counts the users, not the antennas.": rate(noise=N_t / rho),
        "the noise is K / rho, and you used 8 for K. Take it from the shape of H_eq.": (
            rate(noise=8 / rho)
        ),
        "the noise is K over rho, not K times rho.": rate(noise=K * rho),
        "the SNR is a ratio of powers, so rho is 10 ** (snr_db / 10), with 10 and not 20.": (
            rate(noise=K / np.sqrt(rho))
        ),
        "snr_db is in decibels. Turn it into the ratio rho first.": rate(noise=K / snr_db),
        "Shannon's rate is log2(1 + SINR), and the 1 is missing.": rate(one=0),
        "you took the natural logarithm. Bits need np.log2.": rate() * np.log(2),
        "you took the logarithm to base 10. Bits need np.log2.": rate() * np.log10(2),
        "this is the first user's rate alone. Add up all K.": rates()[0],
        "this is the last user's rate alone. Add up all K.": rates()[-1],
        "the first user is left out. Python counts from 0.": rates()[1:].sum(),
        "this is the mean of the users' rates. Add them up.": rate() / K,
    }


def check_with_zf_baseband(run: Run, rng: np.random.Generator) -> None:
    sizes = [(3, 12, 5), (2, 12, 3), (4, 8, 4)]
    cases = [(gaussian(rng, K, N), right.phases(gaussian(rng, N, n))) for K, N, n in sizes]
    got = [complex_numbers(run(H, F_rf), H.T.shape, "the whole precoder") for H, F_rf in cases]
    for F, (H, F_rf) in zip(got, cases, strict=True):
        if not close_but_for_phase(F, with_baseband(H, F_rf, "zf").matrix):
            name_slip(got, (_baseband_slips(*case) for case in cases), close_but_for_phase)
            heard = abs(H @ F)
            require(
                close(heard, heard * np.eye(len(H))),
                "the users hear each other's symbols: H_eq times your precoder is not diagonal.",
            )
            require_power(F, "your precoder")
            raise Mistake(
                "your precoder cancels the interference at full power, but its baseband is not "
                "a multiple of the pseudo-inverse of H_eq @ F_rf."
            )


def _baseband_slips(H: Array, F_rf: Array) -> dict[str, Any]:
    pinv, full = np.linalg.pinv, right.at_full_power
    F_bb = pinv(H @ F_rf)
    F = F_rf @ F_bb
    return {
        "the precoder is not scaled. Its squared norm must be K.": F,
        "the squared norm of your precoder is 1, and must be K.": unit(F),
        "the norm of your precoder is K. It is the squared norm that must be K.": len(H) * unit(F),
        "you scaled F_BB by its own norm. Scale the product, which is what the antennas send.": (
            F_rf @ full(F_bb)
        ),
        PER_COLUMN: unit(F, axis=0),
        CONJUGATE: full(F_rf @ (H @ F_rf).T @ pinv(H @ F_rf @ (H @ F_rf).T)),
        "this is the digital target, which takes no account of F_rf.": full(pinv(H)),
        "this is the least-squares baseband. Take the pseudo-inverse of H_eq @ F_rf.": (
            full(F_rf @ pinv(F_rf) @ pinv(H))
        ),
        "you took the Hermitian of H_eq @ F_rf, which aims at each user. Zero forcing takes "
        "its pseudo-inverse.": full(F_rf @ (H @ F_rf).conj().T),
        "this is the zero forcing that radiates least, as in Chapter 6. It is better with spare "
        "chains, but the paper's is simply the pseudo-inverse of H_eq @ F_rf.": (
            with_baseband(H, F_rf, "min-power-zf").matrix
        ),
    }


def factors(result: Any, F_opt: Array) -> tuple[Array, Array]:
    """An answer as analog columns that phase shifters can make, and baseband rows."""
    (antennas, users), (columns, rows) = F_opt.shape, parts(result, "the columns", "the rows")
    columns = complex_numbers(columns, (antennas, 2 * users), "the analog factor")
    require_shifters(columns, "the analog factor")
    return columns, numbers(rows, (2 * users, users), "the baseband factor")


def check_exact_factors(run: Run, rng: np.random.Generator) -> None:
    cases = [target(rng, 7, 3), target(rng, 12, 5), target(rng, 5, 2)]
    got = [factors(run(F), F) for F in cases]
    for (columns, rows), F in zip(got, cases, strict=True):
        if not close(columns @ rows, F):
            name_slip(got, map(_factor_slips, cases), lambda pair, test: test(*pair))
            error = np.linalg.norm(columns @ rows - F) / np.linalg.norm(F)
            raise Mistake(
                "the analog factor has modulus 1, as it should, but the product of your factors "
                f"misses F_opt by {100 * error:.3g}% of its norm."
            )
        require(
            ((abs(rows) > 1e-9).sum(axis=1) == 1).all(),
            "the product is F_opt, but a baseband row mixes users. Each half carries one symbol.",
        )


def _factor_slips(F: Array) -> dict[str, Any]:
    def gives(product: Array) -> Any:
        return lambda columns, rows: close(columns @ rows, product)

    def shuffled(columns: Array, rows: Array) -> bool:
        order = np.arange(len(rows))
        orders = order.reshape(2, -1).T.ravel(), order.reshape(-1, 2).T.ravel()
        return any(close(columns[:, order] @ rows, F) for order in orders)

    c = abs(F).max(axis=0)
    return {
        "the product is twice F_opt. The cosine of delta is the modulus over 2 c_k, and each "
        "baseband row holds c_k.": gives(2 * F),
        "the product is half of F_opt. The cosine of delta is the modulus over 2 c_k, and each "
        "baseband row holds c_k.": gives(F / 2),
        "the product is the conjugate of F_opt: check the signs of the phases.": gives(F.conj()),
        "the product has the moduli of F_opt, but not its phases.": gives(abs(F)),
        "the baseband rows hold 1 where they should hold c_k.": gives(F / c),
        "both halves are turned the same way. Turn one back by delta, and the other forward.": (
            lambda columns, rows: close(abs(columns @ rows), abs(rows).sum(axis=0))
        ),
        "the analog columns and the baseband rows are in different orders. Column m and row m "
        "must belong to the same user.": shuffled,
    }


def check_distances(run: Run, rng: np.random.Generator) -> None:
    cases = [(gaussian(rng, N, K), gaussian(rng, n, K)) for N, n, K in [(20, 4, 3), (12, 3, 2)]]
    got = [numbers(run(S, C), (len(S), len(C))) for S, C in cases]
    for D, case in zip(got, cases, strict=True):
        if not close(D, expected := right.distances(*case)):
            name_slip(got, (_distance_slips(*case) for case in cases))
            i, n = divmod(int(abs(D - expected).argmax()), D.shape[1])
            raise Mistake(
                f"your distance from sample {i} to centre {n} is {D[i, n]:.6g}, "
                f"and should be {expected[i, n]:.6g}."
            )


def _distance_slips(S: Array, C: Array) -> dict[str, Any]:
    s, c = np.linalg.norm(S, axis=1)[:, None], np.linalg.norm(C, axis=1)
    inner, D = S @ C.conj().T, right.distances(S, C)
    lengths, overlap = s**2 + c**2, abs(inner)
    return {
        "this is the ordinary distance, which is not blind to phase. Take the modulus of "
        "s c^H, not its real part.": lengths - 2 * inner.real,
        "take the modulus of s c^H, which is a complex number.": lengths - 2 * inner,
        CONJUGATE: right.distances(S, C.conj()),
        "the distance is a squared error: take no root.": np.sqrt(D),
        "the overlap counts twice, and the 2 is missing.": lengths - overlap,
        "subtract twice the overlap. You added it.": lengths + 2 * overlap,
        "do not square the overlap.": lengths - 2 * overlap**2,
        "the norms of the sample and the centre must be squared.": s + c - 2 * overlap,
        "the norm of the sample must be squared.": D - s**2 + s,
        "the norm of the centre must be squared.": D - c**2 + c,
        "the squared norm of the sample is missing.": D - s**2,
        "the squared norm of the centre is missing.": D - c**2,
        "you took every centre to have norm 1. With spare chains they do not.": D - c**2 + 1,
    }


def check_take_turns(run: Run, rng: np.random.Generator) -> None:
    cases = [rng.random((20, 4)), 9 * rng.random((18, 6)), rng.random((15, 3))]
    got = [numbers(run(cost), cost.shape[:1], "labels") for cost in cases]
    name_slip(got, map(_turn_slips, cases), np.array_equal)
    tied = np.floor(3 * rng.random((12, 3)))
    for cost, answer in zip([*cases, tied], [*got, None], strict=True):
        labels = balanced(run(cost) if answer is None else answer, *cost.shape)
        require(
            fair(cost, labels, set(range(len(cost)))),
            f"every chain has its share, but{' when costs tie' * (cost is tied)} not the antennas "
            "that it would get by taking turns, chain 0 first, each taking its nearest free one.",
        )


def _turn_slips(cost: Array) -> dict[str, Any]:
    antennas, rf_chains = cost.shape

    def picked(turns: Sequence[int] | Array) -> Array:
        labels = np.full(antennas, -1)
        for n in turns:
            labels[np.where(labels < 0, cost[:, n], np.inf).argmin()] = n
        return labels

    return {
        "each antenna chose its nearest chain, so the shares are unequal. It is the chains that "
        "pick, in turn.": cost.argmin(axis=1),
        "each chain took its whole share at once. A turn is one antenna.": (
            picked(np.arange(antennas) // (antennas // rf_chains))
        ),
        "the chains take the farthest free antenna. They want the least cost.": (
            right.take_turns(-cost)
        ),
        "number the chains from 0, not from 1.": right.take_turns(cost) + 1,
    }
