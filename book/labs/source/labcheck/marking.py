"""Run a student's function, compare its answer, and say what is wrong."""

import contextlib
import copy
import functools
import io
import os
import sys
import warnings

import numpy as np

import hpcode as hp

from .comparing import (  # noqa: F401 (the labs take these from here)
    CONJUGATE,
    PER_COLUMN,
    Mistake,
    array,
    close,
    close_but_for_order,
    close_but_for_phase,
    compare,
    fair,
    gaussian,
    parts,
    require,
    require_power,
    together,
    unit,
)

#: Stands in for the teacher's secret where nothing is being graded.
PUBLIC_SEED = 1

#: Modules that would do a task for the student.
FORBIDDEN = ("hpcode.", "labcheck.lab", "scipy.cluster.", "sklearn.cluster.")


def generator(hidden):
    """The source of a check's inputs: the same for everyone, and secret if hidden."""
    if not hidden:
        return np.random.default_rng(0)
    secret = os.environ.get("HPCODE_LAB_SEED")
    if secret is None and os.environ.get("NBGRADER_EXECUTION") == "autograde":
        raise RuntimeError("no secret seed: run nbgrader from the course's folder")
    return np.random.default_rng([int(secret or PUBLIC_SEED), 1])


class Lab:
    """A lab's tasks, in order. Each is checked with correct versions of those before."""

    def __init__(self):
        self.tests, self.correct = {}, {}

    def task(self, correct=None):
        """Make `check(function, hidden=False)` from `test(run, rng)`.

        `correct` is a right answer. It replaces the student's while later tasks
        are tested, so that one mistake is paid for once.
        """

        def decorate(test):
            name, earlier = test.__name__, dict(self.correct)

            @functools.wraps(test)
            def check(function, hidden=False):
                try:
                    self._run(name, function, earlier, hidden)
                except Exception:
                    # The student's own versions may take arguments that ours do not.
                    if not self._passes(name, function, {}, hidden):
                        repairs = self.repairs(function, earlier, hidden)
                        if not self._passes(name, function, repairs, hidden):
                            raise
                print("Passed on hidden inputs." if hidden else "Passed.")

            self.tests[name], self.correct[name] = test, correct
            check.correct = correct
            return check

        return decorate

    def repairs(self, function, tasks, hidden=False):
        """Correct versions of those of some tasks that the student got wrong."""
        answers, repairs = getattr(function, "__globals__", {}), {}
        for name, correct in tasks.items():
            if not self._passes(name, answers.get(name), repairs, hidden):
                repairs[name] = correct
        return repairs

    def _run(self, name, function, helpers, hidden):
        with lending(function, helpers):
            self.tests[name](functools.partial(call, function), generator(hidden))

    def _passes(self, *trial):
        try:
            self._run(*trial)
        except Exception:
            return False
        return True


def call(function, *arguments):
    """Call a student's function, which must do its own work and keep its inputs."""
    given, borrowed = copy.deepcopy(arguments), []

    def watch(frame, event, argument):
        module = f"{frame.f_globals.get('__name__')}."
        if module.startswith(FORBIDDEN):
            borrowed.append(module + frame.f_code.co_name)

    # nbgrader gives no marks to a cell that writes to stderr, even a mere warning.
    with warnings.catch_warnings(), contextlib.redirect_stderr(io.StringIO()):
        warnings.simplefilter("ignore")
        try:
            with _tracing(watch):
                result = function(*given)
        except NotImplementedError:
            raise Mistake("this task has no answer.") from None
    if borrowed:
        raise Mistake(
            f"your answer calls {borrowed[0]}. Write the algorithm yourself: "
            "hpcode and ready-made clustering are for comparing, outside your answer."
        )
    require(
        all(map(np.array_equal, given, arguments)),
        "your function changed its input. Work on a copy: write A = A * x, "
        "not A *= x, and call A.copy() before assigning to entries.",
    )
    require(result is not None, "your function returned None. Is `return` missing?")
    return result


@contextlib.contextmanager
def _tracing(tracer):
    previous = sys.gettrace()
    sys.settrace(tracer)
    try:
        yield
    finally:
        sys.settrace(previous)


@contextlib.contextmanager
def lending(function, helpers):
    namespace = getattr(function, "__globals__", {})
    own = {name: namespace[name] for name in helpers if name in namespace}
    namespace.update({name: _tracing(None)(f) for name, f in helpers.items()})
    try:
        yield
    finally:
        for name in helpers:
            del namespace[name]
        namespace.update(own)


def channel(rng, users, bs_array):
    """One random H_eq."""
    H = hp.saleh_valenzuela(users=users, bs_array=bs_array, rng=rng)
    return hp.equivalent_channel(H)[0]


def compare_baseband(got, F_rf, right, slips, otherwise):
    """Check an F_bb by the precoder that it makes. `slips` need not be scaled."""
    F = F_rf @ array(got, right.shape, "F_bb")
    require(
        not close(np.linalg.norm(got) ** 2, F.shape[1]),
        "you scaled F_bb by its own norm. The antennas radiate F_rf @ F_bb.",
    )
    require_power(F, "F_rf @ F_bb")
    wrong = {message: unit(F_rf @ F_bb) for message, F_bb in slips.items()}
    wrong[PER_COLUMN] = unit(unit(F_rf @ right, axis=0))
    compare(unit(F), unit(F_rf @ right), wrong, otherwise, close_but_for_phase)
