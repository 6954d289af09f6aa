"""Where an output is to go, read from its parameter without creating anything."""

from __future__ import annotations

import os
import re
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from qgis.core import (
    QgsDataSourceUri,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterRasterDestination,
    QgsProcessingUtils,
    QgsProviderRegistry,
    QgsRasterFileWriter,
    QgsVectorFileWriter,
)

from ...core.errors import InputError
from ..framework.qgis_compat import is_null
from ..framework.run import Run
from ..inputs.places import Place


@dataclass(frozen=True)
class Destination(Place):
    name: str = ""  # the parameter's
    text: str = ""  # as Processing takes it
    project: Any = None  # which is to load the result
    layer_name: str = ""  # there, if the user chose one
    options: dict[str, Any] = field(default_factory=dict)
    remapping: Any = None  # present if the rows are to be appended
    absent_at_launch: bool = False  # if so, whatever is in the file later was saved by someone else

    def elsewhere(self, file: str = "", table: str = "") -> Destination:
        """The same kind of destination in another file, or under another name."""
        moved = replace(self, file=file or self.file, table=table or self.table)
        if not moved.table:
            return replace(moved, text=moved.file)
        uri = QgsDataSourceUri(self.uri)
        uri.setDataSource(uri.schema(), moved.table, uri.geometryColumn(), "", uri.keyColumn())
        if moved.file:
            uri.setDatabase(moved.file)
        return replace(moved, uri=uri.uri(False), text=f"{self.provider}:{uri.uri(False)}")

    def without_geometry(self) -> Destination:
        """The dialog names a geometry column even for a plain table, which a database then cannot create."""
        uri = QgsDataSourceUri(self.uri)
        if not uri.geometryColumn():
            return self
        uri.setDataSource(uri.schema(), uri.table(), "", "", uri.keyColumn())
        return replace(self, uri=uri.uri(False), text=self.text.replace(self.uri, uri.uri(False)))


def destination_of(run: Run, definition: Any) -> Destination | None:
    """None if the output is skipped."""
    name = definition.name()
    raster = isinstance(definition, QgsProcessingParameterRasterDestination)
    if not (raster or isinstance(definition, QgsProcessingParameterFeatureSink)):
        file = run.algorithm.parameterAsFileOutput(run.parameters, name, run.context)
        return Destination("file", file, name=name, text=file) if file else None
    given = run.parameters.get(name)
    value: Any = getattr(given, "sink", given)
    if hasattr(value, "valueAsString"):
        value = value.valueAsString(run.context.expressionContext())[0]
    if is_null(value) or not str(value):
        return None
    found = replace(
        _raster(str(value), definition) if raster else _parsed(str(value), definition.defaultFileExtension()), name=name
    )
    if not isinstance(given, QgsProcessingOutputLayerDefinition):
        return found
    return replace(
        found,
        project=given.destinationProject,
        layer_name=given.destinationName,
        options=given.createOptions,
        remapping=given.remappingDefinition() if given.useRemapping() else None,
    )


def absent_files(run: Run) -> frozenset[str]:
    """Return the outputs' files that do not exist yet. A task notes them when it is launched, and may start later."""
    files = set()
    for definition in run.algorithm.destinationParameterDefinitions():
        with suppress(InputError):  # the run itself will report it
            destination = destination_of(run, definition)
            if destination is not None and destination.file:
                files.add(destination.file)
    return frozenset(file for file in files if not os.path.exists(file))


def _raster(text: str, definition: Any) -> Destination:
    if text == "TEMPORARY_OUTPUT":
        text = QgsProcessingUtils.generateTempFilename(f"{definition.name()}.tif")
    ending = os.path.splitext(text)[1][1:]
    if text.startswith("/vsi") or (ending and ending.lower() not in QgsRasterFileWriter.supportedFormatExtensions()):
        raise InputError("A raster cannot be written as {path}. Choose a GeoTIFF file, ending in .tif.", path=text)
    text += "" if ending else ".tif"
    return Destination("gdal", text, text=text)


def _parsed(text: str, default_ending: str) -> Destination:
    if text == "TEMPORARY_OUTPUT" or text.startswith("memory:"):
        return Destination("memory", text=text if text.startswith("memory:") else "memory:")
    if prefixed := re.fullmatch(r"(\w{3,}):(?://)?(.*)", text, re.DOTALL):  # a Windows drive has one letter
        provider, address = prefixed[1].replace("postgis", "postgres"), prefixed[2]
        uri = QgsDataSourceUri(address)
        if provider not in ("ogr", "spatialite"):
            return Destination(provider, table=uri.table(), uri=address, text=text)
        if not uri.database():
            return _parsed(address, default_ending)
        return Destination(provider, uri.database(), uri.table(), address, text=text)
    if "|layername=" in text:  # QGIS's way to name a layer, from which Processing would make a file of that whole name
        parts = QgsProviderRegistry.instance().decodeUri("ogr", text)
        return Destination("ogr", parts["path"]).elsewhere(table=parts["layerName"])
    ending = os.path.splitext(text)[1][1:]
    if not (ending and QgsVectorFileWriter.driverForExtension(ending)):
        text += f".{'gpkg' if ending else default_ending}"
    return Destination("ogr", text, text=text)
