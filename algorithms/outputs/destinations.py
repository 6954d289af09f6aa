"""Where an output goes, and what that format needs of its fields."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from qgis.core import QgsDataSourceUri, QgsField, QgsProviderRegistry, QgsVectorFileWriter

SMALLEST_IN_SHAPEFILE = 1e-230  # a dBASE field is at most 255 characters of plain decimals


@dataclass(frozen=True)
class Destination:
    """A file and perhaps a layer in it. Memory and database outputs have no path."""

    path: Path | None
    layer: str = ""

    @classmethod
    def of_output(cls, text: str) -> Destination:
        if text.startswith("ogr:"):
            uri = QgsDataSourceUri(text[4:])
            return cls(Path(uri.database()), uri.table()) if uri.database() else cls.of_source(text[4:])
        return cls(None) if not text or re.match(r"[a-z]{2,}:", text) else cls.of_source(text)

    @classmethod
    def of_source(cls, uri: str) -> Destination:
        provider = "delimitedtext" if uri.startswith("file:") else "ogr"
        parts = QgsProviderRegistry.instance().decodeUri(provider, uri)
        return cls(Path(parts["path"]) if parts.get("path") else None, str(parts.get("layerName") or ""))

    @property
    def suffix(self) -> str:
        return self.path.suffix.lower() if self.path else ""

    @property
    def is_dbase(self) -> bool:
        return self.suffix in (".shp", ".dbf")

    def replaces(self, other: Destination) -> bool:
        """Writing here would destroy `other`. Two named layers may share a GeoPackage."""
        if self.path is None or other.path is None:
            return False
        if self.layer and other.layer and self.layer.lower() != other.layer.lower():
            return False
        mine, theirs = (end.resolve() for end in (self.path, other.path))
        return mine.with_suffix("") == theirs.with_suffix("") if self.is_dbase and other.is_dbase else mine == theirs

    def remove(self) -> None:
        """Take away what a failed run wrote."""
        if self.path is None:
            return
        if self.suffix == ".shp":
            QgsVectorFileWriter.deleteShapeFile(str(self.path))
        elif self.layer:
            connection = QgsProviderRegistry.instance().providerMetadata("ogr").createConnection(str(self.path), {})
            connection.dropVectorTable("", self.layer)
        else:
            self.path.unlink()

    def free_prefix(self, prefix: str, suffixes: list[str], taken: Iterable[str]) -> str:
        """`prefix`, then prefix2 and so on, until no name is taken. A Shapefile's names must fit in 10 bytes."""
        cut = 10 if self.is_dbase else None
        room = 9 - max(map(len, suffixes), default=0) if self.is_dbase else None
        used = {name.lower().encode()[:cut] for name in taken}
        number = 1
        while True:
            tail = str(number) if number > 1 else ""
            candidate = prefix.encode()[: None if room is None else max(room - len(tail), 1)].decode(errors="ignore")
            if not any(f"{candidate}{tail}_{suffix}".lower().encode()[:cut] in used for suffix in suffixes):
                return candidate + tail
            number += 1


def fit_dbase_real(field: QgsField, values: Iterable[Any]) -> None:
    """Give a real field enough decimals for its smallest value. By default, dBASE stores 1e-20 as 0."""
    sizes = [abs(value) for value in values if isinstance(value, float) and 0 < abs(value) < math.inf] or [1.0]
    before = max(1, math.floor(math.log10(max(sizes))) + 1) + 2
    decimals = max(15, 8 - math.floor(math.log10(max(min(sizes), SMALLEST_IN_SHAPEFILE))))
    decimals = max(1, min(decimals, 250 - before))
    field.setLength(min(before + decimals, 250))
    field.setPrecision(decimals)
