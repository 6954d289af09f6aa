"""Shapely 2's array functions, and loops that stand in for them on Shapely 1.7 and 1.8."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import shapely
from shapely import affinity, validation, wkb
from shapely.geometry import Point
from shapely.ops import clip_by_rect
from shapely.prepared import prep

from ..arrays import Array, changes
from . import repair

VECTORISED = hasattr(shapely, "from_wkb")
make_valid = getattr(validation, "make_valid", repair.make_valid)
WORTH_CLIPPING = 1e5  # pairs of edges; comparing that many takes about as long as clipping


def objects(items: Iterable[Any]) -> Array:
    """An object array. It is filled item by item, because NumPy unpacks Shapely 1's geometries."""
    items = list(items)
    array = np.empty(len(items), dtype=object)
    for index, item in enumerate(items):
        array[index] = item
    return array


def to_wkb(geometries: Iterable[Any]) -> list[bytes]:
    """Two-dimensional WKB; no bytes for None."""
    if VECTORISED:
        return [item or b"" for item in shapely.to_wkb(objects(geometries), output_dimension=2).tolist()]
    return [b"" if item is None or item.is_empty else wkb.dumps(item, output_dimension=2) for item in geometries]


def polygon_rings(geometries: Array) -> tuple[Array, Array, Array, Array] | None:
    """The vertices, and each ring's size, geometry and whether it is a hole. It is far quicker than going through WKB.

    None unless all the geometries are polygons or missing, and Shapely can do it.
    """
    if not VECTORISED or not np.isin(kind := shapely.get_type_id(geometries), (-1, 3, 6)).all():
        return None
    parts, owner = _unpacked(geometries, kind == 6, shapely.get_parts)
    rings, part = _unpacked(parts, shapely.get_num_interior_rings(parts) > 0, shapely.get_rings)
    sizes = shapely.get_num_coordinates(rings).astype(np.int64)
    return shapely.get_coordinates(geometries), sizes[sizes > 0], owner[part][sizes > 0], ~changes(part)[sizes > 0]


def _unpacked(geometries: Array, chosen: Array, unpack: Any) -> tuple[Array, Array]:
    """The pieces of the `chosen` geometries and the others whole, in order, and where each comes from."""
    pieces, index = unpack(geometries[chosen], return_index=True)
    source = np.r_[np.flatnonzero(~chosen), np.flatnonzero(chosen)[index]]
    order = np.argsort(source, kind="stable")
    return np.concatenate([geometries[~chosen], pieces])[order], source[order]


class LazyWkb(Sequence):
    """Geometries' WKB, each made when it is asked for."""

    def __init__(self, geometries: Array) -> None:
        self.geometries = geometries

    def __len__(self) -> int:
        return len(self.geometries)

    def __getitem__(self, row: Any) -> Any:
        return shapely.to_wkb(self.geometries[row], output_dimension=2) or b""


def from_wkb(blobs: list[bytes]) -> Array:
    return shapely.from_wkb(objects(blobs)) if VECTORISED else objects(wkb.loads(blob) for blob in blobs)


def measure(name: str, geometries: Array) -> Array:
    """`area`, `length` or `is_valid` of each geometry."""
    if VECTORISED:
        return getattr(shapely, name)(geometries)
    return np.array([getattr(item, name) for item in geometries], dtype=bool if name == "is_valid" else float)


def centroids(geometries: Array) -> Array:
    if VECTORISED:
        return shapely.get_coordinates(shapely.centroid(geometries))
    return np.array([item.centroid.coords[0] for item in geometries]).reshape(-1, 2)


def within_distance(first: Array, second: Array, distance: float, edge_pairs: Array) -> Array:
    """Whether each pair comes within `distance`. `edge_pairs` is the product of its two numbers of edges."""
    if VECTORISED and shapely.geos_version >= (3, 10, 0):
        shapely.prepare(first[shapely.get_num_coordinates(first) > 64])
        return shapely.dwithin(first, second, distance)
    near, long = np.zeros(len(first), dtype=bool), edge_pairs > WORTH_CLIPPING
    near[long] = [_within_clipped(a, b, distance) for a, b in zip(first[long], second[long])]
    if VECTORISED:
        near[~long] = shapely.distance(first[~long], second[~long]) <= distance
    else:
        near[~long] = [a.distance(b) <= distance for a, b in zip(first[~long], second[~long])]
    return near


def _within_clipped(a: Any, b: Any, distance: float) -> bool:
    """Plain `distance` compares every edge with every other, so the outlines are cut to where their boxes meet."""
    if not all(shape.geom_type.endswith("Polygon") and not shape.is_empty for shape in (a, b)):
        return a.distance(b) <= distance
    if prep(a).intersects(b):
        return True
    boxes = np.array([a.bounds, b.bounds])
    # Clipping drops what lies along the rectangle, hence the margin.
    margin = 2 * distance + 1e-9 * np.abs(boxes).max()
    low, high = boxes[:, :2].max(axis=0) - margin, boxes[:, 2:].min(axis=0) + margin
    if (low >= high).any():
        return False
    a, b = (clip_by_rect(shape.boundary, *low, *high) for shape in (a, b))
    return not (a.is_empty or b.is_empty) and a.distance(b) <= distance


def covers_points(shape: Any, points: Array) -> Array:
    """Whether each point lies in the shape or on its outline."""
    if not len(points) or shape.is_empty:
        return np.zeros(len(points), dtype=bool)
    if shape.geom_type == "GeometryCollection":  # repair can leave lines beside the polygons
        return covers_points(shape.buffer(0), points)
    x, y = np.ascontiguousarray(points.T)
    if VECTORISED:
        shapely.prepare(shape)
        return shapely.intersects_xy(shape, x, y)
    prepared = prep(shape)
    try:
        from shapely import vectorized
    except ImportError:  # it is compiled, and some builds lack it
        return np.array([prepared.intersects(Point(point)) for point in points], dtype=bool)
    covered = vectorized.contains(prepared, x, y)
    # `touches` uses no index, so it is asked only of corners, and of points that some nudge takes inside.
    x, y, nudge = x[~covered], y[~covered], 1e-9 * max(map(abs, shape.bounds))
    parts = getattr(shape, "geoms", [shape])
    rings = [ring for part in parts if hasattr(part, "exterior") for ring in (part.exterior, *part.interiors)]
    near = np.isin(x + 1j * y, np.concatenate([[], *(np.array(ring.coords)[:, :2] @ [1, 1j] for ring in rings)]))
    for east, north in ((nudge, 0), (-nudge, nudge), (-nudge, -nudge)) if len(x) else ():
        near |= vectorized.contains(prepared, x + east, y + north)
    if near.any():
        covered[np.flatnonzero(~covered)[near]] = vectorized.touches(prepared, x[near], y[near])
    return covered


def intersections(first: Array, second: Array) -> Array:
    if VECTORISED:
        return shapely.intersection(first, second)
    return objects(a.intersection(b) for a, b in zip(first, second))


def boundaries(polygons: Array) -> Array:
    return shapely.boundary(polygons) if VECTORISED else objects(item.boundary for item in polygons)


def buffers(geometries: Array, distance: float) -> Array:
    if VECTORISED:
        return shapely.buffer(geometries, distance, quad_segs=4)
    return objects(item.buffer(distance, 4) for item in geometries)


def scaled(geometries: Array, scale: tuple[float, float], shift: float) -> Array:
    """Each geometry moved east by `shift`, then stretched."""
    if scale == (1, 1) and shift == 0:
        return geometries
    if VECTORISED:
        return shapely.transform(geometries, lambda points: (points + np.array([shift, 0])) * scale)
    matrix = [scale[0], 0, 0, scale[1], shift * scale[0], 0]
    return objects(affinity.affine_transform(item, matrix) for item in geometries)


def polygon_parts(shape: Any) -> list[Any]:
    if hasattr(shape, "geoms"):
        return [polygon for part in shape.geoms for polygon in polygon_parts(part)]
    return [shape] if shape.area > 0 else []
