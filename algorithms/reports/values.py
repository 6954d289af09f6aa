"""The opening of a report whose test has no result per place: a map of the values, and the places that stand out."""

from __future__ import annotations

import numpy as np

from ...core.arrays import Array
from ..framework.translation import tr
from ..inputs.layer import Layer
from ..styles.classes import graded_classes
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
