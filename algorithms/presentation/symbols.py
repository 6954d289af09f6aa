"""Symbols for polygons, lines and points, and the renderers that are made of them."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any, Callable

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsFillSymbol,
    QgsLinePatternFillSymbolLayer,
    QgsLineSymbol,
    QgsMarkerSymbol,
    QgsRendererCategory,
    QgsSymbol,
    QgsWkbTypes,
)
from qgis.PyQt.QtGui import QColor

from ..outputs.presentation import Styled
from . import legends
from .classes import HOLLOW, Entry, MapClasses

POINTS = QgsWkbTypes.GeometryType.PointGeometry
LINES = QgsWkbTypes.GeometryType.LineGeometry
POLYGONS = QgsWkbTypes.GeometryType.PolygonGeometry

OPACITY = 0.65  # of a finding in an overlay
CROWDED_POINTS = 5000  # features, beyond which outlines would hide the colours
CROWDED_POLYGONS = 1500


def categorised(
    layer: Styled, classes: MapClasses, symbol_of: Callable[[Entry], QgsSymbol]
) -> QgsCategorizedSymbolRenderer:
    """Return the renderer that draws each of a legend's classes with its symbol, under its label and its count."""
    categories = [QgsRendererCategory(entry.key, symbol_of(entry), entry.counted) for entry in classes.entries]
    return QgsCategorizedSymbolRenderer(classes.attribute(layer.fields), categories)


def by_category(
    layer: Styled, classes: MapClasses, overlay: bool = False, vivid: Collection[Any] = ()
) -> QgsCategorizedSymbolRenderer:
    """Return the renderer of a legend with the usual symbols.

    An `overlay` is of polygons through which the streets beneath are to be seen, and draws nothing but findings. Its
    `vivid` classes may be single cells, and so are solid and enlarged.
    """

    def symbol_of(entry: Entry) -> QgsSymbol:
        if entry.tentative:
            return _tentative(layer, entry.colour, overlay)
        if overlay:
            return _see_through(entry.colour, entry.prominent, entry.key in vivid)
        return symbol(layer, entry.colour, entry.prominent)

    renderer = categorised(layer, classes, symbol_of)
    renderer.setUsingSymbolLevels(overlay or layer.geometry != POLYGONS)
    return renderer


def symbol(layer: Styled, colour: str, prominent: bool = True) -> QgsSymbol:
    """Return a plain symbol of this colour. Prominent points and lines are larger, and are drawn on top."""
    crowded = layer.count > (CROWDED_POLYGONS if layer.geometry == POLYGONS else CROWDED_POINTS)
    outline = {"outline_color": "#8a8a8a", "outline_width": "0.1", "outline_style": "no" if crowded else "solid"}
    if layer.geometry == LINES:
        width = "0.8" if prominent else "0.3"
        plain = QgsLineSymbol.createSimple({"line_color": legends.as_line(colour), "line_width": width})
    elif layer.geometry == POINTS:
        size = (2.6 if prominent else 1.8) * (0.5 if crowded else 1)
        plain = QgsMarkerSymbol.createSimple({"color": colour, "size": str(size), **outline})
    else:
        seamless = {"outline_color": colour, "outline_width": "0"}
        plain = QgsFillSymbol.createSimple({"color": colour, **(seamless if crowded else outline)})
    plain.symbolLayer(0).setRenderingPass(int(prominent))
    return plain


def _tentative(layer: Styled, colour: str, overlay: bool) -> QgsSymbol:
    """Return a dotted line, a hollow point or a hatched polygon."""
    if layer.geometry == LINES:
        tentative = QgsLineSymbol.createSimple({"line_color": colour, "line_width": "0.6", "line_style": "dot"})
    elif layer.geometry == POINTS:
        size = "1.3" if layer.count > CROWDED_POINTS else "2.4"
        ring = {"color": HOLLOW, "outline_color": colour, "outline_width": "0.4", "size": size}
        tentative = QgsMarkerSymbol.createSimple(ring)
    else:
        tentative = _see_through(colour, prominent=False, vivid=False) if overlay else symbol(layer, legends.GREY)
        hatching = QgsLinePatternFillSymbolLayer()
        hatching.setLineAngle(45)
        hatching.setDistance(1.3)
        hatching.setSubSymbol(QgsLineSymbol.createSimple({"line_color": colour, "line_width": "0.3"}))
        tentative.appendSymbolLayer(hatching)
    tentative.symbolLayer(tentative.symbolLayerCount() - 1).setRenderingPass(1)
    return tentative


def _see_through(colour: str, prominent: bool, vivid: bool) -> QgsSymbol:
    """Return an overlay's polygon: solid if it is vivid, translucent if it is prominent, and otherwise clear."""
    fill = QColor(colour)
    if vivid:
        outline = {"outline_color": colour, "outline_width": "0.7"}
    else:
        outline = {"outline_style": "no"}
        fill.setAlphaF(OPACITY if prominent else 0)
    polygon = QgsFillSymbol.createSimple({"color": ",".join(map(str, fill.getRgb())), **outline})
    polygon.symbolLayer(0).setRenderingPass(int(vivid))
    return polygon
