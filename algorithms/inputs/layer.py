"""The input layer, read into features and shapes."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import cached_property
from itertools import islice
from typing import Any, Callable

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsExpression,
    QgsExpressionContextUtils,
    QgsFeature,
    QgsFeatureRequest,
    QgsFields,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QDate, QDateTime, Qt, QTime

from ...core.arrays import Array, slices
from ...core.errors import InputError, Message, some
from ...core.geometry.shapes import Shapes
from ...core.progress import Progress
from ..framework.qgis_compat import FIELD_TYPES, SKIP_VALIDITY_CHECK, is_null, whole_crs
from ..framework.run import InputFacts, Run, Value
from ..framework.translation import tr
from .crs import space_of, transform
from .strays import screened
from .wkb import from_wkb, plain_blobs

BLOCK = 2000  # features between looks at the Cancel button
WORD = re.compile(r"[^\W\d_]{2}")
DATE_LIKE = re.compile(r"\d{1,4}([-/.])\d\d?\1\d{1,4}($|[ T])")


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
        self.facts, self.wkb_type = run.facts.get(parameter, InputFacts()), source.wkbType()
        own = whole_crs(source.sourceCrs()) if self.facts.crs is None else self.facts.crs
        self.crs = own if crs is None else crs
        way = transform(own, self.crs, run.context.transformContext())
        self.features: list[Any] = []
        blobs: list[bytes] = []
        expected = max(source.featureCount(), 1)
        iterator = source.getFeatures(self._request(), SKIP_VALIDITY_CHECK)
        while block := self._read(iterator, BLOCK if blobs else 100):
            blobs += plain_blobs(block if way.isShortCircuited() else _moved(block, way, self.name))
            progress.set(min(len(blobs) / expected, 1))
        if not blobs:
            raise InputError("The layer “{name}” has no features. Check its filter and its selection.", name=self.name)
        self.shapes: Shapes | None = None
        if self.wkb_type != QgsWkbTypes.Type.NoGeometry:
            space = space_of(self.crs)
            shapes = run.compute(lambda part: Shapes(blobs, space, part), until)
            if absent := int(np.sum(~shapes.present)):
                run.warn(tr("Features without a geometry, which take no part: {count}.").format(count=absent))
            if not self.crs.isValid():
                run.warn(tr("The layer has no CRS, so distances are planar and in its own units."))
            self.shapes = shapes if parameter == "BOUNDARY" else self._placed(shapes)

    def _placed(self, shapes: Shapes) -> Shapes:
        """Without the misplaced features, and on the ellipsoid if the projection's distances are untrue."""
        run, middles = self.run, shapes.middles
        strays = screened(run, middles, shapes.space, self.feature_name)
        space, gone = (
            shapes.space.on_ground(middles[shapes.present & ~strays.misplaced & ~strays.remote]),
            strays.misplaced,
        )
        if space != shapes.space:
            run.remark(tr("The layer's projection distorts distances here, so they were measured on the ellipsoid."))
            gone[strays.remote] = np.isnan(space.standard(middles[strays.remote])[:, 0])
        if len(rows := np.flatnonzero(strays.remote)) and (not shapes.extended or gone[rows].any()):
            text = tr(
                "Strays far from all the other features: {count}, such as {feature}. They set no automatic scale. If "
                "they are misplaced, correct or remove them."
            )
            run.warn(text.format(count=len(rows), feature=self.feature_name(rows[0])))
        return (shapes.without(gone) if gone.any() else shapes).in_space(space)

    def _request(self) -> QgsFeatureRequest:
        return QgsFeatureRequest()

    def _read(self, iterator: Any, count: int) -> list[bytes]:
        """Keep so many more features, and return their WKB."""
        self.features += (block := list(islice(iterator, count)))
        return [feature.geometry().asWkb().data() for feature in block]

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
        if set(map(type, values)) <= {float, int, str}:
            return values
        return [value if isinstance(value, (float, int, str)) else _label(value) for value in values]

    def columns(self, rows: Array) -> dict[str, list[Any]]:
        """Return the `labels` of every field in these rows."""
        return {name: self.labels(name, rows) for name in self.fields.names()}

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
        dated = expression.isField() and DATE_LIKE.match(_label(self.features[0][indices[0]]) or "")
        texts = [index for index, own in enumerate(self.fields) if own.type() == FIELD_TYPES[str]]
        if expression.isField() and texts[:1] == indices and not self._holds_names(indices[0]):  # such as codes
            for index in filter(self._holds_names, texts):
                return QgsExpression.quotedColumnRef(self.fields.at(index).name())
        return "" if guessed or dated else self.facts.display

    def _holds_names(self, index: int) -> bool:
        """Whether the first features nearly all have words of their own in this field."""
        labels = [_label(feature[index]) or "" for feature in self.features[:100]]
        return len({label for label in labels if WORD.search(label)}) >= 0.9 * len(labels)

    def _display(self, row: int) -> str:
        if not self.display:
            return ""
        context = QgsExpressionContextUtils.createFeatureBasedContext(self.features[row], self.fields)
        return " ".join((_label(QgsExpression(self.display).evaluate(context)) or "").split())[:80]


class PointLayer(Layer):
    """For points that are only counted. It keeps no features, but just their ids and a few fields."""

    def __init__(self, run: Run, names: list[str], until: float, parameter: str = "INPUT") -> None:
        self._names = [name for name in names if name]
        self._parameter = parameter
        self._columns: dict[int, list[Any]] = {}
        super().__init__(run, until, parameter)

    def _request(self) -> QgsFeatureRequest:
        self._columns = {self.fields.indexOf(self.field_name(name)): [] for name in self._names}
        return QgsFeatureRequest().setSubsetOfAttributes(list(self._columns))

    def _read(self, iterator: Any, count: int) -> list[bytes]:
        """Into one feature again and again, which takes half the time of a new one for each."""
        feature, blobs, columns = QgsFeature(), [], list(self._columns.items())
        advance, geometry, identifier, ids = iterator.nextFeature, feature.geometry, feature.id, self.features
        for _ in range(count):
            if not advance(feature):
                break
            blobs.append(geometry().asWkb().data())
            ids.append(identifier())
            for index, values in columns:
                values.append(feature[index])
        return blobs

    def _placed(self, shapes: Shapes) -> Shapes:
        return shapes  # each part of a multipoint is looked at when it is counted

    def raw(self, index: int) -> list[Any]:
        return self._columns[index]

    def columns(self, rows: Array) -> dict[str, list[Any]]:
        """Read these rows again, since most of their fields were not kept."""
        ids = [self.features[row] for row in rows.tolist()]
        request = QgsFeatureRequest().setFilterFids(ids)
        features = self.run.source(self._parameter).getFeatures(request, SKIP_VALIDITY_CHECK)
        found = {feature.id(): feature.attributes() for feature in features}
        table = [found.get(identifier, [None] * len(self.fields)) for identifier in ids]
        return {
            name: [value if isinstance(value, (float, int, str)) else _label(value) for value in values]
            for name, values in zip(self.fields.names(), zip(*table))
        }

    def feature_name(self, row: int) -> str:
        return tr("feature id {id}").format(id=self.features[row])


def _moved(blobs: list[bytes], way: QgsCoordinateTransform, name: str) -> list[bytes]:
    geometries = [from_wkb(blob) for blob in blobs]
    try:
        for geometry in geometries:
            geometry.transform(way)
    except QgsCsException:
        raise InputError(
            "A part of “{name}” has no place in the input's CRS. Check that each layer has its true CRS.", name=name
        ) from None
    return [geometry.asWkb().data() for geometry in geometries]


def _label(value: Any) -> str | None:
    if is_null(value):
        return None
    return value.toString(Qt.DateFormat.ISODate) if isinstance(value, (QDate, QDateTime, QTime)) else str(value)
