"""The input layer, read into features and shapes."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from functools import cached_property
from itertools import islice
from typing import Any, Callable

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsExpression,
    QgsExpressionContextUtils,
    QgsFeature,
    QgsFeatureRequest,
    QgsFields,
    QgsGeometry,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QDate, QDateTime, Qt, QTime

from ...core.arrays import Array, slices
from ...core.errors import InputError, Message, some
from ...core.geometry.shapes import Shapes
from ...core.geometry.space import Space
from ...core.progress import Progress
from ..framework.qgis_compat import FIELD_TYPES, SKIP_VALIDITY_CHECK, WKT2, is_null
from ..framework.run import InputFacts, Run, Value
from ..framework.translation import tr

BLOCK = 2000  # features between looks at the Cancel button


class Layer:
    """The input's features, read once, so that what is written is what was analysed.

    Invalid geometries are read whatever Processing's setting says; `core` repairs copies of them.
    """

    def __init__(
        self, run: Run, until: float = 0.15, parameter: str = "INPUT", crs: QgsCoordinateReferenceSystem | None = None
    ) -> None:
        """With a `crs`, the geometries are transformed to it."""
        source, progress = run.source(parameter), run.stage(until * 0.7)
        self.run, self.name, self.fields = run, source.sourceName(), source.fields()
        self.crs, self.wkb_type = source.sourceCrs(), source.wkbType()
        self.facts = run.facts.get(parameter, InputFacts())
        self.features: list[Any] = []
        request = self._request()
        if crs is not None:
            self.crs = crs
            request.setDestinationCrs(crs, run.context.transformContext())
        blobs: list[bytes] = []
        expected = max(source.featureCount(), 1)
        iterator = source.getFeatures(request, SKIP_VALIDITY_CHECK)
        while block := list(islice(iterator, BLOCK if blobs else 100)):
            self._keep(block)
            blobs += [plain_wkb(feature.geometry()) for feature in block]
            progress.set(min(len(blobs) / expected, 1))
        if not blobs:
            raise InputError("The layer “{name}” has no features. Check its filter and its selection.", name=self.name)
        self.shapes: Shapes | None = None
        if self.wkb_type != QgsWkbTypes.Type.NoGeometry:
            space = space_of(self.crs)
            self.shapes = run.compute(lambda part: Shapes(blobs, space, part), until)
            if absent := int(np.sum(~self.shapes.present)):
                run.warn(tr("Features without a geometry, which take no part: {count}.").format(count=absent))
            if not self.crs.isValid():
                run.warn(tr("The layer has no CRS, so distances are planar and in its own units."))

    def _request(self) -> QgsFeatureRequest:
        return QgsFeatureRequest()

    def _keep(self, features: list[Any]) -> None:
        self.features += features

    def __len__(self) -> int:
        return len(self.features)

    @property
    def unit(self) -> str:
        return "m" if self.crs.isValid() else tr("layer units")

    def compute(self, work: Callable[[Progress], Value], until: float) -> Value:
        """`Run.compute` for work on this layer's rows. An error then speaks of a feature by its name."""
        try:
            return self.run.compute(work, until)
        except InputError as error:
            error.message = error.message.named(self.feature_name)
            raise

    def note(self, messages: Iterable[Message]) -> None:
        """Likewise for `Run.note`."""
        self.run.note(message.named(self.feature_name) for message in messages)

    def hand_over(self, rows: slice) -> list[Any]:
        """Features for writing. The layer forgets them, which frees its memory a block at a time."""
        block = self.features[rows]
        self.features[rows] = [None] * len(block)
        return block

    def reduce(self, rows: Array, names: list[str]) -> None:
        """Keep only these features, and only these fields of them."""
        indices, fields = [self.fields.indexOf(name) for name in names], QgsFields()
        for index in indices:
            fields.append(self.fields.at(index))
        self.__dict__.pop("display", None)
        self.fields, self.features = fields, [self.features[row] for row in rows.tolist()]
        for feature in self.features:
            values = feature.attributes()
            feature.setFields(fields, False)
            feature.setAttributes([values[index] for index in indices])

    def raw(self, index: int) -> list[Any]:
        values: list[Any] = []
        for block in self.run.progress.quiet().over(slices(len(self), 10 * BLOCK)):
            values += [feature[index] for feature in self.features[block]]
        return values

    def field_name(self, name: str) -> str:
        """As the layer spells it."""
        index = self.fields.indexOf(name) if self.fields.indexOf(name) >= 0 else self.fields.lookupField(name)
        if index < 0:
            raise InputError(
                "The layer has no field “{field}”. Choose one of: {fields}.",
                field=name,
                fields=some(self.fields.names(), 20),
            )
        return self.fields.at(index).name()

    def labels(self, name: str, rows: Array | None = None) -> list[Any]:
        """A field's values, or those in these rows, as None, numbers or text."""
        index = self.fields.indexOf(self.field_name(name))
        values = self.raw(index) if rows is None else [self.features[row][index] for row in rows.tolist()]
        return [value if isinstance(value, (float, int, str)) else _label(value) for value in values]

    def feature_name(self, row: int) -> str:
        """For a message: by its name and by the id that QGIS knows it by."""
        if name := self._display(row):
            return tr("“{name}” (feature id {id})").format(name=name, id=self.features[row].id())
        return tr("feature id {id}").format(id=self.features[row].id())

    def place_name(self, row: int) -> str:
        """For a report."""
        return self._display(row) or tr("Feature {id}").format(id=self.features[row].id())

    @cached_property
    def display(self) -> str:
        """The expression that names the features, if it can with these fields.

        For want of a better one QGIS picks any field, and a bare number or date is no name.
        """
        expression = QgsExpression(self.facts.display)
        indices = [self.fields.lookupField(name) for name in expression.referencedColumns()]
        if not indices or min(indices) < 0 or expression.hasParserError():
            return ""
        field = self.fields.at(indices[0])
        guessed = expression.isField() and indices[0] == 0 and field.type() != FIELD_TYPES[str]
        return "" if guessed else self.facts.display

    def _display(self, row: int) -> str:
        if not self.display:
            return ""
        context = QgsExpressionContextUtils.createFeatureBasedContext(self.features[row], self.fields)
        return " ".join((_label(QgsExpression(self.display).evaluate(context)) or "").split())[:80]


class PointLayer(Layer):
    """For points that are only counted. It keeps no features, but just their ids and a few fields."""

    def __init__(self, run: Run, names: list[str], until: float) -> None:
        self._names = [name for name in names if name]
        self._columns: dict[int, list[Any]] = {}
        super().__init__(run, until)

    def _request(self) -> QgsFeatureRequest:
        self._columns = {self.fields.indexOf(self.field_name(name)): [] for name in self._names}
        return QgsFeatureRequest().setSubsetOfAttributes(list(self._columns))

    def _keep(self, features: list[Any]) -> None:
        self.features += map(QgsFeature.id, features)
        for index, values in self._columns.items():
            values += [feature[index] for feature in features]

    def raw(self, index: int) -> list[Any]:
        return self._columns[index]

    def feature_name(self, row: int) -> str:
        return tr("feature id {id}").format(id=self.features[row])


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


def plain_wkb(geometry: QgsGeometry) -> bytes:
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
