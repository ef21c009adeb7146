"""What students might hand in: other correct answers, and typical slips."""

import re

import nbformat

from tools import labs

#: Correct answers with other methods, phases, numbering and tie-breaking, by lab and task.
DIFFERENT = {
    "lab1": {
        "array_response": """
def array_response(theta, phi, shape):
    across = np.exp(1j * np.pi * np.arange(shape[0]) * np.sin(theta) * np.sin(phi))
    a = np.kron(across, np.exp(1j * np.pi * np.arange(shape[1]) * np.cos(phi)))
    return a / np.linalg.norm(a)
""",
        "channel_matrix": """
def channel_matrix(gains, arrival, departure, user_array, bs_array):
    H = sum(
        g * np.outer(array_response(*r, user_array), array_response(*t, shape=bs_array).conj())
        for g, r, t in zip(gains, arrival, departure)
    )
    return H * np.sqrt(H.size / len(gains))
""",
        "combiner": """
def combiner(H):
    u = np.linalg.eigh(H @ H.conj().T)[1][:, -1] * np.exp(2.1j)
    return u / abs(u) / len(u) ** 0.5
""",
        "sinr": """
def sinr(H, F, snr_db):
    K, share = len(H), 10 ** (snr_db / 10) / len(H)
    power = lambda k, l: share * abs(H[k] @ F[:, l]) ** 2
    return [power(k, k) / (1 + sum(power(k, l) for l in range(K) if l != k)) for k in range(K)]
""",
        "scale_power": """
def scale_power(F, power=None):
    return F * np.sqrt((power or F.shape[1]) / np.trace(F.conj().T @ F).real)
""",
        "zero_forcing": """
def zero_forcing(H):
    return scale_power(np.linalg.solve(H @ H.conj().T, H).conj().T, power=len(H))
""",
    },
    "lab2": {
        "exact_factors": """
def exact_factors(F):
    c = np.repeat(abs(F).max(axis=0), 2)
    twice, signs = np.repeat(F, 2, axis=1), np.resize([1, -1], len(c))
    F_rf = np.exp(1j * (np.angle(twice) + signs * np.arccos(abs(twice) / (2 * c))))
    return F_rf, c[:, None] * np.kron(np.eye(F.shape[1]), [[1], [1]])
""",
        "chain_distances": """
def chain_distances(F):  # divides by zero on the diagonal, with a warning
    return 1 / (abs(F.T @ F.conj()) * (1 - np.eye(F.shape[1])))
""",
        "agglomerate": """
def agglomerate(D, clusters):
    from itertools import combinations
    groups = [[m] for m in reversed(range(len(D)))]
    while len(groups) > clusters:
        a, b = min(combinations(groups, 2), key=lambda pair: cluster_distance(D, *pair))
        groups = [a + b] + [g for g in groups if g not in (a, b)]
    return np.array([[m in g for g in groups].index(True) for m in range(len(D))])
""",
        "cluster_centre": """
def cluster_centre(F_rf, F_bb, members):
    S = sum(np.outer(F_rf[:, m], F_bb[m]) for m in members)
    return -1j * np.exp(1j * np.angle(np.linalg.eigh(S @ S.conj().T)[1][:, -1]))
""",
        "hac_analog": """
def hac_analog(F_opt, n):
    A, B = exact_factors(F_opt)
    labels = agglomerate(chain_distances(A), n)
    members = lambda c: [m for m, label in enumerate(labels) if label == c]
    return np.array([1j**c * cluster_centre(A, B, members(c)) for c in range(n)][::-1]).T
""",
    },
    "lab3": {
        "best_centres": """
def best_centres(U_opt, F_rf):
    A = F_rf.conj().T @ U_opt
    values, V = np.linalg.eigh(A.conj().T @ A)
    return A @ (V / np.sqrt(values)) @ V.conj().T
""",
        "specific_start": """
def specific_start(U_opt, labels, rf_chains):
    F = np.zeros((len(labels), rf_chains), complex)
    for n in range(rf_chains):
        rows = np.flatnonzero(labels == n)
        u = np.linalg.eigh(U_opt[rows] @ U_opt[rows].conj().T)[1][:, -1]
        F[rows, n] = np.exp(1j * n) * u / abs(u)
    return F
""",
        "alternate": """
def alternate(U, labels, n, tolerance=1e-3):
    F, values, M = specific_start(U, labels, n), [np.inf], len(U) // n
    while True:
        C = best_centres(U, F) * np.exp(1j * np.arange(n))[:, None]
        F = best_phases(U, C, labels)
        values.append(blind_distances(M**0.5 * U, C)[range(len(U)), labels].sum())
        if values[-2] - values[-1] < tolerance:
            return F, C, np.array(values[1:])


def blind_distances(S, C):
    gap = lambda s, c: s - np.exp(1j * np.angle(np.vdot(c, s))) * c
    return np.array([[np.linalg.norm(gap(s, c)) ** 2 for c in C] for s in S])
""",
        "take_turns": """
def take_turns(cost):
    free, labels = list(range(len(cost)))[::-1], [None] * len(cost)
    while free:
        for chain in range(cost.shape[1]):
            pick = min(free, key=lambda i: cost[i, chain])
            labels[pick] = chain
            free.remove(pick)
    return np.array(labels)
""",
    },
    "lab4": {
        "round_phases": """
def round_phases(F, bits):
    allowed = np.exp(2j * np.pi * np.arange(2**bits) / 2**bits)
    return np.where(F == 0, 0, allowed[abs(F[..., None] - allowed).argmin(axis=-1)])
""",
        "rzf_baseband": """
def rzf_baseband(H, F, snr_db):
    B = H @ F
    left = B.conj().T @ B + len(H) * 10 ** (-snr_db / 10) * F.conj().T @ F
    X = np.linalg.solve(left, B.conj().T)
    return X / np.linalg.norm(F @ X) * len(H) ** 0.5
""",
    },
}

_ENTRY = "return best, tuned_baseband(H_eq, best)"
_START = "rng = np.random.default_rng(0)"


def _quick_entry(*lines):
    """An edit that makes `design` return the greedy design, after running some lines."""
    first = "F_rf = greedy(H_eq); F_bb = rzf_baseband(H_eq, F_rf, 0)"
    return _START, "\n    ".join([first, *lines, "return F_rf, F_bb"])


#: The contest's entry with its chains in reverse order and turned by a quarter.
RENUMBERED = (_ENTRY, "best = 1j * best[:, ::-1]; " + _ENTRY)
GREEDY = _quick_entry()

# fmt: off
#: Each slip's lab and task, the text of the solution to replace, its replacement, and the advice.
SLIPS = {
    "unnormalised": ("lab1", "array_response", " / np.sqrt(W * V)", "", "norm must be 1"),
    "element-order": ("lab1", "array_response", "w, v = np.divmod(np.arange(W * V), V)",
                      "v, w = np.divmod(np.arange(W * V), W)", "v runs fastest"),
    "ray-conjugate": ("lab1", "channel_matrix", ".conj()", "", "conjugate is missing"),
    "ray-scale": ("lab1", "channel_matrix", " / len(gains)", "", "factor in front"),
    "moduli-kept": ("lab1", "combiner", "np.exp(1j * np.angle(u))", "u", "cannot change a modulus"),
    "borrowed": ("lab1", "combiner", "return ", "return hp.combiner(H_k) # ", "yourself"),
    "row-conjugate": ("lab1", "equivalent_channel", ".conj()", "", "conjugate is missing"),
    "noise": ("lab1", "sinr", "len(H_eq) /", "1 /", "K / rho, not 1 / rho"),
    "decibels": ("lab1", "sinr", "snr_db / 10", "snr_db / 20", "ratio of powers"),
    "leakage": ("lab1", "sinr", "axis=1", "axis=0", "summed column k"),
    "own-stream": ("lab1", "sinr", " - signal", "", "not interference"),
    "per-column": ("lab1", "scale_power", "np.sqrt(F.shape[1]) / np.linalg.norm(F)",
                   "1 / np.linalg.norm(F, axis=0)", "each column separately"),
    "in-place": ("lab1", "scale_power", "return F *", "F *=", "changed its input"),
    "mf-conjugate": ("lab1", "matched_filter", ".conj()", "", "conjugate is missing"),
    "unscaled": ("lab1", "zero_forcing", "scale_power", "", "power is wrong"),
    "regulariser": ("lab1", "regularised", "beta = K", "beta = 1", "K / rho, not 1 / rho"),
    "arccos": ("lab2", "exact_factors", "(2 * c)", "c", "twice F_opt"),
    "real-array": ("lab2", "exact_factors", ", complex)", ")", "complex array"),
    "overlap-conjugate": ("lab2", "chain_distances", ".conj()", "", "conjugate is missing"),
    "single-pair": ("lab2", "cluster_distance", ".mean()", ".min()", "single linkage"),
    "single": ("lab2", "agglomerate", "cluster_distance(D, groups[c], groups[d])",
               "D[np.ix_(groups[c], groups[d])].min()", "single linkage"),
    "complete": ("lab2", "agglomerate", "cluster_distance(D, groups[c], groups[d])",
                 "D[np.ix_(groups[c], groups[d])].max()", "complete linkage"),
    "ready-made": ("lab2", "agglomerate", "return labels",
                   "from scipy.cluster.hierarchy import average; average(D)", "yourself"),
    "no-baseband": ("lab2", "cluster_centre", " @ F_bb[members]", "", "left out F_bb"),
    "borrowed-hac": ("lab2", "hac_analog", "return ",
                     "return hp.hac_fhp(F_opt, rf_chains).analog # ", "yourself"),
    "own-norm": ("lab2", "ls_baseband", "(F_rf @ F_bb)", "(F_bb)", "by its own norm"),
    "zf-per-column": ("lab2", "zf_baseband", "np.sqrt(len(H_eq)) / np.linalg.norm(F_rf @ F_bb)",
                      "1 / np.linalg.norm(F_rf @ F_bb, axis=0)", "each column separately"),
    "phase-conjugate": ("lab3", "best_phases", ".conj()", "", "needs a conjugate"),
    "from-the-checks": ("lab3", "best_phases", "return ",
                        "return check._best_phases(U_opt, centres, labels) # ", "yourself"),
    "v-twice": ("lab3", "best_centres", "U @ Vh", "U @ Vh.conj().T", "use it as it is"),
    "last-vector": ("lab3", "specific_start", "[:, 0]", "[:, -1]", "first left singular"),
    "no-root-m": ("lab3", "alternate", "np.sqrt(len(U_opt) / rf_chains) * ", "", "sqrt(M)"),
    "fixed-tolerance": ("lab3", "alternate", ">= tolerance", ">= 0.1", "stop after the first"),
    "euclidean": ("lab3", "blind_distances", "np.abs(", "np.real(", "Euclidean"),
    "all-at-once": ("lab3", "take_turns", "turn % rf_chains", "turn * rf_chains // antennas",
                    "must take turns"),
    "last-round": ("lab3", "mkm", "np.argmin(history)", "-1", "best round"),
    "floor": ("lab4", "round_phases", "np.round", "np.floor", "rounded down"),
    "lost-zeros": ("lab4", "round_phases", "np.abs(F_rf) * ", "", "must stay zero"),
    "no-m": ("lab4", "rzf_baseband", "M * K", "K", "left out M"),
    "times-beta": ("lab4", "total_error", "/ beta", "* beta", "divide by beta"),
    "mutates": ("lab4", "design", *_quick_entry("H_eq *= 10"), "changed its input"),
    "nan": ("lab4", "design", *_quick_entry("F_bb[0, 0] = np.nan"), "NaN"),
    "wiring": ("lab4", "design", *_quick_entry("F_rf[0] = np.roll(F_rf[0], 1)"),
               "each chain has 8 antennas"),
    "off-grid": ("lab4", "design", *_quick_entry("F_rf *= np.exp(0.1j)"), "2-bit grid"),
    "loud": ("lab4", "design", *_quick_entry("F_bb *= 1.01"), "power is wrong"),
    "borrowed-entry": ("lab4", "design", *_quick_entry("hp.design(H_eq, 'mkm-ahp')"), "yourself"),
}
# fmt: on


def task_of(cell):
    """A cell's nbgrader name, if it has one."""
    return cell.metadata.get("nbgrader", {}).get("grade_id")


def solutions(lab):
    """The source notebook's answers, by task."""
    cells = nbformat.read(labs.labs()[lab], 4).cells
    return {
        task_of(cell): re.sub(r" *### (BEGIN|END) SOLUTION\n?", "", cell.source)
        for cell in cells
        if task_of(cell) and cell.metadata.nbgrader.solution
    }


def edited(answers, task, old, new):
    """Some answers, with one changed."""
    assert old in answers[task], f"the solution of {task} no longer contains {old!r}"
    return answers | {task: answers[task].replace(old, new)}


def with_slips(lab, *names):
    """A lab's solutions, with some slips in them."""
    answers = solutions(lab)
    for name in names:
        answers = edited(answers, *SLIPS[name][1:4])
    return answers


def different(lab):
    """A full set of correct answers that differ from ours."""
    answers = solutions(lab) | DIFFERENT[lab]
    return edited(answers, "design", *RENUMBERED) if lab == "lab4" else answers
