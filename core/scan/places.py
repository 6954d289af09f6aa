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
        """Return the sum of the rows' values at each place."""
        taken = self.place >= 0
        return np.bincount(self.place[taken], values[taken], len(self))

    def of_rows(self, values: Array, fill: Any = np.nan) -> Array:
        """Return the value of each row's place, or `fill` for a row that takes no part."""
        return np.append(values, fill)[self.place]


def row_points(coordinates: Any, geographic: Surface, count: int) -> Array:
    return np.column_stack([numbers(axis, count) for axis in point_array(coordinates, geographic).T])


def pooled(points: Array, geographic: Surface, known: Array, tiebreak: Array) -> Places:
    """Return the places of the `known` rows. On a symmetric layout, their totals of `tiebreak` settle the order."""
    distinct = Incidents.at(points[known])
    if len(distinct.places) < FEWEST:
        raise InputError(
            "A scan needs at least {least} places with every value, but there are {count}. Use a wider area or finer "
            "places.",
            least=FEWEST,
            count=len(distinct.places),
        )
    totals = np.bincount(distinct.place, tiebreak[known])
    sites = canonical_points(cartesian(distinct.places, geographic), geographic, totals)
    tour = sites.order[np.argsort(halved(sites.points, int(np.log2(len(sites)))), kind="stable")]
    place = np.full(len(points), -1, dtype=np.int64)
    place[known] = np.argsort(tour)[distinct.place]
    return Places(Locations(distinct.places[tour], geographic), place)
