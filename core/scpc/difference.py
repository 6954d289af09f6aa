"""Müller and Watson's spatial differencing (LBM-GLS), which does for a map what first differences do for a series."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph
from scipy.spatial import cKDTree

from ..arrays import Array, numbers, slices, spread
from ..errors import InputError
from ..geometry.canonical import canonical_points, cartesian
from ..geometry.ellipsoid import Surface
from ..geometry.shapes import point_array
from ..limits import require_differenced
from ..linear.inverse_root import inverse_root_times
from ..linear.span import indicators
from ..progress import SILENT, Progress

SAME_PLACE = 4e-10  # of the layer's radius


class Differencing:
    """H = (−½·J·D·J)^(−½), with D the distances over the largest, and J the centring matrix.

    −½JDJ is the covariance of a Lévy–Brownian motion, so H turns one into independent noise. It has no inverse along
    the constant, nor along differences between points that coincide, and H drops those.
    """

    def __init__(self, places: Array, geographic: Surface) -> None:
        require_differenced(len(places))
        self._sites = sites = canonical_points(places, geographic, np.zeros(len(places)))
        links = cKDTree(sites.points).query_pairs(SAME_PLACE, output_type="ndarray")
        graph = sparse.coo_matrix((np.ones(len(links)), links.T), shape=(len(places), len(places)))
        place = csgraph.connected_components(graph, directed=False)[1]
        self._points = sites.points[np.unique(place, return_index=True)[1]]
        self._place, self._roots = place[np.argsort(sites.order)], np.sqrt(np.bincount(place))
        self.shared = len(places) - len(self._points)  # features whose place another has

    def __call__(self, columns: Array, progress: Progress = SILENT) -> Array:
        """Give all the columns at once: nearly all of the work is shared."""
        roots, levy = self._roots, self._sites.distances(self._points, self._points)
        shares, largest = roots**2 / len(self._place), levy.max()
        least = cKDTree(self._points).query(self._points, [2])[0].min() / largest / 10
        means = levy @ shares
        means -= (shares @ means) / 2
        means += largest / len(self._place)  # gives the constant, which no centred column has, the eigenvalue 1
        for rows in slices(len(levy), 64):
            levy[rows] = (means[rows, None] + means - levy[rows]) * np.outer(roots[rows] / (2 * largest), roots)
        merging = indicators(self._place, 1 / roots[self._place])
        centred = (columns - columns.mean(axis=0)).reshape(len(columns), -1)
        return (merging @ inverse_root_times(levy, merging.T @ centred, least, progress)).reshape(columns.shape)

    def require_left(self, name: str, column: Array) -> None:
        means = np.bincount(self._place, column) / self._roots**2
        if np.ptp(means) <= 1e-9 * np.ptp(column):
            raise InputError(
                "“{name}” does not differ between places, so differencing leaves nothing of it. Remove it, or turn "
                "differencing off.",
                name=name,
            )


def spatial_difference(values: Any, coordinates: Any, geographic: Surface = False) -> Array:
    """The values as `scpc` regresses them with `difference`; NaN where a value or a location is missing.

    On a line, the squares add up to those of the steps between neighbours, each over its share of the line's length.

    >>> walk = spatial_difference([0, 1, 3, 2, 2], [(x, 0) for x in range(5)])
    >>> round(float(walk @ walk), 9), 4 * (1 + 4 + 1 + 0)
    (24.0, 24)
    """
    points = point_array(coordinates, geographic)
    y = numbers(values, len(points))
    if len(rows := np.flatnonzero(~np.isnan(y + points.sum(axis=1)))) < 2:
        raise InputError("Differencing needs at least two features with a value and a location.")
    return spread(Differencing(cartesian(points[rows], geographic), geographic)(y[rows]), rows, len(y))
