"""What an algorithm writes through: layers, tables and files, none of which appears unless the run finishes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, Callable, cast

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsFields,
    QgsProcessingContext,
    QgsProcessingUtils,
    QgsWkbTypes,
)

from ...core.arrays import slices
from ...core.regions.outlines import outlines
from ..framework.run import Run
from ..framework.translation import tr
from ..inputs.layer import BLOCK, Layer
from ..inputs.places import Place
from ..inputs.raster import Raster
from ..inputs.sites import Sites
from ..inputs.wkb import from_wkb
from .clusters import ClusterTable
from .columns import Column, carried_fields, free_name, free_prefix, origin_key
from .destinations import Destination, destination_of
from .presentation import Presentation, RasterPresentation, Shown, Styled, Styles
from .rasters import BYTES_PER_CELL, Band, write_raster
from .rows import Rows
from .staging.files import FileStage
from .staging.stage import Stage
from .staging.transaction import Transaction
from .stored_styles import raster_qml


class Outputs:
    def __init__(self, run: Run, inputs: list[Place], absent_files: frozenset[str]) -> None:
        self.run = run
        self._absent_files = absent_files
        self.results: dict[str, str] = {}
        self.presentations: dict[str, Shown] = {}
        self._transaction = Transaction(run, inputs)
        self._destinations: dict[str, Destination] = {}
        self._stages: dict[str, Stage] = {}

    def reserve(self) -> None:
        for definition in self.run.algorithm.destinationParameterDefinitions():
            if (destination := destination_of(self.run, definition)) is not None:
                destination = replace(destination, absent_at_launch=destination.file in self._absent_files)
                self._destinations[definition.name()] = destination
                self._stages[definition.name()] = self._transaction.reserve(destination)

    def publish(self) -> None:
        """Put every output in place, and tell Processing which to load."""
        self._transaction.publish([self._stages[name] for name in self.results])
        for name, identifier in self.results.items():
            if (destination := self._destinations[name]).project is not None:
                label = destination.layer_name or self.run.algorithm.parameterDefinition(name).description()
                hints = QgsProcessingUtils.LayerHint
                kind = hints.Raster if destination.provider == "gdal" else hints.Vector
                details = QgsProcessingContext.LayerDetails(label, destination.project, name, kind)
                self.run.context.addLayerToLoadOnCompletion(identifier, details)

    def outdated(self) -> list[Place]:
        """Return the layers of which QGIS may still show the old content, once the outputs are in place."""
        return [stage.outdated for stage in set(self._stages.values()) if stage.outdated is not None]

    def close(self) -> None:
        self._transaction.close()

    def target(self, name: str) -> str:
        return self._destinations[name].text

    def wanted(self, name: str) -> bool:
        return name in self._destinations

    def file(self, name: str, write: Callable[[Path], object], size: int = 0, style: str = "") -> None:
        """Have `write` draft a file of about `size` bytes. A layer's `style` is QML text."""
        if self.wanted(name):
            cast(FileStage, self._stages[name]).write_file(write, size, style)
            self.results[name] = self.target(name)

    def text(self, name: str, content: Callable[[], str]) -> None:
        self.file(name, lambda path: path.write_text(content(), encoding="utf-8"))

    def report(self, html: Callable[[], str]) -> None:
        self.text("OUTPUT_HTML", html)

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
        prefix: str = "",
        display: str = "",
    ) -> None:
        """A feature per entry of the columns."""

        def features(rows: slice) -> Iterator[QgsFeature]:
            for row in range(rows.start, rows.stop):
                feature = QgsFeature()
                if geometry is not None:
                    feature.setGeometry(geometry(row))
                yield feature

        if not self.wanted(name):
            return
        destination = self._destinations[name]
        named = {
            (f"{prefix}_" if prefix and column.prefixed else "") + column.suffix(destination): column
            for column in columns
        }
        self._write(name, QgsFields(), named, wkb_type, crs, len(columns[0].values), features, title, styles, display)

    def extended_layer(
        self, name: str, title: str, layer: Layer, prefix: str, columns: list[Column], styles: Styles
    ) -> None:
        """Every input feature and attribute, plus the columns as prefix_name."""
        if not self.wanted(name):
            return
        destination = self._destinations[name]
        fields = carried_fields(layer, destination)
        free = free_prefix(
            destination, prefix, [column.suffix(destination) for column in columns if column.prefixed], fields.names()
        )
        if free != prefix and any(column.prefixed for column in columns):
            text = tr("The new fields start with “{prefix}_”, to fit beside the others and in this format.")
            self.run.warn(text.format(prefix=free))
            columns = [replace(one, alias=f"{one.alias} ({free})") if one.prefixed else one for one in columns]
        named = {}
        for column in columns:
            field = (
                f"{free}_{column.suffix(destination)}"
                if column.prefixed
                else free_name(destination, column.name, fields.names())
            )
            if not column.prefixed and field != column.name:
                text = tr("The layer has a field “{field}” already, so the new one is called “{name}”.")
                self.run.warn(text.format(field=column.name, name=field))
            named[field] = column
        features = layer.features.__getitem__ if self.wanted("OUTPUT_HTML") else layer.hand_over  # a report names them
        self._write(name, fields, named, layer.wkb_type, layer.crs, len(layer), features, title, styles, layer.display)

    def sites_layer(self, name: str, title: str, sites: Sites, columns: list[Column], styles: Styles) -> None:
        """The user's own features with the columns added, or else the cells of a grid."""
        if sites.layer is not None:
            self.extended_layer(name, title, sites.layer, "lisa", columns, styles)
        else:
            self.new_layer(
                name, title, columns, sites.wkb_type, sites.crs, sites.geometries.__getitem__, styles, "lisa"
            )

    def cluster_layer(self, title: str, table: ClusterTable, styles: Styles, name: str = "OUTPUT_CLUSTERS") -> None:
        """Call it before the layer of places, which may let go of the features that name the clusters."""
        if not self.wanted(name):
            return
        shapes, kind, blobs = table.shapes, QgsWkbTypes.Type.NoGeometry, []
        if shapes is not None:
            kind, blobs = QgsWkbTypes.Type.MultiPolygon, self.run.compute(partial(outlines, shapes, table.clusters), 0)

        self.new_layer(
            name,
            title,
            table.columns(),
            kind,
            table.crs,
            (lambda row: from_wkb(blobs[row])) if blobs else None,
            styles,
            display='"name"',
        )

    def raster(self, name: str, title: str, like: Raster, bands: list[Band], renderer: Callable[[Any], Any]) -> None:
        """On the grid of the input."""

        def write(draft: Path) -> None:
            write_raster(draft, self.target(name), like, bands, self.run.progress.quiet())
            self.presentations[name] = RasterPresentation(title, renderer)

        cell_bytes = BYTES_PER_CELL * len(bands)
        self.file(name, write, like.valid.size * cell_bytes, raster_qml(renderer(None)))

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
        display: str = "",
    ) -> None:
        if not self.wanted(name):
            return
        destination, carried = self._destinations[name], len(fields)
        if wkb_type == QgsWkbTypes.Type.NoGeometry:
            destination = destination.without_geometry()
        for field_name, column in columns.items():
            fields.append(column.field(field_name, destination))
        progress = self.run.stage(0.99 if count > BLOCK else 0)
        progress.check()

        def blocks() -> Iterator[list[QgsFeature]]:
            for rows in progress.over(slices(count, BLOCK)):
                block = list(features(rows))
                cells = zip(*(column.cells(rows, destination) for column in columns.values()))
                for feature, own in zip(block, cells):
                    feature.setAttributes([*feature.attributes()[:carried], *own])
                yield block

        stored = {}
        if destination.remapping is None:  # a layer that is appended to keeps its own look
            aliases = {field_name: column.alias for field_name, column in columns.items()}
            names = {column.name: field_name for field_name, column in columns.items()}
            styled = Styled(QgsWkbTypes.geometryType(wkb_type), count, names, display)
            origins = {origin_key(field): column.origin for field, column in columns.items() if column.origin}
            self.presentations[name] = presentation = Presentation(title, aliases, styled, styles, origins)
            stored = presentation.stored() if destination.file else {}
        self.results[name] = self._stages[name].write(destination, Rows(fields, wkb_type, crs, count, blocks()), stored)
