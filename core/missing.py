"""The marks that NumPy and pandas put for a missing value. They are known by name, so pandas need not be installed."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import chain
from typing import Any

import numpy as np

MARK_TYPES = ("NAType", "NaTType", "MaskedConstant")  # of pd.NA, pd.NaT and np.ma.masked
TIME_TYPES = (np.datetime64, np.timedelta64)


def is_missing_mark(value: Any) -> bool:
    """Return whether a single value is `pd.NA`, a `NaT` or a masked entry."""
    if isinstance(value, TIME_TYPES):
        return bool(np.isnat(value))
    return type(value).__name__ in MARK_TYPES


def with_nan(data: Any) -> Any:
    """Return the data with NaN for each mark that NumPy could not turn into a number, or would take for one.

    The data may be a column, a table, or a list or a mapping of those. They are never changed, and a table keeps its
    names. Anything else is returned as it is, and so is an array of dates, which has no room for NaN.

    >>> with_nan({"cases": [3, np.ma.masked]})
    {'cases': [3, nan]}
    """
    if is_missing_mark(data):
        return np.nan
    if isinstance(data, np.ndarray):
        return _array_with_nan(data)
    if isinstance(data, (list, tuple)):
        return [with_nan(item) for item in data] if _may_hold_marks(data) else data
    if isinstance(data, Mapping):
        return {name: with_nan(column) for name, column in data.items()}
    if hasattr(data, "isna"):
        return _pandas_with_nan(data)
    return data


def _array_with_nan(array: np.ndarray) -> np.ndarray:
    if np.ma.is_masked(array):
        kind = float if array.dtype.kind in "biuf" else object
        array = np.ma.filled(array.astype(kind), np.nan)
    if array.dtype != object or not _may_hold_marks(array.ravel().tolist()):
        return array
    marked = np.array([is_missing_mark(item) for item in array.flat], dtype=bool)
    return np.where(marked.reshape(array.shape), np.nan, array)


def _pandas_with_nan(data: Any) -> Any:
    array = np.asarray(data)
    if array.dtype != object:
        return data
    if not hasattr(data, "iloc"):  # an index or a bare array of pandas, which has no names to keep
        return _array_with_nan(array)
    missing = data.isna()
    if not np.asarray(missing).any():
        return data
    return data.astype(object).where(~missing, np.nan)


def _may_hold_marks(items: Sequence[Any]) -> bool:
    """Return whether the items need a closer look. Only their types are read, which is quick for a long list."""
    kinds = set(map(type, items))
    if kinds and kinds <= {list, tuple}:
        return _may_hold_marks(list(chain.from_iterable(items)))
    suspects = (list, tuple, np.ndarray, *TIME_TYPES)
    return any(kind.__name__ in MARK_TYPES or issubclass(kind, suspects) or hasattr(kind, "isna") for kind in kinds)
