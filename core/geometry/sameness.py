"""The test of which geometries are the same, however their vertices are listed."""

from __future__ import annotations

import numpy as np

from ..arrays import Array, changes
from .shapes import Shapes
from .vertices import POINT, Vertices

ROUNDING = 1e-11  # of the largest coordinate: what a text format or a round trip through another CRS may add
MIXTURE = [0.2137, 0.2718, 0.1414, 0.3141]  # of a box's four sides; arbitrary, so that a regular grid makes few ties


def place_numbers(shapes: Shapes, rows: Array) -> Array:
    """Return the same number for rows that have one geometry, from 0 in the order in which they first appear.

    A ring may start anywhere and run either way, parts may come in any order, and an edge may have further vertices.
    """
    bounds = shapes.vertices.bounds[rows]
    tolerance = ROUNDING * np.abs(bounds).max(initial=0)
    place = np.arange(len(rows), dtype=np.int64)
    # Few features share even one mixture of their box's sides, and only those need a closer look.
    box_class = _classes([bounds @ MIXTURE], tolerance)
    alike = np.flatnonzero(np.bincount(box_class)[box_class] > 1)
    if not len(alike):
        return place
    measures = [*bounds[alike].T]
    if shapes.vertices.counts[rows[alike]].max() > 1:
        measures += _moments(shapes.subset(rows[alike]).vertices)
    _, first_in_class, shape_class = np.unique(_classes(measures, tolerance), return_index=True, return_inverse=True)
    place[alike] = alike[first_in_class][shape_class]
    _, number = np.unique(place, return_inverse=True)
    return number.astype(np.int64)


def _classes(measures: list[Array], tolerance: float) -> Array:
    """Return the same number for features that agree in every measure. Each measure splits the classes further."""
    number = np.zeros(len(measures[0]), dtype=np.int64)
    for measure in measures:
        order = np.lexsort((measure, number)) if number.any() else np.argsort(measure)
        new_class = changes(number[order])
        new_class[1:] |= np.diff(measure[order]) > tolerance
        number[order] = np.cumsum(new_class, dtype=np.int64) - 1
    return number


def _moments(vertices: Vertices) -> list[Array]:
    """Return a measure of each outline's length, and the means of x, y, x², xy and y² along it.

    Each is worked out in units of the feature's box, and returned as a length no longer than that box.
    """
    count = len(vertices.counts)
    path_sizes = np.diff(vertices.path_start)
    owner = np.repeat(vertices.path_owner, path_sizes)
    bounds = vertices.bounds
    width = np.maximum((bounds[:, 2:] - bounds[:, :2]).max(axis=1), np.finfo(float).tiny)

    # Each vertex starts an edge. That of a path's last vertex has no length.
    start = (vertices.points - bounds[owner, :2]) / width[owner, None]
    end = np.roll(start, -1, axis=0)
    last = vertices.path_start[1:] - 1
    end[last] = start[last]
    x, y = ((start + end) / 2).T
    dx, dy = (end - start).T
    mass = np.hypot(dx, dy) + np.repeat(vertices.path_role == POINT, path_sizes)  # a lone point counts as 1
    total = np.bincount(owner, mass, count)

    # Along an edge, the mean of a product is that at its middle plus the covariance, such as dx·dy/12.
    edge_means = (x, y, x * x + dx * dx / 12, x * y + dx * dy / 12, y * y + dy * dy / 12)
    means = [np.bincount(owner, mass * edge_mean, count) / np.maximum(total, 1) for edge_mean in edge_means]
    return [measure * width for measure in (1 / (1 + total), *means)]
