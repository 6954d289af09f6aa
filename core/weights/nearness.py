"""Whether a weights file's links join features that lie near each other, as they do if its ids were matched right."""

from __future__ import annotations

import numpy as np

from ..arrays import Array
from ..geometry.ellipsoid import Surface
from ..geometry.locations import Locations
from .graph import Weights

SAMPLE = 500  # features
ENOUGH = 0.7  # contiguity on real maps scores 0.9 or more


def nearness(weights: Weights, points: Array, geographic: Surface) -> float:
    """1 if each feature's links stay among its nearest, and about 0 for links at random; NaN if the map cannot tell.

    A link is near if it leads no farther than to the feature's (2m + 1)-th nearest, where m is its number of links.
    """
    located = np.flatnonzero(~np.isnan(points).any(axis=1))
    if len(located) < 10:
        return np.nan
    graph, places = weights.subset(located), Locations(points[located], geographic)
    near = chance = total = 0.0
    for row in range(0, graph.n, 1 + graph.n // SAMPLE):
        others, here = graph.neighbours(row), places.cartesian[row]
        if 0 < len(others) < 0.4 * graph.n:
            reach = places.inclusive(places.tree.query(here, [2 * len(others) + 2])[0][0])
            near += np.sum(np.linalg.norm(places.cartesian[others] - here, axis=1) <= reach)
            chance += len(others) * (places.tree.query_ball_point(here, reach, return_length=True) - 1) / (graph.n - 1)
            total += len(others)
    return (near - chance) / (total - chance) if total - chance > 5 else np.nan
