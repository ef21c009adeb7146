"""What running the book in a page costs, in time and in bytes."""

import gzip
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

from playwright.sync_api import Page, sync_playwright

from .. import chromium, serve
from ..notebooks import markup
from . import cells, driving

FOLDER = serve.SITE / "_static" / "python"


@contextmanager
def _opened(stem: str) -> Iterator[Page]:
    if not FOLDER.exists():
        raise ValueError("it needs a site with Run buttons; run make book")
    with serve.serving(serve.SITE) as address, sync_playwright() as playwright:
        page = chromium.launch(playwright).new_page()
        page.goto(f"{address}/book/{stem}.html")
        page.wait_for_selector("html.laid-out", state="attached", timeout=driving.PATIENCE)
        yield page


def _elapsed(work: Callable[[], None]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def pages() -> Iterator[tuple[str, float, float, float]]:
    """Each page, its cells' seconds natively and in Chromium, and the seconds to start Python."""
    for stem in (path.stem for path in markup.notebooks() if cells.runs_in_page(path.stem)):
        command = [sys.executable, "-m", "tools.runner.native", stem]
        said = subprocess.check_output(command, env=os.environ | {"OPENBLAS_NUM_THREADS": "1"})
        with _opened(stem) as page:
            page.evaluate("document.querySelectorAll('details').forEach(d => d.open = true)")
            start = _elapsed(partial(driving.run, driving.cell(page, ""))) - driving.seconds(page)
            driving.run_everything(page)
            yield stem, float(said.split()[1]), driving.seconds(page), start


def costs() -> dict[str, float]:
    """The sizes of the downloads, and how soon a cell on one channel answers."""

    def kilobytes(*names: str) -> int:
        return round(sum(len(gzip.compress((FOLDER / n).read_bytes())) for n in names) / 1e3)

    with _opened("one-hour") as page:
        rerun = partial(driving.run, driving.cell(page, "def hac_fhp"))
        rerun()
        slowest = max(_elapsed(rerun) for _ in range(5))
        data = page.locator("#run-page").text_content() or ""
    return {
        "Rerun of `hac_fhp`'s cell, press to result, slowest of five (s)": slowest,
        "Python (MB)": sum(file.stat().st_size for file in FOLDER.glob("*.gz")) / 1e6,
        "The editor and the charts, with gzip (kB)": kilobytes("editor.js", "chart.js"),
        "What every reader loads, with gzip (kB)": kilobytes("page.js", "page.css"),
        "The one-hour page's description of its cells (kB)": len(data) / 1e3,
    }
