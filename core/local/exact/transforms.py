"""Damped Fourier transforms of histograms, whose product is the transform of the histogram of sums.

A sum beyond the last cell would wrap round to the first. So a transform is PADDING times as long as the histogram, and
damped by exp(−DAMPING) over that length. Wrap-around then adds exp(−DAMPING) = 1e-13 to a tail, and undoing the damping
magnifies rounding, 1e-16, by exp(DAMPING/PADDING) = 2e4. The two values make both about the size of `FLOOR`.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy import fft

from ...arrays import Array

PADDING, DAMPING = 3, 30.0  # for the reasons above
VANISHING = 45.0  # a frequency whose transform is below exp(−45) adds under 1e-15 to a tail, even when undamped


@dataclass(frozen=True)
class Fourier:
    """The constants for histograms of this many cells."""

    cells: int
    damping: Array  # per cell
    roots: Array  # of unity
    to_mass: Array  # the weight of each frequency in the mass at cell 0
    to_cumulative: Array  # and in the mass up to and including it

    @property
    def length(self) -> int:
        return PADDING * self.cells

    def undamping(self, cells: Array) -> Array:
        return np.exp(DAMPING * cells / self.length)

    def transform(self, histograms: Array) -> Array:
        return fft.rfft(histograms * self.damping[: self.cells], self.length)

    def waves(self, cells: Array, frequencies: Array) -> Array:
        """A row per cell, whose product with a transform moves that cell to 0. It stays damped as it was."""
        return self.roots[np.outer(cells.astype(np.int64), frequencies) % self.length]

    def run_of_waves(self, cells: Array, frequencies: int, amplitudes: Array) -> Array:
        """`waves` for the first frequencies, scaled. A product of two short runs is quicker than a look-up for each."""
        short = int(np.sqrt(frequencies)) + 1
        coarse = self.waves(cells, np.arange(0, frequencies, short)) * amplitudes[:, None]
        return (coarse[:, :, None] * self.waves(cells, np.arange(short))[:, None]).reshape(len(cells), -1)[
            :, :frequencies
        ]


@lru_cache(maxsize=8)
def fourier(cells: int) -> Fourier:
    length = PADDING * cells
    angles = 2j * np.pi * np.arange(length) / length
    to_mass = np.full(length // 2 + 1, 2 / length)
    to_mass[[0, -1]] /= 2
    to_cumulative = to_mass / -np.expm1(-DAMPING / length - angles[: len(to_mass)])  # a geometric series over the cells
    return Fourier(cells, np.exp(-DAMPING * np.arange(length) / length), np.exp(angles), to_mass, to_cumulative)
