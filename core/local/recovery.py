"""Finding out, from an output's fields alone, which values and which neighbours a local test had."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, permutations

import numpy as np

from ..arrays import Array, spread, standardised
from ..errors import InputError
from ..geometry.locations import Locations
from ..geometry.shapes import Shapes
from ..progress import Progress
from ..rates import standardised_rate
from ..weights.contiguity import contacts
from ..weights.distance import distance_band, link_islands, nearest
from ..weights.graph import Weights
from ..weights.natural import natural_neighbours
from ..weights.recipe import Recipe, neighbourhood
from .moments import term_moments

MOST_RATE_VALUES = 2e7  # pairs of fields times features that are tried as rates: half a second
HIGHEST_ORDER = 4


@dataclass(frozen=True)
class Source:
    fields: tuple[str, ...]  # the field; or the events and the population
    value: Array
    mean: float  # above which a value is high
    score: Array
    lag: Array


def moran_source(columns: Mapping[str, Array], statistic: Array, z: Array, neighbour_count: Array) -> Source | None:
    """The field, or the rate, that gives these local Morans these z-scores with row-standardised or binary weights."""
    rows = np.flatnonzero(~np.isnan(statistic + z + neighbour_count))
    whole = {name: column[rows] for name, column in columns.items()}
    whole = {
        name: column for name, column in whole.items() if len(rows) > 2 and np.isfinite(column).all() and np.ptp(column)
    }
    size, others = neighbour_count[rows], len(rows) - 1
    for fields, value, mean, tested in _candidates(whole, len(rows)):
        score = standardised(tested)
        expected, variance = term_moments(score, squared=False)
        # A z-score is the sign of the feature's own score times that of its neighbours' mean.
        lag = expected + z[rows] * np.sign(score) * np.sqrt(variance * np.maximum(others / size - 1, 0) / (others - 1))
        if any(np.allclose(score * lag * total, statistic[rows], rtol=1e-4, atol=1e-6) for total in (1, size)):
            value, score, lag = (spread(column, rows, len(z)) for column in (value, score, lag))
            return Source(fields, value, mean, score, lag)
    return None


def _candidates(columns: Mapping[str, Array], count: int) -> Iterator[tuple[tuple[str, ...], Array, float, Array]]:
    for name, column in columns.items():
        yield (name,), column, float(column.mean()), column
    for events, base in permutations(columns, 2) if len(columns) ** 2 * count <= MOST_RATE_VALUES else ():
        if columns[events].min() >= 0 < columns[base].min():
            with suppress(InputError):
                rate = standardised_rate(columns[events], columns[base])
                if np.ptp(rate):
                    yield (
                        (events, base),
                        columns[events] / columns[base],
                        float(columns[events].sum() / columns[base].sum()),
                        rate,
                    )


def recovered_weights(
    shapes: Shapes, neighbour_count: Array, recipe: Recipe | None, progress: Progress
) -> Weights | None:
    """By the `recipe`, or else the first usual kind, if that gives every feature its count. A file's cannot be told.

    A count of NaN is that of a feature with a missing value, which was nobody's neighbour.
    """
    rows = np.flatnonzero(~np.isnan(neighbour_count) & shapes.present)
    counts, shapes = neighbour_count[rows], shapes.subset(rows)
    if recipe is not None and recipe.rule == "file":
        return None
    with suppress(InputError):
        made = [neighbourhood(recipe, shapes, shapes.present, None, progress).weights] if recipe else []
        for weights in chain(made, _usual_weights(shapes, counts, progress)):
            if np.array_equal(weights.neighbour_counts, counts):
                return weights.embedded(rows, len(neighbour_count))
    return None


def _usual_weights(shapes: Shapes, counts: Array, progress: Progress) -> Iterator[Weights]:
    if not len(counts) or not 0 < counts.max() < len(counts):
        return
    for rule in ("queen", "rook")[: shapes.extended + shapes.polygonal]:
        first = contacts(shapes, rule, 0, progress)
        for order in range(1, HIGHEST_ORDER + 1):
            weights = first.up_to_order(order, progress)
            yield weights
            if len(weights.islands) and counts.min():
                yield link_islands(weights, *shapes.locations(progress))
            if weights.matrix.nnz >= counts.sum():
                break
    points, geographic = shapes.locations(progress)
    if counts.min():
        yield nearest(points, int(counts.min()), geographic, progress)
    # A band reaches at least as far as any feature's last neighbour, and that far is enough.
    places, linked = Locations(points, geographic), np.flatnonzero(counts)
    last = np.empty(len(counts), dtype=np.int64)
    for count in progress.over(np.unique(counts[linked]).astype(int).tolist()):
        last[counts == count] = places.tree.query(places.cartesian[counts == count], [count + 1])[1][:, 0]
    if reach := float(places.distances(linked, last[linked]).max()):
        with suppress(InputError):
            yield distance_band(points, reach, geographic, progress)
    yield natural_neighbours(points, geographic, progress)
