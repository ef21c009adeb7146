"""The package works without the libraries that some Pythons lack, and says what needs them."""

import os
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
import scipy.stats
from packaging.requirements import Requirement

from hpcode.experiments import student

ROOT = Path(__file__).parents[1]
WITHOUT_BOTH = """
import sys, warnings
sys.modules["h5py"] = sys.modules["psutil"] = None
import numpy as np, scipy.io, hpcode as hp
from hpcode import _memory, plots
from hpcode.cli import main

warnings.simplefilter("error")
scipy.io.savemat("v7.mat", {"H": hp.saleh_valenzuela(3)})
assert main("compare v7.mat --axes realization,user,rx,tx --schemes digital --out o".split()) == 0
open("v73.mat", "wb").write(b"MATLAB 7.3 MAT-file".ljust(512) + b"\\x89HDF\\r\\n\\x1a\\n")
assert main("compare v73.mat --axes tx".split()) == 1
_memory._group_limits = lambda root: []
try:
    hp.saleh_valenzuela(10**6)
except UserWarning as warning:
    print(warning, file=sys.stderr)
"""


@pytest.mark.parametrize(
    ("place", "left_out"),
    [
        ({"python_version": "3.14", "sys_platform": "win32"}, []),
        ({"python_version": "3.15", "sys_platform": "darwin"}, ["h5py"]),
        ({"python_version": "3.13", "sys_platform": "emscripten"}, ["psutil"]),
    ],
)
def test_where_each_is_installed(place, left_out):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    needs = map(Requirement, project["dependencies"])
    assert [n.name for n in needs if n.marker and not n.marker.evaluate(place)] == left_out


def test_each_is_named_when_it_is_wanted(tmp_path):
    done = subprocess.run(
        [sys.executable, "-c", WITHOUT_BOTH],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    assert "pip install h5py" in done.stderr
    assert "damaged" not in done.stderr
    assert "GB; pip install psutil" in done.stderr


WITHOUT_SCIPY_OR_MATPLOTLIB = """
import sys
if sys.argv[1:]:
    sys.modules["scipy"] = sys.modules["matplotlib"] = None
sys.modules["IPython"] = None
import hpcode as hp
from hpcode import plots

result = hp.sweep(["digital", "hac-fhp", "mkm-ahp", "ao-shp"], 0, realizations=9)
rows = [[plots.style(s)["label"], f"{result.mean(s)[0]:.9f}"] for s in result.labels]
plots.table(["Scheme", "Rate"], rows)
H = hp.equivalent_channel(hp.saleh_valenzuela(users=2, bs_array=(2, 2)))
for needy in ("plots.figure()", "hp.design(H, 'rate-ahp', snr_db=0)"):
    try:
        eval(needy)
    except ImportError as error:
        print(error, file=sys.stderr)
"""


def test_the_papers_designs_need_neither_scipy_nor_matplotlib():
    command = [sys.executable, "-c", WITHOUT_SCIPY_OR_MATPLOTLIB]
    full, bare = (
        subprocess.run(command + flag, cwd=ROOT, capture_output=True, text=True, check=True)
        for flag in ([], ["without"])
    )
    assert "| HAC-FHP | 2" in full.stdout and bare.stdout == full.stdout
    assert full.stderr == ""
    assert bare.stderr.splitlines() == [
        "plots.figure needs Matplotlib, which this Python does not have",
        "the best adaptive wiring needs SciPy, which this Python does not have",
    ]


@pytest.mark.parametrize("freedom", [1, 2, 3, 4, 9, 30, 199, 1000, 99_999])
def test_students_quantile_without_scipy(freedom):
    for confidence in (0.01, 0.5, 0.95, 0.999):
        expected = scipy.stats.t.ppf((1 + confidence) / 2, freedom)
        assert student.by_bisection(freedom, confidence) == pytest.approx(expected, rel=1e-9)
