"""Counting points into a grid of equal cells."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, cast

import numpy as np
from shapely.geometry import MultiPolygon, Polygon

from ..arrays import Array, require_choice
from ..errors import InputError
from ..geometry import shapely_compat as geos
from ..geometry.locations import Locations
from ..geometry.shapes import Shapes
from ..geometry.space import DISTORTION, Space
from ..limits import LARGER_CELLS, SHORTER_BAND, require_cells, require_links
from ..progress import Progress
from ..weights.distance import distance_band
from ..weights.graph import Weights
from .footprint import Footprint
from .incidents import Incidents, require_points
from .lattice import COLUMNS, SHAPES, Lattice
from .plane import WIDEST
from .scale import Scale, choose_scale
from .study_area import StudyArea, boundary_area, hull_area, split_edges

SLIVER = 0.02  # of a cell. One with less inside the study area is kept only if it holds a point, and counts as this
OCCUPIED = 1 / 3  # the least share of a cell with a point, where the edge was drawn from points and so is uncertain
FEWEST = 9  # cells
TOUCHING = 1.5  # cells between centres, which takes in a square's corners and no hexagon of the second ring
CURVED_SIDE = 10_000  # metres; a longer side of a cell gets more vertices, to follow its curve in degrees


@dataclass(frozen=True)
class Cells:
    cell: Array  # of each point; −1 outside the study area
    rings: Array  # in the layer's coordinates
    covered: Array  # the share of each cell that lies in the study area
    weights: Weights
    touching: Weights
    scale: Scale
    area: float  # of the study area
    cell_area: float
    centres: Locations

    @property
    def base(self) -> Array | None:
        """A cell on the edge catches fewer points. Taking its share for its population keeps it from looking cold."""
        return None if (self.covered == 1).all() else self.covered


def count_in_cells(
    incidents: Incidents,
    space: Space,
    boundary: Shapes | None,
    shape: str,
    progress: Progress,
    *,
    cell_size: float = 0.0,
    distance: float = 0.0,
    steps: int = 1,
    window: int = 1,
    hull: bool = False,
    events: int | None = None,
) -> Cells:
    """The cells that meet the study area, empty ones too.

    Without a boundary that follows the points, or is their `hull`. Only the first so many points are `events`, and the
    others a background. The other keywords are those of `choose_scale`.
    """
    require_choice("shape", shape, SHAPES)
    require_points(len(incidents.place[:events]))
    space = _grid_space(space, incidents.places, shape)
    if boundary is None:
        study = hull_area(incidents.places, space, follow=not hull)
    else:
        study = boundary_area(incidents.places, boundary.in_space(space))
    own = incidents.place[:events]
    require_points(int(study.inside[own].sum()), len(own))
    progress.set(0.3)
    area, places = study.area, int(np.sum(study.inside & (np.bincount(own, minlength=len(study.inside)) > 0)))
    scale = choose_scale(area, int(study.inside[own].sum()), places, shape, cell_size, distance, steps, window)
    origin = study.bounds[:2]
    if space.curved:  # through the plane's centre, since an edge that is straight in one CRS bends in another
        repeat = scale.cell_size * np.array([1, 2 * Lattice.row_height(shape)])
        origin = np.floor(origin / repeat) * repeat
    lattice = Lattice(shape, scale.cell_size, origin)
    _require_room(lattice, study, scale.distance, steps)

    # A point on the study area's upper or right edge belongs to the square before it.
    inner = study.bounds[2:] - 1e-9 * lattice.size
    occupied = lattice.cells_of(np.minimum(study.places[study.inside], inner))
    cover = _coverage if study.footprint is None else _sampled_coverage
    cells, covered = cover(lattice, study, progress.part(0.3, 0.8))
    kept = np.union1d(cells[covered >= SLIVER], occupied)
    if len(kept) < FEWEST:
        raise InputError(
            "Cells of {size:g} are too large for this study area, which holds only {count}. Choose a smaller cell "
            "size, or leave it at 0.",
            size=lattice.size,
            count=len(kept),
        )
    at = np.minimum(np.searchsorted(cells, kept), len(cells) - 1)
    cell = np.full(len(incidents.places), -1, dtype=np.int64)
    cell[study.inside] = np.searchsorted(kept, occupied)
    centres, geographic = study.plane.for_distances(lattice.centres(kept))
    per_side = int(min(lattice.size / CURVED_SIDE, 7)) + 1 if space.curved else 1
    covered = np.maximum(covered[at] * (cells[at] == kept), SLIVER)
    if study.footprint is not None:
        covered = np.where(np.isin(kept, occupied), np.maximum(covered, OCCUPIED), covered)
    return Cells(
        cell=cell[incidents.place],
        rings=study.plane.rings(lattice.rings(kept, per_side)),
        covered=covered,
        weights=distance_band(centres, scale.distance, geographic, progress.part(0.8, 1)),
        touching=distance_band(centres, TOUCHING * lattice.size, geographic, progress.quiet()),
        scale=scale,
        area=area if study.footprint is None else float(covered.sum() * lattice.area),
        cell_area=lattice.area,
        centres=Locations(centres, geographic),
    )


def _grid_space(space: Space, places: Array, shape: str) -> Space:
    """Hexagons are laid on the ground, so that they are the same in any CRS.

    A projection that keeps areas lends its own plane to squares, which then follow its axes, and to a map of the world.
    """
    wide = np.ptp(places, axis=0).max() * space.unit > 2 * WIDEST * space.ellipsoid.radius
    if (shape == "squares" or wide) and space.distortion(places)[1] <= DISTORTION:
        return space.flat
    return space.on_ground(places, beyond=-1)


def _require_room(lattice: Lattice, study: StudyArea, band: float, steps: int) -> None:
    """Refuse a grid whose cells or links would be too many, before any is listed."""
    width = float(study.bounds[2] - study.bounds[0])
    height = float(study.bounds[3] - study.bounds[1])
    across = float(np.sqrt(study.area / lattice.row_height(lattice.shape))) / lattice.size
    whole_cells = across * across  # unlike a power, a product overflows quietly
    cut_cells = study.perimeter / lattice.size / 2
    require_cells(whole_cells + cut_cells, steps)
    if max(width, height) / lattice.size > COLUMNS / 2:
        raise InputError(
            "Cells of {size:g} are too small for a study area whose parts lie {extent:g} apart. Choose a larger cell "
            "size, or analyse each part on its own.",
            size=lattice.size,
            extent=max(width, height),
        )
    cells_in_band = min(np.pi * band**2, study.area) / lattice.area
    require_links(whole_cells * cells_in_band, SHORTER_BAND, LARGER_CELLS)


def _coverage(lattice: Lattice, study: StudyArea, progress: Progress) -> tuple[Array, Array]:
    """The cells that meet the study area, in order, and the share of each that lies in it."""
    parts = geos.polygon_parts(study.polygon)
    rings = [np.array(ring.coords) for part in parts for ring in (part.exterior, *part.interiors)]
    starts = np.vstack([ring[:-1] for ring in rings])
    ends = np.vstack([ring[1:] for ring in rings])
    inner = lattice.inside(starts, ends)
    progress.set(0.3)
    # Steps of a tenth of a cell along the outline miss only a cell of which it cuts off under a quarter of a percent.
    edge = np.unique(np.concatenate([lattice.cells_of(split_edges(ring, lattice.size / 10)) for ring in rings]))
    cells = np.union1d(inner, edge)
    covered = np.ones(len(cells))
    covered[np.searchsorted(cells, edge)] = (
        _areas(lattice.rings(edge), study.polygon, progress.part(0.3, 1)) / lattice.area
    )
    return cells, np.where(covered > 1 - 1e-6, 1.0, covered)


def _sampled_coverage(lattice: Lattice, study: StudyArea, progress: Progress) -> tuple[Array, Array]:
    """The same for a footprint, from a few points in each cell that is in it or beside it."""
    footprint = cast(Footprint, study.footprint)
    inner = footprint.cells_inside(lattice, progress.part(0, 0.3))
    cells = lattice.around(np.union1d(inner, lattice.cells_of(footprint.places)))
    samples = lattice.samples(cells)
    return cells, footprint.covers(samples.reshape(-1, 2), progress.part(0.3, 1)).reshape(len(cells), -1).mean(axis=1)


def _areas(rings: Array, polygon: Any, progress: Progress) -> Array:
    """Of the polygon within each ring. Halving the job clips a detailed polygon to what is near each."""
    if len(rings) <= 8:
        progress.check()
        return np.array([Polygon(ring).intersection(polygon).area for ring in rings])
    areas = np.empty(len(rings))
    order = np.argsort(rings[:, 0, np.ptp(rings[:, 0], axis=0).argmax()])
    for half in np.array_split(order, 2):
        (west, south), (east, north) = rings[half].min(axis=(0, 1)), rings[half].max(axis=(0, 1))
        near = polygon.intersection(Polygon([(west, south), (east, south), (east, north), (west, north)]))
        areas[half] = _areas(rings[half], MultiPolygon(geos.polygon_parts(near)), progress)
    return areas
