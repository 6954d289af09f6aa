"""What a scan of a map could have found (methods/scans.md, eq. 14)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import special

from ..arrays import Array
from ..geometry.locations import Locations
from .likelihood import SIDES, Likelihood
from .windows import Limits, block_at

POWER = 0.8
SHARE = 0.05  # of the expected cases, in the circle that the statement is about
CENTRES = 25
MOST_PLACES = 5000  # in that circle


@dataclass(frozen=True)
class Detectable:
    """The relative risks that would be found four times in five. Each is NaN if it was not sought, or none would be."""

    expected: float  # the cases of the circle that they hold for
    raised: float
    lowered: float


def detectable_risks(
    places: Locations, expected: Array, limits: Limits, likelihood: Likelihood, critical: float
) -> Detectable:
    """Return the risks for a circle with a twentieth of the expected cases, or the nearest that the limits allow."""
    size = _circle_size(places, expected, limits)
    risks = {side: _risk_for_power(likelihood, size, critical, side) for side in SIDES[likelihood.direction]}
    return Detectable(size, risks.get(1, np.nan), risks.get(-1, np.nan))


def _circle_size(places: Locations, expected: Array, limits: Limits) -> float:
    """Return the median, over some centres, of the expected cases in the allowed circle that is nearest the share."""
    centres = np.unique(np.linspace(0, len(places) - 1, CENTRES).astype(np.int64))
    block = block_at(places, centres, MOST_PLACES, expected, limits, thinned=False)
    sizes = block.totals(expected)
    distance = np.where(block.valid, np.abs(np.log(sizes / (SHARE * expected.sum()))), np.inf)
    nearest = sizes[distance.argmin(axis=0), np.arange(len(centres))][block.valid.any(axis=0)]
    return float(np.median(nearest)) if len(nearest) else float(expected.min())


def _risk_for_power(likelihood: Likelihood, expected: float, critical: float, side: int) -> float:
    """Return the relative risk at which the circle's own cases reach the `critical` ratio with the chance `POWER`."""
    total = likelihood.cases
    most = min(total, expected * (1 + likelihood.controls / total)) if likelihood.controls else total
    span = most - expected if side > 0 else expected
    counts = np.unique(np.clip(np.rint(expected + side * span * np.geomspace(1e-6, 1, 4000)), 0, np.floor(most)))
    ratios = likelihood.ratio(counts, np.full(len(counts), expected))
    passing = counts[(ratios >= critical) & (ratios > 0) & (np.sign(counts - expected) == side)]
    if not len(passing):
        return np.nan

    # The circle's cases are binomial, and a binomial tail is an incomplete beta function of the circle's share.
    if side > 0:
        share = special.betaincinv(passing.min(), total - passing.min() + 1, POWER)
    else:
        share = special.betaincinv(passing.max() + 1, total - passing.max(), 1 - POWER)
    if not 0 < share * total < most:
        return np.nan
    return float(likelihood.risk(np.array(share * total), np.array(expected)))
