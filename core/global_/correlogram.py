"""Moran's I or Geary's c, once per distance class or per contiguity step."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Array, numbers, require_choice, require_count, require_variation, standardised
from ..errors import Doubt, InputError, Message, Row
from ..geometry.ellipsoid import Surface
from ..geometry.locations import Locations
from ..geometry.shapes import point_array
from ..progress import SILENT, Progress
from ..pvalues import ALTERNATIVES, adjust, from_z
from ..weights.graph import Weights
from ..weights.participants import participants, require_features
from . import moments
from .distance_classes import ClassSums, class_edges, class_sums
from .normal_tail import GraphShape, null_skewness, skewed_tail
from .products import PRODUCTS

SKEWED = Doubt(
    "The significant classes rest on the normal tail, which skewed values or wide classes make too light here. Check "
    "the peak with the Global gamma test, using a distance band."
)


@dataclass(frozen=True)
class Correlogram:
    """One entry per class. A class that cannot be tested has NaN."""

    lower: Array  # distances; for steps, the shortest, mean and longest link, if there are points
    mean_distance: Array
    upper: Array
    pairs: Array
    features: Array  # those with a neighbour in the class, which alone take part in it
    statistic: Array
    expected: Array
    variance: Array
    z: Array
    pvalue: Array
    adjusted: Array
    peak: int  # the class at the first peak of clustering: of z for Moran, of −z for Geary
    peak_distance: float  # its upper edge; for steps, its mean distance
    notes: tuple[Message, ...]


def correlogram(
    values: Any,
    points: Any = None,
    weights: Weights | None = None,
    statistic: str = "moran",
    classes: int = 10,
    max_distance: float = 0.0,
    geographic: Surface = False,
    row_standardised: bool = True,
    alternative: str = "two-sided",
    correction: str = "holm",
    progress: Progress = SILENT,
) -> Correlogram:
    """The randomisation test for each of `classes` equal distance classes or, given `weights`, steps through them.

    Each class stands on its own. Memory grows with the number of features, not with the number of pairs.

    >>> line = [(x, 0) for x in range(40)]
    >>> wave = np.sin(np.arange(40) * np.pi / 6)
    >>> correlogram(wave, line, classes=3, max_distance=6).statistic.round(1).tolist()
    [0.7, -0.2, -0.9]
    """
    require_choice("statistic", statistic, ("moran", "geary"))
    require_choice("alternative", alternative, ALTERNATIVES)
    require_count("classes", classes)
    if weights is None:
        z, sums = _by_distance(values, points, geographic, classes, max_distance, row_standardised, progress)
    else:
        z, sums = _by_steps(values, points, geographic, classes, weights, row_standardised, progress)
    table = np.array([_test(z, part, statistic) for part in sums]).T
    crowded = weights is None and not max_distance and classes > 3 and sums[0].pairs > len(z) * (len(z) - 1) / 4
    doubts: tuple[Message, ...] = (_stray_doubt(values, points, geographic),) if crowded else ()
    if np.isnan(table[3]).all():
        if doubts:
            raise InputError(doubts[0].template, **doubts[0].values)
        raise InputError("No class has the 4 features with a neighbour that a test needs. Use wider classes.")
    pvalue = from_z(table[3], alternative)
    adjusted = adjust(pvalue, correction)
    strength = table[3] * (1 if statistic == "moran" else -1)
    skewed = skewed_tail(strength, table[4]) * (2 if alternative == "two-sided" else 1)
    cautious = adjust(
        np.where(strength > 0, np.maximum(skewed, pvalue), pvalue), correction
    )  # clustering's tail is long
    if np.nanmin(adjusted) <= 0.05 < np.nanmin(cautious):
        doubts += (SKEWED,)
    peak, notes = _first_peak(strength, adjusted)
    lower, middle, upper = np.array([part.distances for part in sums]).T
    return Correlogram(
        lower,
        middle,
        upper,
        np.array([part.pairs for part in sums]),
        np.array([len(part.rows) for part in sums]),
        statistic=table[0],
        expected=table[1],
        variance=table[2],
        z=table[3],
        pvalue=pvalue,
        adjusted=adjusted,
        peak=peak,
        peak_distance=float((upper if weights is None else middle)[peak]),
        notes=doubts + notes,
    )


def _by_distance(
    values: Any, points: Any, geographic: Surface, classes: int, longest: float, by_row: bool, progress: Progress
) -> tuple[Array, list[ClassSums]]:
    coordinates = point_array(points, geographic)
    values = numbers(values, len(coordinates))
    known = ~np.isnan(values) & ~np.isnan(coordinates).any(axis=1)
    require_features(int(known.sum()), 4)
    require_variation(values[known])
    z, places = standardised(values[known]), Locations(coordinates[known], geographic)
    return z, class_sums(places, z, class_edges(places, classes, longest), by_row, progress)


def _stray_doubt(values: Any, points: Any, geographic: Surface) -> Doubt:
    coordinates = point_array(points, geographic)
    away = np.linalg.norm(coordinates - np.nanmedian(coordinates, axis=0), axis=1)
    return Doubt(
        "The first class holds most of the pairs, because {feature} lies far from the others and stretches the range. "
        "Correct or remove that feature, or set the longest distance (DISTANCE).",
        feature=Row(np.nanargmax(np.where(np.isnan(numbers(values)), np.nan, away))),
    )


def _by_steps(
    values: Any, points: Any, geographic: Surface, classes: int, weights: Weights, by_row: bool, progress: Progress
) -> tuple[Array, list[ClassSums]]:
    values = numbers(values, weights.n)
    rows, graph = participants(weights, values, least=4)
    require_variation(values[rows])
    z = standardised(values[rows])
    places = None if points is None else Locations(point_array(points, geographic)[rows], geographic)
    steps = zip(progress.over(range(classes)), graph.steps(progress.quiet()))
    return z, [_step_sums(z, step, places, by_row) for _, step in steps]


def _step_sums(z: Array, step: Weights, places: Locations | None, row_standardised: bool) -> ClassSums:
    lengths = np.full(1, np.nan) if places is None else places.distances(*step.links())
    distances = (lengths.min(), lengths.mean(), lengths.max())
    pairs = step.summary().links
    rows, graph = participants(step.row_standardised() if row_standardised else step, z, least=0)
    matrix, ones = graph.matrix, np.ones(len(rows))
    mirrored = float(matrix.multiply(matrix.T).sum())
    squares = float(np.sum(matrix.data**2))
    return ClassSums(
        rows,
        graph.neighbour_counts,
        matrix @ z[rows],
        matrix @ ones,
        ones @ matrix,
        squares,
        mirrored,
        pairs,
        distances,
    )


def _test(z: Array, sums: ClassSums, statistic: str) -> tuple[float, ...]:
    """The statistic, its expectation, its variance, z, and the skewness of its null."""
    z = z[sums.rows]
    if len(z) < 4 or np.ptp(z) == 0:
        return (np.nan,) * 5
    graph = moments.Parts.of_sums(sums.row_sums, sums.column_sums, sums.squares, sums.mirrored)
    product = PRODUCTS[statistic](z)
    gamma = product.z @ (sums.lag - z.mean() * sums.row_sums) / z.std()
    if statistic == "geary":
        gamma = (sums.row_sums + sums.column_sums) @ product.z**2 - 2 * gamma
    mean, variance = moments.expectation(graph, product.parts), moments.variance(graph, product.parts)
    scale = product.scale(graph.total)
    skewness = null_skewness(GraphShape.of_rows(sums.counts, sums.row_sums, sums.column_sums), graph, product)
    score = (gamma - mean) / np.sqrt(variance) if variance else np.nan
    return gamma * scale, mean * scale, variance * scale**2, score, min(skewness, 2)  # 2 where it is not known


def _first_peak(strength: Array, adjusted: Array) -> tuple[int, tuple[Message, ...]]:
    tested = np.flatnonzero(~np.isnan(strength))
    falls = np.flatnonzero(np.diff(strength[tested]) < 0)
    peak = int(tested[falls[0] if len(falls) else -1])
    if strength[peak] <= 0 or adjusted[peak] > 0.05:
        note = Message("The first peak shows no significant clustering, so its distance means little.")
        # Where no class shows clustering, that is the answer, and no doubt about it.
        elsewhere = ((strength[tested] > 0) & (adjusted[tested] <= 0.05)).any()
        return peak, (Doubt(note.template) if elsewhere else note,)
    if not len(falls):
        return peak, (Doubt("Clustering still rises in the last class. Extend the range to find its peak."),)
    return peak, ()
