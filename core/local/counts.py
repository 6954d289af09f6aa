"""A guard for rates: how surprising a neighbourhood's events are if the risk is the same everywhere.

Standardised rates share a mean and a variance, but not a shape. With sparse counts a small population's rate is mostly
a little low and now and then very high, so a cluster of small populations looks like a cluster of rates when shuffled.
"""

from __future__ import annotations

import numpy as np
from scipy import special

from ..arrays import Array
from ..weights.graph import Weights


def binomial_tails(events: Array, base: Array, window: Weights, conditional: bool) -> tuple[Array, Array]:
    """The chances of at most, and of at least, the events in each window, given its share of the population.

    If `conditional`, the feature's own events and population are set aside. With unequal weights the weighted events
    are counted in the unit that gives them a binomial's mean and variance. Fractional events are interpolated.
    """
    matrix = window.matrix
    unit = (matrix.power(2) @ base) / (matrix @ base)
    total, population = (column.sum() - column * conditional for column in (events, base))
    found, share = np.minimum(matrix @ events / unit, total), np.minimum(matrix @ base / unit / population, 1)
    rest, tiny = total - found, 1e-9
    at_most = np.where(rest > tiny, special.betainc(np.maximum(rest, tiny), found + 1, 1 - share), 1)
    at_least = np.where(found > tiny, special.betainc(np.maximum(found, tiny), rest + 1, share), 1)
    return at_most, at_least


def geary_guard(events: Array, base: Array, weights: Weights, score: Array) -> tuple[Array, Array]:
    """The same for Geary's two tails.

    To be alike, a feature and its neighbours together must be extreme on the feature's side. To differ from it, the
    neighbours must be extreme on either side.
    """
    at_most, at_least = binomial_tails(events, base, weights.with_self(), conditional=False)
    either = 2 * np.minimum(*binomial_tails(events, base, weights, conditional=True))
    return np.where(score > 0, at_least, at_most), np.minimum(either, 1)
