"""Each slip is named, and fails its own task only. These run the checks without nbgrader."""

import importlib

import lab_answers
import numpy as np
import pytest

import hpcode as hp
from tools import labs


def load(lab, answers, monkeypatch):
    monkeypatch.syspath_prepend(labs.SOURCE)
    check = importlib.import_module(f"labcheck.{lab}")
    namespace = {"np": np, "hp": hp, "check": check}
    exec("\n".join(answers.values()), namespace)
    return check, namespace


@pytest.mark.parametrize("slip", lab_answers.SLIPS)
def test_a_slip_is_named_and_paid_for_once(slip, monkeypatch):
    lab, wrong, _, _, advice = lab_answers.SLIPS[slip]
    answers = lab_answers.with_slips(lab, slip)
    check, namespace = load(lab, answers, monkeypatch)
    for task in answers:
        if task == wrong:
            with pytest.raises(AssertionError) as failure:
                getattr(check, task)(namespace[task])
            assert advice in str(failure.value)
        else:
            getattr(check, task)(namespace[task])


def test_the_secret_chooses_the_hidden_channels_only(monkeypatch):
    check, _ = load("lab4", {}, monkeypatch)
    drawn = []
    for secret in ("11", "12"):
        monkeypatch.setenv(labs.SEED_VARIABLE, secret)
        drawn.append([check._channels(1, hidden) for hidden in (False, True)])
    assert np.array_equal(drawn[0][0], drawn[1][0])
    assert not np.allclose(drawn[0][1], drawn[1][1])


def test_grading_never_falls_back_on_the_public_seed(monkeypatch):
    check, _ = load("lab4", {}, monkeypatch)
    monkeypatch.delenv(labs.SEED_VARIABLE, raising=False)
    monkeypatch.setenv("NBGRADER_EXECUTION", "autograde")
    with pytest.raises(RuntimeError, match="no secret seed"):
        check._channels(1, hidden=True)
