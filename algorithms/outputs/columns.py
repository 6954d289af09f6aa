"""Results as attribute columns, fitted to what the format can hold."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
from qgis.core import QgsField, QgsFields
from qgis.PyQt.QtCore import QDate

from ..framework.qgis_compat import FIELD_TYPES, make_field
from ..framework.translation import tr
from ..inputs.layer import Layer
from .destinations import Destination
from .formulas import FORMULA_STARTS, kept_as_text

SMALLEST_IN_SHAPEFILE = 1e-230  # a dBASE field is at most 255 characters of plain decimals


@dataclass(frozen=True)
class Column:
    name: str
    alias: str
    values: Any  # a sequence; NaN is written as NULL
    kind: type = float
    prefixed: bool = True  # where the layer's new fields have a prefix
    short: str = ""  # its name in a Shapefile, if the other is too long or would leave no room for the prefix
    origin: str = ""  # how it was made, which the layer keeps as a property under `origin_key`
    copied: bool = False  # whether its texts are the user's own values, which must still match those in the input

    def suffix(self, destination: Destination) -> str:
        return self.short if self.short and destination.is_dbase else self.name

    def cells(self, rows: slice, destination: Destination) -> list[Any]:
        """Plain Python values. A NumPy scalar would make a file writer lose the row."""
        if self.kind is str:
            texts = np.asarray(self.values[rows], dtype=object).tolist()
            if self.copied or destination.suffix not in FORMULA_STARTS:
                return texts
            return [kept_as_text(text, destination.suffix) for text in texts]
        if self.kind is date:
            return [QDate(day) for day in self.values[rows].tolist()]
        values = np.asarray(self.values[rows], dtype=float)
        if destination.is_dbase:
            values = np.where((values > 0) & (values < SMALLEST_IN_SHAPEFILE), SMALLEST_IN_SHAPEFILE, values)
        missing = ~np.isfinite(values)
        cells: Any = np.where(missing, 0, values).astype(np.int64 if self.kind is int else float).tolist()
        for row in np.flatnonzero(missing):
            cells[row] = None
        return cells

    def field(self, name: str, destination: Destination) -> QgsField:
        field = make_field(name, self.kind)
        if destination.is_dbase and self.kind is float:
            fit_dbase_real(field, self.cells(slice(None), destination))
        elif destination.is_dbase and self.kind is str:
            field.setLength(min(254, max((len(text.encode()) for text in set(self.values) if text), default=1)))
        return field


def origin_key(field: str) -> str:
    return f"spatial_inference/origin/{field}"


def carried_fields(layer: Layer, destination: Destination) -> QgsFields:
    """The input's fields, adjusted only as far as the format needs to keep their values."""
    _clear_placeholders(layer)
    fields, taken = QgsFields(), {name.lower() for name in layer.fields.names()}
    for index, original in enumerate(layer.fields):
        field = QgsField(original)
        if destination.is_dbase and field.type() == FIELD_TYPES[float]:
            fit_dbase_real(field, layer.raw(index))
        if destination.suffix == ".gpkg" and field.name().lower() == "fid" and not _is_key(layer.raw(index)):
            field.setName(next(name for number in range(1, 999) if (name := f"fid_{number}") not in taken))
            text = tr("A GeoPackage needs unique whole numbers in “fid”, so that field is written as “{field}”.")
            layer.run.warn(text.format(field=field.name()))
        fields.append(field)
    return fields


def free_prefix(destination: Destination, prefix: str, suffixes: list[str], taken: Iterable[str]) -> str:
    """`prefix`, then prefix2 and so on, until no name is taken. A Shapefile's names must fit in 10 bytes."""
    prefix = kept_as_text(f"{prefix}_", destination.suffix)[:-1]  # the fields' names are a row of the table too
    cut = 10 if destination.is_dbase else None
    room = 9 - max(map(len, suffixes), default=0) if destination.is_dbase else None
    used = {name.lower().encode()[:cut] for name in taken}
    number = 1
    while True:
        tail = str(number) if number > 1 else ""
        candidate = prefix.encode()[: None if room is None else max(room - len(tail), 1)].decode(errors="ignore")
        if not any(f"{candidate}{tail}_{suffix}".lower().encode()[:cut] in used for suffix in suffixes):
            return candidate + tail
        number += 1


def free_name(destination: Destination, name: str, taken: Iterable[str]) -> str:
    """`name`, then name2 and so on."""
    cut = 10 if destination.is_dbase else 99
    used = {other.lower()[:cut] for other in taken}
    candidates = (name[: cut - len(tail)] + tail for tail in ("", *map(str, range(2, len(used) + 3))))
    return next(candidate for candidate in candidates if candidate.lower() not in used)


def fit_dbase_real(field: QgsField, values: Iterable[Any]) -> None:
    """Give a real field enough decimals for its smallest value. By default, dBASE stores 1e-20 as 0."""
    sizes = [abs(value) for value in values if isinstance(value, float) and 0 < abs(value) < math.inf] or [1.0]
    before = max(1, math.floor(math.log10(max(sizes))) + 1) + 2
    decimals = max(15, 8 - math.floor(math.log10(max(min(sizes), SMALLEST_IN_SHAPEFILE))))
    decimals = max(1, min(decimals, 250 - before))
    field.setLength(min(before + decimals, 250))
    field.setPrecision(decimals)


def _is_key(values: list[Any]) -> bool:
    return set(map(type, values)) == {int} and min(values) >= 0 and len(set(values)) == len(values)


def _clear_placeholders(layer: Layer) -> None:
    """An unsaved feature holds text such as "Autogenerate" in its numeric key, which no writer accepts."""
    numeric = [index for index, field in enumerate(layer.fields) if field.isNumeric()]
    for feature in layer.features if layer.facts.edited else ():
        if feature.id() < 0:
            for index in numeric:
                if not isinstance(feature[index], (int, float)):
                    feature.setAttribute(index, None)
