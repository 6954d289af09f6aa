"""The tails that every route of the exact method returns, and the accuracy that is asked of them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...arrays import Array

TOLERANCE = 0.02  # the estimated relative error of a tail above which more work is spent on it
FLOOR = 1e-12  # rounding in the transforms hides any smaller tail
NOISELESS = 100 * FLOOR  # errors are relative to a tail of at least this, so that the floor's noise asks for no work


@dataclass(frozen=True)
class Tails:
    """The chances of a sum at most, and at least, the observed one (methods/exact.md, eq. 2). Ties count in both."""

    lower: Array
    upper: Array
    error: Array  # the estimated relative error of the smaller tail

    @classmethod
    def unknown(cls, count: int) -> Tails:
        """Return tails of 1 with an infinite error, to be filled in."""
        return cls(np.ones(count), np.ones(count), np.full(count, np.inf))

    @property
    def smaller(self) -> Array:
        """Return the smaller of each sum's two tails."""
        return np.minimum(self.lower, self.upper)

    def swapped(self, where: Array) -> Tails:
        """Return the tails with lower and upper exchanged for these sums."""
        if not where.any():
            return self
        lower = np.where(where, self.upper, self.lower)
        upper = np.where(where, self.lower, self.upper)
        return Tails(lower, upper, self.error)

    def at_least(self, floor: Array | float) -> Tails:
        """Return the tails held between `floor` and 1."""
        return Tails(np.clip(self.lower, floor, 1), np.clip(self.upper, floor, 1), self.error)

    def __getitem__(self, rows: Array | slice) -> Tails:
        return Tails(self.lower[rows], self.upper[rows], self.error[rows])

    def __setitem__(self, rows: Array | slice, other: Tails) -> None:
        self.lower[rows] = other.lower
        self.upper[rows] = other.upper
        self.error[rows] = other.error
