"""How much risk differs between places anyway."""

from __future__ import annotations

import numpy as np

from ..arrays import Array
from ..geometry.locations import Locations

NEAREST = 4


def risk_variance(places: Locations, risk: Array, noise: Array, share: Array) -> float:
    """τ², from neighbours' differences, in which a cluster that they both lie in cancels.

    A place's observed over expected cases, its `risk`, has the variance `noise` + `share`·τ². Each pair is weighted by
    the inverse square of its difference's variance.
    """
    first = np.repeat(np.arange(len(places)), count := min(NEAREST, len(places) - 1))
    second = places.tree.query(places.cartesian, np.arange(2, count + 2))[1].ravel()
    chance, share = noise[first] + noise[second], share[first] + share[second]
    squares, found = (risk[first] - risk[second]) ** 2, 0.0
    for _ in range(30 if share.any() else 0):
        weights = share / (chance + share * found) ** 2
        found = (found + max(float(weights @ (squares - chance) / (weights @ share)), 0)) / 2
    return found
