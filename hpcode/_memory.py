"""Refuse a request that cannot fit in memory before any work is done."""

import sys
import warnings
from contextlib import suppress
from functools import cache
from math import inf
from pathlib import Path, PurePosixPath


def memory_limit() -> float:
    """The bytes of memory in this machine, or what its container or `ulimit` allows if less."""
    limits: list[float] = [*_group_limits(Path("/"))]
    if sys.platform == "emscripten":  # Python in a browser, where no array can be larger
        limits.append(2e9)
    with suppress(ImportError):  # psutil cannot be had everywhere
        import psutil

        limits.append(psutil.virtual_memory().total)
        if sys.platform == "linux":  # ulimit counts all that the libraries have reserved
            import resource

            for kind, used in ((resource.RLIMIT_AS, "vms"), (resource.RLIMIT_DATA, "data")):
                if (limit := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
                    limits.append(max(0, limit - getattr(psutil.Process().memory_info(), used)))
    return min(limits, default=inf)


@cache
def _group_limits(root: Path) -> list[int]:
    """The limits of this process's control group and of all above it, in either version."""
    groups = {"": "/", "memory": "/"}
    with suppress(OSError, ValueError):
        for line in (root / "proc/self/cgroup").read_text(encoding="utf-8").splitlines():
            _, controllers, path = line.split(":", 2)
            groups |= dict.fromkeys(controllers.split(","), path)
    limits = []
    for controller, name in (("", "memory.max"), ("memory", "memory.limit_in_bytes")):
        group = PurePosixPath(groups[controller].lstrip("/"))
        for folder in (group, *group.parents):
            file = root / "sys/fs/cgroup" / controller / folder / name
            with suppress(OSError, ValueError):  # absent, or the word "max"
                limits.append(int(file.read_bytes()))
    return limits


def require_memory(needed: float, request: str, advice: str) -> None:
    """Raise unless `needed` bytes fit."""
    limit = memory_limit()
    if needed > limit:
        raise ValueError(
            f"{request} needs about {needed / 1e9:,.1f} GB of memory, and the limit on this "
            f"machine is {limit / 1e9:,.1f} GB; {advice}"
        )
    if needed > 2e9 and not sys.modules.get("psutil"):
        message = (
            f"{request} needs about {needed / 1e9:,.1f} GB; pip install psutil to have it checked"
        )
        warnings.warn(message, stacklevel=3)
