"""How a report shows the values themselves: their map, their scatter plot, and the places that stand out."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...core.arrays import Array
from ...core.linear.line import line_of
from ..framework.translation import tr
from ..inputs.layer import Layer
from .chart import WIDTH, Chart
from .classes import graded_classes
from .page import STRONGEST, Page, strongest


def values_map(page: Page, layer: Layer, values: Array, name: str) -> None:
    """Add a map of the values to the page."""
    caption = tr("{name}, in classes of about equal size.").format(name=name)
    page.map(layer.shapes, graded_classes(values), caption)


def residual_map(page: Page, layer: Layer, residuals: Array, caption: str = "") -> None:
    """Add a map of residuals to the page, in colours that diverge from 0."""
    caption = caption or tr("Residuals: how far each place lies above or below what the regression predicts.")
    page.map(layer.shapes, graded_classes(residuals, diverging=True), caption)


def extremes(page: Page, layer: Layer, values: Array, name: str) -> None:
    """Add a table of the highest places and the lowest to the page, in descending order."""
    known_count = int(np.sum(~np.isnan(values)))
    count_at_each_end = min(STRONGEST, known_count) // 2
    highest = strongest(values, count_at_each_end)
    lowest = strongest(-values, count_at_each_end)
    rows = [(layer.place_name(row), values[row]) for row in [*highest, *reversed(lowest)]]
    page.heading(tr("Highest and lowest places"))
    page.table((tr("Place"), name), rows)


def scatter(
    x: Array, y: Array, names: Sequence[str], colour: str, limits: tuple[Array, Array] | None = None, label: str = ""
) -> Chart:
    """Return a scatter plot with its least-squares line.

    Its axes have these `names`, and cover the `limits` if there are any. A plot with a `label` is half as wide, so
    that two can stand side by side.
    """
    x_limits, y_limits = limits or (x, y)
    height = 250 if label else 340
    width = WIDTH // 2 if label else WIDTH
    chart = Chart(x_limits, y_limits, names[0], names[1], height, width=width)
    is_crowded = bool(label) or len(x) > 1000
    chart.points(x, y, colour, 2.5 if is_crowded else 3.5)
    line = line_of(x, y)
    chart.straight_line(line.intercept, line.slope)
    if label:
        chart.legend(colour, label)
    return chart
