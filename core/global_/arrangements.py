"""Rearrangements of a map's values: all the distinct ones if they are few, or else random ones.

An array of arrangements has a row per feature and a column per map. Each entry is the index of the value that the
feature gets on that map.
"""

from __future__ import annotations

import math
from itertools import combinations
from typing import Callable

import numpy as np

from ..arrays import Array, slices
from ..progress import Progress, in_threads

# A function from arrangements to an array whose last axis runs over them.
Measure = Callable[[Array], Array]


def batch_size(link_count: int) -> float:
    """Return how many maps to measure at once, so that an array of links by maps stays small."""
    return min(1000, 4e6 / link_count)


def count_arrangements(values: Array) -> float:
    """Return the number of distinct arrangements, n!/Πₖnₖ!, or infinity if they are far too many to list."""
    _, counts = np.unique(values, return_counts=True)
    if len(counts) > 20:
        return math.inf
    log_count = math.lgamma(len(values) + 1) - sum(math.lgamma(count + 1) for count in counts)
    return round(math.exp(log_count)) if log_count < 25 else math.inf


def over_all(measure: Measure, values: Array, batch: float, progress: Progress) -> Array:
    """Return the measure of every distinct arrangement of the values."""
    _, first_indices, counts = np.unique(values, return_index=True, return_counts=True)
    by_frequency = np.argsort(counts)
    rarer = by_frequency[:-1]
    commonest = by_frequency[-1]
    # Only the places of the rarer values are listed. The commonest value fills the rest.
    placements = _placements(len(values), counts[rarer])
    placed_values = np.repeat(first_indices[rarer], counts[rarer])

    def measure_block(block: slice) -> Array:
        maps = np.full((block.stop - block.start, len(values)), first_indices[commonest])
        np.put_along_axis(maps, placements[block], placed_values[None], axis=1)
        return measure(maps.T)

    blocks = slices(len(placements), batch)
    return np.concatenate(in_threads(measure_block, blocks, progress), axis=-1)


def _placements(feature_count: int, group_sizes: Array) -> Array:
    """Return a row for each way to choose groups of these sizes from the features, with one group after another."""
    features = set(range(feature_count))
    placements: list[tuple[int, ...]] = [()]
    for size in group_sizes:
        extended = []
        for taken in placements:
            free = sorted(features - set(taken))
            extended += [taken + group for group in combinations(free, size)]
        placements = extended
    return np.array(placements)


def over_shuffles(
    measure: Measure, feature_count: int, shuffles: range, seed: int, batch: float, progress: Progress
) -> Array:
    """Return the measure of random shuffles of the whole map.

    Each batch is seeded by the number of its first shuffle, so that more can be added to those already made.
    """

    def measure_block(block: slice) -> Array:
        rng = np.random.default_rng([seed, shuffles[block.start]])
        unshuffled = np.tile(np.arange(feature_count), (block.stop - block.start, 1))
        return measure(rng.permuted(unshuffled, axis=1).T)

    blocks = slices(len(shuffles), batch)
    return np.concatenate(in_threads(measure_block, blocks, progress), axis=-1)
