"""Checks that the smallest counts are there.

If only the places with cases take part, small places have high rates and nothing else, and so become clusters.
"""

from __future__ import annotations

import numpy as np
from scipy import stats

from ..arrays import Array
from ..errors import Count, Doubt, Remedy
from .expected import divided, independent_rates
from .table import CountTable

MANY = 7  # rows that are expected to have a count which none has. By chance that happens with probability e⁻⁷
SHARE_OF_BLANKS = 0.1  # that are expected to have such a count. For blanks that fall at random it is about 1/rows
CASES_PER_PLACE = 1.5  # over the whole time, below which so many places are absent that it matters


def telling_blanks(table: CountTable) -> Doubt | None:
    """Look for blanks that stand for zero, or for small counts that were suppressed."""
    blanks = np.isnan(table.cases) & (table.place >= 0)
    if table.base is not None:
        blanks &= table.base > 0
    if not blanks.any():
        return None
    known = table.cases[table.rows]
    smallest = known[known > 0].min()
    has_zeros = bool((known == 0).any())
    expected = _expected_by_row(table)

    # The chance, for each row, of a count in the range that no row has.
    chance = stats.poisson.cdf(np.ceil(smallest) - 1, expected) - has_zeros * np.exp(-expected)
    among_blanks = chance[blanks].sum()
    in_all = among_blanks + chance[table.rows].sum()
    if among_blanks < SHARE_OF_BLANKS * blanks.sum() and in_all < MANY:
        return None
    if smallest > 1:
        return Doubt(
            "The missing counts seem to be the smallest ones: {count:# is|# are} missing, and no count from 1 to "
            "{below} is left. Where small counts are suppressed, a small place takes part only if its rate is high, "
            "which makes false clusters. Get the full counts, or use larger areas or longer periods.",
            count=Count(blanks.sum()),
            below=Count(np.ceil(smallest) - 1),
        )
    return Doubt(
        "{count:# count is|# counts are} blank, and none is 0, as after a join. Blanks are read as unknown, so only "
        "places with cases take part, which makes false clusters. If they mean that there were no cases, make them 0.",
        Remedy("To do so, set what a blank count means (BLANKS) to zero.", "BLANKS"),
        count=Count(blanks.sum()),
    )


def _expected_by_row(table: CountTable) -> Array:
    """Return what each row, blank or not, would expect if risk were even."""
    rows = table.rows
    if table.base is not None:
        groups = table.group.max() + 1
        cases = np.bincount(table.group[rows], table.cases[rows], groups)
        people = np.bincount(table.group[rows], table.base[rows], groups)
        return np.nan_to_num(table.base) * divided(cases, people)[table.group]
    placed = table.place >= 0
    cell = table.place[placed], table.calendar.step[placed]
    rows_in_cell = table.by_cell(table.place[placed], table.calendar.date[placed], np.ones(placed.sum()))
    expected = np.zeros(len(placed))
    expected[placed] = independent_rates(table.cells, table.coverage)[cell] / rows_in_cell[cell]
    return expected


def absent_zeros(table: CountTable) -> Doubt | None:
    """Look for a table from which the rows of no cases were left out, and their population with them.

    Over time the population of such rows is filled in, so only places that have no row at all are lost.
    """
    if table.base is None or np.isnan(table.cases[table.place >= 0]).any():
        return None
    if table.dated:
        present = table.rows_per_place > 0
        cases = table.by_place(table.cases)[present]
        people = divided(table.by_place(table.base), table.rows_per_place)[present]
        expected = people * table.total / people.sum()
        if cases.mean() >= CASES_PER_PLACE:
            return None
    else:
        cases = table.cases[table.rows]
        expected = _expected_by_row(table)[table.rows]
    if (cases == 0).any() or (cases % 1 != 0).any() or np.exp(-expected).sum() < MANY:
        return None
    return Doubt(
        "Every row has at least one case, though about {count} should have none. If the rows without cases were left "
        "out, so was their population, and small places look like clusters. Join the cases to the full table of "
        "populations, with 0 where there are none.",
        count=Count(round(np.exp(-expected).sum())),
    )
