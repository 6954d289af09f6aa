"""The data's own windows over time: the best ones, and those of other times that they are compared with."""

from __future__ import annotations

import threading
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..progress import Progress, in_threads
from .likelihood import Likelihood
from .replicates import gumbel_tail
from .selection import TIE, Candidates, Window
from .windows import Block

FEWEST_OTHERS, MOST_OTHERS = 20, 64  # steps at which the runs end that a cluster is compared with
VALUES = 200_000  # circles times runs that are worked on at a time


class RunTotals:
    """The cases of some runs of steps, from tables that are cumulated over time."""

    def __init__(self, cases: Array, expected: Array, runs: Array) -> None:
        edges, index = np.unique(runs, return_inverse=True)
        self.runs, (self._first, self._end) = runs, index.reshape(-1, 2).T
        self._table = np.ascontiguousarray(
            np.hstack([cases[:, edges], expected[:, edges]])
        )  # or each product copies it

    def within(self, block: Block) -> Iterator[tuple[Array, Array]]:
        """A level at a time, the observed and the expected, with a row per centre and a column per run."""
        for sums in block.sums(self._table):
            observed, wanted = (
                part.take(self._end, axis=1) - part.take(self._first, axis=1) for part in np.hsplit(sums, 2)
            )
            yield observed, wanted


def best_windows(block: Block, likelihood: Likelihood, totals: RunTotals) -> Candidates:
    """About each centre."""
    best = np.zeros((4, len(block.order)))
    for level, (observed, wanted) in enumerate(totals.within(block)):
        ratios = likelihood.ratio_above(observed, wanted, best[0][:, None]) * block.valid[level][:, None]
        top = ratios.max(axis=1)
        run, higher = np.argmax(ratios >= top[:, None] * (1 - TIE), axis=1), top > best[0] * (1 + TIE)
        best[:, higher] = np.array([top, np.full(len(top), level), *totals.runs[run].T])[:, higher]
    return Candidates(block, best[0], *best[1:].astype(np.int64))


@dataclass(frozen=True)
class Others:
    """The best ratio when each of some steps is taken as the last. It holds the repeats that shuffling breaks up."""

    ends: Array
    ratios: Array
    longest: int  # of the runs

    @classmethod
    def at(
        cls,
        blocks: list[Block],
        lengths: Array,
        likelihood: Likelihood,
        cases: Array,
        expected: Array,
        progress: Progress,
    ) -> Others:
        steps = cases.shape[1] - 1
        ends = np.unique(np.rint(np.linspace(min(lengths.max(), steps // 4) or 1, steps, MOST_OTHERS))).astype(int)
        runs, best = np.array([(max(end - length, 0), end) for end in ends for length in lengths]), np.zeros(len(ends))

        totals, lock = RunTotals(cases, expected, runs), threading.Lock()

        def scan(block: Block) -> None:
            for level, (observed, wanted) in enumerate(totals.within(block)):
                ratios = likelihood.ratio_above(observed, wanted, np.repeat(best, len(lengths)))[block.valid[level]]
                with lock:
                    np.maximum(best, ratios.max(axis=0, initial=0).reshape(len(ends), -1).max(axis=1), out=best)

        in_threads(scan, [part for block in blocks for part in block.parts(VALUES // len(runs))], progress)
        return cls(ends, best, int(lengths.max()))

    def pvalue(self, window: Window, chances: int) -> float:
        """Among the steps whose runs cannot reach the window's. At any time, it had so many `chances`."""
        ratios = self.ratios[(self.ends <= window.steps.start) | (self.ends - self.longest >= window.steps.stop)]
        if len(ratios) < FEWEST_OTHERS:
            return np.nan
        tail = max(float(gumbel_tail(np.array(window.ratio), ratios)), float(np.mean(ratios >= window.ratio)))
        return float(-np.expm1(chances * np.log1p(-min(tail, 1 - 1e-12))))
