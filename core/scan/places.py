"""The distinct places of a scan, in an order that follows from their layout alone."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Array, numbers
from ..errors import InputError
from ..geometry.canonical import canonical_points, cartesian, halved
from ..geometry.ellipsoid import Surface
from ..geometry.locations import Locations
from ..geometry.shapes import point_array
from ..hotspots.incidents import Incidents

FEWEST = 4


@dataclass(frozen=True)
class Places:
    """They follow a tour that keeps near ones together, so every kth is an even sample of them."""

    locations: Locations
    place: Array  # of each row; −1 if it takes no part

    def __len__(self) -> int:
        return len(self.locations)

    def totals(self, values: Array) -> Array:
        """Of the rows at each place."""
        taken = self.place >= 0
        return np.bincount(self.place[taken], values[taken], len(self))

    def of_rows(self, values: Array, fill: Any = np.nan) -> Array:
        """Each row's place's value."""
        return np.append(values, fill)[self.place]


def row_points(coordinates: Any, geographic: Surface, count: int) -> Array:
    return np.column_stack([numbers(axis, count) for axis in point_array(coordinates, geographic).T])


def pooled(points: Array, geographic: Surface, known: Array, tiebreak: Array) -> Places:
    """Of the `known` rows. On a symmetric layout, the places' totals of `tiebreak` settle the order."""
    found = Incidents.at(points[known])
    if len(found.places) < FEWEST:
        raise InputError(
            "A scan needs at least {least} places with every value, but there are {count}. Use a wider area or finer "
            "places.",
            least=FEWEST,
            count=len(found.places),
        )
    sites = canonical_points(cartesian(found.places, geographic), geographic, np.bincount(found.place, tiebreak[known]))
    tour = sites.order[np.argsort(halved(sites.points, int(np.log2(len(sites)))), kind="stable")]
    place = np.full(len(points), -1, dtype=np.int64)
    place[known] = np.argsort(tour)[found.place]
    return Places(Locations(found.places[tour], geographic), place)
