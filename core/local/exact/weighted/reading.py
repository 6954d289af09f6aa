"""The tails of an observed sum, read off the histogram of a random one (methods/exact.md, eq. 24 to 27).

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
from ..ties import tie_chance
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
        """Return windows that are still to be filled in."""
        return cls(np.empty(count), np.empty((count, 2 * REACH + 1)))

    def __setitem__(self, rows: Array, other: Window) -> None:
        self.before[rows] = other.before
        self.masses[rows] = other.masses

    @property
    def mass(self) -> Array:
        """Return the chance of the middle cell."""
        return self.masses[:, REACH]

    @property
    def slope(self) -> Array:
        """Return by how much the mass rises per cell, at the middle."""
        return (self.masses[:, REACH + 1] - self.masses[:, REACH - 1]) / 2

    @property
    def roughness(self) -> Array:
        """Return the largest second difference, which is about the mass of the largest single sum here."""
        return np.abs(np.diff(self.masses, 2, axis=1)).max(axis=1)


class Reader:
    """A reader that takes the sums' transforms a block at a time, and keeps the two windows that each sum needs."""

    def __init__(self, observed: Observed, fourier: Fourier) -> None:
        self.observed = observed
        self.fourier = fourier
        self.nearest_cell = observed.nearest_cell
        self.at_cell = Window.empty(len(observed.cell))  # around the sum of the rounded terms
        self.at_position = Window.empty(len(observed.cell))  # around the unrounded sum

        # One kernel gives the cumulative chance at the cell before, and the others the masses (eq. 6).
        offsets = np.r_[-1, -REACH : REACH + 1]
        weights = np.vstack([fourier.to_cumulative, *[fourier.to_mass] * (2 * REACH + 1)])
        frequencies = np.arange(len(fourier.to_mass))
        kernels = fourier.waves(offsets, frequencies) * weights * fourier.undamping(offsets)[:, None]
        self._kernels = np.ascontiguousarray(kernels.conj().view(float).T)  # a real product then gives the real part

    def window(self, transforms: Array, cells: Array) -> Window:
        """Return each transform's window around its cell. Frequencies that are missing at the end count as 0."""
        frequencies = transforms.shape[1]
        distinct, index = np.unique(np.clip(cells, 0, self.fourier.cells), return_inverse=True)
        shifted = self.fourier.run_of_waves(distinct, frequencies, self.fourier.undamping(distinct))[index]
        shifted *= transforms
        chances = shifted.view(float) @ self._kernels[: 2 * frequencies]
        return Window(chances[:, 0], chances[:, 1:])

    def take(self, block: Array, transforms: Array) -> None:
        """Keep the windows of the sums in `block`, which have these transforms."""
        cell = self.observed.cell[block]
        nearest_cell = self.nearest_cell[block]
        window = self.window(transforms, cell)
        self.at_cell[block] = window
        self.at_position[block] = window
        apart = np.flatnonzero(nearest_cell != cell)
        if len(apart):
            self.at_position[block[apart]] = self.window(transforms[apart], nearest_cell[apart])

    def tails(self, terms: Terms, sums: Sums) -> Tails:
        """Return the better reading of each sum's tails, with the one on the side of the grid's origin as `lower`."""
        observed = self.observed
        roughness = np.maximum(self.at_cell.roughness, self.at_position.roughness)
        tails = _between_cells(sums, observed, self.at_position, roughness)
        # The histogram begins with a step, so near the origin it is no smooth curve, however it looks.
        at_origin = observed.cell < 2 * REACH
        rough = np.flatnonzero((tails.error > TOLERANCE / 4) | at_origin)
        if len(rough):
            by_cell = _by_cell(terms, sums, observed, self.at_cell, rough)
            better = (by_cell.error <= tails.error[rough]) | at_origin[rough]
            tails[rough[better]] = by_cell[better]
        off_grid = np.maximum(observed.cell, self.nearest_cell) + REACH >= self.fourier.cells
        tails.error[off_grid] = np.inf
        return tails


def _between_cells(sums: Sums, observed: Observed, window: Window, roughness: Array) -> Tails:
    """Return the tails at the unrounded sums, with a straight line for the density (methods/exact.md, eq. 26, 27)."""
    excess = observed.position - observed.nearest_cell
    slope = window.slope
    # A variance v too many moves the tail by v/2 times the slope. By Sheppard, adding up whole cells takes back 1/12.
    widening = slope * (observed.added_variance - 1 / 12) / 2
    near = window.before + window.mass * (excess + 0.5) + slope * (excess**2 - 0.25) / 2 - widening
    far = 1 - near

    from_single_sum = roughness / 2  # it may lie on either side, so half of it is in doubt
    from_variance = np.abs(widening) / 3  # the added variance is known to about a third
    from_position = np.abs(window.mass) * POSITION_ERROR * np.sqrt(sums.size)
    error = from_single_sum + from_variance + from_position
    return Tails(near, far, error / np.maximum(np.minimum(near, far), NOISELESS))


def _by_cell(terms: Terms, sums: Sums, observed: Observed, window: Window, rows: Array) -> Tails:
    """Return the tails of these rows at the sums of their rounded terms (methods/exact.md, eq. 24)."""
    near = window.before[rows] + window.mass[rows]
    far = 1 - window.before[rows]
    mass_beside = np.abs(np.delete(window.masses[rows], REACH, axis=1)).mean(axis=1)
    false_ties = (window.mass[rows] - tie_chance(terms, sums[rows])) * ~observed.lossless[rows]
    error = np.maximum(mass_beside, false_ties) * observed.blur[rows]
    return Tails(near, far, error / np.maximum(np.minimum(near, far), NOISELESS))
