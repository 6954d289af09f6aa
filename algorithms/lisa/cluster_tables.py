"""What is told of the clusters of a local test, and of hot spots among points."""

from __future__ import annotations

from functools import partial

import numpy as np

from ...core import LocalResult, Spots, Weights, find_clusters
from ...core.arrays import Array
from ..framework.figures import area_text, figure, rate_text
from ..framework.translation import tr
from ..inputs.layer import Layer
from ..inputs.sites import Sites
from ..outputs.clusters import ClusterTable, Measure, times_text
from ..outputs.columns import Column
from .columns import count_column

ALIKE = ("HH", "LL", "hot", "cold", "cluster", "positive")  # the other classes are outliers, and form no cluster
Looks = dict[str, tuple[str, str]]


def lisa_clusters(
    layer: Layer,
    weights: Weights,
    result: LocalResult,
    classes: Array,
    looks: Looks,
    base: Array | None,
    rate: float | None,
) -> ClusterTable:
    """Neighbours of one class. A cluster is as strong as the sum of its features' |z|. `rate` is the overall one."""
    kinds, strength = np.where(np.isin(classes, ALIKE), classes, ""), np.abs(result.z)
    if result.category is not None:
        names = result.category.astype(str)
        text = tr("Cluster of {name}")
        looks = {
            name: (looks["cluster"][0], text.format(name=name)) for name in sorted(set(names[kinds != ""].tolist()))
        }
        kinds = np.where(kinds != "", names, "")
    clusters = find_clusters(kinds, weights, strength)
    measures = [Measure(Column("places", tr("Features"), clusters.sizes, int))]
    if result.category is None:
        size = np.where(np.isnan(result.z), 0, 1.0 if base is None else base)
        size, amounts = size / size.sum(), np.nan_to_num(result.value)  # type: ignore[arg-type]
        inside, share = clusters.totals(amounts * size), clusters.totals(size)
        rest = np.divide(amounts @ size - inside, 1 - share, np.full(len(share), np.nan), where=share < 1 - 1e-12)
        own, other = (tr("Mean"), tr("Mean of the rest")) if base is None else (tr("Rate"), tr("Rate of the rest"))
        shown = figure if rate is None else partial(rate_text, overall=rate)
        measures += [
            Measure(Column("mean", own, inside / share), shown),
            Measure(Column("rest_mean", other, rest), shown),
        ]
    return ClusterTable(clusters, strength, looks, measures, layer.shapes, layer.crs, layer)


def spot_clusters(sites: Sites, counts: Array, spots: Spots, classes: Array, looks: Looks, unit: str) -> ClusterTable:
    """Touching places of one class, and on a grid around one summit. Hot ones come first, by their excess."""
    excess, hot = np.nan_to_num(counts - spots.expected), classes == "hot"
    kinds = np.where(hot | (classes == "cold"), classes, "")
    strength = np.where(hot, excess, -1e-9 * excess)
    heights = np.where(hot, spots.ratio, 1 + 0.1 / (1 + spots.ratio))  # a cold region is nearly level, and stays whole
    least = int(sites.weights.neighbour_counts.max())
    clusters = find_clusters(kinds, sites.touching, strength, heights=heights if sites.cells else None, least=least)
    observed, expected = clusters.totals(counts), clusters.totals(spots.expected)
    with np.errstate(divide="ignore", invalid="ignore"):
        ratio = observed / expected / ((np.nansum(counts) - observed) / (np.nansum(counts) - expected))
    total = count_column(observed)
    measures = [
        Measure(Column("places", tr("Cells") if sites.cells else tr("Polygons"), clusters.sizes, int)),
        Measure(Column("area", tr("Area"), clusters.totals(sites.areas)), partial(area_text, unit=unit)),
        Measure(Column("count", tr("Incidents"), observed, total.kind)),
        Measure(Column("expected", tr("Expected"), expected), lambda value: figure(value, 3)),
        Measure(Column("ratio", tr("Against the rest"), ratio), times_text),
    ]
    return ClusterTable(clusters, strength, looks, measures, sites.shapes, sites.crs, sites.layer)
