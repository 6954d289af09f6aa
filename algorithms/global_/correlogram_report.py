"""The Spatial correlogram report."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...core import Correlogram
from ...core.arrays import Array
from ..framework.figures import Many, length_text, p_text
from ..framework.run import Run
from ..framework.translation import tr
from ..inputs.layer import Layer
from ..presentation import legends
from ..presentation.chart import Chart
from ..presentation.page import Page
from ..presentation.values import extremes, values_map
from .wording import statistic_label, tested_sides_text, untested_side_text


def finding(layer: Layer, result: Correlogram) -> str:
    """Return where clustering peaks, if it does, and how many classes are significant on each side."""
    sentences = [_peak(result, layer.unit), *_counts(result), untested_side_text(result.tested_sides)]
    level = tr("The level is 5%, allowing for the {total:# class|# classes} that could be tested.")
    sentences.append(level.format(total=Many(result.tested_count)))
    return " ".join(filter(None, sentences))


def _peak(result: Correlogram, unit: str) -> str:
    """Return the sentence about the first peak, or none if that shows no significant clustering."""
    if not result.peak_is_clustered:
        return ""
    if result.by_steps and result.still_rising:
        text = tr("Clustering is strongest at step {step}, the last that was tested.")
    elif result.still_rising:
        text = tr("Clustering is strongest in the last class that was tested, which ends at {distance}.")
    elif not result.by_steps:
        text = tr("Clustering first peaks in the class that ends at {distance}.")
    elif np.isnan(result.peak_distance):  # a table without geometry
        text = tr("Clustering first peaks at step {step}.")
    else:
        text = tr("Clustering first peaks at step {step}, where neighbours are on average {distance} apart.")
    return text.format(step=result.peak + 1, distance=length_text(result.peak_distance, unit))


def _counts(result: Correlogram) -> list[str]:
    """Return a sentence for each side on which there are significant classes, or one that denies what was tested."""
    if not result.sides.any():
        by_sides = {
            (1, -1): tr("No class differs from chance."),
            (1,): tr("No class shows significant clustering."),
            (-1,): tr("No class shows significant dispersion."),
        }
        return [by_sides[result.tested_sides]]
    by_side = {
        1: tr("{count:# class is|# classes are} clustered: pairs are more alike than chance would make them."),
        -1: tr("{count:# class is|# classes are} dispersed: pairs differ more than chance would make them."),
    }
    return [text.format(count=Many(result.count(side))) for side, text in by_side.items() if result.count(side)]


def report(run: Run, layer: Layer, title: str, result: Correlogram, values: Array) -> str:
    """Return the report's HTML."""
    field = run.text("FIELD")
    page = Page(run, layer, title, finding(layer, result))
    values_map(page, layer, values, field)
    extremes(page, layer, values, field)

    in_kilometres = layer.unit == "m" and (result.upper >= 10_000).any()
    unit = "km" if in_kilometres else layer.unit
    unit_length = 1000 if in_kilometres else 1
    if result.by_steps:
        x = np.arange(1.0, len(result.z) + 1)
        x_label = tr("Contiguity step")
    else:
        x = result.upper / unit_length
        x_label = tr("Upper edge of the class ({unit})").format(unit=unit)

    page.heading(tr("Correlogram"))
    _statistic_chart(page, result, x, x_label)
    _z_chart(page, result, x, x_label)
    page.heading(tr("Classes"))
    page.columns(_class_table(result, unit, unit_length))
    return page.html(_methods(page, result, field), tested_sides_text(result.tested_sides, result.statistic_name))


def _statistic_chart(page: Page, result: Correlogram, x: Array, x_label: str) -> None:
    """Add the chart of the statistic, with its critical value on each side that was tested."""
    critical_values = result.critical_values()
    y_range = np.concatenate([result.statistic, result.expected, *critical_values])
    chart = Chart(x, y_range, x_label, statistic_label(result.statistic_name), 320)
    for critical in critical_values:
        chart.line(x, critical, legends.BLUE, 1, dashed=True)
    chart.horizontal(float(np.nanmean(result.expected)))
    _draw_classes(chart, result, x, result.statistic)
    if len(critical_values) == 2:
        caption = tr("Chance alone stays between the dashed lines 95% of the time in any one class.")
    else:
        caption = tr("Chance alone passes the dashed line 5% of the time in any one class.")
    page.chart(chart, caption)


def _z_chart(page: Page, result: Correlogram, x: Array, x_label: str) -> None:
    """Add the chart of the z-scores, with the first peak if its clustering is significant."""
    chart = Chart(x, np.r_[result.z, 0], x_label, "z", 240)
    chart.horizontal(0)
    if result.peak_is_clustered:
        chart.vertical(x[result.peak], legends.ORANGE, 2)
        chart.legend(legends.ORANGE, tr("First peak"))
    _draw_classes(chart, result, x, result.z)
    page.chart(chart, tr("The z-score weighs each class's statistic against the number of pairs behind it."))


def _draw_classes(chart: Chart, result: Correlogram, x: Array, y: Array) -> None:
    """Draw a line through the classes, with a point for each that shows whether it is significant."""
    chart.line(x, y)
    significant = result.sides != 0
    chart.points(x[significant], y[significant], legends.RED, 4.5)
    chart.legend(legends.RED, tr("Significant"))
    chart.points(x[~significant], y[~significant], legends.GREY, 4.5)
    chart.legend(legends.GREY, tr("Not significant"))


def _class_table(result: Correlogram, unit: str, unit_length: float) -> dict[str, Any]:
    return {
        tr("Class"): np.arange(1, len(result.z) + 1),
        f"{tr('From')} ({unit})": result.lower / unit_length,
        f"{tr('To')} ({unit})": result.upper / unit_length,
        tr("Pairs"): result.pairs,
        tr("Features"): result.features,
        statistic_label(result.statistic_name): result.statistic,
        tr("z-score"): result.z,
        tr("p-value"): [p_text(pvalue) for pvalue in result.pvalue],
        tr("Adjusted p-value"): [p_text(pvalue) for pvalue in result.adjusted],
    }


def _methods(page: Page, result: Correlogram, field: str) -> str:
    text = tr(
        "Spatial autocorrelation in {field} was measured by {statistic} in {count} {kind} ({work}). The p-values come "
        "from the normal tail with the exact mean and variance under permutation, and were adjusted for the number of "
        "classes."
    )
    return text.format(
        field=field,
        statistic=statistic_label(result.statistic_name),
        count=len(result.z),
        kind=tr("contiguity steps") if result.by_steps else tr("distance classes of equal width"),
        work=page.cite("global"),
    )
