"""Dated cases, for the outbreak scan."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...core.arrays import Array
from ...core.counts.calendar import Calendar
from ...core.errors import InputError
from ...core.scan.outbreak import WEEKDAYS
from ...core.time.steps import STEPS, Steps, event_steps, possible_dates, watching_unit
from ..framework.run import Run
from ..framework.translation import tr
from ..inputs.counts import case_counts
from ..inputs.dates import NO_DAY, dates_of
from ..inputs.fields import Fields
from ..inputs.layer import Layer
from ..inputs.pairs import check_exposure
from ..inputs.repeats import check_repeated_events

DAY = np.timedelta64(1, "D")


@dataclass(frozen=True)
class DatedCases:
    """The arrays have an entry per feature."""

    layer: Layer
    calendar: Calendar
    steps: Steps
    last: np.datetime64  # the day up to which they were watched
    cases: Array
    base: Array | None
    now: bool
    weekdays: str  # as `outbreak_scan` takes it

    def days_of(self, run: slice) -> tuple[np.datetime64, np.datetime64]:
        """Return a run's first and last day. A date that stands for a whole month or year takes in all of it."""
        return self.steps.starts[run.start], min(self.steps.ends[run.stop - 1] - DAY, self.last)

    def recurrence(self, pvalue: float) -> float:
        """Return the days in which one run per step would give so small a p-value once."""
        return float((self.steps.ends[-1] - self.steps.starts[0]) / DAY) / len(self.steps) / pvalue


def read_cases(run: Run, until: float) -> DatedCases:
    layer = Layer(run, until)
    fields = Fields(layer)
    last_day = run.day("LAST_DAY")
    days = dates_of(fields, run.text("TIME_FIELD"), last_day=last_day)
    days[~fields.known] = NO_DAY
    count_field = run.text("COUNT_FIELD")
    base_field = run.text("BASE_FIELD")
    cases = case_counts(fields, count_field) if count_field else np.ones(len(layer))
    base = fields.amounts(base_field, gaps=True) if base_field else None  # `core` fills in or reports its blanks
    if base is not None and np.isnan(base).all():
        raise InputError(
            "The field “{field}” has no values. Check the join, or choose another field.", field=base_field
        )
    if not fields.known.any():
        raise InputError("No feature has a place, a date and a value together. Check the fields.")
    check_repeated_events(fields)
    if base is not None:
        check_exposure(fields, base_field, base, cases)

    # A sheet may have its rows ready for the whole year. The period is that of the rows with values.
    known_days = days[fields.known]
    now = run.option("WHEN", (True, False))
    if now and (days > known_days.max()).any():
        text = tr(
            "Every count after {day} is blank, so the scan ends there. If those dates are yet to come, set the last "
            "day (LAST_DAY) to it."
        )
        run.doubt(text.format(day=known_days.max()))
    days[(days < known_days.min()) | (days > known_days.max())] = NO_DAY
    last = possible_dates(days[~np.isnat(days)], last_day)[0][-1]
    watched = np.append(days[~np.isnat(days)], last)
    unit = run.option("STEP", STEPS)
    steps = event_steps(watched, watching_unit(watched) if unit == "auto" else unit)
    calendar = Calendar.in_steps(days, steps, last_day)
    end = last if steps.partial else steps.ends[-1] - DAY
    if last_day is not None:
        end = min(end, last_day)
    labels = steps.labels()
    text = tr("There are {count} steps, from {first} to {last}.")
    run.info(text.format(count=len(steps), first=labels[0], last=labels[-1]))

    weekdays = run.option("WEEKDAYS", WEEKDAYS)
    if steps.unit != "day":
        if weekdays == "allowed":
            run.warn(tr("Weekdays are allowed for only if the time step is a day, and here it is longer."))
        weekdays = "ignored"
    run.skip(BLANKS=not count_field, WEEKDAYS=steps.unit != "day")
    return DatedCases(layer, calendar, steps, end, cases, base, now, weekdays)
