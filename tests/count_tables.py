"""Simulated tables of counts, as arrays with a row per place and a column per step."""

import numpy as np
from helpers import grid_points

from spatial_inference import core
from spatial_inference.core.counts.calendar import Calendar
from spatial_inference.core.counts.table import CountTable
from spatial_inference.core.errors import Doubt
from spatial_inference.core.time.steps import event_steps

POINTS = grid_points(7) + np.random.default_rng(0).uniform(0, 0.1, (49, 2))
PEOPLE = np.random.default_rng(1).integers(20_000, 60_000, 49) * 1.0
CORNER = (POINTS < 1.5).all(axis=1)  # 4 places
FAR_CORNER = (POINTS > 4.5).all(axis=1)
EAST = POINTS[:, 0] > 2.5  # 28 places
MONDAY = np.datetime64("2025-01-06")


def means(steps, per_place):
    return np.outer(PEOPLE / PEOPLE.mean(), np.full(steps, float(per_place)))


def drawn(table, seed=0):
    return np.random.default_rng(seed).poisson(table) * 1.0


def rows_of(counts, days_per_step=7, zeros=True):
    """Return the place, the day and the count of each row."""
    place, step = np.divmod(np.arange(counts.size), counts.shape[1])
    kept = zeros | (counts.ravel() != 0)
    return place[kept], MONDAY + step[kept] * days_per_step, counts.ravel()[kept]


def calendar_of(days, unit):
    return Calendar.in_steps(days, event_steps(days, unit))


def table_of(counts, population=False, days_per_step=7, zeros=True):
    place, days, cases = rows_of(counts, days_per_step, zeros)
    calendar = calendar_of(days, "week" if days_per_step == 7 else "day")
    return CountTable.of(POINTS[place], cases, PEOPLE[place] if population else None, calendar=calendar)


def scan_of(counts, population=False, zeros=True, **options):
    place, days, cases = rows_of(counts, 1, zeros)
    steps = (days - MONDAY).astype(int)
    options = {"replicates": 99, **options}
    return core.outbreak_scan(steps, POINTS[place], cases, PEOPLE[place] if population else None, **options)


def doubts(notes):
    return [str(note) for note in notes if isinstance(note, Doubt)]
