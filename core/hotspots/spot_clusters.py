"""The clusters that hot and cold places form, and their totals."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..regions.clusters import Clusters, find_clusters
from ..weights.graph import Weights
from .spots import Spots

COLD_WEIGHT = 1e-9  # of a cold place's deficit beside a hot one's excess, which numbers every hot spot first


@dataclass(frozen=True)
class SpotClusters:
    """Touching places of one class. But for `strength`, the arrays have an entry per cluster."""

    clusters: Clusters
    strength: Array  # of each place
    observed: Array
    expected: Array
    relative_risk: Array  # observed over expected in the cluster, divided by the same outside it


def find_spot_clusters(
    spots: Spots, counts: Array, classes: Array, touching: Weights, least_size: int | None
) -> SpotClusters:
    """Return the clusters, with the hot ones first, in the order of their excess of events.

    With a `least_size`, a hot region is cut between its summits into clusters of at least so many places.
    """
    hot = classes == "hot"
    kinds = np.where(hot | (classes == "cold"), classes, "")
    excess = np.nan_to_num(counts - spots.expected)
    strength = np.where(hot, excess, -COLD_WEIGHT * excess)
    if least_size is None:
        clusters = find_clusters(kinds, touching, strength)
    else:
        # A cold region is made nearly level, so that it stays whole. Its emptiest place is still its summit.
        heights = np.where(hot, spots.ratio, 1 + 0.1 / (1 + spots.ratio))
        clusters = find_clusters(kinds, touching, strength, heights=heights, least=least_size)

    observed = clusters.totals(counts)
    expected = clusters.totals(spots.expected)
    total = np.nansum(counts)
    with np.errstate(divide="ignore", invalid="ignore"):
        ratio_outside = (total - observed) / (total - expected)
        relative_risk = observed / expected / ratio_outside
    return SpotClusters(clusters, strength, observed, expected, relative_risk)
