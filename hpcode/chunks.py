"""Score chunks of a sweep, here or on workers."""

from collections import deque
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import Executor, Future
from dataclasses import dataclass
from functools import cache

import numpy as np
from threadpoolctl import ThreadpoolController

from . import _checks as check
from ._linalg import Array, complex_normal, squared_norm
from .channels import ChannelModel, draw_slice
from .combiners import equivalent_channel
from .contenders import Contender
from .rates import shannon, sinr_of_links


@dataclass(frozen=True)
class Chunk:
    """All that a worker needs to score some consecutive realizations."""

    channels: ChannelModel | Array
    start: int
    stop: int
    seed: int
    snr_db: Array
    contenders: Mapping[str, Contender]

    def stream(self, purpose: int) -> np.random.Generator:
        """A fresh copy of one of this chunk's random streams: each scheme gets the same one."""
        key = np.random.SeedSequence(self.seed, spawn_key=(purpose, self.start))
        return np.random.default_rng(key)


def score_all(chunks: Iterable[Chunk], jobs: int, executor: Executor | None) -> Iterator[Array]:
    """Score the chunks and yield their rates in order."""
    if executor is not None:
        pending: deque[Future[Array]] = deque()
        try:
            for chunk in chunks:
                pending.append(executor.submit(_score, chunk))
                if len(pending) >= 4096:  # enough to keep a large cluster busy
                    yield pending.popleft().result()
            while pending:
                yield pending.popleft().result()
        finally:
            for future in pending:
                future.cancel()
    elif jobs == 1:
        yield from map(_score, chunks)
    else:
        from joblib import Parallel, delayed

        yield from Parallel(jobs, return_as="generator")(delayed(_score)(c) for c in chunks)


_blas = cache(ThreadpoolController)


def _score(chunk: Chunk) -> Array:
    """The sum rate and the weakest rate: (2, schemes, realizations, SNRs)."""
    # Threads gain nothing on matrices this small, and their number can change the last bits.
    with _blas().limit(limits=1):
        H = chunk.channels
        if isinstance(H, ChannelModel):
            H = draw_slice(H, chunk.seed, chunk.start, chunk.stop)
        combined = {
            bits: equivalent_channel(H, bits) if H.ndim == 4 else H.astype(complex)
            for bits in {c.combiner_bits for c in chunk.contenders.values()}
        }
        rates = []
        for label, contender in chunk.contenders.items():
            try:
                rates.append(_rates(chunk, contender, combined[contender.combiner_bits]))
            except ValueError as error:
                offset = f" (counting realizations from {chunk.start})" if chunk.start else ""
                raise ValueError(f"{label}{offset}: {error}") from error
    by_user = np.array(rates)
    return np.array([by_user.sum(axis=-1), by_user.min(axis=-1)])


def _rates(chunk: Chunk, contender: Contender, H_eq: Array) -> Array:
    """One scheme's user rates: (realizations, SNRs, K)."""
    known = H_eq
    if contender.csi_error_db is not None:
        variance = 10 ** (contender.csi_error_db / 10) * squared_norm(H_eq, -1) / H_eq.shape[-1]
        known = H_eq + np.sqrt(variance)[..., None] * complex_normal(chunk.stream(1), H_eq.shape)
    rates, links = [], None
    for snr_db in chunk.snr_db.tolist():
        if links is None or contender.needs_snr:
            links = H_eq @ contender.precode(known, snr_db, chunk.stream(0))
        rates.append(shannon(sinr_of_links(links, check.snr(snr_db))))
    return np.stack(rates, axis=1)
