"""A layer's geometries: flat vertices for the bulk of the work, and repaired Shapely objects where it takes those."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from shapely.errors import ShapelyError
from shapely.geometry import GeometryCollection, LineString, MultiPolygon, Point, Polygon

from ..arrays import Array, slices
from ..errors import InputError
from ..progress import SILENT, Progress
from . import shapely_compat as geos
from .ellipsoid import Surface
from .space import Space, directions_to_degrees, unit_vectors
from .vertices import HOLE, LINE, SHELL, Vertices, read_vertices


class Shapes:
    """Geometries given as WKB (see `read_vertices`) in a `Space`."""

    def __init__(
        self, blobs: Sequence[bytes], space: Space, progress: Progress = SILENT, vertices: Vertices | None = None
    ) -> None:
        self.blobs = blobs
        self.space = space
        self.vertices = vertices or read_vertices(blobs, progress)
        self.present = (self.vertices.counts > 0) & np.isfinite(self.vertices.bounds).all(axis=1)
        self.repaired: set[int] = set()
        self._centroids: Array | None = None

    @classmethod
    def from_shapely(
        cls, geometries: Iterable[Any], geographic: Surface = False, progress: Progress = SILENT
    ) -> Shapes:
        try:
            geometries = geos.objects(geometries)
            rings = geos.polygon_rings(geometries)
            blobs = geos.to_wkb(geometries) if rings is None else geos.LazyWkb(geometries)
        except (TypeError, AttributeError) as error:
            raise InputError("Give a sequence of Shapely geometries ({reason}).", reason=error) from error
        vertices = None if rings is None else Vertices.of_paths(*rings[:3], np.where(rings[3], HOLE, SHELL), len(blobs))
        shapes = cls(blobs, Space.of(geographic), progress, vertices)
        if shapes.vertices.counts[~shapes.present].any():
            return shapes.without(~shapes.present)
        return shapes

    def __len__(self) -> int:
        return len(self.blobs)

    @property
    def polygonal(self) -> bool:
        """Whether every feature with a geometry has a polygon in it."""
        return self._all_have(SHELL)

    @property
    def extended(self) -> bool:
        """Whether every feature with a geometry has a line or a polygon in it."""
        return self._all_have(LINE, SHELL)

    def _all_have(self, *roles: int) -> bool:
        owners = self.vertices.path_owner[np.isin(self.vertices.path_role, roles)]
        return bool(np.bincount(owners, minlength=len(self))[self.present].all())

    @property
    def middles(self) -> Array:
        """Of each feature's box, or a corner that is no possible place; NaN without a geometry."""
        bounds = np.where(self.present[:, None], self.vertices.bounds, np.nan)
        middles = bounds[:, :2] / 2 + bounds[:, 2:] / 2
        # The middle of a feature on both sides of the antimeridian is on the far side of the globe.
        torn = bounds[:, 2] / 2 - bounds[:, 0] / 2 > (self.space.period or np.inf) / 4
        for corner, taken in ((bounds[:, :2], torn), (bounds[:, 2:], False)):
            middles = np.where((taken | self.space.impossible(corner))[:, None], corner, middles)
        return middles

    def in_space(self, space: Space) -> Shapes:
        return self if space == self.space else Shapes(self.blobs, space, vertices=self.vertices)

    def without(self, gone: Array) -> Shapes:
        """The same rows, of which those that are true here have no geometry."""
        return Shapes([b"" if lost else blob for blob, lost in zip(self.blobs, gone.tolist())], self.space)

    def subset(self, rows: Array) -> Shapes:
        """The features at these ascending rows."""
        return self if len(rows) == len(self) else Shapes([self.blobs[row] for row in rows.tolist()], self.space)

    def valid(self, rows: Array) -> Array:
        """New Shapely objects for these rows, repaired where they are invalid."""
        try:
            shapes = geos.from_wkb([self.blobs[row] for row in rows.tolist()])
        except (ShapelyError, ValueError):  # GEOS will not even read an open or collapsed ring
            shapes = geos.objects(self._rebuilt(row) for row in rows.tolist())
        for index in np.flatnonzero(~geos.measure("is_valid", shapes)):
            shapes[index] = geos.make_valid(shapes[index])
            self.repaired.add(int(rows[index]))
        return shapes

    def locations(self, progress: Progress = SILENT) -> tuple[Array, Surface]:
        """The centroids in metres or in degrees, and the surface on which they lie."""
        return self.space.standard(self.centroids(progress)), self.space.surface

    def centroids(self, progress: Progress = SILENT) -> Array:
        """One point per feature in the layer's coordinates; NaN without a geometry."""
        if self._centroids is None:
            self._centroids = self._find_centroids(progress)
        return self._centroids

    def _find_centroids(self, progress: Progress) -> Array:
        vertices, space = self.vertices, self.space
        centres = np.full((len(self), 2), np.nan)
        single = self.present & (vertices.counts == 1)
        centres[single] = vertices.points[vertices.feature_start[:-1][single]]
        rest = np.flatnonzero(self.present & ~single)
        for block in progress.over(slices(len(rest), 2000)):
            centres[rest[block]] = geos.centroids(self.valid(rest[block]))
        if space.period:
            west, _, east, _ = vertices.bounds.T
            for row in np.flatnonzero(self.present & (east - west > space.period / 2)):
                centres[row] = self._centre_across_seam(self.valid(np.array([row]))[0])
        return centres

    def _centre_across_seam(self, shape: Any) -> Array:
        """The centroid of parts that lie on both sides of the antimeridian, such as Fiji's."""
        parts = geos.objects(part for part in getattr(shape, "geoms", [shape]) if not part.is_empty)
        sizes = [geos.measure("area", parts), geos.measure("length", parts), np.ones(len(parts))]
        weights = next(size for size in sizes if size.any())
        centres, period = geos.centroids(parts), self.space.period
        around = unit_vectors(np.column_stack([centres[:, 0] * 360 / period, np.zeros(len(parts))]))
        middle = directions_to_degrees((weights @ around)[None])[0, 0] * period / 360
        centres[:, 0] -= period * np.round((centres[:, 0] - middle) / period)
        return np.average(centres, axis=0, weights=weights)

    def _rebuilt(self, row: int) -> Any:
        vertices = self.vertices
        polygons: list[list[Array]] = []
        scraps = []
        for path in range(*np.searchsorted(vertices.path_owner, [row, row + 1])):
            points, role = vertices.points[slice(*vertices.path_start[path : path + 2])], vertices.path_role[path]
            ring = np.vstack([points, points[[0] * 3]])
            if role == SHELL:
                polygons.append([ring])
            elif role != HOLE:
                scraps.append(LineString(points) if len(points) > 1 else Point(points[0]))
            elif polygons:
                polygons[-1].append(ring)
        if polygons:
            return MultiPolygon([Polygon(rings[0], rings[1:]) for rings in polygons])
        return GeometryCollection(scraps)


def point_array(points: Any, geographic: Surface = False) -> Array:
    """An n × 2 array, from coordinates or from the centroids of Shapely geometries."""
    if any(hasattr(item, "geom_type") for item, _ in zip(points, range(100))):
        return Shapes.from_shapely(points, geographic).centroids()
    try:
        array = np.array(points, dtype=float)
    except (TypeError, ValueError):
        array = np.empty(0)
    if array.ndim != 2 or array.shape[1] != 2:
        raise InputError("Give the locations as an n × 2 array of numbers, or as Shapely geometries.")
    return array
