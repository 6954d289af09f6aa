"""An output's name, aliases and named styles. Layers get them in the main thread only; elsewhere that crashes QGIS."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import partial
from itertools import chain, count
from typing import Any, Callable

from qgis.core import (
    QgsDataProvider,
    QgsFeatureRenderer,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingLayerPostProcessorInterface,
    QgsProject,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QCoreApplication, QThread, QTimer

from .stored_styles import number_labels, qml, set_period


@dataclass(frozen=True)
class Styled:
    """What a style needs to know of its layer."""

    geometry: Any  # points, lines or polygons
    count: int
    fields: dict[str, str]  # each new column's name in the layer
    display: str = ""  # the expression that names its features


@dataclass(frozen=True)
class Look:
    renderers: dict[str, QgsFeatureRenderer]  # by style name; the first is the default
    tip: str = ""  # the map tip's template
    label: str = ""  # the field of numbers to label the features with
    properties: dict[str, str] = field(default_factory=dict)  # custom ones, which every style keeps


Styles = Callable[[Styled], Look]

PERIOD = ("step_start", "step_end")

_post_processors: list[Any] = []  # QGIS silently drops one that Python no longer refers to


@dataclass(frozen=True)
class Shown:
    """How any output appears in the project."""

    title: str

    @property
    def ticked(self) -> bool:
        return True

    @property
    def on_top(self) -> bool:
        return False

    def apply(self, layer: Any) -> None:
        raise NotImplementedError

    def loaded(self, layer: Any) -> None:
        self.apply(layer)
        if layer.name() == self.title:  # and not one that the user chose
            taken = {other.name() for other in QgsProject.instance().mapLayers().values() if other.id() != layer.id()}
            names = chain([self.title], (f"{self.title} ({number})" for number in count(2)))
            layer.setName(next(name for name in names if name not in taken))
        QTimer.singleShot(0, partial(_arrange, layer.id(), self))  # its place in the legend may not exist yet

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


@dataclass(frozen=True)
class RasterPresentation(Shown):
    renderer: Callable[[Any], Any]  # from the layer's data provider, or from None

    def apply(self, layer: Any) -> None:
        layer.setRenderer(self.renderer(layer.dataProvider()))
        layer.triggerRepaint()

    def loaded(self, layer: Any) -> None:
        layer.setDataSource(layer.source(), layer.name(), "gdal", QgsDataProvider.ProviderOptions())  # as below
        super().loaded(layer)


@dataclass(frozen=True)
class Presentation(Shown):
    aliases: dict[str, str]
    styled: Styled
    styles: Styles | None
    properties: dict[str, str]  # the layer's custom ones

    @property
    def period(self) -> tuple[str, ...]:
        """The fields by which the temporal controller plays the layer, if it has them."""
        return tuple(self.styled.fields[name] for name in PERIOD if name in self.styled.fields)

    @property
    def ticked(self) -> bool:
        return not self.period  # all the steps at once would hide the patterns

    @property
    def on_top(self) -> bool:
        return bool(self.look().label)  # outlines, which a filled layer would hide

    def look(self) -> Look:
        spatial = self.styled.geometry != QgsWkbTypes.GeometryType.NullGeometry
        return self.styles(self.styled) if self.styles and spatial else Look({})

    def stored(self) -> dict[str, str]:
        """Each style as QML. A table has one, for its aliases."""
        look = self.look()
        renderers = look.renderers or {"default": None}
        properties = {**self.properties, **look.properties}
        return {
            name: qml(renderer, self.aliases, self.period, look.tip, look.label, properties)
            for name, renderer in renderers.items()
        }

    def loaded(self, layer: Any) -> None:
        if layer.providerType() == "ogr" and not layer.isEditable():
            # If the project had a layer from this file, Processing hands that back, with the old rows and fields.
            layer.setDataSource(layer.source(), layer.name(), "ogr", QgsDataProvider.ProviderOptions())
        super().loaded(layer)

    def apply(self, layer: QgsVectorLayer) -> None:
        if self.period:
            set_period(layer.temporalProperties(), self.period)
        for name, alias in self.aliases.items():
            if (index := layer.fields().indexOf(name)) >= 0:
                layer.setFieldAlias(index, alias)
        look = self.look() if layer.isSpatial() else Look({})
        for key, value in {**self.properties, **look.properties}.items():
            layer.setCustomProperty(key, value)
        if not (renderers := look.renderers):
            return
        layer.setMapTipTemplate(look.tip)
        if look.label:
            layer.setLabeling(number_labels(look.label))
            layer.setLabelsEnabled(True)
        if self.styled.display:
            layer.setDisplayExpression(self.styled.display)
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


def _arrange(identifier: str, shown: Shown) -> None:
    if (node := QgsProject.instance().layerTreeRoot().findLayer(identifier)) is None:
        return
    if shown.on_top and (group := node.parent()).children()[0] != node:
        group.insertChildNode(0, node.clone())
        group.removeChildNode(node)
        node = group.children()[0]
    node.setItemVisibilityChecked(shown.ticked)
    node.setExpanded(False)  # the panel may show it folded while the node takes itself for open
    node.setExpanded(shown.ticked)


class _OnLoad(QgsProcessingLayerPostProcessorInterface):
    def __init__(self, presentation: Shown) -> None:
        super().__init__()
        self.presentation = presentation

    def postProcessLayer(self, layer: Any, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> None:
        self.presentation.loaded(layer)
