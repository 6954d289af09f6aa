"""Starts that keep the data's spatial spectrum: its energy at each frequency, in a random direction."""

from __future__ import annotations

from collections import deque

import numpy as np
from scipy import sparse

from ..arrays import Array
from ..progress import Progress
from .landscape import Landscape

MOST_VECTORS = 500
BAND_WIDTH = 0.25  # relative to the band's frequency, up to a fifth of the way along the spectrum


class Spectrum:
    """A field's energy in narrow bands of spatial frequency, and vectors that span each band.

    Lanczos iteration finds them with no dense eigendecomposition. On a small map they are the eigenvectors.
    On a large one they single out the smoothest eigenvectors and pool the rest. It starts from a random vector
    as well as the field, so that an east–west trend can come back as a north–south one.

    The eigenvectors are the graph Laplacian's. Those of W itself gather around the features with the most
    neighbours, so that with binary weights a smooth map would come back rough.
    """

    def __init__(self, landscape: Landscape, z: Array, progress: Progress) -> None:
        n = landscape.n
        laplacian = (sparse.diags(landscape.margins) - landscape.form).tocsr() * n
        # Telling the smoothest eigenvectors apart takes some √n steps; memory caps that on a huge map.
        most = min(n - 1, int(np.clip(min(4 * np.sqrt(n), 5e7 / n), 100, MOST_VECTORS)))
        basis, projected, count = np.empty((most, n)), np.zeros((most, most)), 0
        waiting = deque([z.copy(), np.random.default_rng(0).standard_normal(n)])
        while waiting and count < most:
            progress.set(count / most)
            vector = waiting.popleft()
            for earlier in (basis[max(count - 4, 0) : count], basis[:count]):
                vector -= (earlier @ vector) @ earlier
                vector -= vector.mean()
            if (length := np.linalg.norm(vector)) > 1e-7:
                basis[count] = vector / length
                waiting.append(laplacian @ basis[count])
                recent = slice(max(count - 2, 0), count + 1)  # it is orthogonal to all before these
                projected[count, recent] = basis[recent] @ waiting[-1]
                count += 1
        frequencies, self.rotation = np.linalg.eigh(projected[:count, :count])
        self.basis = basis[:count]
        self.starts = [0]
        for index, frequency in enumerate(frequencies):
            lowest = frequencies[self.starts[-1]]
            if frequency - lowest > BAND_WIDTH * min(lowest, frequencies[-1] / 5) + 1e-9:
                self.starts.append(index)
        self.energies = np.add.reduceat(n * self.rotation[0] ** 2, self.starts)

    def draw(self, count: int, rng: np.random.Generator) -> Array:
        """Fields, as columns, with the same energy in each band but a random direction within it.

        For a band of one eigenvector, that is a random sign.
        """
        noise = rng.standard_normal((len(self.basis), count))
        scale = np.sqrt(self.energies[:, None] / np.add.reduceat(noise**2, self.starts))
        noise *= np.repeat(scale, np.diff([*self.starts, len(noise)]), axis=0)
        return self.basis.T @ (self.rotation @ noise)


def by_rank(fields: Array, ordered: Array) -> Array:
    """The sorted values `ordered`, laid out in each column's rank order. They may have a row per column."""
    rows = np.ascontiguousarray(fields.T)
    np.put_along_axis(rows, np.argsort(rows, axis=1), np.atleast_2d(ordered), axis=1)
    return np.ascontiguousarray(rows.T)


def sharpened(landscape: Landscape, fields: Array, ordered: Array, target: float, progress: Progress) -> Array:
    """The values by rank in each field, after smoothing it just until its I reaches the target.

    Ranking skewed or tied values loses some I, and at high I random swaps win it back very slowly.
    A negative target roughens the field instead.
    """
    sign = 1 if target >= 0 else -1
    maps = by_rank(fields, ordered)
    short = np.flatnonzero(sign * (target - landscape.moran(maps)) > 0)
    fields = fields[:, short]
    for attempt in range(60):
        if not len(short):
            break
        if attempt >= 12:  # smoothing the map itself shortens the borders between tied values
            fields = maps[:, short] + 1e-3 * fields
        for _ in range(int(1.5**attempt) if attempt < 12 else 2 ** (7 - attempt % 6)):
            progress.check()
            fields += (landscape.form @ fields) * (sign * min(1, 0.15 * 2**attempt) / landscape.margins[:, None])
            fields -= fields.mean(axis=0)
        fields /= np.maximum(np.abs(fields).max(axis=0), 1e-300)
        maps[:, short] = trial = by_rank(fields, ordered)
        still = sign * (target - landscape.moran(trial)) > 0
        short, fields = short[still], fields[:, still]
    return maps
