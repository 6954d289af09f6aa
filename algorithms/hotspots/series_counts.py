"""The table of counts behind Hot spots over time, and its screening."""

from __future__ import annotations

import numpy as np

from ...core.arrays import Array
from ...core.counts.calendar import Calendar
from ...core.counts.expected import divided
from ...core.counts.screening import screen, screen_values
from ...core.counts.table import CountTable
from ...core.counts.zones import by_zone
from ...core.hotspots.incidents import Incidents
from ...core.limits import MOST_PLACE_STEPS
from ...core.time.steps import Steps
from ...core.weights.recipe import require_geometry
from ..framework.translation import tr
from ..inputs.layer import Layer
from ..inputs.sites import Sites
from .incidents import Counted

FEWEST_REPEATS = 1.5  # rows per place, on average, below which a layer is a list of events and no panel
UNKNOWN_SHARE = 0.2  # of a site's usual incidents, from which blanks make its step a gap


def event_table(layer: Layer, counted: Counted, amounts: Array, days: Array, steps: Steps) -> tuple[CountTable, Array]:
    """Return the table of the counted points, and where blanks leave a gap, by site and step. Warn of its faults.

    The places of a table of counts are its own. Those of a list of incidents are the sites that they fall in.
    """
    site = np.full(len(layer), -1, dtype=np.int64)
    inside = counted.site >= 0
    site[counted.row[inside]] = counted.site[inside]
    parts = np.bincount(counted.row[inside], minlength=len(layer))  # of a multipoint, each of which counts
    cases = amounts * np.maximum(parts, 1)
    calendar = Calendar.in_steps(days, steps)

    points = np.vstack([counted.sites.shapes.middles, [np.nan, np.nan]])[site]
    if layer.run.text("COUNT_FIELD"):
        own = require_geometry(layer.shapes).middles
        places = len(Incidents.at(own[site >= 0]).places)
        if places * FEWEST_REPEATS <= np.sum(site >= 0) and places * len(steps) <= MOST_PLACE_STEPS:
            points = np.where(((site >= 0) | np.isnan(amounts))[:, None], own, np.nan)
    table = layer.compute(lambda _: CountTable.of(points, cases, calendar=calendar), 0)
    layer.note(layer.compute(lambda progress: screen(table, progress=progress), 0))

    gaps = _gaps(table, site, len(counted.sites))
    if gaps.any():
        text = tr("A blank count is unknown, and no zero. Places and steps that are not tested for that: {count}.")
        layer.run.warn(text.format(count=int(gaps.sum())))
    return table, gaps


def _gaps(table: CountTable, site: Array, site_count: int) -> Array:
    """Return the sites and steps in which places that have much of the site's incidents are blank."""
    gaps = np.zeros((site_count, table.shape[1]), dtype=bool)
    if table.blank.any():
        site_of_place = np.zeros(table.shape[0], dtype=np.int64)  # a place that is always blank has no weight
        site_of_place[table.place[table.rows]] = site[table.rows]
        rates = divided(table.cells.sum(axis=1), table.coverage.sum(axis=1))[:, None]
        unknown = divided(by_zone(site_of_place, rates * (1 - table.coverage)), by_zone(site_of_place, rates))
        gaps[: len(unknown)] = unknown >= UNKNOWN_SHARE
    return gaps


def panel_table(layer: Layer, sites: Sites, place: Array, step: Array, steps: Steps, values: Array) -> CountTable:
    """Return the table of a panel, and warn of its faults. The `layer` has one feature for each `place`.

    The arrays have an entry per row, with NaN or −1 for what it lacks.
    """
    points = np.vstack([sites.shapes.middles, [np.nan, np.nan]])[place]
    table = CountTable.of(points, values, calendar=Calendar(step, np.arange(len(steps)), steps.starts, steps))
    doubts = layer.compute(lambda progress: screen_values(table, progress), 0)
    layer.run.note(doubt.named(lambda row: layer.feature_name(place[row])) for doubt in doubts)
    return table
