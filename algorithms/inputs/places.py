"""Where data lives, so that no output lands on an input. Each source is read the way its own provider reads it."""

from __future__ import annotations

import os
import re
from dataclasses import dataclass
from pathlib import Path

from qgis.core import QgsDataSourceUri, QgsProject, QgsProviderRegistry, QgsRasterLayer, QgsVectorLayer

from .postgres import table_identity

FILE_PROVIDERS = ("ogr", "spatialite", "delimitedtext", "gpx")
DATABASE_PROVIDERS = ("postgres", "mssql", "oracle", "hana")
SQLITE = (".gpkg", ".sqlite", ".sqlite3", ".db", ".db3", ".s3db", ".sl3", ".spatialite")
CONTAINERS = (*SQLITE, ".gdb", ".xlsx", ".ods")  # one layer can be written without touching the rest


@dataclass(frozen=True)
class Place:
    """A file, a table in a file, or a table on a server. A memory layer has neither file nor table."""

    provider: str
    file: str = ""
    table: str = ""  # its name, or the SQL of a query layer
    uri: str = ""  # on a server; it may hold a password

    @property
    def label(self) -> str:
        return f"{self.file} ({self.table})" if self.file and self.table else self.file or self.table

    @property
    def suffix(self) -> str:
        return os.path.splitext(self.file)[1].lower()

    @property
    def is_dbase(self) -> bool:
        return self.suffix in (".shp", ".dbf")

    def replaces(self, other: Place) -> bool:
        """Whether writing here would destroy `other`."""
        if self.file and other.file:
            if self.is_dbase and other.is_dbase:
                return self.shares_name_with(other)
            if not same_file(self.file, other.file):
                return False
            if not self.table or self.suffix not in CONTAINERS:
                return True
            return not other.table or _names(other.table, self.table)
        if self.file or other.file or self.provider != other.provider or not _names(other.table, self.table):
            return False
        return _same_server_table(self, other)

    def shares_name_with(self, other: Place) -> bool:
        """Files that differ only in their ending share the files beside them, such as a .qml."""
        stems = [os.path.splitext(place.file)[0] for place in (self, other)]
        return same_file(stems[0] + os.path.splitext(other.file)[1], other.file) or same_file(*stems)


def places_read(layer: QgsVectorLayer, project: QgsProject | None) -> list[Place]:
    """The layer's own place, and those of the layers that it joins or is a view of."""
    layers = [layer]
    for current in layers:
        sources = [join.joinLayer() for join in current.vectorJoins()]
        sources += [project.mapLayer(link.layerId()) for link in current.dependencies() if project]
        layers += [source for source in sources if isinstance(source, QgsVectorLayer) and source not in layers]
    return [_place_of(source.providerType(), source.source()) for source in layers]


def raster_places(layer: QgsRasterLayer) -> list[Place]:
    file = str(QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source()).get("path") or "")
    return [Place(layer.providerType(), file)] if os.path.exists(file) else []


def same_file(first: str, second: str) -> bool:
    try:
        return os.path.samefile(first, second)
    except OSError:  # not there yet
        return os.path.normcase(os.path.realpath(first)) == os.path.normcase(os.path.realpath(second))


def is_sqlite(file: str | Path) -> bool:
    """Judged by the ending, because closing a file that SQLite has open would drop this process's locks on it."""
    return str(file).lower().endswith(SQLITE)


def _place_of(provider: str, source: str) -> Place:
    if provider in DATABASE_PROVIDERS:
        return Place(provider, table=QgsDataSourceUri(source).table(), uri=source)
    if provider not in FILE_PROVIDERS:
        return Place(provider)
    registry = QgsProviderRegistry.instance()
    parts = registry.decodeUri(provider, source)
    file, table = str(parts.get("path") or ""), str(parts.get("layerName") or "")
    if provider == "gpx" and not file:
        file = source.partition("?")[0]
    if not os.path.exists(file):  # OGR also reads from servers
        return Place(provider)
    if str(parts.get("subset") or "").lstrip().upper().startswith("SELECT"):
        table = f"({parts['subset']})"
    elif provider == "ogr" and not table and file.lower().endswith(CONTAINERS):
        number = parts.get("layerId") or 0  # a bare path stands for the first layer
        found = registry.providerMetadata("ogr").querySublayers(file)
        table = next((layer.name() for layer in found if layer.layerNumber() == number), "")
    return Place(provider, file, table)


def _is_query(table: str) -> bool:
    return table.startswith("(")


def _names(source: str, table: str) -> bool:
    """Whether `source` is this table, or a query that mentions it."""
    if _is_query(source):
        return re.search(rf"(?<!\w){re.escape(table)}(?!\w)", source, re.IGNORECASE) is not None
    return bool(table) and source.lower() == table.lower()


def _same_server_table(target: Place, other: Place) -> bool:
    first, second = QgsDataSourceUri(target.uri), QgsDataSourceUri(other.uri)
    if _is_query(other.table):
        second.setDataSource(first.schema(), first.table(), "")
    if target.provider == "postgres":  # one server has many names, so it is asked
        return table_identity(first) == table_identity(second)
    return (first.database().lower(), first.schema().lower()) == (second.database().lower(), second.schema().lower())
