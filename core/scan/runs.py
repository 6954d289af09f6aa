"""The runs of steps that an outbreak scan tries."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, changes

LADDER = 1.4  # between the lengths of runs, if they are thinned


def choose_runs(count: int, longest: int, when: str, thinned: bool) -> Array:
    """A row for the first step and the end of each, from the shortest. Thinned, longer ones are fewer."""
    lengths = np.arange(1, longest + 1)
    if thinned:
        lengths = np.unique(np.minimum(np.rint(LADDER ** np.arange(40)), longest).astype(int))
    strides = np.maximum(lengths // 3, 1) if thinned else np.ones(len(lengths), dtype=int)
    return np.array(
        [
            (end - length, end)
            for length, stride in zip(lengths, strides)
            for end in ([count] if when == "now" else range(count, length - 1, -stride))
        ]
    )


@dataclass(frozen=True)
class Runs:
    """The runs of `choose_runs` by their places among the `edges`, the steps at which any starts or ends."""

    edges: Array
    first: Array
    end: Array
    series: list[tuple[slice, slice, slice]]  # the runs of one length, and their `first` and `end`

    @classmethod
    def of(cls, runs: Array) -> Runs:
        runs = runs[np.lexsort((runs[:, 0], runs[:, 1] - runs[:, 0]))]
        edges, index = np.unique(runs, return_inverse=True)
        first, end = index.reshape(-1, 2).T
        starts = [int(start) for start in np.flatnonzero(changes(end - first))]
        parts = [slice(*pair) for pair in zip(starts, [*starts[1:], len(runs)])]
        return cls(edges, first, end, [(part, _as_slice(first[part]), _as_slice(end[part])) for part in parts])


def _as_slice(steps: Array) -> slice:
    """Of evenly spaced numbers."""
    return slice(steps[0], steps[-1] + 1, np.diff(steps).max(initial=1))
