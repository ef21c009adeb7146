"""A reader's edits are kept, whatever happens to the page or to the book."""

import json

import nbformat
import pytest
from playwright.sync_api import expect

from tools.runner.driving import button, cell, write

from .test_comfort import opened

MINE = 'USERS = 4  # </script> "é" \\'
KEY, SETUP = "hpcode-edit:/:one-hour:", "USERS = 8\nARRAY = (8, 8)  # rows and columns"


@pytest.fixture
def page(new_page, site):
    page = new_page(1400)
    page.route("**/mathjax/**", lambda route: route.fulfill(body=""))  # slow, and not needed
    return opened(page, f"{site}/book/one-hour.html")


def setup_cell(page):
    return cell(page, "ARRAY = (8, 8)")


def setup_id(page):
    described = json.loads(page.locator("#run-page").text_content())["cells"]
    return next(cell["id"] for cell in described if not cell["draws"])


def store(page, name, text):
    page.evaluate("([key, text]) => localStorage.setItem(key, text)", [KEY + name, text])
    page.reload()


def downloaded(page):
    with page.expect_download() as download:
        button(page, "Download the notebook with your edits").click()
    notebook = nbformat.read(download.value.path(), 4)
    nbformat.validate(notebook)
    return notebook.cells


def test_an_edit_survives_a_reload_a_link_and_back_until_it_is_restored(page, site):
    place = setup_cell(page)
    editor = place.get_by_role("textbox")
    write(place, MINE)
    page.reload()
    expect(editor).to_have_text(MINE)
    expect(page.locator(".run-bar")).to_contain_text("out of date")
    page.goto(f"{site}/book/one-hour.html?highlight=USERS#the-model")
    expect(editor).to_have_text(MINE)
    page.goto(f"{site}/book/07-hac-fhp.html")
    expect(page.locator(".run-edited")).to_have_count(0)
    page.go_back()
    expect(editor).to_have_text(MINE)

    button(place, "Restore").click()
    expect(place.locator(".cell_input pre")).to_be_visible()
    button(place, "Undo").click()
    expect(editor).to_have_text(MINE)
    button(place, "Restore").click()
    page.reload()
    expect(place.locator(".cell_input pre")).to_be_visible()
    assert [key for key in page.evaluate("Object.keys(localStorage)") if "hpcode" in key] == []
    assert page.problems == []


def test_two_tabs_keep_each_others_edits(page):
    other = opened(page.context.new_page(), page.url)
    write(setup_cell(page), MINE)
    write(cell(other, "def hac_fhp"), "second = 2")
    for tab in (page, other):
        expect(tab.get_by_role("textbox")).to_have_text([MINE, "second = 2"])


def test_version_1_of_the_stored_form_opens_under_a_new_edition(page):
    """This text is what readers have stored. Add later versions beside it, and never change it."""
    stored = '{"version":1,"code":"USERS = 2","base":"USERS = 7","writing":[],"drafts":{}}'
    store(page, setup_id(page), stored)
    place = setup_cell(page)
    expect(place.get_by_role("textbox")).to_have_text("USERS = 2")
    place.get_by_text("The book's new version").click()
    expect(place.locator(".run-warning pre")).to_have_text(SETUP)
    write(place, "USERS = 3")
    page.reload()
    expect(place.get_by_text("has changed this cell")).to_be_visible()
    button(place, "Keep mine").click()
    page.reload()
    expect(place.get_by_role("textbox")).to_have_text("USERS = 3")
    expect(place.get_by_text("has changed this cell")).to_be_hidden()
    now = json.loads(page.evaluate("key => localStorage.getItem(key)", KEY + setup_id(page)))
    assert now == json.loads(stored) | {"code": "USERS = 3", "base": SETUP}


def test_the_notebook_has_the_edits_even_to_cells_that_are_gone(page):
    store(page, "gone", json.dumps({"version": 1, "code": "old = '<b>'", "base": ""}))
    expect(page.locator(".run-intro pre")).to_have_text("old = '<b>'")
    write(setup_cell(page), MINE)
    cells = downloaded(page)
    assert next(c.source for c in cells if c.id == setup_id(page)) == MINE
    assert cells[-1].source == "old = '<b>'"
    assert next(c for c in cells if "def hac_fhp" in c.source).outputs == []
    assert next(c for c in cells if '"structures"' in c.source).outputs


@pytest.mark.parametrize("stored", ["{", "7", '{"version":2,"text":"later"}'])
def test_what_cannot_be_read_does_no_harm(page, stored):
    store(page, setup_id(page), stored)
    write(setup_cell(page), MINE)
    kept = page.evaluate("key => localStorage.getItem(key)", KEY + setup_id(page))
    assert (kept == stored) == ("later" in stored)
    assert page.problems == []


def test_full_storage_and_a_lost_editor_lose_nothing(page):
    page.route("**/editor.js*", lambda route: route.abort())
    page.evaluate("Storage.prototype.setItem = () => { throw new Error('full') }; 0")
    write(place := setup_cell(page), MINE)
    expect(place.get_by_text("not keeping your edits")).to_be_visible()
    assert MINE in [c.source for c in downloaded(page)]


def test_a_look_at_the_books_function_does_not_lose_the_readers(page):
    place = cell(page, "def take_turns")
    editor = place.get_by_role("textbox")
    button(place, "Write it yourself: take_turns").click()
    expect(editor).to_be_focused()
    page.keyboard.type("return mine")  # in place of the blank's last line, which is selected
    button(place, "See the book's: take_turns").click()
    expect(editor).to_contain_text("-1 means free")
    page.reload()
    assert "return mine" in downloaded(page)[-1].source
    button(place, "Back to yours: take_turns").click()
    expect(editor).to_contain_text("return mine")
    expect(editor).not_to_contain_text("NotImplementedError")
    expect(editor).to_contain_text("def mkm_ahp")
