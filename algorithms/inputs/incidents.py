"""The counting parameters, and the counts of points that they ask for."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...core.arrays import Array
from ...core.errors import InputError
from ...core.hotspots.cells import count_in_cells
from ...core.hotspots.incidents import Incidents, count_in_polygons
from ...core.hotspots.lattice import SHAPES
from ...core.limits import require_place_steps
from ...core.weights.recipe import require_geometry
from ..framework import parameters as define
from ..framework.translation import tr
from .copies import check_copies
from .crs import transform, transformed
from .fields import Fields
from .layer import Layer
from .sites import Sites
from .strays import screened

UNEQUAL_AREAS = 4  # the ratio of the larger polygons to the smaller from which raw counts mostly show size


def counting_parameters() -> list[Any]:
    return [
        define.layer("BOUNDARY", tr("Boundary of the study area"), define.POLYGONS, optional=True),
        define.layer("AREAS", tr("Polygons to count in, instead of a grid"), define.POLYGONS, optional=True),
        define.field("BASE_FIELD", tr("Population of those polygons (turns counts into rates)"), True, layer="AREAS"),
        *define.advanced(
            define.field("COUNT_FIELD", tr("Number of incidents at each point"), optional=True),
            define.choice("SHAPE", tr("Shape of the cells"), tr("Hexagons"), tr("Squares")),
            define.real("CELL_SIZE", tr("Cell size in metres (0 = automatic)"), 0, minValue=0),
            define.real("DISTANCE", tr("Distance in metres (0 = automatic)"), 0, minValue=0),
        ),
    ]


def scale_outputs() -> dict[str, str]:
    return {"CELL_SIZE_USED": tr("Cell size"), "DISTANCE_USED": tr("Band")}


@dataclass(frozen=True)
class Counted:
    """An entry per point that takes part. A multipoint gives one for each of its parts."""

    sites: Sites
    row: Array  # of its feature
    site: Array  # −1 outside them all
    amount: Array

    def totals(self, step: Array | None = None, steps: int = 1) -> Array:
        """A row per site and a column per step. `step` is each feature's."""
        inside = self.site >= 0
        slot = self.site[inside] * steps + (0 if step is None else step[self.row[inside]])
        totals = np.bincount(slot.astype(np.intp), self.amount[inside], len(self.sites) * steps).reshape(-1, steps)
        return np.where(self.sites.usable[:, None], totals, np.nan)


def amounts_of(fields: Fields) -> Array:
    name = fields.run.text("COUNT_FIELD")
    return fields.counts(name) if name else np.ones(len(fields.layer))


def count_points(fields: Fields, amounts: Array, until: float, steps: int = 1, window: int = 1) -> Counted:
    """The features that have a value in every field read."""
    run, layer = fields.run, fields.layer
    shapes = require_geometry(layer.shapes)
    vertices = shapes.vertices
    if vertices.path_role.any():
        raise InputError("Only points can be counted, but the layer has lines or polygons. Take their centroids first.")
    taken = fields.known[vertices.path_owner]
    row, points = vertices.path_owner[taken], vertices.points[taken]
    if run.text("BASE_FIELD") and not run.given("AREAS"):
        raise InputError("A population belongs to polygons. Choose the polygons to count in, or clear the population.")
    strays = screened(run, points, shapes.space, lambda point: layer.feature_name(vertices.path_owner[taken][point]))
    row, points, remote = row[~strays.misplaced], points[~strays.misplaced], strays.remote[~strays.misplaced]
    if run.given("AREAS"):
        sites, site = _in_areas(layer, points, row, until, steps)
    else:
        sites, site = _in_grid(layer, points, row, remote, until, steps, window)
    if not amounts[row[site >= 0]].any():
        raise InputError("Every count is 0. Choose another count field, or clear it to count each point once.")
    return Counted(sites, row, site, amounts[row])


def _in_grid(
    layer: Layer, points: Array, row: Array, remote: Array, until: float, steps: int, window: int
) -> tuple[Sites, Array]:
    run, space, shape = layer.run, require_geometry(layer.shapes).space, layer.run.option("SHAPE", SHAPES)
    boundary = require_geometry(Layer(run, 0, "BOUNDARY", layer.crs).shapes) if run.given("BOUNDARY") else None
    placed = ~remote if boundary is None else np.ones(len(row), dtype=bool)
    incidents = run.compute(lambda _: Incidents.at(points[placed]), 0)
    scale = {"cell_size": run.number("CELL_SIZE"), "distance": run.number("DISTANCE")}
    cells = run.compute(
        lambda progress: count_in_cells(
            incidents, space, boundary, shape, progress, steps=steps, window=window, **scale
        ),
        until,
    )
    site = np.full(len(row), -1, dtype=np.int64)
    site[placed] = cells.cell
    if (outside := np.flatnonzero(site < 0)).size:
        if boundary is None:
            text = tr(
                "Stray points far from all the others, which are outside the study area and not counted: {count}, such "
                "as {feature}. If they belong, give a boundary that takes them in."
            )
        else:
            text = tr("Points outside the boundary, which are not counted: {count}, such as {feature}.")
        run.warn(text.format(count=len(outside), feature=layer.feature_name(row[outside[0]])))
    _check_pile(layer, incidents, points[placed], row[placed], site[placed])
    return Sites.of_cells(cells, layer.crs), site


def _in_areas(layer: Layer, points: Array, row: Array, until: float, steps: int) -> tuple[Sites, Array]:
    run, areas = layer.run, Layer(layer.run, 0, "AREAS")
    shapes, fields = require_geometry(areas.shapes), Fields(areas)
    if not shapes.polygonal:
        raise InputError("Points can be counted only in polygons. Choose a layer of polygons, or none for a grid.")
    require_place_steps(len(areas) * steps)
    for name, is_set in (("BOUNDARY", run.given("BOUNDARY")), ("CELL_SIZE", run.number("CELL_SIZE") > 0)):
        if is_set:
            run.warn(tr("“{setting}” is set, but is used only for a grid.").format(setting=run.caption(name)))
    base = fields.base(run.text("BASE_FIELD")) if run.text("BASE_FIELD") else None
    check_copies(fields)
    sites = Sites.of_features(areas, shapes, fields.known, base, until - 0.05)
    moved = transformed(points, transform(layer.crs, areas.crs, run.context.transformContext()), run.progress)
    placed = ~np.isnan(moved[:, 0])
    incidents = run.compute(lambda _: Incidents.at(moved[placed]), 0)
    usable = np.flatnonzero(fields.known)
    found = run.compute(lambda progress: count_in_polygons(incidents, shapes, usable, progress), until)
    site = np.full(len(row), -1, dtype=np.int64)
    site[placed] = found.polygon
    if (outside := np.flatnonzero(site < 0)).size:
        text = tr("Points outside the polygons that take part, which are not counted: {count}, such as {feature}.")
        run.warn(text.format(count=len(outside), feature=layer.feature_name(row[outside[0]])))
    if found.shared:
        text = tr("Points on a border or in an overlap, each of which is counted in its smallest polygon: {count}.")
        run.remark(text.format(count=found.shared))
    small, large = np.quantile(sites.areas[usable], [0.1, 0.9])
    if base is None and large > UNEQUAL_AREAS * small:
        run.doubt(
            tr(
                "The polygons differ greatly in size, and a larger one catches more points for that reason alone. "
                "Unless their populations are alike, give the population, or count in a grid."
            )
        )
    _check_pile(layer, incidents, points[placed], row[placed], site[placed])
    return sites, site


def _check_pile(layer: Layer, incidents: Incidents, points: Array, row: Array, site: Array) -> None:
    pile = Incidents(incidents.places, incidents.place[site >= 0]).pile()
    if pile is not None:
        first = np.flatnonzero(site >= 0)[pile.point]
        text = tr(
            "{count} points lie at exactly the same place, {x:.10g}, {y:.10g}, such as {feature}. Geocoders put the "
            "addresses that they cannot find at one default place, which then looks hot. If that is the cause, filter "
            "those points out."
        )
        x, y = points[first]
        layer.run.doubt(text.format(count=pile.count, x=x, y=y, feature=layer.feature_name(row[first])))
