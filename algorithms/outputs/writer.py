"""Writing layers, tables and files, and taking them away again if the run does not finish."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, Callable

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsFeatureSink,
    QgsFields,
    QgsProcessingParameterFeatureSink,
    QgsProviderConnectionException,
    QgsWkbTypes,
)

from ...core.arrays import slices
from ...core.errors import InputError, writing
from ..framework.qgis_compat import is_null
from ..framework.run import Run
from ..framework.translation import tr
from ..inputs.layer import BLOCK, Layer
from .columns import Column, carried_fields
from .destinations import Destination
from .presentation import Presentation, Styles


class Outputs:
    def __init__(self, run: Run) -> None:
        self.run = run
        self.results: dict[str, Any] = {}
        self.styling: list[Presentation] = []
        self._started: list[tuple[str, Destination]] = []
        self._targets: dict[str, str] = {}

    def check_destinations(self, input_uri: str) -> None:
        """Before any work: no output may land on an input or on another output."""
        run, algorithm = self.run, self.run.algorithm
        occupied = [Destination.of_source(input_uri)]
        if algorithm.parameterDefinition("WEIGHTS_FILE") and run.text("WEIGHTS_FILE"):
            occupied.append(Destination(Path(run.text("WEIGHTS_FILE"))))
        for definition in algorithm.destinationParameterDefinitions():
            name = definition.name()
            if isinstance(definition, QgsProcessingParameterFeatureSink):
                self._targets[name] = sink_text(run, name)
                destination = Destination.of_output(self._targets[name])
            else:
                self._targets[name] = algorithm.parameterAsFileOutput(run.parameters, name, run.context)
                destination = Destination(Path(self._targets[name]) if self._targets[name] else None)
            if any(destination.replaces(other) for other in occupied):
                raise InputError(
                    "Writing to {path} would overwrite an input or another output. Choose another file.",
                    path=destination.path,
                )
            occupied.append(destination)

    def target(self, name: str) -> str:
        return self._targets[name]

    def wanted(self, name: str) -> bool:
        return bool(self._targets[name])

    def file(self, name: str, write: Callable[[Path], object]) -> None:
        if not self.wanted(name):
            return
        path = Path(self._targets[name])
        with writing(path):
            path.parent.mkdir(parents=True, exist_ok=True)
            path.open("a").close()  # fails here, so that a file that cannot be written is not removed either
            self._started.append(("", Destination(path)))
            write(path)
        self.results[name] = str(path)

    def report(self, html: Callable[[], str]) -> None:
        self.file("OUTPUT_HTML", lambda path: path.write_text(html(), encoding="utf-8"))

    def table(self, name: str, title: str, columns: list[Column]) -> None:
        self.new_layer(name, title, columns, QgsWkbTypes.Type.NoGeometry, QgsCoordinateReferenceSystem())

    def new_layer(
        self,
        name: str,
        title: str,
        columns: list[Column],
        wkb_type: Any,
        crs: QgsCoordinateReferenceSystem,
        geometry: Callable[[int], Any] | None = None,
        styles: Styles | None = None,
    ) -> None:
        """A feature per entry of the columns."""

        def features(rows: slice) -> Iterator[QgsFeature]:
            for row in range(rows.start, rows.stop):
                feature = QgsFeature()
                if geometry is not None:
                    feature.setGeometry(geometry(row))
                yield feature

        named = {column.name: column for column in columns}
        self._write(name, QgsFields(), named, wkb_type, crs, len(columns[0].values), features, title, styles)

    def extended_layer(
        self, name: str, title: str, layer: Layer, prefix: str, columns: list[Column], styles: Styles
    ) -> None:
        """Every input feature and attribute, plus the columns as prefix_name."""
        if not self.wanted(name):
            return
        destination = Destination.of_output(self._targets[name])
        fields = carried_fields(layer, destination)
        free = destination.free_prefix(prefix, [column.name for column in columns], fields.names())
        if free != prefix:
            text = tr("The new fields start with “{prefix}_”, to fit beside the others and in this format.")
            self.run.warn(text.format(prefix=free))
            columns = [replace(column, alias=f"{column.alias} ({free})") for column in columns]
        named = {f"{free}_{column.name}": column for column in columns}
        self._write(name, fields, named, layer.wkb_type, layer.crs, len(layer), layer.hand_over, title, styles)

    def discard(self) -> None:
        context = self.run.context
        self.styling.clear()
        for identifier, destination in self._started:
            loading = context.layersToLoadOnCompletion()
            context.setLayersToLoadOnCompletion({key: value for key, value in loading.items() if key != identifier})
            store = context.temporaryLayerStore()
            for key, layer in store.mapLayers().items():
                if identifier in (key, layer.source()):
                    store.removeMapLayer(key)
            with suppress(OSError, QgsProviderConnectionException):  # the first error is the one to tell
                destination.remove()

    def _write(
        self,
        name: str,
        fields: QgsFields,
        columns: dict[str, Column],
        wkb_type: Any,
        crs: QgsCoordinateReferenceSystem,
        count: int,
        features: Callable[[slice], Iterable[QgsFeature]],
        title: str,
        styles: Styles | None,
    ) -> None:
        if not self.wanted(name):
            return
        run, destination, carried = self.run, Destination.of_output(self._targets[name]), len(fields)
        for field_name, column in columns.items():
            fields.append(column.field(field_name, destination))
        progress = run.stage(0.99 if count > BLOCK else 0)
        progress.check()
        sink, identifier = run.algorithm.parameterAsSink(run.parameters, name, run.context, fields, wkb_type, crs)
        if sink is None:
            raise InputError("Cannot create the output {name}. Choose another destination.", name=name)
        if destination.suffix == ".shp" and wkb_type == QgsWkbTypes.Type.NoGeometry:
            # A Shapefile without geometry is only its .dbf, but QGIS hands back the name of the absent .shp.
            absent, identifier = identifier, str(Path(identifier).with_suffix(".dbf"))
            loading = run.context.layersToLoadOnCompletion()
            run.context.setLayersToLoadOnCompletion(
                {identifier if key == absent else key: loading[key] for key in loading}
            )
        self._started.append((identifier, destination))
        try:
            for rows in progress.over(slices(count, BLOCK)):
                block = list(features(rows))
                for feature, cells in zip(
                    block, zip(*(column.cells(rows, destination) for column in columns.values()))
                ):
                    feature.setAttributes([*feature.attributes()[:carried], *cells])
                added = sink.addFeatures(block, QgsFeatureSink.Flag.FastInsert)
                if not (added and (rows.stop < count or sink.flushBuffer())):
                    raise InputError(
                        "Some features could not be written ({reason}). Try another format, such as GeoPackage.",
                        reason=sink.lastError(),
                    )
        finally:
            del sink  # closes the file, even while an error's traceback holds this frame
        self.results[name] = identifier
        aliases = {field_name: column.alias for field_name, column in columns.items()}
        names = {column.name: field_name for field_name, column in columns.items()}
        label = run.algorithm.parameterDefinition(name).description()
        self.styling.append(Presentation(identifier, destination, (name, label), title, aliases, names, styles))


def sink_text(run: Run, name: str) -> str:
    """A sink's destination as text, without creating it. A temporary one is in memory."""
    value: Any = run.parameters.get(name)
    value = getattr(value, "sink", value)
    if hasattr(value, "valueAsString"):
        value = value.valueAsString(run.context.expressionContext())[0]
    text = "" if is_null(value) else str(value)
    if text == "TEMPORARY_OUTPUT":
        return "memory:"
    if not text or Destination.of_output(text).suffix or Destination.of_output(text).path is None:
        return text
    return f"{text}.{run.algorithm.parameterDefinition(name).defaultFileExtension()}"
