"""Dates far from all the others, as placeholders and mistyped years are."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Array

MOST = 0.15  # of the rows may be cut off by a gap. More are a part of the period
FEW = 0.02  # of the rows, or two, which a quarter of the others' span cuts off. More need a gap as long as that span
LONGER = 4  # times the longest gap among the others
SHORTEST = 30  # days
SEASON_ROWS = 3  # so many rows within so many days of the others may be another season, and are kept
SEASON_DAYS = 3 * 366
PLACEHOLDER_DAYS = 10 * 366  # one date this far from all the others is a placeholder, however many rows have it
YEARLY_DAYS = 300  # the median gap from which dates are whole years, among which an early one may be a census


@dataclass(frozen=True)
class FarDates:
    """Each array has an entry per row."""

    wrong: Array  # beyond reasonable doubt
    doubtful: Array  # few and apart, but they could be the start of a season


def far_dates(days: Array, place: Array | None = None) -> FarDates:
    """Return the dates that a wide gap cuts off. With each row's `place`, a period that most places have is kept."""
    distinct, index, counts = np.unique(days.astype(np.int64), return_inverse=True, return_counts=True)
    wrong = _placeholders(distinct)
    doubtful = np.zeros(len(distinct), dtype=bool)
    rest = np.flatnonzero(~wrong)
    for order, sign in ((rest, 1), (rest[::-1], -1)):  # the late side, and then the early one
        ascending = sign * distinct[order]
        beyond = _cut_off(ascending, counts[order])
        near = beyond & (ascending <= ascending[~beyond].max() + SEASON_DAYS)
        season = near & (counts[order][near].sum() >= SEASON_ROWS)
        wrong[order] |= beyond & ~season
        doubtful[order] |= season & (counts[order][season].sum() <= max(SEASON_ROWS, FEW * counts.sum()))
    if place is not None:
        places = len(np.unique(place))
        for date in np.flatnonzero((wrong | doubtful) & (2 * counts >= places)):
            if len(np.unique(place[index == date])) >= 0.95 * counts[date]:
                wrong[date] = doubtful[date] = False
    return FarDates(wrong[index], doubtful[index])


def _placeholders(days: Array) -> Array:
    """Return which of these ascending days lie alone, years before or after a body of finer dates."""
    gaps = np.diff(days)
    if len(days) < 8 or np.median(gaps) >= YEARLY_DAYS:
        return np.zeros(len(days), dtype=bool)
    wide = gaps > max(PLACEHOLDER_DAYS, gaps[gaps <= PLACEHOLDER_DAYS].sum())
    return np.r_[True, wide] & np.r_[wide, True]


def _cut_off(days: Array, counts: Array) -> Array:
    """Return which of these ascending days lie beyond a wide gap at the late end."""
    total = counts.sum()
    later = total - np.cumsum(counts)
    first = int(np.argmax(total - later > MOST * total))  # of those that cannot be strays at the other end
    later = later[first:-1]
    gaps = np.diff(days[first:])
    spans = days[first:-1] - days[first]
    longest_before = np.maximum.accumulate(np.r_[0, gaps])[:-1]
    needed = np.where(later <= max(2, FEW * total), 0.25, 1) * spans / (1 - MOST)
    needed = np.maximum(np.maximum(needed, LONGER * longest_before), SHORTEST)
    wide = (later <= MOST * total) & (spans > 0) & (gaps > needed)
    return np.arange(len(days)) > (first + np.argmax(wide) if wide.any() else len(days))
