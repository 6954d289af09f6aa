"""Which geometries are the same, however their vertices are listed."""

from __future__ import annotations

import numpy as np

from ..arrays import Array, changes
from .shapes import Shapes
from .vertices import POINT, Vertices

ROUNDING = 1e-11  # of the largest coordinate: what a text format or a round trip through another CRS may add


def place_numbers(shapes: Shapes, rows: Array) -> Array:
    """The same number for those of the rows that have one geometry, from 0 in the order in which they first appear.

    A ring may start anywhere and run either way, parts may come in any order, and an edge may have further vertices.
    """
    bounds = shapes.vertices.bounds[rows]
    tolerance = ROUNDING * np.abs(bounds).max(initial=0)
    place = np.arange(len(rows), dtype=np.int64)
    # Few features share even one mixture of their box's sides, and only those need a closer look.
    mixed = _classes([bounds @ [0.2137, 0.2718, 0.1414, 0.3141]], tolerance)
    alike = np.flatnonzero(np.bincount(mixed)[mixed] > 1)
    if not len(alike):
        return place
    marks = [*bounds[alike].T]
    if shapes.vertices.counts[rows[alike]].max() > 1:
        marks += _moments(shapes.subset(rows[alike]).vertices)
    first, same = np.unique(_classes(marks, tolerance), return_index=True, return_inverse=True)[1:]
    place[alike] = alike[first][same]
    return np.unique(place, return_inverse=True)[1].astype(np.int64)


def _classes(marks: list[Array], tolerance: float) -> Array:
    """The same number where every mark agrees."""
    number = np.zeros(len(marks[0]), dtype=np.int64)
    for mark in marks:
        order = np.lexsort((mark, number)) if number.any() else np.argsort(mark)
        apart = changes(number[order])
        apart[1:] |= np.diff(mark[order]) > tolerance
        number[order] = np.cumsum(apart, dtype=np.int64) - 1
    return number


def _moments(vertices: Vertices) -> list[Array]:
    """The outline's length, and the means of x, y, x², xy and y² along it, each as a length no longer than its box."""
    count, sizes = len(vertices.counts), np.diff(vertices.path_start)
    owner, bounds = np.repeat(vertices.path_owner, sizes), vertices.bounds
    width = np.maximum((bounds[:, 2:] - bounds[:, :2]).max(axis=1), np.finfo(float).tiny)
    start = (vertices.points - bounds[owner, :2]) / width[owner, None]
    end = np.roll(start, -1, axis=0)
    end[vertices.path_start[1:] - 1] = start[vertices.path_start[1:] - 1]
    mass = np.hypot(*(end - start).T) + np.repeat(vertices.path_role == POINT, sizes)
    total = np.bincount(owner, mass, count)
    (x, y), (dx, dy) = ((start + end) / 2).T, (end - start).T
    powers = (x, y, x * x + dx * dx / 12, x * y + dx * dy / 12, y * y + dy * dy / 12)
    means = [np.bincount(owner, mass * power, count) / np.maximum(total, 1) for power in powers]
    return [mark * width for mark in (1 / (1 + total), *means)]
