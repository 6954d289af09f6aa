"""The style of numbered clusters: outlines with their numbers."""

from __future__ import annotations

from qgis.core import QgsCategorizedSymbolRenderer, QgsFillSymbol, QgsRendererCategory
from qgis.PyQt.QtGui import QColor

from ..framework.translation import tr
from ..outputs.clusters import ClusterTable
from ..outputs.presentation import Look, Styled, Styles
from . import expressions
from .classes import MapClasses


def cluster_styles(table: ClusterTable) -> Styles:
    classes = MapClasses.of(table.clusters.kind, table.looks, ())

    def styles(layer: Styled) -> Look:
        categories = []
        for entry in classes.entries:
            # A clear fill, and not none, so that a click inside selects the cluster.
            outline = {
                "color": "0,0,0,0",
                "outline_color": QColor(entry.colour).darker(190).name(),
                "outline_width": "0.45",
            }
            categories.append(QgsRendererCategory(entry.key, QgsFillSymbol.createSimple(outline), entry.counted))
        numbers = {measure.column.name: measure.column.alias for measure in table.measures}
        tip = expressions.map_tip(layer, expressions.column(layer.fields["class"]), classes, numbers)
        renderer = QgsCategorizedSymbolRenderer(layer.fields["class"], categories)
        return Look({tr("Cluster outlines"): renderer}, tip, label=layer.fields["cluster"])

    return styles
