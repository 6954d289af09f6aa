"""Incident points: their distinct places, piles of them, and the polygons that they fall in."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, slices
from ..errors import Count, InputError
from ..geometry import shapely_compat as geos
from ..geometry.shapes import Shapes
from ..geometry.topology import representatives
from ..progress import Progress
from .plane import ground_areas

FEWEST_POINTS = 10
# A pile has at least so many points, and so many times as many as the fifth busiest place, which no real address does.
PILE, PILE_RANK, PILE_FACTOR = 10, 5, 5
PILE_SHARE = 0.002  # of all points; a smaller one makes no difference to the map


@dataclass(frozen=True)
class Pile:
    point: int  # one of its points
    count: int


@dataclass(frozen=True)
class Incidents:
    places: Array  # distinct
    place: Array  # of each point

    @classmethod
    def at(cls, points: Array) -> Incidents:
        points = np.ascontiguousarray(points + 0.0)  # −0 is 0
        example = representatives(points.view(complex)[:, 0])
        distinct = example == np.arange(len(points))
        return cls(points[distinct], (np.cumsum(distinct, dtype=np.int64) - 1)[example])

    def subset(self, chosen: Array) -> Incidents:
        """Return the points at which `chosen` is true."""
        return self if chosen.all() else Incidents.at(self.places[self.place[chosen]])

    def pile(self) -> Pile | None:
        """The place with far more points than any but a few others, as where a geocoder puts what it cannot find."""
        counts = np.bincount(self.place)
        usual = np.sort(counts)[-PILE_RANK] if len(counts) >= PILE_RANK else 1
        if counts.max() < max(PILE, PILE_FACTOR * usual, PILE_SHARE * len(self.place)):
            return None
        return Pile(int(np.argmax(self.place == counts.argmax())), int(counts.max()))


@dataclass(frozen=True)
class InPolygons:
    polygon: Array  # of each point; −1 outside them all
    shared: int  # points on a border or in an overlap


def count_in_polygons(incidents: Incidents, polygons: Shapes, usable: Array, progress: Progress) -> InPolygons:
    """A point that several of the `usable` polygons cover goes to the smallest."""
    require_points(len(incidents.place))
    period, bounds = polygons.space.period, polygons.vertices.bounds
    places = incidents.places.copy()
    if period and len(usable):  # the two layers may count longitude from different meridians
        west = bounds[usable, 0].min()
        beyond = (places[:, 0] < west) | (places[:, 0] > west + period)
        places[beyond, 0] = west + (places[beyond, 0] - west) % period
    order = np.argsort(places[:, 0])
    x, y = np.ascontiguousarray(places[order].T)
    polygon, smallest, hits = np.full(len(x), -1, dtype=np.int64), np.full(len(x), np.inf), np.zeros(len(x))
    areas = ground_areas(polygons)
    for block in progress.over(slices(len(usable), 200)):
        for row, shape in zip(usable[block].tolist(), polygons.valid(usable[block])):
            west, south, east, north = bounds[row]
            first, end = np.searchsorted(x, west), np.searchsorted(x, east, "right")
            near = order[first + np.flatnonzero((y[first:end] >= south) & (y[first:end] <= north))]
            inside = near[geos.covers_points(shape, places[near])]
            hits[inside] += 1
            inside = inside[areas[row] < smallest[inside]]
            polygon[inside], smallest[inside] = row, areas[row]
    polygon = polygon[incidents.place]
    require_points(int(np.sum(polygon >= 0)), len(polygon))
    return InPolygons(polygon, int(np.sum(hits[incidents.place] > 1)))


def require_points(count: int, given: int | None = None) -> None:
    """`count` of the `given` points lie where they are counted."""
    if count >= FEWEST_POINTS:
        return
    if given is None:
        raise InputError(
            "Hot spots need at least {least} points, but there are {count}. Use a longer period or a wider area.",
            least=FEWEST_POINTS,
            count=count,
        )
    raise InputError(
        "Only {count} of the {given} points {count:lies|lie} in the study area, and at least {least} must. Check that "
        "each layer "
        "has its true CRS, and that the polygons are the right ones.",
        count=Count(count),
        given=given,
        least=FEWEST_POINTS,
    )
