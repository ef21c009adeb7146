"""The end of Chapter 8, where a reader's wiring rule is scored against MKM-AHP."""

import ast
from functools import cache

import numpy as np
import pytest

import hpcode as hp

from ..chapters import code_cells

BLOCKS = np.arange(64) // 8
NEEDED = "and not one number for each antenna, in the shape (64,)"
TIED = "This rule and MKM-AHP cannot be told apart on these channels."


@cache
def chapter(users=8, array=(8, 8)):
    """The chapter's channels and open functions, with another setup cell."""
    _, first, *rest = (cell for cell in code_cells("08") if not cell.metadata.get("tags"))
    names = {"USERS": users, "ARRAY": array}
    exec(first.source, names)
    for node in (node for cell in rest for node in ast.parse(cell.source).body):
        if isinstance(node, ast.FunctionDef | ast.Import | ast.ImportFrom):
            exec(ast.unparse(node), names)
    return names


def returning(wirings):
    """A rule that gives these wirings, one for each channel."""
    remaining = iter(wirings)
    return lambda samples, rf_chains: next(remaining)


def blocks(samples, rf_chains):
    return np.arange(len(samples)) * rf_chains // len(samples)


def blocks_but(antenna, chain):
    return [chain if i == antenna else n for i, n in enumerate(BLOCKS.tolist())]


def rates(H, analog):
    return hp.sum_rate(H, hp.with_baseband(H, analog, "zf").matrix, 0)


@pytest.mark.parametrize(
    ("wiring", "why"),
    [
        (None, "the rule returned None, so it may lack a return line"),
        (BLOCKS[:-1], f"the rule returned the shape (63,), {NEEDED}"),
        ([], f"the rule returned the shape (0,), {NEEDED}"),
        (BLOCKS[:, None], f"the rule returned the shape (64, 1), {NEEDED}"),
        (np.eye(8)[BLOCKS], f"the rule returned the shape (64, 8), {NEEDED}"),
        ((np.eye(8)[BLOCKS], BLOCKS), f"the rule returned parts of unequal shapes, {NEEDED}"),
        (3, f"the rule returned a single int, {NEEDED}"),
        (dict(enumerate(BLOCKS)), f"the rule returned a single dict, {NEEDED}"),
        (np.arange(64) / 8, "antenna 1 is on chain 0.125, which is not a whole number"),
        (blocks_but(5, np.nan), "antenna 5 is on chain nan, which is not a whole number"),
        (blocks_but(5, np.inf), "antenna 5 is on chain inf, which is not a whole number"),
        (blocks_but(5, None), "antenna 5 is on chain None, which is not a whole number"),
        (BLOCKS + 1j, "antenna 0 is on chain 1j, which is not a whole number"),
        (list("ABCDEFGH" * 8), "antenna 0 is on chain 'A', which is not a whole number"),
        (BLOCKS + 1, "antenna 56 is on chain 8, but the chains are 0 to 7"),
        (blocks_but(9, -1), "antenna 9 is on chain -1, but the chains are 0 to 7"),
        (blocks_but(63, 2), "chain 2 has 9 of the antennas, but each must have 8"),
        (np.maximum(BLOCKS, 1), "chain 0 has 0 of the antennas, but each must have 8"),
    ],
)
def test_an_illegal_wiring_gets_one_sentence(wiring, why, capsys):
    assert chapter()["score"](returning([BLOCKS] * 3 + [wiring])) is None
    assert capsys.readouterr().out == f"Illegal on channel 3: {why}.\n"


@pytest.mark.parametrize("form", [list, tuple, np.float64, np.uint8])
def test_whole_numbers_are_legal_in_any_form(form):
    assert chapter()["fault"](form(BLOCKS)) is None


def test_mkm_ahps_own_wiring_gains_nothing(capsys):
    gain = chapter()["score"](returning(hp.mkm_ahp(chapter()["F_opt"][:100]).labels))
    assert abs(gain.mean) + gain.margin < 1e-9
    assert capsys.readouterr().out == f"gain over MKM-AHP: +0.00 ± 0.00 bit/s/Hz\n{TIED}\n"


@pytest.mark.parametrize(("users", "array"), [(8, (8, 8)), (4, (4, 8)), (3, (3, 2))])
def test_blocks_gain_what_the_package_says(users, array, capsys):
    H = hp.equivalent_channel(hp.saleh_valenzuela(100, users=users, bs_array=array))
    fixed, fitted = (hp.sum_rate(H, hp.design(H, name).matrix, 0) for name in ("ao-shp", "mkm-ahp"))
    expected, gain = hp.estimate(fixed - fitted), chapter(users, array)["score"](blocks)
    assert (gain.mean, gain.margin) == pytest.approx((expected.mean, expected.margin))
    assert capsys.readouterr().out.endswith(
        f"{expected:+} bit/s/Hz\nThis rule is behind MKM-AHP.\n"
    )


def test_the_best_of_several_starts_is_ahead(capsys):
    H, F = chapter()["H_eq"][:100], chapter()["F_opt"][:100]
    runs = [hp.mkm_ahp(F, rng=seed) for seed in (1, 2, 3)]
    best = np.argmax([rates(H, run.analog) for run in runs], axis=0)
    chapter()["score"](returning(runs[n].labels[channel] for channel, n in enumerate(best)))
    assert capsys.readouterr().out.endswith("This rule is ahead of MKM-AHP.\n")


@pytest.mark.parametrize("users", [1, 4])
def test_rounding_error_decides_nothing_where_all_wirings_are_alike(users, capsys):
    chapter(users, (2, 2))["score"](blocks)
    assert capsys.readouterr().out.endswith(f"{TIED}\n")


def test_a_rule_may_overwrite_its_samples_and_reuse_its_answer():
    page, answer = chapter(), np.empty(64, int)

    def untidy(samples, rf_chains):
        answer[:] = page["my_rule"](samples, rf_chains)
        samples[:] = 0
        return answer

    before = page["score"](page["my_rule"])
    assert page["score"](untidy).mean == before.mean == page["score"](page["my_rule"]).mean
    assert before.high < 0  # the chapter says that its starting rule loses


def test_users_who_do_not_divide_the_antennas_are_told_at_once():
    with pytest.raises(ValueError, match="3 users do not divide 64 antennas"):
        chapter(3, (8, 8))
