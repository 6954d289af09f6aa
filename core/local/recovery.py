"""Finding out, from an output's fields alone, which values and which neighbours a local test had."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import permutations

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
HIGHEST_ORDER = 4  # of the contiguity that is tried


@dataclass(frozen=True)
class Source:
    """The data behind a stored local Moran, with an entry per feature."""

    fields: tuple[str, ...]  # the field; or the events and the population
    value: Array
    mean: float  # above which a value is high
    score: Array
    lag: Array


@dataclass(frozen=True)
class _Candidate:
    """A field or a rate that may have been tested."""

    fields: tuple[str, ...]
    value: Array
    mean: float
    tested: Array  # the field itself, or the standardised rate


def moran_source(columns: Mapping[str, Array], statistic: Array, z: Array, neighbour_count: Array) -> Source | None:
    """Return the field or the rate that gives these local Morans these z-scores, if there is one.

    The weights are taken to have been row-standardised or binary.
    """
    rows = np.flatnonzero(~np.isnan(statistic + z + neighbour_count))
    if len(rows) < 3:
        return None
    counts = neighbour_count[rows]
    for candidate in _candidates(columns, rows):
        score = standardised(candidate.tested)
        lag = _implied_lag(score, z[rows], counts)
        row_standardised = score * lag
        binary = row_standardised * counts
        if any(np.allclose(moran, statistic[rows], rtol=1e-4, atol=1e-6) for moran in (row_standardised, binary)):
            return Source(
                fields=candidate.fields,
                value=spread(candidate.value, rows, len(z)),
                mean=candidate.mean,
                score=spread(score, rows, len(z)),
                lag=spread(lag, rows, len(z)),
            )
    return None


def _implied_lag(score: Array, z: Array, neighbour_count: Array) -> Array:
    """Return the neighbours' mean score that gives local Moran this z-score (methods/local.md, eq. 7, with w = 1/m)."""
    others = len(score) - 1
    expected, term_variance = term_moments(score, squared=False)
    variance = term_variance * np.maximum(others / neighbour_count - 1, 0) / (others - 1)
    # Moran's z-score is that of the neighbours' mean, times the sign of the feature's own score.
    return expected + z * np.sign(score) * np.sqrt(variance)


def _candidates(columns: Mapping[str, Array], rows: Array) -> Iterator[_Candidate]:
    """Yield each field that is whole and varies over these rows, and then each rate that two of them make."""
    usable = {}
    for name, column in columns.items():
        values = column[rows]
        if np.isfinite(values).all() and np.ptp(values):
            usable[name] = values
            yield _Candidate((name,), values, float(values.mean()), values)
    if len(usable) ** 2 * len(rows) > MOST_RATE_VALUES:
        return
    for (events_name, events), (base_name, base) in permutations(usable.items(), 2):
        if events.min() < 0 or base.min() <= 0:
            continue
        try:
            tested = standardised_rate(events, base)
        except InputError:
            continue
        if np.ptp(tested):
            yield _Candidate((events_name, base_name), events / base, float(events.sum() / base.sum()), tested)


def recovered_weights(
    shapes: Shapes, neighbour_count: Array, recipe: Recipe | None, progress: Progress
) -> Weights | None:
    """Return the `recipe`'s neighbours, or else the first usual kind, if they give every feature its count.

    A count of NaN is that of a feature with a missing value, which was nobody's neighbour. Neighbours that were read
    from a file cannot be recovered.
    """
    if recipe is not None and recipe.rule == "file":
        return None
    rows = np.flatnonzero(~np.isnan(neighbour_count) & shapes.present)
    counts = neighbour_count[rows]
    with suppress(InputError):
        for weights in _likely_weights(shapes.subset(rows), counts, recipe, progress):
            if np.array_equal(weights.neighbour_counts, counts):
                return weights.embedded(rows, len(neighbour_count))
    return None


def _likely_weights(shapes: Shapes, counts: Array, recipe: Recipe | None, progress: Progress) -> Iterator[Weights]:
    """Yield the kinds of neighbours that may have given these counts, the likeliest first."""
    if recipe is not None:
        yield neighbourhood(recipe, shapes, shapes.present, None, progress).weights
    if not len(counts) or not 0 < counts.max() < len(counts):
        return
    if shapes.extended:
        yield from _contiguity_orders(shapes, "queen", counts, progress)
    if shapes.polygonal:
        yield from _contiguity_orders(shapes, "rook", counts, progress)
    points, geographic = shapes.locations(progress)
    if counts.min():
        yield nearest(points, int(counts.min()), geographic, progress)
    band = _farthest_neighbour(Locations(points, geographic), counts, progress)
    if band:
        with suppress(InputError):
            yield distance_band(points, band, geographic, progress)
    yield natural_neighbours(points, geographic, progress)


def _contiguity_orders(shapes: Shapes, rule: str, counts: Array, progress: Progress) -> Iterator[Weights]:
    """Yield contiguity of rising order, with and without links for the islands, until it has links enough."""
    first_order = contacts(shapes, rule, 0, progress)
    for order in range(1, HIGHEST_ORDER + 1):
        weights = first_order.up_to_order(order, progress)
        yield weights
        if len(weights.islands) and counts.min():
            yield link_islands(weights, *shapes.locations(progress))
        if weights.matrix.nnz >= counts.sum():
            return


def _farthest_neighbour(places: Locations, counts: Array, progress: Progress) -> float:
    """Return the shortest distance band that gives every feature at least its count of neighbours."""
    linked = np.flatnonzero(counts)
    last_neighbour = np.empty(len(counts), dtype=np.int64)
    for count in progress.over(np.unique(counts[linked]).astype(int).tolist()):
        with_count = counts == count
        _, neighbour = places.tree.query(places.cartesian[with_count], [count + 1])  # the nearest is the feature itself
        last_neighbour[with_count] = neighbour[:, 0]
    return float(places.distances(linked, last_neighbour[linked]).max())
