"""Taking many points from one CRS to another, and noticing a projection that distorts areas."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsCsException, QgsLineString

from ...core.arrays import Array, slices
from ...core.geometry.space import Space
from ...core.progress import Progress
from ..framework.run import Run
from .layer import space_of

DISTORTION = 0.02  # of areas, up to which a projection's own cells count as equal on the ground


def transformed(
    run: Run, points: Array, source: QgsCoordinateReferenceSystem, target: QgsCoordinateReferenceSystem
) -> Array:
    """Not finite where a point has no place in the target. Without either CRS, nothing changes."""
    if source == target or not (source.isValid() and target.isValid()):
        return points
    transform = QgsCoordinateTransform(source, target, run.context.transformContext())
    blocks = slices(len(points), 50_000)
    return np.vstack([points[:0], *(_converted(points[block], transform, run.progress) for block in blocks)])


def _converted(points: Array, transform: QgsCoordinateTransform, progress: Progress) -> Array:
    progress.check()
    line = QgsLineString(*points.T.tolist())
    try:
        line.transform(transform)
    except QgsCsException:  # one bad point fails them all
        if len(points) == 1:
            return points * np.nan
        return np.vstack([_converted(half, transform, progress) for half in np.array_split(points, 2)])
    return np.frombuffer(line.asWkb().data()[9:], "<f8").reshape(-1, 2)


def ground_crs(run: Run, points: Array, crs: QgsCoordinateReferenceSystem) -> QgsCoordinateReferenceSystem:
    """The CRS itself, unless its areas are untrue where most of the points lie. Then it is degrees."""
    space, degrees = space_of(crs), QgsCoordinateReferenceSystem("EPSG:4326")
    if space.curved or not crs.isValid() or not len(points):
        return crs
    ranks = (np.linspace(0.05, 0.95, 7) * len(points)).astype(int)
    sample = np.vstack([points[np.argpartition(axis, ranks)[ranks]] for axis in points.T])
    step = 10 / space.unit  # ten metres
    here, east, north = (transformed(run, sample + offset, crs, degrees) for offset in ([0, 0], [step, 0], [0, step]))
    if not np.isfinite([here, east, north]).all() or np.array_equal(here, sample):
        return crs
    (a, b), (c, d) = (((other - here + 180) % 360 - 180).T for other in (east, north))
    areas = np.abs(a * d - b * c) * np.prod(Space("geographic").scale_at(here[:, 1]), axis=0) / 100
    return degrees if np.abs(areas - 1).max() > DISTORTION else crs
