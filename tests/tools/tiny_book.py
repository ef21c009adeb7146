"""A book of two tiny chapters, to build with the real tools and settings."""

import shutil

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from tools.notebooks.markup import ROOT

FIGURE = """from hpcode import plots

fig, ax = plots.figure()
plots.curve(ax, [0, 1], [1, 2])
plots.show(fig, "line", alt="A line.")"""


def write_chapter(path, *sources):
    """A source that begins with "# ", or ends with a full stop, is Markdown."""
    cells = [
        new_markdown_cell(s) if s.startswith("# ") or s.endswith(".") else new_code_cell(s)
        for s in sources
    ]
    nbformat.write(new_notebook(cells=cells), path)


def write_contents(root, *stems):
    entries = "".join(f"  - file: book/{stem}\n" for stem in stems)
    contents = f"format: jb-book\nroot: book/index\nchapters:\n{entries}"
    (root / "_toc.yml").write_text(contents, encoding="utf-8")


def write(root):
    """Replace the pages of a copy of the repository."""
    book = root / "book"
    for page in [*book.glob("*.md"), *book.glob("*.ipynb")]:
        page.unlink()
    (book / "index.md").write_text("# A tiny book\n", encoding="utf-8")
    write_chapter(book / "01-first.ipynb", "# First", "x = 42", "The answer is {= x =} ± 0.")
    write_chapter(book / "02-second.ipynb", "# Second", FIGURE)
    write_contents(root, "01-first", "02-second")


def copy_to(root):
    fetched = shutil.ignore_patterns("node_modules", "wheels")
    for folder in ("hpcode", "tools", "docs", "book/_static"):
        shutil.copytree(ROOT / folder, root / folder, ignore=fetched)
    for name in ("_config.yml", "pyproject.toml", "LICENSE", "LICENSE-TEXT"):
        shutil.copy(ROOT / name, root)
    write(root)
