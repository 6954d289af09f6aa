"""Simulated maps over time, and their largest ratios."""

from __future__ import annotations

import numpy as np

from ..arrays import Array
from ..limits import require_shuffled
from ..progress import Progress, in_threads
from .likelihood import Likelihood
from .replicates import Draw, Records, batches
from .runs import Runs
from .windows import Block

SUMS = 500_000  # over circles, edges and maps that a thread holds at a time, which about fill its cache


def cumulated(table: Array) -> Array:
    return np.column_stack([np.zeros(len(table)), np.cumsum(table, axis=1)])


def shuffled_means(table: Array, cycle: int) -> Array:
    """The place's total times the step's over the grand total, within each position in the cycle."""
    means = np.zeros(table.shape)
    for position in range(cycle):
        part = table[:, position::cycle]
        means[:, position::cycle] = np.outer(part.sum(axis=1), part.sum(axis=0)) / (part.sum() or 1)
    return means


def shuffling(table: Array, cycle: int, edges: Array) -> Draw:
    """Maps of the cases in each place and period between the `edges`, with the dates shuffled.

    The cases of those periods are a sample of all, drawn without replacement.
    """
    whole = np.diff(np.rint(np.r_[0, np.cumsum(table)])).astype(np.int64).reshape(table.shape)  # fractions add up
    period, strata = np.searchsorted(edges, np.arange(table.shape[1]), "right") - 1, []
    require_shuffled(int(whole.sum()))
    for position in range(cycle):
        part, own = whole[:, position::cycle], period[position::cycle]
        strata.append(
            (np.repeat(np.arange(len(table)), part.sum(axis=1)), np.repeat(own, part.sum(axis=0) * (own >= 0)))
        )
    shape = (len(table), len(edges) - 1)

    def draw(rng: np.random.Generator, count: int) -> Array:
        maps = np.empty((count, *shape), dtype=np.float32)
        for one in maps:
            slots = [
                rng.choice(places, len(periods), replace=False) * shape[1] + periods
                for places, periods in strata
                if len(periods)
            ]
            one[:] = np.bincount(np.concatenate([np.zeros(0, dtype=np.int64), *slots]), minlength=one.size).reshape(
                shape
            )
        return maps

    return draw


def scattering(total: float, expected: Array, edges: Array) -> Draw:
    """Likewise, with each case put down at random."""
    shares = np.diff(cumulated(expected)[:, edges], axis=1) / total
    chances = np.r_[np.maximum(shares.ravel(), 0) * (1 - 1e-12), 0]  # the last takes what falls before the periods
    return lambda rng, count: (
        rng.multinomial(round(total), chances, count)[:, :-1].reshape(count, *shares.shape) * (total / round(total))
    )


def largest_over_runs(
    blocks: list[Block],
    likelihood: Likelihood,
    expected: Array,
    runs: Runs,
    draw: Draw,
    replicates: int,
    seed: int,
    progress: Progress,
) -> Array:
    """`draw` gives the periods between the runs' edges."""
    before, found = np.ascontiguousarray(cumulated(expected)[:, runs.edges]), []

    def padded(rng: np.random.Generator, count: int) -> Array:
        return np.pad(draw(rng, count), ((0, 0), (0, 0), (1, 0)))

    means = np.diff(before, axis=1, prepend=before[:, :1])
    for excess, part in batches(padded, means, replicates, [seed, 0], progress):
        records = Records(likelihood, excess.shape[-1])
        for edge in range(1, len(runs.edges)):
            excess[:, edge] += excess[:, edge - 1]
        scan = _run_by_run if len(runs.first) < len(runs.edges) else _circle_by_circle
        scan(records, blocks, excess, before, runs, part)
        found.append(records.best)
    return np.concatenate(found)


def _run_by_run(
    records: Records, blocks: list[Block], excess: Array, before: Array, runs: Runs, progress: Progress
) -> None:
    """Each run is a scan over space. That is the less work if there are fewer runs than edges, as for "now"."""

    def scan(run: int) -> None:
        maps, means = (table[:, runs.end[run]] - table[:, runs.first[run]] for table in (excess, before))
        for block in blocks:
            records.scan(block, maps, means, progress.quiet())

    in_threads(scan, range(len(runs.first)), progress)


def _circle_by_circle(
    records: Records, blocks: list[Block], excess: Array, before: Array, runs: Runs, progress: Progress
) -> None:
    parts = [part for block in blocks for part in block.parts(SUMS // excess[0].size)]
    in_threads(lambda part: records.scan_runs(part, excess, before, runs, progress.quiet()), parts, progress)
