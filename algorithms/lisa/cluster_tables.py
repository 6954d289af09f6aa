"""What is told of the clusters of a local test, and of hot spots among points."""

from __future__ import annotations

from functools import partial

from ...core import LocalResult, Spots, Weights
from ...core.arrays import Array
from ...core.hotspots.spot_clusters import find_spot_clusters
from ...core.local.clusters import local_clusters
from ..framework.figures import area_text, figure, rate_text
from ..framework.translation import tr
from ..inputs.layer import Layer
from ..inputs.sites import Sites
from ..outputs.clusters import ClusterTable, Measure, times_text
from ..outputs.columns import Column
from ..presentation import legends
from .columns import count_column

Looks = dict[str, tuple[str, str]]  # the colour and the label of each kind of cluster


def lisa_clusters(layer: Layer, weights: Weights, result: LocalResult) -> ClusterTable:
    """Return the table of a local test's clusters, with their sizes and, but for a join count, their means."""
    summary = local_clusters(result, weights)
    clusters = summary.clusters
    looks = legends.significant_classes(result.settings.statistic.name)
    measures = [Measure(Column("places", tr("Features"), clusters.sizes, int))]
    if summary.mean is None or summary.rest_mean is None:
        colour, _ = looks["cluster"]
        categories = sorted(set(clusters.kind.tolist()))
        looks = {name: (colour, tr("Cluster of {name}").format(name=name)) for name in categories}
    else:
        measures += _mean_measures(result, summary.mean, summary.rest_mean)
    return ClusterTable(clusters, summary.strength, looks, measures, layer.shapes, layer.crs, layer)


def _mean_measures(result: LocalResult, mean: Array, rest_mean: Array) -> list[Measure]:
    """Return the columns of the clusters' means or pooled rates, beside those of the rest of the map."""
    of_rates = result.settings.of_rates
    overall_rate = result.overall_rate
    text = figure if overall_rate is None else partial(rate_text, overall=overall_rate)
    return [
        Measure(Column("mean", tr("Rate") if of_rates else tr("Mean"), mean), text),
        Measure(Column("rest_mean", tr("Rate of the rest") if of_rates else tr("Mean of the rest"), rest_mean), text),
    ]


def spot_clusters(sites: Sites, counts: Array, spots: Spots, classes: Array, looks: Looks, unit: str) -> ClusterTable:
    """Return the table of hot and cold spots. On a grid, each lies around one summit."""
    least_size = int(sites.weights.neighbour_counts.max()) if sites.cells else None
    summary = find_spot_clusters(spots, counts, classes, sites.touching, least_size)
    clusters = summary.clusters
    measures = [
        Measure(Column("places", tr("Cells") if sites.cells else tr("Polygons"), clusters.sizes, int)),
        Measure(Column("area", tr("Area"), clusters.totals(sites.areas)), partial(area_text, unit=unit)),
        Measure(Column("count", tr("Incidents"), summary.observed, count_column(summary.observed).kind)),
        Measure(Column("expected", tr("Expected"), summary.expected), partial(figure, digits=3)),
        Measure(Column("ratio", tr("Against the rest"), summary.relative_risk), times_text),
    ]
    return ClusterTable(
        clusters, summary.strength, looks, measures, sites.shapes, sites.crs, sites.layer, sites.outlying
    )
