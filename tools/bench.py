"""Time the schemes beside their plain versions and the release, and measure how they scale.

Usage: python -m tools.bench [schemes] [release] [wideband] [antennas] [realizations] [large]
                              [page]

With no part named it runs all but `large` and `page`, which needs the built site and Chromium.
"""

import importlib.util
import platform
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import psutil
import scipy
from threadpoolctl import threadpool_limits

import hpcode as hp
import hpcode.wideband
from hpcode.cli._compare import PAPER_SCHEMES

from .release import RELEASE, unpack

plain = importlib.import_module("tests.plain")
PAPER = ["hac-fhp", "mkm-ahp", "ao-shp"]
FOR_RATE = ["rate-fhp", "rate-ahp", "rate-shp"]

#: To time beside the release: the scheme, its options, the channels in a call, and the calls.
AGAINST_RELEASE: list[tuple[str, dict[str, Any], int, int]] = [
    ("hac-fhp", {}, 250, 4),
    ("mkm-ahp", {}, 250, 4),
    ("ao-shp", {}, 250, 4),
    ("pe-altmin", {}, 100, 3),
    ("rate-fhp", {}, 40, 3),
    ("rate-shp", {}, 40, 3),
    ("rate-ahp", {}, 100, 3),
    ("rate-ahp", {"objective": "equal"}, 100, 3),
    ("rate-ahp", {}, 40, 3),
    ("rate-ahp", {}, 1, 10),
    ("rate-ahp", {"bits": 2}, 40, 2),
    ("rate-ahp", {"rf_chains": 16}, 20, 2),
    ("rate-ahp", {"rf_chains": 32}, 20, 2),
]


def timed(work: Callable[[], Any]) -> tuple[float, Any]:
    """The processor time of one run, and its result."""
    began = time.process_time()
    result = work()
    return time.process_time() - began, result


def seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The least processor time of a few runs."""
    return min(timed(work)[0] for _ in range(repeats))


def row(*cells: object) -> None:
    """Print a row of a Markdown table."""
    texts = (f"{c:.3g}" if isinstance(c, float) else str(c) for c in cells)
    print("|", " | ".join(texts), "|", flush=True)


def header(*cells: object) -> None:
    """Begin a Markdown table."""
    print()
    row(*cells)
    row(*["---"] * len(cells))


def schemes() -> None:
    """The whole design, from H_eq to precoder, in the paper's setup at 0 dB."""
    H_eq = hp.equivalent_channel(hp.saleh_valenzuela(1000))
    header("Scheme", "Channels", "Batched (ms each)", "Plain (ms each)", "Speed-up")
    for scheme in hp.scheme_structures():
        for count in (10, 100, 1000):  # a slow scheme gets fewer channels
            work = partial(hp.design, H_eq[:count], scheme, snr_db=0)
            first = seconds(work, 1)
            if first > (1 if count == 10 else 0.15):
                break
        batched = 1000 * min(first, seconds(work, 2)) / count
        name = "zero_forcing" if scheme == "digital" else scheme.replace("-", "_")
        if not hasattr(plain, name):
            row(scheme, count, batched, "", "")
            continue
        one: Any = getattr(plain, name)
        if scheme in ("mkm-ahp", "pe-altmin"):
            one = partial(one, rng=np.random.default_rng(0))
        looped = 1000 * seconds(partial(_each, one, H_eq[:100])) / 100
        row(scheme, count, batched, looped, f"{looped / batched:.1f}×")

    header("One channel a call", "ms")
    for scheme in FOR_RATE:
        one = partial(hp.design, scheme=scheme, snr_db=0)
        row(scheme, 1000 * seconds(partial(_each, one, H_eq[:10]), 1) / 10)


def _each(function: Callable[[Any], object], channels: Any) -> None:
    for channel in channels:
        function(channel)


def release() -> None:
    """The release and the checkout take turns on the same channels, at 0 dB."""
    H_eq = hp.equivalent_channel(hp.saleh_valenzuela(1000))
    with released() as old:
        header(
            "Scheme",
            "Calls × channels",
            f"{RELEASE} (ms each)",
            "Checkout (ms each)",
            "Speed-up",
            f"Sum rate, {RELEASE}",
            "Sum rate, checkout",
            "Largest difference",
        )
        for scheme, options, size, calls in AGAINST_RELEASE:
            batches = H_eq[: calls * size].reshape(calls, size, *H_eq.shape[1:])
            designs = [partial(p.design, scheme=scheme, snr_db=0, **options) for p in (old, hp)]
            (before, after), rates = take_turns(designs, batches)
            row(
                ", ".join([scheme, *(f"{name}={value}" for name, value in options.items())]),
                f"{calls} × {size}",
                before,
                after,
                f"{before / after:.2f}×",
                *(f"{mean:.3f}" for mean in rates.mean(axis=1)),
                f"{np.abs(rates[1] - rates[0]).max():.0e}",
            )


def take_turns(designs: list[partial[Any]], batches: Any) -> tuple[Any, Any]:
    """Each design's milliseconds a channel, and its sum rate on every channel."""
    spent, rates = np.zeros(len(designs)), np.zeros((len(designs), *batches.shape[:2]))
    for call, H_eq in enumerate(batches):
        for turn in np.roll(range(len(designs)), call):  # none always goes first
            took, precoder = timed(partial(designs[turn], H_eq))
            spent[turn] += took
            rates[turn, call] = hp.sum_rate(H_eq, precoder.matrix, 0)
    return 1000 * spent / rates[0].size, rates.reshape(len(designs), -1)


@contextmanager
def released() -> Iterator[Any]:
    """The release's package, imported under another name so that one process can run both."""
    name = f"hpcode_{RELEASE}"
    with tempfile.TemporaryDirectory() as folder:
        unpack(Path(folder))
        spec = importlib.util.spec_from_file_location(name, Path(folder, "hpcode", "__init__.py"))
        assert spec is not None and spec.loader is not None
        sys.modules[name] = package = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(package)
        yield package


def wideband() -> None:
    """Equal rates at 0 dB. The rows with four channels cut the same rays into more subcarriers."""
    header("Scheme", "Subcarriers", "Channels", "Seconds a channel", "ms a subcarrier", "Sum rate")
    for scheme in FOR_RATE:
        for subcarriers, count in ((16, 24), (16, 4), (160, 4)):
            H = hpcode.wideband.saleh_valenzuela(count, subcarriers=subcarriers)
            H_eq = hpcode.wideband.equivalent_channel(H)
            took, p = timed(partial(hpcode.wideband.design, H_eq, scheme, objective="equal"))
            rate = hp.estimate(hp.sum_rate(H_eq, p.matrix, 0).mean(axis=-1))
            row(scheme, subcarriers, count, took / count, 1000 * took / count / subcarriers, rate)


def antennas() -> None:
    """Milliseconds a channel in a sweep, as the array grows."""
    header("Antennas", *(f"{scheme} (ms each)" for scheme in PAPER))
    for side in (8, 16, 32):
        H_eq = hp.equivalent_channel(hp.saleh_valenzuela(256, bs_array=(side, side)))
        runs = (partial(hp.sweep, scheme, 0, channels=H_eq, progress=False) for scheme in PAPER)
        row(side * side, *(1000 * seconds(run, 2) / len(H_eq) for run in runs))


def realizations(counts: tuple[int, ...] = (1_000, 10_000)) -> None:
    """Time and peak memory of the paper's Fig. 2, each size in a process of its own."""
    header("Realizations", "Seconds", "ms each", "Peak memory (MB)")
    for count in counts:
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


def large() -> None:
    """The same for 100,000 realizations, which takes minutes."""
    realizations((100_000,))


def page() -> None:
    """Each page's cells in Chromium, beside the same cells in this Python."""
    from .runner import timing  # here, because only this part needs a browser

    header("Page", "Native (s)", "In the page (s)", "Ratio", "Starting Python (s)")
    for stem, native, inside, start in timing.pages():
        row(stem, native, inside, f"{inside / native:.1f}×", start)
    header("Measure", "Value")
    for name, value in timing.costs().items():
        row(name, value)


if __name__ == "__main__":
    usual: list[Callable[[], None]] = [schemes, release, wideband, antennas, realizations]
    parts = {part.__name__: part for part in (*usual, large, page)}
    if unknown := set(sys.argv[1:]) - set(parts):
        sys.exit(f"unknown part {unknown.pop()!r}; choose from {', '.join(parts)}")
    print(f"Python {platform.python_version()}, NumPy {np.__version__}, SciPy {scipy.__version__}")
    skipped = []
    with threadpool_limits(1):
        for part in [parts[name] for name in sys.argv[1:]] or usual:
            try:
                part()
            except ValueError as error:  # such as a clone without the release's commit
                skipped.append(f"{part.__name__}: {error}")
    sys.exit("\n".join(skipped) or None)
