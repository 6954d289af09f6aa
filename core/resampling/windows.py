"""Two fields' correlation in a window about each feature, for many maps at once."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Array, slices
from ..geometry.locations import Locations
from ..progress import Progress, in_threads

TILE = 48  # near features, whose windows overlap so much that one dense product serves them all
LEAST_VARIANCE = 1e-3  # that is added within a window, of the map's 1. A flat field then has no correlation
LARGEST_CORRELATION = 0.9999  # which keeps Fisher's transform finite


def usual_window(count: int) -> int:
    """Return the automatic number of features in a window: 6∛n, but at most half of them.

    >>> [usual_window(count) for count in (85, 281, 20_000)]
    [26, 39, 163]
    """
    return int(min(round(6 * count ** (1 / 3)), count // 2))


class _Tile(NamedTuple):
    """The windows of a few near features."""

    centres: Array  # those features' rows
    members: Array  # the rows of all features in any of the windows
    kernel: Array  # the weights, with a row per centre and a column per member. Each row adds up to 1


class Windows:
    """Bisquare weights on each feature's nearest, itself among them (methods/resampling.md, eq. 21)."""

    def __init__(self, places: Locations, size: int, progress: Progress) -> None:
        groups = [places.tree.indices[part] for part in slices(len(places), TILE)]
        self._tiles = in_threads(lambda centres: _tile(places, centres, size), groups, progress)

    def correlations(self, field: Array, maps: Array, progress: Progress) -> Array:
        """Return one field's weighted correlation with each column of `maps`, in each window.

        The field and the maps must have a variance of about 1 (methods/resampling.md, eq. 22).
        """
        field = field.astype(np.float32)
        maps = np.ascontiguousarray(maps, dtype=np.float32)
        correlations = np.empty(maps.shape, dtype=np.float32)
        for centres, members, kernel in progress.over(self._tiles):
            near_field = field[members]
            near_maps = maps[members]
            centred_field = near_field - (kernel @ near_field)[:, None]
            field_variance = (kernel * centred_field**2).sum(axis=1, keepdims=True) + LEAST_VARIANCE
            map_variance = kernel @ near_maps**2 - (kernel @ near_maps) ** 2 + LEAST_VARIANCE
            covariance = (kernel * centred_field) @ near_maps
            correlations[centres] = covariance / np.sqrt(field_variance * map_variance)
        return np.clip(correlations, -LARGEST_CORRELATION, LARGEST_CORRELATION, out=correlations)


def _tile(places: Locations, centres: Array, size: int) -> _Tile:
    """Return the windows of `size` features about these centres. The weights reach 0 at the next nearest feature."""
    distances, nearest = places.tree.query(places.cartesian[centres], min(size + 1, len(places)))
    bandwidth = distances[:, -1:]
    bisquare = (1 - (distances / np.maximum(bandwidth, 1e-300)) ** 2) ** 2
    weights = np.where(bandwidth > 0, bisquare, 1)  # features that share one place weigh alike
    weights /= weights.sum(axis=1, keepdims=True)

    members, position = np.unique(nearest, return_inverse=True)
    kernel = np.zeros((len(centres), len(members)), dtype=np.float32)
    np.put_along_axis(kernel, position.reshape(nearest.shape), weights, axis=1)
    return _Tile(centres, members, kernel)
