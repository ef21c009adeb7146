"""Work a page's Run buttons as a reader would, for the tests and the benchmark."""

from playwright.sync_api import Locator, Page

#: The longest that any cell may take, in milliseconds, on a slow and busy machine.
PATIENCE = 600_000


def cell(page: Page, text: str) -> Locator:
    """The first cell with Run buttons whose code holds some text."""
    return page.locator(".cell:has(.run-main)", has_text=text).first


def button(place: Locator, name: str) -> Locator:
    """The button with exactly this name."""
    return place.get_by_role("button", name=name, exact=True)


def finish(page: Page) -> None:
    """Wait until Python has done all that was asked of it."""
    page.evaluate("new Promise(done => setTimeout(done, 50))")  # the page's own timer comes first
    page.wait_for_selector("html[data-python=idle]", state="attached", timeout=PATIENCE)


def run(place: Locator) -> None:
    """Press a cell's Run, and wait."""
    button(place, "Run").click()
    finish(place.page)


def write(place: Locator, code: str) -> None:
    """Replace a cell's code."""
    button(place, "Edit").click()
    place.get_by_role("textbox").press("ControlOrMeta+a")
    place.page.keyboard.insert_text(code)


def run_everything(page: Page) -> None:
    """Open every fold, and run each cell once, from the top."""
    page.evaluate("document.querySelectorAll('article details').forEach(d => d.open = true)")
    for place in page.locator(".cell:has(.run-main)").all():
        index = place.evaluate(r"cell => cell.className.match(/tag_code-(\d+)/)[1]")
        if not page.locator(f".run-result[data-cell='{index}']").get_attribute("data-seconds"):
            run(place)


def seconds(page: Page) -> float:
    """The time that Python spent on the last run of each cell."""
    total = "boxes => boxes.reduce((sum, box) => sum + Number(box.dataset.seconds), 0)"
    return float(page.locator(".run-result").evaluate_all(total))
