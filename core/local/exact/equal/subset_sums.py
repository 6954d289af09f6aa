"""The distribution of a sum of k draws without replacement from a histogram of whole numbers."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from itertools import chain

import numpy as np
from scipy import fft

from ....arrays import Array, slices
from ....progress import Progress
from ..transforms import VANISHING, fourier

NEGLIGIBLE = 1e-15  # a term of a series that double precision would lose
RESCALE = 2.0**400  # far below overflow, and a power of two, so dividing by it rounds nothing


def series_length(size: int, population: int) -> int:
    """How many terms matter in an alternating series whose j-th has weight C(N, size − j)/C(N, size)."""
    weight, length = 1.0, 0
    while length < size and weight > NEGLIGIBLE:
        weight *= (size - length) / (population - size + length + 1)
        length += 1
    return length


class SubsetSums:
    """One distribution per row of `histograms`. Members of the population beyond the last cell are only counted."""

    def __init__(self, histograms: Array, population: int, smallest: int, largest: int) -> None:
        self.population, self.smallest, self.largest = population, smallest, largest
        self.cells = histograms.shape[1]
        self.fourier = fourier(self.cells)
        self.length, self.damping = self.fourier.length, self.fourier.damping
        self.t = max(largest, 1) / population  # a scale that keeps the transforms within range
        first = self._power_sum(histograms, 1)
        # |e_k|/C(N, k) ≲ exp(−k(1 − k/N)(1 − |P₁|/N)), so large k needs few frequencies.
        self.kept: Array | slice = slice(None)
        if (decay := smallest * (1 - smallest / population)) > VANISHING:
            self.kept = np.flatnonzero(
                np.r_[True, decay * (1 - np.abs(first[:, 1:]).max(axis=0) / largest) < VANISHING]
            )
        self.frequencies = np.arange(first.shape[1])[self.kept]
        self.kernels = np.vstack([self.fourier.to_cumulative[self.kept], self.fourier.to_mass[self.kept]]).conj()
        later = range(2, series_length(largest, population) + 1)
        spectra = chain([first], (self._power_sum(histograms, power) for power in later))
        self.power_sums = [np.ascontiguousarray(spectrum[:, self.kept]) for spectrum in spectra]

    def transforms(self, progress: Progress) -> Iterator[tuple[int, Array, float]]:
        """k, the transform for k draws, and the mass to divide it by; for every k from `smallest` or below.

        The transform is t^k·e_k, from Newton's identity k·e_k = Σ (−1)^(j−1) e_(k−j) P_j. The mass is t^k·C(N, k).
        """
        recent: deque[Array] = deque(maxlen=len(self.power_sums))
        start, known = self._start()
        mass, scratch = 1.0, np.empty_like(self.power_sums[0])
        for k in range(start, self.largest + 1):
            progress.check()
            if k > start:
                mass *= self.t * (self.population - k + 1) / k
            if (total := next(known, None)) is not None:
                total *= mass
            else:
                total = self.power_sums[0] * recent[0]
                for j in range(1, min(len(recent), series_length(k, self.population))):
                    total += np.multiply(self.power_sums[j], recent[j], out=scratch)
                total.view(float)[:] *= 1 / k
            recent.appendleft(total)
            if mass > RESCALE:
                mass /= RESCALE
                for transform in recent:
                    transform /= RESCALE
            yield k, total, mass

    def _start(self) -> tuple[int, Iterator[Array]]:
        """The k at which the recursion starts, and e_k/C(N, k) for as many k from there as it needs.

        Hundreds of steps can be skipped by expanding about drawing with replacement. With φ = P₁/N, and c_r the e_r of
        the terms less φ, e_k/C(N, k) = Σ_r c_r·φ^(k−r)·C(k, r)/C(N, r). Every two terms gain a factor of 2k/N or so.
        """
        order = int(2 * np.log(NEGLIGIBLE / 100) / np.log(min(2 * self.t, 0.9))) + 1
        if 5 * order > self.smallest:  # the steps themselves are as quick
            return 0, iter([np.ones_like(self.power_sums[0])])
        mean = self.power_sums[0] / (self.t * self.population)
        centred = _centred_symmetric(self.power_sums, self.population, self.t * mean, order)

        def direct(k: int) -> Array:
            total, factor = centred[0].copy(), 1.0
            for r in range(1, order + 1):
                factor *= (k - r + 1) / (self.population - r + 1) / self.t
                total *= mean
                total += factor * centred[r]
            return total * mean ** (k - order)

        return self.smallest, map(direct, range(self.smallest, self.smallest + len(self.power_sums)))

    def look_up(self, transform: Array, rows: Array, targets: Array) -> Array:
        """P(sum ≤ target) and P(sum = target), as two rows."""
        if len(rows) * len(self.frequencies) > 2 * len(transform) * self.length:  # inverting all of it is quicker
            full = np.zeros((len(transform), self.length // 2 + 1), dtype=complex)
            full[:, self.kept] = transform
            mass = fft.irfft(full, self.length)[:, : self.cells] / self.damping[: self.cells]
            return np.stack([np.cumsum(mass, axis=1)[rows, targets], mass[rows, targets]])
        found = np.empty((2, len(rows)))
        for block in slices(len(rows), 1e5 / len(self.frequencies)):
            distinct, index = np.unique(targets[block], return_inverse=True)
            shifted = transform[rows[block]]
            shifted *= self.fourier.waves(distinct, self.frequencies)[index]
            found[:, block] = np.einsum("qf,kf->kq", shifted.view(float), self.kernels.view(float))  # the real parts
        return found / self.damping[targets]

    def _power_sum(self, histograms: Array, power: int) -> Array:
        """−(−t)^j·P_j, where P_j is the transform of the histogram of j·q."""
        stretched = np.zeros((len(histograms), self.length))
        cells = stretched[:, ::power][:, : self.cells]
        factors = -((-self.t) ** power) * self.damping[::power][: cells.shape[1]]
        np.multiply(histograms[:, : cells.shape[1]], factors, out=cells)
        return fft.rfft(stretched)


def _centred_symmetric(power_sums: list[Array], population: int, mean: Array, order: int) -> list[Array]:
    """t^r·e_r of the terms less their `mean`, for r up to `order`. `power_sums` are signed and scaled as above."""
    # With these signs the binomial theorem is repeated addition. Power sums beyond the last are negligible.
    row, central = [np.full_like(mean, -population), *power_sums], []
    for _ in range(order):
        row = [mean * this + following for this, following in zip(row, [*row[1:], 0])]
        central.append(row[0])
    symmetric = [np.ones_like(mean)]
    for r in range(1, order + 1):
        symmetric.append(sum((central[j] * symmetric[r - 1 - j] for j in range(1, r)), np.zeros_like(mean)) / r)
    return symmetric
