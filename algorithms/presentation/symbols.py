"""Symbols for polygons, lines and points, and the renderers that are made of them."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsFillSymbol,
    QgsLinePatternFillSymbolLayer,
    QgsLineSymbol,
    QgsMarkerSymbol,
    QgsRendererCategory,
    QgsRuleBasedRenderer,
    QgsSymbol,
    QgsWkbTypes,
)
from qgis.PyQt.QtGui import QColor

from ..outputs.presentation import Styled
from . import legends
from .classes import HOLLOW, MapClasses

OPACITY = 0.65
CROWDED, CROWDED_POLYGONS = 5000, 1500  # features, from which outlines would hide the colours


def symbol(layer: Styled, colour: str, prominent: bool = True) -> QgsSymbol:
    """Prominent points and lines are larger, and drawn on top."""
    crowded = layer.count > (
        CROWDED_POLYGONS if layer.geometry == QgsWkbTypes.GeometryType.PolygonGeometry else CROWDED
    )
    outline = {"outline_color": "#8a8a8a", "outline_width": "0.1", "outline_style": "no" if crowded else "solid"}
    if layer.geometry == QgsWkbTypes.GeometryType.LineGeometry:
        shade = legends.as_line(colour)
        made = QgsLineSymbol.createSimple({"line_color": shade, "line_width": "0.8" if prominent else "0.3"})
    elif layer.geometry == QgsWkbTypes.GeometryType.PointGeometry:
        size = (2.6 if prominent else 1.8) * (0.5 if crowded else 1)
        made = QgsMarkerSymbol.createSimple({"color": colour, "size": str(size), **outline})
    else:
        seamless = {"outline_color": colour, "outline_width": "0"}
        made = QgsFillSymbol.createSimple({"color": colour, **(seamless if crowded else outline)})
    made.symbolLayer(0).setRenderingPass(int(prominent))
    return made


def _tentative(layer: Styled, colour: str, overlay: bool) -> QgsSymbol:
    """Hatched, dashed or hollow."""
    if layer.geometry == QgsWkbTypes.GeometryType.LineGeometry:
        made = QgsLineSymbol.createSimple({"line_color": colour, "line_width": "0.6", "line_style": "dot"})
    elif layer.geometry == QgsWkbTypes.GeometryType.PointGeometry:
        ring = {"color": HOLLOW, "outline_color": colour, "outline_width": "0.4"}
        made = QgsMarkerSymbol.createSimple({**ring, "size": "1.3" if layer.count > CROWDED else "2.4"})
    else:
        made = _see_through(colour, False, False) if overlay else symbol(layer, legends.GREY)
        hatching = QgsLinePatternFillSymbolLayer()
        hatching.setLineAngle(45)
        hatching.setDistance(1.3)
        hatching.setSubSymbol(QgsLineSymbol.createSimple({"line_color": colour, "line_width": "0.3"}))
        made.appendSymbolLayer(hatching)
    made.symbolLayer(made.symbolLayerCount() - 1).setRenderingPass(1)
    return made


def _see_through(colour: str, prominent: bool, vivid: bool) -> QgsSymbol:
    fill = QColor(colour)
    fill.setAlphaF(1 if vivid else OPACITY if prominent else 0)
    outline = {"outline_color": colour, "outline_width": "0.7"} if vivid else {"outline_style": "no"}
    made = QgsFillSymbol.createSimple({"color": ",".join(map(str, fill.getRgb())), **outline})
    made.symbolLayer(0).setRenderingPass(int(vivid))
    return made


def by_category(
    layer: Styled, value: str, classes: MapClasses, overlay: bool = False, vivid: Collection[Any] = ()
) -> QgsCategorizedSymbolRenderer:
    """`value` is the field or the expression that gives each feature's key among the classes.

    An `overlay` is of polygons through which the streets beneath are to be seen, and draws nothing but findings. Its
    `vivid` classes may be single cells, and so are solid and enlarged.
    """
    categories = []
    for entry in classes.entries:
        look = (entry.colour, entry.prominent)
        if entry.tentative:
            made = _tentative(layer, entry.colour, overlay)
        else:
            made = _see_through(*look, entry.key in vivid) if overlay else symbol(layer, *look)
        categories.append(QgsRendererCategory(entry.key, made, entry.counted))
    renderer = QgsCategorizedSymbolRenderer(value, categories)
    renderer.setUsingSymbolLevels(overlay or layer.geometry != QgsWkbTypes.GeometryType.PolygonGeometry)
    return renderer


def by_rules(rules: list[tuple[QgsSymbol, str, str]]) -> QgsRuleBasedRenderer:
    """From symbols, filters and labels.

    QGIS gets only copies of the rules. Python is not told when QGIS deletes one that it made, and later writes to it.
    """
    root = QgsRuleBasedRenderer.Rule(None)
    for look, test, label in rules:
        root.appendChild(QgsRuleBasedRenderer.Rule(look, 0, 0, test, label).clone())
    renderer = QgsRuleBasedRenderer(root.clone())
    renderer.setUsingSymbolLevels(True)
    return renderer
