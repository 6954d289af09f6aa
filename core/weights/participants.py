"""Which features take part in a test, and an order for them that ignores the order of the rows."""

from __future__ import annotations

import numpy as np

from ..arrays import Array, scrambled
from ..errors import InputError, Remedy
from .graph import Weights


def participants(weights: Weights, *columns: Array, least: int) -> tuple[Array, Weights]:
    """The rows with every value and with a neighbour that takes part, and the graph among them."""
    taking_part = np.ones(weights.n, dtype=bool)
    for column in columns:
        taking_part &= ~np.isnan(column)
    while (stranded := taking_part & (weights.matrix @ taking_part.astype(float) == 0)).any():
        taking_part &= ~stranded
    rows = np.flatnonzero(taking_part)
    require_features(len(rows), least)
    return rows, weights.subset(rows)


def require_features(count: int, least: int) -> None:
    if count < least:
        raise InputError(
            "This test needs at least {least} features with a value and a neighbour, but there are {count}. "
            "Use more features.",
            Remedy("Or, with a band, use a longer distance (DISTANCE).", "DISTANCE"),
            Remedy("Or bridge gaps with a snap distance (SNAP), or choose k nearest.", "SNAP"),
            Remedy("Or choose a larger radius (RADIUS).", "RADIUS"),
            least=least,
            count=count,
        )


def canonical_order(weights: Weights, *columns: Array) -> Array:
    """Rows sorted by their values, then their neighbours' values, and so on outwards.

    Seeded draws made in this order give the same answer however the layer is sorted.
    """
    label = np.zeros(weights.n, dtype=np.uint64)
    for column in columns:
        label = scrambled(label + np.unique(column, return_inverse=True)[1].astype(np.uint64))
    distinct = len(np.unique(label))
    for _ in range(50):
        if distinct == weights.n:
            break
        label = scrambled(scrambled(label) + weights.per_row(np.add, label[weights.matrix.indices]))
        before, distinct = distinct, len(np.unique(label))
        if distinct == before:
            break
    return np.argsort(label, kind="stable")
