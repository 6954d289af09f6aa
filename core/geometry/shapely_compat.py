"""Shapely 2's array functions, and loops that stand in for them on Shapely 1.7 and 1.8."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import shapely
from shapely import affinity, validation, wkb

from ..arrays import Array, changes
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
