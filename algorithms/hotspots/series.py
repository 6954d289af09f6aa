"""A value for each place and step in time: from dated points, from a long panel, or from a field per period."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...core.arrays import Array, spread
from ...core.counts.table import CountTable
from ...core.errors import InputError
from ...core.geometry.sameness import place_numbers
from ...core.limits import require_place_steps
from ...core.time.date_numbers import NUMBERED_FROM
from ...core.time.steps import STEPS, Steps, event_steps, label, panel_steps
from ...core.time.text_dates import dates_in_names
from ...core.weights.recipe import require_geometry
from ..framework.figures import Many
from ..framework.run import Run
from ..framework.translation import tr
from ..inputs.copies import check_copies
from ..inputs.dates import dates_of, note_reading
from ..inputs.fields import Fields
from ..inputs.layer import Layer, PointLayer
from ..inputs.sites import Sites
from .incidents import amounts_of, count_points
from .series_counts import FEWEST_REPEATS, event_table, panel_table

READ, PLACED = 0.15, 0.25  # of the run


@dataclass(frozen=True)
class Series:
    layer: Layer
    features: int  # that the layer had
    sites: Sites
    steps: Steps
    values: Array  # a row per site and a column per step
    counted: bool
    table: CountTable  # the rows behind the values


def read_series(run: Run) -> Series:
    time, field, periods = run.text("TIME_FIELD"), run.text("FIELD"), run.fields("PERIOD_FIELDS")
    if bool(periods) == bool(time) or (periods and field):
        raise InputError(
            "Choose one way to give the time: a date field, for points to count; a date field and a field of values, "
            "for places that are repeated per period; or a field per period."
        )
    if not (periods or field):
        return _events(run, time)
    if run.given("AREAS") or run.given("BOUNDARY") or run.text("COUNT_FIELD") or run.number("CELL_SIZE"):
        raise InputError(
            "The boundary, the polygons, the cell size and the number of incidents are for counting points, but here "
            "the values come from fields. Clear those settings, or clear the fields of values."
        )
    if run.text("BASE_FIELD"):
        raise InputError("A population is used only with counted points. Calculate the rates first, and clear it.")
    run.skip(CAP_COUNTS=True)
    return _wide(run, periods) if periods else _long(run, time, field)


def _events(run: Run, time: str) -> Series:
    layer = PointLayer(run, [time, run.text("COUNT_FIELD")], READ)
    if require_geometry(layer.shapes).vertices.path_role.any():
        raise InputError("The layer has lines or polygons, which cannot be counted. Choose the field of values too.")
    fields = Fields(layer)
    days, amounts = dates_of(fields, time), amounts_of(fields)
    if not fields.known.any():
        raise InputError("No feature has a place, a date and a value together. Check the fields.")
    steps, step = event_steps(days[fields.known], run.option("STEP", STEPS)), np.full(len(layer), -1, dtype=np.int64)
    step[fields.known] = steps.step
    for partial in steps.partial:
        text = tr("The dates cover only {share:.0%} of the step {step}. It is kept, and may show fewer spots.")
        run.remark(text.format(share=partial.share, step=label(partial.start, steps.unit)))
    counted = count_points(fields, amounts, PLACED, len(steps), run.integer("WINDOW"))
    values = counted.totals(step, len(steps))
    if len(empty := np.flatnonzero(np.nansum(values, axis=0) == 0)):
        text = tr("Steps without any point, in which no place is hot or cold: {count}, such as {step}.")
        run.warn(text.format(count=len(empty), step=steps.labels()[empty[0]]))
    table, gaps = event_table(layer, counted, amounts, days, steps)
    return Series(layer, len(layer), counted.sites, steps, np.where(gaps, np.nan, values), True, table)


def _long(run: Run, time: str, field: str) -> Series:
    layer = Layer(run, READ)
    shapes, fields, features = require_geometry(layer.shapes), Fields(layer), len(layer)
    located = np.flatnonzero(shapes.present)
    place = np.full(len(layer), -1, dtype=np.int64)
    place[located] = place_numbers(shapes, located)
    days, values = dates_of(fields, time, place), fields.varying(field)
    if len(rows := np.flatnonzero(fields.known)) < FEWEST_REPEATS * max(len(np.unique(place[rows])), 1):
        raise InputError(
            "The layer's places are not repeated from period to period, so “{field}” has no series at any of them. To "
            "count the points over time, clear that field. To follow its values, join each point to a zone first.",
            field=field,
        )
    steps = panel_steps(days[rows], place[rows], run.option("STEP", STEPS))
    first = located[np.unique(place[located], return_index=True)[1]]
    table = _means(run, place[rows], steps, values[rows], len(first))
    # A field that is the same in all of a place's periods, such as its name, describes the place.
    described = []
    for name in layer.fields.names():
        labels = np.array(layer.labels(name), dtype=object)
        if (labels[located] == labels[first[place[located]]]).all():
            described.append(name)
    layer.reduce(first, described)
    sites = Sites.of_features(layer, shapes.subset(first), ~np.isnan(table).all(axis=1), None, PLACED)
    step = spread(steps.step, rows, features, -1)
    return Series(layer, features, sites, steps, table, False, panel_table(layer, sites, place, step, steps, values))


def _wide(run: Run, names: list[str]) -> Series:
    layer, names = Layer(run, READ), list(dict.fromkeys(names))
    shapes, fields = require_geometry(layer.shapes), Fields(layer)
    values = fields.periods(names)
    check_copies(fields)
    stored = sorted(names, key=lambda name: layer.fields.indexOf(layer.field_name(name)))
    if (read := dates_in_names(stored)) is not None:
        days = read.days[[stored.index(name) for name in names]]
        note_reading(run, read)
    else:
        days = (NUMBERED_FROM + 1 - 1970 + np.arange(len(names))).astype("datetime64[Y]").astype("datetime64[D]")
        text = tr(
            "The fields' names hold no dates. They are taken in the order given, and play as the years from {year}."
        )
        run.remark(text.format(year=NUMBERED_FROM + 1))
    place, period = np.nonzero(~np.isnan(values) & fields.known[:, None])
    if not len(place):
        raise InputError("No feature has a place, a date and a value together. Check the fields.")
    steps = panel_steps(days[period], place, run.option("STEP", STEPS))
    table = _means(run, place, steps, values[place, period], len(layer))
    sites = Sites.of_features(layer, shapes, fields.known, None, PLACED)
    counts = panel_table(layer, sites, place, steps.step, steps, values[place, period])
    return Series(layer, len(layer), sites, steps, table, False, counts)


def _means(run: Run, place: Array, steps: Steps, values: Array, places: int) -> Array:
    """A row per place and a column per step, with NaN for the gaps. It tells the user of whatever is irregular."""
    require_place_steps(places * len(steps))
    slot = (place.astype(np.int64) * len(steps) + steps.step).astype(np.intp)
    counts = np.bincount(slot, minlength=places * len(steps))
    table = np.where(counts > 0, np.bincount(slot, values / counts[slot], len(counts)), np.nan).reshape(places, -1)
    if counts.max() > 1:
        text = tr(
            "Where a place has several values in one step, their mean is used. Places and steps like that: {count}."
        )
        (run.warn if run.option("STEP", STEPS) == "auto" else run.remark)(text.format(count=int(np.sum(counts > 1))))
    gaps = np.isnan(table[~np.isnan(table).all(axis=1)])
    if gaps.any():
        text = tr(
            "The panel has gaps: {count:# value is|# values are} missing, at {places:# place|# places}. Each place is "
            "judged on the steps that it has. Places whose last step is an earlier one: {ended}."
        )
        run.warn(text.format(count=Many(gaps.sum()), places=Many(gaps.any(axis=1).sum()), ended=int(gaps[:, -1].sum())))
    if steps.skipped:
        run.warn(tr("Steps for which no place has a value, which are skipped: {count}.").format(count=steps.skipped))
    return table
