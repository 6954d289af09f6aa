"""From the histogram of a random sum to the tails of the observed one.

There are two ways. *By cell,* the observed sum is made of the same rounded terms as the random ones, so ties stay ties.
*Between cells,* the histogram is taken for a smooth curve and read at the unrounded sum, which needs far fewer cells.
Each has an estimate of its error, and the better one is used.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ....arrays import Array
from ..result import NOISELESS, TOLERANCE, Tails
from ..terms import Sums, Terms
from ..transforms import Fourier
from .rounding import Observed

REACH = 2  # cells that are looked at on each side
POSITION_ERROR = 0.02  # cells per term: the standard error of its mean rounding error, 0.29/√256


@dataclass(frozen=True)
class Window:
    """The histogram around one cell for each sum."""

    before: Array  # the chance of any earlier cell
    masses: Array  # of the cell, in the middle, and of `REACH` cells on each side

    @classmethod
    def empty(cls, count: int) -> Window:
        return cls(np.empty(count), np.empty((count, 2 * REACH + 1)))

    @property
    def mass(self) -> Array:
        return self.masses[:, REACH]

    @property
    def roughness(self) -> Array:
        """About the mass of the largest single sum here, which would stand out from its neighbours by as much."""
        return np.abs(np.diff(self.masses, 2, axis=1)).max(axis=1)


class Reader:
    """Takes the sums' transforms a block at a time, and keeps the two windows that each needs."""

    def __init__(self, sum_: Observed, fourier: Fourier) -> None:
        self.sum, self.fourier, self.centre = sum_, fourier, nearest_cell(sum_)
        self.at_cell, self.at_position = Window.empty(len(self.centre)), Window.empty(len(self.centre))
        offsets = np.r_[-1, -REACH : REACH + 1]
        weights = np.vstack([fourier.to_cumulative, *[fourier.to_mass] * (2 * REACH + 1)])
        kernels = (
            fourier.waves(offsets, np.arange(len(fourier.to_mass))) * weights * fourier.undamping(offsets)[:, None]
        )
        self._kernels = np.ascontiguousarray(kernels.conj().view(float).T)  # a real product then gives the real part

    def window(self, transforms: Array, cells: Array) -> Window:
        """Frequencies that are missing at the end count as 0."""
        distinct, index = np.unique(np.clip(cells, 0, self.fourier.cells), return_inverse=True)
        shifted = self.fourier.run_of_waves(distinct, transforms.shape[1], self.fourier.undamping(distinct))[index]
        shifted *= transforms
        chances = shifted.view(float) @ self._kernels[: 2 * transforms.shape[1]]
        return Window(chances[:, 0], chances[:, 1:])

    def take(self, block: Array, transforms: Array) -> None:
        window = self.window(transforms, self.sum.cell[block])
        for kept in (self.at_cell, self.at_position):
            kept.before[block], kept.masses[block] = window.before, window.masses
        if len(apart := np.flatnonzero(self.centre[block] != self.sum.cell[block])):
            window, rows = self.window(transforms[apart], self.centre[block][apart]), block[apart]
            self.at_position.before[rows], self.at_position.masses[rows] = window.before, window.masses

    def tails(self, terms: Terms, sums: Sums) -> Tails:
        """The tail on the side of the grid's origin is `lower`."""
        sum_, at_cell, at_position = self.sum, self.at_cell, self.at_position
        found = _between_cells(sums, sum_, at_position, np.maximum(at_cell.roughness, at_position.roughness))
        # The histogram begins with a step, so near the origin it is no smooth curve, however it looks.
        at_origin = sum_.cell < 2 * REACH
        if len(rough := np.flatnonzero((found.error > TOLERANCE / 4) | at_origin)):
            by_cell = _by_cell(terms, sums, sum_, at_cell, rough)
            better = (by_cell.error <= found.error[rough]) | at_origin[rough]
            found[rough[better]] = by_cell[better]
        found.error[np.maximum(sum_.cell, self.centre) + REACH >= self.fourier.cells] = np.inf
        return found


def nearest_cell(sum_: Observed) -> Array:
    return np.rint(sum_.position).astype(np.int64)


def _between_cells(sums: Sums, sum_: Observed, window: Window, roughness: Array) -> Tails:
    """The density is a straight line across the cell. A variance v too many moves the tail by v/2 times its slope."""
    offset, slope = sum_.position - nearest_cell(sum_), (window.masses[:, REACH + 1] - window.masses[:, REACH - 1]) / 2
    widening = slope * (sum_.added_variance - 1 / 12) / 2  # by Sheppard, adding up whole cells takes back 1/12
    near = window.before + window.mass * (offset + 0.5) + slope * (offset**2 - 0.25) / 2 - widening
    # A single sum may lie on either side, so half of it is in doubt. The added variance is known to about a third.
    error = roughness / 2 + np.abs(widening) / 3 + np.abs(window.mass) * POSITION_ERROR * np.sqrt(sums.size)
    return Tails(near, 1 - near, error / np.maximum(np.minimum(near, 1 - near), NOISELESS))


def _by_cell(terms: Terms, sums: Sums, sum_: Observed, window: Window, rows: Array) -> Tails:
    """The error is the mass per cell, less true ties, times the blur."""
    near, far = (window.before + window.mass)[rows], 1 - window.before[rows]
    beside = np.abs(np.delete(window.masses[rows], REACH, axis=1)).mean(axis=1)
    false_ties = (window.mass[rows] - terms.tie_chance(sums[rows])) * ~sum_.lossless[rows]
    error = np.maximum(beside, false_ties) * sum_.blur[rows]
    return Tails(near, far, error / np.maximum(np.minimum(near, far), NOISELESS))
