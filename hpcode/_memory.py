"""Refuse a request that cannot fit in memory before any work is done."""

from contextlib import suppress
from pathlib import Path

import psutil

_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def memory_limit() -> int:
    """The bytes of memory in this machine, or in its container if that is less."""
    limits = [int(psutil.virtual_memory().total)]
    for path in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):  # absent, or the word "max"
            limits.append(int(Path(path).read_text()))
    return min(limits)


def require_memory(needed: float, request: str, advice: str) -> None:
    """Raise unless `needed` bytes fit."""
    limit = memory_limit()
    if needed > limit:
        raise ValueError(
            f"{request} needs about {needed / 1e9:,.1f} GB of memory, and the limit on this "
            f"machine is {limit / 1e9:,.1f} GB; {advice}"
        )
