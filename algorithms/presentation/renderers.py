"""The styles of values, of patterns over time, and of links."""

from __future__ import annotations

from collections.abc import Sequence

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsGraduatedSymbolRenderer,
    QgsLineSymbol,
    QgsMarkerLineSymbolLayer,
    QgsMarkerSymbol,
    QgsRendererCategory,
    QgsRendererRange,
)

from ...core import TimeResult
from ...core.arrays import Array
from ...core.hotspots.patterns import is_change
from ..framework.translation import tr
from ..outputs.columns import Column
from ..outputs.presentation import Look, Styled, Styles
from . import expressions
from .classes import MapClasses, bin_classes, graded_classes, pattern_classes
from .symbols import by_category, symbol

MOST_NAMED_STYLES = 12


def step_styles(result: TimeResult, p_label: str, overlay: bool) -> Styles:
    classes = bin_classes(result.bins.ravel("F"))

    def styles(layer: Styled) -> Look:
        numbers = {"count": tr("Count"), "value": tr("Value"), "p_adj": p_label}
        tip = expressions.map_tip(layer, expressions.column(layer.fields["bin"]), classes, numbers)
        return Look({tr("Confidence"): by_category(layer, layer.fields["bin"], classes, overlay)}, tip)

    return styles


def pattern_styles(result: TimeResult, overlay: bool) -> Styles:
    classes = pattern_classes(result)
    changes = [entry.key for entry in classes.entries if is_change(entry.key)]

    def styles(layer: Styled) -> Look:
        numbers = {
            "hot_steps": tr("Hot steps"),
            "change": tr("Change"),
            "change_p": tr("Adjusted p-value of the change"),
        }
        tip = expressions.map_tip(layer, expressions.column(layer.fields["pattern"]), classes, numbers)
        return Look({tr("Patterns"): by_category(layer, layer.fields["pattern"], classes, overlay, changes)}, tip)

    return styles


def graduated_styles(columns: Sequence[Column], diverging: bool) -> Styles:
    """A style per column, named after it."""
    graded = [(column, graded_classes(column.values, diverging).entries) for column in columns[:MOST_NAMED_STYLES]]

    def styles(layer: Styled) -> Look:
        renderers = {}
        for column, entries in graded:
            lows, highs = zip(*(entry.key for entry in entries))
            margin = 1e-9 * (highs[-1] - lows[0])  # a file may round the values
            edges = [lows[0] - margin, *(high / 2 + low / 2 for high, low in zip(highs, lows[1:])), highs[-1] + margin]
            ranges = [
                QgsRendererRange(low, high, symbol(layer, entry.colour), entry.counted)
                for low, high, entry in zip(edges, edges[1:], entries)
            ]
            renderers[column.alias] = QgsGraduatedSymbolRenderer(layer.fields[column.name], ranges)
        return Look(renderers)

    return styles


def link_styles(mutual: Array) -> Styles:
    """Dots at the ends set the links apart from the borders beneath them."""
    looks = {1: ("#08519c", tr("Mutual neighbours")), 0: ("#e6550d", tr("One-way neighbours"))}

    def styles(layer: Styled) -> Look:
        categories = []
        for entry in MapClasses.of(mutual, looks, (), always=[1]).entries:
            line = QgsLineSymbol.createSimple({"line_color": entry.colour, "line_width": "0.35"})
            dots = QgsMarkerLineSymbolLayer.create({"placement": "vertex"})
            dots.setSubSymbol(
                QgsMarkerSymbol.createSimple({"color": "white", "outline_color": entry.colour, "size": "1.6"})
            )
            line.appendSymbolLayer(dots)
            categories.append(QgsRendererCategory(entry.key, line, entry.counted))
        return Look({tr("Links"): QgsCategorizedSymbolRenderer(layer.fields["mutual"], categories)})

    return styles
