"""`check` accepts any right answer, names the slips that it knows, and guesses at no others."""

import ast
import contextlib
import inspect
import io
import linecache
import os
import subprocess
import sys
import warnings
from functools import cache
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest

import hpcode as hp
from hpcode import practice
from hpcode.practice import _comparing, _running
from hpcode.practice._blanks import BLANKS

from ..chapters import code_cells
from . import answers

HELPERS = ["phases", "left_vectors", "procrustes", "at_full_power"]
every_function = pytest.mark.parametrize("name", BLANKS)


@cache
def sources(page="one-hour"):
    """The text of each plain function that a page defines."""
    return {
        node.name: "\n".join(cell.source.splitlines()[node.lineno - 1 : node.end_lineno])
        for cell in code_cells(page)
        for node in ast.parse(cell.source).body
        if isinstance(node, ast.FunctionDef) and node.name in [*BLANKS, *HELPERS]
    }


def page_with(*cells, page="one-hour"):
    """A reader's globals, after running the page and then some cells of their own."""
    names = {"np": np, "hp": hp, "combinations": combinations, "USERS": 8}
    names |= {"H_eq": np.ones((8, 64), complex), "rng": np.random.default_rng(0)}
    for cell in [*sources(page).values(), *cells]:
        file = f"<cell {hash(cell)}>"
        linecache.cache[file] = len(cell), None, cell.splitlines(True), file
        exec(compile(cell, file, "exec"), names)
    return names


def edited(name, old, new):
    source = sources().get(name, name)
    assert old in source, f"{name} no longer contains {old!r}"
    return source.replace(old, new)


def said(function):
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        assert practice.check(function) is None
    (line,) = printed.getvalue().splitlines()
    return line


def assert_not_yet(line, *phrases):
    assert line.startswith("Not yet: ")
    for phrase in phrases:
        assert phrase in line


@pytest.mark.parametrize("page", ["one-hour", "07", "08", "09"])
def test_the_books_own_functions_are_right(page):
    names = page_with(page=page)
    shown = [name for name in BLANKS if name in names]
    assert len(shown) >= (8 if page == "one-hour" else 1)
    for name in shown:
        assert said(names[name]).startswith("Right")


@every_function
def test_a_blank_has_the_pages_signature_and_only_steps(name, capsys):
    text, original = BLANKS[name], page_with()[name]
    function = page_with(text)[name]
    assert inspect.signature(function) == inspect.signature(original)
    assert [type(node) for node in ast.parse(text).body[0].body] == [ast.Expr, ast.Raise]
    assert text.endswith("\n    raise NotImplementedError")
    assert max(map(len, text.splitlines())) <= 76
    assert_not_yet(said(function), f"{name} is still blank")
    practice.blank(name)
    practice.blank(original)
    assert capsys.readouterr().out == f"{text}\n" * 2


@pytest.mark.parametrize("answer", answers.RIGHT)
def test_other_right_answers_pass_far_inside_the_budget(answer, monkeypatch):
    monkeypatch.setattr(_running, "BUDGET", _running.BUDGET // 5)
    name, code = answers.RIGHT[answer]
    names = page_with(code if isinstance(code, str) else edited(name, *code))
    assert said(names[name]).startswith("Right")


@pytest.mark.parametrize(
    ("name", "old", "new", "hint"),
    [(name, *slip) for name, slips in answers.SLIPS.items() for slip in slips] + answers.UNKNOWN,
)
def test_a_wrong_answer_gets_its_hint_or_else_what_was_seen(name, old, new, hint):
    assert_not_yet(said(page_with(edited(name, old, new))[name]), hint)


@pytest.mark.parametrize("slip", answers.UNSEEN)
def test_mkm_ahp_without_helpers_is_checked_by_its_results(slip):
    names = page_with(edited(answers.ALL_IN_ONE, *answers.UNSEEN[slip]))
    assert_not_yet(said(names["mkm_ahp"]), "one more pass")


@pytest.mark.parametrize(
    ("name", "helper", "slip"),
    [
        ("with_zf_baseband", "at_full_power", ("F.shape[1]", "F.shape[0]")),
        ("exact_factors", "phases", ("1j", "-1j")),
        ("hac_fhp", "exact_factors", ("/ turn", "* turn")),
        ("hac_fhp", "exact_factors", None),
        ("hac_fhp", "phases", ("np.exp(1j * np.angle(A))", "A")),
        ("hac_fhp", "left_vectors", (".U", ".U.conj()")),
        ("ao_shp", "procrustes", ("U @ Vh", "U @ Vh.conj().T")),
        ("mkm_ahp", "ao_shp", ("wires * ", "")),
        ("mkm_ahp", "ao_shp", None),
        ("mkm_ahp", "distances", ("2 * abs(", "2 * np.real(")),
        ("mkm_ahp", "take_turns", ("return labels", "return cost.argmin(axis=1)")),
        ("mkm_ahp", "take_turns", None),
    ],
)
def test_a_helper_that_is_wrong_or_blank_takes_the_blame(name, helper, slip):
    names = page_with(edited(helper, *slip) if slip else BLANKS[helper])
    assert_not_yet(said(names[name]), f"only because of your {helper}. In {helper}: ")


def test_a_wrong_function_is_not_called_right_because_its_helper_is_blank():
    names = page_with(BLANKS["exact_factors"], edited("hac_fhp", ".mean()", ".min()"))
    assert_not_yet(said(names["hac_fhp"]), "relies on your exact_factors", "still blank")


def test_a_blank_that_is_not_called_takes_no_blame():
    names = page_with(BLANKS["ao_shp"], edited("hac_fhp", ".mean()", ".min()"))
    assert "ao_shp" not in said(names["hac_fhp"])


def test_dropped_imaginary_parts_are_traced_to_their_line():
    source = edited("ao_shp", ", complex)", ")")
    number = 1 + source[: source.index("F_rf[labels == n, n]")].count("\n")
    assert_not_yet(said(page_with(source)["ao_shp"]), f"line {number} drops imaginary parts")


def test_an_error_shows_the_readers_line_and_the_inputs():
    names = page_with("def distances(S, C):\n    x = 1\n    return np.linalg.inv(S)\n")
    assert_not_yet(
        said(names["distances"]),
        "line 3, `return np.linalg.inv(S)`, raised numpy.linalg.LinAlgError: Last 2 dimensions",
        "samples of shape (20, 3), centres of shape (4, 3)",
    )


@pytest.mark.parametrize(
    ("body", "phrase"),
    [
        ("while True: pass", "did not stop"),
        ("while True: print(cost)", "did not stop"),
        ("while True:\n        try: len(cost)\n        except Exception: pass", "did not stop"),
        ("return take_turns(cost)", "RecursionError"),
        ("raise SystemExit", "SystemExit"),
        ("assert False, 'two\\nlines'", "two lines"),
        ("return [[1], [1, 2]]", "one array"),
        ("return 'labels'", "array of numbers"),
        ("yield cost", "array of numbers"),
        ("return cost[:, 0] * np.nan", "NaN"),
        ("return cost[:, 0] * 1j", "integers"),
        ("return missing", "NameError"),
    ],
)
def test_nothing_that_the_function_does_escapes(body, phrase, monkeypatch):
    monkeypatch.setattr(_running, "BUDGET", 50_000)
    tracer = sys.gettrace()
    names = page_with(f"def take_turns(cost):\n    {body}")
    assert_not_yet(said(names["take_turns"]), phrase)
    assert sys.gettrace() is tracer


def test_a_slow_endless_loop_is_ended_by_the_clock(monkeypatch):
    monkeypatch.setattr(_running, "SECONDS", 0.05)
    names = page_with("import time\ndef take_turns(cost):\n    while True: time.sleep(0.01)")
    assert_not_yet(said(names["take_turns"]), "did not stop")


def test_the_readers_globals_and_output_are_left_alone(capsys):
    meddling = """global USERS, extra
    USERS = extra = H_eq[0, 0] = rng.integers(5, 7)
    import sys, warnings
    print("out"), sys.stdout.write("out"), sys.stderr.write("error"), warnings.warn("careful")
    columns, rows ="""
    names = page_with(edited("hac_fhp", "columns, rows =", meddling), BLANKS["exact_factors"])
    before = dict(names)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert_not_yet(said(names["hac_fhp"]), "only because of your exact_factors")
    assert capsys.readouterr() == ("", "")
    assert names.keys() == before.keys()
    assert all(names[name] is before[name] for name in names)
    assert (names["H_eq"] == 1).all()
    assert names["rng"].random() == np.random.default_rng(0).random()


def test_the_packages_own_function_is_no_answer():
    assert_not_yet(said(hp.hac_fhp), "hands the work")


@pytest.mark.parametrize("wrong", ["hac", None, 3, np.eye(2), len, lambda F: F, said])
@pytest.mark.parametrize("function", [practice.check, practice.blank])
def test_anything_else_is_refused_with_the_names(function, wrong):
    with pytest.raises(ValueError, match=", ".join(BLANKS)):
        function(wrong)


def test_the_comparers_that_go_out_with_the_labs_need_only_numpy():
    for node in ast.walk(ast.parse(inspect.getsource(_comparing))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            module = ast.unparse(node).split()[1].split(".")[0]
            assert module in {"numpy", *sys.stdlib_module_names}


def test_it_needs_no_scipy_matplotlib_or_source_text():
    page = "\n".join(sources().values())
    script = f"""
import sys
sys.modules.update(dict.fromkeys(["scipy", "matplotlib", "IPython"]))
from itertools import combinations
import numpy as np
from hpcode import practice
exec({page!r})
for name in {list(BLANKS)}:
    practice.check(globals()[name])
exec("def take_turns(cost): 1 / 0")
practice.check(take_turns)
"""
    env = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])}
    done = subprocess.run([sys.executable, "-c", script], env=env, capture_output=True, text=True)
    assert done.stderr == ""
    *right, wrong = done.stdout.splitlines()
    assert [line.split(":")[0] for line in right] == ["Right"] * 8
    assert wrong.startswith("Not yet: line 1")


def test_a_right_answer_that_is_a_list_is_told_so():
    names = page_with(edited("take_turns", "return labels", "return list(labels)"))
    assert said(names["take_turns"]).startswith("Right") and "a list" in said(names["take_turns"])
    assert "list" not in said(page_with()["take_turns"])


def test_singular_vectors_of_other_phases_are_right_but_must_suit_mkm_ahp():
    raw = edited("ao_shp", "left_vectors(F_opt)", "np.linalg.svd(F_opt, False).U")
    names = page_with(raw)
    assert said(names["ao_shp"]).startswith("Right") and "mkm_ahp" in said(names["ao_shp"])
    assert "mkm_ahp" not in said(page_with()["ao_shp"])
    assert_not_yet(said(names["mkm_ahp"]), "Use left_vectors in ao_shp too")
    slip = page_with(edited(raw, "centres.conj().T", "centres.T"))
    assert_not_yet(said(slip["ao_shp"]), "in step 3, a conjugate")


def test_a_wrong_answers_first_prints_are_quoted():
    noisy = edited("take_turns", "n = turn % rf_chains", "n = 0; print('turn', turn)")
    line = said(page_with(noisy)["take_turns"])
    assert_not_yet(line, "turn 0 | turn 1")
    assert "turn 9" not in line
