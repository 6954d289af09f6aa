"""Tests of a grid with outlying cells, which leave the main body's answer as it would be without them.

The ground about outlying points is a guess, and the points may be misplaced. So the main body is tested and corrected
on its own, and the outlying cells get their results from a test of the whole map.
"""

from __future__ import annotations

from dataclasses import dataclass, fields, replace
from typing import Any, Callable, TypeVar

import numpy as np

from ..arrays import Array
from ..progress import Progress
from .spots import SidedResult, Spots

Result = TypeVar("Result")


@dataclass(frozen=True)
class _BodyFirstResult(SidedResult):
    """A true hot spot overseas would otherwise loosen the threshold for the main body."""

    outlying: Array | None = None

    def adjusted(self, correction: str = "bh") -> Array:
        body = replace(self, pvalue=np.where(self.outlying, np.nan, self.pvalue))  # type: ignore[arg-type]
        whole = SidedResult.adjusted(self, correction)
        return np.where(self.outlying, whole, SidedResult.adjusted(body, correction))  # type: ignore[arg-type]


def body_first(test: Callable[[Array, Progress], Result], counts: Array, outlying: Array, progress: Progress) -> Result:
    """Run a test of the counts, which have a row per cell, so that the `outlying` cells do not bear on the others.

    The test is `count_spots` or `hot_spots_over_time`, with its other arguments given.
    """
    if not outlying.any() or not np.nansum(counts[~outlying]):
        return test(counts, progress)
    body_counts = np.array(counts, dtype=float)
    body_counts[outlying] = np.nan
    body = test(body_counts, progress.part(0, 0.5))
    whole = test(counts, progress.part(0.5, 1))
    result = _merged(body, whole, outlying)
    if isinstance(result, Spots):
        settled = _merged(body.test, whole.test, outlying)  # type: ignore[attr-defined]
        values = {field.name: getattr(settled, field.name) for field in fields(settled)}
        result = replace(result, test=_BodyFirstResult(**values, outlying=outlying))
    return result


def _merged(body: Any, whole: Any, outlying: Array) -> Any:
    """Return the body's result, with the outlying rows of each of its arrays taken from the whole map's."""
    arrays = {}
    for field in fields(body):
        own = getattr(body, field.name)
        if isinstance(own, np.ndarray):
            rows = outlying if own.ndim == 1 else outlying[:, None]
            arrays[field.name] = np.where(rows, getattr(whole, field.name), own)
    return replace(body, **arrays)
