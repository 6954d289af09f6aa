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
    page.map(layer.shapes, graded_classes(values), tr("{name}, in classes of about equal size.").format(name=name))


def residual_map(page: Page, layer: Layer, residuals: Array, caption: str = "") -> None:
    usual = tr("Residuals: how far each place lies above or below what the regression predicts.")
    page.map(layer.shapes, graded_classes(residuals, diverging=True), caption or usual)


def extremes(page: Page, layer: Layer, values: Array, name: str) -> None:
    """The highest places beside the lowest."""
    most = min(STRONGEST // 2, int(np.sum(~np.isnan(values))) // 2)
    page.heading(tr("Highest and lowest places"))
    page.table(
        (tr("Place"), name),
        [(layer.place_name(row), values[row]) for row in strongest(values, most) + strongest(-values, most)[::-1]],
    )


def scatter(
    x: Array, y: Array, names: Sequence[str], colour: str, limits: tuple[Array, Array] | None = None, label: str = ""
) -> Chart:
    """With its least-squares line. One with a `label` is half as wide, and has the axes of these `limits`."""
    across, up = limits or (x, y)
    chart = Chart(across, up, names[0], names[1], 250 if label else 340, width=WIDTH // 2 if label else WIDTH)
    chart.points(x, y, colour, 2.5 if label or len(x) > 1000 else 3.5)
    line = line_of(x, y)
    chart.straight_line(line.intercept, line.slope)
    if label:
        chart.legend(colour, label)
    return chart
