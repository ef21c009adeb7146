"""The plain-Markdown conventions of a chapter: computed values, boxes and folded cells."""

import html
import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import nbformat

ROOT = Path(__file__).resolve().parents[2]

#: The tags that put a Markdown cell in a box, titled by its bold first line.
BOXES = ("exercise", "theorem", "proof", "algorithm", "note", "warning", "summary", "explore")

_VALUE = re.compile(r'<span data-value="([^"]*)">([^<]*)</span>')
_SHORTHAND = re.compile(r"\{=\s*(.+?)\s*=\}")
_FOLD = re.compile(r"\A<details><summary>[^<]*</summary>\s*(.*?)\s*</details>\Z", re.DOTALL)
_VERBATIM = re.compile(r"(```.*?```|`[^`\n]+`|\$\$.*?\$\$|\$[^$]+\$|<span .*?</span>)", re.DOTALL)


def chapters() -> list[Path]:
    """Every chapter, in order."""
    return sorted((ROOT / "book").glob("[0-9][0-9]-*.ipynb"))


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
    """A Markdown cell without the fold of a solution."""
    return _FOLD.sub(r"\1", source)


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
    in_solution = False
    for cell in notebook.cells:
        kept, solution = tags(cell), "solution" in tags(cell)
        cell.metadata = {"tags": kept} if kept else {}
        cell.source = cell.source.strip()
        if cell.cell_type == "markdown":
            cell.source = _SHORTHAND.sub(
                lambda m: f'<span data-value="{_attribute(m[1])}"></span>',
                unfolded(cell.source),
            )
            if solution:
                title = "Solution, continued" if in_solution else "Solution"
                cell.source = f"<details><summary>{title}</summary>\n\n{cell.source}\n\n</details>"
        elif solution:
            cell.metadata["jupyter"] = {"source_hidden": True, "outputs_hidden": True}
        elif "hide-input" in kept:
            cell.metadata["jupyter"] = {"source_hidden": True}
        in_solution = solution


def _attribute(field: str) -> str:
    return html.escape(field, quote=False).replace('"', "&quot;").replace("|", "&#124;")
