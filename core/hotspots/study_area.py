"""Where incidents could have happened: the user's boundary, or else around the main body of the points."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.spatial import ConvexHull, cKDTree
from shapely.geometry import Polygon
from shapely.ops import unary_union

from ..arrays import Array
from ..errors import InputError
from ..geometry import shapely_compat as geos
from ..geometry.shapes import Shapes
from ..geometry.space import Space
from .footprint import Footprint
from .outlying import linked_groups
from .plane import Plane

# Strays are cut off from the rest by this share of the side of the rest's area. Nearer ones add little to the hull.
GAP = 0.25
CHANCE_GAP = 4.5  # times the points' mean spacing, which few points leave between them by chance
MOST_STRAYS = 0.03  # of the places; more are a part of the main body
BOUNDARY_PIECES = 200  # of the boundary's width: an edge that is straight in degrees is curved on the plane


@dataclass(frozen=True)
class StudyArea:
    plane: Plane
    polygon: Any  # on the plane
    places: Array  # on the plane
    inside: Array  # of the places
    footprint: Footprint | None = None  # the part of the polygon that counts, and a margin

    @property
    def area(self) -> float:
        return self.polygon.area if self.footprint is None else self.footprint.area

    @property
    def perimeter(self) -> float:
        """The length of the outline. A footprint's leaves out the gaps between towns, and the hull's its raggedness."""
        if self.footprint is None:
            return self.polygon.length
        starts, ends = self.footprint.outline
        ragged = float(np.linalg.norm(ends - starts, axis=1).sum())
        return min(ragged, self.polygon.length)

    @property
    def bounds(self) -> Array:
        """West, south, east and north."""
        box = np.array(self.polygon.bounds)
        if self.footprint is None:
            return box
        return np.r_[np.minimum(box, self.footprint.bounds)[:2], np.maximum(box, self.footprint.bounds)[2:]]


def hull_area(places: Array, space: Space, follow: bool) -> StudyArea:
    """Return the area of the main body of these distinct places, which are in the layer's coordinates.

    It is their hull or, to `follow` them, less. Small groups that are cut off from the rest are not `inside`.
    """
    standard = space.standard(places)
    inside = ~np.isnan(standard[:, 0])
    inside[inside] = ~_strays(Plane.about(standard[inside], space, azimuthal=True).project(standard[inside]))
    plane = Plane.about(standard[inside], space)
    places = plane.project(standard)
    hull = _hull(places[inside])
    if hull is None:
        raise InputError("The points lie in one place or along one line, so they mark out no area. Give a boundary.")
    return StudyArea(plane, hull, places, inside, Footprint(places[inside]) if follow else None)


def boundary_area(places: Array, boundary: Shapes) -> StudyArea:
    present = np.flatnonzero(boundary.present)
    parts = [part for shape in boundary.valid(present) for part in geos.polygon_parts(shape)] if len(present) else []
    if not parts:
        raise InputError("The boundary has no polygons with an area. Check its filter and its selection.")
    corners = np.vstack([part.exterior.coords for part in parts])
    space = boundary.space
    longest = np.ptp(corners, axis=0).max() / BOUNDARY_PIECES if space.curved else np.inf
    rings = [split_edges(np.array(ring.coords), longest) for part in parts for ring in (part.exterior, *part.interiors)]
    outlines = space.standard(np.vstack(rings))
    if np.isnan(outlines).any():
        raise InputError("A part of the boundary has no place in the points' CRS. Clip it, or reproject the points.")
    plane = Plane.about(space.standard(corners), space)
    projected = iter(np.split(plane.project(outlines), np.cumsum([len(ring) for ring in rings])))
    polygons = [Polygon(next(projected), [next(projected) for _ in part.interiors]) for part in parts]
    polygon = unary_union([part if part.is_valid else part.buffer(0) for part in polygons])
    places = plane.project(space.standard(places))
    inside = ~np.isnan(places[:, 0])
    inside[inside] = geos.covers_points(polygon, places[inside])
    return StudyArea(plane, polygon, places, inside)


def split_edges(path: Array, longest: float) -> Array:
    """The same path with no edge longer than that."""
    pieces = np.maximum(np.ceil(np.hypot(*np.diff(path, axis=0).T) / longest), 1)
    at = np.r_[0, np.cumsum(pieces)]
    return np.column_stack([np.interp(np.arange(at[-1] + 1), at, axis) for axis in path.T])


def _hull(points: Array) -> Any:
    """None for points on a line."""
    centred = points - points.mean(axis=0)
    spreads = np.linalg.eigvalsh(centred.T @ centred)
    return Polygon(points[ConvexHull(centred).vertices]) if spreads[0] > 1e-10 * spreads[1] else None


def _strays(places: Array) -> Array:
    """Small groups of places that a wide gap cuts off from the others."""
    allowed = max(2, int(MOST_STRAYS * len(places)))
    centre = np.median(places, axis=0)
    away = np.hypot(*(places - centre).T)
    rank = max(len(places) - allowed - 1, 0)
    radius = np.partition(away, rank)[rank]
    core = places[away <= radius]
    if (hull := _hull(core[:: 1 + len(core) // 20_000])) is None:
        return np.zeros(len(places), dtype=bool)
    gap = max(np.sqrt(hull.area), radius / 2) * max(GAP, CHANCE_GAP / np.sqrt(len(places)))
    if len(outer := places[away > np.quantile(away, 0.9)]) >= 2 * allowed:  # a thin background has wide gaps
        gap = max(gap, CHANCE_GAP * float(np.median(cKDTree(outer).query(outer[:: 1 + len(outer) // 2000], [2])[0])))
    group = linked_groups(places - centre, gap)
    sizes = np.bincount(group)
    ordered = np.sort(sizes)
    kept = ordered[np.cumsum(ordered) > allowed][0]  # groups of one size share their fate
    stray = sizes[group] < kept
    if not stray.any() or (hull := _hull(places[~stray])) is None:
        return np.zeros(len(places), dtype=bool)
    stray[stray] = ~geos.covers_points(hull, places[stray])  # a lone point between two towns is no stray
    return stray
