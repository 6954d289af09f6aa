"""What the resampled fields of one layer share: the features that take part, their links and their locations."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph
from scipy.spatial import cKDTree

from ..arrays import Array, numbers, require_count
from ..geometry.ellipsoid import Surface
from ..geometry.shapes import point_array
from ..geometry.space import require_latitudes, unit_vectors
from ..progress import Progress
from ..weights.graph import Weights
from ..weights.participants import canonical_order, participants
from .kernels import Kernels
from .moran_form import MoranForm
from .scales import Scales

LEAST_FEATURES = 6


class StudyArea:
    """The features that have a neighbour, a value in every field and, if locations are given, a location.

    Attributes:
        rows: Their rows in the layer, in an order that does not depend on the layer's. All else is in this order.
        weights: The weights among them.
        form: Moran's I as a quadratic form in their values.
        points: Their locations, on a plane or as unit vectors on a sphere; or None.
    """

    def __init__(
        self,
        weights: Weights,
        columns: list[Array],
        coordinates: Any,
        geographic: Surface,
        seed: int,
        progress: Progress,
    ) -> None:
        require_count("seed", seed, 0)
        axes = []
        if coordinates is not None:
            axes = [numbers(axis, weights.n) for axis in point_array(coordinates, geographic).T]
        rows, graph = participants(weights, *columns, *axes, least=LEAST_FEATURES)
        order = canonical_order(graph, *(column[rows] for column in columns))

        self.rows = rows[order]
        self.weights = graph.subset(order)
        self.form = MoranForm(self.weights, np.random.default_rng([seed, 0]), progress)
        self.points = _origin_free(np.column_stack(axes)[self.rows], geographic) if axes else None
        self._progress = progress

    @cached_property
    def kernels(self) -> Kernels:
        """The covariances among which the fitted start chooses."""
        scales = Scales(self.form, self.points, self._progress)
        return Kernels(scales, self._progress)

    @cached_property
    def tour_position(self) -> Array:
        """Each feature's position on a tour that keeps near features together.

        The tour is a k-d tree's order or, without locations, a depth-first walk along the links.
        """
        if self.points is not None:
            tour = cKDTree(self.points, leafsize=1).indices
            return np.argsort(tour)

        # A bridge from each component to the next lets one walk reach them all.
        links = self.form.matrix
        _, component = csgraph.connected_components(links, directed=False)
        _, entrances = np.unique(component, return_index=True)
        bridge_ends = (entrances[:-1], entrances[1:])
        bridges = sparse.csr_matrix((np.ones(len(entrances) - 1), bridge_ends), shape=links.shape)
        tour = csgraph.depth_first_order(links + bridges, entrances[0], return_predecessors=False)
        return np.argsort(tour)


def _origin_free(points: Array, geographic: Surface) -> Array:
    """Return the points relative to the first, rounded so that no bit depends on the origin or the unit.

    The search would magnify any difference, and one seed would then give other maps in another CRS.
    """
    if geographic:
        latitudes = points[:, 1]
        require_latitudes(latitudes)
        longitudes = (points[:, 0] - points[0, 0] + 180) % 360 - 180
        return unit_vectors(_rounded(np.column_stack([longitudes, latitudes]), bits=26))
    offsets = points - points[0]
    extent = np.abs(offsets).max() or 1
    return _rounded(offsets / extent, bits=32)


def _rounded(values: Array, bits: int) -> Array:
    """Return the values rounded to so many binary places."""
    return np.round(values * 2**bits) / 2**bits
