"""The page's four small helpers: their checks, and right versions of all that others may call."""

from typing import Any

import numpy as np

from .. import _linalg
from ..paper import ao_shp as algorithm_2
from ..paper import mkm_ahp as algorithm_3
from ..paper.exact_fhp import exact_fhp
from ._answers import complex_numbers
from ._comparing import Array, close, close_but_for_phase, gaussian, require, unit
from ._running import Run


def phases(A: Any) -> Array:
    return np.asarray(np.exp(1j * np.angle(A)))


def at_full_power(F: Array) -> Array:
    return np.asarray(np.sqrt(F.shape[1]) * unit(F))


def left_vectors(A: Any) -> Array:
    return _linalg.left_singular_vectors(np.asarray(A))


def raw_vectors(A: Any) -> Array:
    """The same vectors, with whatever phases NumPy gives them."""
    return np.asarray(np.linalg.svd(A, full_matrices=False).U)


def procrustes(B: Any) -> Array:
    U, _, Vh = np.linalg.svd(B, full_matrices=False)
    return np.asarray(U @ Vh)


def exact_factors(F_opt: Array) -> tuple[Array, Array]:
    exact = exact_fhp(F_opt)
    return exact.analog, exact.baseband.real


def ao_shp(F_opt: Array, labels: Any) -> tuple[Array, Array, float]:
    result = algorithm_2.ao_shp(F_opt, int(max(labels)) + 1, labels=labels)
    return result.analog, result.centres, float(result.history[-1])


def distances(samples: Array, centres: Array) -> Array:
    return np.asarray(algorithm_3._distances(samples[None], centres[None])[0])


def take_turns(cost: Any) -> Array:
    return np.asarray(algorithm_3.take_turns(np.asarray(cost)[None])[0])


#: What each of the four must give.
PURPOSES = {
    "phases": "the same angles, with every size 1",
    "at_full_power": "the same precoder, scaled so that its squared norm is K",
    "left_vectors": "the left singular vectors of the thin SVD, as columns, strongest first",
    "procrustes": "the nearest matrix with orthonormal columns",
}


def check_helper(name: str, run: Run, rng: np.random.Generator) -> None:
    """Check one of the four."""
    same = close_but_for_phase if name == "left_vectors" else close
    for A in (gaussian(rng, 5, 3), gaussian(rng, 4, 4)):
        got = complex_numbers(run(A), A.shape)
        require(same(got, globals()[name](A)), f"it should give {PURPOSES[name]}.")
