"""What a layer's CRS says about distances, and taking many points from one CRS to another."""

from __future__ import annotations

import math
import re

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCoordinateTransformContext,
    QgsCsException,
    QgsLineString,
)

from ...core.arrays import Array, slices
from ...core.errors import InputError
from ...core.geometry.ellipsoid import WGS84, Ellipsoid
from ...core.geometry.space import Space
from ...core.progress import SILENT, Progress
from ..framework.qgis_compat import WKT2

EARTH = 0.01  # the share by which the Earth's many ellipsoids and spheres may differ from WGS 84, which stands for all
_NUMBER = r"\s*([0-9.eE+-]+)"
_NAME = r'"(?:[^"]|"")*"'


def space_of(crs: QgsCoordinateReferenceSystem) -> Space:
    """From the WKT. `isGeographic` is false for degrees with a datum shift, and `mapUnits` lacks some units."""
    if not crs.isValid():
        return Space()
    text = crs.toWkt(WKT2)
    angular = text.partition(",CS[")[2].lower().startswith(("ellipsoidal", "spherical"))
    # A polar plane's axes state angles too: those of their meridians.
    stated = re.search(rf"\bCS\[.*?{'ANGLE' if angular else 'LENGTH'}UNIT\[{_NAME},{_NUMBER}", text, re.DOTALL)
    if stated is None:
        raise InputError("The layer's CRS does not state its unit. Assign a CRS that does, or none.")
    unit = float(stated[1])
    figure = re.search(rf"\bELLIPSOID\[{_NAME},{_NUMBER},{_NUMBER}(?:,\s*LENGTHUNIT\[{_NAME},{_NUMBER})?", text)
    if figure is None:  # a local grid, on no body
        return Space("planar", unit)
    own = Ellipsoid(float(figure[1]) * float(figure[3] or 1), 1 / float(figure[2]) if float(figure[2]) else 0.0)
    body = WGS84 if abs(own.radius / WGS84.radius - 1) < EARTH else own
    if angular:
        return Space("geographic", round(math.degrees(unit), 12), body)
    definition = crs.toProj()
    if "+proj=geocent" in definition:
        raise InputError("The layer's CRS is geocentric, so x and y alone give no place. Reproject it to degrees.")
    sphere = all(part in definition for part in ("+proj=merc", "+a=6378137", "+b=6378137"))
    if ("+proj=webmerc" in definition or sphere) and body == WGS84:
        return Space("mercator", unit)
    projection = _Projection(crs, figure[0] + ("]]" if figure[3] else "]"))
    return Space("planar", unit, body, projection if projection.possible else None)


class _Projection:
    """Between a projected CRS and degrees on its own ellipsoid, given as WKT, which needs no change of datum."""

    def __init__(self, crs: QgsCoordinateReferenceSystem, ellipsoid: str) -> None:
        axes = 'CS[ellipsoidal,2],AXIS["longitude",east],AXIS["latitude",north],ANGLEUNIT["degree",0.0174532925199433]'
        degrees = QgsCoordinateReferenceSystem.fromWkt(f'GEOGCRS["unknown",DATUM["unknown",{ellipsoid}],{axes}]')
        self._ways = [transform(*ends, QgsCoordinateTransformContext()) for ends in ((crs, degrees), (degrees, crs))]
        self.possible = all(way.isValid() and not way.isShortCircuited() for way in self._ways)

    def to_degrees(self, points: Array) -> Array:
        return transformed(points, self._ways[0])

    def from_degrees(self, points: Array) -> Array:
        return transformed(points, self._ways[1])


def transform(
    source: QgsCoordinateReferenceSystem, target: QgsCoordinateReferenceSystem, context: QgsCoordinateTransformContext
) -> QgsCoordinateTransform:
    found = QgsCoordinateTransform(source, target, context)
    found.setBallparkTransformsAreAppropriate(True)
    return found


def transformed(points: Array, way: QgsCoordinateTransform, progress: Progress = SILENT) -> Array:
    """NaN where a point has no place in the target. Without either CRS, nothing changes."""
    if way.isShortCircuited():
        return points
    found, finite = np.full(points.shape, np.nan), np.flatnonzero(np.isfinite(points).all(axis=1))
    for block in slices(len(finite), 50_000):
        found[finite[block]] = _converted(points[finite[block]], way, progress)
    found[~np.isfinite(found).all(axis=1)] = np.nan
    return found


def _converted(points: Array, way: QgsCoordinateTransform, progress: Progress) -> Array:
    progress.check()
    line = QgsLineString(*points.T.tolist())
    try:
        line.transform(way)
    except QgsCsException:  # one bad point fails them all
        if len(points) == 1:
            return points * np.nan
        return np.vstack([_converted(half, way, progress) for half in np.array_split(points, 2)])
    return np.frombuffer(line.asWkb().data()[9:], "<f8").reshape(-1, 2)
