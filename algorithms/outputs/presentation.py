"""An output's name, aliases and named styles: in the project now, and in its file for later."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Callable

from qgis.core import (
    QgsFeatureRenderer,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingLayerPostProcessorInterface,
    QgsProcessingUtils,
    QgsVectorLayer,
)
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QCoreApplication, QThread

from ..framework.translation import tr
from .destinations import Destination

# From the layer and the new fields' real names, to renderers by style name. The first is the default.
Styles = Callable[[QgsVectorLayer, dict[str, str]], dict[str, QgsFeatureRenderer]]

_post_processors: list[Any] = []  # QGIS silently drops one that Python no longer refers to


@dataclass(frozen=True)
class Presentation:
    identifier: str
    destination: Destination
    default_names: tuple[str, ...]  # what QGIS would call the layer if nobody chose a name
    title: str
    aliases: dict[str, str]
    field_names: dict[str, str]
    styles: Styles | None

    def finish(self, context: QgsProcessingContext, feedback: QgsProcessingFeedback | None) -> None:
        loads = context.willLoadLayerOnCompletion(self.identifier)
        if self.destination.path is not None:
            problem = self._store()
            if problem and feedback is not None:
                feedback.pushWarning(
                    tr("The style could not be saved with the file ({reason}).").format(reason=problem)
                )
        elif (layer := QgsProcessingUtils.mapLayerFromString(self.identifier, context, False)) is not None:
            if layer.name() in (*self.default_names, "output"):
                layer.setName(self.title)
            # A model gets here in its worker thread. A layer bound for the project is styled when it arrives.
            if not loads or QThread.currentThread() == QCoreApplication.instance().thread():
                self.apply(layer)
        if loads:
            details = context.layerToLoadOnCompletionDetails(self.identifier)
            if details.name in (*self.default_names, ""):
                details.name, details.forceName = self.title, True
            _post_processors[:] = [kept for kept in _post_processors if not sip.isdeleted(kept)]
            _post_processors.append(_OnLoad(self))
            details.setPostProcessor(_post_processors[-1])

    def apply(self, layer: QgsVectorLayer) -> list[str]:
        """Give the layer its aliases and styles. Returns the styles' names."""
        for name, alias in self.aliases.items():
            if (index := layer.fields().indexOf(name)) >= 0:
                layer.setFieldAlias(index, alias)
        renderers = self.styles(layer, self.field_names) if self.styles and layer.isSpatial() else {}
        if not renderers:
            return []
        manager = layer.styleManager()
        for old in set(manager.styles()) - {manager.currentStyle()}:
            manager.removeStyle(old)
        first, *others = renderers
        manager.renameStyle(manager.currentStyle(), first)
        for name in others:
            layer.setRenderer(renderers[name])
            manager.addStyleFromLayer(name)
        layer.setRenderer(renderers[first])
        layer.triggerRepaint()
        return [first, *others]

    def _store(self) -> str:
        """A GeoPackage holds every style. Another format gets the first, in a .qml file beside it."""
        options = QgsVectorLayer.LayerOptions()
        options.loadDefaultStyle, options.skipCrsValidation = False, True
        layer = QgsVectorLayer(self.identifier, self.title, "ogr", options)
        if not layer.isValid():
            return tr("QGIS cannot open it")
        names = self.apply(layer)
        if self.destination.suffix != ".gpkg":
            message, saved = layer.saveNamedStyle(layer.styleURI()) if names else ("", True)
            return "" if saved else message
        for name in reversed(names or [layer.styleManager().currentStyle()]):
            layer.styleManager().setCurrentStyle(name)
            if problem := layer.saveStyleToDatabase(name, "", name in names[:1] or not names, ""):
                return problem
        return ""


class _OnLoad(QgsProcessingLayerPostProcessorInterface):
    def __init__(self, presentation: Presentation) -> None:
        super().__init__()
        self.presentation = presentation

    def postProcessLayer(self, layer: Any, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> None:
        if isinstance(layer, QgsVectorLayer):
            self.presentation.apply(layer)
