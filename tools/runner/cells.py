"""The code cells of a page, as the runner sees them."""

import re
from typing import Any

from ..notebooks import markup
from .inside.outputs import rows
from .inside.plan import Cell

#: The last chapter that runs in the page. The later ones need SciPy, or minutes.
LAST_CHAPTER = 11

_PICTURE = re.compile(r"\[(Figure|Explorer)\b")


def runs_in_page(stem: str) -> bool:
    """Whether a notebook's cells can be run on the site."""
    return not stem[:2].isdigit() or int(stem[:2]) <= LAST_CHAPTER


def code_cells(notebook: Any) -> list[Any]:
    """The cells that the runner counts."""
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def is_picture(output: Any) -> bool:
    """Whether an output is a figure or an explorer."""
    return bool(_PICTURE.match(output.get("data", {}).get("text/plain", "")))


def describe(notebook: Any) -> list[Cell]:
    """The code cells of a notebook that has been run."""
    found: list[Cell] = []
    for private, group in markup.runs(notebook.cells, ["solution", "work"]):
        scope = len(found) if private else None
        for cell in (cell for cell in group if cell.cell_type == "code"):
            found.append(Cell(cell.source, cell.source, any(map(is_picture, cell.outputs)), scope))
    return found


def published(cell: Any) -> list[dict[str, Any]]:
    """What a computing cell showed in the book: its printed texts, and its tables' rows."""
    found: list[dict[str, Any]] = []
    for output in cell.outputs:
        if table := output.get("data", {}).get("text/markdown"):
            found.append({"rows": rows(table)})
        else:
            found.append({"text": output.get("text") or output["data"]["text/plain"] + "\n"})
    return found
