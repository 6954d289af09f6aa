"""The style of numbered clusters: outlines with their numbers."""

from __future__ import annotations

from datetime import date

from qgis.core import QgsCategorizedSymbolRenderer, QgsFillSymbol, QgsRendererCategory
from qgis.PyQt.QtGui import QColor

from ..framework.translation import tr
from ..outputs.clusters import ClusterTable
from ..outputs.presentation import Look, Styled, Styles
from . import expressions
from .classes import MapClasses


def outlines_title(subject: str) -> str:
    return tr("Cluster outlines: {name}").format(name=subject)


def cluster_styles(table: ClusterTable, filled: bool = False) -> Styles:
    classes = MapClasses.of(table.clusters.kind, table.looks, ())

    def styles(layer: Styled) -> Look:
        categories = []
        for entry in classes.entries:
            red, green, blue, _ = QColor(entry.colour).getRgb()
            outline = {
                "color": f"{red},{green},{blue},{110 * filled}",  # clear, and not none, so that a click selects it
                "outline_color": QColor(entry.colour).darker(190).name(),
                "outline_width": "0.45",
            }
            categories.append(QgsRendererCategory(entry.key, QgsFillSymbol.createSimple(outline), entry.counted))
        numbers = {
            one.column.name: one.column.alias for one in table.measures if one.text and one.column.kind is not date
        }
        tip = expressions.map_tip(layer, expressions.column(layer.fields["class"]), classes, numbers)
        renderer = QgsCategorizedSymbolRenderer(layer.fields["class"], categories)
        return Look({tr("Cluster outlines"): renderer}, tip, label=layer.fields["cluster"])

    return styles
