"""The outline of each cluster."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy.spatial import cKDTree
from shapely.geometry import MultiPoint, MultiPolygon, Polygon
from shapely.ops import unary_union

from ..arrays import Array
from ..geometry import shapely_compat as geos
from ..geometry.shapes import Shapes
from ..progress import Progress
from .clusters import Clusters

PINHOLE = 1e-6  # of a cluster's area: a hole that is only a gap between polygons that do not quite meet
SEGMENTS_PER_QUARTER = 4  # of the arcs at a hull's corners
SAMPLED_PLACES = 5000  # from which the usual distance between features is taken
VISIBLE = 300  # a margin is at least the map's width over this


def outlines(shapes: Shapes, clusters: Clusters, progress: Progress) -> list[bytes]:
    """Return a multipolygon's WKB for each cluster: its polygons joined, or a hull around its points or lines."""
    members = progress.over(clusters.members())
    if shapes.polygonal:
        return geos.to_wkb([_joined(shapes.valid(rows)) for rows in members])
    margin = _margin(shapes)
    return geos.to_wkb([_hull(shapes, rows, margin) for rows in members])


def _joined(polygons: Array) -> Any:
    """Return the union of the polygons, without pinholes."""
    parts = geos.polygon_parts(unary_union(list(polygons)))
    pinhole_area = PINHOLE * sum(part.area for part in parts)
    cleaned = []
    for part in parts:
        holes = [ring for ring in part.interiors if Polygon(ring).area > pinhole_area]
        cleaned.append(Polygon(part.exterior, holes))
    return MultiPolygon(cleaned)


def _hull(shapes: Shapes, rows: Array, margin: float) -> Any:
    """Return the convex hull of these features' vertices, widened by the margin."""
    starts = shapes.vertices.feature_start
    points = np.vstack([shapes.vertices.points[starts[row] : starts[row + 1]] for row in rows.tolist()])
    if period := shapes.space.period:  # the short way across the antimeridian
        points[:, 0] -= period * np.round((points[:, 0] - points[0, 0]) / period)
    return MultiPolygon([MultiPoint(points).convex_hull.buffer(margin, SEGMENTS_PER_QUARTER)])


def _margin(shapes: Shapes) -> float:
    """Return half the usual distance between features, in the layer's units, or more if that could not be seen."""
    places = np.unique(shapes.middles[shapes.present], axis=0)
    if len(places) < 2:
        return 1 / shapes.space.unit
    sample = places[:: 1 + len(places) // SAMPLED_PLACES]
    gaps, _ = cKDTree(places).query(sample, [2])  # a place's nearest is itself
    width = np.ptp(np.quantile(places, [0.1, 0.9], axis=0), axis=0).max()
    return max(float(np.median(gaps)) / 2, width / VISIBLE)
