"""Classes and cluster names, whether they are text or numbers."""

from __future__ import annotations

import math
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import numpy as np

from .arrays import Array
from .errors import InputError
from .missing import is_missing_mark

FEW_CLASSES = 12  # up to which numbers pass for classes, whatever they are
ALWAYS_FEW = 4  # classes that are not too many even for a handful of features


def tidy(text: str) -> str:
    """Return the text with plain minus signs and single spaces, and without a byte order mark."""
    return " ".join(text.replace("\ufeff", "").replace("−", "-").split())


def class_codes(values: Iterable[Any]) -> tuple[Array, list[Any]]:
    """Return each value's place among the sorted classes, and those classes. Numbers sort before text.

    The place is NaN for None, NaN, `pd.NA`, `NaT`, a masked entry and blank text.
    """
    if type(values) is np.ndarray and values.ndim == 1 and values.dtype.kind in "biuf" and np.isfinite(values).all():
        distinct, codes = np.unique(values, return_inverse=True)
        return codes.astype(float), [_label(value) for value in distinct]
    require_column(values)
    labels = [_label(value) for value in values]
    classes = sorted(set(labels) - {None}, key=lambda label: (isinstance(label, str), label))
    code_of = {label: code for code, label in enumerate(classes)}
    return np.array([code_of.get(label, np.nan) for label in labels], dtype=float), classes


def require_column(labels: Any) -> None:
    """Refuse a single value or a table where one label per feature belongs."""
    if not isinstance(labels, Iterable) or getattr(labels, "ndim", 1) != 1:
        raise InputError("Give one label per feature, as a list or a single column.")


def find_class(name: Any, classes: list[Any]) -> int | None:
    """Return the place of a class that may have been typed as text: “1” finds 1, and “true” finds True."""
    text = str(name).strip()
    spellings = [_label(name), text]
    with suppress(TypeError, ValueError):
        spellings.append(float(name))
    for spelling in spellings:
        if spelling in classes:
            return classes.index(spelling)
    for place, label in enumerate(classes):
        if str(label).casefold() == text.casefold():
            return place
    return None


def require_few_classes(classes: list[Any], features: int, most: int) -> None:
    """Refuse a join count on a constant field, and on one that looks like a measurement."""
    count = len(classes)
    if count == 1:
        raise InputError(
            "The field is constant: every feature that takes part has the value {value}. Choose a field that varies.",
            value=classes[0],
        )
    numeric = not any(isinstance(label, str) for label in classes)
    fractional = numeric and any(label % 1 for label in classes)
    like_a_measurement = numeric and count > FEW_CLASSES and (fractional or count > features / 10)
    like_an_id = count > max(ALWAYS_FEW, features / 2)
    if count > most or like_a_measurement or like_an_id:
        raise InputError(
            "Join counts need a few classes, but the field has {count} different values among {features} features, "
            "so it looks continuous. Group it into at most {most} classes, or use Moran's I.",
            count=count,
            features=features,
            most=min(FEW_CLASSES, max(ALWAYS_FEW, features // 2)),
        )


def _label(value: Any) -> Any:
    """Return the value as a whole number, another number or trimmed text; or None if it is missing."""
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, str):
        return value.strip() or None
    if isinstance(value, float):
        if not math.isfinite(value):
            return None
        return int(value) if value.is_integer() else value
    if isinstance(value, int):
        return value
    if value is None or is_missing_mark(value):
        return None
    return str(value).strip() or None
