"""Give a page its Run buttons, or say where its code can be run."""

import ast
import csv
import itertools
import json
import re
import shutil
from pathlib import Path
from typing import Any

from hpcode.practice._blanks import BLANKS

from ..notebooks import execute, markup
from ..runner import bundle, cells, parts
from ..runner.inside.plan import plan
from . import wheel

FOLDER = "_static/python"

#: A chapter's title, its links, and the line that gives its time.
_OPENING = re.compile(r'<p class="take-away">.*?</p>\s*<p>.*?</p>', re.DOTALL)
_ELSEWHERE = (
    '<p class="run-intro">The code of this chapter does not run in the page. To run it or change '
    'it, <a href="run.html#downloads">download the chapters</a>.</p>'
)


def install(site: Path) -> str | None:
    """Write the runner into a site, and return its mark. Or say why not, and return None."""
    shutil.rmtree(site / FOLDER, ignore_errors=True)
    if reason := parts.lacking():
        print(f"This site will have no Run buttons: {reason}.", flush=True)
        return None
    return bundle.write(site / FOLDER, wheel.build())


def attach(body: str, stem: str, notebook: Any, mark: str | None) -> str:
    """A chapter's HTML, with what the runner needs to know of it."""
    if not mark or not cells.runs_in_page(stem):
        return _OPENING.sub(lambda opening: opening[0] + _ELSEWHERE, body, count=1)
    data = json.dumps({"page": stem, "cells": _cells(stem, notebook)}, separators=(",", ":"))
    safe = data.replace("<", r"\u003c")
    return (
        f'<link rel="stylesheet" href="../{FOLDER}/page.css?v={mark}">{body}'
        f'<script type="application/json" id="run-page">{safe}</script>'
        f'<script defer src="../{FOLDER}/page.js?v={mark}"></script>'
    )


def _cells(stem: str, notebook: Any) -> list[dict[str, Any]]:
    """What js/types.js calls a `Published` for each code cell. Its code is in the HTML already."""
    described = cells.describe(notebook)
    pairs = itertools.pairwise(notebook.cells)
    under_code = {cell.id for before, cell in pairs if before.cell_type == "code"}
    found = []
    for cell, own, needs in zip(
        cells.code_cells(notebook), described, plan(described), strict=True
    ):
        tags = markup.tags(cell)
        found.append(
            {
                "id": cell.id,
                "draws": own.draws,
                "scope": own.scope,
                "needs": sorted(needs.cells),
                "follows": "hide-input" in tags and cell.id in under_code,
                "shown": [] if own.draws else cells.published(cell),
                "blanks": {} if tags else blanks(cell.source),
                "curves": _curves(stem, cell) if "redraw" in tags else None,
            }
        )
    return found


def blanks(source: str) -> dict[str, str]:
    """The functions of a cell that the reader can write, each as its signature and steps."""
    return {
        node.name: BLANKS[node.name]
        for node in ast.parse(source).body
        if isinstance(node, ast.FunctionDef)
        and BLANKS.get(node.name, "").startswith(f"def {node.name}({ast.unparse(node.args)}):")
    }


def _curves(stem: str, cell: Any) -> list[list[list[list[float]]]]:
    """The points of each curve of each panel of a figure, from its CSV file."""
    (asset,) = execute.assets(cell)
    with (execute.RUNS / stem / f"{asset['name']}.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    return [
        [
            [[round(float(row[axis]), 4) for axis in "xy"] for row in curve]
            for _, curve in itertools.groupby(panel, lambda row: row["series"])
        ]
        for _, panel in itertools.groupby(rows, lambda row: (row["panel"], row["y_quantity"]))
    ]
