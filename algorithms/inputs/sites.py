"""The places that a hot-spot map tests: the cells of a grid, or the user's own features."""

from __future__ import annotations

import struct
from dataclasses import dataclass
from typing import Any

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem, QgsGeometry, QgsWkbTypes

from ...core.arrays import Array
from ...core.geometry.locations import Locations
from ...core.geometry.shapes import Shapes
from ...core.hotspots.cells import Cells
from ...core.hotspots.plane import ground_areas
from ...core.weights.graph import Weights
from ...core.weights.recipe import Neighbourhood, Recipe, neighbourhood
from .compass import Compass
from .crs import space_of
from .layer import Layer
from .wkb import from_wkb

NEAREST = 8


@dataclass(frozen=True)
class Sites:
    weights: Weights
    geometries: list[QgsGeometry]
    shapes: Shapes
    wkb_type: Any
    crs: QgsCoordinateReferenceSystem
    areas: Array  # on the ground; 0 for points and lines
    usable: Array  # true where a value can be had
    base: Array | None = None
    cells: Cells | None = None  # of a grid
    layer: Layer | None = None  # or else of the user's features, with their `neighbours`
    neighbours: Neighbourhood | None = None

    def __len__(self) -> int:
        return len(self.geometries)

    @property
    def touching(self) -> Weights:
        """The neighbours by which places join into clusters."""
        return self.weights if self.cells is None else self.cells.touching

    @property
    def outlying(self) -> Array:
        """True for the cells of points that lie far from the main body."""
        return np.zeros(len(self), dtype=bool) if self.cells is None else self.cells.outlying

    @property
    def off_the_map(self) -> Array:
        """True for outlying cells so far away that a map of them would shrink the main body to less than a third."""
        if not self.outlying.any():
            return self.outlying
        centres = self.centres.cartesian
        away = np.linalg.norm(centres - centres[~self.outlying].mean(axis=0), axis=1)
        return away > 3 * away[~self.outlying].max()

    @property
    def centres(self) -> Locations:
        if self.cells is not None:
            return self.cells.centres
        points, surface = self.shapes.locations()
        return Locations(np.nan_to_num(points), surface)

    def name(self, row: int) -> str:
        """A feature's name, or where a cell lies."""
        return Compass(self.shapes, self.outlying).name(row) if self.layer is None else self.layer.place_name(row)

    @property
    def scale(self) -> dict[str, float]:
        """The algorithms' outputs. Either is 0 where there is no such thing."""
        if self.cells is not None:
            return {"CELL_SIZE_USED": self.cells.scale.cell_size, "DISTANCE_USED": self.cells.scale.distance}
        return {"CELL_SIZE_USED": 0.0, "DISTANCE_USED": self.neighbours.recipe.distance if self.neighbours else 0.0}

    @property
    def recipe(self) -> Recipe | None:
        if self.cells is not None:
            return Recipe("band", 1, NEAREST, self.cells.scale.distance, 0, 0.0, "binary", False, False)
        return self.neighbours.recipe if self.neighbours else None

    @classmethod
    def of_cells(cls, cells: Cells, crs: QgsCoordinateReferenceSystem) -> Sites:
        rings = cells.rings
        header = struct.pack("<BIII", 1, 3, 1, rings.shape[1])
        shapes = Shapes([header + ring.tobytes() for ring in rings.astype("<f8")], space_of(crs))
        geometries = [from_wkb(blob) for blob in shapes.blobs]
        areas, usable = cells.cell_area * cells.covered, np.ones(len(rings), dtype=bool)
        return cls(cells.weights, geometries, shapes, QgsWkbTypes.Type.Polygon, crs, areas, usable, cells.base, cells)

    @classmethod
    def of_features(cls, layer: Layer, shapes: Shapes, usable: Array, base: Array | None, until: float) -> Sites:
        """Their neighbours are those within `DISTANCE`, or else Analytic LISA's, with islands linked."""
        run, distance = layer.run, layer.run.number("DISTANCE")
        recipe = Recipe(
            rule="band" if distance else "auto",
            order=1,
            k=int(np.clip((np.sum(usable) - 1) // 3, 1, NEAREST)),
            distance=distance,
            min_neighbours=0,
            snap=0,
            weighting="binary",
            standardise=False,
            link_islands=not distance,
        )
        found, areas = run.compute(
            lambda progress: (neighbourhood(recipe, shapes, usable, None, progress), ground_areas(shapes)), until
        )
        run.skip(SHAPE=True, CELL_SIZE=True, BOUNDARY=True, STUDY_AREA=True)
        layer.note(note for note in found.notes if not note.advises("SNAP"))  # here islands are linked anyway
        geometries = [feature.geometry() for feature in layer.features]
        return cls(
            found.weights, geometries, shapes, layer.wkb_type, layer.crs, areas, usable, base, None, layer, found
        )
