"""The size of a cluster that a local test would usually find.

The calculation is our own (methods/local.md, eqs. 21 and 22).
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import optimize, special

from ..arrays import Array

POWER = 0.8
SHIFTS = np.arange(1, 51) / 10  # that are tried, in standard deviations. A larger one would tell the user nothing
BINS = 512  # of the histogram that stands for the values
LEAST_TAIL = 1e-10  # well above the exact method's floor, below which nothing can be found
# With more of the values than this in one bin, the sums fall on a few steps that the approximations miss. In
# simulations with 0/1 values and with Poisson counts of mean 0.2, the power was then as low as a half.
COARSEST_SHARE = 0.2
STEEPEST_TILT = 50.0  # per standard deviation. It puts nearly all the weight on the largest value


@dataclass(frozen=True)
class DetectableShift:
    """A cluster that the test finds with a chance of about `POWER` or more."""

    neighbours: int  # that are shifted along with the place itself
    shift: float  # in standard deviations of the field; negative if the values are lowered


def detectable_shift(scores: Array, neighbours: int, draws: int, tail: float, side: int) -> DetectableShift | None:
    """Return the least shift of a place and its neighbours that takes their sum into this `tail`, if there is one.

    The sum is of `draws` of the standardised `scores`, equally weighted. `side` is 1 to raise them, and −1 to lower
    them. Nothing is returned for a coarse field, such as sparse counts.
    """
    if not LEAST_TAIL <= tail < 0.5:
        return None
    values, shares = _histogram(side * scores)
    if shares.max() > COARSEST_SHARE:
        return None
    shifted_share = (neighbours + 1) / len(scores)
    # The shifted values are among those that get permuted, so a cluster widens its own null distribution.
    mixed_shares = np.concatenate([(1 - shifted_share) * shares, shifted_share * shares])
    for shift in SHIFTS:
        usual_mean = shift - special.ndtri(POWER) / np.sqrt(draws)  # eq. 21
        mixed_values = np.concatenate([values, values + shift])
        if _upper_tail(mixed_values, mixed_shares, draws, usual_mean) <= tail:
            return DetectableShift(neighbours, side * float(shift))
    return None


def _histogram(scores: Array) -> tuple[Array, Array]:
    """Return the mean of each bin that has any scores, and its share of them."""
    counts, _ = np.histogram(scores, BINS)
    totals, _ = np.histogram(scores, BINS, weights=scores)
    filled = counts > 0
    return totals[filled] / counts[filled], counts[filled] / len(scores)


def _upper_tail(values: Array, shares: Array, draws: int, mean: float) -> float:
    """Return the chance that draws with replacement reach this mean, by the saddlepoint approximation (eq. 22)."""
    excess = values - mean

    def tilted_moments(tilt: float) -> tuple[float, float, float]:
        """Return the excess's cumulant generating function, and its first two derivatives."""
        cumulant = special.logsumexp(tilt * excess, b=shares)
        tilted_shares = shares * np.exp(tilt * excess - cumulant)
        first = tilted_shares @ excess
        return cumulant, first, tilted_shares @ (excess - first) ** 2

    if shares @ excess > -0.01:  # the mean is no larger than usual
        return 0.5
    if tilted_moments(STEEPEST_TILT)[1] <= 0:  # only draws of the very largest values reach it
        return float(np.exp(draws * tilted_moments(STEEPEST_TILT)[0]))  # Chernoff's bound
    saddlepoint = optimize.brentq(lambda tilt: tilted_moments(tilt)[1], 0, STEEPEST_TILT)
    cumulant, _, variance = tilted_moments(saddlepoint)
    r = np.sqrt(-2 * draws * cumulant)
    u = saddlepoint * np.sqrt(draws * variance)
    return float(special.ndtr(-r - np.log(u / r) / r))
