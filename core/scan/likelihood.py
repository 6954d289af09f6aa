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
LEVELS = np.r_[0, np.geomspace(0.2, 200, 63)]  # of the ratio
USUAL = 32  # the one of those, about 6, near which the largest ratio of a simulated map lies
MARGIN = 0.985  # for the error of interpolating, and of single precision


@dataclass(frozen=True)
class Likelihood:
    """With c of the C cases in a window that expects e, the Poisson ratio is c·log(c/e) + (C − c)·log((C − c)/(C − e)).

    With controls it is Bernoulli's, which is the sum of that ratio for the cases and for the controls.
    """

    cases: float
    direction: str = "high"
    controls: float = 0.0
    fewest: float = FEWEST_CASES

    def ratio(self, observed: Array, expected: Array) -> Array:
        """0 for a window that departs the wrong way."""
        high = (observed > expected) & (observed >= self.fewest - 1e-3)
        wanted = {"high": high, "low": observed < expected, "both": high | (observed < expected)}[self.direction]
        wanted &= (expected > 0) & (expected < self.cases)
        found = np.zeros(wanted.shape)
        found[wanted] = self._ratio(*(np.broadcast_to(part, wanted.shape)[wanted] for part in (observed, expected)))
        return found

    def ratio_above(self, observed: Array, expected: Array, floor: Array) -> Array:
        """The same for high risk with no controls, but 0 where a bound shows it to be under the `floor`."""
        excess = observed - expected
        rest = self.cases - expected
        near = (observed >= self.fewest - 1e-3) & (
            excess * np.abs(excess) * (rest + 2 * expected) > 2 * floor * expected * rest
        )
        found, hits = np.zeros(near.size), np.flatnonzero(near)
        found[hits] = self.ratio(observed.ravel()[hits], expected.ravel()[hits])
        return found.reshape(near.shape)

    def risk(self, observed: Array, expected: Array) -> Array:
        """Inside the window over outside it."""
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.divide(observed * (self.cases - expected), expected * (self.cases - observed))

    def _ratio(self, observed: Array, expected: Array) -> Array:
        found = _poisson(observed, expected, self.cases)
        if self.controls:
            per_case = self.controls / self.cases
            found += _poisson(expected * (1 + per_case) - observed, expected * per_case, self.controls)
        return found

    def scales(self, expected: Array, side: int) -> Array:
        """A window's excess times this must pass `bars` for its ratio to be higher, which spares most logarithms."""
        sizes, needed = self._needed[side]
        logs = np.log(np.clip(expected, np.exp(sizes[0]), None))
        return (side * np.exp(-np.interp(logs, sizes, np.log(needed[USUAL])))).astype(np.float32)

    def bars(self, ratios: Array, side: int) -> Array:
        return np.interp(ratios, LEVELS, self._bars[side]).astype(np.float32)

    @cached_property
    def _bars(self) -> dict[int, Array]:
        return {side: MARGIN * (needed / needed[USUAL]).min(axis=1) for side, (_, needed) in self._needed.items()}

    @cached_property
    def _needed(self) -> dict[int, tuple[Array, Array]]:
        """For each side, the logarithms of some expected counts, and the excess at which each reaches each level."""
        expected, tables = np.geomspace(min(1e-4, self.cases / 1e6), 0.9 * self.cases, 300), {}
        per_case = self.controls / self.cases if self.controls else np.inf
        for side in SIDES[self.direction]:
            rest = self.cases - expected
            most = np.minimum(rest, expected * per_case) if side > 0 else np.minimum(expected, rest * per_case)
            high = np.tile(most, (len(LEVELS), 1))
            low: Array = np.zeros_like(high, dtype=float)
            for _ in range(24):  # on the scale of the root, since the excess may be a millionth of the largest
                middle = ((np.sqrt(low) + np.sqrt(high)) / 2) ** 2
                short = self._ratio(expected + side * middle, expected) < LEVELS[:, None]
                low, high = np.where(short, middle, low), np.where(short, high, middle)
            # A level that the window cannot reach is given an excess that it cannot have.
            beyond = np.maximum(LEVELS[:, None] / self._ratio(expected + side * most, expected), 1)
            tables[side] = np.log(expected), low * np.sqrt(beyond)
        return tables


def _poisson(observed: Array, expected: Array, total: float) -> Array:
    observed = np.minimum(np.maximum(observed, 0), total)
    return xlogy(observed, observed / expected) + xlogy(total - observed, (total - observed) / (total - expected))
