"""Time each scheme beside its plain one-channel version, and measure how sweep scales.

Usage: python -m tools.bench [schemes] [antennas] [realizations]
"""

import importlib
import platform
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
import psutil
import scipy
from threadpoolctl import threadpool_limits

import hpcode as hp
from hpcode.cli._compare import PAPER_SCHEMES

plain = importlib.import_module("tests.plain")
PAPER = ["hac-fhp", "mkm-ahp", "ao-shp"]
TARGETS = {"hac-fhp": 10, "mkm-ahp": 4, "ao-shp": 4}


def seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The least processor time of a few runs."""
    times = []
    for _ in range(repeats):
        began = time.process_time()
        work()
        times.append(time.process_time() - began)
    return min(times)


def row(*cells: object) -> None:
    """Print a row of a Markdown table."""
    print("|", " | ".join(f"{c:.3g}" if isinstance(c, float) else str(c) for c in cells), "|")


def header(*cells: object) -> None:
    """Begin a Markdown table."""
    print()
    row(*cells)
    row(*["---"] * len(cells))


def schemes() -> None:
    """The whole design, from H_eq to precoder, in the paper's setup at 0 dB."""
    H_eq = hp.equivalent_channel(hp.saleh_valenzuela(1000))
    header("Scheme", "Channels", "Batched (ms each)", "Plain (ms each)", "Speed-up", "Target")
    for scheme in hp.scheme_structures():
        H = H_eq[:100] if scheme.startswith("rate") else H_eq
        batched = 1000 * seconds(partial(hp.design, H, scheme, snr_db=0)) / len(H)
        name = "zero_forcing" if scheme == "digital" else scheme.replace("-", "_")
        if not hasattr(plain, name):
            row(scheme, len(H), batched, "", "", "")
            continue
        one: Any = getattr(plain, name)
        if scheme in ("mkm-ahp", "pe-altmin"):
            one = partial(one, rng=np.random.default_rng(0))
        looped = 1000 * seconds(partial(_each, one, H)) / len(H)
        target = f"{TARGETS[scheme]}×" if scheme in TARGETS else ""
        row(scheme, len(H), batched, looped, f"{looped / batched:.1f}×", target)

    header("One channel a call", "Seconds")
    for scheme in ("rate-fhp", "rate-ahp", "rate-shp"):
        one = partial(hp.design, scheme=scheme, snr_db=0)
        row(scheme, seconds(partial(_each, one, H_eq[:10]), 1) / 10)


def _each(function: Callable[[Any], object], channels: Any) -> None:
    for channel in channels:
        function(channel)


def antennas() -> None:
    """Milliseconds a channel in a sweep, as the array grows."""
    header("Antennas", *(f"{scheme} (ms each)" for scheme in PAPER))
    for side in (8, 16, 32):
        H_eq = hp.equivalent_channel(hp.saleh_valenzuela(256, bs_array=(side, side)))
        runs = (partial(hp.sweep, scheme, 0, channels=H_eq, progress=False) for scheme in PAPER)
        row(side * side, *(1000 * seconds(run) / len(H_eq) for run in runs))


def realizations() -> None:
    """Time and peak memory of the paper's Fig. 2, each size in a process of its own."""
    header("Realizations", "Seconds", "ms each", "Peak memory (MB)")
    for count in (1_000, 10_000, 100_000):
        code = (
            "import time, hpcode as hp; began = time.process_time()\n"
            f"hp.sweep({PAPER_SCHEMES}, realizations={count}, progress=False)\n"
            "print(time.process_time() - began)"
        )
        # Sampled from outside: the peak that a child reports itself includes its parent's.
        child, peak = psutil.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE), 0
        while child.poll() is None:
            with suppress(psutil.NoSuchProcess):
                peak = max(peak, child.memory_info().rss)
            time.sleep(0.01)
        spent = float(child.communicate()[0])
        row(f"{count:,}", spent, 1000 * spent / count, round(peak / 1e6))


if __name__ == "__main__":
    parts = {part.__name__: part for part in (schemes, antennas, realizations)}
    if unknown := set(sys.argv[1:]) - set(parts):
        sys.exit(f"unknown part {unknown.pop()!r}; choose from {', '.join(parts)}")
    print(f"Python {platform.python_version()}, NumPy {np.__version__}, SciPy {scipy.__version__}")
    with threadpool_limits(1):
        for name in sys.argv[1:] or parts:
            parts[name]()
