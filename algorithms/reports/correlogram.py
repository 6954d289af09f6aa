"""The Spatial correlogram report."""

from __future__ import annotations

import numpy as np

from ...core import Correlogram
from ..framework.run import Run
from ..framework.translation import tr
from ..inputs.layer import Layer
from ..outputs.columns import Column
from ..styles import legends
from .chart import Chart
from .page import Page, figure, p_text


def finding(layer: Layer, result: Correlogram, by_steps: bool) -> str:
    if by_steps:
        peak = tr("Clustering first peaks at step {step}, where neighbours are on average {distance} {unit} apart.")
    else:
        peak = tr("Clustering first peaks in the class that ends at {distance} {unit}.")
    count = tr("Classes that differ from chance at the 5% level, allowing for their number: {count} of {total}.")
    return f"{peak} {count}".format(
        step=result.peak + 1,
        distance=figure(result.peak_distance),
        unit=layer.unit,
        count=int(np.sum(result.adjusted <= 0.05)),
        total=len(result.z),
    )


def report(run: Run, layer: Layer, title: str, result: Correlogram, by_steps: bool, columns: list[Column]) -> str:
    page = Page(run, layer, title, finding(layer, result, by_steps))
    x = np.arange(1.0, len(result.z) + 1) if by_steps else result.upper
    label = tr("Contiguity step") if by_steps else tr("Upper edge of the class ({unit})").format(unit=layer.unit)
    band, significant = 1.96 * np.sqrt(result.variance), result.adjusted <= 0.05

    page.heading(tr("Correlogram"))
    low, high = result.expected - band, result.expected + band
    chart = Chart(x, np.r_[result.statistic, low, high], label, run.label("STATISTIC"), 320)
    for edge in (low, high):
        chart.line(x, edge, legends.BLUE, 1, dashed=True)
    chart.horizontal(float(np.nanmean(result.expected)))
    _draw_series(chart, x, result.statistic, significant)
    page.chart(chart, tr("Chance alone stays between the dashed lines 95% of the time in any one class."))

    chart = Chart(x, np.r_[result.z, 0], label, "z", 240)
    chart.horizontal(0)
    chart.vertical(x[result.peak], legends.ORANGE, 2)
    _draw_series(chart, x, result.z, significant)
    chart.legend(legends.ORANGE, tr("First peak"))
    page.chart(chart, tr("The z-score weighs each class's statistic against the number of pairs behind it."))

    page.heading(tr("Classes"))
    shown = [column for column in columns if column.name not in ("distance", "expected", "variance")]
    cells = [[*map(p_text, column.values)] if column.name.startswith("p_") else column.values for column in shown]
    page.table([column.alias for column in shown], zip(*cells))
    return page.html()


def _draw_series(chart: Chart, x: np.ndarray, y: np.ndarray, significant: np.ndarray) -> None:
    chart.line(x, y)
    for chosen, colour, label in (
        (significant, legends.RED, tr("Significant")),
        (~significant, legends.GREY, tr("Not significant")),
    ):
        chart.points(x[chosen], y[chosen], colour, 4.5)
        chart.legend(colour, label)
