"""The counting parameters, and the counts of points that they ask for."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...core.arrays import Array, spread
from ...core.errors import InputError
from ...core.hotspots.cells import count_in_cells
from ...core.hotspots.incidents import FEWEST_POINTS, Incidents, count_in_polygons, require_points
from ...core.hotspots.lattice import SHAPES
from ...core.limits import require_place_steps
from ...core.weights.recipe import require_geometry
from ..framework import parameters as define
from ..framework.run import Run
from ..framework.translation import tr
from ..inputs.copies import check_copies
from ..inputs.crs import transform, transformed
from ..inputs.fields import Fields
from ..inputs.layer import Layer, PointLayer
from ..inputs.repeats import check_repeated_events
from ..inputs.sites import Sites
from ..inputs.strays import screened


def grid_parameters() -> list[Any]:
    study_areas = tr("Around the points"), tr("Their convex hull")
    return [
        define.layer("BOUNDARY", tr("Boundary of the study area"), define.POLYGONS, optional=True),
        define.real("CELL_SIZE", tr("Cell size in metres (0 = automatic)"), 0, minValue=0),
        define.real("DISTANCE", tr("Distance band in metres (0 = automatic)"), 0, minValue=0),
        *define.advanced(
            define.choice("SHAPE", tr("Shape of the cells"), tr("Hexagons"), tr("Squares")),
            define.choice("STUDY_AREA", tr("Study area, without a boundary"), *study_areas, optional=True),
        ),
    ]


def counting_parameters() -> list[Any]:
    return [
        define.layer("AREAS", tr("Polygons to count in, instead of a grid"), define.POLYGONS, optional=True),
        define.field("BASE_FIELD", tr("Population of those polygons"), True, layer="AREAS"),
        *define.advanced(
            define.field("COUNT_FIELD", tr("Number of incidents at each point"), optional=True),
            define.switch("CAP_COUNTS", tr("Cap the counts of busy spots"), True, optional=True),
        ),
    ]


def spot_settings(run: Run) -> dict[str, Any]:
    """For `core.count_spots`. Cold spots need a study area that the points did not draw, or a background."""
    return {"cap": run.flag("CAP_COUNTS"), "cold": any(map(run.given, ("BOUNDARY", "AREAS", "BACKGROUND")))}


def scale_outputs() -> dict[str, str]:
    return {"CELL_SIZE_USED": tr("Cell size"), "DISTANCE_USED": tr("Band")}


@dataclass(frozen=True)
class Counted:
    """An entry per point that takes part. A multipoint gives one for each of its parts."""

    sites: Sites
    row: Array  # of its feature
    site: Array  # −1 outside them all
    amount: Array
    controls: Array | None  # the background's points at each site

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
    if run.text("BASE_FIELD") and not run.given("AREAS"):
        raise InputError("A population belongs to polygons. Choose the polygons to count in, or clear the population.")
    if run.text("BASE_FIELD") and run.given("BACKGROUND"):
        raise InputError("Give either a population or background points, and not both.")
    own = _Points.of(layer, fields.known)
    others = _Points.of(PointLayer(run, [], 0, "BACKGROUND")) if run.given("BACKGROUND") else None
    groups = [own] if others is None else [own, others]
    if run.given("AREAS"):
        sites, found = _in_areas(groups, until, steps)
    else:
        sites, found = _in_grid(groups, amounts[own.row], until, steps, window)
    site, controls = found[: len(own.row)], found[len(own.row) :]
    if not amounts[own.row[site >= 0]].any():
        raise InputError("Every count is 0. Choose another count field, or clear it to count each point once.")
    _report_outside(own, site)
    _report_outlying(own, site, sites)
    _check_pile(own, site)
    check_repeated_events(fields)
    if others is None:
        return Counted(sites, own.row, site, amounts[own.row], None)
    require_points(int(np.sum(~sites.outlying[controls[controls >= 0]])), len(controls))
    if outside := int(np.sum(controls < 0)):
        run.remark(tr("Background points outside the study area: {count}.").format(count=outside))
    at_risk = np.bincount(controls[controls >= 0], minlength=len(sites))
    _check_outlying_background(own, site, sites, at_risk)
    return Counted(sites, own.row, site, amounts[own.row], at_risk)


@dataclass(frozen=True)
class _Points:
    """A layer's points, without the misplaced ones."""

    layer: Layer
    row: Array
    points: Array
    remote: Array

    @classmethod
    def of(cls, layer: Layer, known: Array | None = None) -> _Points:
        shapes = require_geometry(layer.shapes)
        vertices = shapes.vertices
        if vertices.path_role.any():
            raise InputError(
                "Only points can be counted, but the layer has lines or polygons. Take their centroids first."
            )
        taken = (shapes.present if known is None else known)[vertices.path_owner]
        row, points = vertices.path_owner[taken], vertices.points[taken]
        strays = screened(layer.run, points, shapes.space, lambda point: layer.feature_name(row[point]))
        kept = ~strays.misplaced
        return cls(layer, row[kept], points[kept], strays.remote[kept])

    def in_crs(self, crs: Any) -> Array:
        run = self.layer.run
        return transformed(self.points, transform(self.layer.crs, crs, run.context.transformContext()), run.progress)


def _in_grid(groups: list[_Points], amounts: Array, until: float, steps: int, window: int) -> tuple[Sites, Array]:
    """Return the sites, and the site of each point of all the groups. The `amounts` are those of the first group."""
    layer = groups[0].layer
    run, space, shape = layer.run, require_geometry(layer.shapes).space, layer.run.option("SHAPE", SHAPES)
    boundary = require_geometry(Layer(run, 0, "BOUNDARY", layer.crs).shapes) if run.given("BOUNDARY") else None
    run.skip(STUDY_AREA=boundary is not None)
    points = np.vstack([group.in_crs(layer.crs) for group in groups])
    placed = ~np.isnan(points[:, 0])
    remote = np.concatenate([group.remote for group in groups])
    background = np.ones(len(points) - len(amounts))
    options: dict[str, Any] = {
        "cell_size": run.number("CELL_SIZE"),
        "distance": run.number("DISTANCE"),
        "steps": steps,
        "window": window,
        "hull": run.option("STUDY_AREA", (False, True)),
        "events": int(placed[: len(groups[0].row)].sum()),
        "remote": remote[placed],
        "amounts": np.concatenate([amounts, background])[placed],
    }
    cells = run.compute(
        lambda progress: count_in_cells(Incidents.at(points[placed]), space, boundary, shape, progress, **options),
        until,
    )
    return Sites.of_cells(cells, layer.crs), spread(cells.cell, np.flatnonzero(placed), len(points), -1)


def _in_areas(groups: list[_Points], until: float, steps: int) -> tuple[Sites, Array]:
    """Likewise."""
    run = groups[0].layer.run
    areas = Layer(run, 0, "AREAS")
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
    if base is None and not run.given("BACKGROUND"):
        sites = replace(sites, base=sites.areas)
        run.remark(tr("With no population, the polygons are compared by their incidents per area."))
    points = np.vstack([group.in_crs(areas.crs) for group in groups])
    placed, usable = np.flatnonzero(~np.isnan(points[:, 0])), np.flatnonzero(fields.known)
    found = run.compute(
        lambda progress: count_in_polygons(Incidents.at(points[placed]), shapes, usable, progress), until
    )
    if found.shared:
        text = tr("Points on a border or in an overlap, each of which is counted in its smallest polygon: {count}.")
        run.remark(text.format(count=found.shared))
    return sites, spread(found.polygon, placed, len(points), -1)


def _report_outside(own: _Points, site: Array) -> None:
    """Count the points that are in no site. That is a doubt unless the user drew the study area."""
    run = own.layer.run
    outside = np.flatnonzero(site < 0)
    if not len(outside):
        return
    tell = run.warn
    if run.given("AREAS"):
        text = tr("Points outside the polygons that take part, which are not counted: {count}, such as {feature}.")
    elif run.given("BOUNDARY"):
        text = tr("Points outside the boundary, which are not counted: {count}, such as {feature}.")
    else:
        tell = run.doubt
        text = tr(
            "Points that the layer's CRS puts nowhere on the ground, which are not counted: {count}, such as "
            "{feature}. Correct them, or check the layer's CRS."
        )
    tell(text.format(count=len(outside), feature=own.layer.feature_name(own.row[outside[0]])))


def _report_outlying(own: _Points, site: Array, sites: Sites) -> None:
    far = np.flatnonzero((site >= 0) & sites.outlying[site])
    if len(far):
        text = tr(
            "Points far from all the others, which are counted in cells of their own: {count}, such as {feature}. "
            "They change neither the cell size, the band nor the test of the other cells. If they are misplaced, "
            "correct or remove them."
        )
        own.layer.run.warn(text.format(count=len(far), feature=own.layer.feature_name(own.row[far[0]])))


def _check_outlying_background(own: _Points, site: Array, sites: Sites, at_risk: Array) -> None:
    """Warn of outlying incidents that the background does not reach, if they are enough to be a hot spot."""
    unreached = sites.outlying & (at_risk + sites.weights.matrix @ at_risk == 0)
    alone = np.flatnonzero((site >= 0) & unreached[site])
    if len(alone) >= FEWEST_POINTS:
        text = tr(
            "Far-off points with no background point near them, which may look hot for that reason alone: {count}, "
            "such as {feature}. Extend the background to them, or give a boundary that leaves them out."
        )
        own.layer.run.doubt(text.format(count=len(alone), feature=own.layer.feature_name(own.row[alone[0]])))


def _check_pile(own: _Points, site: Array) -> None:
    run, points, row = own.layer.run, own.points[site >= 0], own.row[site >= 0]
    if (pile := run.compute(lambda _: Incidents.at(points).pile(), 0)) is not None:
        text = tr(
            "{count} points lie at exactly the same place, {x:.10g}, {y:.10g}, such as {feature}. If a geocoder put "
            "the addresses that it could not find there, filter them out."
        )
        x, y = points[pile.point]
        text = text.format(count=pile.count, x=x, y=y, feature=own.layer.feature_name(row[pile.point]))
        (run.warn if run.flag("CAP_COUNTS") else run.doubt)(text)  # capped, it hides nothing
