"""The repair of invalid geometry where Shapely has no `make_valid`, as on 1.7. It keeps every edge, as GEOS does."""

from __future__ import annotations

from typing import Any

from shapely.geometry import GeometryCollection, LineString, Point, Polygon
from shapely.ops import polygonize, unary_union


def make_valid(shape: Any) -> Any:
    """Return a valid shape, whose area is what an odd number of outlines enclose.

    Edges that enclose nothing stay as lines.

    >>> make_valid(Polygon([(0, 0), (2, 2), (2, 0), (0, 2)])).area  # a bow tie
    2.0
    """
    parts = [part for part in getattr(shape, "geoms", [shape]) if not part.is_empty]
    if shape.geom_type == "GeometryCollection":
        return GeometryCollection([part if part.is_valid else make_valid(part) for part in parts])
    pieces = [LineString(path.coords) if path.length else Point(path.coords[0]) for path in _paths(parts)]
    if not hasattr(parts[0], "exterior"):
        return unary_union(pieces)
    lines = [piece for piece in pieces if piece.length]
    points = [piece for piece in pieces if not piece.length]
    area, loose_edges = _enclosed(unary_union(lines))  # the union cuts the lines wherever they cross
    return unary_union([part for part in (area, loose_edges, *points) if not part.is_empty])


def _paths(parts: list[Any]) -> list[Any]:
    """Return the rings of the parts that are polygons, and the other parts as they are."""
    paths = []
    for part in parts:
        paths += [part.exterior, *part.interiors] if hasattr(part, "exterior") else [part]
    return paths


def _enclosed(edges: Any) -> tuple[Any, Any]:
    """Return the area inside an odd number of outlines, and the edges that are in no outline.

    The outlines are peeled off from the outside in.
    """
    area = Polygon()
    while not edges.is_empty:
        faces = list(polygonize(getattr(edges, "geoms", [edges])))
        if not faces:
            break
        filled = unary_union(faces)
        area = area.symmetric_difference(filled)
        edges = edges.difference(filled.boundary)
    return area, edges
