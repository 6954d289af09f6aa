"""The closing runs of steps that are compared with those before, and the one that differs most.

A place near the threshold for a hot spot flickers, so its sequence of hot steps alone shows no change. The tests of
change are our own (methods/hot-spots.md, eqs. 13 to 19).
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..pvalues import SMALLEST

LADDER = 1.5  # the ratio between the lengths of the closing runs that are tried
LONGEST = 0.75  # of the steps


@dataclass(frozen=True)
class Change:
    """The change of each place's window against the rest of the map."""

    size: Array  # for counts, the closing share of the events over the earlier one; for values, the rise
    pvalue: Array  # allowing for the runs that were tried, but not for the number of places
    sign: Array  # 1 for a rise, and −1 for a fall
    steps: Array  # in the closing run that differs most


def closing_runs(steps: int) -> list[int]:
    """Return the lengths of the closing runs that are tried among so many steps.

    >>> closing_runs(12)
    [1, 2, 3, 5, 8]
    """
    rungs = np.arange(1 + np.log(steps) / np.log(LADDER))
    lengths = np.unique(np.rint(LADDER**rungs))
    return [int(length) for length in lengths if length <= max(LONGEST * steps, 1)]


def clearest_run(tails: Array, signs: Array, sizes: Array, runs: list[int]) -> Change:
    """Return each place's change in the run with the smallest tail, corrected for both sides and all runs (eq. 13).

    The arrays have a row per place and a column per run.
    """
    places = np.arange(len(tails))
    best = tails.argmin(axis=1)
    pvalue = np.clip(2 * len(runs) * tails[places, best], SMALLEST, 1)
    return Change(sizes[places, best], pvalue, signs[places, best], np.array(runs)[best])
