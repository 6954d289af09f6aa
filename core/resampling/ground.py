"""What the resampled fields of one map share."""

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
from .landscape import Landscape
from .scales import Scales

LEAST_FEATURES = 6


class Ground:
    """`rows` are the features that take part, in an order that ignores the layer's. All else is over them."""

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
        axes = (
            [] if coordinates is None else [numbers(axis, weights.n) for axis in point_array(coordinates, geographic).T]
        )
        rows, graph = participants(weights, *columns, *axes, least=LEAST_FEATURES)
        order = canonical_order(graph, *(column[rows] for column in columns))
        self.rows = rows[order]
        self.weights = graph.subset(order)
        self.landscape = Landscape(self.weights, np.random.default_rng([seed, 0]), progress)
        self.points = _origin_free(np.column_stack(axes)[self.rows], geographic) if axes else None
        self._progress = progress

    @cached_property
    def kernels(self) -> Kernels:
        return Kernels(Scales(self.landscape, self.points, self._progress), self._progress)

    @cached_property
    def place(self) -> Array:
        """Each feature's place on a tour that keeps near features together: a k-d tree's order, or a walk by links."""
        if self.points is not None:
            return np.argsort(cKDTree(self.points, leafsize=1).indices)
        links = self.landscape.form
        firsts = np.unique(csgraph.connected_components(links, directed=False)[1], return_index=True)[1]
        bridges = sparse.csr_matrix((np.ones(len(firsts) - 1), (firsts[:-1], firsts[1:])), shape=links.shape)
        return np.argsort(csgraph.depth_first_order(links + bridges, firsts[0], return_predecessors=False))


def _origin_free(points: Array, geographic: Surface) -> Array:
    """Points whose last bits depend on neither the origin nor the unit. The search would magnify any difference."""
    if geographic:
        require_latitudes(points[:, 1])
        longitudes = (points[:, 0] - points[0, 0] + 180) % 360 - 180
        return unit_vectors(np.round(np.column_stack([longitudes, points[:, 1]]) * 2**26) / 2**26)
    points = points - points[0]
    return np.round(points / (np.abs(points).max() or 1) * 2**32) / 2**32
