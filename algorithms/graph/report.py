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


def finding(summary: Summary) -> str:
    sentences = [
        tr("{links:# link joins|# links join} the {features} features, which have {mean} neighbours on average.")
    ]
    if summary.components == 1:
        sentences.append(tr("They are all connected."))
    else:
        sentences.append(
            tr("They fall into {components} separate groups. Features with no neighbour at all: {islands}.")
        )
    figures = {name: figure(value, 2) for name, value in vars(summary).items()}
    return " ".join(sentences).format(**{**figures, "links": Many(summary.links)})


def report(run: Run, layer: Layer, title: str, found: Neighbourhood, summary: Summary) -> str:
    page, weights = Page(run, layer, title, finding(summary)), found.weights
    counts, label = weights.neighbour_counts, tr("Number of neighbours")
    caption = tr("How many features have each number of neighbours.")
    if found.recipe.rule == "nearest":  # every feature has k, give or take a tie
        counts, label = np.bincount(weights.matrix.indices, minlength=weights.n), tr("Times chosen as a neighbour")
        caption = tr("Every feature chooses its nearest, but some are chosen by many others, and some by few or none.")
    values_map(page, layer, found.usable_only(counts * 1.0), label)
    extremes(page, layer, found.usable_only(counts * 1.0), label)
    page.neighbours(found)
    page.chart(_histogram(counts[found.usable], label), caption)
    text = tr(
        "The spatial weights matrix ({work}) had {links} links among {features} features, or {mean} neighbours on "
        "average."
    )
    values = {name: figure(value, 2) for name, value in vars(summary).items()}
    return page.html(page.neighbours_text(found), text.format(work=page.cite("global"), **values))


def _histogram(counts: Array, label: str) -> Chart:
    width = 1 + int(np.ptp(counts)) // MOST_BARS
    edges = np.arange(counts.min() - 0.5, counts.max() + width, width)
    heights = np.histogram(counts, edges)[0]
    spare = max(0, 4 - np.ptp(counts) / 2)  # so that one bar does not fill the chart
    chart = Chart(
        [max(edges[0] - spare, -0.5), edges[-1] + spare], np.r_[0, heights], label, tr("Features"), 260, whole=True
    )
    chart.bars(edges, heights, legends.BLUE)
    return chart
