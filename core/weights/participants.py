"""Which features take part in a test, and an order for them that ignores the order of the rows."""

from __future__ import annotations

import numpy as np

from ..arrays import Array, scrambled
from ..errors import InputError, Remedy
from .graph import Weights

MOST_ROUNDS = 50  # of refining the order. Each looks one link farther out


def participants(weights: Weights, *columns: Array, least: int) -> tuple[Array, Weights]:
    """Return the rows that have every value and a neighbour that takes part, and the graph among them."""
    taking_part = np.ones(weights.n, dtype=bool)
    for column in columns:
        taking_part &= ~np.isnan(column)
    while True:  # leaving one feature out may strand another
        has_neighbour = weights.matrix @ taking_part.astype(float) != 0
        stranded = taking_part & ~has_neighbour
        if not stranded.any():
            break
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
    """Return an order of the rows that depends on their values, then on their neighbours' values, and so on outwards.

    Seeded draws made in this order give the same answer however the layer is sorted. Each feature's label is a hash of
    its values, which is refined by its neighbours' labels until that tells no more features apart.
    """
    label = np.zeros(weights.n, dtype=np.uint64)
    for column in columns:
        _, rank = np.unique(column, return_inverse=True)
        label = scrambled(label + rank.astype(np.uint64))
    distinct = len(np.unique(label))
    for _ in range(MOST_ROUNDS):
        if distinct == weights.n:
            break
        neighbours_sum = weights.per_row(np.add, label[weights.matrix.indices])
        label = scrambled(scrambled(label) + neighbours_sum)
        distinct_before = distinct
        distinct = len(np.unique(label))
        if distinct == distinct_before:
            break
    return np.argsort(label, kind="stable")
