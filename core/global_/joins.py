"""Join counts for two or more classes (Cliff and Ord 1981)."""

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
from .engine import CrossProductTests
from .products import Joins
from .result import GlobalResult, Settings

MOST_CLASSES = 30


def join_counts(codes: Array, classes: list[Any], weights: Weights, order: Callable[[], Array]) -> Test:
    """Return the test of all unlike joins together. Its result holds one for each pair of classes, in `joins`."""
    present, codes = np.unique(codes.astype(int), return_inverse=True)
    classes = [classes[index] for index in present]
    require_few_classes(classes, len(codes), MOST_CLASSES)
    notes = []
    if (weights.matrix.data != 1).any():
        weights = weights.binary()
        notes.append(Message("Join counts count links, so the weights were taken as binary."))

    class_count = len(classes)
    like_pairs = [(code, code) for code in range(class_count)]
    pairs = like_pairs + list(combinations(range(class_count), 2))
    products = [Joins(codes, pair, SILENT) for pair in (None, *pairs)]
    constants = np.array([[product.constant * weights.matrix.nnz] for product in products])
    links = weights.links()
    lower, higher = np.array(pairs).T
    is_unlike = lower != higher

    def gammas(arrangements: Array) -> Array:
        """Return γ for all unlike joins and then for each pair, all from one table of the links."""
        table = _links_by_classes(codes[arrangements], links, class_count)
        by_pair = table[lower, higher] + table[higher, lower] * is_unlike[:, None]
        all_unlike = by_pair[len(like_pairs) :].sum(axis=0)
        return np.vstack([all_unlike, by_pair]) - constants

    tests = CrossProductTests(products, gammas, codes, weights, order)

    def test(settings: Settings, progress: Progress) -> GlobalResult:
        all_unlike, *by_pair = tests(settings, progress)
        joins = [replace(result, classes=(classes[i], classes[j])) for result, (i, j) in zip(by_pair, pairs)]
        return replace(all_unlike, joins=tuple(joins), notes=tuple(notes))

    return test


def _links_by_classes(maps: Array, links: tuple[Array, Array], class_count: int) -> Array:
    """Return the number of links by the class at their start, the class at their end, and the column of `maps`."""
    starts, ends = links
    map_count = maps.shape[1]
    # The flat index of (start's class, end's class, map) has a part from each end of the link.
    part_as_start = maps * (class_count * map_count) + np.arange(map_count)
    part_as_end = maps * map_count
    cells = part_as_start[starts] + part_as_end[ends]
    counts = np.bincount(cells.ravel(), minlength=class_count * class_count * map_count)
    return counts.reshape(class_count, class_count, map_count)
