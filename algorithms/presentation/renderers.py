"""The styles of values, of patterns over time, and of links."""

from __future__ import annotations

from collections.abc import Sequence

from qgis.core import (
    QgsGraduatedSymbolRenderer,
    QgsLineSymbol,
    QgsMarkerLineSymbolLayer,
    QgsMarkerSymbol,
    QgsRendererRange,
)

from ...core import TimeResult
from ...core.arrays import Array
from ...core.hotspots.patterns import is_change
from ..framework.translation import tr
from ..outputs.columns import Column
from ..outputs.presentation import Look, Styled, Styles
from .classes import Entry, MapClasses, bin_classes, graded_classes, pattern_classes
from .expressions import field
from .map_tips import map_tip
from .symbols import by_category, categorised, symbol

MOST_NAMED_STYLES = 12


def step_styles(result: TimeResult, p_label: str, overlay: bool) -> Styles:
    """Return the style of the layer that has a feature for each place and step of time."""
    classes = bin_classes(field("bin", result.bins.ravel("F")))

    def styles(layer: Styled) -> Look:
        numbers = {"count": tr("Count"), "value": tr("Value"), "p_adj": p_label}
        renderer = by_category(layer, classes, overlay)
        return Look({tr("Confidence"): renderer}, map_tip(layer, classes, numbers))

    return styles


def pattern_styles(result: TimeResult, overlay: bool) -> Styles:
    """Return the style of each place's pattern over time, in which the places that changed stand out."""
    classes = pattern_classes(result)
    changes = [entry.key for entry in classes.entries if is_change(entry.key)]

    def styles(layer: Styled) -> Look:
        numbers = {
            "hot_steps": tr("Hot steps"),
            "change": tr("Change"),
            "change_p": tr("Adjusted p-value of the change"),
        }
        renderer = by_category(layer, classes, overlay, vivid=changes)
        return Look({tr("Patterns"): renderer}, map_tip(layer, classes, numbers))

    return styles


def graduated_styles(columns: Sequence[Column], diverging: bool) -> Styles:
    """Return a style for each of the first columns, named after it."""
    styled_columns = columns[:MOST_NAMED_STYLES]
    legends = [graded_classes(column.values, diverging) for column in styled_columns]

    def styles(layer: Styled) -> Look:
        renderers = {
            column.alias: QgsGraduatedSymbolRenderer(layer.fields[column.name], _ranges(layer, classes))
            for column, classes in zip(styled_columns, legends)
        }
        return Look(renderers)

    return styles


def _ranges(layer: Styled, classes: MapClasses) -> list[QgsRendererRange]:
    """Return a range for each graded class. They meet midway between the classes, as a file may round the values."""
    lows, highs = zip(*(entry.key for entry in classes.entries))
    margin = 1e-9 * (highs[-1] - lows[0])
    midpoints = [high / 2 + next_low / 2 for high, next_low in zip(highs, lows[1:])]
    edges = [lows[0] - margin, *midpoints, highs[-1] + margin]
    return [
        QgsRendererRange(low, high, symbol(layer, entry.colour), entry.counted)
        for low, high, entry in zip(edges, edges[1:], classes.entries)
    ]


def link_styles(mutual: Array) -> Styles:
    """Return the style of the links between neighbours. `mutual` is true for those that go both ways."""
    looks = {1: ("#08519c", tr("Mutual neighbours")), 0: ("#e6550d", tr("One-way neighbours"))}
    classes = MapClasses.of(field("mutual", mutual), looks, (), always=[1])

    def styles(layer: Styled) -> Look:
        return Look({tr("Links"): categorised(layer, classes, _link)})

    return styles


def _link(entry: Entry) -> QgsLineSymbol:
    """Return a line with dots at its ends, which set it apart from the borders beneath it."""
    dot = QgsMarkerSymbol.createSimple({"color": "white", "outline_color": entry.colour, "size": "1.6"})
    ends = QgsMarkerLineSymbolLayer.create({"placement": "vertex"})
    ends.setSubSymbol(dot)
    line = QgsLineSymbol.createSimple({"line_color": entry.colour, "line_width": "0.35"})
    line.appendSymbolLayer(ends)
    return line
