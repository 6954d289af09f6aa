"""A window's log likelihood ratio, and the excess of cases that it takes to reach a given one."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import xlogy

from ..arrays import Array

DIRECTIONS = ("high", "low", "both")
SIDES = {"high": (1,), "low": (-1,), "both": (1, -1)}
FEWEST_CASES = 2  # in a cluster of high risk
CASE_ROUNDING = 1e-3  # of a count that was added up in single precision
LEVELS = np.r_[0, np.geomspace(0.2, 200, 63)]  # of the ratio, at which the needed excess is tabulated
USUAL = 32  # the one of those, about 6, near which the largest ratio of a simulated map lies
MARGIN = 0.985  # for the error of interpolating, and of single precision
BISECTIONS = 24


@dataclass(frozen=True)
class Likelihood:
    """Kulldorff's log likelihood ratio, for a map with so many cases and controls (methods/scans.md, eqs. 1 and 2).

    The simulated maps need only their largest ratios, and logarithms are slow. So `scales` and `bars` give a test by
    one product that no window which beats a map's record can fail.
    """

    cases: float
    direction: str = "high"
    controls: float = 0.0
    fewest: float = FEWEST_CASES

    def ratio(self, observed: Array, expected: Array) -> Array:
        """Return each window's ratio, which is 0 if it departs the wrong way."""
        high = (observed > expected) & (observed >= self.fewest - CASE_ROUNDING)
        low = observed < expected
        wanted = {"high": high, "low": low, "both": high | low}[self.direction]
        wanted &= (expected > 0) & (expected < self.cases)
        ratios = np.zeros(wanted.shape)
        ratios[wanted] = self._ratio(
            np.broadcast_to(observed, wanted.shape)[wanted], np.broadcast_to(expected, wanted.shape)[wanted]
        )
        return ratios

    def ratio_above(self, observed: Array, expected: Array, floor: Array) -> Array:
        """Return the Poisson ratios for high risk, but 0 where a bound shows one to be under the `floor`.

        With the excess d = c − e, the ratio is at most d²/(2e) + d²/(C − e).
        """
        excess = observed - expected
        rest = self.cases - expected
        may_reach = excess * np.abs(excess) * (rest + 2 * expected) > 2 * floor * expected * rest
        candidates = np.flatnonzero(may_reach & (observed >= self.fewest - CASE_ROUNDING))
        ratios = np.zeros(may_reach.size)
        ratios[candidates] = self.ratio(observed.ravel()[candidates], expected.ravel()[candidates])
        return ratios.reshape(may_reach.shape)

    def risk(self, observed: Array, expected: Array) -> Array:
        """Return observed over expected cases inside the window, over the same outside it."""
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.divide(observed * (self.cases - expected), expected * (self.cases - observed))

    def scales(self, expected: Array, side: int) -> Array:
        """Return, for each window, the signed reciprocal of the excess at which it reaches the usual record."""
        log_sizes, needed = self._needed_excess[side]
        log_expected = np.log(np.clip(expected, np.exp(log_sizes[0]), None))
        log_needed = np.interp(log_expected, log_sizes, np.log(needed[USUAL]))
        return (side * np.exp(-log_needed)).astype(np.float32)

    def bars(self, ratios: Array, side: int) -> Array:
        """Return what a window's excess times its scale must pass, if it is to beat each of these ratios."""
        return np.interp(ratios, LEVELS, self._bars_by_level[side]).astype(np.float32)

    def _ratio(self, observed: Array, expected: Array) -> Array:
        ratios = _poisson_ratio(observed, expected, self.cases)
        if self.controls:
            controls_per_case = self.controls / self.cases
            observed_controls = expected * (1 + controls_per_case) - observed
            ratios += _poisson_ratio(observed_controls, expected * controls_per_case, self.controls)
        return ratios

    @cached_property
    def _bars_by_level(self) -> dict[int, Array]:
        """For each side and level, the least scaled excess with which a window of any size reaches it."""
        return {
            side: MARGIN * (needed / needed[USUAL]).min(axis=1) for side, (_, needed) in self._needed_excess.items()
        }

    @cached_property
    def _needed_excess(self) -> dict[int, tuple[Array, Array]]:
        """For each side, the logarithms of some expected counts, and the excess at which each reaches each level."""
        expected = np.geomspace(min(1e-4, self.cases / 1e6), 0.9 * self.cases, 300)
        return {side: (np.log(expected), self._solve_excess(expected, side)) for side in SIDES[self.direction]}

    def _solve_excess(self, expected: Array, side: int) -> Array:
        """Return the size of the excess that reaches each level, with a row per level and a column per window."""
        controls_per_case = self.controls / self.cases if self.controls else np.inf
        rest = self.cases - expected
        if side > 0:
            largest = np.minimum(rest, expected * controls_per_case)
        else:
            largest = np.minimum(expected, rest * controls_per_case)

        high = np.tile(largest, (len(LEVELS), 1))
        low: Array = np.zeros_like(high, dtype=float)
        for _ in range(BISECTIONS):  # on the scale of the root, since the excess may be a millionth of the largest
            middle = ((np.sqrt(low) + np.sqrt(high)) / 2) ** 2
            falls_short = self._ratio(expected + side * middle, expected) < LEVELS[:, None]
            low = np.where(falls_short, middle, low)
            high = np.where(falls_short, high, middle)
        # A level that the window cannot reach is given an excess that it cannot have.
        beyond_reach = np.maximum(LEVELS[:, None] / self._ratio(expected + side * largest, expected), 1)
        return low * np.sqrt(beyond_reach)


def _poisson_ratio(observed: Array, expected: Array, total: float) -> Array:
    """Return c·log(c/e) + (C − c)·log((C − c)/(C − e))."""
    inside = np.minimum(np.maximum(observed, 0), total)
    outside = total - inside
    return xlogy(inside, inside / expected) + xlogy(outside, outside / (total - expected))
