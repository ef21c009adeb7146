"""The pages that run in the browser keep to what it needs: a cell computes or draws."""

import ast
import re

import pytest

from tools.notebooks import markup
from tools.runner import cells
from tools.runner.inside.plan import Cell, plan

PAGES = {p.stem: markup.read(p) for p in markup.notebooks() if cells.runs_in_page(p.stem)}
every_page = pytest.mark.parametrize("name", PAGES)
DRAWING = re.compile(r"scipy|matplotlib|plots\.(?!table|style|COLORS)\w")
SETUP = "USERS = 8\nARRAY = (8, 8)  # rows and columns"


def test_twelve_pages_run():
    assert len(PAGES) == 12


@every_page
def test_a_cell_computes_or_draws(name):
    for cell in cells.code_cells(PAGES[name]):
        if any(map(cells.is_picture, cell.outputs)):
            assert len(cell.outputs) == 1, f"it draws, and shows more too: {cell.source[:70]}"
            assert "hide-input" in markup.tags(cell), cell.source[:70]
        else:
            assert not DRAWING.search(cell.source), cell.source[:70]


def leanings(described):
    """The names that a computing cell would get, in a notebook, from a cell that the page skips."""
    in_a_notebook = plan([Cell(cell.source) for cell in described])
    for cell, needs in zip(described, in_a_notebook, strict=True):
        makers = needs.values | {name: at for name, (at, _) in needs.statements.items()}
        for name, at in makers.items():
            skipped = described[at].draws or described[at].scope not in (None, cell.scope)
            # A second copy of the very same function or import does no harm.
            if skipped and not cell.draws and not same_statement(name, needs, cell, described):
                yield name, described[at].source[:50], cell.source[:50]


def same_statement(name, needs, cell, described):
    in_the_page = plan(described)[described.index(cell)].statements.get(name)
    in_a_notebook = needs.statements.get(name)
    return in_the_page and in_a_notebook and ast.dump(in_the_page[1]) == ast.dump(in_a_notebook[1])


@every_page
def test_no_computation_leans_on_a_drawing_or_a_solution(name):
    assert list(leanings(cells.describe(PAGES[name]))) == []


@pytest.mark.parametrize("kind", [{"draws": True}, {"scope": 1}])
@pytest.mark.parametrize("between", ["x = 2", "x[0] = 2", "rng.normal()"])
def test_such_leaning_is_noticed(kind, between):
    described = [Cell("x, rng = [1], 1"), Cell(between, **kind), Cell("print(x, rng)")]
    assert len(list(leanings(described))) == 1


@every_page
def test_the_tags_for_the_page_stand_where_they_should(name):
    own = PAGES[name].cells
    for before, cell, after in zip(own, own[1:], own[2:], strict=False):
        tags, where = markup.tags(cell), cell.source[:70]
        if "work" in tags:
            assert "exercise" in markup.tags(before) and "solution" in markup.tags(after), where
            assert cell.source.startswith("#") and not cell.outputs, where
        if "exercise" in tags and re.search(r"\*\*Exercise [^*]*, code\)", cell.source):
            assert "work" in markup.tags(after), where
        if "for-figure" in tags:
            assert "hide-input" in tags and any(map(cells.is_picture, after.outputs)), where
        if "redraw" in tags:
            assert "panels" in cell.source and "panels" in before.source, where
            assert "for-figure" in markup.tags(before) and "data=" not in cell.source, where


@pytest.mark.parametrize("name", [name for name in PAGES if name[:2] >= "07"])
def test_the_setup_cell_comes_first(name):
    assert next(c for c in cells.code_cells(PAGES[name]) if not markup.tags(c)).source == SETUP
