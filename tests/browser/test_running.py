"""Edit and Run on the one-hour page, as a reader uses them and as things go wrong."""

import re

import pytest
from playwright.sync_api import expect

import hpcode as hp
from tools import serve
from tools.runner.driving import PATIENCE, button, cell, finish, run, write

from .conftest import SITE
from .test_comfort import LOADED, opened
from .test_pages import STICKING_OUT, barriers

UPDATE = "Bring the page up to date"


@pytest.fixture
def hour(new_page, site):
    def open_page(width=1400, address=site, **options):
        page = new_page(width, **options)
        page.route("**/mathjax/**", lambda route: route.fulfill(body=""))  # slow, and not needed
        return opened(page, f"{address}/book/one-hour.html")

    return open_page


def result(place):
    return place.locator(".run-result")


def test_a_reader_who_only_reads_pays_next_to_nothing(hour):
    page = hour()
    ours = {url: size for url, size in page.evaluate(LOADED) if "/python/" in url}
    assert sorted(re.search(r"python/([\w.]+)", url)[1] for url in ours) == ["page.css", "page.js"]
    assert sum(ours.values()) < 40_000 and page.workers == []
    size = sum(file.stat().st_size for file in SITE.glob("_static/python/*.gz"))
    others = sum(file.stat().st_size for file in SITE.glob("_static/python/*.js"))
    assert size + others < 12e6
    expect(page.locator(".run-intro")).to_contain_text(f"{size / 1e6:.1f} MB")
    licences = (SITE / "_static/python/LICENCES.txt").read_text(encoding="utf-8")
    for words in ("Mozilla Public License", "PYTHON SOFTWARE", "NumPy Developers", "codemirror"):
        assert words in licences


def test_another_size_reaches_every_result_and_restore_undoes_it(hour):
    page = hour()
    setup, hac = cell(page, "USERS = 8"), cell(page, "def hac_fhp")
    stale, figure = page.locator(".run-stale:visible"), page.locator(".book-figure").last
    write(setup, "USERS = 5\nARRAY = (4, 8)")
    button(page, UPDATE).click()
    finish(page)
    button(page, "Show the error").click()
    expect(cell(page, "def sum_rate").get_by_role("textbox")).to_be_focused()
    expect(result(hac)).to_contain_text("The users must divide the antennas")

    write(setup, "USERS = 4\nARRAY = (4, 8)")
    expect(page.locator(".run-bar")).to_contain_text("out of date")
    expect(hac.locator(".run-stale")).to_be_visible()
    expect(figure.locator(".run-stale")).to_be_visible()
    marked = page.locator(".book-figure", has_text="does not follow your changes")
    assert marked.locator(".run-title:visible").count() >= 2
    expect(page.locator(".book-figure").first.locator(".run-title:visible")).to_have_count(0)

    button(page, UPDATE).dblclick(position={"x": 150, "y": 10})  # where Stop then appears
    finish(page)
    expect(stale).to_have_count(0)
    H = hp.equivalent_channel(hp.saleh_valenzuela(200, users=4, bs_array=(4, 8)))
    rates = hp.sum_rate(H, hp.design(H, "hac-fhp").matrix, 0)
    expect(result(hac)).to_contain_text(f"HAC-FHP: {rates[0]:.1f}")
    expect(hac.locator(".cell_output")).to_be_visible()
    expect(hac.get_by_text("Published result")).to_be_visible()
    row = page.locator(".run-result tr", has_text="HAC-FHP")
    expect(row).to_contain_text(f"{rates.mean():.1f} ±")
    expect(figure.locator(".yours")).to_have_count(4)
    expect(figure.locator(".published")).to_have_count(4)
    expect(figure.locator("img")).to_be_hidden()

    # The last cell has since bound H_eq to another channel, which must not reach back up.
    run(hac)
    expect(result(hac)).to_contain_text(f"HAC-FHP: {rates[0]:.1f}")

    page.emulate_media(media="print")
    assert page.locator("[class*=run-]:is(button, .run-result, .run-chart):visible").count() == 0
    assert "USERS = 8" in setup.inner_text() and figure.locator("img").is_visible()
    page.emulate_media(media="screen")

    button(setup, "Restore").click()
    expect(figure.locator("img")).to_be_visible()
    expect(result(hac)).to_be_hidden()
    expect(page.locator(".run-bar")).to_be_hidden()
    assert page.problems == []


MISHAPS = {
    "x = 1\ny = x / 0": ["Line 2 of this cell", "y = x / 0", "ZeroDivisionError"],
    "x = (1,\nprint(x": ["Line 2 of this cell", "SyntaxError"],
    "print(F_opt[0, 0], F_otp)": ["NameError", "F_otp", "Did you mean: 'F_opt'"],
    "hp.design(H_eq, 'hac')": ["Line 1 of this cell", "ValueError", "hac-fhp"],
    "sum_rate(H_eq, H_eq, 0)": ["a cell above, in sum_rate", "abs(H_eq @ F)"],
    "for i in range(10**6): print(i)": ["printed more than the page can show"],
    "print('x' * 10**8)": ["printed more than the page can show"],
    "name = input('Who?')": ["cannot answer input()"],
    "import scipy.linalg": ["The library scipy is not in the page"],
    "from hpcode import plots\nplots.figure()": ["The library matplotlib is not in the page"],
    "%pip install pandas": ["no notebook or shell commands"],
    "raise SystemExit": ["asked Python to exit"],
    "def f(): f()\nf()": ["called itself too many times"],
    "np.ones((10**5, 10**5))": ["more memory"],
    "hp.saleh_valenzuela(10**6)": ["more memory"],
    "hoard = []\nwhile True: hoard.append(np.empty(10**7))": ["more memory"],
    "import os; os._exit(1)": ["Python crashed", "Your edits are kept"],
    "print('a', np.arccos(2), sep='\\n')": ["not a number"],
    "H_eq.shape": ["(8, 64)"],
}


def test_each_mishap_gets_a_sentence_and_loses_no_edit(hour):
    page = hour()
    place = cell(page, "def hac_fhp")
    for code, said in MISHAPS.items():
        write(place, code)
        run(place)
        for words in said:
            expect(result(place)).to_contain_text(words)
        assert len(result(place).text_content()) < 50_000
        assert place.locator(".cm-line").all_text_contents() == code.split("\n")

    markup = r"<img src=x onerror=alert(1)> \(x\) **b**"
    shows = "from hpcode import plots\nprint(m)\nplots.table([m], [[m]])\nraise ValueError(m)"
    write(place, f"m = {markup!r}\n{shows}")
    run(place)
    assert result(place).text_content().count(markup) == 4
    assert result(place).locator("img, strong, mjx-container").count() == 0

    button(result(place), "Line 5 of this cell").click()
    assert page.evaluate("getSelection().toString()") == "raise ValueError(m)"


def test_stop_ends_an_endless_loop_and_the_next_run_replays(hour):
    page = hour()
    place = cell(page, "def hac_fhp")
    write(place, "print('begun', H_eq.shape)\nwhile True:\n    pass")
    button(place, "Run").click()
    expect(result(place)).to_contain_text("begun", timeout=PATIENCE)
    expect(place).to_contain_text("a loop that never ends", timeout=60_000)
    button(place, "Stop").dblclick(delay=100)
    expect(result(place)).to_contain_text("Stopped.")
    expect(place.get_by_role("textbox")).to_contain_text("while True")

    # A reader may also mend the loop, and press Run with no Stop.
    button(place, "Run").click()
    expect(result(place)).not_to_contain_text("Stopped.", timeout=PATIENCE)
    write(place, "print('mended', H_eq.shape)")
    run(place)
    expect(result(place)).to_contain_text("mended (8, 64)")
    assert page.problems == []


def test_write_it_yourself(hour):
    page = hour()
    assert page.get_by_role("button", name="Write it yourself").count() == 8
    place, user = cell(page, "def with_zf_baseband"), cell(page, "def hac_fhp")
    verdict = place.locator(".run-verdict")
    place.get_by_role("button", name="Write it yourself").click()
    expect(place.get_by_role("textbox")).to_be_focused()
    expect(place.get_by_role("textbox")).not_to_contain_text("pinv(H_eq @ F_rf)")
    run(user)
    expect(result(user)).to_contain_text("with_zf_baseband is still blank")

    head = "def with_zf_baseband(H, A):\n    return "
    for code, said in {head + "(": "the cell has an error", "def other(): 0": "no longer"}.items():
        write(place, code)
        button(place, "Check with_zf_baseband").click()
        expect(verdict).to_contain_text(said, timeout=PATIENCE)
    expect(place.locator(".run-error")).to_have_count(0)  # the first one's, which is mended
    write(place, head + "A @ np.linalg.pinv(H @ A)")
    button(place, "Check with_zf_baseband").click()
    expect(verdict).to_contain_text("Not yet:", timeout=PATIENCE)
    write(place, head + "1j * at_full_power(A @ np.linalg.pinv(H @ A))")
    expect(verdict).to_contain_text("before your last change")
    run(place)
    expect(verdict).to_have_text(re.compile("^Right"))

    write(cell(page, "def at_full_power"), "import numpy as np\ndef at_full_power(F): return F")
    expect(verdict).to_contain_text("before your last change")

    # One function's blank leaves its neighbours alone, and they can still be checked.
    three = cell(page, "def take_turns")
    button(three, "Write it yourself: take_turns").click()
    for name, said in {"distances": "^Right", "mkm_ahp": "^Not yet:.*take_turns"}.items():
        button(three, f"Check {name}").click()
        finish(page)
        expect(three.locator(".run-verdict:visible").last).to_have_text(re.compile(said))
    button(three, "See the book's: take_turns").click()
    expect(three).not_to_contain_text("Your code.")
    assert page.problems == []


def test_new_random_values_put_what_used_the_old_out_of_date(hour):
    page = hour()
    first, second = cell(page, "USERS = 8"), cell(page, "def hac_fhp")
    write(first, "import random\nx = random.random()")
    write(second, "print(x)")
    run(second)
    expect(second.locator(".run-stale")).to_be_hidden()
    run(first)
    expect(second.locator(".run-stale")).to_be_visible()


def test_the_keyboard_is_enough(hour):
    page = hour()
    place = cell(page, "USERS = 8")
    button(place, "Run").focus()
    for key in ("Tab", "Enter"):
        page.keyboard.press(key)
    expect(place.get_by_role("textbox")).to_be_focused()
    page.keyboard.press("ControlOrMeta+End")
    page.keyboard.type("\nif USERS:\nprint(USERS / 5)")  # "/" is also the theme's key for search
    page.keyboard.press("Shift+Enter")
    expect(result(place)).to_contain_text("1.6", timeout=PATIENCE)
    expect(page.get_by_role("status").last).to_contain_text("1.6")
    page.keyboard.press("Escape")
    expect(button(place, "Run")).to_be_focused()


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_on_a_phone(hour, theme):
    page = hour(400, color_scheme=theme, has_touch=True, is_mobile=True)
    write(cell(page, "USERS = 8"), "USERS = 2\nARRAY = (2, 4)")
    button(cell(page, "for H_eq in channels"), "Run").tap()
    finish(page)
    place = cell(page, "def hac_fhp")
    place.get_by_role("button", name="Write it yourself").tap()
    button(place, "Run").tap()
    finish(page)
    expect(page.locator(".run-chart .yours")).to_have_count(4)
    expect(place.locator(".run-error")).to_be_visible()
    assert min(b.bounding_box()["height"] for b in page.locator(".run-button:visible").all()) >= 40
    assert page.evaluate("document.documentElement.scrollWidth") <= 400
    assert page.evaluate(STICKING_OUT) == []
    assert barriers(page) == []


def test_a_careless_server_under_a_sub_path(hour):
    """It fails, sends a page in place of a part, stalls, and at last serves all as plain text."""
    asked, mood = [], ["down"]

    class Careless(serve.Handler):
        def guess_type(self, path):
            return super().guess_type(path) if path.endswith((".html", ".css")) else "text/plain"

        def do_GET(self):
            if self.path.endswith(".gz"):
                asked.append(self.path)
            if "wasm" in self.path and mood == ["down"]:
                return self.send_error(503)
            if "wasm" in self.path and mood == ["portal"]:
                self.path = f"/{SITE.name}/index.html"
            if "wasm" in self.path and mood == ["stalled"]:
                self.send_response(200)
                self.end_headers()
                self.wfile.write(bytes(100_000))
                return self.rfile.read(1)  # until the reader hangs up
            return super().do_GET()

    with serve.serving(SITE.parent, handler=Careless) as address:
        page = hour(address=f"{address}/{SITE.name}")
        place = cell(page, "USERS = 8")
        write(place, "print(6 * 7)")
        for mood[0] in ("down", "portal"):
            run(place)
            expect(result(place)).to_contain_text("could not be downloaded")
        mood[0] = "stalled"
        button(place, "Run").click()
        expect(place).to_contain_text(re.compile(r"Downloading Python: [\d.]+ of [\d.]+ MB"))
        expect(place.get_by_role("progressbar")).to_be_visible()
        button(place, "Stop").click()
        expect(result(place)).to_contain_text("Stopped.")
        mood[0] = "well"
        run(place)
        expect(result(place)).to_contain_text("42")

        asked.clear()
        opened(page, f"{address}/{SITE.name}/book/05-column-space.html")
        expect(page.locator(".run-intro")).not_to_contain_text("downloads")
        run(place := cell(page, "import hpcode"))
        expect(result(place)).to_contain_text("finished")
        assert asked == []


def test_a_page_opened_from_a_disk(browser):
    page = opened(browser.new_page(), (SITE / "book" / "one-hour.html").as_uri())
    place = cell(page, "USERS = 8")
    write(place, "USERS = 2")
    run(place)
    expect(result(place)).to_contain_text("opened from a disk")
    page.reload()
    expect(place.get_by_role("textbox")).to_have_text("USERS = 2")
    page.close()
