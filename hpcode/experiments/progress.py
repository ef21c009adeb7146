"""The progress bar of a sweep."""

import os
import sys
from importlib import import_module
from typing import Any


def progress_bar(total: int, progress: bool | None) -> Any:
    """A context manager whose ``update(n)`` counts channels. `progress` is as for `sweep`."""
    if progress is None:
        shown = os.environ.get("HPCODE_PROGRESS") != "0" and not _unattended()
    else:
        shown = progress
    # In a notebook tqdm.auto loads ipywidgets, or warns of its absence.
    tqdm = import_module("tqdm.auto" if shown else "tqdm").tqdm
    delay = 0 if progress else 2
    return tqdm(total=total, unit=" channels", disable=not shown, delay=delay, leave=False)


def _unattended() -> bool:
    """Whether a program is running this notebook, whose outputs must not depend on the clock.

    nbval, nbgrader and nbconvert tell the kernel that nobody is there to answer `input`.
    """
    shell = sys.modules["IPython"].get_ipython() if sys.modules.get("IPython") else None
    request = getattr(shell, "parent_header", None) or {}
    return request.get("content", {}).get("allow_stdin") is False
