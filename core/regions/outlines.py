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


def outlines(shapes: Shapes, clusters: Clusters, progress: Progress) -> list[bytes]:
    """A multipolygon's WKB for each: its polygons joined or, for points and lines, their hull with a margin."""
    members = progress.over(clusters.members())
    if shapes.polygonal:
        return geos.to_wkb([_joined(shapes.valid(rows)) for rows in members])
    margin, vertices = _margin(shapes), shapes.vertices
    hulls = []
    for rows in members:
        points = np.vstack([vertices.points[slice(*vertices.feature_start[row : row + 2])] for row in rows.tolist()])
        if period := shapes.space.period:  # the short way across the antimeridian
            points[:, 0] -= period * np.round((points[:, 0] - points[0, 0]) / period)
        hulls.append(MultiPolygon([MultiPoint(points).convex_hull.buffer(margin, 4)]))
    return geos.to_wkb(hulls)


def _joined(polygons: Array) -> Any:
    parts = geos.polygon_parts(unary_union(list(polygons)))
    least = PINHOLE * sum(part.area for part in parts)
    kept = [Polygon(part.exterior, [ring for ring in part.interiors if Polygon(ring).area > least]) for part in parts]
    return MultiPolygon(kept)


def _margin(shapes: Shapes) -> float:
    """Half the usual distance between features, in the layer's units, and enough to be seen."""
    places = np.unique(shapes.middles[shapes.present], axis=0)
    if len(places) < 2:
        return 1 / shapes.space.unit
    gaps = cKDTree(places).query(places[:: 1 + len(places) // 5000], [2])[0]
    return max(float(np.median(gaps)) / 2, np.ptp(np.quantile(places, [0.1, 0.9], axis=0), axis=0).max() / 300)
