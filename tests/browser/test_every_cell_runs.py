"""All twelve pages, in the real Python of the browser, print what the book published."""

import pytest
from playwright.sync_api import expect

from tools.notebooks import markup
from tools.runner import cells, driving

from .conftest import SITE
from .test_comfort import opened

PAGES = [path for path in markup.notebooks() if cells.runs_in_page(path.stem)]
TEXTS = "parts => parts.map(part => part.textContent)"


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.stem)
def test_a_page_prints_the_published_text(new_page, site, path):
    page = opened(new_page(1400), f"{site}/book/{path.stem}.html")
    driving.run_everything(page)
    for index, cell in enumerate(cells.code_cells(markup.read(path))):
        frame = page.locator(f".cell.tag_code-{index}")
        assert frame.locator(".cell_input pre").text_content().strip() == cell.source
        if "redraw" in markup.tags(cell):
            # The reader's curves lie on the published ones, which come from the figure's CSV.
            chart = page.locator(f".tag-shown-{index} .run-chart")
            expect(chart.locator(".yours").first).to_be_attached()
            yours, published = (points(chart.locator(kind)) for kind in (".yours", ".published"))
            assert yours == pytest.approx(published, abs=0.5)
        if any(map(cells.is_picture, cell.outputs)):
            continue
        result = page.locator(f".run-result[data-cell='{index}']")
        assert result.get_attribute("data-seconds") and not result.locator(".run-error").count()
        printed = "".join(result.locator("pre").evaluate_all(TEXTS))
        assert printed == "".join(output.get("text", "") for output in cells.published(cell))
        tables = page.locator(f".tag-shown-{index} :is(th, td)").evaluate_all(TEXTS)
        assert result.locator("th, td").evaluate_all(TEXTS) == tables
        assert bool(tables) == any("rows" in output for output in cells.published(cell))
    assert page.problems == []


def points(paths):
    numbers = "paths => paths.flatMap(p => p.getAttribute('d').match(/-?[0-9.]+/g).map(Number))"
    return paths.evaluate_all(numbers)


@pytest.mark.parametrize("path", markup.chapters()[cells.LAST_CHAPTER :], ids=lambda p: p.stem)
def test_a_later_chapter_points_to_the_download(path):
    html = (SITE / "book" / f"{path.stem}.html").read_text(encoding="utf-8")
    assert 'href="run.html#downloads"' in html and "python/page.js" not in html
