"""The check of Algorithm 3, whose random start the reader may draw in any way.

A pass depends only on the wiring of the pass before. So the first wiring that the reader's
function gives to `ao_shp`, or gets from `take_turns`, settles what it must return. If it calls
neither, what it returns must still be a wiring that one more pass does not improve.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from ..paper.ao_shp import TOLERANCE
from ._answers import balanced, complex_numbers, name_slip, target, wiring_of
from ._ao_shp import SAMPLES
from ._comparing import Array, Mistake, close, close_but_for_phase, parts, require, together
from ._helpers import ao_shp, distances, left_vectors, raw_vectors, take_turns
from ._running import Run

#: Each target's users, chains and antennas for each chain. With long chains, over half of all
#: starts end on a pass that is worse than the one before.
SIZES = [(3, 4, 10), (4, 6, 7)]
#: How many random starts to try if the passes can be seen, and if they cannot.
STARTS, BLIND_STARTS = 12, 40
#: One more pass can improve a right answer whose last pass gained under 0.001. That happens to
#: about one start in 300, and to one in three if the last pass is returned in place of the best.
BLIND_EXCEPTIONS = 3


class _Problem:
    """A target, and the passes of the algorithm on it."""

    def __init__(self, F_opt: Array, rf_chains: int) -> None:
        self.F_opt, self.rf_chains, self.M = F_opt, rf_chains, len(F_opt) // rf_chains
        self.samples = np.sqrt(self.M) * left_vectors(F_opt)
        self._fits: dict[bytes, tuple[Array, Array, float]] = {}

    def fit(self, labels: Array) -> tuple[Array, Array, float]:
        if (key := labels.tobytes()) not in self._fits:
            self._fits[key] = ao_shp(self.F_opt, labels)
        return self._fits[key]

    def v(self, labels: Array) -> float:
        return self.fit(labels)[2]

    def after(self, labels: Array, order: int = 1) -> Array:
        """The next pass's wiring. With `order` -1, the chains are numbered from the other end."""
        centres = self.fit(labels)[1][::order]
        return np.arange(self.rf_chains)[::order][take_turns(distances(self.samples, centres))]

    def path(self, first: Array, order: int = 1) -> list[Array]:
        path = [first, self.after(first, order)]
        while self.v(path[-2]) - self.v(path[-1]) >= TOLERANCE:
            path.append(self.after(path[-1], order))
        return path


class _Trial:
    """One run of the reader's function, whose hardware must be legal."""

    def __init__(self, run: Run, problem: _Problem, seed: int) -> None:
        self.problem, shape = problem, (len(problem.F_opt), problem.rf_chains)
        result = run(problem.F_opt, problem.rf_chains, np.random.default_rng(seed))
        F_rf, labels = parts(result, "F_RF", "labels")
        self.F_rf, self.labels = complex_numbers(F_rf, shape, "F_RF"), balanced(labels, *shape)
        require(
            (wiring_of(self.F_rf) == self.labels).all(),
            "your F_RF is not wired as your labels say. Return both from the same pass.",
        )
        self.calls = run.calls
        self.fits = [call for call in self.calls if call.name == "ao_shp"]
        seen = [call.arguments[1] for call in self.fits if len(call.arguments) > 1]
        picked = [call.result for call in self.calls if call.name == "take_turns"]
        #: The wiring of each pass, as far as the helpers show it.
        self.wirings: list[Array] = []
        with suppress(Mistake):
            self.wirings = [balanced(labels, *shape) for labels in max(seen, picked, key=len)]

    def returns_best(self, order: int) -> bool:
        path = self.problem.path(self.wirings[0], order)
        return _alike(self.labels, min(path, key=self.problem.v))

    def gain(self, order: int) -> float:
        """How much one more pass would lower v."""
        return self.problem.v(self.labels) - self.problem.v(self.problem.after(self.labels, order))


def _alike(labels: Array, others: Array) -> bool:
    return np.array_equal(together(labels), together(others))


def check_mkm_ahp(run: Run, rng: np.random.Generator) -> None:
    problems = [_Problem(target(rng, n * M, K), n) for K, n, M in SIZES]

    def tried(seeds: range) -> Iterator[_Trial]:
        return (_Trial(run, problems[seed % len(problems)], seed) for seed in seeds)

    trials = list(tried(range(STARTS)))
    require(
        all(_alike(a.labels, b.labels) for a, b in zip(tried(range(2)), trials, strict=False)),
        "the same rng gave two different wirings. Draw the first centres from rng, and from "
        "nowhere else.",
    )
    require(
        not all(_alike(trial.labels, trials[0].labels) for trial in trials[:: len(problems)]),
        "your wiring is the same whatever rng is. Draw the first centres from rng.",
    )
    _check_start(trials[0])
    for trial in trials:
        require(
            close_but_for_phase(trial.F_rf, trial.problem.fit(trial.labels)[0]),
            "your F_RF follows your labels, but its phases are not those that Algorithm 2 gives "
            "for F_opt on that wiring, from its own step 1.",
        )
    if all(trial.wirings for trial in trials) and any(trial.wirings[1:] for trial in trials):
        if not any(all(trial.returns_best(order) for trial in trials) for order in (1, -1)):
            _explain(trials)
    else:
        _check_blind([*trials, *tried(range(STARTS, BLIND_STARTS))])


def _check_start(trial: _Trial) -> None:
    shape = trial.problem.rf_chains, trial.problem.F_opt.shape[1]
    first = next((call.arguments[1:2] for call in trial.calls if call.name == "distances"), [])
    if first and isinstance(centres := first[0], np.ndarray) and centres.shape == shape:
        gram = centres.conj().T @ centres
        require(
            close(gram, gram[0, 0] * np.eye(len(gram))),
            "the columns of your first U_BB are not orthonormal, as step 2 asks.",
        )
        require(centres.imag.any(), "your first centres are real. Step 2 draws complex entries.")


def _check_blind(trials: list[_Trial]) -> None:
    counts = []
    for order in (1, -1):
        counts.append(sum(trial.gain(order) >= TOLERANCE for trial in trials))
        if counts[-1] <= BLIND_EXCEPTIONS:
            return
    require(
        not all(len(trial.wirings) == 1 for trial in trials),
        "you make only one pass. Go back to step 3 until v falls by less than 0.001.",
    )
    raise Mistake(
        f"your hardware is legal, but from {counts[0]} of {len(trials)} random starts, one more "
        "pass of steps 3 to 5 would lower v by 0.001 or more. Algorithm 3 would have made it."
    )


def _explain(trials: list[_Trial]) -> None:
    """Say where the passes that were seen leave the algorithm."""
    require(
        not all(_alike(labels, trial.wirings[0]) for trial in trials for labels in trial.wirings),
        "every pass has the same wiring. Steps 3 and 4 must use the new centres from step 5.",
    )
    longer = [trial for trial in trials if trial.wirings[1:]]
    if not all(_alike(t.wirings[1], t.problem.after(t.wirings[0])) for t in longer):
        name_slip([t.wirings[1] for t in longer], map(_second_wirings, longer), _among)
    for trial in trials:
        path = trial.problem.path(trial.wirings[0])
        for number, (labels, expected) in enumerate(zip(trial.wirings, path, strict=False), 1):
            require(
                _alike(labels, expected),
                f"the wiring of your pass {number} is not what steps 3 and 4 make from the "
                f"samples and the centres of pass {number - 1}.",
            )
        require(
            len(trial.wirings) == len(path) or trial.returns_best(1),
            f"you made {len(trial.wirings)} passes where step 6 makes {len(path)}. Stop after "
            "the first pass whose v is not at least 0.001 below that of the pass before.",
        )
    require(
        not all(_alike(trial.labels, trial.wirings[-1]) for trial in trials),
        "you return the last pass, which can be worse than the one before. Keep the lowest v.",
    )
    raise Mistake("your passes are right, but you do not return the one with the lowest v.")


def _among(labels: Array, wirings: list[Array]) -> bool:
    return any(_alike(labels, others) for others in wirings)


def _second_wirings(trial: _Trial) -> dict[str, Any]:
    """What the second pass's wiring would be with each slip in the samples."""
    F, M, S = trial.problem.F_opt, trial.problem.M, trial.problem.samples
    ours = theirs = trial.problem.fit(trial.wirings[0])[1]
    with suppress(Mistake, IndexError):
        theirs = complex_numbers(parts(trial.fits[0].result, "", "", "")[1], ours.shape)

    def wirings(centres: Array, *samples: Array) -> list[Array]:
        return [take_turns(distances(rows, centres)) for rows in samples]

    given = trial.fits[0].arguments[0] if trial.fits else F
    if np.shape(given) == S.shape and close(given, S):
        return {
            "you give ao_shp the samples. It takes F_opt, and forms them itself.": wirings(
                theirs, S
            )
        }
    return {
        f"the factor sqrt(M) is missing. {SAMPLES}": wirings(ours, S / np.sqrt(M)),
        f"you multiplied by M, and not by its root. {SAMPLES}": wirings(ours, S * np.sqrt(M)),
        f"you used the rows of F_opt, and not of its left singular vectors. {SAMPLES}": (
            wirings(theirs, F, np.sqrt(M) * F)
        ),
        "your ao_shp takes the singular vectors with different phases from those of left_vectors, "
        "so its centres do not fit the samples here. Use left_vectors in ao_shp too.": (
            wirings(theirs, S)
        ),
        "your samples take the singular vectors with different phases from those in ao_shp, so "
        "its centres do not fit them. Form them with left_vectors, as ao_shp does.": (
            wirings(theirs, np.sqrt(M) * raw_vectors(F))
        ),
    }
