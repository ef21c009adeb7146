"""Every page of the built site, in a phone-sized Chromium."""

import csv
import html
import re
from functools import cache
from urllib.parse import unquote, urlsplit

import pytest

from tools.notebooks import execute, markup, refresh

from .conftest import SITE

SOURCES = sorted(p for p in (markup.ROOT / "book").iterdir() if p.suffix in (".md", ".ipynb"))
PAGES = [f"book/{path.stem}.html" for path in SOURCES] + ["search.html"]

# TeX that MathJax rejected, left alone, or did not know (it prints an unknown command in red).
BAD_MATH = """() => [
  ...document.querySelectorAll('mjx-merror, mjx-container [style*="color: red"]'),
  ...[...document.querySelectorAll('.math')].filter(e => !e.querySelector('mjx-container')),
].map(e => e.closest('.math').textContent)"""
PROSE = """() => {
  const article = document.querySelector('article, main').cloneNode(true);
  const verbatim = 'pre, code, .math, script, .sig, .field-list strong';
  article.querySelectorAll(verbatim).forEach(e => e.remove());
  return article.textContent;
}"""
# Whatever sticks out of the column, and is not inside something that scrolls on its own.
STICKING_OUT = """() => {
  const scrolls = e => e && e.tagName != 'ARTICLE' &&
    (['auto', 'scroll'].includes(getComputedStyle(e).overflowX) || scrolls(e.parentElement));
  return [...document.querySelectorAll('article :is(p, img, table, pre, input, mjx-math)')]
    .filter(e => e.getBoundingClientRect().right > innerWidth && !scrolls(e.parentElement))
    .map(e => e.parentElement.textContent.slice(0, 80));
}"""
PIXELS = """async img => {
  await img.decode();
  const canvas = new OffscreenCanvas(img.naturalWidth, img.naturalHeight).getContext('2d');
  canvas.drawImage(img, 0, 0);
  const data = canvas.getImageData(0, 0, img.naturalWidth, img.naturalHeight).data;
  return new Uint8Array(await crypto.subtle.digest('SHA-1', data)).join();
}"""


def load(page, site, name):
    page.goto(f"{site}/{name}")
    page.evaluate("document.querySelectorAll('article details').forEach(d => d.open = true)")
    page.evaluate(
        "async () => { await window.MathJax?.startup?.promise; await document.fonts.ready }"
    )
    return page


@cache
def anchors(file):
    return set(re.findall(r'\bid="([^"]+)"', file.read_text(encoding="utf-8")))


def is_dead(link):
    parts = urlsplit(link)
    file = SITE / unquote(parts.path).lstrip("/")
    return not file.is_file() or parts.fragment and unquote(parts.fragment) not in anchors(file)


@pytest.mark.parametrize("name", PAGES)
def test_page(new_page, site, name):
    page = load(new_page(), site, name)
    loaded = page.evaluate("performance.getEntries().map(e => [e.name, e.decodedBodySize ?? 0])")
    assert sum(size for url, size in loaded if "/mathjax/" not in url) < 2_000_000

    assert page.evaluate(BAD_MATH) == []
    assert (
        re.findall(r".{0,30}(?:\$|\\[a-z]{3}|\*\*|:::|\]\(|\{=).{0,30}", page.evaluate(PROSE)) == []
    )
    assert page.evaluate("document.documentElement.scrollWidth") <= 400
    assert page.evaluate(STICKING_OUT) == []

    images = page.evaluate("[...document.images].map(i => [i.src, i.naturalWidth, i.alt])")
    assert [src for src, width, alt in images if not width or "_figures" in src and not alt] == []
    links = page.evaluate("[...document.links].map(a => a.href)")
    assert [link for link in links if link.startswith(site) and is_dead(link)] == []

    for explorer in page.locator(".explorer").all():
        picture = explorer.locator("img")
        for slider in explorer.locator("input").all():
            start, pictures = slider.input_value(), set()
            for key in ("Home", "ArrowRight", "End"):
                slider.press(key)
                pictures.add(picture.evaluate(PIXELS))
            assert len(pictures) > 1, f"{slider.get_attribute('aria-label')} changes nothing"
            slider.fill(start)
    assert page.problems == []


@pytest.mark.parametrize("path", markup.chapters(), ids=lambda path: path.stem)
def test_what_a_chapter_prints_is_on_its_page(path):
    page = (SITE / "book" / f"{path.stem}.html").read_text(encoding="utf-8")
    text = html.unescape(re.sub("<[^>]+>", "", page))
    for cell in markup.read(path).cells:
        for output in cell.get("outputs", []):
            for line in output.get("text", "").splitlines():
                assert line.strip() in text


def test_a_slider_follows_a_finger(new_page, site):
    page = load(new_page(has_touch=True, is_mobile=True), site, "book/01-welcome.html")
    explorer = page.locator(".explorer")
    before, slider = explorer.locator("img").evaluate(PIXELS), explorer.locator("input").first
    slider.tap(position={"x": slider.bounding_box()["width"] - 5, "y": 16})
    assert explorer.locator("b").first.inner_text() == "64"
    assert explorer.locator("img").evaluate(PIXELS) != before
    assert "AO-SHP 100%" in explorer.locator(".readout").inner_text()


def test_the_menu_opens_on_a_phone(new_page, site):
    page = load(new_page(), site, "book/01-welcome.html")
    page.locator(".primary-toggle:visible").click()
    page.locator("nav.bd-links").get_by_role("link", name="Glossary").click(timeout=5000)
    page.wait_for_url("**/glossary.html")


def test_search(new_page, site):
    page = load(new_page(1400), site, "book/index.html")
    page.locator(".search-button__button:visible").first.click()
    page.keyboard.type("Procrustes")
    page.keyboard.press("Enter")
    page.locator("#search-results a[href*='09-ao-shp']").first.wait_for()
    assert page.problems == []


def test_pictures_follow_the_theme(new_page, site):
    for theme, inverted in (("light", False), ("dark", True)):
        page = load(new_page(color_scheme=theme), site, "book/01-welcome.html")
        look = page.locator("img.plot").first.evaluate("e => getComputedStyle(e).filter")
        assert ("invert" in look) == inverted


def test_the_papers_figures_come_with_their_data():
    figures = list(SITE.glob("_figures/*/fig-[2-8]*.svg"))
    assert len(figures) >= 9
    for figure in figures:
        assert figure.with_suffix(".pdf").read_bytes().startswith(b"%PDF")
        with figure.with_suffix(".csv").open(encoding="utf-8") as file:
            assert len(list(csv.DictReader(file))) > 3


@pytest.mark.parametrize("path", markup.chapters(), ids=lambda path: path.stem)
def test_the_committed_chapter_is_what_the_build_computed(path):
    """This covers the numbers in the prose, which nbval does not see. Mend with make notebooks."""
    assert refresh.text_only(execute.run(path)) == markup.read(path)
