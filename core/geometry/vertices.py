"""Flat vertex arrays, read straight from WKB. That needs no GEOS objects, and invalid polygons do no harm."""

from __future__ import annotations

import struct
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Array, reduce_rows, slices_by_load
from ..errors import InputError
from ..progress import SILENT, Progress

POINT, LINE, SHELL, HOLE = range(4)

_header = struct.Struct("<BII").unpack_from
_count = struct.Struct("<I").unpack_from


@dataclass(frozen=True)
class Vertices:
    """The points, lines and rings ("paths") of many features, one after another."""

    points: Array
    path_start: Array  # into `points`, with the end appended
    path_owner: Array
    path_role: Array
    feature_start: Array  # into `points`, with the end appended

    @classmethod
    def of_paths(cls, points: Array, sizes: Array, owners: Array, roles: Array, features: int) -> Vertices:
        per_feature = np.bincount(owners, sizes, features).astype(np.int64)
        return cls(points, np.r_[0, np.cumsum(sizes)], owners, roles, np.r_[0, np.cumsum(per_feature)])

    @cached_property
    def counts(self) -> Array:
        return np.diff(self.feature_start)

    @cached_property
    def bounds(self) -> Array:
        """West, south, east and north of each feature."""
        bounds = np.empty((len(self.counts), 4))
        for block in slices_by_load(self.counts, 2**15):
            ends = self.feature_start[block.start : block.stop + 1]
            for axis, along in enumerate(np.ascontiguousarray(self.points[ends[0] : ends[-1]].T)):
                bounds[block, axis] = reduce_rows(np.minimum, along, ends - ends[0])
                bounds[block, axis + 2] = reduce_rows(np.maximum, along, ends - ends[0])
        return bounds

    def signed_areas(self) -> Array:
        """Of each path as a ring; positive if it runs anticlockwise."""
        sizes, areas = np.diff(self.path_start), np.empty(len(self.path_owner))
        for block in slices_by_load(sizes, 2**15):
            ends = self.path_start[block.start : block.stop + 1]
            (x, y), ends = self.points[ends[0] : ends[-1]].T, ends - ends[0]
            height = y - np.repeat(y[ends[:-1]], sizes[block])
            trapezia = np.zeros(len(x))
            np.multiply(x[:-1] - x[1:], height[:-1] + height[1:], out=trapezia[:-1])
            trapezia[ends[1:] - 1] = 0
            areas[block] = np.add.reduceat(trapezia, ends[:-1]) / 2
        return areas

    def thinned(self, kept: Array) -> Vertices:
        """With only the vertices at these ascending positions."""
        path_start, feature_start = (np.searchsorted(kept, start) for start in (self.path_start, self.feature_start))
        return replace(self, points=self.points[kept], path_start=path_start, feature_start=feature_start)


def read_vertices(blobs: Sequence[bytes], progress: Progress = SILENT) -> Vertices:
    """Read little-endian, two-dimensional WKB without curves. No bytes means no geometry."""
    sizes = np.fromiter(map(len, blobs), np.int64, len(blobs))
    if len(blobs) and (sizes == _POINT.itemsize).all():  # a million points need no loop
        records = np.frombuffer(b"".join(blobs), _POINT)
        if ((records["order"] == 1) & (records["kind"] == 1)).all():
            rows = np.arange(len(blobs), dtype=np.int64)
            return Vertices.of_paths(
                records["xy"].copy(), np.ones_like(rows), rows, np.full_like(rows, POINT), len(rows)
            )
    # The coordinates go straight into one array that is large enough, because growing a buffer that far is slow.
    coordinates, filled = np.empty(sizes.sum() // 8), 0
    target = memoryview(coordinates).cast("B")  # type: ignore[arg-type]
    pieces: list[bytes | memoryview] = []
    paths: list[int] = []  # owner, role and vertex count of each path

    def read(blob: bytes, at: int, owner: int) -> int:
        order, kind, count = _header(blob, at)
        if order != 1 or not 1 <= kind <= 7:
            raise InputError("A geometry is of a kind that cannot be read. Convert it to plain 2-D geometry.")
        at += {1: 5, 2: 5}.get(kind, 9)
        if kind > 3:
            for _ in range(count):
                at = read(blob, at, owner)
            return at
        for ring in range(count if kind == 3 else 1):
            size = 1
            if kind != 1:
                (size,) = _count(blob, at)
                at += 4
            if size:
                pieces.append(memoryview(blob)[at : at + 16 * size])
                paths.extend((owner, HOLE if ring else kind - 1, size))
            at += 16 * size
        return at

    tables: list[Array] = [np.empty(0, dtype=np.int64)]
    for block in progress.over(slices_by_load(sizes, 2**18)):
        for owner, blob in enumerate(blobs[block], block.start):
            # Most polygons are one ring, perhaps wrapped as a multipolygon: skip the general reader for those.
            skip = 22 if blob.startswith(_ONE_RING_MULTI) else 13 if blob.startswith(_ONE_RING) else 0
            if skip and len(blob) > skip:
                pieces.append(blob[skip:])
                paths += (owner, SHELL, (len(blob) - skip) // 16)
            elif blob:
                read(blob, 0, owner)
        data = b"".join(pieces)
        target[filled : filled + len(data)] = data
        filled += len(data)
        tables.append(np.array(paths, dtype=np.int64))
        pieces.clear()
        paths.clear()

    owners, roles, sizes = np.concatenate(tables).reshape(-1, 3).T.copy()
    return Vertices.of_paths(coordinates[: filled // 8].reshape(-1, 2), sizes, owners, roles, len(blobs))


_POINT = np.dtype([("order", "u1"), ("kind", "<u4"), ("xy", "<f8", 2)])
_ONE_RING = struct.pack("<BII", 1, 3, 1)
_ONE_RING_MULTI = struct.pack("<BII", 1, 6, 1) + _ONE_RING
