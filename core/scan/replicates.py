"""The largest ratio of each simulated map, and p-values from those."""

from __future__ import annotations

import threading
from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import Callable

import numpy as np

from ..arrays import Array, slices
from ..progress import Progress, in_threads
from ..pvalues import SMALLEST
from .likelihood import SIDES, Likelihood
from .runs import Runs
from .windows import Block

MOST_VALUES = 6e7  # of the maps that are held at a time; 240 MB
WIDEST, BATCH = 1024, 64  # maps that are scanned together; and that are drawn from one seed
NARROWEST, SMALL_BATCH = 16, 2  # the same where a whole batch would not fit
FARTHER: dict[int, np.ufunc] = {1: np.maximum, -1: np.minimum}  # by side
Draw = Callable[[np.random.Generator, int], Array]  # so many maps, a row each


class Records:
    """The largest ratio so far of each of some maps. Any thread may raise them."""

    def __init__(self, likelihood: Likelihood, count: int) -> None:
        self.likelihood, self.best, self._lock = likelihood, np.zeros(count), threading.Lock()
        self._bars = {side: likelihood.bars(self.best, side) for side in SIDES[likelihood.direction]}

    def scan(self, block: Block, excess: Array, expected: Array, progress: Progress) -> None:
        """`excess` is the cases less those `expected`, with a row per place and a column per map.

        Circles of about one size are screened together, by their extreme sum and their most lenient scale.
        """
        sizes = block.totals(expected)
        scales = {side: self.likelihood.scales(sizes, side) * (block.valid & (sizes > 0)) for side in self._bars}
        levels, extremes = block.sums(excess), np.empty((2, len(block.order), len(self.best)), dtype=np.float32)
        for stretch in block.stretches():
            progress.check()
            reached = dict.fromkeys(scales, sums := next(levels))
            if stretch.stop - stretch.start > 1:
                extremes[: len(scales)] = sums
                reached = dict(zip(scales, extremes))
                for sums in islice(levels, stretch.stop - stretch.start - 1):
                    for side, extreme in reached.items():
                        FARTHER[side](extreme, sums, out=extreme)
            for side, scale in scales.items():
                centre, map_ = self._passing(reached[side], FARTHER[side].reduce(scale[stretch]), side)
                if len(centre):
                    own = block.sums_before(stretch, centre, map_, sums[centre, map_], excess)
                    level, hit = np.nonzero(own * scale[stretch, centre] > self._bars[side][map_])
                    size = sizes[stretch.start + level, centre[hit]]
                    self._raise(map_[hit], self.likelihood.ratio(size + own[level, hit], size))

    def scan_runs(self, block: Block, excess: Array, expected: Array, runs: Runs, progress: Progress) -> None:
        """The same for high risk over time. Both arrays are cumulated along a second axis, of the `runs`' edges."""
        count, maps = len(block.order), len(self.best)
        tops = np.empty((count, len(runs.first)), dtype=np.float32)
        for valid, before, sums in zip(block.valid, block.sums(expected), block.sums(excess.reshape(len(excess), -1))):
            progress.check()
            sums, sizes = sums.reshape(count, -1, maps), before[:, runs.end] - before[:, runs.first]
            for own, first, end in runs.series:
                np.maximum.reduce(sums[:, end] - sums[:, first], axis=2, out=tops[:, own])
            scales = self.likelihood.scales(sizes, 1) * (valid[:, None] & (sizes > 0))
            passing = np.argwhere(tops * scales > self._bars[1].min())
            for part in slices(len(passing), 100):  # each of which raises the bars for the next
                centre, run = passing[part].T
                reached = sums[centre, runs.end[run]] - sums[centre, runs.first[run]]
                row, map_ = self._passing(reached, scales[centre, run], 1)
                size = sizes[centre[row], run[row]]
                self._raise(map_, self.likelihood.ratio(size + reached[row, map_], size))

    def _passing(self, reached: Array, scale: Array, side: int) -> tuple[Array, Array]:
        """The rows and the maps where a record may be beaten. Most rows fail even the lowest map's bar."""
        bars = self._bars[side]
        rows = np.flatnonzero(FARTHER[side].reduce(reached, axis=1) * scale > bars.min())
        row, map_ = np.divmod(np.flatnonzero(reached[rows] * scale[rows, None] > bars), len(bars))
        return rows[row], map_

    def _raise(self, maps: Array, ratios: Array) -> None:
        if (higher := ratios > self.best[maps]).any():
            with self._lock:
                np.maximum.at(self.best, maps[higher], ratios[higher])
                for side, bars in self._bars.items():
                    bars[maps[higher]] = self.likelihood.bars(self.best[maps[higher]], side)


def batches(
    draw: Draw, expected: Array, count: int, seed: list[int], progress: Progress
) -> Iterator[tuple[Array, Progress]]:
    """As many maps at a time as fit, as the last axis of their excess over `expected`; and their progress."""
    fitting = int(np.clip(MOST_VALUES // expected.size, NARROWEST, WIDEST))
    batch = BATCH if fitting >= BATCH else SMALL_BATCH
    width = fitting - fitting % batch
    for part in slices(count, width):
        excess = np.empty((*expected.shape, part.stop - part.start), dtype=np.float32)

        def fill(own: slice, first: int = part.start, target: Array = excess) -> None:
            maps = draw(np.random.default_rng([*seed, first + own.start]), own.stop - own.start)
            target[..., own] = np.moveaxis(maps, 0, -1) - expected[..., None]

        in_threads(fill, slices(excess.shape[-1], batch), progress.quiet())
        yield excess, progress.part(part.start / count, part.stop / count)


def largest_ratios(
    blocks: list[Block],
    likelihood: Likelihood,
    expected: Array,
    draw: Draw,
    count: int,
    seed: list[int],
    progress: Progress,
) -> Array:
    found = []
    for excess, part in batches(draw, expected, count, seed, progress):
        records = Records(likelihood, excess.shape[1])
        in_threads(partial(records.scan, excess=excess, expected=expected, progress=progress.quiet()), blocks, part)
        found.append(records.best)
    return np.concatenate(found)


def pvalues(ratios: Array, null: Array) -> Array:
    """By rank. Beyond every simulated ratio, by a Gumbel law with their mean and variance."""
    beyond = len(null) - np.searchsorted(np.sort(null), ratios * (1 - 1e-5))  # single precision must not break a tie
    ranked = (1 + beyond) / (1 + len(null))
    return np.where(beyond == 0, np.minimum(gumbel_tail(ratios, null), ranked), ranked)


def gumbel_tail(ratios: Array, sample: Array) -> Array:
    """Return the upper tail of the Gumbel law that has the sample's mean and variance (Abrams and others, 2010).

    That law has the scale β = σ·√6/π and the mode μ − γ·β, where γ is Euler's constant.
    """
    if not sample.std() > 0:
        return np.ones(np.shape(ratios))
    scale = sample.std() * np.sqrt(6) / np.pi
    mode = sample.mean() - np.euler_gamma * scale
    return standard_gumbel_tail((ratios - mode) / scale)


def standard_gumbel_tail(scores: Array) -> Array:
    """Return 1 − exp(−exp(−score))."""
    return np.maximum(-np.expm1(-np.exp(-np.clip(scores, -30, 700))), SMALLEST)
