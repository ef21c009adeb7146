"""The check of Algorithm 2."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice, product
from typing import Any, NamedTuple

import numpy as np

from ..paper.ao_shp import TOLERANCE
from ._answers import complex_numbers, name_slip, numbers, target, wiring_of
from ._comparing import CONJUGATE, Array, Mistake, close, close_but_for_phase, parts, require, unit
from ._helpers import left_vectors, phases, procrustes, raw_vectors
from ._running import Run, globals_read

#: Each case's users, chains and antennas for each chain.
SIZES = [(3, 4, 6), (2, 3, 5), (4, 5, 7), (3, 3, 4)]
#: How far to follow the iteration, in search of the pass at which an answer stopped.
PASSES = 150

SAMPLES = "The samples are the rows of sqrt(M) U_opt, where M is N_t / N_RF."
_START = "Start each chain with the phases of its samples' first left singular vector."
#: Each slip's message, and how it departs from `_passes`.
SLIPS: dict[str, dict[str, Any]] = {
    f"you used the rows of F_opt, and not of its left singular vectors. {SAMPLES}": {
        "basis": lambda F: F
    },
    f"you start with every phase equal. {_START}": {"start": lambda S: np.ones(len(S))},
    f"you start from the last singular vector. {_START}": {
        "start": lambda S: phases(left_vectors(S)[:, -1])
    },
    f"you start from the samples' first column. {_START}": {"start": lambda S: phases(S[:, 0])},
    f"your start keeps the singular vector's moduli. {_START}": {
        "start": lambda S: left_vectors(S)[:, 0]
    },
    f"your start drops its imaginary parts, as a real array does. {_START}": {
        "start": lambda S: phases(left_vectors(S)[:, 0]).real
    },
    f"in step 2, {CONJUGATE}": {"move": lambda F_rf, S: procrustes(F_rf.T @ S)},
    "step 2 must make the columns of U_BB orthonormal, by the Procrustes solution.": {
        "move": lambda F_rf, S: F_rf.conj().T @ S
    },
    "step 2 must make the columns of U_BB orthonormal. You scaled each centre to length 1.": {
        "move": lambda F_rf, S: unit(F_rf.conj().T @ S, axis=1)
    },
    f"in step 3, {CONJUGATE}": {"turn": lambda S, C: S @ C.T},
    "in step 3 the conjugate belongs on the centre, not on the sample.": {
        "turn": lambda S, C: S.conj() @ C.T
    },
}


class Pass(NamedTuple):
    F_rf: Array
    centres: Array
    v: Any


def _passes(
    F_opt: Array,
    labels: Array,
    basis: Callable[[Array], Array] = left_vectors,
    start: Callable[[Array], Array] = lambda S: phases(left_vectors(S)[:, 0]),
    move: Callable[[Array, Array], Array] = lambda F_rf, S: procrustes(F_rf.conj().T @ S),
    turn: Callable[[Array, Array], Array] = lambda S, C: S @ C.conj().T,
) -> Iterator[Pass]:
    """Algorithm 2 with no rule for stopping, so that the steps and that rule are checked apart."""
    wires = np.eye(labels.max() + 1)[labels]
    samples, F_rf = np.sqrt(wires[:, 0].sum()) * basis(F_opt), wires.astype(complex)
    for n in range(wires.shape[1]):
        F_rf[labels == n, n] = start(samples[labels == n])
    while True:
        centres = move(F_rf, samples)
        F_rf = wires * phases(turn(samples, centres))
        yield Pass(F_rf, centres, np.linalg.norm(samples - F_rf @ centres) ** 2)


def _path(answer: Pass, F_opt: Array, labels: Array, **slip: Any) -> list[Pass]:
    """The passes up to the one that has an answer's F_RF, or none if no pass has."""
    path = []
    for step in islice(_passes(F_opt, labels, **slip), PASSES):
        path.append(step)
        if close_but_for_phase(answer.F_rf, step.F_rf):
            return path
    return []


def _answer(run: Run, F_opt: Array, labels: Array) -> Pass:
    (antennas, users), rf_chains = F_opt.shape, int(labels.max()) + 1
    F_rf, centres, v = parts(run(F_opt, labels), "F_RF", "the centres", "v")
    F_rf = complex_numbers(F_rf, (antennas, rf_chains), "F_RF")
    wiring = wiring_of(F_rf)
    require(
        (wiring == labels).all() or (wiring != np.sort(labels)).any(),
        "your F_RF wires the antennas in consecutive blocks. Antenna i is on chain labels[i], "
        "and those may come in any order.",
    )
    for i, (found, wanted) in enumerate(zip(wiring, labels, strict=True)):
        require(found == wanted, f"antenna {i} is on chain {found}, but labels[{i}] is {wanted}.")
    return Pass(F_rf, complex_numbers(centres, (rf_chains, users), "U_BB"), numbers(v, (), "v"))


def _objective_slips(F_opt: Array, path: list[Pass]) -> dict[str, Any]:
    (F_rf, centres, v), U = path[-1], left_vectors(F_opt)
    (antennas, rf_chains), users = F_rf.shape, U.shape[1]

    def scaled(factor: float) -> Any:
        return np.linalg.norm(factor * U - F_rf @ centres) ** 2

    return {
        "v is the squared norm, and you did not square.": np.sqrt(v),
        f"the factor sqrt(M) is missing. {SAMPLES}": scaled(1),
        f"you multiplied by M, and not by its root. {SAMPLES}": scaled(antennas / rf_chains),
        f"you took M to be N_t / K. {SAMPLES}": scaled(np.sqrt(antennas / users)),
        f"you took M to be 8. {SAMPLES}": scaled(np.sqrt(8)),
        "your v is that of the pass before the last.": path[-2:][0].v,
    }


def check_ao_shp(run: Run, rng: np.random.Generator) -> None:
    cases = [(target(rng, n * M, K), rng.permutation(n * M) % n) for K, n, M in SIZES]
    got = [_answer(run, *case) for case in cases]
    paths = [_path(answer, *case) for answer, case in zip(got, cases, strict=True)]
    if not all(paths):
        # What a missing conjugate does depends on the phases of the singular vectors.
        for basis, (message, slip) in product((left_vectors, raw_vectors), SLIPS.items()):
            steps = {"basis": basis} | slip
            if all(_path(answer, *case, **steps) for answer, case in zip(got, cases, strict=True)):
                raise Mistake(message)
        raise Mistake(
            "your F_RF follows the wiring, but its phases are not those of any pass of "
            "Algorithm 2, from the start in step 1."
        )
    require(
        max(map(len, paths)) > 1,
        "you return the first pass. Go back to step 2 until v falls by less than 0.001.",
    )
    for answer, path in zip(got, paths, strict=True):
        if not close(answer.v, path[-1].v):
            slips = map(_objective_slips, (F_opt for F_opt, _ in cases), paths)
            name_slip([answer.v for answer in got], slips)
            raise Mistake(f"your v is {answer.v:.6g}, but for your F_RF it is {path[-1].v:.6g}.")
    for answer, path in zip(got, paths, strict=True):
        _check_stop(-np.diff([np.inf, *(step.v for step in path)]))
        # These products are the same in every basis of the target, and for any phase of a chain.
        sent, expected = answer.F_rf @ answer.centres, path[-1].F_rf @ path[-1].centres
        require(
            close(sent @ sent.conj().T, expected @ expected.conj().T),
            "F_RF and v are right, but the centres are not those of the last pass's step 2.",
        )
    _check_basis(run, got[0], cases[0][0])


def _check_basis(run: Run, answer: Pass, F_opt: Array) -> None:
    """Any phases of the singular vectors are right, but mkm_ahp must then use the same ones."""
    basis = globals_read(run.function).get("left_vectors", left_vectors)
    with suppress(Exception):  # a helper that fails here has a check of its own
        samples = np.sqrt(len(F_opt) / len(answer.centres)) * basis(F_opt)
        if not close(np.linalg.norm(samples - answer.F_rf @ answer.centres) ** 2, answer.v):
            run.advice.add(
                "But its singular vectors have other phases than left_vectors gives, so its "
                "centres will not fit the samples in the page's mkm_ahp. Use left_vectors in both."
            )


def _check_stop(falls: Array) -> None:
    require(
        falls[-1] < TOLERANCE,
        f"the steps are right, but you return pass {len(falls)}, in which v still fell by "
        f"{falls[-1]:.2g}. Return the first pass in which it falls by less than 0.001.",
    )
    require(
        (falls[:-1] >= TOLERANCE).all(),
        f"the steps are right, but you went on after pass {(falls < TOLERANCE).argmax() + 1}, "
        "the first in which v fell by less than 0.001. Stop there.",
    )
