"""The options of a scheme, and the checks that it can honour them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _checks as check
from .baseband import BASEBANDS, ZERO_FORCING
from .digital import METHODS
from .paper.ao_shp import STARTS

#: The options of every hybrid scheme.
HYBRID = ("rf_chains", "target", "baseband", "bits")


@dataclass(frozen=True)
class Offer:
    """What a scheme is, and which options it takes."""

    structure: str
    options: tuple[str, ...] = HYBRID
    #: A baseline works from the channel, not from a target, and gives each user one chain.
    baseline: bool = False
    #: A scheme that maximises the sum rate depends on the SNR.
    for_rate: bool = False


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


def _flag(name: str, value: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise ValueError(f"{name}={value!r}; it must be True or False")
    return bool(value)


#: The check on each option that only some schemes have.
OWN_CHECKS: dict[str, Callable[[str, object], object]] = {
    "start": lambda name, value: check.choice(name, value, STARTS),
    "tolerance": lambda name, value: check.number(name, value, 0),
    "turn_taking": _flag,
    "objective": lambda name, value: check.choice(name, value, ("sum", "equal")),
    "effort": lambda name, value: check.number(name, value, 0.001, 1000),
}


def check_options(
    scheme: str, offer: Offer, users: int, antennas: int, options: Mapping[str, Any]
) -> Settings:
    """Check a scheme's options against a size of channel. An option set to None is absent."""
    given = {name: value for name, value in options.items() if value is not None}
    target = check.choice("target", given.get("target", "zf"), METHODS)
    baseband = check.choice("baseband", given.get("baseband", target), BASEBANDS)

    def refuse(name: str, reason: str) -> ValueError:
        return ValueError(f"{scheme} cannot honour {name}={given.get(name)!r}: {reason}")

    # An option that only restates what a digital scheme does anyway is honoured.
    implied: dict[str, Any] = {"rf_chains": antennas, "target": "zf"}
    if "target" in offer.options:
        implied["baseband"] = target
    for name, value in given.items():
        if name not in offer.options and not np.array_equal(value, implied.get(name, ())):
            takes = ", ".join(offer.options) or "snr_db"
            raise refuse(name, f"it takes only {takes}")
    own = {
        name: OWN_CHECKS[name](name, value) for name, value in given.items() if name not in HYBRID
    }

    rf_chains = antennas if offer.structure == "digital" else given.get("rf_chains")
    grouped = offer.structure in ("ahp", "shp")
    if offer.baseline and grouped:
        if rf_chains is not None and check.chains(rf_chains, users, antennas) != users:
            raise refuse("rf_chains", f"it has one chain for each user, so use {users}")
        if antennas % users:
            fitting = ", ".join(str(d) for d in range(1, antennas + 1) if antennas % d == 0)
            raise ValueError(
                f"{scheme} has one chain for each user, and {users} does not divide the "
                f"{antennas} antennas; the number of users must be one of {fitting}"
            )
    rf_chains = check.chains(rf_chains, users, antennas, divides=grouped)

    if offer.baseline and target != "zf" and baseband not in (target, "ls"):
        raise refuse("target", f"it fits no target when baseband={baseband!r}; give only one")
    equal = own.get("objective") == "equal"
    if equal and baseband not in ZERO_FORCING:
        raise refuse("objective", f"equal rates need a ZF baseband, not {baseband!r}")
    needs_snr = (offer.for_rate and not equal) or "rzf" in (target, baseband)
    bits = check.bits(given.get("bits"))
    return Settings(offer.structure, rf_chains, target, baseband, bits, needs_snr, own)


def working_bytes(users: int, antennas: int, settings: Settings | None) -> int:
    """A generous estimate of the memory that a design takes for one channel."""
    columns = users if settings is None or settings.structure == "digital" else settings.rf_chains
    return 16 * antennas * (8 * users + 6 * columns)
