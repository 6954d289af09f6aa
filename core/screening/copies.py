"""Features stacked on each other, as a panel or a one-to-many join leaves them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Array
from ..geometry.shapes import Shapes

SAMPLE = 10_000  # features that are searched for the field that tells copies apart


@dataclass(frozen=True)
class Stacks:
    features: int  # that have a copy
    places: int
    rows: Array  # of a sample of whole stacks
    place: Array  # of each of those rows

    def telling_field(self, columns: Mapping[str, Sequence[Any]]) -> str:
        """Of the fields that differ within the stacks, the one with the fewest values. `columns` cover `rows`."""
        scores = []
        for position, (name, values) in enumerate(columns.items()):
            told = len(set(zip(self.place.tolist(), values)))
            if told - len(set(self.place.tolist())) >= 0.9 * (len(self.rows) - len(set(self.place.tolist()))):
                scores.append((len(set(values)), position, name))
        return min(scores)[2] if scores else ""


def place_numbers(blobs: Sequence[bytes]) -> Array:
    """The same number for identical geometries, from 0 in the order in which they first appear."""
    numbers: dict[bytes, int] = {}
    return np.array([numbers.setdefault(blob, len(numbers)) for blob in blobs], dtype=np.int64)


def stacks(shapes: Shapes, rows: Array) -> Stacks | None:
    """Identical geometries among these rows. Points often coincide for good reason, so most must have a copy."""
    blobs = shapes.blobs if len(rows) == len(shapes) else [shapes.blobs[row] for row in rows.tolist()]
    if len(set(blobs)) == len(blobs):
        return None
    place = place_numbers(blobs)
    stacked = np.bincount(place)[place] > 1
    if (shapes.vertices.counts[rows] == 1).all() and stacked.mean() <= 0.5:
        return None
    places = np.unique(place[stacked])
    chosen = np.flatnonzero(np.isin(place, places[:: 1 + int(stacked.sum()) // SAMPLE]))
    return Stacks(int(stacked.sum()), len(places), rows[chosen], place[chosen])
