"""Classes and cluster names, whether they are text or numbers."""

from __future__ import annotations

import math
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import numpy as np

from .arrays import Array
from .errors import InputError


def tidy(text: str) -> str:
    """Return the text with plain minus signs and single spaces, and without a byte order mark."""
    return " ".join(text.replace("\ufeff", "").replace("−", "-").split())


def class_codes(values: Iterable[Any]) -> tuple[Array, list[Any]]:
    """Each value's place among the sorted classes, with NaN for None, NaN and blank text; and the classes."""
    if type(values) is np.ndarray and values.ndim == 1 and values.dtype.kind in "biuf" and np.isfinite(values).all():
        distinct, codes = np.unique(values, return_inverse=True)
        return codes.astype(float), [_label(value) for value in distinct]
    labels = [_label(value) for value in values]
    classes = sorted(set(labels) - {None}, key=lambda label: (isinstance(label, str), label))
    code = {label: index for index, label in enumerate(classes)}
    return np.array([code.get(label, np.nan) for label in labels], dtype=float), classes


def find_class(name: Any, classes: list[Any]) -> int | None:
    """The place of a class that may have been typed as text: “1” finds 1, and “true” finds True."""
    spellings = [_label(name), str(name).strip()]
    with suppress(TypeError, ValueError):
        spellings.append(float(name))
    folded = [str(label).casefold() for label in classes]
    found = [classes.index(spelling) for spelling in spellings if spelling in classes]
    found += [index for index, text in enumerate(folded) if text == spellings[1].casefold()]
    return found[0] if found else None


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
    scattered = count > 12 and numeric and (fractional or count > features / 10)
    if count > most or scattered or count > max(4, features / 2):
        raise InputError(
            "Join counts need a few classes, but the field has {count} different values among {features} features, "
            "so it looks continuous. Group it into at most {most} classes, or use Moran's I.",
            count=count,
            features=features,
            most=min(12, max(4, features // 2)),
        )


def _label(value: Any) -> Any:
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float):
        return None if not math.isfinite(value) else int(value) if value.is_integer() else value
    return value if value is None or isinstance(value, int) else str(value).strip() or None
