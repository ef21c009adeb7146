"""Turn a run chapter, written in plain Markdown, into the MyST notebook that Sphinx reads."""

import copy
import re
import textwrap
from collections.abc import Iterator
from typing import Any

import nbformat

from hpcode.plots._outputs import ASSET

from ..notebooks import execute, markup, numbering
from . import downloads, figures, folds, myst
from .myst import raw

_DISPLAY_MATH = re.compile(r"^( *)\$\$(.*?)\$\$ *$", re.DOTALL | re.MULTILINE)
_INSTRUCTIONS = re.compile(r"\n\nTry\b.*", re.DOTALL)
_TITLED = re.compile(r"\*\*(.+?)\*\*\s*(.*)", re.DOTALL)


def convert(notebook: Any, stem: str, items: set[numbering.Item], *, printed: bool) -> Any:
    """The page of a chapter, for the site or for print, where the solutions come last."""
    page = copy.deepcopy(notebook)
    if printed:  # where nothing can be typed
        page.cells = [cell for cell in page.cells if "work" not in markup.tags(cell)]
    for index, cell in enumerate(cell for cell in page.cells if cell.cell_type == "code"):
        cell.metadata.update(index=index, tags=[*markup.tags(cell), f"code-{index}"])
    parts: list[Any] = []
    solutions: list[Any] = []
    for deeper, cells in markup.runs(page.cells, ["deeper"]):
        if not deeper:
            parts += _stretch(cells, solutions, stem, items, printed)
            continue
        title, cells[0].source = markup.question(cells[0]) or ("", "")
        parts += folds.deeper(title, _stretch(cells, solutions, stem, items, printed), printed)
    if printed:
        parts += ["## Solutions", *solutions] if solutions else []
        parts += [raw("latex", r"\appendix")] if stem == markup.chapters()[-1].stem else []
        if not stem[:2].isdigit():
            parts = [raw("latex", r"\unnumberedstart"), *parts, raw("latex", r"\unnumberedend")]
        parts = [myst.verdicts_in_bold(p) if isinstance(p, str) else p for p in parts]
    else:
        title, _, rest = parts[0].partition("\n")
        parts[0] = f"{title}\n\n{raw('html', downloads.buttons(stem))}\n{rest}"
    page.cells = [nbformat.v4.new_markdown_cell(p) if isinstance(p, str) else p for p in parts]
    return page


def link(source: str, items: set[numbering.Item]) -> str:
    """Link the mentions of numbered items, and point citations at their entries."""
    links = {item: f"[{numbering.mention(item)}](#{myst.label(item)})" for item in items}
    linked = numbering.replace_references(source, links)  # first, so that no value becomes a link
    return markup.plain(linked).replace("](references.md#", "](#")


def _stretch(
    cells: list[Any], solutions: list[Any], stem: str, items: set[numbering.Item], printed: bool
) -> Iterator[Any]:
    """Some cells, with their answers and solutions folded. In print, solutions are put aside."""
    exercise = ""
    for kind, group in markup.runs(cells, ["solution", "answer"]):
        body = _cells(group, stem, items, printed)
        if kind is None:
            exercise = next(filter(None, map(_exercise, reversed(group))), "")
            yield from body
        elif kind == "answer":
            yield from folds.answer(body, printed)
        else:
            solution = folds.solution(exercise, body, printed)
            if printed:
                solutions += solution
            else:
                yield from solution


def _cells(cells: list[Any], stem: str, items: set[numbering.Item], printed: bool) -> Iterator[Any]:
    for before, cell, following in zip([None, *cells], cells, [*cells[1:], None], strict=False):
        if cell.cell_type == "markdown" and "caption" not in markup.tags(cell):
            yield _markdown(cell, items, printed)
        elif cell.cell_type == "code" and "for-figure" not in markup.tags(cell):
            # A cell that computes for a figure is shown as one with the cell that draws it.
            group = [before, cell] if before and "for-figure" in markup.tags(before) else [cell]
            if words := folds.label(before, cell, following):
                for each in group:
                    each.metadata["mystnb"] = {"code_prompt_show": words, "code_prompt_hide": words}
            caption = following if following and "caption" in markup.tags(following) else None
            yield from _code(group, caption, stem, items, printed)


def _code(
    group: list[Any], caption: Any, stem: str, items: set[numbering.Item], printed: bool
) -> Iterator[Any]:
    """Code, and its outputs in their order. Tables and pictures leave the cell's frame.

    The runner finds a cell by the tag ``code-N``, and what has left its frame by ``shown-N``.
    """
    cell, anchors = group[-1], list(_anchors(group[-1].outputs))
    outputs = [(f"shown-{c.metadata['index']}", output) for c in group for output in c.outputs]
    folded = "hide-input" in markup.tags(cell)
    # A folded cell's picture comes first, or what it prints would seem to be the cell above's.
    # Its code follows that picture, or else all that it shows.
    drawn = folded and bool(execute.assets(cell))
    if drawn:
        outputs.sort(key=lambda pair: ASSET not in pair[1].get("data", {}))
    for each in group:
        each.outputs = []
    if not folded:
        yield from [_room(cell.source)] if printed else map(_label, anchors)
        yield cell
    for position, (mark, output) in enumerate(outputs):
        data = output.get("data", {})
        if ASSET in data:
            yield _picture(data[ASSET], caption, mark, stem, items, printed)
        elif table := data.get("text/markdown"):
            yield table if printed else f":::{{container}} tag-{mark}\n{table}\n:::"
        elif position == 0 and not folded:
            cell.outputs = [output]
        else:
            hidden = {"tags": ["remove-input", mark]}  # myst-nb skips a cell that has no source
            yield nbformat.v4.new_code_cell("pass", outputs=[output], metadata=hidden)
        if drawn and position == 0 and not printed:
            yield from _pair(group, anchors) if group[1:] else [*map(_label, anchors), cell]
    if folded and not printed and not drawn:
        yield cell


def _room(code: str) -> str:
    """In print, keep an algorithm or a short cell on one page, and a long one's first lines."""
    lines = code.count("\n") + 1
    kept = lines if '"""Algorithm ' in code or lines <= 25 else 6
    return raw("latex", rf"\par\Needspace{{{12 * kept + 30}pt}}")


def _anchors(outputs: list[Any]) -> Iterator[str]:
    """Where the gallery finds the code for the paper's figures."""
    for asset in execute.assets({"outputs": outputs}):
        if asset["name"].startswith("fig-"):
            yield f"code-{asset['name']}"


def _label(anchor: str) -> str:
    return f"({anchor})="


def _pair(group: list[Any], anchors: list[str]) -> list[Any]:
    """The cell that computes for a figure and the cell that draws it, under one anchor."""
    named = "".join(f' id="{anchor}"' for anchor in anchors)
    return [raw("html", f'<div class="cell-pair"{named}>'), *group, raw("html", "</div>")]


def _picture(
    asset: Any, caption: Any, mark: str, stem: str, items: set[numbering.Item], printed: bool
) -> str:
    target, text = "", ""
    if caption is not None:
        target, title, body = _titled(markup.unfolded(caption.source))
        text = f"**{title}** {link(body, items)}"
    if printed:
        return target + figures.for_print(asset, stem, text)
    html = raw("html", figures.for_site(asset, stem))
    words = f":::{{container}} figure-caption\n{text}\n:::" if text else ""
    return f"{target}::::{{container}} book-figure tag-{mark}\n{html}\n\n{words}\n::::"


def _markdown(cell: Any, items: set[numbering.Item], printed: bool) -> str:
    source = markup.unfolded(cell.source)
    box = next((tag for tag in markup.tags(cell) if tag in markup.BOXES), None)
    if box is None:
        return _mathematics(link(source, items))
    target, title, body = _titled(source)
    if printed and box == "explore":  # nothing on paper can be tried
        body = _INSTRUCTIONS.sub("", body)
    body = _mathematics(link(body, items))
    if printed and box == "exercise":
        body += "\n\n" + raw("latex", rf"\solutionlink{{{_exercise(cell)}}}")
    text = f"{target}::::{{admonition}} {title.rstrip('.')}\n:class: box box-{box}\n\n{body}\n::::"
    if printed:
        return "\n\n".join([raw("latex", rf"\boxstart{{{box}}}"), text, raw("latex", r"\boxend")])
    return text


def _titled(source: str) -> tuple[str, str, str]:
    """Split off a bold title, and give the link target of the item that it numbers."""
    match = _TITLED.fullmatch(source)
    if match is None:
        raise ValueError(f"a box or caption must begin with a bold title: {source[:60]!r}")
    return _targets(f"**{match[1]}"), match[1], match[2]


def _mathematics(source: str) -> str:
    r"""Pass displayed equations through unwrapped, so that their own \tag numbers them."""

    def directive(match: re.Match[str]) -> str:
        tex = textwrap.dedent(match[2]).strip()
        block = f"```{{math}}\n:nowrap:\n\n\\begin{{equation*}}\n{tex}\n\\end{{equation*}}\n```"
        return textwrap.indent(f"\n{_targets(tex)}{block}\n", match[1])

    return _DISPLAY_MATH.sub(directive, source)


def _targets(source: str) -> str:
    return "".join(f"({myst.label(item)})=\n" for item in numbering.definitions(source))


def _exercise(cell: Any) -> str:
    """The number of the exercise that a cell sets, if it sets one."""
    return next((n for kind, n in numbering.definitions(cell.source) if kind == "Exercise"), "")
