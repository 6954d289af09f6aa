"""The data's own windows over time."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..arrays import Array
from ..progress import Progress
from .likelihood import Likelihood
from .selection import TIE, Candidates
from .windows import Block


class RunTotals:
    """The cases of some runs of steps, from tables that are cumulated over time."""

    def __init__(self, cases: Array, expected: Array, runs: Array) -> None:
        edges, positions = np.unique(runs, return_inverse=True)
        self.runs = runs
        self._first, self._end = positions.reshape(-1, 2).T
        # Both tables are added up in one product, which would copy an array that is not contiguous.
        self._table = np.ascontiguousarray(np.hstack([cases[:, edges], expected[:, edges]]))

    def within(self, block: Block) -> Iterator[tuple[Array, Array]]:
        """Yield each level's observed and expected cases, with a row per centre and a column per run."""
        for sums in block.sums(self._table):
            observed, expected = np.hsplit(sums, 2)
            yield self._in_runs(observed), self._in_runs(expected)

    def _in_runs(self, cumulated: Array) -> Array:
        return cumulated.take(self._end, axis=1) - cumulated.take(self._first, axis=1)


def best_windows(block: Block, likelihood: Likelihood, totals: RunTotals, progress: Progress) -> Candidates:
    """Return the best window about each centre. Of equal ratios, the smaller circle and the shorter run win."""
    best = np.zeros(len(block.order))
    best_level = np.zeros(len(block.order), dtype=np.int64)
    best_run = np.zeros(len(block.order), dtype=np.int64)
    for level, (observed, expected) in enumerate(totals.within(block)):
        progress.check()
        ratios = likelihood.ratio_above(observed, expected, best[:, None]) * block.valid[level][:, None]
        top = ratios.max(axis=1)
        higher = top > best * (1 + TIE)
        best[higher] = top[higher]
        best_level[higher] = level
        best_run[higher] = np.argmax(ratios[higher] >= top[higher, None] * (1 - TIE), axis=1)
    first, end = totals.runs[best_run].T
    return Candidates(block, best, best_level, first, end)
