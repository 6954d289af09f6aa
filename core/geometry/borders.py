"""Contacts that the vertices do not show: T-junctions, gaps within the snap distance, and overlaps."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Array, runs, slices_by_load
from ..progress import Progress, in_threads
from . import shapely_compat as geos
from .boxes import meeting_boxes
from .shapes import Shapes

ROUNDING = 1e-12  # of the largest coordinate: what counts as no gap at all
CORNER_SHAPE = 6.5  # an overlap with border² below this many times its area is no sliver along a border
CORNER_SHARE = 0.05  # and it is a corner if it also covers less than this share of the smaller polygon


@dataclass(frozen=True)
class Pairs:
    """Pairs of features. The second moves east by `shift` to meet the first across the antimeridian."""

    first: Array
    second: Array
    shift: Array

    def __getitem__(self, chosen: Array) -> Pairs:
        return Pairs(self.first[chosen], self.second[chosen], self.shift[chosen])


class Borders:
    """Geometric tests on pairs of polygons, with `snap` in metres."""

    def __init__(self, shapes: Shapes, snap: float, progress: Progress) -> None:
        self.shapes, self.snap, self.progress = shapes, snap, progress
        self.bounds = shapes.vertices.bounds
        self.rounding = ROUNDING * np.abs(self.bounds).max(initial=0)
        self.sizes = shapes.vertices.counts

    def candidates(self, chosen: Array) -> Pairs:
        """Each pair, once, that has a `chosen` feature in it and whose boxes come within reach."""
        shapes, period = self.shapes, self.shapes.space.period
        present = np.flatnonzero(shapes.present)
        rows = present[chosen[present]]
        boxes, targets = self.bounds[rows], self.bounds[present]
        scale = np.minimum(shapes.space.scale_at(boxes[:, :2]), shapes.space.scale_at(boxes[:, 2:])).T
        margin = 1.1 * self.snap / scale + self.rounding
        boxes = boxes + np.hstack([-margin, margin])
        found = []
        for shift in (0.0, period, -period) if period else (0.0,):
            moved = targets + np.array([shift, 0, shift, 0])
            near = np.flatnonzero(
                (moved[:, 0] <= boxes[:, 2].max(initial=-np.inf)) & (moved[:, 2] >= boxes[:, 0].min(initial=np.inf))
            )
            i, j = meeting_boxes(boxes, moved[near], self.progress)
            first, second = rows[i], present[near[j]]
            once = (first < second) | ~chosen[second]
            found.append((first[once], second[once], np.full(once.sum(), shift)))
        return Pairs(*map(np.concatenate, zip(*found)))

    def touching(self, pairs: Pairs) -> Array:
        return self._in_metres(pairs, lengths=False) > 0

    def lengths(self, pairs: Pairs) -> Array:
        """Metres of shared border; 0 for a corner."""
        a, b = self.bounds[pairs.first], self.bounds[pairs.second] + np.outer(pairs.shift, [1, 0, 1, 0])
        common = np.minimum(a[:, 2:], b[:, 2:]) - np.maximum(a[:, :2], b[:, :2])
        possible = (common > self.rounding).any(axis=1) | (self.snap > 0)
        result = np.zeros(len(possible))
        result[possible] = self._in_metres(pairs[possible], lengths=True)
        return result

    def _in_metres(self, pairs: Pairs, lengths: bool) -> Array:
        """Test the pairs in groups that share a local scale, which keeps straight edges straight."""
        a, b = self.bounds[pairs.first], self.bounds[pairs.second]
        east, north = self.shapes.space.scale_at((np.maximum(a[:, :2], b[:, :2]) + np.minimum(a[:, 2:], b[:, 2:])) / 2)
        if self.shapes.space.curved:
            east, north = (np.exp(np.round(np.log(scale) * 200) / 200) for scale in (east, north))
        if not lengths and not self.snap:
            east = north = np.ones(len(east))
        jobs = []
        for group in runs(pairs.shift, east, north):
            group = group[np.lexsort((a[group, 0], np.argsort(np.argsort(a[group, 1])) // 3000))]
            loads = 40 + self.sizes[pairs.first[group]] + self.sizes[pairs.second[group]]
            jobs += [group[block] for block in slices_by_load(loads, 5e4 if lengths else 2e5)]

        def test(job: Array) -> Array:
            scale = (float(east[job[0]]), float(north[job[0]]))
            reach = max(self.snap, self.rounding * max(scale))
            sides = []
            for rows, shift in ((pairs.first[job], 0.0), (pairs.second[job], pairs.shift[job[0]])):
                distinct, index = np.unique(rows, return_inverse=True)
                sides.append((geos.scaled(self.shapes.valid(distinct), scale, shift), index))
            if lengths:
                return _border_lengths(sides, reach)
            (first, i), (second, j) = sides
            edge_pairs = self.sizes[pairs.first[job]].astype(float) * self.sizes[pairs.second[job]]
            return geos.within_distance(first[i], second[j], reach * (1 + 1e-9), edge_pairs)

        result = np.zeros(len(east))
        for job, found in zip(jobs, in_threads(test, jobs, self.progress)):
            result[job] = found
        return result


def _border_lengths(sides: list[tuple[Array, Array]], reach: float) -> Array:
    """The outline within r of the other polygon is border + c·r, where c comes from the corners.

    So 2·L(r) − L(2r) is the border alone, however sharp the corners are.
    """
    areas, outlines, zones = [], [], []
    for shapes, index in sides:
        shapes = geos.objects(_polygonal(shape) for shape in shapes)
        areas.append(shapes[index])
        outlines.append(geos.boundaries(shapes)[index])
        zones.append([geos.buffers(shapes, factor * reach * 1.01)[index] for factor in (1, 2)])
    estimates = []
    for outline, zone in zip(outlines, zones[::-1]):
        near, far = (geos.measure("length", geos.intersections(outline, buffer)) for buffer in zone)
        estimates.append(2 * near - far)
    length = np.maximum(*estimates)
    overlap = geos.measure("area", geos.intersections(*areas))
    smaller = np.minimum(*(geos.measure("area", shapes) for shapes in areas))
    corner = (length**2 < CORNER_SHAPE * overlap) & (overlap < CORNER_SHARE * smaller)
    return np.where((length > reach) & ~corner, length, 0.0)


def _polygonal(shape: Any) -> Any:
    """Repair can leave lines beside the polygons, and such a collection has no boundary."""
    return shape.buffer(0) if shape.geom_type == "GeometryCollection" else shape
