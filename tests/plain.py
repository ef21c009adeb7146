"""The paper's pseudocode, step by step, for one channel at a time. It uses nothing of hpcode.

The tests hold the batched algorithms to these, and the benchmark times them side by side.
"""

import numpy as np


def phases(z):
    return np.exp(1j * np.angle(z))


def first_entry_real(u):
    """The book's convention for a singular vector's free phase."""
    anchor = next(entry for entry in u if abs(entry) >= 1e-3 * np.abs(u).max())
    return u / phases(anchor)


def first_singular_vector(A):
    return first_entry_real(np.linalg.svd(A, full_matrices=False)[0][:, 0])


def left_basis(F_opt):
    U = np.linalg.svd(F_opt, full_matrices=False)[0]
    return np.column_stack([first_entry_real(u) for u in U.T])


def nearest_semi_unitary(A):
    U, _, Vh = np.linalg.svd(A, full_matrices=False)
    return U @ Vh


def equivalent_channel(H):
    """Equations (11) and (15)."""
    return np.array([(phases(first_singular_vector(Hk)) / len(Hk) ** 0.5).conj() @ Hk for Hk in H])


def zero_forcing(H_eq, F_rf=None):
    F = np.linalg.pinv(H_eq) if F_rf is None else F_rf @ np.linalg.pinv(H_eq @ F_rf)
    return F * np.sqrt(len(H_eq)) / np.linalg.norm(F)


def user_rates(H_eq, F, snr_db):
    """Equation (10), with a noise power of 1."""
    P, K = 10 ** (snr_db / 10), len(H_eq)
    rates = []
    for k in range(K):
        others = sum(P * abs(H_eq[k] @ F[:, n]) ** 2 for n in range(K) if n != k)
        rates.append(np.log2(1 + P * abs(H_eq[k] @ F[:, k]) ** 2 / (K + others)))
    return np.array(rates)


def algorithm_1(F_opt, rf_chains):
    """HAC-FHP: the analog precoder and the clusters."""
    antennas, K = F_opt.shape
    F_rf, F_bb = np.zeros((antennas, 2 * K), complex), np.zeros((2 * K, K))
    for k in range(K):
        c = np.abs(F_opt[:, k]).max()
        angle, turn = np.angle(F_opt[:, k]), np.arccos(np.abs(F_opt[:, k]) / (2 * c))
        F_rf[:, 2 * k], F_rf[:, 2 * k + 1] = (
            np.exp(1j * (angle - turn)),
            np.exp(1j * (angle + turn)),
        )
        F_bb[2 * k : 2 * k + 2, k] = c
    clusters = [[m] for m in range(2 * K)]
    distance = {}
    for m in range(2 * K):
        for n in range(m):
            distance[m, n] = distance[n, m] = 1 / float(abs(np.vdot(F_rf[:, m], F_rf[:, n])))
    while len(clusters) > rf_chains:
        _, c, d = min(
            (sum(distance[m, n] for m in a for n in b) / (len(a) * len(b)), c, d)
            for c, a in enumerate(clusters)
            for d, b in enumerate(clusters)
            if c < d
        )
        clusters[c] += clusters.pop(d)
    sums = [sum(np.outer(F_rf[:, m], F_bb[m]) for m in members) for members in clusters]
    return np.column_stack([phases(first_singular_vector(A)) for A in sums]), clusters


def algorithm_2(U_opt, groups, first_phases=None, epsilon=1e-3):
    """AO: the analog precoder, the centres and the objective after each iteration."""
    M = len(groups[0])
    R = np.eye(len(U_opt))[np.concatenate(groups)]
    U = R @ U_opt
    blocks = [slice(n * M, (n + 1) * M) for n in range(len(groups))]
    F = np.zeros((len(U), len(groups)), complex)
    for n, rows in enumerate(blocks):
        given = first_phases is not None
        F[rows, n] = first_phases[rows] if given else phases(first_singular_vector(U[rows]))
    v = [np.inf]
    while True:
        U_bb = nearest_semi_unitary(F.conj().T @ U)
        for n, rows in enumerate(blocks):
            F[rows, n] = phases(U[rows] @ U_bb[n].conj())
        v.append(np.linalg.norm(np.sqrt(M) * U - F @ U_bb) ** 2)
        if v[-2] - v[-1] < epsilon:
            return R.T @ F, U_bb, v[1:]


def algorithm_3(F_opt, U_bb, epsilon=1e-3):
    """MKM-AHP from given centres: the best analog precoder, the objectives, the inner count."""
    U_opt = left_basis(F_opt)
    antennas, rf_chains = len(U_opt), len(U_bb)
    M = antennas // rf_chains
    samples = np.sqrt(M) * U_opt
    v, iterates, inner = [np.inf], [], 0
    while True:
        distances = []
        for c in U_bb:
            rotated = np.outer(phases(samples @ c.conj()), c)
            distances.append((np.linalg.norm(samples - rotated, axis=1) ** 2).tolist())
        free, groups = list(range(antennas)), [[] for _ in range(rf_chains)]
        for _ in range(M):
            for q in range(rf_chains):
                nearest = min(free, key=distances[q].__getitem__)
                groups[q].append(nearest)
                free.remove(nearest)
        F_rf, U_bb, values = algorithm_2(U_opt, [sorted(g) for g in groups], epsilon=epsilon)
        inner += len(values)
        iterates.append(F_rf)
        v.append(np.linalg.norm(samples - F_rf @ U_bb) ** 2)
        if v[-2] - v[-1] < epsilon:
            return iterates[np.argmin(np.round(v[1:], 9))], v[1:], inner


def hac_fhp(H_eq):
    """The whole design with N_RF = K, from channel to precoder; and likewise the next two."""
    return zero_forcing(H_eq, algorithm_1(zero_forcing(H_eq), len(H_eq))[0])


def ao_shp(H_eq):
    groups = np.arange(H_eq.shape[1]).reshape(len(H_eq), -1)
    return zero_forcing(H_eq, algorithm_2(left_basis(zero_forcing(H_eq)), groups)[0])


def mkm_ahp(H_eq, rng):
    centres = random_centres(rng, len(H_eq), len(H_eq))
    return zero_forcing(H_eq, algorithm_3(zero_forcing(H_eq), centres)[0])


def random_centres(rng, rf_chains, users):
    return nearest_semi_unitary(rng.standard_normal((rf_chains, users, 2)) @ [1, 1j])


def phased_zf(H_eq):
    return zero_forcing(H_eq, phases(H_eq.conj().T))


def greedy_ahp(H_eq, turn_taking=True):
    K, antennas = H_eq.shape
    F_rf, free = np.zeros((antennas, K), complex), list(range(antennas))
    for turn in range(antennas):
        k = turn % K if turn_taking else turn // (antennas // K)
        i = max(free, key=np.abs(H_eq[k]).tolist().__getitem__)
        F_rf[i, k] = phases(H_eq[k, i].conj())
        free.remove(i)
    return zero_forcing(H_eq, F_rf)


def block_shp(H_eq):
    K, antennas = H_eq.shape
    F_rf = np.zeros((antennas, K), complex)
    for k, rows in enumerate(np.arange(antennas).reshape(K, -1)):
        F_rf[rows, k] = phases(H_eq[k, rows].conj())
    return zero_forcing(H_eq, F_rf)


def pe_altmin(H_eq, rng, epsilon=1e-3):
    F_opt = zero_forcing(H_eq)
    F_rf, v = np.exp(2j * np.pi * rng.random(F_opt.shape)), [np.inf]
    while len(v) < 2 or v[-2] - v[-1] >= epsilon:
        rotated = F_opt @ nearest_semi_unitary(F_rf.conj().T @ F_opt).conj().T
        F_rf = phases(rotated)
        v.append(np.linalg.norm(rotated - F_rf) ** 2)
    return zero_forcing(H_eq, F_rf)
