"""The Sphinx extension that runs the chapters and turns them into pages."""

import shutil
from pathlib import Path
from typing import Any

import nbformat
from sphinx.application import Sphinx

from ..notebooks import execute, numbering, records
from . import (
    api,
    archives,
    body,
    colab,
    downloads,
    gallery,
    glossary,
    pages,
    previews,
    running,
    shelf,
    tables,
    terms,
    weight,
)

#: The chapters as they ran for this build, by their Sphinx names.
_chapters: dict[str, Any] = {}
#: Every numbered equation, figure, explorer and exercise.
_items: set[numbering.Item] = set()
#: The mark of the runner that this site has, if it has one.
_runner: str | None = None


def _clear(app: Sphinx) -> None:
    """Remove the last build's pages, or a deleted chapter and a failed one would stay on show."""
    if app.builder.format == "html":
        out = Path(app.outdir)
        inside = ("book", "_figures", "_previews", "_sources", "downloads")
        for folder in (*(out / name for name in inside), out.parent / "colab"):
            if folder.exists():
                shutil.rmtree(folder)


def _install_runner(app: Sphinx) -> None:
    global _runner
    if app.builder.format == "html":
        _runner = running.install(Path(app.outdir))


def _run_chapters(app: Sphinx, env: Any, *_: object) -> list[str]:
    """Run the chapters, and have every page read again: a stale page would show stale numbers."""
    paths = {Path(env.doc2path(name)): name for name in env.found_docs}
    for path, notebook in execute.run_all(p for p in paths if p.suffix == ".ipynb").items():
        _chapters[paths[path]] = notebook
        for cell in notebook.cells:
            if cell.cell_type == "markdown":
                _items.update(numbering.definitions(cell.source))
    return list(env.found_docs)


def _convert(app: Sphinx, name: str, source: list[str]) -> None:
    printed = app.builder.format == "latex"
    # Sphinx gives an unwrapped equation no anchor in LaTeX.
    items = {item for item in _items if not (printed and item[0] == "Equation")}
    if name in _chapters:
        page = pages.convert(_chapters[name], Path(name).name, items, printed=printed)
        source[0] = nbformat.writes(page)
        return
    if name == gallery.PAGE:
        source[0] = gallery.expand(source[0], _by_stem(), printed=printed)
    elif name == shelf.PAGE:
        source[0] = shelf.expand(source[0], printed=printed)
    source[0] = pages.link(source[0], items)


def _by_stem() -> dict[str, Any]:
    return {Path(name).name: notebook for name, notebook in _chapters.items()}


def _finish(app: Sphinx, doctree: Any, name: str) -> None:
    if app.builder.format == "html":
        api.link_prose(app, doctree, name)
        glossary.link(app, doctree, name)
    else:
        tables.fit(doctree)


def _mend(app: Sphinx, name: str, template: str, context: Any, doctree: Any) -> None:
    if doctree is not None:
        context["body"] = body.mend(api.link_code(app, name, context["body"]))
        previews.write(Path(app.outdir), name, context["body"])
        if name in _chapters:
            stem = Path(name).name
            context["body"] = running.attach(context["body"], stem, _chapters[name], _runner)


def _trim(app: Sphinx, name: str, template: str, context: Any, doctree: Any) -> None:
    for kind in ("script_files", "css_files"):
        own = context.get("body", "")
        context[kind][:] = [asset for asset in context[kind] if weight.needed(asset, name, own)]


def _publish(app: Sphinx, error: Exception | None) -> None:
    """Add the figures' files and the downloads. A chapter's notebook replaces its page's source."""
    if error is not None or app.builder.format != "html":
        return
    out = Path(app.outdir)
    terms.write(app)
    weight.lighten(out)
    for name, notebook in _chapters.items():
        stem = Path(name).name
        private = shutil.ignore_patterns(records.RECORD)
        shutil.copytree(execute.RUNS / stem, out / "_figures" / stem, ignore=private)
        standalone = downloads.standalone(notebook)
        nbformat.write(standalone, out / "_sources" / f"{name}.ipynb")
        if downloads.repository():
            (out.parent / "colab").mkdir(exist_ok=True)
            nbformat.write(colab.convert(standalone), out.parent / "colab" / f"{stem}.ipynb")
    archives.write(out / "downloads", _by_stem())
    shelf.stock(out)


def setup(app: Sphinx) -> dict[str, bool]:
    """Register the extension."""
    app.connect("builder-inited", _clear)
    app.connect("builder-inited", _install_runner)
    app.connect("env-get-outdated", _run_chapters)
    app.connect("source-read", _convert)
    app.connect("doctree-resolved", _finish)
    app.connect("html-page-context", _mend)
    app.connect("html-page-context", _trim, priority=900)
    app.connect("build-finished", _publish)
    return {"parallel_read_safe": True}
