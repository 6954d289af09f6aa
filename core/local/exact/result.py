"""What every route of the exact method returns."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...arrays import Array

TOLERANCE = 0.02  # the estimated relative error of a tail above which more work is spent on it
FLOOR = 1e-12  # rounding in the transforms hides any smaller tail
NOISELESS = 100 * FLOOR  # errors are relative to a tail of at least this, so that the floor's noise asks for no work


@dataclass(frozen=True)
class Tails:
    """The chances of a sum at most, and at least, the observed one. Ties count in both."""

    lower: Array
    upper: Array
    error: Array  # the estimated relative error of the smaller tail

    @classmethod
    def unknown(cls, count: int) -> Tails:
        return cls(np.ones(count), np.ones(count), np.full(count, np.inf))

    @property
    def smaller(self) -> Array:
        return np.minimum(self.lower, self.upper)

    def swapped(self, where: Array) -> Tails:
        """With the two tails exchanged for these sums."""
        if not where.any():
            return self
        return Tails(np.where(where, self.upper, self.lower), np.where(where, self.lower, self.upper), self.error)

    def at_least(self, floor: Array | float) -> Tails:
        return Tails(np.clip(self.lower, floor, 1), np.clip(self.upper, floor, 1), self.error)

    def __getitem__(self, rows: Array | slice) -> Tails:
        return Tails(self.lower[rows], self.upper[rows], self.error[rows])

    def __setitem__(self, rows: Array | slice, other: Tails) -> None:
        self.lower[rows], self.upper[rows], self.error[rows] = other.lower, other.upper, other.error
