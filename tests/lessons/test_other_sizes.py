"""The pages that begin with a setup cell, run with other users and other arrays."""

import io
import os
import re
from contextlib import redirect_stdout
from functools import cache
from math import prod
from unittest import mock

import numpy as np
import pytest
from numpy.testing import assert_allclose

import hpcode as hp

from ..chapters import code_cells

SETUP = "USERS = 8\nARRAY = (8, 8)  # rows and columns"
every_page = pytest.mark.parametrize("page", ["one-hour", "07", "08", "09", "10", "11"])
every_size = pytest.mark.parametrize(
    ("users", "array"), [(4, (4, 8)), (3, (3, 2))], ids=["4-on-4x8", "3-on-3x2"]
)


def text_of(bundle):
    """A table's Markdown, or the words that stand for a figure or an explorer."""
    return bundle.get("text/markdown", bundle["text/plain"]) + "\n"


def published(page):
    outputs = (output for cell in code_cells(page) for output in cell.outputs)
    return "".join(output.get("text") or text_of(output.data) for output in outputs)


@cache
def run(page, users, array):
    """The names that a page leaves and all that it says, when run from the top as a notebook."""
    names, said = {}, io.StringIO()
    with (
        mock.patch.dict(os.environ, HPCODE_PROGRESS="0"),
        mock.patch("IPython.display.display", lambda bundle, **_: said.write(text_of(bundle))),
        redirect_stdout(said),
    ):
        os.environ.pop("HPCODE_ASSETS", None)
        for cell in code_cells(page):
            source = f"USERS = {users}\nARRAY = {array}" if cell.source == SETUP else cell.source
            exec(compile(source, f"<{page}, cell {cell.id}>", "exec"), names)
    return names, said.getvalue()


def swept(schemes, users, array, **options):
    return hp.sweep(schemes, channels=hp.ChannelModel(users=users, bs_array=array), **options)


def curves(panel):
    return {curve["label"]: curve for curve in panel["curves"]}


@every_page
def test_the_first_open_cell_is_the_setup(page):
    opened = (cell for cell in code_cells(page) if not cell.metadata.get("tags"))
    assert next(opened).source == SETUP


@every_size
@every_page
def test_the_page_runs_and_follows_the_setup(page, users, array):
    names, said = run(page, users, array)
    assert (names["USERS"], names["ANTENNAS"]) == (users, prod(array))
    assert not re.search(r"\bnan\b", said, re.IGNORECASE)
    assert said.split() != published(page).split()
    shapes = {name: value.shape for name, value in names.items() if isinstance(value, np.ndarray)}
    assert not [name for name, shape in shapes.items() if shape[-2:] in [(8, 64), (64, 8)]]


@pytest.mark.parametrize("page", ["one-hour", "08", "09", "10", "11"])
def test_users_that_do_not_divide_the_antennas_are_refused(page):
    """Chapter 7 is left out: a fully connected design does not share out the antennas."""
    with pytest.raises((AssertionError, ValueError), match="divide"):
        run(page, 3, (2, 4))


@every_size
def test_the_one_hour_result_is_the_packages(users, array):
    (panel,) = run("one-hour", users, array)[0]["panels"]
    drawn = {curve["scheme"]: curve for curve in panel["curves"]}
    result = swept(list(drawn), users, array, realizations=200)
    for scheme, curve in drawn.items():
        expected = result.mean(scheme)
        # MKM-AHP starts at random, and the package's starts are not the page's.
        slack = expected.margin if scheme == "mkm-ahp" else 1e-6
        assert np.all(abs(curve["y"].mean - expected.mean) <= slack)
    assert drawn["hac-fhp"]["label"].endswith(
        f"{users} chains, {users * prod(array)} phase shifters"
    )


@every_size
def test_chapter_10s_offsets_give_the_gaps_at_high_snr(users, array):
    names = run("10", users, array)[0]
    gap = swept(["digital", "ao-shp"], users, array, snr_db=90).difference("digital", "ao-shp", 90)
    assert_allclose(names["bits_per_db"] * names["offset"]("digital", "ao-shp").mean, gap.mean)


@every_size
def test_chapter_10s_larger_array_is_four_times_the_size(users, array):
    larger = run("10", users, array)[0]["panels"][1]
    rows, columns = array
    assert larger["title"] == f"{rows} × {4 * columns} antennas"
    at_0_db = dict(zip(*(curves(larger)["ZF"][axis] for axis in "xy"), strict=True))[0]
    expected = swept("mkm-ahp", users, (rows, 4 * columns), snr_db=0).mean("mkm-ahp", 0)
    assert abs(at_0_db.mean - expected.mean) < expected.margin


@every_size
def test_chapter_11s_efficiency_is_rate_over_the_list_of_parts(users, array):
    antennas = prod(array)
    watts = 10 + 0.1 * users + (0.1 + 0.02) * antennas
    rate = swept("ao-shp", users, array, snr_db=-10).mean("ao-shp", -10).mean
    assert_allclose(run("11", users, array)[0]["eta"]["shp", users].mean, rate / watts)


@every_size
@pytest.mark.parametrize("structure", ["fhp", "ahp", "shp"])
def test_chapter_11s_hybrids_break_even_where_it_says(structure, users, array):
    names, antennas = run("11", users, array)[0], prod(array)
    model = hp.PowerModel(rf_chain=names["same_efficiency"][structure] / 1000)
    hybrid, digital = (
        names["rate"][key].mean() / hp.power_consumption(*key, antennas, model)
        for key in [(structure, users), ("digital", antennas)]
    )
    assert_allclose(hybrid, digital)
