"""The check of Algorithm 1."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import combinations
from typing import Any

import numpy as np

from ..paper.exact_fhp import exact_fhp
from ._answers import complex_numbers, require_shifters, target
from ._comparing import CONJUGATE, Array, Mistake, close, close_but_for_order
from ._formulas import factors
from ._helpers import exact_factors, left_vectors, phases
from ._running import Run, globals_read

Factors = list[tuple[Array, Array]]

#: Each case's antennas, users and chains, how alike its beams are, and its seed. In the paper's
#: setup any linkage just joins each user's two halves. Alike beams make clusters of several
#: users' chains, and these seeds are among the few on which every linkage below gives other ones.
CASES = [
    (12, 3, 4, 0, 0),
    (10, 4, 8, 0, 0),
    (16, 4, 4, 0, 0),
    (9, 7, 8, 6, 3),
    (9, 7, 8, 6, 63),
    (9, 7, 8, 6, 619),
    (8, 6, 7, 3, 14),
]

_NEAREST = "The distance is 1 over the overlap, and the two nearest are merged."
_MEAN = "The distance between two clusters is the mean over all pairs with one member in each."
_SUM = "Add up the members' contributions, each an analog column times its baseband row."
#: Each slip's message, and how it departs from `_design`.
SLIPS: dict[str, dict[str, Any]] = {
    f"in step 2, {CONJUGATE}": {"distance": lambda A: 1 / abs(A.T @ A)},
    f"you merge the clusters that overlap least. {_NEAREST}": {"distance": lambda A: _overlap(A)},
    f"you merge the clusters that are farthest apart. {_NEAREST}": {"link": lambda D: -D.mean()},
    "do not square the overlap in step 2.": {"distance": lambda A: _overlap(A) ** -2},
    f"you used the distance of the two nearest members. {_MEAN}": {"link": np.min},
    f"you used the distance of the two farthest members. {_MEAN}": {"link": np.max},
    f"you added up the distances, and did not divide by their number. {_MEAN}": {"link": np.sum},
    f"you averaged the overlaps, and not their reciprocals. {_MEAN}": {
        "link": lambda D: 1 / (1 / D).mean()
    },
    f"you averaged two merged clusters' distances without regard to their sizes. {_MEAN}": {
        "halving": True
    },
    f"in step 4 you left out the baseband rows. {_SUM}": {"total": lambda A, B: A},
    f"in step 4 you summed the analog columns. {_SUM}": {
        "total": lambda A, B: A.sum(axis=1, keepdims=True)
    },
    f"in step 4 you kept just one member of each cluster. {_SUM}": {"total": lambda A, B: A[:, :1]},
    "your chains are the conjugates of the right ones.": {"total": lambda A, B: (A @ B).conj()},
}


def _overlap(columns: Array) -> Array:
    return np.asarray(abs(columns.conj().T @ columns))


def _design(
    columns: Array,
    rows: Array,
    rf_chains: int,
    distance: Callable[[Array], Array] = lambda A: 1 / _overlap(A),
    link: Callable[[Array], Any] = np.mean,
    total: Callable[[Array, Array], Array] = np.matmul,
    halving: bool = False,
) -> Array:
    """Steps 2 to 4 on any exact factors, which the package's own function does not take."""
    D, clusters, weight = distance(columns), [[m] for m in range(len(rows))], np.ones(len(rows))

    def apart(pair: tuple[list[int], list[int]]) -> Any:
        a, b = pair
        return weight[a] @ D[a][:, b] @ weight[b] if halving else link(D[a][:, b])

    while len(clusters) > rf_chains:
        a, b = min(combinations(clusters, 2), key=apart)
        clusters.remove(b)
        a.extend(b)
        weight[a] /= 2
    sums = (total(columns[:, members], rows[members]) for members in clusters)
    return phases(np.column_stack([left_vectors(A)[:, 0] for A in sums]))


def _starts(run: Run, targets: list[Array]) -> Iterator[Factors]:
    """The exact factors on which an answer may rest: the reader's own first, if they are exact."""
    if own := globals_read(run.function).get("exact_factors"):
        with suppress(Mistake, AttributeError):  # the helper is blamed for this later
            found = [factors(Run(own, ["F_opt"])(F), F) for F in targets]
            if all(close(A @ B, F) for (A, B), F in zip(found, targets, strict=True)):
                yield found
    yield [exact_factors(F) for F in targets]
    least = (exact_fhp(F, weight=0.5) for F in targets)  # the smallest c_k that will do
    yield [(exact.analog, exact.baseband) for exact in least]


def check_hac_fhp(run: Run, rng: np.random.Generator) -> None:
    targets, got = [], []
    for antennas, users, rf_chains, alike, seed in CASES:
        targets.append(target(np.random.default_rng(seed), antennas, users, alike))
        got.append(complex_numbers(run(targets[-1], rf_chains), (antennas, rf_chains), "F_RF"))
        require_shifters(got[-1], "F_RF")

    def matches(start: Factors, **slip: Any) -> Iterator[bool]:
        for F_rf, exact in zip(got, start, strict=True):
            yield close_but_for_order(F_rf, _design(*exact, F_rf.shape[1], **slip))

    if any(all(matches(start)) for start in _starts(run, targets)):
        return
    start = next(_starts(run, targets))
    for message, slip in SLIPS.items():
        if all(matches(start, **slip)):
            raise Mistake(message)
    agree = list(matches(start))
    unmerged = next(
        i for i, (_, users, rf_chains, *_) in enumerate(CASES) if rf_chains == 2 * users
    )
    where = (
        "It is right with 2K chains, so look at the merging, and at the sum over a cluster."
        if agree[unmerged]
        else "It is wrong even with 2K chains, when nothing should merge, so begin with step 4."
    )
    raise Mistake(
        f"phase shifters can make your F_RF, but its columns are not those of Algorithm 1 in "
        f"{agree.count(False)} of {len(agree)} cases. {where}"
    )
