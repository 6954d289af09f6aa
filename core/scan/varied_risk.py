"""The robust p-value of a cluster on a map: how it compares with maps whose places differ anyway.

The method is our own (methods/scans.md, eq. 8).
"""

from __future__ import annotations

from functools import partial

import numpy as np

from ..arrays import Array
from ..progress import Progress
from .likelihood import Likelihood
from .place_counts import PlaceCounts
from .replicates import largest_ratios, pvalues
from .selection import Window
from .windows import Block

NEGLIGIBLE = 0.99  # if every weight is above this, the robust p-value would be the classic one


def robust_pvalues(
    blocks: list[Block],
    direction: str,
    counts: PlaceCounts,
    variance: float,
    clusters: list[Window],
    replicates: int,
    seed: int,
    progress: Progress,
) -> Array:
    """Return each cluster's p-value among maps whose risks have this variance, or 0 if that adds nothing.

    A place is weighted by the share of its variance that is chance, so that a large one cannot dominate the simulated
    maps. A cluster is judged by the best weighted window that lies mostly inside it.
    """
    noise, share = counts.variances
    weights = 1 / (1 + variance * share / noise)
    if weights.min() > NEGLIGIBLE or not clusters:
        return np.zeros(len(clusters))
    cases = counts.cases * weights
    expected = counts.expected * weights
    expected *= cases.sum() / expected.sum()
    controls = float(counts.points @ weights - cases.sum()) if counts.controls else 0.0
    likelihood = Likelihood(cases.sum(), direction, controls, fewest=0)

    draw = partial(counts.draw_varied, variance, weights)
    null = largest_ratios(blocks, likelihood, expected, draw, replicates, [seed, 1], progress)
    sides = np.array([np.sign((counts.cases - counts.expected)[window.members].sum()) for window in clusters])
    return pvalues(_best_inside(blocks, likelihood, cases, expected, clusters, sides, progress.quiet()), null)


def _best_inside(
    blocks: list[Block],
    likelihood: Likelihood,
    cases: Array,
    expected: Array,
    clusters: list[Window],
    sides: Array,
    progress: Progress,
) -> Array:
    """Return, for each cluster, the best ratio on its side among the circles that expect most of their cases in it."""
    # The clusters are numbered from 1, and entry 0 of these arrays stands for the places that are in none.
    number = np.zeros(len(cases), dtype=np.int64)
    best = np.zeros(1 + len(clusters))
    sides = np.r_[0, sides]
    for index, window in enumerate(clusters, 1):
        number[window.members] = index
        best[index] = likelihood.ratio(
            np.array([cases[window.members].sum()]), np.array([expected[window.members].sum()])
        )[0]

    for block in progress.over(blocks):
        home = number[block.order[:, 0]]  # a circle that lies mostly inside a cluster has its centre there
        if not home.any():
            continue
        circle_cases = block.totals(cases)
        circle_expected = block.totals(expected)
        at_home = np.cumsum(expected[block.order] * (number[block.order] == home[:, None]), axis=1).T
        at_home = np.take_along_axis(at_home, np.maximum(block.ends - 1, 0), axis=0)
        eligible = (
            block.valid & (2 * at_home > circle_expected) & (np.sign(circle_cases - circle_expected) == sides[home])
        )
        np.maximum.at(best, home, (likelihood.ratio(circle_cases, circle_expected) * eligible).max(axis=0))
    return best[1:]
