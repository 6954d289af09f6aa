"""An output's name, aliases and named styles. Layers get them in the main thread only; elsewhere that crashes QGIS."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Callable

from qgis.core import (
    QgsDataProvider,
    QgsFeatureRenderer,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingLayerPostProcessorInterface,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QCoreApplication, QThread

from .stored_styles import qml


@dataclass(frozen=True)
class Styled:
    """What a style needs to know of its layer."""

    geometry: Any  # points, lines or polygons
    count: int
    fields: dict[str, str]  # each new column's name in the layer


# Renderers by style name. The first is the default.
Styles = Callable[[Styled], dict[str, QgsFeatureRenderer]]

_post_processors: list[Any] = []  # QGIS silently drops one that Python no longer refers to


@dataclass(frozen=True)
class Presentation:
    title: str
    aliases: dict[str, str]
    styled: Styled
    styles: Styles | None

    def renderers(self) -> dict[str, QgsFeatureRenderer]:
        spatial = self.styled.geometry != QgsWkbTypes.GeometryType.NullGeometry
        return self.styles(self.styled) if self.styles and spatial else {}

    def stored(self) -> dict[str, str]:
        """Each style as QML. A table has one, for its aliases."""
        return {name: qml(renderer, self.aliases) for name, renderer in (self.renderers() or {"default": None}).items()}

    def finish(self, identifier: str, default_names: tuple[str, ...], context: QgsProcessingContext) -> None:
        """After the run. `default_names` are what QGIS calls the layer if nobody chose a name."""
        layer, main = context.temporaryLayerStore().mapLayer(identifier), QCoreApplication.instance().thread()
        # On QGIS 3.22 a model's child gets here in the worker thread. Its layer is styled if it reaches the project.
        if layer is not None and QThread.currentThread() == main == layer.thread():
            if layer.name() in (*default_names, "output"):
                layer.setName(self.title)
            self.apply(layer)
        if context.willLoadLayerOnCompletion(identifier):
            details = context.layerToLoadOnCompletionDetails(identifier)
            if details.name in (*default_names, ""):
                details.name, details.forceName = self.title, True
            _post_processors[:] = [kept for kept in _post_processors if not sip.isdeleted(kept)]
            _post_processors.append(_OnLoad(self))
            details.setPostProcessor(_post_processors[-1])

    def apply(self, layer: QgsVectorLayer) -> None:
        for name, alias in self.aliases.items():
            if (index := layer.fields().indexOf(name)) >= 0:
                layer.setFieldAlias(index, alias)
        renderers = self.renderers() if layer.isSpatial() else {}
        if not renderers:
            return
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


class _OnLoad(QgsProcessingLayerPostProcessorInterface):
    def __init__(self, presentation: Presentation) -> None:
        super().__init__()
        self.presentation = presentation

    def postProcessLayer(self, layer: Any, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> None:
        if isinstance(layer, QgsVectorLayer):
            if layer.providerType() == "ogr" and not layer.isEditable():
                # If the project had a layer from this file, Processing hands that back, with the old rows and fields.
                layer.setDataSource(layer.source(), layer.name(), "ogr", QgsDataProvider.ProviderOptions())
            self.presentation.apply(layer)
