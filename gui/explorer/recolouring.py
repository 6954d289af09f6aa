"""Showing a stored result at another level or correction. Only the style changes, under a name of its own."""

from __future__ import annotations

import json

from qgis.core import QgsVectorLayer

from ...algorithms.framework.translation import tr
from ...algorithms.outputs.presentation import Styled
from ...algorithms.presentation.map_tips import map_tip
from ...algorithms.presentation.symbols import by_category
from ...core.pvalues import CORRECTIONS
from . import run_outlines
from .stored import Stored
from .view import View

# Properties of the explorer's style, which a project saves with it.
EARLIER_STYLE = "spatial_inference/earlier_style"
SHOWN_SETTINGS = "spatial_inference/explorer/{prefix}"


def is_recoloured(layer: QgsVectorLayer) -> bool:
    """Return whether the layer is drawn in the explorer's style."""
    return layer.styleManager().currentStyle() == tr("Explorer")


def view_on_map(layer: QgsVectorLayer, stored: Stored) -> View:
    """Return the view that the layer's present style stands for."""
    if not is_recoloured(layer):
        return View.as_run(stored)
    try:
        alpha, correction = json.loads(layer.customProperty(SHOWN_SETTINGS.format(prefix=stored.prefix)))
        if correction in CORRECTIONS and 0 < alpha <= 1:
            return View(stored, alpha, correction)
    except (TypeError, ValueError):
        pass  # the style is an earlier release's, or was made for another result in this layer
    return View(stored, stored.alpha, stored.correction)


def recolour(layer: QgsVectorLayer, view: View) -> None:
    """Draw the layer in the view's legend, and hide the run's outlines if they no longer fit it."""
    manager = layer.styleManager()
    if not is_recoloured(layer):
        earlier = manager.currentStyle()
        manager.removeStyle(tr("Explorer"))
        manager.addStyleFromLayer(tr("Explorer"))
        manager.setCurrentStyle(tr("Explorer"))
        layer.setCustomProperty(EARLIER_STYLE, earlier)
    stored = view.stored
    layer.setCustomProperty(SHOWN_SETTINGS.format(prefix=stored.prefix), json.dumps([view.alpha, view.correction]))

    styled = Styled(layer.geometryType(), len(stored.ids), stored.names, layer.displayExpression())
    if layer.isSpatial():
        layer.setRenderer(by_category(styled, view.legend))
    layer.setMapTipTemplate(map_tip(styled, view.legend, {"value": tr("Value"), "p": tr("p-value")}))
    layer.triggerRepaint()

    run_outlines.show_again(layer)
    if view.differs_from_run:
        run_outlines.hide(layer, stored)


def restore(layer: QgsVectorLayer) -> None:
    """Go back to the style that the layer had, and show the run's outlines again."""
    if is_recoloured(layer):
        manager = layer.styleManager()
        earlier = layer.customProperty(EARLIER_STYLE)
        if earlier in manager.styles():
            manager.setCurrentStyle(earlier)
        manager.removeStyle(tr("Explorer"))
        layer.triggerRepaint()
    run_outlines.show_again(layer)
