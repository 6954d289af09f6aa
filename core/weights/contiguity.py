"""Queen and rook contiguity, and shared border lengths."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
from scipy import sparse

from ..arrays import Array, require_choice, require_distance
from ..errors import InputError
from ..geometry.borders import Borders, Pairs
from ..geometry.ellipsoid import Surface
from ..geometry.shapes import Shapes
from ..geometry.topology import topology
from ..progress import SILENT, Progress
from .graph import Weights


def contiguity(
    polygons: Iterable[Any],
    rule: str = "queen",
    order: int = 1,
    snap: float = 0.0,
    geographic: Surface = False,
    progress: Progress = SILENT,
) -> Weights:
    """Binary weights between Shapely polygons that touch (queen) or share a stretch of border (rook).

    Queen also links lines that touch or cross. Nothing needs vertices in common.
    `snap` bridges gaps; it is in metres if `geographic`, and in
    the coordinates' units otherwise. `order` adds neighbours of neighbours.

    >>> from shapely.geometry import box
    >>> squares = [box(x, y, x + 1, y + 1) for x in range(2) for y in range(2)]
    >>> contiguity(squares, rule="rook").neighbours(0).tolist()
    [1, 2]
    """
    require_choice("rule", rule, ("queen", "rook"))
    shapes = Shapes.from_shapely(polygons, geographic, progress.part(0, 0.3))
    return contacts(shapes, rule, snap, progress.part(0.3, 1)).up_to_order(order, progress)


def shared_border(
    polygons: Iterable[Any], snap: float = 0.0, geographic: Surface = False, progress: Progress = SILENT
) -> Weights:
    """Rook neighbours, weighted by the length of the border that they share."""
    return contacts(Shapes.from_shapely(polygons, geographic), "length", snap, progress)


def contacts(shapes: Shapes, rule: str, snap: float, progress: Progress = SILENT) -> Weights:
    """First-order weights by `rule`: queen, rook or length.

    Shared vertices and edges settle most pairs. Only the others need geometry.
    """
    if not shapes.extended:
        raise InputError("Contiguity needs polygons or lines. For points, use k nearest, natural neighbours or a band.")
    lines = not shapes.polygonal
    if lines and rule != "queen":
        raise InputError("Rook contiguity and shared borders need polygons. For lines, use queen contiguity.")
    require_distance(snap)
    shared = topology(shapes, with_edges=rule != "queen", with_lengths=rule == "length")
    progress.set(0.4)
    borders = Borders(shapes, snap, progress.quiet())

    def search(chosen: Array) -> tuple[Pairs, Array, Array]:
        pairs = borders.candidates(chosen)
        known = _at(shared.shared_points, pairs) > 0
        hidden = np.zeros(len(known), dtype=bool)
        hidden[~known] = borders.touching(pairs[~known])
        return pairs, known, hidden

    # Any overlap is bounded by unmatched edges. So if the exposed polygons have no hidden contact, the
    # layer is a clean mosaic and the enclosed ones have none either.
    everyone = np.ones(len(shapes), dtype=bool)
    pairs, known, hidden = search(everyone if snap or lines else shared.exposed)
    if hidden.any() and not (snap or lines) and not shared.exposed.all():
        pairs, known, hidden = search(everyone)
    progress.set(0.7)

    if rule == "queen":
        return _combined(shared.shared_points, pairs[hidden], np.ones(hidden.sum())).binary()
    exact = _at(shared.shared_edges, pairs)
    doubtful = hidden | (known & shared.exposed[pairs.first] & shared.exposed[pairs.second])
    if rule == "rook":
        doubtful &= exact == 0
    extra = borders.lengths(pairs[doubtful]) - exact[doubtful]
    # A measured length replaces the sum of the shared edges only if it is longer by more than its own error.
    extra[extra < exact[doubtful] * (0.01 if shapes.space.curved else 1e-6)] = 0
    weights = _combined(shared.shared_edges, pairs[doubtful], extra)
    return weights if rule == "length" else weights.binary()


def _at(matrix: sparse.csr_matrix, pairs: Pairs) -> Array:
    return np.asarray(matrix[pairs.first, pairs.second], float).ravel() if len(pairs.first) else np.zeros(0)


def _combined(matrix: sparse.csr_matrix, pairs: Pairs, values: Array) -> Weights:
    """The matrix without its diagonal, plus the pairs' values both ways."""
    count = matrix.shape[0]
    own = np.repeat(np.arange(count, dtype=np.int32), np.diff(matrix.indptr)) == matrix.indices
    links = sparse.csr_matrix((np.where(own, 0.0, matrix.data), matrix.indices, matrix.indptr), shape=matrix.shape)
    links.eliminate_zeros()
    if not values.any():
        return Weights(links)
    extra = Weights.from_links(count, pairs.first, pairs.second, values).matrix
    return Weights(links + extra + extra.T)
