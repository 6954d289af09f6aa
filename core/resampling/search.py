"""The greedy searches: pre-freezing, and the descent to the target. Both do a bounded amount of work."""

from __future__ import annotations

import numpy as np

from ..arrays import Array
from ..progress import Progress
from .moves import Moves

ETA = 1e-3  # pre-freezing ends when n proposals gain less than this
MOST_FREEZING_SWEEPS = 150
MOST_DESCENT_SWEEPS = 60


def prefreeze(moves: Moves, target: float, progress: Progress) -> None:
    """Push I away from 0 until it passes twice the target, or hardly moves any more."""
    landscape, sign = moves.landscape, 1 if target >= 0 else -1
    rising = np.ones(len(moves.moran), dtype=bool)
    for _ in range(MOST_FREEZING_SWEEPS):
        before, proposals = moves.moran.copy(), 0
        while proposals < max(landscape.n, 400):  # on a small map, n proposals can all fail by bad luck
            progress.check()
            rising &= sign * moves.moran < 2 * abs(target)
            if not rising.any():
                return
            gain = moves.propose(moves.pick())
            moves.accept((gain > 0 if sign > 0 else gain < 0) & rising)
            proposals += len(gain)
        rising &= sign * (moves.moran - before) >= ETA * proposals / landscape.n


def descend(moves: Moves, target: float, tolerance: float, progress: Progress, sweeps: int = 0) -> Array:
    """Bring each map's I within `tolerance` of the target if that can be done. Returns the maps.

    `sweeps` cuts the search short, if it is not the last.
    """
    landscape = moves.landscape
    finished, columns = moves.maps.copy(), np.arange(len(moves.moran))
    idle: Array = np.zeros(len(columns), dtype=int)
    for _ in range(sweeps * landscape.rounds_per_sweep or MOST_DESCENT_SWEEPS * landscape.rounds_per_sweep + 600):
        progress.check()
        gap = target - moves.moran
        open_ = np.abs(gap) > tolerance
        if open_.sum() <= len(columns) // 4:
            finished[:, columns] = moves.maps
            if not open_.any():
                return finished
            columns, gap, idle = columns[open_], gap[open_], idle[open_]
            moves.load(moves.maps[:, open_])
            open_ = open_[open_]
        gain = moves.propose(moves.pick())
        chosen = _towards(gain, gap, tolerance) & open_
        # A map that no single move improves takes its mildest move anyway, to get out of the rut.
        idle = np.where(chosen.any(axis=0) | ~open_, 0, idle + 1)
        if len(stuck := np.flatnonzero(idle > 3 * landscape.rounds_per_sweep)):
            size = np.abs(gain[:, stuck])
            chosen[np.where(size > 1e-14, size, np.inf).argmin(axis=0), stuck] = True
            idle[stuck] = 0
        moves.accept(chosen)
    finished[:, columns] = moves.maps
    return finished


def _towards(gain: Array, gap: Array, tolerance: float) -> Array:
    """All helpful moves up to the target; or the single move that lands nearest, if that is better."""
    helps, distance = gain * np.sign(gap), np.abs(gap)
    chosen = helps > 1e-14
    total = np.einsum("ij,ij->j", helps, chosen)
    if len(close := np.flatnonzero(total > distance)):
        helps, distance = helps[:, close], distance[close]
        fits = chosen[:, close] & (helps <= distance + tolerance)
        fits &= np.cumsum(helps * fits, axis=0) <= distance + tolerance
        misses = np.abs(distance - helps)
        single = np.flatnonzero(misses.min(axis=0) < np.abs(distance - np.einsum("ij,ij->j", helps, fits)) - 1e-14)
        fits[:, single] = False
        fits[misses.argmin(axis=0)[single], single] = True
        chosen[:, close] = fits
    return chosen
