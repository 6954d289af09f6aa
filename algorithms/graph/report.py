"""The Neighbour graph report."""

from __future__ import annotations

import numpy as np

from ...core.arrays import Array
from ...core.weights.graph import Summary
from ...core.weights.recipe import Neighbourhood
from ..framework.figures import Many, figure
from ..framework.run import Run
from ..framework.translation import tr
from ..inputs.layer import Layer
from ..presentation import legends
from ..presentation.chart import Chart
from ..presentation.page import Page
from ..presentation.values import extremes, values_map

MOST_BARS = 60
LEAST_SPAN = 8  # of the histogram's axis, in neighbours, so that one bar does not fill the chart
CHART_HEIGHT = 260


def finding(summary: Summary) -> str:
    """Return the size of the graph, and whether it is connected, in words."""
    sentences = [
        tr("{links:# link joins|# links join} the {features} features, which have {mean} neighbours on average.")
    ]
    if summary.components == 1:
        sentences.append(tr("They are all connected."))
    else:
        sentences.append(
            tr("They fall into {components} separate groups. Features with no neighbour at all: {islands}.")
        )
    figures = {**_figures(summary), "links": Many(summary.links)}
    return " ".join(sentences).format(**figures)


def report(run: Run, layer: Layer, title: str, neighbours: Neighbourhood) -> str:
    """Return the report as HTML."""
    page = Page(run, layer, title, finding(neighbours.summary))
    counts, label, caption = _counts_to_show(neighbours)
    mapped = neighbours.usable_only(counts.astype(float))
    values_map(page, layer, mapped, label)
    extremes(page, layer, mapped, label)
    page.neighbours(neighbours)
    page.chart(_histogram(counts[neighbours.usable], label), caption)
    methods = tr(
        "The spatial weights matrix ({work}) had {links} links among {features} features, or {mean} neighbours on "
        "average."
    )
    definition = page.neighbours_text(neighbours)
    return page.html(definition, methods.format(work=page.cite("global"), **_figures(neighbours.summary)))


def _figures(summary: Summary) -> dict[str, str]:
    return {name: figure(value, 2) for name, value in vars(summary).items()}


def _counts_to_show(neighbours: Neighbourhood) -> tuple[Array, str, str]:
    """Return a count for each feature, its label, and the histogram's caption."""
    weights = neighbours.weights
    if neighbours.recipe.rule != "nearest":
        caption = tr("How many features have each number of neighbours.")
        return weights.neighbour_counts, tr("Number of neighbours"), caption
    # Every feature has k neighbours, give or take a tie, so their number would show nothing.
    times_chosen = np.bincount(weights.matrix.indices, minlength=weights.n)
    caption = tr("Every feature chooses its nearest, but some are chosen by many others, and some by few or none.")
    return times_chosen, tr("Times chosen as a neighbour"), caption


def _histogram(counts: Array, label: str) -> Chart:
    span = int(np.ptp(counts))
    bar_width = 1 + span // MOST_BARS
    edges = np.arange(counts.min() - 0.5, counts.max() + bar_width, bar_width)
    heights, _ = np.histogram(counts, edges)
    margin = max(0, (LEAST_SPAN - span) / 2)
    axis = [max(edges[0] - margin, -0.5), edges[-1] + margin]
    chart = Chart(axis, np.r_[0, heights], label, tr("Features"), CHART_HEIGHT, whole=True)
    chart.bars(edges, heights, legends.BLUE)
    return chart
