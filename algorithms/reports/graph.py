"""The Neighbour graph report."""

from __future__ import annotations

import numpy as np

from ...core.weights.graph import Summary
from ...core.weights.recipe import Neighbourhood
from ..framework.run import Run
from ..framework.translation import tr
from ..inputs.layer import Layer
from ..styles import legends
from .chart import Chart
from .page import Page, figure


def finding(summary: Summary) -> str:
    text = tr(
        "{links} links join {features} features. Connected components: {components}, of which islands: {islands}."
    )
    return text.format(**{name: figure(value) for name, value in vars(summary).items()})


def report(run: Run, layer: Layer, title: str, found: Neighbourhood, summary: Summary) -> str:
    page = Page(run, layer, title, finding(summary))
    page.neighbours(found)
    width = 1 + (summary.most - summary.fewest) // 60
    edges = np.arange(summary.fewest - 0.5, summary.most + width, width)
    heights = np.histogram(found.weights.neighbour_counts[found.usable], edges)[0]
    chart = Chart(edges, np.r_[0, heights], tr("Number of neighbours"), tr("Features"), 260)
    chart.histogram(edges, heights, legends.BLUE)
    page.chart(chart, tr("How many features have each number of neighbours."))
    return page.html()
