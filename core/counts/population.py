"""The population at risk in each cell, also where the table leaves out its rows of no cases."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..errors import Doubt, Message, Remark
from .expected import divided
from .table import CountTable

NEARLY_ALL = 0.9
SLOW_CHANGE = 0.1  # of a resident population, from one of its dates to the next
TOO_MANY_TO_MISS = 10  # cases on the usual date. A date without any then has a chance of e⁻¹⁰


@dataclass(frozen=True)
class Population:
    cells: Array  # person-time, with a row per place and a column per step
    notes: list[Message]  # on how it was read


def population_at_risk(table: CountTable, base: Array) -> Population:
    """Return the sum of each place's population over the known dates of each step.

    The result is the same whether or not the table has its rows of no cases, as far as its other rows tell.
    """
    rows = table.rows
    keys, first, index, row_counts = np.unique(
        table.place_date[rows], return_index=True, return_inverse=True, return_counts=True
    )
    place, date = np.divmod(keys, table.calendar.date_count)
    people = np.bincount(index, base[rows])
    writes_zeros = bool((table.cases[rows] == 0).any())

    # A list of cases with a population joined on repeats that population on every row.
    all_alike = np.bincount(index, base[rows] != base[rows][first][index]) == 0
    shared = row_counts > 1
    repeated = bool(not writes_zeros and shared.any() and all_alike[shared].mean() >= NEARLY_ALL)
    notes: list[Message] = []
    if repeated:
        people = people / row_counts
        notes.append(Remark("The rows of one place and date repeat its population, so it was counted once."))

    if writes_zeros and not _changes_slowly(place, people):
        # This is a denominator such as the number of tests, and a date without a row had none.
        return Population(table.by_cell(place, date, people), notes)

    # With a row per age group, say, a date that lacks a group's row lacks its people too.
    most_rows = np.zeros(table.shape[0], dtype=np.int64)
    np.maximum.at(most_rows, place, row_counts)
    grouped = not (writes_zeros or repeated)
    whole = row_counts == most_rows[place] if grouped else np.ones(len(keys), dtype=bool)
    if grouped and np.mean(most_rows[most_rows > 0] < most_rows.max()) > 1 - NEARLY_ALL:
        notes.append(
            Doubt(
                "Places have unequal numbers of rows for one date, and no row has 0 cases. If the rows are groups of "
                "people, those without cases lack their population. Add their rows, or clear the population."
            )
        )

    given_people = table.by_cell(place[whole], date[whole], people[whole])
    given_dates = table.by_cell(place[whole], date[whole], np.ones(whole.sum()))
    absent_dates = (_known_dates(table, writes_zeros) - given_dates) * (most_rows > 0)[:, None]
    if not absent_dates.any():
        return Population(given_people, notes)
    usual = _interpolated(divided(given_people, given_dates), given_dates > 0)
    notes.append(Remark("Where a place has no row for a date, it has no cases and the population of its other dates."))
    return Population(given_people + absent_dates * usual, notes)


def _changes_slowly(place: Array, people: Array) -> bool:
    """Return whether this behaves as a resident population does. The entries are in order of place and date."""
    same_place = place[1:] == place[:-1]
    slow = np.abs(np.diff(people)) <= SLOW_CHANGE * people[1:]
    return bool(slow[same_place].sum() >= NEARLY_ALL * same_place.sum())


def _known_dates(table: CountTable, writes_zeros: bool) -> Array:
    """Return the number of dates in each cell on which cases would have been recorded.

    A date that has no row anywhere is a date of no cases, unless the table would have said so, or that is beyond
    belief. Then nobody was looking, as between two surveys.
    """
    calendar = table.calendar
    has_rows = np.bincount(calendar.date[table.place >= 0], minlength=calendar.date_count) > 0
    totals = np.bincount(calendar.date[table.rows], table.cases[table.rows], calendar.date_count)
    zeros_left_out = not writes_zeros and np.median(totals[has_rows]) < TOO_MANY_TO_MISS
    observed = has_rows | zeros_left_out
    place, date = table.unknown_dates
    return calendar.by_step(observed) - table.by_cell(place, date, np.ones(len(place)))


def _interpolated(values: Array, given: Array) -> Array:
    """Return each row with its gaps filled linearly from its `given` entries, and level beyond the outer ones."""
    filled = np.zeros(values.shape)
    steps = np.arange(values.shape[1])
    for place in np.flatnonzero(given.any(axis=1)).tolist():
        filled[place] = np.interp(steps, steps[given[place]], values[place, given[place]])
    return filled
