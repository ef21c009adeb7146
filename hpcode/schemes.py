"""The named schemes, and `design`, which builds any of them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _checks as check
from ._linalg import Array, flatten, unflatten
from ._memory import require_memory
from .baseband import BASEBANDS, ZERO_FORCING, Precoder, solve_baseband
from .digital import METHODS, digital_precoder, require_separable
from .hardware import quantize
from .paper import baselines
from .paper.ao_shp import STARTS, ao_shp
from .paper.hac_fhp import hac_fhp
from .paper.mkm_ahp import mkm_ahp
from .rate.optimize import optimize_rate
from .rivals.pe_altmin import pe_altmin
from .rivals.wmmse import wmmse


@dataclass(frozen=True)
class Settings:
    """The checked options of one scheme for one size of channel, with defaults filled in."""

    structure: str
    rf_chains: int
    target: str
    baseband: str
    bits: int | None
    needs_snr: bool
    #: The options that belong to this scheme alone.
    own: Mapping[str, Any]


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


_HYBRID = ("rf_chains", "target", "baseband", "bits")
_ITERATION = ("start", "tolerance")
_RATE = ("objective", "effort")


def _flag(name: str, value: object) -> bool:
    if not isinstance(value, bool):
        raise ValueError(f"{name}={value!r}; it must be True or False")
    return value


_OWN_CHECKS: dict[str, Callable[[str, object], object]] = {
    "start": lambda name, value: check.choice(name, value, STARTS),
    "tolerance": lambda name, value: check.number(name, value, 0),
    "turn_taking": _flag,
    "objective": lambda name, value: check.choice(name, value, ("sum", "equal")),
    "effort": lambda name, value: check.number(name, value, 0.001, 1000),
}


@dataclass(frozen=True)
class _Entry:
    structure: str
    build: Callable[[_Job], Precoder]
    options: tuple[str, ...] = _HYBRID
    #: A baseline works from the channel, not from a target, and gives each user one chain.
    baseline: bool = field(default=False, kw_only=True)


REGISTRY = {
    "digital": _Entry("digital", lambda job: _all_digital(job.F_opt), ("target",)),
    "hac-fhp": _Entry("fhp", _hac),
    "mkm-ahp": _Entry("ahp", _iterative(mkm_ahp), _HYBRID + _ITERATION),
    "ao-shp": _Entry("shp", _iterative(ao_shp), _HYBRID + _ITERATION),
    "phased-zf": _Entry("fhp", lambda job: job.hybrid(baselines.phased_zf(job.H)), baseline=True),
    "greedy-ahp": _Entry(
        "ahp",
        lambda job: job.hybrid(baselines.greedy_ahp(job.H, **job.settings.own)),
        (*_HYBRID, "turn_taking"),
        baseline=True,
    ),
    "block-shp": _Entry("shp", lambda job: job.hybrid(baselines.block_shp(job.H)), baseline=True),
    "pe-altmin": _Entry(
        "fhp",
        lambda job: job.hybrid(
            pe_altmin(job.F_opt, job.settings.rf_chains, job.rng, **job.settings.own)
        ),
        (*_HYBRID, "tolerance"),
    ),
    "wmmse": _Entry("digital", _wmmse, ()),
    "rate-fhp": _Entry("fhp", _for_rate(_hac), _HYBRID + _RATE),
    "rate-ahp": _Entry("ahp", _for_rate(_iterative(mkm_ahp)), _HYBRID + _RATE),
    "rate-shp": _Entry("shp", _for_rate(_iterative(ao_shp)), _HYBRID + _RATE),
}


def scheme_structures() -> dict[str, str]:
    """Every scheme's name, with the structure that `check_hardware` and `power_consumption` take.

    Examples
    --------
    >>> scheme_structures()["mkm-ahp"]
    'ahp'
    """
    return {name: entry.structure for name, entry in REGISTRY.items()}


def settle(scheme: str, users: int, antennas: int, options: Mapping[str, Any]) -> Settings:
    """Check a scheme's options against a size of channel. An option set to None is absent."""
    entry = REGISTRY[check.choice("scheme", scheme, REGISTRY)]
    given = {name: value for name, value in options.items() if value is not None}
    target = check.choice("target", given.get("target", "zf"), METHODS)
    baseband = check.choice("baseband", given.get("baseband", target), BASEBANDS)

    def refuse(name: str, reason: str) -> ValueError:
        return ValueError(f"{scheme} cannot honour {name}={given.get(name)!r}: {reason}")

    # An option that only restates what a digital scheme does anyway is honoured.
    implied = {"rf_chains": antennas, "target": "zf"}
    if "target" in entry.options:
        implied["baseband"] = target
    for name, value in given.items():
        if name not in entry.options and not np.array_equal(value, implied.get(name, ())):
            takes = ", ".join(entry.options) or "snr_db"
            raise refuse(name, f"it takes only {takes}")
    own = {
        name: _OWN_CHECKS[name](name, value) for name, value in given.items() if name in _OWN_CHECKS
    }

    rf_chains = antennas if entry.structure == "digital" else given.get("rf_chains")
    grouped = entry.structure in ("ahp", "shp")
    if entry.baseline and grouped:
        if rf_chains is not None and check.chains(rf_chains, users, antennas) != users:
            raise refuse("rf_chains", f"it has one chain for each user, so use {users}")
        if antennas % users:
            fitting = ", ".join(str(d) for d in range(1, antennas + 1) if antennas % d == 0)
            raise ValueError(
                f"{scheme} has one chain for each user, and {users} does not divide the "
                f"{antennas} antennas; the number of users must be one of {fitting}"
            )
    rf_chains = check.chains(rf_chains, users, antennas, divides=grouped)

    if entry.baseline and target != "zf" and baseband not in (target, "ls"):
        raise refuse("target", f"it fits no target when baseband={baseband!r}; give only one")
    equal = own.get("objective") == "equal"
    if equal and baseband not in ZERO_FORCING:
        raise refuse("objective", f"equal rates need a ZF baseband, not {baseband!r}")
    for_sum_rate = scheme == "wmmse" or ("objective" in entry.options and not equal)
    needs_snr = for_sum_rate or "rzf" in (target, baseband)
    bits = check.bits(given.get("bits"))
    return Settings(entry.structure, rf_chains, target, baseband, bits, needs_snr, own)


def working_bytes(users: int, antennas: int, settings: Settings | None) -> int:
    """A generous estimate of the memory that a design takes for one channel."""
    columns = users if settings is None or settings.structure == "digital" else settings.rf_chains
    return 16 * antennas * (8 * users + 6 * columns)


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
        `effort`, which is 1 by default and roughly proportional to their time.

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
