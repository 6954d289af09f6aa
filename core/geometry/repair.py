"""Repairing invalid geometry where Shapely has no `make_valid`, as on 1.7. It keeps every edge, as GEOS does."""

from __future__ import annotations

from typing import Any

from shapely.geometry import GeometryCollection, LineString, Point, Polygon
from shapely.ops import polygonize, unary_union


def make_valid(shape: Any) -> Any:
    """The area is what an odd number of outlines enclose. Edges that enclose nothing stay as lines.

    >>> make_valid(Polygon([(0, 0), (2, 2), (2, 0), (0, 2)])).area  # a bow tie
    2.0
    """
    parts = [part for part in getattr(shape, "geoms", [shape]) if not part.is_empty]
    if shape.geom_type == "GeometryCollection":
        return GeometryCollection([part if part.is_valid else make_valid(part) for part in parts])
    paths = [
        path for part in parts for path in ([part.exterior, *part.interiors] if hasattr(part, "exterior") else [part])
    ]
    pieces = [LineString(path.coords) if path.length else Point(path.coords[0]) for path in paths]
    if not hasattr(parts[0], "exterior"):
        return unary_union(pieces)
    # The union cuts the lines wherever they cross. Outlines are then peeled off from the outside in.
    edges, area = unary_union([piece for piece in pieces if piece.length]), Polygon()
    while not edges.is_empty and (faces := list(polygonize(getattr(edges, "geoms", [edges])))):
        filled = unary_union(faces)
        area, edges = area.symmetric_difference(filled), edges.difference(filled.boundary)
    rest = [edges, *(piece for piece in pieces if not piece.length)]
    return unary_union([part for part in (area, *rest) if not part.is_empty])
