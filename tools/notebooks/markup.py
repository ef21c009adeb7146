"""The plain-Markdown conventions of a chapter: computed values, boxes and folded cells."""

import html
import itertools
import re
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

import nbformat

ROOT = Path(__file__).resolve().parents[2]

#: The tags that put a Markdown cell in a box, titled by its bold first line.
BOXES = ("exercise", "theorem", "proof", "algorithm", "note", "warning", "summary", "explore")

#: The tags that fold a run of cells, with the words on each fold. The first may hold the others.
FOLDS = {"deeper": "Going deeper", "solution": "Solution", "answer": "What you should see"}

_VALUE = re.compile(r'<span data-value="([^"]*)">([^<]*)</span>')
_SHORTHAND = re.compile(r"\{=\s*(.+?)\s*=\}")
_FOLD = re.compile(r"\A<details><summary>([^<]*)</summary>\s*(.*?)\s*</details>\Z", re.DOTALL)
_QUESTION = re.compile(r"\*\*([^*\n]+\?)\*\*\s*(.*)", re.DOTALL)
_VERBATIM = re.compile(r"(```.*?```|`[^`\n]+`|\$\$.*?\$\$|\$[^$]+\$|<span .*?</span>)", re.DOTALL)


def chapters() -> list[Path]:
    """Every chapter, in order."""
    return sorted((ROOT / "book").glob("[0-9][0-9]-*.ipynb"))


def notebooks() -> list[Path]:
    """Every page that is a notebook: the paper in an hour, and then the chapters."""
    return [*(ROOT / "book").glob("one-hour.ipynb"), *chapters()]


def read(path: Path) -> Any:
    """A notebook."""
    return nbformat.read(path, as_version=4)


def tags(cell: Any) -> list[str]:
    """A cell's tags."""
    return list(cell.metadata.get("tags", []))


def expressions(source: str) -> list[str]:
    """The f-string fields that a Markdown cell quotes."""
    return [html.unescape(field) for field, _ in _VALUE.findall(source)]


def fill(source: str, values: Iterable[str]) -> str:
    """Write fresh values into a Markdown cell."""
    texts = (re.sub(r"(?<![\w.])-(?=\d)", "−", html.escape(v, quote=False)) for v in values)
    return _VALUE.sub(lambda m: f'<span data-value="{m[1]}">{next(texts)}</span>', source)


def plain(source: str) -> str:
    """Some Markdown with its values as bare text."""
    return _VALUE.sub(lambda m: m[2].replace(" ± ", "\xa0±\xa0"), source)


def unfolded(source: str) -> str:
    """A Markdown cell as it was typed, without the HTML that folds it in JupyterLab."""
    match = _FOLD.fullmatch(source)
    if match is None:
        return source
    title = html.unescape(match[1].partition(": ")[2])
    return f"**{title}**\n\n{match[2]}".strip() if title else match[2]


def question(cell: Any) -> tuple[str, str] | None:
    """The title and the rest of the text, if this cell opens a "Going deeper" fold."""
    if cell.cell_type != "markdown" or tags(cell) != ["deeper"]:
        return None
    match = _QUESTION.fullmatch(unfolded(cell.source))
    return (match[1], match[2]) if match else None


def runs(cells: list[Any], kinds: Iterable[str]) -> Iterator[tuple[str | None, list[Any]]]:
    """Split cells into the folds of these kinds, and the stretches between them."""

    def kind(cell: Any) -> str | None:
        return next((tag for tag in kinds if tag in tags(cell)), None)

    for tag, grouped in itertools.groupby(cells, kind):
        group = list(grouped)
        if tag != "deeper":
            yield tag, group
            continue
        starts = [i for i, cell in enumerate(group) if question(cell)]
        if starts[:1] != [0]:
            raise ValueError(f"a fold must begin with a question in bold: {group[0].source[:60]!r}")
        yield from ((tag, group[i:j]) for i, j in itertools.pairwise([*starts, len(group)]))


def prose(source: str) -> list[str]:
    """The pieces of a Markdown cell between its code, mathematics and values."""
    return _VERBATIM.split(source)[::2]


def in_prose(source: str, change: Callable[[str], str]) -> str:
    """Apply a change to the prose of a Markdown cell."""
    return "".join(p if i % 2 else change(p) for i, p in enumerate(_VERBATIM.split(source)))


def tidy(notebook: Any) -> None:
    """Expand ``{= field =}``, and fold in JupyterLab what the site folds."""
    notebook.metadata = {
        "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
        "language_info": {"name": "python", "pygments_lexer": "ipython3"},
    }
    for cell in notebook.cells:
        cell.metadata = {"tags": tags(cell)} if tags(cell) else {}
        cell.source = cell.source.strip()
        if cell.cell_type == "markdown":
            cell.source = _SHORTHAND.sub(
                lambda m: f'<span data-value="{_attribute(m[1])}"></span>',
                unfolded(cell.source),
            )
        elif FOLDS.keys() & tags(cell) and "work" not in tags(cell):
            cell.metadata["jupyter"] = {"source_hidden": True, "outputs_hidden": True}
        elif "hide-input" in tags(cell):
            cell.metadata["jupyter"] = {"source_hidden": True}
    for outer, stretch in runs(notebook.cells, ["deeper"]):
        for inner, cells in runs(stretch, ["solution", "answer"]):
            if kind := inner or outer:
                for position, cell in enumerate(cells):
                    _fold(cell, FOLDS[kind], continued=position > 0 or not inner)


def _fold(cell: Any, words: str, *, continued: bool) -> None:
    if opening := question(cell):
        words, cell.source = f"{words}: {html.escape(opening[0], quote=False)}", opening[1]
    elif continued:
        words += ", continued"
    if cell.cell_type == "markdown":
        cell.source = f"<details><summary>{words}</summary>\n\n{cell.source}\n\n</details>"


def _attribute(field: str) -> str:
    return html.escape(field, quote=False).replace('"', "&quot;").replace("|", "&#124;")
