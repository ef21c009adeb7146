"""What runs inside the page, run here. Its rule: a cell gives what a run from the top would."""

import contextlib
import io
import json
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tools.runner.inside.session import Session


class Page:
    def __init__(self, *sources):
        self.cells = [{"source": s} if isinstance(s, str) else s for s in sources]
        self.events = []
        self.session = Session(lambda event: self.events.append(json.loads(event)))

    def run(self, index, **job):
        self.events.clear()
        jobs = [{"cell": index, "action": "run"} | job]
        self.session.handle(json.dumps({"cells": self.cells, "jobs": jobs}))
        return "".join(e.get("text", "") for e in self.events if e["cell"] == index)

    def of(self, kind):
        return [event for event in self.events if event["event"] == kind]

    @property
    def ran(self):
        return [event["cell"] for event in self.of("start")]


START = "import numpy as np\na, b, log = 1, 2, []\nA = np.zeros(2)\nrng = np.random.default_rng(0)"
FUNCTIONS = "def f(): return a\ndef g(n=3): return f() + n\nh = lambda: b"
LINES = [
    *("a = a + b", "b = 7", "a += 1", "a, b = b, a", "log.append(a)", "A[0] += b", "A *= 2"),
    *("np.copyto(A, a)", "b = int(rng.integers(99))", "def f(): return 10 * b", "b = g()"),
    *("h = lambda: a - 1", "a = h()", "for a in range(1 + b % 3): pass", "if a > 2: b = 0"),
    *("log = [a for a in log]", "b = sum(a + i for i in range(2))", "h = f", "(b := b + 1)"),
    *("def g(n=b): return n", "while a < 3: a += 5", "log[:] = [b]"),
    *(
        "for n in (1, 2):\n    if a > 9 * n: b = n",
        "for i, row in enumerate(A[None]): row += 1",
        "V = A[:1]\nV[:] = b",
    ),
    "def h(k=a): return late(k)\ndef late(k): return int(np.abs(k))",
    "class C:\n    def m(self): return a\nh = C().m",
]
SHOWS = ["print(a)", "print(b)", "print(log)", "print(A)", "print(g())", "print(h())"]
CELLS = st.tuples(st.lists(st.sampled_from(LINES), max_size=3), st.sampled_from(SHOWS))


@settings(max_examples=150, deadline=None, derandomize=True)
@given(st.lists(CELLS, min_size=2, max_size=6), st.data())
def test_in_any_order_a_cell_prints_what_plain_python_does(parts, data):
    sources = [START, FUNCTIONS, *("\n".join([*lines, show]) for lines, show in parts)]
    names, expected = {}, []
    for source in sources:
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            exec(source, names)
        expected.append(printed.getvalue())
    page = Page(*sources)
    for index in data.draw(st.permutations(range(len(sources)))) * 2:
        assert page.run(index) == expected[index]


def test_only_what_is_needed_is_run_and_only_when_it_has_changed():
    page = Page("x = 1", "y = 1 / 0\ndef f(): return x", "z = 2", "f()")
    assert (page.run(3), page.ran) == ("1\n", [0, 3])
    assert (page.run(3), page.ran) == ("1\n", [3])
    page.cells[0]["source"] = "x = 5"
    assert (page.run(3), page.ran) == ("5\n", [0, 3])
    assert page.of("plan")[0]["needs"][3] == [0, 1]


def test_new_random_values_never_meet_what_was_computed_from_the_old():
    page = Page("import random\nx = random.random()", "y = -x", "x + y", "z = 1", "w = z")
    assert page.run(2) == "0.0\n"
    page.run(0)
    assert [event["cells"] for event in page.of("changed")] == [[1, 2]]
    assert page.run(2) == "0.0\n"
    page.run(4), page.run(3)  # but the same values again cost nothing below
    assert page.of("changed") == [] and 4 in page.session.kept


def test_a_check_knows_the_cells_that_its_function_rests_on():
    page = Page("def helper(): pass", "def take_turns(cost): return helper()")
    assert page.run(1, action="check", name="take_turns").startswith("Not yet:")
    assert page.of("start")[0]["needs"] == [0, 1]


def test_an_error_keeps_its_message_beside_its_note():
    page = Page("error = ValueError('what')\nerror.add_note('why')\nraise error")
    page.run(0)
    assert page.of("end")[0]["error"]["message"] == "ValueError: what\nwhy"


def test_a_deleted_name_is_gone():
    page = Page("speed = 1", "speed")
    page.run(1)
    page.cells[0]["source"] = "other = 1"
    page.run(1)
    assert "NameError" in page.of("end")[-1]["error"]["message"]


def test_solutions_and_drawings_keep_their_names_to_themselves():
    solution = {"source": "x = 2", "scope": 1}
    page = Page(
        "x = 1", solution, solution | {"source": "x"}, {"source": "x = 3", "draws": True}, "x"
    )
    assert (page.run(2), page.run(4)) == ("2\n", "1\n")


@pytest.mark.parametrize("broken", ["x = (", "x = 1 / 0", "return 1"])
def test_an_error_above_blocks_what_needs_it(broken):
    page = Page({"source": broken, "published": "x = 1"}, "y = x", "y", "3")
    page.run(2)
    assert [(e["cell"], e["by"]) for e in page.of("blocked")] == [(1, 0), (2, 0)]
    assert page.of("end")[0]["error"]["places"][0]["text"] == broken
    assert page.run(3) == "3\n"


def test_a_star_import_and_a_module_that_is_renamed():
    assert (
        Page("from math import *", "import os\nsystem = os", "floor(pi), system.sep != ''").run(2)
        == "(3, True)\n"
    )


def test_a_table_arrives_as_its_entries(monkeypatch):
    monkeypatch.setitem(sys.modules, "IPython.display", None)
    page = Page("from hpcode import plots\nplots.table(['a|b', ''], [[-1.0, '<i>']])")
    page.run(0)
    assert page.of("table")[0]["rows"] == [["a|b", ""], ["−1.00", "<i>"]]


def test_curves_with_no_value_are_marked_and_not_dropped():
    page = Page("panels = [dict(curves=[dict(x=[0, 1], y=[2, float('nan')], scheme='hac-fhp')])]")
    page.run(0, action="redraw")
    (curve,) = page.of("curves")[0]["panels"][0]["curves"]
    assert (curve["label"], curve["points"]) == ("HAC-FHP", [[0, 2, 2, 2], [1, None, None, None]])
