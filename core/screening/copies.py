"""Features stacked on each other, as a panel or a one-to-many join leaves them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import stats

from ..arrays import Array
from ..geometry.sameness import place_numbers
from ..geometry.shapes import Shapes
from ..labels import class_codes

ALIKE = 0.01  # the p-value below which the values at one place are taken to be alike
SAMPLE = 10_000  # features that are searched for the field that tells copies apart


@dataclass(frozen=True)
class Stacks:
    features: int  # that have a copy
    places: int
    example: int  # the row of one
    rows: Array  # of a sample of whole places, stacked or not
    place: Array  # of each of those rows

    def telling_field(self, columns: Mapping[str, Sequence[Any]]) -> str:
        """The field with the fewest values of those that work as a panel's period does. `columns` cover `rows`.

        It differs within the stacks, and a filter on one of its values would keep the map: nearly all of it or, if
        most places are stacked, half.
        """
        sizes, scores = np.unique(self.place, return_counts=True)[1], []
        needed = len(sizes) * (0.5 if np.mean(sizes > 1) >= 0.5 else 0.95)
        for position, (name, values) in enumerate(columns.items()):
            pairs = set(zip(self.place.tolist(), values))
            places = Counter(value for _, value in pairs)
            if len(pairs) - len(sizes) >= 0.9 * (len(self.rows) - len(sizes)) and max(places.values()) >= needed:
                scores.append((len(places), position, name))
        return min(scores)[2] if scores and np.sum(sizes > 1) > 1 else ""

    def are_alike(self, labels: Sequence[Any]) -> bool:
        """Return whether a field's values agree within the stacks more than chance would have them. It covers `rows`.

        The test is Kruskal and Wallis's, whose statistic is (n − 1) times the share of the ranks' variance that lies
        between the places.
        """
        codes = class_codes(labels)[0]
        known = ~np.isnan(codes)
        ranks = stats.rankdata(codes[known])
        _, place, sizes = np.unique(self.place[known], return_inverse=True, return_counts=True)
        if len(sizes) < 2 or not np.ptp(ranks):
            return True
        means = np.bincount(place, ranks) / sizes
        between = np.var(means[place]) / np.var(ranks)
        return bool(between > 0.99 or stats.chi2.sf((len(ranks) - 1) * between, len(sizes) - 1) < ALIKE)


def stacks(shapes: Shapes, rows: Array) -> Stacks | None:
    """Identical geometries among these rows. Points often coincide for good reason, so most must have a copy."""
    place = place_numbers(shapes, rows)
    sizes = np.bincount(place)
    stacked = sizes[place] > 1
    if not stacked.any() or ((shapes.vertices.counts[rows] == 1).all() and stacked.mean() <= 0.5):
        return None
    chosen = np.flatnonzero(place % (1 + len(rows) // SAMPLE) == 0)
    return Stacks(int(stacked.sum()), int(np.sum(sizes > 1)), int(rows[stacked.argmax()]), rows[chosen], place[chosen])
