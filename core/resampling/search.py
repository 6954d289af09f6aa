"""The greedy searches: pre-freezing, and the descent to the target. Both do a bounded amount of work."""

from __future__ import annotations

import numpy as np

from ..arrays import Array
from ..progress import Progress
from .moran_form import column_products
from .moves import Moves

ETA = 1e-3  # Arthur's η: pre-freezing ends when n proposals gain less than this
LEAST_PROPOSALS = 400  # before that gain is judged. On a small map, n proposals can all fail by bad luck
MOST_FREEZING_SWEEPS = 150
MOST_DESCENT_SWEEPS = 60
EXTRA_ROUNDS = 600  # of the last descent, since a small map's sweeps are short
IDLE_SWEEPS = 3  # without a helpful move, after which a map counts as stuck
NEGLIGIBLE = 1e-14  # a change in I that is only rounding


def prefreeze(moves: Moves, target: float, progress: Progress) -> None:
    """Push each map's I away from 0 until it passes twice the target, or hardly moves (Arthur 2024, algorithm 2)."""
    n = moves.form.n
    sign = 1 if target >= 0 else -1
    rising = np.ones(len(moves.moran), dtype=bool)
    for _ in range(MOST_FREEZING_SWEEPS):
        moran_before = moves.moran.copy()
        proposals = 0
        while proposals < max(n, LEAST_PROPOSALS):
            progress.check()
            rising &= sign * moves.moran < 2 * abs(target)
            if not rising.any():
                return
            gain = moves.propose(moves.pick())
            helpful = gain > 0 if sign > 0 else gain < 0
            moves.accept(helpful & rising)
            proposals += len(gain)
        rising &= sign * (moves.moran - moran_before) >= ETA * proposals / n


def descend(moves: Moves, target: float, tolerance: float, progress: Progress, sweeps: int = 0) -> Array:
    """Return the maps, each with its I within `tolerance` of the target if that could be done.

    This is Arthur's (2024) algorithm 1, with many moves at a time. A search that is not the last is cut short after
    so many `sweeps`.
    """
    rounds_per_sweep = moves.form.rounds_per_sweep
    rounds = sweeps * rounds_per_sweep if sweeps else MOST_DESCENT_SWEEPS * rounds_per_sweep + EXTRA_ROUNDS
    all_maps = moves.maps.copy()
    searched = np.arange(len(moves.moran))  # the columns of all_maps that `moves` still holds
    idle_rounds: Array = np.zeros(len(searched), dtype=int)
    for _ in range(rounds):
        progress.check()
        gap = target - moves.moran
        off_target = np.abs(gap) > tolerance
        if off_target.sum() <= len(searched) // 4:  # most are done, and the search goes on without them
            all_maps[:, searched] = moves.maps
            if not off_target.any():
                return all_maps
            searched = searched[off_target]
            gap = gap[off_target]
            idle_rounds = idle_rounds[off_target]
            moves.load(moves.maps[:, off_target])
            off_target = np.ones(len(searched), dtype=bool)

        gain = moves.propose(moves.pick())
        chosen = _moves_towards(gain, gap, tolerance) & off_target
        idle_rounds = np.where(chosen.any(axis=0) | ~off_target, 0, idle_rounds + 1)
        stuck = np.flatnonzero(idle_rounds > IDLE_SWEEPS * rounds_per_sweep)
        if len(stuck):  # these take a move that does not help, to leave their local optimum
            chosen[_mildest_moves(gain[:, stuck]), stuck] = True
            idle_rounds[stuck] = 0
        moves.accept(chosen)
    all_maps[:, searched] = moves.maps
    return all_maps


def _moves_towards(gain: Array, gap: Array, tolerance: float) -> Array:
    """Return which moves to make: all that go towards the target, unless together they would pass it."""
    advance = gain * np.sign(gap)
    distance = np.abs(gap)
    chosen = advance > NEGLIGIBLE
    overshooting = np.flatnonzero(column_products(advance, chosen) > distance)
    if len(overshooting):
        helpful = chosen[:, overshooting]
        chosen[:, overshooting] = _last_moves(advance[:, overshooting], helpful, distance[overshooting], tolerance)
    return chosen


def _last_moves(advance: Array, helpful: Array, distance: Array, tolerance: float) -> Array:
    """Return the first helpful moves up to the target; or the single move that lands nearest, if that is better."""
    chosen = helpful & (advance <= distance + tolerance)
    chosen &= np.cumsum(advance * chosen, axis=0) <= distance + tolerance
    miss_together = np.abs(distance - column_products(advance, chosen))

    miss_alone = np.abs(distance - advance)
    better_alone = np.flatnonzero(miss_alone.min(axis=0) < miss_together - NEGLIGIBLE)
    chosen[:, better_alone] = False
    chosen[miss_alone.argmin(axis=0)[better_alone], better_alone] = True
    return chosen


def _mildest_moves(gain: Array) -> Array:
    """Return, for each map, the row of the move that changes I least but does change it."""
    size = np.abs(gain)
    return np.where(size > NEGLIGIBLE, size, np.inf).argmin(axis=0)
