"""The ways of running the book: plain nbval, make, pip, Colab and the workflows."""

import ast
import os
import re
import shutil
import subprocess
import sys
import tomllib
from functools import cache
from importlib.metadata import packages_distributions

import nbformat
import pytest
import yaml
from IPython.core.inputtransformer2 import TransformerManager
from jupyter_client.manager import start_new_kernel
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import hpcode as hp
from hpcode import plots
from tools import labs
from tools.notebooks import markup
from tools.notebooks.markup import ROOT
from tools.site import colab, downloads

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
NOTEBOOKS = [*markup.notebooks(), *sorted(ROOT.glob("book/labs/source/*.ipynb"))]

# A slow machine: each reading of a clock finds it 3 s later, and every timer is already due.
SLOW = """import itertools, threading, time, types
import tqdm.std
tqdm.std.time = itertools.count(0, 3).__next__
threading.Timer = lambda _, f: types.SimpleNamespace(start=f, cancel=lambda: None)"""
SWEEP = 'import hpcode as hp\nresult = hp.sweep("digital", 0, realizations=16)'
LEGEND = """from hpcode import plots
import matplotlib.legend
matplotlib.legend.time = types.SimpleNamespace(perf_counter=itertools.count(0, 3).__next__)
fig, ax = plots.figure()
plots.rate_curves(ax, result)
ax.legend()
fig.canvas.draw()"""


def plain_environment(**settings):
    return {k: v for k, v in os.environ.items() if k != "HPCODE_PROGRESS"} | settings


def test_plain_nbval_passes_on_a_new_slow_machine(tmp_path):
    cells = [new_code_cell(source, execution_count=1) for source in (SLOW, SWEEP, LEGEND)]
    notebook = new_notebook(cells=cells)
    markup.tidy(notebook)
    nbformat.write(notebook, tmp_path / "copy.ipynb")
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "--nbval", "copy.ipynb"],
        cwd=tmp_path,
        env=plain_environment(MPLCONFIGDIR=str(tmp_path / "no fonts yet")),
        capture_output=True,
    )
    assert b"3 passed" in done.stdout, done.stdout.decode(errors="replace")


def test_a_person_at_a_notebook_gets_a_progress_bar():
    manager, client = start_new_kernel(startup_timeout=300, env=plain_environment())
    shown = []
    try:
        client.execute_interactive(SLOW)
        for person in (False, True):  # JupyterLab can answer `input`, and says so
            messages = []
            client.execute_interactive(SWEEP, allow_stdin=person, output_hook=messages.append)
            shown.append([m["msg_type"] for m in messages].count("display_data"))
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
    assert shown == [0, 1]


@cache
def imports(path):
    """The dotted names that a file or a notebook imports, in order."""
    if path.suffix == ".ipynb":
        cells = (cell.source for cell in markup.read(path).cells if cell.cell_type == "code")
        text = "".join(map(TransformerManager().transform_cell, cells))
    else:
        text = path.read_text(encoding="utf-8")
    found = []
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Import):
            found += [(node.lineno, alias.name) for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and not node.level:
            found += [(node.lineno, f"{node.module}.{alias.name}") for alias in node.names]
    return [name for _, name in sorted(found)]


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_plots_is_the_first_to_load_matplotlib(path):
    """It does so quietly, even while the cache of fonts is built."""
    loaders = [name for name in imports(path) if re.match("matplotlib|mpl_|hpcode.plots", name)]
    assert not loaders or loaders[0].startswith("hpcode.plots")


@pytest.mark.parametrize(
    "path", sorted(ROOT.glob("book/labs/source/labcheck/*.py")), ids=lambda path: path.stem
)
def test_lab_checks_use_public_names_only(path):
    """A check that has been handed out must go on working with later versions of the package."""
    if path.name == "comparing.py":  # a course gets the file itself, and not this pointer to it
        path = labs.COMPARING
    public = {f"hpcode.{name}" for name in hp.__all__}
    public |= {"hpcode", "hpcode.plots", *(f"hpcode.plots.{name}" for name in plots.__all__)}
    used = {name for name in imports(path) if name.split(".")[0] == "hpcode"}
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Attribute) and ast.unparse(node.value) in ("hp", "hpcode"):
            used.add(f"hpcode.{node.attr}")
    assert used <= public


libraries = cache(packages_distributions)


def declared(*extras):
    names = set()
    lists = [PROJECT["dependencies"], *(PROJECT["optional-dependencies"][e] for e in extras)]
    for requirement in map(Requirement, sum(lists, [])):
        ours = requirement.name == "hpcode"
        names |= declared(*requirement.extras) if ours else {canonicalize_name(requirement.name)}
    return names


@pytest.mark.parametrize(
    ("pattern", "extras"),
    [
        ("hpcode/**/*.py", []),
        ("book/[!.]*.ipynb", ["notebooks"]),
        ("book/labs/source/**/[!.]*.*py*", ["notebooks"]),
        ("tools/**/*.py", ["slides"]),
        ("tests/**/*.py", ["test"]),
    ],
)
def test_every_library_that_is_imported_is_declared(pattern, extras):
    files = [path for path in ROOT.glob(pattern) if path.suffix in (".py", ".ipynb")]
    own = {"hpcode", "tools", "tests", "labcheck", *(path.stem for path in files)}
    providers, missing = libraries(), set()
    for path in files:
        if path.name == "raytrace.py":  # it has an environment of its own
            continue
        # Showing a figure needs a notebook, and drawing one does not.
        allowed = declared(*extras, *(["notebooks"] if path.parent.name == "plots" else []))
        for module in {name.split(".")[0] for name in imports(path)}:
            theirs = set(map(canonicalize_name, providers.get(module, [module])))
            if module not in own | sys.stdlib_module_names and not theirs & allowed:
                missing.add((path.name, module))
    assert files
    assert missing == set()


def test_requirements_install_the_package_and_pin_all_that_it_declares():
    lines = (ROOT / "requirements.txt").read_text(encoding="ascii").splitlines()
    assert "-e .[test]" in lines
    pinned = {canonicalize_name(line.split("==")[0]) for line in lines if "==" in line}
    assert declared("test") - pinned == set()


@pytest.mark.skipif(os.name != "posix" or not shutil.which("make"), reason="needs make and sh")
def test_every_make_target_runs_in_a_path_with_spaces(tmp_path):
    root = tmp_path / "a reader's (own) clone"
    for folder in (".venv/bin", "tools"):
        (root / folder).mkdir(parents=True)
    for name in ("Makefile", "requirements.txt", "pyproject.toml"):
        shutil.copy(ROOT / name, root)
    makefile = (ROOT / "Makefile").read_text(encoding="utf-8")
    for name in {
        "python3",
        "npm",
        "latexmk",
        "xelatex",
        *re.findall(r"\$\(BIN\)/([\w-]+)", makefile),
    }:
        (root / ".venv/bin" / name).write_text(f"#!/bin/sh\nmkdir -p _build/latex\necho RAN {name}")
        (root / ".venv/bin" / name).chmod(0o755)
    (root / "tools/check_install.sh").write_text('"$1"')
    env = {"PATH": os.environ["PATH"]}
    for target in set(re.findall(r"^([a-z-]+):", makefile, re.MULTILINE)) - {"clean"}:
        done = subprocess.run(["make", target], cwd=root, env=env, capture_output=True, text=True)
        assert done.returncode == 0 and "RAN" in done.stdout, target + done.stderr


def test_colab_hides_solutions_and_nothing_else(monkeypatch):
    monkeypatch.setenv("GITHUB_REPOSITORY", "owner/name")
    solution = {"tags": ["solution"]}
    cells = [
        new_markdown_cell("# Title {= x =}"),
        new_code_cell("draw()", metadata={"tags": ["hide-input"]}),
        new_markdown_cell("It is 4.", metadata=solution),
        new_code_cell("2 + 2", metadata=solution),
        new_markdown_cell("See [this](04-system-model.ipynb#noise) and [that](glossary.md)."),
        new_markdown_cell("It is 5.", metadata=solution),
        new_markdown_cell("## Next"),
    ]
    notebook = new_notebook(cells=cells)
    markup.tidy(notebook)
    notebook.cells[0].source = markup.fill(notebook.cells[0].source, ["7"])
    converted = colab.convert(downloads.standalone(notebook))
    nbformat.validate(converted)
    assert [cell.source for cell in converted.cells[1:]] == [
        "# Title 7",
        "#@title Code\ndraw()",
        "##### Solution",
        "It is 4.",
        "#@title Code\n2 + 2",
        "##### End of the solution",
        "See [this](https://colab.research.google.com/github/owner/name/blob/colab-notebooks/"
        "04-system-model.ipynb) and that.",
        "##### Solution",
        "It is 5.",
        "## Next",
    ]
    by_id = {cell.metadata.id: cell.source for cell in converted.cells}
    assert [by_id[i] for i in converted.metadata.colab.collapsed_sections] == ["##### Solution"] * 2
    for cell in converted.cells:
        assert (cell.metadata.get("cellView") == "form") == cell.source.startswith("#@title")


@pytest.mark.parametrize("path", markup.notebooks(), ids=lambda path: path.stem)
def test_colab_gets_no_html_and_no_relative_link(path, monkeypatch):
    monkeypatch.setenv("GITHUB_REPOSITORY", "owner/name")
    for cell in colab.convert(downloads.standalone(markup.read(path))).cells:
        if cell.cell_type == "markdown":
            assert not re.search(r"</\w+>|\]\((?!https?:)", "".join(markup.prose(cell.source)))


def test_the_site_waits_for_neither_the_pdf_nor_a_schedule():
    """GitHub disables the whole of an idle workflow that has a schedule."""
    text = (ROOT / ".github/workflows/book.yml").read_text(encoding="utf-8")
    workflow = yaml.load(text, yaml.BaseLoader)
    assert "schedule" not in workflow["on"]
    jobs = workflow["jobs"]
    steps = [step for name in jobs["deploy"]["needs"] for step in jobs[name]["steps"]]
    printing = [step for step in steps if re.search("pdf|latex", step.get("run", ""))]
    assert printing and all(step.get("continue-on-error") == "true" for step in printing)
