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

GRID_RATIO = 1.2  # between the decay rates of successive models
WEAKEST = 1e-5  # the average correlation at which the grid of models ends
MOST_COMPONENTS = 200


@dataclass(frozen=True)
class Design:
    """The benchmark models and their principal components (methods/scpc.md, eqs. 1 and 4)."""

    pairs: Pairs
    decays: Array  # c₀·1.2ᵏ
    basis: Array  # the constant, then the principal components, each of length 1; a row per site
    covariances: Array  # basisᵀ·Σ(c)·basis for each c, then for independence
    allowed_q: Array  # the numbers of components that do not separate tied eigenvalues
    q: int

    @property
    def chosen_covariances(self) -> Array:
        """The stack of Ω for the constant and the q chosen components."""
        return self.covariances[:, : self.q + 1, : self.q + 1]

    def components(self, q: int) -> Array:
        """Return the first q principal components."""
        return self.basis[:, 1 : q + 1]

    def grid_for(self, other_averages: Sequence[float]) -> tuple[Array, list[Array]]:
        """Return a grid of decay rates that serves other average correlations too, and a mask of it for each average.

        The added rates come before the design's own. The first mask is for the design's own average. Each marks the
        models that its average allows, and has one more entry, for independence.
        """
        firsts = np.array([self.pairs.decay_for(average) for average in other_averages])
        slowest = firsts.min(initial=self.decays[0])
        step_count = np.log(self.decays[0] / slowest) / np.log(GRID_RATIO)
        added = np.r_[firsts, self.decays[0] / GRID_RATIO ** np.arange(1, step_count)]
        grid = np.r_[added, self.decays, np.inf]
        masks = [np.arange(len(grid)) >= len(added)]
        masks += [grid >= first for first in firsts]
        return grid[:-1], masks

    def best_q(self, covariances: Array) -> int:
        """Return the best q for other models, among no more components than the design has chosen."""
        return _q_of_shortest_interval(covariances, self.allowed_q[self.allowed_q <= self.q], SILENT)


def make_design(pairs: Pairs, average: float, progress: Progress, at_least: int = 0) -> Design:
    """Return the design whose q gives the shortest 95% interval, having tried `at_least` so many components."""
    if not pairs.can_average(average):
        raise InputError(
            "Too many points coincide: {share:.2%} of all pairs are at one place, so the average correlation "
            "cannot be as low as {average:g}. Set a cluster field that groups the coincident points, or assume "
            "a higher average correlation.",
            share=pairs.coincident_share,
            average=average,
        )
    first_decay = pairs.decay_for(average)
    decays = _decay_grid(pairs, average, first_decay)
    most = min(len(pairs.sites) - 1, MOST_COMPONENTS)
    count = min(most, max(at_least, int(components_to_try(average))))
    while True:
        basis, allowed_q, exhausted = _basis(pairs, first_decay, count, progress.part(0, 0.4))
        (covariances,) = benchmark_covariances(pairs, [basis], decays, progress.part(0.4, 0.9))
        q = _q_of_shortest_interval(covariances, allowed_q, progress.part(0.9, 1))
        # If the best q is among the last that were tried, a larger one may be better still.
        well_inside = q <= min(0.8 * count, allowed_q[-1] - 1)
        if exhausted or count == most or well_inside:
            return Design(pairs, decays, basis, covariances, allowed_q, q)
        count = min(most, int(count * 1.6))


def components_to_try(average: float) -> float:
    """Return a first guess at how many components will hold the best q. The search widens if they are too few."""
    return 6 + 1.6 / np.sqrt(average)


def benchmark_covariances(pairs: Pairs, blocks: Sequence[Array], decays: Array, progress: Progress) -> list[Array]:
    """Return each block's stack of Ω(c) = VᵀΣ(c)V over `decays`, with independence last (methods/scpc.md, eq. 4)."""
    stacks = pairs.covariances(blocks, [(exponential, decay) for decay in decays], progress)
    return [np.concatenate([stack, (block.T @ block)[None]]) for stack, block in zip(stacks, blocks)]


def _decay_grid(pairs: Pairs, average: float, first_decay: float) -> Array:
    """Return c₀·1.2ᵏ, up to the rate at which next to no correlation is left."""
    floor = pairs.coincident_share
    last_decay = pairs.decay_for(floor + min(WEAKEST, (average - floor) / 10))
    step_count = np.ceil(np.log(last_decay / first_decay) / np.log(GRID_RATIO))
    return first_decay * GRID_RATIO ** np.arange(max(2, step_count))


def _basis(pairs: Pairs, decay: float, count: int, progress: Progress) -> tuple[Array, Array, bool]:
    """Return the constant and about `count` components, the q that are allowed, and whether there are no more."""
    site_count = len(pairs.sites)
    asked = min(count + 1, site_count - 1)  # one more shows whether the last is tied
    values, vectors = pairs.components(decay, asked, progress)
    positive = values > 1e-9 * values[0]  # coincident points leave fewer components than sites
    values = values[positive]
    vectors = vectors[:, positive]
    exhausted = len(values) < asked or count == site_count - 1

    next_values = np.r_[values[1:], 0 if exhausted else values[-1]]
    relative_gaps = 1 - next_values / values
    allowed_q = 1 + np.flatnonzero(relative_gaps > pairs.tie)
    if not len(allowed_q):
        allowed_q = np.array([len(values)])

    vectors = vectors[:, : allowed_q[-1]]
    # An eigenvector's sign is arbitrary. Its product with a fixed irregular vector gives it a repeatable one.
    vectors = vectors * np.where(np.cos(np.arange(site_count)) @ vectors < 0, -1, 1)
    constant = np.full(site_count, site_count**-0.5)
    return np.column_stack([constant, vectors]), allowed_q, exhausted


def _q_of_shortest_interval(covariances: Array, candidates: Array, progress: Progress) -> int:
    """Return the candidate whose 95% interval is expected to be shortest (methods/scpc.md, eq. 7)."""
    lengths = []
    for q in progress.over(candidates.tolist()):
        threshold = critical_value(covariances[:, : q + 1, : q + 1], 0.05)
        lengths.append(expected_length(q, threshold))
    return int(candidates[np.argmin(lengths)])
