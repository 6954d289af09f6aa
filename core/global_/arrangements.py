"""Rearrangements of a map's values: all the distinct ones if they are few, or else random ones."""

from __future__ import annotations

import math
from itertools import combinations
from typing import Callable

import numpy as np

from ..arrays import Array, slices
from ..progress import Progress, in_threads


def count_arrangements(values: Array) -> float:
    """The multinomial coefficient; infinite where it is beyond any use."""
    counts = np.unique(values, return_counts=True)[1]
    if len(counts) > 20:
        return math.inf
    log = math.lgamma(len(values) + 1) - sum(math.lgamma(count + 1) for count in counts)
    return round(math.exp(log)) if log < 25 else math.inf


def over_all(measure: Callable[[Array], Array], values: Array, batch: float, progress: Progress) -> Array:
    """`measure` of every distinct arrangement; the last axis runs over them."""
    _, examples, counts = np.unique(values, return_index=True, return_counts=True)
    order = np.argsort(counts)
    # Only the places of the rarer values are listed; the commonest fills the rest.
    placements: list[tuple[int, ...]] = [()]
    for count in counts[order[:-1]]:
        placements = [
            taken + chosen
            for taken in placements
            for chosen in combinations(sorted(set(range(len(values))) - set(taken)), count)
        ]
    places, rare = np.array(placements), np.repeat(examples[order[:-1]], counts[order[:-1]])

    def run(block: slice) -> Array:
        maps = np.full((block.stop - block.start, len(values)), examples[order[-1]])
        np.put_along_axis(maps, places[block], rare[None], axis=1)
        return measure(maps.T)

    return np.concatenate(in_threads(run, slices(len(places), batch), progress), axis=-1)


def over_shuffles(
    measure: Callable[[Array], Array], count: int, shuffles: range, seed: int, batch: float, progress: Progress
) -> Array:
    """`measure` of random shuffles of the whole map, which are numbered so that more can follow."""

    def run(block: slice) -> Array:
        identity = np.tile(np.arange(count), (block.stop - block.start, 1))
        return measure(np.random.default_rng([seed, shuffles[block.start]]).permuted(identity, axis=1).T)

    return np.concatenate(in_threads(run, slices(len(shuffles), batch), progress), axis=-1)
