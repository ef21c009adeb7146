"""What readers might write: right answers that share no code with the page, and typical slips."""

#: Algorithm 2 with raw SVDs, loops and no helper.
_LOOPS = """
def ao_shp(target, chain_of):
    N, K = target.shape
    R = len(set(chain_of))
    S = np.linalg.svd(target)[0][:, :K] * (N // R) ** 0.5
    f = [0] * N
    for n in range(R):
        mine = [i for i in range(N) if chain_of[i] == n]
        u = np.linalg.svd(S[mine])[0][:, 0]
        for place, i in enumerate(mine):
            f[i] = u[place] / abs(u[place])
    values = []
    while len(values) < 2 or values[-2] - values[-1] >= 1e-3:
        F = [[f[i] if chain_of[i] == n else 0 for n in range(R)] for i in range(N)]
        B = np.zeros((R, K), complex)
        for n in range(R):
            for k in range(K):
                for i in range(N):
                    B[n, k] += np.conj(F[i][n]) * S[i, k]
        U, _, Vh = np.linalg.svd(B)
        C = U[:, :K] @ Vh
        v = 0
        for i in range(N):
            z = 0
            for k in range(K):
                z += S[i, k] * np.conj(C[chain_of[i], k])
            f[i] = np.exp(1j * np.angle(z))
            for k in range(K):
                v += np.abs(S[i, k] - f[i] * C[chain_of[i], k]) ** 2
        values.append(v)
    return [np.array([[f[i] * (chain_of[i] == n) for n in range(R)] for i in range(N)]), C, v]
"""

#: Algorithm 3 in one piece, so that the check sees none of its passes.
ALL_IN_ONE = """
def mkm_ahp(F, R, generator):
    N, K = F.shape
    S = np.sqrt(N / R) * np.linalg.svd(F, full_matrices=False)[0]
    C = np.linalg.qr(generator.standard_normal((R, 2 * K)).view(complex))[0]
    passes = []
    while len(passes) < 2 or passes[-2][0] - passes[-1][0] >= 1e-3:
        D = (abs(S) ** 2).sum(1)[:, None] - 2 * abs(S @ C.conj().T)
        labels = np.zeros(N, int)
        for n in list(range(R)) * (N // R):
            i = D[:, n].argmin()
            labels[i], D[i] = n, np.inf
        A, v = np.zeros((N, R), complex), [np.inf]
        for n in range(R):
            u = np.linalg.svd(S[labels == n])[0][:, 0]
            A[labels == n, n] = u / abs(u)
        while len(v) < 2 or v[-2] - v[-1] >= 1e-3:
            U, _, Vh = np.linalg.svd(A.conj().T @ S, full_matrices=False)
            fitted = U @ Vh
            A = (A != 0) * np.exp(1j * np.angle(S @ fitted.conj().T))
            v.append(np.sum(abs(S - A @ fitted) ** 2))
        C = fitted
        passes.append((v[-1], A, labels))
    return min(passes, key=lambda p: p[0])[1:]
"""

_TURNED_VECTORS = """
def left_vectors(A):
    U = np.linalg.svd(A, full_matrices=False)[0]
    return U * np.exp(1j * np.arange(1, U.shape[1] + 1))
"""

_OTHER_FACTORS = """
def exact_factors(F):
    c = 0.7 * abs(F).max()
    angle, delta = np.angle(F), np.arccos(abs(F) / c / 2)
    halves = np.exp(1j * np.hstack([angle + delta, angle - delta]))
    return halves, c * np.vstack([np.eye(F.shape[1])] * 2)
"""

_RECURSIVE_MKM = """
def mkm_ahp(target, chains, random):
    S = left_vectors(target) * (len(target) / chains) ** 0.5
    draws = [[complex(random.normal(), random.normal()) for _ in S.T] for _ in range(chains)]

    def improve(centres, best):
        labels = take_turns(distances(centres=centres, samples=S))
        F, centres, v = ao_shp(target, labels)
        if best and v > best[0] - 0.001:
            return min(best, (v, F, labels), key=lambda entry: entry[0])
        return improve(centres, (v, F, labels))

    _, F, labels = improve(np.linalg.qr(draws)[0], None)
    return (1j * F).tolist(), labels.tolist()
"""

#: Each right answer's function, and the code that follows the page's. A pair edits the page's.
RIGHT = {
    "rate-loops": (
        "sum_rate",
        """
def sum_rate(H, F, snr):
    import math
    K, total = F.shape[1], 0
    for k in range(K):
        powers = [abs(sum(H[k] * F[:, l])) ** 2 * 10 ** (snr / 10) / K for l in range(K)]
        total += math.log(1 + powers.pop(k) / (1 + sum(powers)), 2)
    return total
""",
    ),
    "rate-as-a-difference": (
        "sum_rate",
        """
def sum_rate(H_eq, F, snr_db=0, verbose=True):
    G = np.einsum("ki,il->kl", H_eq, F)
    P = G * G.conj()
    everything = P.sum(1) + len(P) * 10 ** (-snr_db / 10)
    print(P, 1 / np.zeros(1))
    return np.sum(np.log2(everything) - np.log2(everything - np.diag(P)))
""",
    ),
    "zf-solve": (
        "with_zf_baseband",
        """
def with_zf_baseband(H, A):
    B = H @ A
    F = A @ np.linalg.solve(B @ B.conj().T, B).conj().T
    return (F * (len(H) / np.vdot(F, F).real) ** 0.5).tolist()
""",
    ),
    "zf-lstsq-turned": (
        "with_zf_baseband",
        """
def with_zf_baseband(H, A):
    turns = np.diag(1j ** np.arange(len(H)))
    return at_full_power(A @ np.linalg.lstsq(H @ A, turns)[0])
""",
    ),
    "factors-stacked": ("exact_factors", _OTHER_FACTORS),
    "factors-loops": (
        "exact_factors",
        """
def exact_factors(F):
    columns, rows = [], []
    for k, f in enumerate(F.T):
        c = max(abs(f)) / 2
        for sign in (1, -1):
            x = abs(f) / (2 * c)
            columns.append(1j * f / abs(f) * (x + sign * 1j * np.sqrt(1 - x**2)))
            rows.append([-1j * c * (l == k) for l in range(F.shape[1])])
    return [np.transpose(columns), rows]
""",
    ),
    "hac-own-factors": ("hac_fhp", _OTHER_FACTORS),
    "hac-turned-vectors": ("hac_fhp", _TURNED_VECTORS),
    "hac-loops": (
        "hac_fhp",
        """
def hac_fhp(F, n):
    A, B = exact_factors(F)
    groups = [{m} for m in reversed(range(len(B)))]
    while len(groups) != n:
        scores = {}
        for p in range(len(groups)):
            for q in range(p):
                d = [1 / abs(np.vdot(A[:, a], A[:, b])) for a in groups[p] for b in groups[q]]
                scores[p, q] = sum(d) / len(d)
        p, q = min(scores, key=scores.get)
        groups.append(groups.pop(p) | groups.pop(q))
    sums = [sum(np.outer(A[:, m], B[m]) for m in group) for group in groups]
    U = np.array([np.linalg.eigh(S @ S.conj().T)[1][:, -1] for S in sums]).T
    return U / abs(U)
""",
    ),
    "hac-updated-table": (
        "hac_fhp",
        """
def hac_fhp(F_opt, rf_chains):
    delta = np.arccos(abs(F_opt) / abs(F_opt).max(0) / 2)
    A = np.hstack([np.exp(1j * (np.angle(F_opt) + s * delta)) for s in (1, -1)])
    B = np.tile(np.diag(abs(F_opt).max(0)), (2, 1))
    D, of = len(A) / abs(A.T @ A.conj()), np.arange(len(B))
    np.fill_diagonal(D, np.inf)
    for _ in range(len(B) - rf_chains):
        a, b = np.unravel_index(D.argmin(), D.shape)
        D[a] = D[:, a] = np.average(D[[a, b]], 0, [sum(of == a), sum(of == b)])
        D[b] = D[:, b] = np.inf
        of[of == b] = a
    U = [np.linalg.svd(A[:, of == a] @ B[of == a])[0][:, 0] for a in set(of)]
    return np.exp(1j * np.angle(U)).T
""",
    ),
    "ao-loops": ("ao_shp", _LOOPS),
    "ao-turned-vectors": ("ao_shp", _TURNED_VECTORS),
    "ao-another-basis": (
        "ao_shp",
        """
def ao_shp(F_opt, labels):
    mask = labels[:, None] == np.unique(labels)
    Q = np.linalg.qr(F_opt)[0]
    start = [np.linalg.eigh(B @ B.conj().T)[1][:, -1] for B in mask.T[:, :, None] * Q]
    F, last = mask * np.exp(1j * np.angle(start)).T, None
    for _ in range(1000):
        C = procrustes(F.conj().T @ Q)
        F = np.where(mask, phases(Q @ C.conj().T), 0)
        v = float(np.sum(abs(mask.sum(0)[0] ** 0.5 * Q - F @ C) ** 2))
        if last is not None and abs(last - v) < 1e-3:
            break
        last = v
    return F, C, v
""",
    ),
    "distances-by-turning": (
        "distances",
        """
def distances(S, C):
    gap = lambda s, c: s - np.exp(1j * np.angle(np.vdot(c, s))) * c
    return [[np.linalg.norm(gap(s, c)) ** 2 for c in C] for s in S]
""",
    ),
    "distances-complex": (
        "distances",
        """
def distances(S, C):
    D = np.zeros((len(S), len(C)))
    for i, n in np.ndindex(D.shape):
        D[i, n] = np.vdot(S[i], S[i]) + np.vdot(C[n], C[n]) - 2 * abs(np.vdot(S[i], C[n]))
    return D
""",
    ),
    "turns-last-of-a-tie": (
        "take_turns",
        """
def take_turns(D):
    free, labels = list(range(len(D)))[::-1], [None] * len(D)
    while free:
        for chain in range(D.shape[1]):
            pick = min(free, key=lambda i: D[i, chain])
            labels[pick] = chain
            free.remove(pick)
    return labels
""",
    ),
    "turns-sorted": (
        "take_turns",
        """
def take_turns(cost):
    wishes, chain = [iter(np.argsort(column)) for column in cost.T], {}
    while len(chain) < len(cost):
        n = len(chain) % len(wishes)
        chain[next(i for i in wishes[n] if i not in chain)] = n
    return np.array([chain[i] for i in range(len(cost))], np.uint8)
""",
    ),
    "mkm-recursive": ("mkm_ahp", _RECURSIVE_MKM),
    "mkm-turned-vectors": ("mkm_ahp", _TURNED_VECTORS),
    "mkm-all-in-one": ("mkm_ahp", ALL_IN_ONE),
    "mkm-all-in-one-from-the-last-chain": (
        "mkm_ahp",
        ALL_IN_ONE.replace("list(range(R))", "list(range(R))[::-1]"),
    ),
    "mkm-slow": (
        "mkm_ahp",
        _LOOPS + "left_vectors = lambda A: np.linalg.svd(A, full_matrices=False)[0]",
    ),
    "mkm-renumbered": (
        "mkm_ahp",
        ("return best", "return np.roll(best[0], 1, axis=1), (best[1] + 1) % rf_chains"),
    ),
    "mkm-from-the-last-chain": (
        "mkm_ahp",
        ("take_turns(cost)", "rf_chains - 1 - take_turns(cost[:, ::-1])"),
    ),
    "mkm-refits-the-best": (
        "mkm_ahp",
        ("return best", "return ao_shp(F_opt, best[1])[0], best[1]"),
    ),
    "mkm-other-draws": ("mkm_ahp", ("real + 1j * imaginary", "imaginary + 1j * real[::-1]")),
}

_LINK = "distance[np.ix_(*pair)].mean()"
_HALVING = """D = distance
    while len(clusters) > rf_chains:
        a, b = min(combinations(clusters, 2), key=lambda pair: D[pair[0][0], pair[1][0]])
        D[a[0]] = D[:, a[0]] = (D[a[0]] + D[b[0]]) / 2
        clusters.remove(b)
        a.extend(b)
    while False:"""
_TOTAL = "columns[:, members] @ rows[members]"
_AO_ROOT, _MKM_ROOT = "np.sqrt(len(labels) / rf_chains)", "np.sqrt(antennas / rf_chains)"
_START = "phases(left_vectors(samples[labels == n])[:, 0])"
_STOP = "if before - v < 0.001:"
_ZF = "at_full_power(F_rf @ np.linalg.pinv(H_eq @ F_rf))"

# fmt: off
#: For each function: the page's text to replace, its replacement, and what the check must say.
SLIPS = {
    "sum_rate": [
        ("axis=1", "axis=0", "summed column k"),
        (")).sum()", "))[0]", "first user's rate alone"),
        (")).sum()", "))[-1]", "last user's rate alone"),
        (")).sum()", "))[1:].sum()", "first user is left out"),
        (" - signal", "", "not interference"),
        ("noise + interference", "noise", "interference is missing"),
        (" ** 2", "", "did not square"),
        ("abs(H_eq @ F)", "(H_eq @ F)", "take abs before"),
        ("H_eq @ F", "H_eq.conj() @ F", "needs no conjugate"),
        ("len(H_eq) /", "1 /", "not 1 / rho"),
        ("len(H_eq) /", "len(F) /", "not the antennas"),
        ("len(H_eq) /", "8 /", "used 8 for K"),
        ("len(H_eq) /", "USERS /", "reads USERS from outside"),
        ("len(H_eq) /", "len(H_eq) *", "not K times rho"),
        ("snr_db / 10", "snr_db / 20", "ratio of powers"),
        ("10 ** (snr_db / 10)", "snr_db", "in decibels"),
        ("1 + signal", "signal", "the 1 is missing"),
        ("log2", "log", "natural logarithm"),
        ("log2", "log10", "base 10"),
        (")).sum()", ")).mean()", "Add them up"),
        (")).sum()", "))", "one number, but has shape (3,)"),
        ("(H_eq, F,", "(H, F,", "reads H_eq from outside"),
        ("return ", "", "returned None"),
        (", snr_db)", ")", "must take the arguments (H_eq, F, snr_db)"),
        ("return ", "return hp.sum_rate(H_eq, F) # ", "hands the work to hpcode's sum_rate"),
    ],
    "with_zf_baseband": [
        ("np.linalg.pinv(H_eq @ F_rf)", "(B := H_eq @ F_rf).T @ np.linalg.inv(B @ B.T)", "conj"),
        ("at_full_power", "", "not scaled"),
        ("at_full_power(F_rf @ ", "F_rf @ at_full_power(", "by its own norm"),
        ("at_full_power", "(lambda F: F / np.linalg.norm(F))", "is 1, and must be K"),
        ("at_full_power", "(lambda F: F / np.linalg.norm(F, axis=0))", "each column separately"),
        ("at_full_power", "3 * at_full_power", "power is wrong"),
        ("(F_rf @ np", "(np", "has shape (5, 3), not (12, 3)"),
        ("pinv", "inv", "H_eq of shape (3, 12), F_rf of shape (12, 5)"),
        ("pinv(H_eq @ F_rf)", "pinv(F_rf) @ np.linalg.pinv(H_eq)", "least-squares"),
        ("np.linalg.pinv(H_eq @ F_rf)", "(H_eq @ F_rf).conj().T", "aims at each user"),
        (_ZF, "at_full_power(np.linalg.pinv(H_eq))", "digital target"),
        ("return ", "F_rf = left_vectors(F_rf); return ", "radiates least"),
    ],
    "exact_factors": [
        ("(2 * c)", "c", "twice F_opt"),
        ("np.diag(c)", "np.diag(c / 2)", "half of F_opt"),
        ("np.diag(c)", "np.eye(len(c))", "hold 1 where"),
        ("phases(F_opt)", "phases(F_opt.conj())", "conjugate of F_opt"),
        ("phases(F_opt)", "1", "but not its phases"),
        ("phases(F_opt)", "F_opt", "has modulus"),
        ("/ turn", "* turn", "the same way"),
        ("axis=2", "axis=1", "different orders"),
        ("np.repeat(np.diag(c), 2, axis=0)", "np.tile(np.diag(c), (2, 1))", "different orders"),
        (".max(axis=0)", ".min(axis=0)", "NaN"),
        ("return halves", "return halves.astype(float)", "is real, and should be complex"),
        (", np.repeat(np.diag(c), 2, axis=0)", "", "return 2 things"),
        ("    turn =", "    F_opt /= c\n    turn =", "changed its input F_opt"),
    ],
    "hac_fhp": [
        ("left_vectors(total)[:, 0]", "np.linalg.svd(total).U[0]", "begin with step 4"),
        ("min(pairs, key", "min(list(pairs)[1:], key", "look at the merging"),
        ("phases(left_vectors(total)[:, 0])", "left_vectors(total)[:, 0]", "has modulus"),
        (".conj()", "", "conjugate is missing"),
        ("1 / abs", "abs", "the two nearest are merged"),
        ("min(", "max(", "the two nearest are merged"),
        (" @ columns)", " @ columns) ** 2", "do not square"),
        (".mean()", ".min()", "two nearest members"),
        (".mean()", ".max()", "two farthest members"),
        (".mean()", ".sum()", "did not divide"),
        (_LINK, "-(1 / distance)[np.ix_(*pair)].mean()", "averaged the overlaps"),
        ("while len(clusters) > rf_chains:", _HALVING, "without regard to their sizes"),
        (_TOTAL, "columns[:, members]", "left out the baseband rows"),
        (_TOTAL, "columns[:, members].sum(1)[:, None]", "summed the analog columns"),
        (_TOTAL, "columns[:, members[:1]]", "just one member"),
        ("left_vectors(total)", "left_vectors(total.conj())", "conjugates of the right ones"),
        ("> rf_chains", ">= rf_chains", "has shape (12, 3), not (12, 4)"),
        ("> rf_chains", "> 8", "has shape"),
        ("np.column_stack", "np.array", "has shape (4, 12), not (12, 4)"),
        ("np.column_stack(centres)", "hp.hac_fhp(F_opt, rf_chains).analog", "hands the work"),
    ],
    "ao_shp": [
        ("wires * ", "", "wired to 4 chains"),
        ("    wires =", "    labels = np.sort(labels)\n    wires =", "consecutive blocks"),
        ("wires * phases", "wires * ", "has modulus"),
        (", complex)", ")", "drops its imaginary parts"),
        (f"{_AO_ROOT} * ", "", "sqrt(M) is missing"),
        (_AO_ROOT, "len(labels) / rf_chains", "not by its root"),
        (_AO_ROOT, "np.sqrt(len(labels) / F_opt.shape[1])", "M to be N_t / K"),
        (_AO_ROOT, "np.sqrt(8)", "M to be 8"),
        ("left_vectors(F_opt)", "F_opt", "rows of F_opt"),
        (_START, "1", "every phase equal"),
        ("[:, 0]", "[:, -1]", "last singular vector"),
        (_START, "phases(samples[labels == n, 0])", "first column"),
        (_START, _START.removeprefix("phases"), "keeps the singular vector's moduli"),
        ("F_rf.conj()", "F_rf", "in step 2, a conjugate"),
        ("procrustes", "", "by the Procrustes solution"),
        ("centres.conj()", "centres", "in step 3, a conjugate"),
        ("samples @ centres.conj()", "samples.conj() @ centres", "belongs on the centre"),
        (" ** 2", "", "did not square"),
        (_STOP, "if True:", "first pass"),
        (_STOP, "if v - before < 0.001:", "first pass"),
        ("0.001", "0.1", "v still fell"),
        ("0.001", "1e-6", "went on after"),
        ("centres, v  #", "centres, before  #", "pass before the last"),
        ("F_rf, centres, v  #", "F_rf, centres.conj(), v  #", "centres are not"),
        ("F_rf, centres, v  #", "F_rf  #", "return 3 things"),
        (_STOP, "if v < 0.001:", "did not stop"),
        ("F_rf, centres, v  #", "F_rf, centres.T, v  #", "U_BB has shape (3, 4), not (4, 3)"),
    ],
    "distances": [
        ("s_squared[:, None]", "s_squared[:, None] ** 0.5", "norm of the sample must"),
        ("+ c_squared", "+ c_squared**0.5", "norm of the centre must"),
        ("2 * abs(", "2 * np.real(", "not blind to phase"),
        ("2 * abs(", "2 * (", "a complex number"),
        (".conj()", "", "conjugate is missing"),
        ("2 * abs", "abs", "the 2 is missing"),
        ("- 2", "+ 2", "You added it"),
        (".T)", ".T) ** 2", "do not square"),
        ("s_squared[:, None] + ", "", "norm of the sample is missing"),
        (" + c_squared", "", "norm of the centre is missing"),
        (" + c_squared", " + 1", "norm 1"),
        ("s_squared[:, None] + c_squared", "s_squared[:, None]**.5 + c_squared**.5", "be squared"),
        ("[:, None]", "", "raised ValueError"),
    ],
    "take_turns": [
        ("return labels", "return cost.argmin(axis=1)", "each antenna chose"),
        ("turn % rf_chains", "turn * rf_chains // antennas", "whole share at once"),
        ("cost[:, n]", "-cost[:, n]", "farthest"),
        ("return labels", "return labels + 1", "from 0, not from 1"),
        ("labels < 0", "True", "has the label -1"),
        ("antennas, -1)", "antennas, -1.0)", "must be integers"),
        ("turn % rf_chains", "turn % 2", "the chains got [10, 10, 0, 0]"),
        ("    return", "        cost[labels >= 0] = np.inf\n    return", "changed its input cost"),
    ],
    "mkm_ahp": [
        (_STOP, "if True:", "only one pass"),
        ("if v < before:", "if True:", "return the last pass"),
        ("if v < before:", "if before == np.inf:", "not return the one with the lowest v"),
        ("F_rf, centres, v =", "F_rf, _, v =", "every pass has the same wiring"),
        (f"{_MKM_ROOT} * ", "", "sqrt(M) is missing"),
        (_MKM_ROOT, "antennas / rf_chains", "not by its root"),
        ("left_vectors(F_opt)", "F_opt", "rows of F_opt"),
        ("left_vectors(F_opt)", "np.linalg.svd(F_opt, False)[0]", "different phases"),
        ("ao_shp(F_opt, labels)", "ao_shp(samples, labels)", "give ao_shp the samples"),
        ("take_turns(cost)", "cost.argmin(axis=1)", "each must get M = 10"),
        ("return best", "return best[0], labels", "from the same pass"),
        ("return best", "return F_rf, best[1]", "from the same pass"),
        ("return best", "return best[0]", "return 2 things"),
        ("return best", "return best[0].conj(), best[1]", "its phases are not"),
        ("rng.normal", "np.random.default_rng(0).normal", "same whatever rng is"),
        ("rng.normal", "np.random.default_rng().normal", "same rng gave two"),
        ("rf_chains, rng)", "rf_chains, generator)", "reads rng from outside"),
        ("procrustes", "", "not orthonormal"),
        ("real + 1j * imaginary", "real", "centres are real"),
        (_STOP, "if before < np.inf:", "passes where step 6 makes"),
        ("0.001", "0.5", "passes where step 6 makes"),
    ],
}

#: Wrong answers of no known kind, and all that can truthfully be said of them.
UNKNOWN = [
    ("sum_rate", "1 + signal", "1.3 + signal", "your sum rate is"),
    ("with_zf_baseband", "pinv(H_eq @ F_rf)", "pinv(H_eq @ F_rf + 1)", "not diagonal"),
    ("exact_factors", "(2 * c)", "(3 * c)", "misses F_opt by 33.3%"),
    ("hac_fhp", _LINK, "np.median(distance[np.ix_(*pair)])", "not those of Algorithm 1"),
    ("hac_fhp", _TOTAL, f"{_TOTAL} + 0.1", "not those of Algorithm 1"),
    ("ao_shp", _START, "phases(samples[labels == n].sum(1))", "not those of any pass"),
    ("ao_shp", " ** 2", " ** 2 + 1", "but for your F_RF it is"),
    ("distances", "2 * abs", "3 * abs", "your distance from sample"),
    ("take_turns", "cost[:, n]", "cost[:, n - 1]", "every chain has its share, but not"),
    ("mkm_ahp", "samples, centres)", "samples, centres.conj())", "wiring of your pass 2"),
]

#: Slips in `ALL_IN_ONE`, which the check can detect but not name.
UNSEEN = {
    "one-pass": ("len(passes) < 2 or passes[-2][0] - passes[-1][0] >= 1e-3", "not passes"),
    "last-pass": ("min(passes, key=lambda p: p[0])", "passes[-1]"),
    "centres-kept": ("C = fitted", "pass"),
    "no-root-m": ("- 2 * abs(S", "- 2 * (N / R) ** 0.5 * abs(S"),
    "target-rows": ("2 * abs(S", "2 * abs(F"),
}
# fmt: on
