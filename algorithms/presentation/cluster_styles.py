"""The style of numbered clusters: outlines with their numbers."""

from __future__ import annotations

from datetime import date

from qgis.core import QgsFillSymbol
from qgis.PyQt.QtGui import QColor

from ..framework.translation import tr
from ..outputs.clusters import ClusterTable
from ..outputs.presentation import Look, Styled, Styles
from .classes import MapClasses
from .expressions import field
from .map_tips import map_tip
from .symbols import categorised

FILL_OPACITY = 110  # out of 255


def outlines_title(subject: str) -> str:
    """Return the name of the layer of outlines."""
    return tr("Cluster outlines: {name}").format(name=subject)


def cluster_styles(table: ClusterTable, filled: bool = False) -> Styles:
    """Return the style of the clusters' outlines. They are `filled` where no layer of places lies beneath them."""
    classes = MapClasses.of(field("class", table.clusters.kind), table.looks, ())
    reported = [measure.column for measure in table.measures if measure.text]
    numbers = {column.name: column.alias for column in reported if column.kind is not date}

    def styles(layer: Styled) -> Look:
        renderer = categorised(layer, classes, lambda entry: _outline(entry.colour, filled))
        tip = map_tip(layer, classes, numbers)
        return Look({tr("Cluster outlines"): renderer}, tip, label=layer.fields["cluster"])

    return styles


def _outline(colour: str, filled: bool) -> QgsFillSymbol:
    """Return an outline's symbol. One that is not filled has a clear fill, and not none, so that a click selects it."""
    red, green, blue, _ = QColor(colour).getRgb()
    properties = {
        "color": f"{red},{green},{blue},{FILL_OPACITY if filled else 0}",
        "outline_color": QColor(colour).darker(190).name(),
        "outline_width": "0.45",
    }
    return QgsFillSymbol.createSimple(properties)
