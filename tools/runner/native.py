"""Run pages as the browser does, but in this Python, and name the cells that print differently.

Usage: python -m tools.runner.native [PAGE ...], where a page is such as 07 or one-hour.
"""

import dataclasses
import json
import os
import sys
from typing import Any

from ..notebooks import markup
from . import cells

#: What the page's Python lacks.
ABSENT = ("scipy", "matplotlib", "IPython", "ipywidgets", "joblib", "psutil", "h5py", "PIL")


def events(notebook: Any) -> list[Any]:
    """Run every computing cell and every redrawing of a page."""
    from .inside.session import Session  # here, so that `main` can hide libraries from hpcode

    described = cells.describe(notebook)
    jobs = [
        {"cell": index, "action": "redraw" if cell.draws else "run"}
        for index, (cell, own) in enumerate(zip(described, cells.code_cells(notebook), strict=True))
        if not cell.draws or "redraw" in markup.tags(own)
    ]
    found: list[str] = []
    request = {"cells": list(map(dataclasses.asdict, described)), "jobs": jobs}
    Session(found.append).handle(json.dumps(request))
    return list(map(json.loads, found))


def differences(notebook: Any, happened: list[Any]) -> list[str]:
    """How a run departs from the published one."""
    found = []
    for index, cell in enumerate(cells.code_cells(notebook)):
        own = [event for event in happened if event["cell"] == index]
        where = f"cell {cell.id} ({cell.source.splitlines()[0][:40]})"
        found += [f"{where} failed: {event['error']}" for event in own if event.get("error")]
        if any(map(cells.is_picture, cell.outputs)):
            continue
        if (shown := _contents(own)) != (wanted := _contents(cells.published(cell))):
            found.append(f"{where} showed\n{shown}\nin place of\n{wanted}")
    return found


def _contents(outputs: list[Any]) -> tuple[str, list[Any]]:
    return "".join(o.get("text", "") for o in outputs), [o["rows"] for o in outputs if "rows" in o]


def main(pages: list[str]) -> None:
    """Print each page's time and differences, and fail if there are any."""
    sys.modules.update(dict.fromkeys(ABSENT))  # type: ignore[arg-type]
    os.environ["HPCODE_PROGRESS"] = "0"
    paths = [path for path in markup.notebooks() if cells.runs_in_page(path.stem)]
    if not (chosen := [path for path in paths if path.stem.startswith(tuple(pages) or "")]):
        sys.exit(f"no such page; choose from {', '.join(path.stem for path in paths)}")
    faults = []
    for path in chosen:
        happened = events(notebook := markup.read(path))
        print(f"{path.stem}: {sum(event.get('seconds', 0) for event in happened):.2f} s")
        faults += [f"{path.stem}, {fault}" for fault in differences(notebook, happened)]
    sys.exit("\n".join(faults) or None)


if __name__ == "__main__":
    main(sys.argv[1:])
