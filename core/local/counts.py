"""A guard for rates: how surprising a neighbourhood's events are if the risk is the same everywhere.

Standardised rates share a mean and a variance, but not a shape. With sparse counts a small population's rate is mostly
a little low and now and then very high, so a cluster of small populations looks like a cluster of rates when shuffled.
"""

from __future__ import annotations

from typing import Callable

import numpy as np
from scipy import special

from ..arrays import Array
from ..weights.graph import Weights

# From a window and whether the test is conditional, to the chances of at most and of at least its events.
Guard = Callable[[Weights, bool], tuple[Array, Array]]


def binomial_tails(events: Array, base: Array, window: Weights, conditional: bool) -> tuple[Array, Array]:
    """The chances of at most, and of at least, the events in each window, given its share of the population.

    If `conditional`, the feature's own events and population are set aside. With unequal weights the weighted events
    are counted in the unit that gives them a binomial's mean and variance. Fractional events are interpolated.
    """
    matrix = window.matrix
    unit = (matrix.power(2) @ base) / (matrix @ base)
    total, population = (column.sum() - column * conditional for column in (events, base))
    found, share = np.minimum(matrix @ events / unit, total), np.minimum(matrix @ base / unit / population, 1)
    return binomial(found, total, share)


def change_tails(later: Array, earlier: Array, window: Weights, conditional: bool) -> tuple[Array, Array]:
    """The same for a change: each of a window's events, of either date, is a later one as often as on the whole map."""
    matrix, both = window.matrix, later + earlier
    unit = np.divide(matrix.power(2) @ both, matrix @ both, np.ones(window.n), where=matrix @ both > 0)
    later_total, total = (column.sum() - column * conditional for column in (later, both))
    return binomial(matrix @ later / unit, matrix @ both / unit, later_total / np.maximum(total, np.finfo(float).tiny))


def geary_guard(guard: Guard, weights: Weights, score: Array) -> tuple[Array, Array]:
    """The same for Geary's two tails.

    To be alike, a feature and its neighbours together must be extreme on the feature's side. To differ from it, the
    neighbours must be extreme on either side.
    """
    at_most, at_least = guard(weights.with_self(), False)
    either = 2 * np.minimum(*guard(weights, True))
    return np.where(score > 0, at_least, at_most), np.minimum(either, 1)


def binomial(found: Array, trials: Array, chance: Array) -> tuple[Array, Array]:
    rest, tiny = trials - found, 1e-9
    at_most = np.where(rest > tiny, special.betainc(np.maximum(rest, tiny), found + 1, 1 - chance), 1)
    at_least = np.where(found > tiny, special.betainc(np.maximum(found, tiny), rest + 1, chance), 1)
    return at_most, at_least
