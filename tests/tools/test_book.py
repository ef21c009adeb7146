"""What nbval cannot see: that the chapters have been run, and keep the book's conventions."""

import re

import pytest

import hpcode as hp
from hpcode import plots, practice, wideband
from tools import check_pdf
from tools.grading.cell_code import global_names
from tools.notebooks import markup, numbering
from tools.site import downloads, folds, pages

BOOK = markup.ROOT / "book"
CHAPTERS = {path.stem: markup.read(path).cells for path in markup.notebooks()}
OTHER_TAGS = ("caption", "hide-input", "nbval-ignore-output", "for-figure", "redraw", "work")
every_chapter = pytest.mark.parametrize("name", CHAPTERS)


def prose(name):
    return [cell.source for cell in CHAPTERS[name] if cell.cell_type == "markdown"]


def shows(cell, kind):
    texts = (output.get("data", {}).get("text/plain", "") for output in cell.get("outputs", []))
    return any(text.startswith(f"[{kind}") for text in texts)


@pytest.mark.parametrize(
    "path",
    sorted(BOOK.glob("[!.]*.ipynb")) + sorted(BOOK.glob("labs/*/*.ipynb")),
    ids=lambda p: p.stem,
)
def test_every_code_cell_has_run_and_kept_only_text(path):
    code = [cell for cell in markup.read(path).cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    for output in (output for cell in code for output in cell.outputs):
        assert output.output_type != "error"
        assert all(kind.startswith("text/") for kind in output.get("data", {}))


@every_chapter
def test_no_cell_escapes_nbval_but_timings(name):
    for cell in CHAPTERS[name]:
        assert "NBVAL_" not in cell.source
        escapes = [tag for tag in markup.tags(cell) if tag.startswith(("nbval", "raises"))]
        assert not escapes or (
            escapes == ["nbval-ignore-output"] and re.search("time|seconds", cell.source)
        )


@every_chapter
def test_the_markdown_is_plain_and_filled_in(name):
    for source in prose(name):
        assert not re.search(r'^(:::|```\{)|\{[\w:]+\}`|\{=|"></span>', source, re.MULTILINE)


@every_chapter
def test_things_come_with_their_companions(name):
    cells = CHAPTERS[name]
    for before, cell, after in zip(cells, cells[1:], [*cells[2:], cells[0]], strict=False):
        where = cell.source[:70]
        assert shows(before, "Figure") == ("caption" in markup.tags(cell)), where
        if shows(cell, "Figure") and re.search("data=|curve", cell.source):
            diagram, printed = '"fig-1' in cell.source, cell.outputs[1:] + before.get("outputs", [])
            assert diagram or printed, f"no numbers for nbval to compare: {where}"
        if shows(cell, "Explorer"):
            assert "explore" in markup.tags(before) and "\n\nTry" in before.source, where
            assert not before.source.partition("?**")[2].strip().startswith("Try"), where
            assert "answer" in markup.tags(after), where
        if "exercise" in markup.tags(cell):
            assert {"solution", "work"} & set(markup.tags(after)), where
            text = markup.unfolded(cell.source)
            level, kind = "warm-up|core|challenge|open-ended", "derivation|prediction|code"
            assert re.match(rf"\*\*Exercise {numbering.NUMBER} \(({level}), ({kind})\)", text), (
                where
            )


@every_chapter
def test_every_folded_cell_has_a_label(name):
    """One that shows no figure, table or explorer opens with a comment of under 60 characters."""
    cells = CHAPTERS[name]
    for before, cell, after in zip([None, *cells], cells, [*cells[1:], None], strict=False):
        tags = markup.tags(cell)
        if "hide-input" in tags and "for-figure" not in tags:  # which takes its figure's label
            assert folds.label(before, cell, after), cell.source[:70]
        assert set(tags) <= {*markup.BOXES, *markup.FOLDS, *OTHER_TAGS}, cell.source[:70]


@every_chapter
def test_a_chapter_opens_with_its_time_and_what_it_needs(name):
    assert re.match(r"# .+\n\n\*\*Time:\*\* .+ \*\*Needs:\*\* ", prose(name)[0])


@every_chapter
def test_open_code_uses_no_name_that_only_a_folded_cell_defines(name):
    shown, hidden = set(), set()
    for cell in (cell for cell in CHAPTERS[name] if cell.cell_type == "code"):
        defined, used = global_names(cell.source)
        if {"hide-input", *markup.FOLDS} & set(markup.tags(cell)):
            hidden |= defined
        else:
            shown |= defined
            assert used & (hidden - shown) == set(), cell.source[:70]


@every_chapter
def test_a_verdict_has_the_colour_of_its_word(name):
    for source in prose(name):
        for colour, word in re.findall(r'class="verdict (\w+)">(\w+)', markup.plain(source)):
            assert colour == word.lower()


def test_a_page_that_speaks_of_the_repository_leads_to_the_code():
    texts = {page.name: page.read_text(encoding="utf-8") for page in BOOK.glob("*.md")}
    texts |= {name: "".join(prose(name)) for name in CHAPTERS}
    speaking = {name for name, text in texts.items() if re.search("repository|a clone", text)}
    assert {name for name in speaking if "](run.md" not in texts[name]} == set()


def test_numbers_are_in_order_and_every_mention_resolves():
    defined = {item for name in CHAPTERS for s in prose(name) for item in numbering.definitions(s)}
    for path in markup.chapters():
        assert not numbering.new_numbers(int(path.name[:2]), markup.read(path)), path.name
    texts = [page.read_text(encoding="utf-8") for page in BOOK.glob("*.md")]
    mentioned = {
        item for s in texts + sum(map(prose, CHAPTERS), []) for item in numbering.mentions(s)
    }
    assert mentioned - defined == set()


def test_renumbering_follows_prose_and_spares_code():
    source = r"See (4.9), Figure 4.9 and `f(4.9)`. $$g(4.9) \tag{4.9, P10}$$"
    expected = r"See (4.2), Figure 4.9 and `f(4.9)`. $$g(4.9) \tag{4.2, P10}$$"
    assert numbering.renumber(source, {("Equation", "4.9"): "4.2"}) == expected
    code = numbering.renumber_comments("f(4.9)  # by (4.9)", {("Equation", "4.9"): "4.2"})
    assert code == "f(4.9)  # by (4.2)"


def test_a_computed_value_is_not_taken_for_an_equation():
    source = 'By (3.7), a rate (<span data-value="x">3.7</span>).'
    assert pages.link(source, {("Equation", "3.7")}) == "By [(3.7)](#equation-3-7), a rate (3.7)."


def test_the_manuals_links_lead_somewhere():
    for page in [markup.ROOT / "README.md", *(markup.ROOT / "docs").glob("*.md")]:
        text = "".join(markup.prose(page.read_text(encoding="utf-8")))
        for target in re.findall(r"\]\((?!http)([^)#]+)", text):
            assert (page.parent / target).exists(), f"{page.name} links to {target}"


def test_the_book_has_its_explorers_exercises_and_the_papers_figures():
    cells = sum(CHAPTERS.values(), [])
    assert sum(shows(cell, "Explorer") for cell in cells) >= 12
    assert sum("exercise" in markup.tags(cell) for cell in cells) >= 40
    code = "".join(cell.source for cell in cells)
    for figure in ["1a", "1b", "1c", "1d", 2, 3, 4, 5, 6, "7a", "7b", "8a", "8b"]:
        assert f'"fig-{figure}"' in code


def test_the_reference_lists_every_public_name():
    listed = set(
        re.findall(
            r"(?:function|class|data):: (\w+)", (BOOK / "api.md").read_text(encoding="utf-8")
        )
    )
    assert listed == {*hp.__all__, *plots.__all__, *practice.__all__, *wideband.__all__}


def test_launch_buttons_need_a_known_address(monkeypatch):
    monkeypatch.delenv("GITHUB_REPOSITORY", raising=False)
    assert "http" not in downloads.buttons("01-welcome")
    monkeypatch.setenv("GITHUB_REPOSITORY", "owner/name")
    buttons = downloads.buttons("01-welcome")
    assert "/v2/gh/owner/name/HEAD?urlpath=lab/tree/book/01-welcome.ipynb" in buttons
    assert "/github/owner/name/blob/colab-notebooks/01-welcome.ipynb" in buttons
    first = downloads.standalone(markup.read(markup.chapters()[0])).cells[0]
    assert "owner/name.git" in first.source
    monkeypatch.setenv("GITHUB_REPOSITORY", 'a/b"; echo')
    with pytest.raises(ValueError, match="owner/name"):
        downloads.buttons("01-welcome")


def test_the_pdf_check_sees_clipping():
    log = (
        "Overfull \\hbox (2.5pt too wide)\nOverfull \\hbox (31.0pt too wide)\nMissing character: x"
    )
    assert check_pdf.faults(log) == log.splitlines()[1:]
