"""The relative risk of a window that was chosen for being extreme, and how surely each place belongs to it.

The correction is our own (methods/scans.md, eqs. 11 and 12).
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import special

from ..arrays import Array
from ..geometry.locations import Locations
from .contrasts import Contrast, Surroundings
from .likelihood import Likelihood
from .selection import Window
from .windows import Limits, block_at

INTERVAL_ALPHA = 0.05  # the intervals are at 95%
MAPS = 200
CENTRES = 24  # among the window's places, about which the simulated maps are scanned
NEAREST_RUNS = 12
WIDER = 3  # times the window's places, up to which those of the simulated maps may hold
ALWAYS_KEPT = 0.15  # of the simulated maps, the strongest, whether they are significant or not


@dataclass(frozen=True)
class Risk:
    estimate: float
    low: float
    high: float
    places: Array  # in and around the window
    support: Array  # for each of those: the share of the simulated maps whose best window holds it


@dataclass(frozen=True)
class Search:
    """What a scan looked through."""

    places: Locations
    expected: Array  # a row per place and a column per step
    runs: Array  # a row for the first step and the end of each
    limits: Limits
    likelihood: Likelihood
    critical: float  # the ratio from which a window is significant
    dilution: float = 0.0  # of a log risk, because the runs that are tried may be longer than the outbreak

    @property
    def over_time(self) -> bool:
        return self.expected.shape[1] > 1


def corrected_risk(search: Search, window: Window, contrast: Contrast, rng: np.random.Generator) -> Risk:
    """Return the window's relative risk and its interval, corrected for selection by a parametric bootstrap.

    Maps are simulated from the fitted cluster, and the best window near it is found again on each. The log risk is
    shifted by their mean error against the true risk of their own windows.
    """
    near = _surroundings(search, window)
    side = 1 if contrast.log_risk >= 0 else -1
    plain = side * contrast.log_risk  # from here on, a positive log risk is one on the cluster's side
    corrected = plain
    for _ in range(2):  # the second time from the corrected risk
        simulated = contrast.simulate(near, side * max(corrected, 0), MAPS, rng)
        on_side = np.sign(simulated.observed - simulated.expected) == side
        ratios = search.likelihood.ratio(simulated.observed, simulated.expected) * on_side
        best = ratios.argmax(axis=0)
        best_ratio = ratios.max(axis=0)
        errors = side * (simulated.log_risk[best, np.arange(MAPS)] - simulated.true_log_risk[best, 0])
        # The cluster is reported because it was significant, or at least the strongest.
        reported = best_ratio >= min(search.critical, window.ratio, np.quantile(best_ratio, 1 - ALWAYS_KEPT))
        corrected = plain - max(errors[reported].mean(), 0)  # selection adds no less than nothing

    quantile = special.ndtri(1 - INTERVAL_ALPHA / 2)
    margin = quantile * max(errors[reported].std(), contrast.standard_error)
    if window.ratio >= search.critical:
        # Those maps hold the cluster, which the truth may not. So the limits allow for its passing by luck too.
        lower = np.clip(corrected - margin, 0, plain * _lower_share(window.ratio, search))
        corrected = max(corrected, 0)
        upper = max(corrected + margin, plain)
        if search.over_time:
            # Its window mostly takes in ordinary places and days too, so the outbreak itself may well be stronger.
            upper = max(upper, plain + search.dilution + quantile * contrast.standard_error)
    else:
        # It may have failed by bad luck, in which case its plain risk is too low and not too high.
        lower = min(corrected - margin, -contrast.standard_error)
        upper = max(corrected, plain) + margin
    low, high = sorted(float(np.exp(side * limit)) for limit in (lower, upper))
    support = near.circles[best // len(near.runs)].mean(axis=0)
    return Risk(float(np.exp(side * corrected)), low, high, near.places, support)


def _surroundings(search: Search, window: Window) -> Surroundings:
    """Return some circles about the window's places, and a few runs that start and end about where its own does."""
    members = window.members
    reach = min(max(WIDER * len(members), 8), len(search.places))
    ranks = np.rint(np.linspace(0, 1, CENTRES) ** 2 * (len(members) - 1)).astype(int)  # denser near its centre
    size = search.expected.sum(axis=1)
    block = block_at(search.places, members[np.unique(ranks)], reach, size, search.limits, thinned=len(members) > 8)
    places = np.union1d(block.order, members)
    circles = np.zeros((int(block.valid.sum()) + 1, len(places)), dtype=np.float32)
    for row, chosen in enumerate([members, *(block.members(*at) for at in np.argwhere(block.valid))]):
        circles[row, np.searchsorted(places, chosen)] = 1

    away = np.abs(search.runs - [window.steps.start, window.steps.stop]).sum(axis=1)
    nearest = search.runs[np.argsort(away, kind="stable")[:NEAREST_RUNS]]
    edges = np.unique(nearest)
    starts = edges[:-1]
    runs = (starts >= nearest[:, :1]) & (starts < nearest[:, 1:])
    expected = np.add.reduceat(search.expected[places, : edges[-1]], starts, axis=1)
    raised = np.outer(circles[0] > 0, runs[0])
    return Surroundings(places, expected, raised, circles, runs.astype(np.float32), edges)


def _lower_share(ratio: float, search: Search) -> float:
    """Return the lower limit of a normal mean μ, as a share of the score z = √(2·ratio), given that z was significant.

    It solves Φ(μ − z) / Φ(μ − c) = 0.025, where c is the critical score (methods/scans.md, eq. 12).
    """
    shares = np.r_[np.linspace(0, 0.99, 991), 1 - np.geomspace(0.01, 1e-6, 200)]
    score = np.sqrt(2 * ratio)
    critical_score = np.sqrt(2 * search.critical)
    log_tails = special.log_ndtr(shares * score - score) - special.log_ndtr(shares * score - critical_score)
    return float(shares[np.argmax(log_tails >= np.log(INTERVAL_ALPHA / 2))])
