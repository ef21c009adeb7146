"""Chromium, and the built site served on loopback."""

import os
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from tools import chromium, serve
from tools.notebooks.markup import ROOT

#: HPCODE_SITE names another build, such as one of a few pages.
SITE = Path(os.environ.get("HPCODE_SITE", ROOT / "_build" / "html"))


@pytest.fixture(scope="session")
def site():
    assert (SITE / "index.html").exists(), "build the site first: make book"
    with serve.serving(SITE) as address:
        yield address


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        yield chromium.launch(playwright)


@pytest.fixture
def new_page(browser):
    """Makes pages that cannot reach another host, and that list what goes wrong in `problems`."""
    contexts = []

    def make(width=400, **options):
        contexts.append(browser.new_context(viewport={"width": width, "height": 900}, **options))
        page = contexts[-1].new_page()
        problems = page.problems = []

        def block(route):
            problems.append(f"request to another host: {route.request.url}")
            route.abort()

        page.route(lambda url: not url.startswith("http://127.0.0.1:"), block)
        page.on("console", lambda m: m.type == "error" and problems.append(m.text))
        page.on("pageerror", lambda error: problems.append(str(error)))
        page.on("response", lambda r: r.status >= 400 and problems.append(f"{r.status} {r.url}"))
        return page

    yield make
    for context in contexts:
        context.close()


@pytest.fixture
def live(new_page, site):
    pages = []

    def open_explorer(script, *, chapter=None, **options):
        pages.append(page := new_page(**{"reduced_motion": "reduce"} | options))
        page.route("**/mathjax/**", lambda route: route.fulfill(body=""))  # slow, and not needed
        chapter = chapter or next(
            p.stem for p in (SITE / "book").glob("[0-9]*.html") if script.startswith(p.stem)
        )
        page.goto(f"{site}/book/{chapter}.html")
        explorer = page.locator(f".explorer[data-live='{script}']")
        expect(explorer).to_have_attribute("data-state", "ready")
        return explorer

    yield open_explorer
    assert [problem for page in pages for problem in page.problems] == []
