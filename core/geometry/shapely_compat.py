"""Shapely 2's array functions, and loops that stand in for them on Shapely 1.7 and 1.8."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
import shapely
from shapely import affinity, validation, wkb

from ..arrays import Array
from . import repair

VECTORISED = hasattr(shapely, "from_wkb")
make_valid = getattr(validation, "make_valid", repair.make_valid)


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


def within_distance(first: Array, second: Array, distance: float) -> Array:
    if not VECTORISED:
        return np.array([a.distance(b) <= distance for a, b in zip(first, second)], dtype=bool)
    if shapely.geos_version < (3, 10, 0):
        return shapely.distance(first, second) <= distance
    shapely.prepare(first[shapely.get_num_coordinates(first) > 64])
    return shapely.dwithin(first, second, distance)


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
