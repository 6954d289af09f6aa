"""What a test needs to know of each distance class, gathered block by block without storing the pairs."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, require_distance, slices, slices_by_load
from ..errors import InputError
from ..geometry.locations import Locations
from ..geometry.space import Space
from ..limits import MOST_LINKS
from ..progress import Progress, in_threads
from ..screening.strays import remote

MOST_NEIGHBOURS = 1000  # per feature on average, within the automatic range; this keeps the time linear


@dataclass(frozen=True)
class ClassSums:
    """One class's weights, summed. The arrays cover `rows`, the features that have a neighbour in it."""

    rows: Array
    counts: Array  # of neighbours
    lag: Array
    row_sums: Array
    column_sums: Array
    squares: float  # Σwᵢⱼ²
    mirrored: float  # Σwᵢⱼwⱼᵢ
    pairs: int
    distances: tuple[float, float, float]  # from, middle, to


def class_edges(places: Locations, classes: int, longest: float) -> Array:
    """Upper edges of equal classes. The automatic range is half the layer's width, or less on a large layer."""
    require_distance(longest)
    if not longest:
        points = places.cartesian[~remote(places.points, Space.of(places.geographic))]
        count = len(points)
        reach = np.linalg.norm(points - points.mean(axis=0), axis=1)
        longest = float(np.linalg.norm(points - points[np.argmax(reach)], axis=1).max()) / 2
        if not longest:
            raise InputError("All the features are at one place, so they have no distances. Check the geometries.")
        most = min(MOST_NEIGHBOURS, MOST_LINKS // (2 * count))
        if count > most + 1:
            sample = points[np.lexsort((*points.T, reach))[:: 1 + count // 500]]
            longest = min(longest, float(np.median(places.tree.query(sample, [most + 1])[0]))) or longest
    return np.linspace(0, longest, classes + 1)[1:]


def class_sums(places: Locations, z: Array, edges: Array, by_row: bool, progress: Progress) -> list[ClassSums]:
    """Two passes over the pairs: row-standardised weights need every feature's counts first."""
    count, classes = len(places), len(edges)
    loads = in_threads(lambda rows: places.counts_within(edges[-1], rows), slices(count, 500), progress.part(0, 0.1))
    blocks = slices_by_load(np.concatenate(loads) + classes, 1e6)

    def gather(by_class: Array | None, part: Progress) -> Array:
        """Per feature and class: the number of neighbours and the sum of their z, or else of `by_class`."""

        def add_up(rows: slice) -> Array:
            first, second, band = places.pairs(rows, edges)
            cell, size = (first - rows.start) * classes + band, (rows.stop - rows.start) * classes
            terms = (None, z[second]) if by_class is None else (by_class[second, band],)
            return np.stack([np.bincount(cell, term, size).reshape(-1, classes) for term in terms])

        return np.concatenate(in_threads(add_up, blocks, part), axis=1)

    counts, totals = gather(None, progress.part(0.1, 0.55))
    weight = 1 / np.maximum(counts, 1) if by_row else np.ones(counts.shape)
    incoming = gather(weight, progress.part(0.55, 1))[0] if by_row else counts
    found = []
    for band, (lower, upper) in enumerate(zip(np.r_[0, edges], edges)):
        rows = np.flatnonzero(counts[:, band])
        w, m, received = weight[rows, band], counts[rows, band], incoming[rows, band]
        distances = (lower, (lower + upper) / 2, upper)
        found.append(
            ClassSums(
                rows,
                m,
                w * totals[rows, band],
                w * m,
                received,
                (w * w) @ m,
                w @ received,
                int(m.sum()) // 2,
                distances,
            )
        )
    return found
