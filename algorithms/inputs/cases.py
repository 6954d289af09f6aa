"""Dated cases, for the outbreak scan."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...core.arrays import Array, spread
from ...core.errors import InputError
from ...core.hotspots.steps import STEPS, Steps, event_steps, watching_unit
from ..framework.run import Run
from ..framework.translation import tr
from .dates import dates_of
from .fields import Fields
from .layer import Layer

WEEKDAYS_FROM = 56  # days. With fewer, keeping the weekdays leaves too little to shuffle
COMPLETE = 0.95  # of the places and dates have a row, in a table whose population is given for each date
DAY = np.timedelta64(1, "D")


@dataclass(frozen=True)
class DatedCases:
    """The arrays have an entry per feature."""

    layer: Layer
    steps: Steps
    days: Array
    step: Array  # NaN where it takes no part
    cases: Array
    base: Array | None
    now: bool

    @property
    def last(self) -> np.datetime64:
        return self.days[~np.isnan(self.step)].max()

    @property
    def total(self) -> float:
        return float(self.cases[~np.isnan(self.step)].sum())

    @property
    def cycle(self) -> int:
        return 7 if self.steps.unit == "day" and len(self.steps) >= WEEKDAYS_FROM else 1

    def days_of(self, run: slice) -> tuple[np.datetime64, np.datetime64]:
        """Its first and its last. A date that stands for a whole month or year takes in all of it."""
        end = self.steps.ends[run.stop - 1] - DAY
        return self.steps.starts[run.start], min(end, self.last) if self.steps.partial else end

    def recurrence(self, pvalue: float) -> float:
        """The days in which one run per step would give so small a p-value once."""
        return float((self.steps.ends[-1] - self.steps.starts[0]) / DAY) / len(self.steps) / pvalue

    def has_gaps(self, points: Array) -> bool:
        """Whether places and dates without cases have no row, and so no population."""
        known = ~np.isnan(self.step)
        place, day = (np.unique(key, return_inverse=True)[1] for key in (points[known] @ [1, 1j], self.days[known]))
        return len(np.unique(place + 1j * day)) < COMPLETE * (place.max() + 1.0) * (day.max() + 1.0)


def read_cases(run: Run, until: float) -> DatedCases:
    layer = Layer(run, until)
    fields = Fields(layer)
    days = dates_of(fields, run.text("TIME_FIELD"))
    cases, base = (fields.amounts(name) if name else None for name in map(run.text, ("COUNT_FIELD", "BASE_FIELD")))
    if not len(rows := np.flatnonzero(fields.known)):
        raise InputError("No feature has a place, a date and a value together. Check the fields.")
    unit = run.option("STEP", STEPS)
    steps = event_steps(days[rows], watching_unit(days[rows]) if unit == "auto" else unit)
    run.info(
        tr("There are {count} steps, from {first} to {last}.").format(
            count=len(steps), first=steps.labels()[0], last=steps.labels()[-1]
        )
    )
    step, now = spread(steps.step, rows, len(layer)), run.option("WHEN", (True, False))
    return DatedCases(layer, steps, days, step, np.ones(len(layer)) if cases is None else cases, base, now)
