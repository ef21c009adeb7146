"""A released number names the same exercise, figure, explorer or equation for good."""

import re

import pytest
from nbformat.v4 import new_markdown_cell, new_notebook

from tools.notebooks import markup, numbering
from tools.site import myst, pages

from . import items

RELEASED = [
    (page, {a: words for a, words in anchors.items() if items.NUMBERED.fullmatch(a)})
    for page, anchors in items.records()
    if page[:2].isdigit()
]


def numbered(page):
    """The opening words of each numbered item of a chapter, by its anchor."""
    found = {}
    for cell in markup.read(markup.ROOT / "book" / f"{page}.ipynb").cells:
        text = markup.plain(markup.unfolded(cell.source)) if cell.cell_type == "markdown" else ""
        for item in numbering.definitions(text):
            own = re.sub(r"\]\([^)]*\)|[*`[]", "", text)
            if item[0] == "Equation":
                tag = re.compile(rf"\\tag\{{{re.escape(item[1])}[,}}]")
                own = next(filter(tag.search, text.split("$$")))
            found[myst.label(item)] = items.opening(own)
    return found


@pytest.mark.parametrize(("page", "released"), RELEASED, ids=[page for page, _ in RELEASED])
def test_numbers_stay_put(page, released):
    now = numbered(page)
    assert items.moved(released, now) == []

    # The check has teeth: any item is missed if it goes, and noticed if it trades numbers.
    anchors = sorted(released)
    for one, other in zip(anchors, anchors[1:], strict=False):
        own = {one: released[one]}
        assert items.moved(own, {a: words for a, words in now.items() if a != one}) == [one]
        if one[:4] == other[:4]:
            assert items.moved(own, now | {one: now[other], other: now[one]}) == [one]


def test_the_record_has_every_exercise():
    assert sum(a.startswith("exercise") for _, anchors in RELEASED for a in anchors) >= 90


def chapter(*numbers):
    return new_notebook(cells=[new_markdown_cell(f"**Exercise {n} (core).**") for n in numbers])


@pytest.mark.parametrize(
    ("written", "given"),
    [
        ("7.1 7.2 7.90 7.3", "7.2a"),
        ("7.1 7.1a 7.91 7.90 7.2", "7.1b 7.1c"),
        ("7.90 7.1", "7.0a"),
        ("7.1 7.1a 7.90 7.91", "7.2 7.3"),
        ("7.1 7.3", ""),
    ],
)
def test_a_new_item_moves_no_old_one(written, given):
    numbers = numbering.new_numbers(7, chapter(*written.split()))
    assert list(numbers.values()) == given.split()
    assert all(number.startswith("7.9") for _, number in numbers)


@pytest.mark.parametrize("written", ["7.2 7.1", "7.1 7.1", "8.1"])
def test_a_misplaced_number_is_refused(written):
    with pytest.raises(ValueError, match="out of its place|twice"):
        numbering.new_numbers(7, chapter(*written.split()))


def test_a_lettered_number_is_linked():
    known = {("Exercise", "7.2"), ("Exercise", "7.2a"), ("Equation", "7.2a")}
    assert pages.link("Exercise 7.2a uses (7.2a).", known) == (
        "[Exercise 7.2a](#exercise-7-2a) uses [(7.2a)](#equation-7-2a)."
    )
