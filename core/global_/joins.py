"""Join counts for two or more classes."""

from __future__ import annotations

from dataclasses import replace
from itertools import combinations
from typing import Any, Callable

import numpy as np

from ..arrays import Array
from ..errors import Message
from ..labels import require_few_classes
from ..progress import SILENT, Progress
from ..weights.graph import Weights
from .automatic import Test
from .engine import CrossProductTests, GlobalResult, Settings
from .products import Joins

MOST_CLASSES = 30


def join_counts(codes: Array, classes: list[Any], weights: Weights, order: Callable[[], Array]) -> Test:
    """Its result is for all unlike joins together, with a result per pair of classes in `joins`."""
    present, codes = np.unique(codes.astype(int), return_inverse=True)
    classes = [classes[index] for index in present]
    require_few_classes(classes, len(codes), MOST_CLASSES)
    notes = []
    if (weights.matrix.data != 1).any():
        weights = weights.binary()
        notes.append(Message("Join counts count links, so the weights were taken as binary."))

    count = len(classes)
    pairs = [(index, index) for index in range(count)] + list(combinations(range(count), 2))
    products = [Joins(codes, pair, SILENT) for pair in (None, *pairs)]
    constants = np.array([[product.constant * weights.matrix.nnz] for product in products])
    (first, second), (a, b) = weights.links(), np.array(pairs).T

    def gammas(arrangements: Array) -> Array:
        """Every kind of join from one table of the links by their two classes."""
        maps = codes[arrangements]
        width = maps.shape[1]
        cell = (maps * (count * width) + np.arange(width))[first] + (maps * width)[second]
        table = np.bincount(cell.ravel(), minlength=count * count * width).reshape(count, count, width)
        joins = table[a, b] + table[b, a] * (a != b)[:, None]
        return np.vstack([joins[count:].sum(axis=0), joins]) - constants

    tests = CrossProductTests(products, gammas, codes, weights, order)

    def test(settings: Settings, progress: Progress) -> GlobalResult:
        unlike, *kinds = tests(settings, progress)
        named = tuple(replace(result, classes=(classes[i], classes[j])) for result, (i, j) in zip(kinds, pairs))
        return replace(unlike, joins=named, notes=tuple(notes))

    return test
