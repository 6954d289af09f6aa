"""Neighbours and weights from distances between points."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy import sparse

from ..arrays import Array, require_choice, require_count, require_distance, slices, slices_by_load
from ..errors import InputError
from ..geometry.ellipsoid import Surface
from ..geometry.locations import Locations
from ..geometry.shapes import point_array
from ..limits import FEWER_NEAREST, SHORTER_BAND, require_estimated_links, require_links
from ..progress import SILENT, Progress, in_threads
from .band import Spacing
from .graph import Weights

KERNELS = ("bisquare", "gaussian")
KERNEL_MARGIN = 1 + 1e-7  # as in PySAL: the farthest neighbour keeps a weight above 0, and so stays a neighbour


def locate(points: Any, geographic: Surface) -> Locations:
    return Locations(point_array(points, geographic), geographic)


def nearest(points: Any, k: int = 8, geographic: Surface = False, progress: Progress = SILENT) -> Weights:
    """Binary weights to each point's k nearest. All that tie with the k-th count, so row order plays no part.

    `points` are coordinates or Shapely geometries; longitude and latitude if `geographic`.

    >>> nearest([(0, 0), (1, 0), (2, 0), (9, 0)], k=1).neighbour_counts.tolist()
    [1, 2, 1, 1]
    """
    places = locate(points, geographic)
    return Weights.from_links(len(places), *_nearest(places, np.arange(len(places)), k, progress))


def distance_band(
    points: Any,
    distance: float = 0.0,
    geographic: Surface = False,
    progress: Progress = SILENT,
    *,
    min_neighbours: int = 0,
) -> Weights:
    """Binary weights between points at most `distance` apart; metres if `geographic`.

    A point with fewer than `min_neighbours` in the band is linked to that many nearest, one way. A `distance` of 0
    picks the smallest band that leaves no island or, with `min_neighbours`, none but strays far from all the rest.
    """
    require_distance(distance)
    places = locate(points, geographic)
    count = len(places)
    require_count("min_neighbours", min_neighbours, 0)
    distance = distance or spacing(places, progress.quiet()).band(reach_strays=not min_neighbours)
    sampled_counts = places.counts_within(distance, slice(0, count, 1 + count // 200))
    require_estimated_links(sampled_counts.mean() * count, SHORTER_BAND)
    counts = np.concatenate(
        in_threads(lambda rows: places.counts_within(distance, rows), slices(count, 10_000), progress.part(0, 0.2))
    )
    require_links(counts.sum(dtype=float), SHORTER_BAND)

    def link(rows: slice) -> sparse.csr_matrix:
        first, second, _ = places.pairs(rows, np.array([distance]))
        shape = (rows.stop - rows.start, count)
        return sparse.csr_matrix((np.ones(len(first)), (first - rows.start, second)), shape=shape)

    blocks = in_threads(link, slices_by_load(counts + 1, 1e6), progress.part(0.2, 1))
    band = Weights(sparse.vstack(blocks, format="csr"))
    if not len(lonely := np.flatnonzero(band.neighbour_counts < min_neighbours)):
        return band
    added = Weights.from_links(count, *_nearest(places, lonely, min_neighbours, progress.quiet()))
    return Weights(band.matrix.maximum(added.matrix))


def smallest_band(points: Any, geographic: Surface = False, progress: Progress = SILENT) -> float:
    """The largest distance from any point to its nearest neighbour."""
    return spacing(locate(points, geographic), progress).band(reach_strays=True)


def spacing(places: Locations, progress: Progress) -> Spacing:
    first, second = _nearest(places, np.arange(len(places)), 1, progress)
    gaps = np.zeros(len(places))
    np.maximum.at(gaps, first, places.distances(first, second))
    return Spacing(gaps, np.zeros(len(gaps), dtype=bool))


def link_islands(weights: Weights, points: Any, geographic: Surface = False) -> Weights:
    """Link each island and its nearest feature both ways, with the smallest weight that the graph has."""
    if not len(weights.islands):
        return weights
    first, second = _nearest(locate(points, geographic), weights.islands, 1, SILENT)
    added = Weights.from_links(weights.n, np.r_[first, second], np.r_[second, first]).matrix
    linked = Weights(weights.matrix.maximum(added * (weights.matrix.data.min() if weights.matrix.nnz else 1.0)))
    return linked.row_standardised() if weights.standardised else linked


def inverse_distance(weights: Weights, points: Any, geographic: Surface = False) -> Weights:
    """The same neighbours, each weighted by 1/distance."""
    places = locate(points, geographic)
    distances = places.distances(*weights.links())
    coincident = distances <= places.inclusive(0.0)
    if coincident.any():
        raise InputError(
            "Inverse-distance weights are infinite between the {count} features that coincide with a neighbour. "
            "Merge coincident features, or use row-standardised or binary weights.",
            count=len(np.unique(weights.links()[0][coincident])),
        )
    return weights.with_values(1 / distances)


def kernel_weights(
    weights: Weights, points: Any, kernel: str = "bisquare", *, width: float = 0.0, geographic: Surface = False
) -> Weights:
    """The same neighbours, weighted by (1 − u²)² (bisquare) or exp(−u²/2) (gaussian), where u is distance over width.

    A feature's width is the distance to its farthest neighbour, or `width` if that is more.

    >>> line = [(0, 0), (1, 0), (3, 0)]
    >>> kernel_weights(nearest(line, 1), line, width=4).matrix.data.round(3).tolist()
    [0.879, 0.879, 0.563]
    """
    require_choice("kernel", kernel, KERNELS)
    require_distance(width)
    distances = locate(points, geographic).distances(*weights.links())
    widths = np.maximum(weights.per_row(np.maximum, distances), max(width, 1e-300)) * KERNEL_MARGIN
    squares = (distances / np.repeat(widths, weights.neighbour_counts)) ** 2
    return weights.with_values((1 - squares) ** 2 if kernel == "bisquare" else np.exp(-squares / 2))


def _nearest(places: Locations, rows: Array, k: int, progress: Progress) -> tuple[Array, Array]:
    count = len(places)
    require_count("k", k)
    if k >= count:
        raise InputError(
            "{k} nearest neighbours need at least {needed} features, but only {count} take part. "
            "Lower the number of neighbours, or use more features.",
            k=k,
            needed=k + 1,
            count=count,
        )
    require_links(len(rows) * k, FEWER_NEAREST)
    stacks = np.unique(places.points[rows] @ [1, 1j], return_counts=True)[1]
    require_links(float(stacks @ (stacks - 1.0)))

    def search(pending: Array) -> Array:
        links, width = [], k + 2
        while len(pending):
            width, unfinished = min(width, count), []
            for block in slices(len(pending), 1e6 // width):
                progress.check()
                part = pending[block]
                chords, found = places.tree.query(places.cartesian[part], width)
                first = np.repeat(part, width).reshape(found.shape)
                distances = chords
                if places.geographic:
                    distances = places.distances(first.ravel(), found.ravel()).reshape(found.shape)
                reach = places.inclusive(np.sort(distances, axis=1)[:, k])
                done = (chords[:, -1] > reach) | (width == count)
                keep = (distances <= reach[:, None]) & (found != first) & done[:, None]
                links.append(np.stack([first[keep], found[keep]]).astype(np.int32))
                unfinished.append(part[~done])
            pending, width = np.concatenate(unfinished), 2 * width
        return np.hstack(links)

    links = np.hstack(in_threads(search, [rows[block] for block in slices(len(rows), 2e5 // k)], progress))
    return links[0], links[1]
