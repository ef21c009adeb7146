"""The named schemes, and `design`, which builds any of them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _checks as check
from ._linalg import Array, flatten, unflatten
from ._memory import require_memory
from .baseband import ZERO_FORCING, Precoder, solve_baseband
from .digital import digital_precoder, require_separable
from .hardware import quantize
from .paper import baselines
from .paper.ao_shp import ao_shp
from .paper.hac_fhp import hac_fhp
from .paper.mkm_ahp import mkm_ahp
from .rate.optimize import optimize_rate
from .rivals.pe_altmin import pe_altmin
from .rivals.wmmse import wmmse
from .settings import HYBRID, Offer, Settings, check_options, working_bytes


@dataclass(frozen=True)
class _Job:
    """What a scheme has to work with."""

    H: Array
    settings: Settings
    snr_db: float | None
    rng: np.random.Generator

    @cached_property
    def F_opt(self) -> Array:
        return digital_precoder(self.H, self.settings.target, snr_db=self.snr_db)

    def hybrid(self, F_rf: Array) -> Precoder:
        """Round the phases, compute the baseband last, and leave any spare chains idle."""
        method = self.settings.baseband
        if method in ZERO_FORCING and not ("F_opt" in vars(self) and self.settings.target == "zf"):
            require_separable(self.H)  # a ZF target has checked this already
        F_rf = quantize(F_rf, self.settings.bits)
        F_opt = self.F_opt if method == "ls" else None
        F_bb = solve_baseband(self.H, F_rf, method, F_opt, self.snr_db)
        whole, idle = [(0, 0)] * (F_rf.ndim - 2), (0, self.settings.rf_chains - F_rf.shape[-1])
        return Precoder(
            np.pad(F_rf, [*whole, (0, 0), idle], constant_values=1),
            np.pad(F_bb, [*whole, idle, (0, 0)]),
        )


def _all_digital(F: Array) -> Precoder:
    antennas = F.shape[-2]
    identity = np.eye(antennas, dtype=complex)
    return Precoder(np.broadcast_to(identity, (*F.shape[:-1], antennas)), F)


def _wmmse(job: _Job) -> Precoder:
    assert job.snr_db is not None
    return _all_digital(wmmse(job.H, job.snr_db))


def _hac(job: _Job) -> Precoder:
    working = min(job.settings.rf_chains, 2 * job.H.shape[-2])
    return job.hybrid(hac_fhp(job.F_opt, working).analog)


def _iterative(algorithm: Callable[..., Any]) -> Callable[[_Job], Precoder]:
    def build(job: _Job) -> Precoder:
        own = {name: value for name, value in job.settings.own.items() if name in _ITERATION}
        return job.hybrid(algorithm(job.F_opt, job.settings.rf_chains, rng=job.rng, **own).analog)

    return build


def _for_rate(start_from: Callable[[_Job], Precoder]) -> Callable[[_Job], Precoder]:
    def build(job: _Job) -> Precoder:
        start, own = start_from(job), job.settings.own
        objective = own.get("objective", "sum")
        parts = optimize_rate(
            flatten(job.H),
            flatten(start.analog),
            flatten(start.baseband),
            structure=job.settings.structure,
            snr_db=job.snr_db if objective == "sum" else None,
            objective=objective,
            bits=job.settings.bits,
            effort=own.get("effort", 1.0),
            rng=job.rng,
        )
        return Precoder(*(unflatten(part, job.H.shape[:-2]) for part in parts))

    return build


def _phased(job: _Job) -> Precoder:
    return job.hybrid(baselines.phased_zf(job.H))


def _greedy(job: _Job) -> Precoder:
    return job.hybrid(baselines.greedy_ahp(job.H, **job.settings.own))


def _block(job: _Job) -> Precoder:
    return job.hybrid(baselines.block_shp(job.H))


def _pe_altmin(job: _Job) -> Precoder:
    return job.hybrid(pe_altmin(job.F_opt, job.settings.rf_chains, job.rng, **job.settings.own))


class _Entry(NamedTuple):
    offer: Offer
    build: Callable[[_Job], Precoder]


_ITERATION = ("start", "tolerance")
_RATE = (*HYBRID, "objective", "effort")
_mkm, _ao = _iterative(mkm_ahp), _iterative(ao_shp)

REGISTRY = {
    "digital": _Entry(Offer("digital", ("target",)), lambda job: _all_digital(job.F_opt)),
    "hac-fhp": _Entry(Offer("fhp"), _hac),
    "mkm-ahp": _Entry(Offer("ahp", HYBRID + _ITERATION), _mkm),
    "ao-shp": _Entry(Offer("shp", HYBRID + _ITERATION), _ao),
    "phased-zf": _Entry(Offer("fhp", baseline=True), _phased),
    "greedy-ahp": _Entry(Offer("ahp", (*HYBRID, "turn_taking"), baseline=True), _greedy),
    "block-shp": _Entry(Offer("shp", baseline=True), _block),
    "pe-altmin": _Entry(Offer("fhp", (*HYBRID, "tolerance")), _pe_altmin),
    "wmmse": _Entry(Offer("digital", (), for_rate=True), _wmmse),
    "rate-fhp": _Entry(Offer("fhp", _RATE, for_rate=True), _for_rate(_hac)),
    "rate-ahp": _Entry(Offer("ahp", _RATE, for_rate=True), _for_rate(_mkm)),
    "rate-shp": _Entry(Offer("shp", _RATE, for_rate=True), _for_rate(_ao)),
}


def scheme_structures() -> dict[str, str]:
    """Every scheme's name, with the structure that `check_hardware` and `power_consumption` take.

    Examples
    --------
    >>> scheme_structures()["mkm-ahp"]
    'ahp'
    """
    return {name: entry.offer.structure for name, entry in REGISTRY.items()}


def settle(scheme: str, users: int, antennas: int, options: Mapping[str, Any]) -> Settings:
    """The settings of a named scheme, if it can honour the options."""
    offer = REGISTRY[check.choice("scheme", scheme, REGISTRY)].offer
    return check_options(scheme, offer, users, antennas, options)


def design(
    H_eq: ArrayLike,
    scheme: str = "hac-fhp",
    *,
    rf_chains: int | None = None,
    target: str = "zf",
    baseband: str | None = None,
    snr_db: float | None = None,
    bits: int | None = None,
    rng: check.Seed = 0,
    **options: Any,
) -> Precoder:
    """Design a precoder for each channel, by a named scheme.

    Parameters
    ----------
    H_eq
        Shape (..., K, N_t).
    scheme
        The paper's ``"hac-fhp"``, ``"mkm-ahp"`` and ``"ao-shp"``; its baselines ``"phased-zf"``,
        ``"greedy-ahp"`` and ``"block-shp"``; the fully digital ``"digital"`` and ``"wmmse"``; the
        rival ``"pe-altmin"``; or the designs for rate, ``"rate-fhp"``, ``"rate-ahp"`` and
        ``"rate-shp"``.
    rf_chains
        N_RF, by default K. HAC leaves chains beyond 2K idle, and ``"phased-zf"`` those beyond K.
    target
        The digital precoder to imitate: ``"mf"``, ``"zf"`` or ``"rzf"``.
    baseband
        As for `with_baseband`; by default the target's method. For the designs for rate, `target`
        and `baseband` choose the starting point.
    snr_db
        Required only where the design depends on it: RZF, ``"wmmse"`` and the sum-rate objective.
    bits
        The resolution of the base station's phase shifters. Phases are rounded before the baseband
        is computed; the designs for rate search among the allowed phases.
    rng
        The source of random starts.
    **options
        `start` for ``"mkm-ahp"`` and ``"ao-shp"``, and `tolerance` for those and ``"pe-altmin"``.
        ``turn_taking=False`` lets each user of ``"greedy-ahp"`` take all its antennas at once.
        The designs for rate take `objective`, which is ``"sum"`` (the default) or ``"equal"``, and
        `effort`, which is 1 by default and roughly proportional to their time. They never end
        below their start in that objective. For ``"equal"`` it is the common SINR of zero forcing,
        which counts as zero for a start whose rounded phases cannot separate the users.

    Examples
    --------
    >>> p = design([[1, 1j, -1, 0.5], [1, -1, 2, 1j]], "ao-shp")
    >>> p.analog.shape, p.baseband.shape, round(float(np.linalg.norm(p.matrix) ** 2), 9)
    ((4, 2), (2, 2), 2.0)
    """
    H = check.channel(H_eq)
    users, antennas = H.shape[-2:]
    common = {"rf_chains": rf_chains, "target": target, "baseband": baseband, "bits": bits}
    settings = settle(scheme, users, antennas, common | options)
    if snr_db is not None:
        check.snr(snr_db)
    elif settings.needs_snr:
        what = "RZF" if "rzf" in (settings.target, settings.baseband) else scheme
        raise ValueError(f"snr_db=None, but {what} depends on the SNR; pass one, such as snr_db=0")
    require_memory(
        len(flatten(H)) * working_bytes(users, antennas, settings),
        f"{scheme} on H_eq of shape {H.shape}",
        "pass fewer channels at a time, or use sweep, which works in chunks",
    )
    return REGISTRY[scheme].build(_Job(H, settings, snr_db, check.generator(rng)))
