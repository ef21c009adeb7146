"""Rewrite chapters in the form that is committed: numbered, run, and with text outputs only.

Usage: python -m tools.notebooks.refresh [NOTEBOOK ...]
"""

import copy
import shutil
import sys
from pathlib import Path
from typing import Any

import nbformat

from . import execute, markup, numbering

#: The one picture that is committed, because the README and the landing page show it.
HEADLINE = execute.RUNS / "01-welcome" / "headline.svg"


def text_only(notebook: Any) -> Any:
    """A run notebook without its pictures, and without the outputs that vary from run to run."""
    notebook = copy.deepcopy(notebook)
    for cell in notebook.cells:
        if "nbval-ignore-output" in markup.tags(cell):
            cell.outputs = []
        for output in cell.get("outputs", []):
            if "data" in output:
                output.data = {k: v for k, v in output.data.items() if k.startswith("text/")}
                output.metadata = {}
    return notebook


def renumber_book(paths: list[Path]) -> None:
    """Number some chapters' new items, and follow them in every page that mentions them."""
    numbers: dict[numbering.Item, str] = {}
    for path in set(paths) & set(markup.chapters()):
        numbers |= numbering.new_numbers(int(path.name[:2]), markup.read(path))
    for path in markup.notebooks():
        notebook = markup.read(path)
        before = [cell.source for cell in notebook.cells]
        for cell in notebook.cells:
            prose = cell.cell_type == "markdown"
            follow = numbering.renumber if prose else numbering.renumber_comments
            cell.source = follow(cell.source, numbers)
        if before != [cell.source for cell in notebook.cells]:
            nbformat.write(notebook, path)
    for page in (markup.ROOT / "book").glob("*.md"):
        text = page.read_text(encoding="utf-8")
        if (changed := numbering.renumber(text, numbers)) != text:
            page.write_text(changed, encoding="utf-8")


def main(names: list[str]) -> None:
    """Refresh the named chapters, or all."""
    paths = [Path(name).resolve() for name in names] or markup.notebooks()
    renumber_book(paths)
    for path, notebook in execute.run_all(paths).items():
        nbformat.write(text_only(notebook), path)
        if path.stem == HEADLINE.parent.name:
            shutil.copyfile(HEADLINE, markup.ROOT / "book" / "_static" / HEADLINE.name)


if __name__ == "__main__":
    main(sys.argv[1:])
