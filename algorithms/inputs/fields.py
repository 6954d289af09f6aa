"""The input's fields as arrays. Every value that an algorithm analyses is looked over here first."""

from __future__ import annotations

from collections import Counter
from typing import Any

import numpy as np

from ...core.arrays import Array
from ...core.errors import InputError, some
from ...core.labels import tidy
from ...core.rates import standardised_rate
from ...core.screening.values import change_follows_size, lacks_its_zeros, looks_like_id, swamping_rows
from ..framework.translation import tr
from .layer import Layer
from .missing import NILS, Missing, code_warning
from .text_numbers import are_truths, are_words, read_texts


class Fields:
    def __init__(self, layer: Layer) -> None:
        self.layer, self.run = layer, layer.run
        self.missing = Missing.parse(self.run.text("MISSING_VALUES"))
        # The features that have a geometry, if the layer has any, and a value in every field read so far.
        self.known = np.ones(len(layer), dtype=bool) if layer.shapes is None else layer.shapes.present.copy()
        self.analysed: list[str] = []  # the names of those fields

    @property
    def _countable(self) -> bool:
        """Whether the layer may be a list of incidents, given to an algorithm that wants values."""
        shapes = self.layer.shapes
        return shapes is not None and not shapes.extended and not self.run.algorithm.parameterDefinition("COUNT_FIELD")

    def varying(self, name: str) -> Array:
        """A field to analyse, with NaN for what is missing."""
        values = self._numbers(name)
        if np.nanmin(values) == np.nanmax(values) and self._countable:
            raise InputError(
                "The field “{field}” is constant: every value is {value:g}. To find where the points themselves "
                "cluster, use “Hot spots from points”. Otherwise choose a field that varies.",
                field=name,
                value=np.nanmin(values),
            )
        if np.nanmin(values) == np.nanmax(values):
            raise InputError(
                "The field “{field}” is constant: every value is {value:g}. Choose a field that varies.",
                field=name,
                value=np.nanmin(values),
            )
        self._check_swamping(name, values, values)
        return values

    def regressors(self, names: list[str]) -> dict[str, Array]:
        for name in names:
            texts = {label for label in self.layer.labels(name) if isinstance(label, str)}
            if are_words(texts := {text for text in texts if not self.missing.marks(text)}):
                raise InputError(
                    "The field “{field}” holds categories ({examples}), and not numbers. Move it to the factors "
                    "(FACTORS).",
                    field=name,
                    examples=some(sorted(texts), 3),
                )
        return {name: self.varying(name) for name in names}

    def factors(self, names: list[str]) -> dict[str, list[Any]]:
        return {name: self.classes(name) for name in names}

    def weights(self, name: str) -> Array:
        """Population or survey weights. `core` refuses negative ones."""
        weights = self._numbers(name)
        if empty := int(np.sum(weights == 0)):
            text = tr("Features with a weight of 0 in “{field}”, which take no part: {count}.")
            self.run.warn(text.format(field=name, count=empty))
        self.known &= weights != 0
        return weights

    def counts_and_base(self, name: str, base_name: str) -> tuple[Array, Array | None]:
        """The field to analyse, and its base if there is one. A feature whose base is 0 has no rate."""
        if not base_name:
            return self.varying(name), None
        values, base = self._numbers(name), self.base(base_name)
        self._check_swamping(f"{name} / {base_name}", standardised_rate(values, base), values, base)
        return values, base

    def two_dates(self, name: str, earlier_name: str, base_name: str) -> tuple[Array, Array, Array | None]:
        """The later and the earlier field, either of which may be constant, and their base if there is one."""
        if self.layer.field_name(name) == self.layer.field_name(earlier_name):
            raise InputError("The earlier field is the field to analyse itself. Choose the field of another date.")
        later, earlier = self._numbers(name), self._numbers(earlier_name)
        if base_name:
            return later, earlier, self.base(base_name)
        if not np.isnan(half_change := later / 2 - earlier / 2).all():
            with np.errstate(over="ignore"):
                self._check_swamping(f"{name} − {earlier_name}", half_change, 2 * half_change)
        if change_follows_size(later, earlier):
            text = tr(
                "“{field}” looks like a count, and changes most where it is largest. Even growth alone then makes "
                "clusters. Give the population at risk; or analyse the ratio of the two dates."
            )
            self.run.doubt(text.format(field=name))
        return later, earlier, None

    def counts(self, name: str) -> Array:
        values = self._numbers(name)
        if (values < 0).any():
            raise InputError(
                "A count cannot be negative, but “{field}” is {value:g} for {feature}. If that is a no-data code, add "
                "it to the missing values (MISSING_VALUES).",
                field=name,
                value=np.nanmin(values),
                feature=self.layer.feature_name(int(np.nanargmin(values))),
            )
        self._check_swamping(name, values, values)
        return values

    def periods(self, names: list[str]) -> Array:
        """A column per field. A missing value is a gap in one period, and takes no feature out of the others."""
        table = np.column_stack([self._numbers(name, gaps=True) for name in names])
        self.known &= ~np.isnan(table).all(axis=1)
        return table

    def present_labels(self, name: str) -> list[Any]:
        """Text or numbers as they are, with None for markers and codes."""
        labels = self._without_markers(name)
        numeric = np.array([np.nan if isinstance(label, str) else label for label in labels], dtype=float)
        gone = np.isnan(self._without_codes(name, numeric)).tolist()
        return [None if lost and not isinstance(label, str) else label for label, lost in zip(labels, gone)]

    def classes(self, name: str) -> list[Any]:
        """Classes or clusters, as text or numbers, with None for what is missing."""
        labels = self._without_class_markers(name)
        numeric = np.array([_as_number(label) for label in labels])
        coded = np.isnan(self._without_codes(name, numeric)) & np.isfinite(numeric)
        labels = [None if gone or _is_void(label) else label for label, gone in zip(labels, coded)]
        self.count_missing(name, np.array([label is None for label in labels]))
        return labels

    def ids(self, name: str) -> list[Any]:
        """Only the user's own markers apply, because NA may well be an id."""
        own = Missing(self.missing.own, built_in=False)
        return [None if own.marks(str(label)) else label for label in self.layer.labels(name)]

    def base(self, name: str) -> Array:
        base = self._numbers(name)
        if empty := int(np.sum(base == 0)):
            text = tr("Features with 0 in “{field}”, which have no rate and take no part: {count}.")
            self.run.warn(text.format(field=name, count=empty))
        self.known &= base != 0
        return np.where(base == 0, np.nan, base)

    def amounts(self, name: str, gaps: bool = False) -> Array:
        """Return cases, people and the like, which may well be the same everywhere.

        With `gaps`, a missing value takes no feature out and earns no note, since the caller accounts for it.
        """
        return self._numbers(name, gaps)

    def _numbers(self, name: str, gaps: bool = False) -> Array:
        values = self._without_markers(name)
        if str in set(map(type, values)):
            meaning = read_texts([value for value in values if isinstance(value, str)], name)
            values = [meaning.get(value, value) for value in values]
            self.run.info(tr("The text in “{field}” was read as numbers.").format(field=name))
        array = self._without_codes(name, np.array(values, dtype=float))
        if np.isnan(array).all() and not gaps:
            raise InputError("The field “{field}” has no values. Check the join, or choose another field.", field=name)
        if not gaps:
            self.count_missing(name, np.isnan(array))
            self._check_nils(name, array)
        if self.layer.field_name(name) in self.layer.facts.keys or looks_like_id(name, array):
            text = tr(
                "“{field}” looks like an id or a row number, so any pattern in it only shows how the features were "
                "numbered. Choose another field."
            )
            remedy = tr("To find where the points themselves cluster, use “Hot spots from points”.")
            self.run.doubt((f"{text} {remedy}" if self._countable else text).format(field=name))
        return array

    def _without_markers(self, name: str) -> list[Any]:
        """Return a field of numbers or dates, with None for each marker."""
        labels = self.layer.labels(name)
        marked = {text for text in _texts(labels) if self.missing.marks(text)}
        return self._without(name, labels, marked)

    def _without_class_markers(self, name: str) -> list[Any]:
        """Return a field of classes, with None for each marker that cannot be a class itself."""
        labels = self.layer.labels(name)
        texts = _texts(labels)
        markers = {text for text in texts if self.missing.marks(text)}
        marked = self.missing.among_words(texts) if _may_name_classes(texts - markers, markers) else markers
        if kept := sorted(markers - marked):
            text = tr(
                "In “{field}”, “{value}” was kept as a class. If it stands for a missing value, add {entry} to the "
                "missing values (MISSING_VALUES), with the quotation marks."
            )
            self.run.remark(text.format(field=name, value=tidy(kept[0]), entry=f'"{tidy(kept[0])}"'))
        return self._without(name, labels, marked)

    def _without(self, name: str, labels: list[Any], marked: set[str]) -> list[Any]:
        """Return the labels with None for the `marked` ones, which the log counts."""
        if not marked:
            return labels
        counts = Counter(label for label in labels if label in marked)
        if listed := [f"“{tidy(text)}” ({count})" for text, count in counts.items() if tidy(text)]:
            text = tr("In “{field}”, these were read as missing: {markers}.")
            self.run.info(text.format(field=name, markers=some(listed, 10)))
        return [None if label in marked else label for label in labels]

    def _check_nils(self, name: str, values: Array) -> None:
        """Warn if a dash or “none” stands where a field of counts would have its zeros."""
        if not self.missing.built_in or not lacks_its_zeros(values):
            return
        nils = NILS - self.missing.own
        found = [tidy(text) for text in _texts(self.layer.labels(name)) if tidy(text).lower() in nils]
        if found:
            text = tr(
                "In “{field}”, “{value}” was read as missing. But the field has small counts and no 0, so it may mean "
                "0. If so, replace it by 0. If not, add {entry} to the missing values (MISSING_VALUES), with the "
                "quotation marks."
            )
            self.run.doubt(text.format(field=name, value=min(found), entry=f'"{min(found)}"'))

    def _without_codes(self, name: str, values: Array) -> Array:
        values = np.where(np.isfinite(values) & ~self.missing.own_codes(values), values, np.nan)
        for code in self.missing.known_codes(values):
            self.run.doubt(code_warning(name, code, int(np.sum(values == code))))
            values[values == code] = np.nan
        return values

    def count_missing(self, name: str, missing: Array) -> None:
        self.analysed.append(name)
        self.known &= ~missing
        if missing.any():
            text = tr("Features with a missing value in “{field}”, which take no part: {count}.")
            self.run.warn(text.format(field=name, count=int(missing.sum())))

    def _check_swamping(self, name: str, analysed: Array, *shown: Array) -> None:
        if len(rows := swamping_rows(analysed)):
            text = tr(
                "In “{field}”, the value {value} of {feature} swamps all the others. If it is a no-data code, add it "
                "to "
                "the missing values (MISSING_VALUES); otherwise try the field's logarithm."
            )
            value = " / ".join(f"{column[rows[0]]:.12g}" for column in shown)
            self.run.doubt(text.format(field=name, value=value, feature=self.layer.feature_name(rows[0])))


def _texts(labels: list[Any]) -> set[str]:
    return {label for label in set(labels) if isinstance(label, str)}


def _may_name_classes(others: set[str], markers: set[str]) -> bool:
    """Return whether the markers stand among words, or where a scale of 1, 2, 3 would have its 0."""
    if are_truths(others) and others:
        return False
    numbers = np.array([_as_number(text) for text in others])
    if not others or np.isnan(numbers).any():
        return True
    return bool(numbers.min() == 1) and any(tidy(marker).lower() == "none" for marker in markers)


def _is_void(label: Any) -> bool:
    return isinstance(label, float) and not np.isfinite(label)


def _as_number(label: Any) -> float:
    try:
        return float(label)
    except (TypeError, ValueError):
        return np.nan
