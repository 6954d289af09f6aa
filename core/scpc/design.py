"""Everything that follows from the locations and the assumed average correlation alone."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..errors import InputError
from ..progress import SILENT, Progress
from .critical import critical_value, expected_length
from .pairs import Pairs, exponential

GRID_RATIO = 1.2
WEAKEST = 1e-5  # the average correlation at which the grid of models ends
MOST_COMPONENTS = 200


@dataclass(frozen=True)
class Design:
    pairs: Pairs
    decays: Array  # c₀·1.2ᵏ
    basis: Array  # the constant, then the principal components; a row per site
    covariances: Array  # basisᵀ·Σ(c)·basis for each c, then for independence
    allowed: Array  # the numbers of components that do not part tied eigenvalues
    q: int

    @property
    def chosen(self) -> Array:
        return self.covariances[:, : self.q + 1, : self.q + 1]

    def grid_for(self, others: Sequence[float]) -> tuple[Array, list[Array]]:
        """The decays, after those that other average correlations need too. Also which of them, and independence, are
        allowed under the design's own average and under each of those."""
        firsts = np.array([self.pairs.decay_for(average) for average in others])
        steps = np.log(self.decays[0] / firsts.min(initial=self.decays[0])) / np.log(GRID_RATIO)
        more = np.r_[firsts, self.decays[0] / GRID_RATIO ** np.arange(1, steps)]
        grid = np.r_[more, self.decays, np.inf]
        return grid[:-1], [np.arange(len(grid)) >= len(more), *(grid >= first for first in firsts)]

    def best_q(self, covariances: Array) -> int:
        """For other models, among no more components than it has chosen."""
        return _shortest(covariances, self.allowed[self.allowed <= self.q], SILENT)


def _shortest(covariances: Array, allowed: Array, progress: Progress) -> int:
    lengths = [
        expected_length(q, critical_value(covariances[:, : q + 1, : q + 1], 0.05))
        for q in progress.over(allowed.tolist())
    ]
    return int(allowed[np.argmin(lengths)])


def benchmark_covariances(pairs: Pairs, blocks: Sequence[Array], decays: Array, progress: Progress) -> list[Array]:
    """Each block's Ω(c) over `decays`, with independence last."""
    stacks = pairs.covariances(blocks, [(exponential, decay) for decay in decays], progress)
    return [np.concatenate([stack, (block.T @ block)[None]]) for stack, block in zip(stacks, blocks)]


def make_design(pairs: Pairs, average: float, progress: Progress, least: int = 0) -> Design:
    """Choose q for the shortest 95% interval, among at least `least` components."""
    if average <= pairs.floor * 1.01:
        raise InputError(
            "Too many points coincide: {share:.2%} of all pairs are at one place, so the average correlation "
            "cannot be as low as {average:g}. Set a cluster field that groups the coincident points, or assume "
            "a higher average correlation.",
            share=pairs.floor,
            average=average,
        )
    first = pairs.decay_for(average)
    last = pairs.decay_for(pairs.floor + min(WEAKEST, (average - pairs.floor) / 10))
    decays = first * GRID_RATIO ** np.arange(max(2, np.ceil(np.log(last / first) / np.log(GRID_RATIO))))
    n = len(pairs.sites)
    most = min(n - 1, MOST_COMPONENTS)
    count = min(most, max(least, int(6 + 1.6 / np.sqrt(average))))
    while True:
        asked = min(count + 1, n - 1)
        values, vectors = pairs.components(first, asked, progress.part(0, 0.4))
        real = values > 1e-9 * values[0]  # coincident points leave fewer components than sites
        values, vectors = values[real], vectors[:, real]
        exhausted = len(values) < asked or count == n - 1
        gaps = 1 - np.r_[values[1:], 0 if exhausted else values[-1]] / values
        allowed = 1 + np.flatnonzero(gaps > pairs.tie)
        if not len(allowed):
            allowed = np.array([len(values)])
        vectors = vectors[:, : allowed[-1]]
        vectors = vectors * np.where(np.cos(np.arange(n)) @ vectors < 0, -1, 1)  # a repeatable sign
        basis = np.column_stack([np.full(n, n**-0.5), vectors])
        (covariances,) = benchmark_covariances(pairs, [basis], decays, progress.part(0.4, 0.9))
        q = _shortest(covariances, allowed, progress.part(0.9, 1))
        if exhausted or count == most or q <= min(0.8 * count, allowed[-1] - 1):
            return Design(pairs, decays, basis, covariances, allowed, q)
        count = min(most, int(count * 1.6))
