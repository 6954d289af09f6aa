"""Array checks and small array tools that every subject uses."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

import numpy as np

from .errors import InputError

Array = np.ndarray


def numbers(values: Any, count: int | None = None) -> Array:
    """A float copy of one value per feature, with NaN for whatever is missing or infinite."""
    try:
        array: Array = np.ma.filled(np.ma.array(values, dtype=float, copy=True), np.nan)
    except (TypeError, ValueError) as error:
        raise InputError("The values must be numbers ({reason}). Convert them first.", reason=error) from error
    if array.ndim != 1 or (count is not None and len(array) != count):
        raise InputError(
            "Give one value per feature: expected {count}, got an array of shape {shape}.",
            count=array.size if count is None else count,
            shape=array.shape,
        )
    array[~np.isfinite(array)] = np.nan
    return array


def restored_decimals(values: Array) -> Array:
    """Decimals that were stored in single precision, as they were typed: 0.1 for 0.10000000149.

    Otherwise 0.1 + 0.2 and 0.3 differ in the eighth digit, and sums that tie are told apart.
    """
    largest = np.abs(values).max(initial=0)
    if not 0 < largest < 2**24:
        return values
    single = values.astype(np.float32)
    if (np.abs(single - values) > 1e-14 * np.abs(values)).any():  # a text format may have cut the digits at 15
        return values
    for decimals in range(min(int(-np.log10(np.spacing(np.float32(largest)))), 22) + 1):
        rounded = np.round(values, decimals)
        if (rounded.astype(np.float32) == single).all():
            return rounded
    return values


def require_choice(name: str, value: object, choices: Collection[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise InputError(
            "Unknown {name} {value!r}. Choose from: {choices}.", name=name, value=value, choices=", ".join(choices)
        )


def require_count(name: str, value: Any, least: int = 1) -> None:
    if not isinstance(value, (int, np.integer)) or value < least:
        raise InputError(
            "{name} must be a whole number of at least {least}, not {value!r}.", name=name, least=least, value=value
        )


def require_distance(distance: float) -> None:
    if not 0 <= distance < np.inf:
        raise InputError("A distance must be finite and not negative, but it is {distance}.", distance=distance)


def require_variation(values: Array) -> None:
    if (values == values[0]).all():
        raise InputError(
            "The field is constant: every feature that takes part has the value {value}. Choose a field that varies.",
            value=values[0],
        )


def tamed(values: Array) -> tuple[Array, float]:
    """The values in a unit in which their fourth powers neither overflow nor vanish, and that unit. Mostly it is 1."""
    exponent = int(np.frexp(np.abs(values).max(initial=0))[1])
    return (values, 1.0) if abs(exponent) < 100 else (np.ldexp(values, 1 - exponent), 2.0 ** (exponent - 1))


def standardised(values: Array) -> Array:
    """Mean 0 and variance 1 (divisor n), safe from overflow and from a large mean."""
    values = tamed(values)[0]
    centred = values - values.mean()
    centred -= centred.mean()
    centred /= np.abs(centred).max()
    return centred / np.sqrt(np.mean(centred**2))


def ordering(*keys: Array) -> Array:
    """A stable sort's order, by the first key and then the next. Keys of few whole values sort fastest."""
    narrowed = []
    for key in reversed(keys):
        span = int(key.max()) - int(key.min()) if len(key) and key.dtype.kind in "iu" else np.inf
        if span:
            narrowed.append((key - key.min()).astype(np.uint16) if span < 2**16 and key.itemsize > 2 else key)
    return np.lexsort(narrowed) if narrowed else np.arange(len(keys[0]), dtype=np.intp)


def runs(*keys: Array) -> list[Array]:
    """The positions of each distinct combination of keys, sorted by the keys."""
    order = ordering(*keys)
    return np.split(order, np.flatnonzero(changes(*(key[order] for key in keys)))[1:]) if len(order) else []


def changes(*keys: Array) -> Array:
    """True at the start and wherever any of the keys differs from the entry before."""
    changed = np.zeros(len(keys[0]), dtype=bool)
    changed[:1] = True
    for key in keys:
        changed[1:] |= key[1:] != key[:-1]
    return changed


def slices(count: int, size: float) -> list[slice]:
    step = max(1, int(size))
    return [slice(start, min(start + step, count)) for start in range(0, count, step)]


def slices_by_load(loads: Array, most: float) -> list[slice]:
    """Consecutive slices whose loads add up to about `most` each."""
    starts = [int(start) for start in np.flatnonzero(changes((np.cumsum(loads, dtype=float) - loads) // most))]
    return [slice(start, end) for start, end in zip(starts, [*starts[1:], len(loads)])]


def reduce_rows(ufunc: Any, entries: Array, indptr: Array) -> Array:
    """`ufunc` over each row's entries of a CSR layout; 0 for an empty row."""
    filled = indptr[1:] > indptr[:-1]
    if len(filled) and filled.all():
        return ufunc.reduceat(entries, indptr[:-1]).astype(entries.dtype, copy=False)
    result = np.zeros(len(indptr) - 1, dtype=entries.dtype)
    result[filled] = ufunc.reduceat(entries, indptr[:-1][filled])
    return result


def scrambled(keys: Array) -> Array:
    """A 64-bit hash of each 64-bit key."""
    mixed = (keys ^ (keys >> np.uint64(31))) * np.uint64(0x9E3779B97F4A7C15) + np.uint64(1)
    mixed = (mixed ^ (mixed >> np.uint64(29))) * np.uint64(0xBF58476D1CE4E5B9)
    return mixed ^ (mixed >> np.uint64(32))


def spread(values: Array, rows: Array, count: int, fill: Any = np.nan) -> Array:
    """Results for `rows`, laid out over all `count` features."""
    kind = np.result_type(values, np.asarray(fill))
    if len(rows) == count and (rows[1:] > rows[:-1]).all():
        return values.astype(kind, copy=False)
    full = np.full((count, *values.shape[1:]), fill, dtype=kind)
    full[rows] = values
    return full
