"""From each centre's best window to the clusters that are reported."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from .windows import Block

# The limits on a cluster's share that Han and others (2016) compare, from the largest down.
SHARES = (0.5, 0.4, 0.3, 0.25, 0.2, 0.15, 0.12, 0.1, 0.08, 0.06, 0.05, 0.04, 0.03, 0.02, 0.01)
TIE = 1e-10  # of a ratio


@dataclass(frozen=True)
class Window:
    members: Array  # its places, from the centre out
    ratio: float
    steps: slice  # in time

    def total(self, table: Array) -> float:
        """Add up the window's cells of a table that has a row per place and a column per step."""
        return float(table[self.members, self.steps].sum())


@dataclass(frozen=True)
class Candidates:
    """The best window about each centre of a block."""

    block: Block
    ratio: Array
    level: Array
    first: Array  # step
    end: Array

    @classmethod
    def best(cls, block: Block, ratios: Array) -> Candidates:
        """Of equal ratios, the smaller window wins."""
        top, zero = ratios.max(axis=0), np.zeros(ratios.shape[1], dtype=np.int64)
        return cls(block, top, np.argmax(ratios >= top * (1 - TIE), axis=0), zero, zero + 1)


def disjoint(candidates: Sequence[Candidates], least: float, shape: tuple[int, int]) -> list[Window]:
    """Best first, those that share no place and step with a better. All but the first reach the `least` ratio."""
    if not candidates:
        return []
    owner = np.repeat(np.arange(len(candidates)), [len(own.ratio) for own in candidates])
    centre = np.concatenate([np.arange(len(own.ratio)) for own in candidates])
    ratio = np.concatenate([own.ratio for own in candidates])
    size = np.concatenate([own.block.ends[own.level, np.arange(len(own.level))] for own in candidates])
    taken, found = np.zeros(shape, dtype=bool), list[Window]()
    for index in np.lexsort((size, -ratio.round(8))).tolist():
        if ratio[index] <= 0 or (found and ratio[index] < least):
            break
        own, at = candidates[owner[index]], centre[index]
        members, steps = own.block.members(own.level[at], at), slice(int(own.first[at]), int(own.end[at]))
        if not (taken[members[0], steps].any() or taken[members, steps].any()):
            taken[members, steps] = True
            found.append(Window(members.astype(np.int64), float(ratio[index]), steps))
    return found


def gini(windows: Sequence[Window], cases: Array, expected: Array) -> float:
    """Twice the area between the diagonal and the curve of expected against observed cases, cluster by cluster."""
    observed, wanted = (
        np.array([values[w.members].sum() for w in windows]) / values.sum() for values in (cases, expected)
    )
    order = np.argsort(-observed / wanted)
    x, y = (np.r_[0, np.cumsum(shares[order]), 1] for shares in (observed, wanted))
    return float(1 - np.diff(x) @ (y[1:] + y[:-1]))
