"""A guard for rates: how surprising a neighbourhood's events are if the risk is the same everywhere.

Standardised rates share a mean and a variance, but not a shape. With sparse counts a small population's rate is mostly
a little low and now and then very high, so a cluster of small populations looks like a cluster of rates when shuffled.

The guard is our own (methods/local.md, eqs. 17–19).
"""

from __future__ import annotations

from typing import Callable

import numpy as np
from scipy import special

from ..arrays import Array
from ..weights.graph import Weights

NO_EVENT = 1e-9  # a weighted count that differs from 0 only by rounding

# From a window and whether the test is conditional, to the chances of at most and of at least its events.
Guard = Callable[[Weights, bool], tuple[Array, Array]]


def binomial_tails(events: Array, base: Array, window: Weights, conditional: bool) -> tuple[Array, Array]:
    """Return the chances of at most, and of at least, each window's events, given its share of the population.

    If `conditional`, the feature's own events and population are set aside. With unequal weights the weighted events
    are counted in the unit that gives them a Poisson count's ratio of variance to mean (methods/local.md, eq. 18).
    """
    matrix = window.matrix
    weighted_base = matrix @ base
    unit = (matrix.power(2) @ base) / weighted_base
    all_events = _total(events, conditional)
    window_events = np.minimum(matrix @ events / unit, all_events)
    window_share = np.minimum(weighted_base / unit / _total(base, conditional), 1)
    return binomial(window_events, all_events, window_share)


def change_tails(later: Array, earlier: Array, window: Weights, conditional: bool) -> tuple[Array, Array]:
    """Return the chances of at most, and of at least, each window's later events (methods/local.md, eq. 19).

    Each of the window's events, of either date, is taken to be a later one as often as on the whole map.
    """
    matrix = window.matrix
    both_dates = later + earlier
    weighted_events = matrix @ both_dates
    unit = np.divide(matrix.power(2) @ both_dates, weighted_events, out=np.ones(window.n), where=weighted_events > 0)
    later_share = _total(later, conditional) / np.maximum(_total(both_dates, conditional), np.finfo(float).tiny)
    return binomial(matrix @ later / unit, weighted_events / unit, later_share)


def geary_guard(guard: Guard, weights: Weights, score: Array) -> tuple[Array, Array]:
    """Return the least that Geary's lower and upper tails may be.

    To be alike, a feature and its neighbours together must be extreme on the feature's side of the mean. To differ from
    it, the neighbours must be extreme on either side.
    """
    together_at_most, together_at_least = guard(weights.with_self(), False)
    alike = np.where(score > 0, together_at_least, together_at_most)
    neighbours_at_most, neighbours_at_least = guard(weights, True)
    unlike = np.minimum(2 * np.minimum(neighbours_at_most, neighbours_at_least), 1)
    return alike, unlike


def binomial(successes: Array, trials: Array, chance: Array) -> tuple[Array, Array]:
    """Return the binomial chances of at most, and of at least, so many successes.

    With k successes and f failures they are I_(1−p)(f, k + 1) and I_p(k, f + 1), where I is the regularised incomplete
    beta function. That form also takes counts that are not whole.
    """
    failures = trials - successes
    at_most = special.betainc(np.maximum(failures, NO_EVENT), successes + 1, 1 - chance)
    at_least = special.betainc(np.maximum(successes, NO_EVENT), failures + 1, chance)
    return np.where(failures > NO_EVENT, at_most, 1), np.where(successes > NO_EVENT, at_least, 1)


def _total(column: Array, conditional: bool) -> Array:
    """Return the map's total for each feature's test, which is without the feature's own if it is `conditional`."""
    return column.sum() - column * conditional
