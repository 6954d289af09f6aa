"""The spectral start: random fields with the data's energy at each spatial frequency. The method is our own."""

from __future__ import annotations

from collections import deque

import numpy as np
from scipy import sparse

from ..arrays import Array
from ..progress import Progress
from .moran_form import MoranForm

FEWEST_VECTORS = 100
MOST_VECTORS = 500
MOST_BASIS_VALUES = 5e7  # which caps the number of vectors on a huge map
BAND_WIDTH = 0.25  # relative to the band's frequency, up to a fifth of the way along the spectrum


class Spectrum:
    """A field's energy in narrow bands of spatial frequency, and vectors that span each band.

    Lanczos iteration finds them with no dense eigendecomposition. On a small map they are the eigenvectors.
    On a large one they single out the smoothest eigenvectors and pool the rest.

    The eigenvectors are the graph Laplacian's. Those of W itself gather around the features with the most
    neighbours, so that with binary weights a smooth map would come back rough.
    """

    def __init__(self, form: MoranForm, z: Array, progress: Progress) -> None:
        self._basis, projected_laplacian = _lanczos(form.laplacian(), z, progress)
        frequencies, self._eigenvectors = np.linalg.eigh(projected_laplacian)
        self._band_starts = _band_starts(frequencies)
        # The basis begins with z/√n, so the first row of the eigenvectors holds the coefficients of that.
        self._energies = np.add.reduceat(form.n * self._eigenvectors[0] ** 2, self._band_starts)

    def draw(self, count: int, rng: np.random.Generator) -> Array:
        """Return fields, as columns, with the data's energy in each band but a random direction within it.

        For a band of one eigenvector, that is a random sign (methods/resampling.md, eq. 10).
        """
        coefficients = rng.standard_normal((len(self._basis), count))
        drawn_energies = np.add.reduceat(coefficients**2, self._band_starts)
        gains = np.sqrt(self._energies[:, None] / drawn_energies)
        band_widths = np.diff([*self._band_starts, len(coefficients)])
        coefficients *= np.repeat(gains, band_widths, axis=0)
        return self._basis.T @ (self._eigenvectors @ coefficients)


def _lanczos(laplacian: sparse.csr_matrix, z: Array, progress: Progress) -> tuple[Array, Array]:
    """Return orthonormal rows that span a Krylov space of the Laplacian, and its lower triangle in that basis.

    The space starts from a random vector as well as from z, so that an east–west trend can come back as a
    north–south one.
    """
    n = len(z)
    wanted = min(4 * np.sqrt(n), MOST_BASIS_VALUES / n)  # telling the smoothest eigenvectors apart takes some √n steps
    size = min(n - 1, int(np.clip(wanted, FEWEST_VECTORS, MOST_VECTORS)))
    basis = np.empty((size, n))
    projected = np.zeros((size, size))
    count = 0
    waiting = deque([z.copy(), np.random.default_rng(0).standard_normal(n)])
    while waiting and count < size:
        progress.set(count / size)
        vector = waiting.popleft()
        # The last four vectors would do in exact arithmetic. A second pass, over all, removes the rounding.
        for earlier in (basis[max(count - 4, 0) : count], basis[:count]):
            vector -= (earlier @ vector) @ earlier
            vector -= vector.mean()
        length = np.linalg.norm(vector)
        if length > 1e-7:
            basis[count] = vector / length
            image = laplacian @ basis[count]
            waiting.append(image)
            recent = slice(max(count - 2, 0), count + 1)  # the image is orthogonal to all before these
            projected[count, recent] = basis[recent] @ image
            count += 1
    return basis[:count], projected[:count, :count]


def _band_starts(frequencies: Array) -> list[int]:
    """Return the position at which each band begins among the ascending frequencies."""
    starts = [0]
    for position, frequency in enumerate(frequencies):
        lowest = frequencies[starts[-1]]
        width = BAND_WIDTH * min(lowest, frequencies[-1] / 5)
        if frequency - lowest > width + 1e-9:
            starts.append(position)
    return starts
