"""Where two maps are related."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy import special, stats

from ..arrays import Array, numbers, require_count, require_variation, slices, spread, standardised
from ..errors import Doubt, InputError, Message
from ..geometry.ellipsoid import Surface
from ..geometry.locations import Locations
from ..geometry.shapes import point_array
from ..limits import require_local_correlations, require_windows
from ..progress import SILENT, Progress, in_threads
from ..regions.clusters import Clusters, find_clusters
from ..regions.masses import largest_masses
from ..screening.values import follow_one_size
from ..weights.graph import Weights
from ..weights.participants import participants
from .association import BOTH_COUNTS, AssociationResult, Options, associations
from .windows import Windows, usual_window

THRESHOLD = 1.96  # of |z|, beyond which neighbours are joined
USUAL_Z = 2.5  # the mean |z| in a region that only just passes
LEAST_FEATURES, LEAST_WINDOW = 20, 8
BLOCK_VALUES = 1e7  # of one field's maps that are correlated at a time


@dataclass(frozen=True)
class LocalRelationship:
    """The first three arrays have an entry per feature, which is NaN if it takes no part."""

    correlation: Array  # of the normal scores, in its window
    z: Array  # that, against the chance maps
    pvalue: Array  # of the region that it is in, also if that does not pass; NaN if it is in none
    regions: Clusters  # those that pass, of the kinds positive and negative; their strength is their mass
    overall: AssociationResult  # of the normal scores
    window: int
    least_pvalue: float  # that so many maps can give
    least_size: int  # about how many features a region needs in order to pass
    least_correlation: float  # and how strong a correlation in their windows
    notes: tuple[Message, ...]

    @property
    def classes(self) -> Array:
        """positive, negative or NS; or missing."""
        return np.where(np.isnan(self.z), "missing", np.array(["NS", *self.regions.kind])[self.regions.number])


def local_relationship(
    x: Any,
    y: Any,
    weights: Weights,
    coordinates: Any,
    *,
    geographic: Surface = False,
    window: int = 0,
    samples: int = 200,
    seed: int = 0,
    alpha: float = 0.05,
    progress: Progress = SILENT,
) -> LocalRelationship:
    """Regions in which two fields are more correlated than any region is on unrelated maps that are as clustered.

    The fields' normal scores are correlated in a `window` of each feature's nearest; 0 chooses it from their number.
    So is each field with `samples` constant-I maps of the other. A region's p-value is the rank of its Σ|z| among those
    maps' largest, so it allows for the search. It says nothing of any one feature.

    >>> from ..weights.distance import distance_band
    >>> grid = np.array([(x, y) for x in range(14) for y in range(14)])
    >>> x, noise = np.random.default_rng(0).normal(size=(2, 196))
    >>> y = np.where(grid[:, 0] < 7, x, -x) + noise / 2
    >>> found = local_relationship(x, y, distance_band(grid, 1), grid, samples=30)
    >>> found.classes[[0, -1]].tolist(), found.overall.pvalue > 0.05
    (['positive', 'negative'], True)
    """
    require_count("window", window, 0)
    options = Options("pearson", samples, seed, "two-sided", "swap", "auto", None, keep=0)
    if not 0 < alpha <= 1:
        raise InputError("The significance level must lie between 0 and 1, such as 0.05.")
    columns = [numbers(column, weights.n) for column in (x, y, *point_array(coordinates, geographic).T)]
    rows, graph = participants(weights, *columns, least=LEAST_FEATURES)
    if window and not LEAST_WINDOW <= window < len(rows):
        raise InputError(
            "A window must hold at least {least} features, and fewer than all {count}. Leave it at 0 to have it "
            "chosen.",
            least=LEAST_WINDOW,
            count=len(rows),
        )
    window = window or usual_window(len(rows))
    require_windows(len(rows), window)
    require_local_correlations(len(rows), samples)
    x, y, points = columns[0][rows], columns[1][rows], np.column_stack(columns[2:])[rows]
    scores = [normal_scores(x), normal_scores(y)]
    # The fields are resampled in an order of their own, so that swapping them changes nothing.
    swapped = bool(np.subtract(*(own @ (graph.matrix @ own) for own in scores)) > 0)
    first, second = scores[::-1] if swapped else scores

    # One table holds the chance maps and then, in their place, their z-scores. Nothing else is as large.
    table = np.empty((len(rows), 1 + 2 * samples), dtype=np.float32)
    table[:, 0] = second
    maps_of_second = table[:, 1 : 1 + samples].T
    maps_of_first = table[:, 1 + samples :].T
    kept = [maps_of_first, maps_of_second]
    overall = associations([first, second], graph, options, points, geographic, progress.part(0, 0.8), kept)[0, 1]

    windows = Windows(Locations(points, geographic), window, progress.part(0.8, 0.85))
    correlation, z, deviation = local_scores(windows, first, table, progress.part(0.85, 0.95))
    del windows  # whose memory the regions need
    found, pvalues, null = tested_regions(z, graph, progress.part(0.95, 1))

    count = int(np.sum(pvalues <= alpha))
    number = spread(found.number * (found.number <= count), rows, weights.n, 0)
    no_maps = np.empty((0, len(rows)))
    overall = replace(overall, maps_x=no_maps, maps_y=no_maps)
    notes = [*overall.notes, *([BOTH_COUNTS] if follow_one_size(x, y) else [])]
    if 1 / (1 + len(null)) > alpha:
        notes.append(Doubt("There are too few maps for any region to pass at this level. Raise their number."))
    return LocalRelationship(
        correlation=spread(correlation, rows, weights.n),
        z=spread(z[:, 0].astype(float), rows, weights.n),
        pvalue=spread(np.r_[np.nan, pvalues][found.number], rows, weights.n),
        regions=Clusters(number, found.kind[:count], found.strength[:count], rows[found.core[:count]]),
        overall=replace(overall, moran_x=overall.moran_y, moran_y=overall.moran_x) if swapped else overall,
        window=window,
        least_pvalue=1 / (1 + len(null)),
        least_size=int(np.quantile(null, 1 - alpha) / USUAL_Z) + 1,
        least_correlation=float(np.tanh(THRESHOLD * np.median(deviation))),
        notes=tuple(notes),
    )


def normal_scores(values: Array) -> Array:
    require_variation(values)
    return standardised(special.ndtri((stats.rankdata(values) - 0.5) / len(values)))


def local_scores(windows: Windows, x: Array, table: Array, progress: Progress) -> tuple[Array, Array, Array]:
    """Turn a table of maps into their local z-scores, in place.

    Args:
        windows: The window about each feature.
        x: The first field.
        table: In single precision, a column for the second field, y; then one for each of y's chance maps; then one
            for each of as many chance maps of x.
        progress: Reports progress, and cancels.

    Returns:
        The local correlation of x and y; the table, which now holds z for the data and for each field with the other's
        maps; and the root mean square of Fisher's transform, which is z's unit.
    """
    y = table[:, 0].copy()
    first_map_of_x = 1 + table.shape[1] // 2

    def correlate(pair: tuple[Array, Array]) -> None:
        field, maps = pair
        for block in slices(maps.shape[1], BLOCK_VALUES / len(maps)):
            maps[:, block] = windows.correlations(field, maps[:, block], progress.quiet())

    in_threads(correlate, [(x, table[:, :first_map_of_x]), (y, table[:, first_map_of_x:])], progress)
    correlation = table[:, 0].astype(float)
    fisher = np.arctanh(table, out=table)
    deviation = np.sqrt(np.einsum("ij,ij->i", fisher, fisher) / fisher.shape[1])
    # Where a field is flat there is only rounding, which must not be magnified.
    return correlation, np.divide(fisher, np.maximum(deviation, 0.01)[:, None], out=fisher), deviation


def tested_regions(z: Array, graph: Weights, progress: Progress) -> tuple[Clusters, Array, Array]:
    """The regions of the first column, their p-values, and the largest mass of each other column."""
    kinds = np.select([z[:, 0] > THRESHOLD, z[:, 0] < -THRESHOLD], ["positive", "negative"], "")
    found, null = find_clusters(kinds, graph, np.abs(z[:, 0])), largest_masses(z[:, 1:], graph, THRESHOLD, progress)
    beyond = len(null) - np.searchsorted(np.sort(null), found.strength * (1 - 1e-6))
    return found, (1 + beyond) / (1 + len(null)), null
