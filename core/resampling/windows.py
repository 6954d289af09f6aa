"""Two fields' correlation in a window about each feature, for many maps at once."""

from __future__ import annotations

import numpy as np

from ..arrays import Array, slices
from ..geometry.locations import Locations
from ..progress import Progress, in_threads

TILE = 48  # near features, whose windows overlap so much that one dense product serves them all
LEAST_VARIANCE = 1e-3  # that is added within a window, of the map's 1. A flat field then has no correlation


def usual_window(count: int) -> int:
    """26 of 85 features, 39 of 281 and 163 of 20,000."""
    return int(min(round(6 * count ** (1 / 3)), count // 2))


class Windows:
    """Bisquare weights on each feature's nearest, itself among them. They reach 0 at the next nearest."""

    def __init__(self, places: Locations, size: int, progress: Progress) -> None:
        def tile(rows: Array) -> tuple[Array, Array, Array]:
            distances, near = places.tree.query(places.cartesian[rows], min(size + 1, len(places)))
            edge = distances[:, -1:]
            kernel = np.where(edge > 0, (1 - (distances / np.maximum(edge, 1e-300)) ** 2) ** 2, 1)
            columns, index = np.unique(near, return_inverse=True)
            dense = np.zeros((len(rows), len(columns)), dtype=np.float32)
            np.put_along_axis(dense, index.reshape(near.shape), kernel / kernel.sum(axis=1, keepdims=True), axis=1)
            return rows, columns, dense

        self._tiles = in_threads(tile, [places.tree.indices[part] for part in slices(len(places), TILE)], progress)

    def correlations(self, field: Array, maps: Array, progress: Progress) -> Array:
        """Of one field with each column of `maps`. All have a variance of about 1."""
        field, maps = field.astype(np.float32), np.ascontiguousarray(maps, dtype=np.float32)
        found = np.empty(maps.shape, dtype=np.float32)
        for rows, columns, kernel in progress.over(self._tiles):
            near, centred = maps[columns], field[columns] - (kernel @ field[columns])[:, None]
            own = (kernel * centred**2).sum(axis=1, keepdims=True) + LEAST_VARIANCE
            other = kernel @ near**2 - (kernel @ near) ** 2 + LEAST_VARIANCE
            found[rows] = (kernel * centred) @ near / np.sqrt(own * other)
        return np.clip(found, -0.9999, 0.9999, out=found)
