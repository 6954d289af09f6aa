"""From the input layer to arrays and shapes."""

from __future__ import annotations

import math
import re
from itertools import islice
from typing import Any

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem, QgsFeatureRequest, QgsGeometry, QgsWkbTypes
from qgis.PyQt.QtCore import QDate, QDateTime, Qt, QTime

from ...core.arrays import Array, slices
from ...core.errors import InputError, some
from ...core.geometry.shapes import Shapes
from ...core.geometry.space import Space
from ..framework.qgis_compat import SKIP_VALIDITY_CHECK, WKT2, is_null
from ..framework.run import Run
from ..framework.translation import tr
from .text_numbers import read_texts

BLOCK = 2000  # features between looks at the Cancel button


class Layer:
    """The input's features, read once, so that what is written is what was analysed.

    Invalid geometries are read whatever Processing's setting says; `core` repairs copies of them.
    """

    def __init__(self, run: Run, until: float = 0.15) -> None:
        source, progress = run.source, run.stage(until * 0.7)
        self.run, self.name, self.fields = run, source.sourceName(), source.fields()
        self.crs, self.wkb_type = source.sourceCrs(), source.wkbType()
        self.features: list[Any] = []
        blobs: list[bytes] = []
        expected = max(source.featureCount(), 1)
        iterator = source.getFeatures(QgsFeatureRequest(), SKIP_VALIDITY_CHECK)
        while block := list(islice(iterator, BLOCK if self.features else 100)):
            self.features += block
            blobs += [_plain_wkb(feature.geometry()) for feature in block]
            progress.set(min(len(blobs) / expected, 1))
        if not self.features:
            raise InputError("The layer has no features. Check its filter and its selection.")
        self.shapes = None
        if self.wkb_type != QgsWkbTypes.Type.NoGeometry:
            space = space_of(self.crs)
            self.shapes = run.compute(lambda part: Shapes(blobs, space, part), until)
            if absent := int(np.sum(~self.shapes.present)):
                run.warn(tr("Features without a geometry, which take no part: {count}.").format(count=absent))
            if not self.crs.isValid():
                run.warn(tr("The layer has no CRS, so distances are planar and in its own units."))

    def __len__(self) -> int:
        return len(self.features)

    @property
    def unit(self) -> str:
        return "m" if self.crs.isValid() else tr("layer units")

    def hand_over(self, rows: slice) -> list[Any]:
        """Features for writing. The layer forgets them, which frees its memory a block at a time."""
        block = self.features[rows]
        self.features[rows] = [None] * len(block)
        return block

    def raw(self, index: int) -> list[Any]:
        values: list[Any] = []
        for block in self.run.progress.quiet().over(slices(len(self), 10 * BLOCK)):
            values += [feature[index] for feature in self.features[block]]
        return values

    def labels(self, name: str) -> list[Any]:
        """A field's values as None, numbers or text."""
        index = self.fields.indexOf(name) if self.fields.indexOf(name) >= 0 else self.fields.lookupField(name)
        if index < 0:
            raise InputError(
                "The layer has no field “{field}”. Choose one of: {fields}.",
                field=name,
                fields=some(self.fields.names(), 20),
            )
        return [value if isinstance(value, (float, int, str)) else _label(value) for value in self.raw(index)]

    def numbers(self, name: str) -> Array:
        """A field with NaN for NULL, NaN, infinite and blank values, which the log counts."""
        values = self.labels(name)
        if texts := [value for value in values if isinstance(value, str)]:
            meaning = read_texts(texts, name)
            values = [meaning.get(value, value) for value in values]
            self.run.info(tr("The text in “{field}” was read as numbers.").format(field=name))
        array = np.array(values, dtype=float)
        missing = ~np.isfinite(array)
        array[missing] = np.nan
        if missing.all():
            raise InputError("The field “{field}” has no values. Check the join, or choose another field.", field=name)
        self.report_missing(name, missing)
        return array

    def varying(self, name: str) -> Array:
        values = self.numbers(name)
        if np.nanmin(values) == np.nanmax(values):
            raise InputError(
                "The field “{field}” is constant: every value is {value:g}. Choose a field that varies.",
                field=name,
                value=np.nanmin(values),
            )
        return values

    def report_missing(self, name: str, missing: Array) -> None:
        if missing.any():
            text = tr("Features with a missing value in “{field}”, which take no part: {count}.")
            self.run.warn(text.format(field=name, count=int(missing.sum())))

    def counts_and_base(self, name: str, base_name: str) -> tuple[Array, Array | None]:
        """The field to analyse, and its base if there is one. A feature whose base is 0 has no rate."""
        if not base_name:
            return self.varying(name), None
        values, base = self.numbers(name), self.numbers(base_name)
        if empty := int(np.sum(base == 0)):
            text = tr("Features with 0 in “{field}”, which have no rate and take no part: {count}.")
            self.run.warn(text.format(field=base_name, count=empty))
        return values, np.where(base == 0, np.nan, base)


def space_of(crs: QgsCoordinateReferenceSystem) -> Space:
    if not crs.isValid():
        return Space()
    # The first axis's unit, in metres or radians. QGIS's own `mapUnits` takes the units that it lacks for metres.
    found = re.search(r'\bCS\[.*?UNIT\["[^"]*",\s*([0-9.eE+-]+)', crs.toWkt(WKT2), re.DOTALL)
    if found is None:
        raise InputError("The layer's CRS does not state its unit. Assign a CRS that does, or none.")
    unit = float(found[1])
    if crs.isGeographic():
        return Space("geographic", round(math.degrees(unit), 12))
    definition = crs.toProj()
    web = "+proj=webmerc" in definition or all(
        part in definition for part in ("+proj=merc", "+a=6378137", "+b=6378137")
    )
    return Space("mercator" if web else "planar", unit)


_PLAIN_TYPES = {bytes([1, kind, 0, 0, 0]) for kind in range(1, 7)}


def _plain_wkb(geometry: QgsGeometry) -> bytes:
    """Without curves, Z or M. The feature's own geometry stays as it is."""
    blob = geometry.asWkb().data()
    if not blob or blob[:5] in _PLAIN_TYPES:
        return blob
    shape = geometry.constGet().segmentize()
    shape.dropZValue()
    shape.dropMValue()
    return shape.asWkb().data()


def _label(value: Any) -> str | None:
    if is_null(value):
        return None
    return value.toString(Qt.DateFormat.ISODate) if isinstance(value, (QDate, QDateTime, QTime)) else str(value)
