"""Hiding the outlines of a run's clusters while the explorer shows other classes.

Their shapes, numbers and totals hold only at the run's own level and correction, as do those in its report.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from qgis.core import QgsProject, QgsVectorLayer

from .stored import Stored

HIDDEN_FOR = "spatial_inference/hidden_for"  # on a node of the layer tree, which the project saves: the result's id


def hide(layer: QgsVectorLayer, stored: Stored) -> None:
    """Untick the layers that outline this result's clusters."""
    for node in _outline_nodes(layer, stored):
        if node.itemVisibilityChecked():
            node.setCustomProperty(HIDDEN_FOR, layer.id())
            node.setItemVisibilityChecked(False)


def show_again(layer: QgsVectorLayer) -> None:
    """Tick the layers that `hide` unticked, and none that the user did."""
    for node in _hidden_nodes(layer):
        node.removeCustomProperty(HIDDEN_FOR)
        node.setItemVisibilityChecked(True)


def are_hidden(layer: QgsVectorLayer) -> bool:
    """Return whether any outlines were hidden for this layer."""
    return bool(_hidden_nodes(layer))


def _hidden_nodes(layer: QgsVectorLayer) -> list[Any]:
    nodes = QgsProject.instance().layerTreeRoot().findLayers()
    return [node for node in nodes if node.customProperty(HIDDEN_FOR) == layer.id()]


def _outline_nodes(layer: QgsVectorLayer, stored: Stored) -> list[Any]:
    """Return the nodes of the layers that outline the result's clusters.

    They are known by what they hold, so that a renamed layer or an earlier release's is found too. Each cluster has an
    outline with its number, where it lies, and with its count of places. If no layer has those very counts, a filter
    or an edit has taken features away, and larger ones will do.
    """
    clustered = np.flatnonzero(~np.isnan(stored.cluster))
    if not len(clustered):
        return []
    numbers, firsts, sizes = np.unique(stored.cluster[clustered], return_index=True, return_counts=True)
    member_box = layer.getFeature(int(stored.ids[clustered[firsts[0]]])).geometry().boundingBox()

    exact, larger = [], []
    for node in QgsProject.instance().layerTreeRoot().findLayers():
        outlines = _outlines_by_number(node.layer())
        if not outlines.keys() >= set(numbers.tolist()):
            continue
        if not outlines[numbers[0]].geometry().boundingBox().intersects(member_box):
            continue
        places = np.array([outlines[number]["places"] for number in numbers])
        if np.array_equal(places, sizes) and len(outlines) == len(numbers):
            exact.append(node)
        elif (places >= sizes).all():
            larger.append(node)
    return exact or larger


def _outlines_by_number(layer: Any) -> dict[Any, Any]:
    """Return the features of a layer of a local test's outlines by their numbers, or nothing for any other layer."""
    if not isinstance(layer, QgsVectorLayer) or not layer.isValid():
        return {}
    names = set(layer.fields().names())
    of_other_tests = "llr" in names or "slope" in names  # a scan, or a local relationship
    if not names >= {"cluster", "name", "class", "places"} or of_other_tests:
        return {}
    return {
        feature["cluster"]: feature
        for feature in layer.getFeatures()
        if isinstance(feature["cluster"], (int, float)) and isinstance(feature["places"], (int, float))
    }
