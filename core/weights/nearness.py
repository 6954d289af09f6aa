"""Whether a weights file's links join features that lie near each other, as they do if its ids were matched right."""

from __future__ import annotations

import numpy as np

from ..arrays import Array
from ..geometry.ellipsoid import Surface
from ..geometry.locations import Locations
from .graph import Weights

SAMPLE = 500  # features
ENOUGH = 0.7  # contiguity on real maps scores 0.9 or more
FEWEST_FEATURES = 10
MOST_LINKED = 0.4  # of the features. For one with more neighbours, nearly the whole map would count as near
FEWEST_TELLING_LINKS = 5  # beyond those that would be near by chance


def nearness(weights: Weights, points: Array, geographic: Surface) -> float:
    """Return a score that is 1 if links stay among each feature's nearest, and about 0 for links at random.

    A link is near if it leads no farther than to the feature's (2m + 1)-th nearest, where m is its number of links.
    The score is our own (methods/neighbours.md, eq. 6). It is NaN if the map is too small to tell.
    """
    located = np.flatnonzero(~np.isnan(points).any(axis=1))
    if len(located) < FEWEST_FEATURES:
        return np.nan
    graph = weights.subset(located)
    places = Locations(points[located], geographic)
    near_links = 0.0
    near_by_chance = 0.0
    all_links = 0.0
    for row in range(0, graph.n, 1 + graph.n // SAMPLE):
        neighbours = graph.neighbours(row)
        if not 0 < len(neighbours) < MOST_LINKED * graph.n:
            continue
        here = places.cartesian[row]
        (distance,), _ = places.tree.query(here, [2 * len(neighbours) + 2])  # the feature itself comes first
        reach = places.inclusive(distance)
        others_in_reach = places.tree.query_ball_point(here, reach, return_length=True) - 1
        near_links += np.sum(np.linalg.norm(places.cartesian[neighbours] - here, axis=1) <= reach)
        near_by_chance += len(neighbours) * others_in_reach / (graph.n - 1)
        all_links += len(neighbours)
    if all_links - near_by_chance <= FEWEST_TELLING_LINKS:
        return np.nan
    return (near_links - near_by_chance) / (all_links - near_by_chance)
