"""Queen and rook contiguity, and shared border lengths."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from ..arrays import Array, require_choice, require_distance
from ..errors import InputError
from ..geometry.borders import Borders, Pairs
from ..geometry.ellipsoid import Surface
from ..geometry.shapes import Shapes
from ..geometry.topology import Topology, topology
from ..progress import SILENT, Progress
from .graph import Weights

# The relative error of a border's length, when it is measured as geometry and not summed from shared edges.
CURVED_ERROR = 0.01
PLANAR_ERROR = 1e-6


def contiguity(
    polygons: Iterable[Any],
    rule: str = "queen",
    order: int = 1,
    snap: float = 0.0,
    geographic: Surface = False,
    progress: Progress = SILENT,
) -> Weights:
    """Return binary weights between polygons that touch (queen) or share a stretch of border (rook).

    Queen also links lines that touch or cross. Neighbours need no vertices in common.

    Args:
        polygons: Shapely polygons or lines, a GeoSeries or a GeoDataFrame. A missing geometry becomes an island.
        rule: queen or rook.
        order: How many links away a neighbour may be. 2 adds the neighbours' neighbours.
        snap: The widest gap that counts as touching: in metres if `geographic`, and else in the coordinates' unit.
        geographic: Whether the coordinates are longitude and latitude. By default a GeoSeries' CRS decides.
        progress: It is told the fraction done, and may cancel.

    Returns:
        Symmetric binary `Weights`, in the order of the polygons.

    Raises:
        InputError: The geometries are points, rook is asked of lines, or a setting is out of range.
        LimitError: The links would not fit in memory.

    References:
        Cliff, A. D. & Ord, J. K. (1981). Spatial Processes: Models and Applications. London: Pion.

    Example:
        >>> from shapely.geometry import box
        >>> from spatial_inference import core
        >>> squares = [box(x, y, x + 1, y + 1) for x in range(2) for y in range(2)]
        >>> core.contiguity(squares, rule="rook").neighbours(0).tolist()
        [1, 2]
    """
    require_choice("rule", rule, ("queen", "rook"))
    shapes = Shapes.from_shapely(polygons, geographic, progress.part(0, 0.3))
    first_order = contacts(shapes, rule, snap, progress.part(0.3, 1))
    return first_order.up_to_order(order, progress)


def shared_border(
    polygons: Iterable[Any], snap: float = 0.0, geographic: Surface = False, progress: Progress = SILENT
) -> Weights:
    """Return rook neighbours, each weighted by the length of the border that the two share.

    Args:
        polygons: Shapely polygons, a GeoSeries or a GeoDataFrame.
        snap: The widest gap that counts as a border: in metres if `geographic`, and else in the coordinates' unit.
        geographic: Whether the coordinates are longitude and latitude. By default a GeoSeries' CRS decides.
        progress: It is told the fraction done, and may cancel.

    Returns:
        Symmetric `Weights`, in the same unit as `snap`.

    Raises:
        InputError: The geometries are not polygons, or `snap` is negative.

    References:
        Cliff, A. D. & Ord, J. K. (1981). Spatial Processes: Models and Applications. London: Pion.

    Example:
        >>> from shapely.geometry import box
        >>> from spatial_inference import core
        >>> core.shared_border([box(0, 0, 1, 3), box(1, 0, 2, 3)]).sparse.toarray().tolist()
        [[0.0, 3.0], [3.0, 0.0]]
    """
    return contacts(Shapes.from_shapely(polygons, geographic), "length", snap, progress)


@dataclass(frozen=True)
class _Candidates:
    """Pairs of features whose boxes come within reach of each other, and how each pair touches."""

    pairs: Pairs
    share_vertex: Array
    hidden: Array  # they touch, but have no vertex in common


def contacts(shapes: Shapes, rule: str, snap: float, progress: Progress = SILENT) -> Weights:
    """Return the first-order weights by `rule`, which is queen, rook or length.

    Shared vertices and edges settle most pairs. Only the others are tested as geometry.
    """
    if not shapes.present.any():
        raise InputError("There are no geometries. Give one for each feature.")
    if not shapes.extended:
        raise InputError("Contiguity needs polygons or lines. For points, use k nearest, natural neighbours or a band.")
    has_lines = not shapes.polygonal
    if has_lines and rule != "queen":
        raise InputError("Rook contiguity and shared borders need polygons. For lines, use queen contiguity.")
    require_distance(snap)
    shared = topology(shapes, with_edges=rule != "queen", with_lengths=rule == "length")
    progress.set(0.4)
    borders = Borders(shapes, snap, progress.quiet())
    candidates = _candidates(borders, shared, search_all=bool(snap) or has_lines)
    progress.set(0.7)

    if rule == "queen":
        hidden_pairs = candidates.pairs[candidates.hidden]
        return _combined(shared.shared_points, hidden_pairs, np.ones(len(hidden_pairs.first))).binary()
    lengths = _border_lengths(borders, shared, candidates, rule)
    return lengths if rule == "length" else lengths.binary()


def _candidates(borders: Borders, shared: Topology, search_all: bool) -> _Candidates:
    """Return the pairs among which all hidden contacts are.

    Any overlap is bounded by unmatched edges. So if the polygons that have such an edge, the exposed ones, have no
    hidden contact, the layer is a clean mosaic and the enclosed ones have none either.
    """
    if not search_all:
        candidates = _search(borders, shared, shared.exposed)
        if not candidates.hidden.any() or shared.exposed.all():
            return candidates
    return _search(borders, shared, np.ones(len(borders.shapes), dtype=bool))


def _search(borders: Borders, shared: Topology, chosen: Array) -> _Candidates:
    """Return the pairs that have a chosen feature in them."""
    pairs = borders.candidates(chosen)
    share_vertex = _entries(shared.shared_points, pairs) > 0
    hidden = np.zeros(len(share_vertex), dtype=bool)
    hidden[~share_vertex] = borders.touching(pairs[~share_vertex])
    return _Candidates(pairs, share_vertex, hidden)


def _border_lengths(borders: Borders, shared: Topology, candidates: _Candidates, rule: str) -> Weights:
    """Return the shared edges, and the border that measuring finds beyond them. For rook only the links count."""
    pairs = candidates.pairs
    along_edges = _entries(shared.shared_edges, pairs)
    both_exposed = shared.exposed[pairs.first] & shared.exposed[pairs.second]
    to_measure = candidates.hidden | (candidates.share_vertex & both_exposed)
    if rule == "rook":
        to_measure &= along_edges == 0
    extra = borders.lengths(pairs[to_measure]) - along_edges[to_measure]
    # A measured length replaces the sum of the shared edges only if it is longer by more than its own error.
    error = CURVED_ERROR if borders.shapes.space.curved else PLANAR_ERROR
    extra[extra < along_edges[to_measure] * error] = 0
    return _combined(shared.shared_edges, pairs[to_measure], extra)


def _entries(matrix: sparse.csr_matrix, pairs: Pairs) -> Array:
    if not len(pairs.first):
        return np.zeros(0)
    return np.asarray(matrix[pairs.first, pairs.second], float).ravel()


def _combined(matrix: sparse.csr_matrix, pairs: Pairs, values: Array) -> Weights:
    """Return the matrix without its diagonal, plus the pairs' values in both directions."""
    count = matrix.shape[0]
    on_diagonal = np.repeat(np.arange(count, dtype=np.int32), np.diff(matrix.indptr)) == matrix.indices
    data = np.where(on_diagonal, 0.0, matrix.data)
    links = sparse.csr_matrix((data, matrix.indices, matrix.indptr), shape=matrix.shape)
    links.eliminate_zeros()
    if not values.any():
        return Weights(links)
    extra = Weights.from_links(count, pairs.first, pairs.second, values).matrix
    return Weights(links + extra + extra.T)
