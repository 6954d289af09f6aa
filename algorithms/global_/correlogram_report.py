"""The Spatial correlogram report."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...core import Correlogram
from ...core.arrays import Array
from ..framework.figures import Many, length_text, p_text
from ..framework.run import Run
from ..framework.translation import tr
from ..inputs.layer import Layer
from ..outputs.columns import Column
from ..presentation import legends
from ..presentation.chart import Chart
from ..presentation.page import Page
from ..presentation.values import extremes, values_map


def finding(layer: Layer, result: Correlogram, by_steps: bool) -> str:
    if by_steps:
        peak = tr("Clustering first peaks at step {step}, where neighbours are on average {distance} apart.")
    else:
        peak = tr("Clustering first peaks in the class that ends at {distance}.")
    count = tr(
        "Of the {total} classes, {count:# differs|# differ} from chance at the 5% level, allowing for their number."
    )
    if not (result.adjusted <= 0.05).any():
        peak, count = (
            tr("None of the {total} classes differs from chance at the 5% level, allowing for their number."),
            peak,
        )
    return f"{peak} {count}".format(
        step=result.peak + 1,
        distance=length_text(result.peak_distance, layer.unit),
        count=Many(np.sum(result.adjusted <= 0.05)),
        total=len(result.z),
    )


def report(
    run: Run, layer: Layer, title: str, result: Correlogram, by_steps: bool, columns: list[Column], values: Array
) -> str:
    page = Page(run, layer, title, finding(layer, result, by_steps))
    values_map(page, layer, values, run.text("FIELD"))
    extremes(page, layer, values, run.text("FIELD"))
    unit, size = ("km", 1000) if layer.unit == "m" and np.nanmax(np.r_[0, result.upper]) >= 10_000 else (layer.unit, 1)
    x = np.arange(1.0, len(result.z) + 1) if by_steps else result.upper / size
    label = tr("Contiguity step") if by_steps else tr("Upper edge of the class ({unit})").format(unit=unit)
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
    shown = [
        replace(column, alias=f"{column.alias} ({unit})", values=column.values / size)
        if column.name.endswith("_dist")
        else column
        for column in shown
    ]
    cells = [[*map(p_text, column.values)] if column.name.startswith("p_") else column.values for column in shown]
    page.table([column.alias for column in shown], zip(*cells))
    kind = tr("contiguity steps") if by_steps else tr("distance classes of equal width")
    text = tr(
        "Spatial autocorrelation in {field} was measured by {statistic} in {count} {kind} ({work}). The p-values come "
        "from the normal tail with the exact mean and variance under permutation, and were adjusted for the number of "
        "classes."
    )
    return page.html(
        text.format(
            field=run.text("FIELD"),
            statistic=run.label("STATISTIC"),
            count=len(result.z),
            kind=kind,
            work=page.cite("global"),
        )
    )


def _draw_series(chart: Chart, x: np.ndarray, y: np.ndarray, significant: np.ndarray) -> None:
    chart.line(x, y)
    for chosen, colour, label in (
        (significant, legends.RED, tr("Significant")),
        (~significant, legends.GREY, tr("Not significant")),
    ):
        chart.points(x[chosen], y[chosen], colour, 4.5)
        chart.legend(colour, label)
