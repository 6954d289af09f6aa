"""Dates far from all the others, as placeholders and mistyped years are."""

from __future__ import annotations

import numpy as np

from ..arrays import Array
from .strays import MOST

FEW = 0.02  # of the rows, or two, which a quarter of the others' span cuts off. More need a gap as long as that span
LONGER = 4  # times the longest gap among the others
SHORTEST = 30  # days


def far_dates(days: Array, place: Array | None = None) -> Array:
    """Where a wide gap cuts a few of the dates off. With each row's `place`, a period that most places have is kept."""
    distinct, index, counts = np.unique(days.astype(np.int64), return_inverse=True, return_counts=True)
    early = _cut_off(-distinct[::-1], counts[::-1])[::-1]
    far = early | _cut_off(distinct, counts)
    if place is not None:
        places = len(np.unique(place))
        for date in np.flatnonzero(far & (2 * counts >= places)):
            far[date] = len(np.unique(place[index == date])) < 0.95 * counts[date]
    return far[index]


def _cut_off(days: Array, counts: Array) -> Array:
    """The latest of these ascending days that lie beyond such a gap."""
    total, later = counts.sum(), counts.sum() - np.cumsum(counts)
    first = int(np.argmax(total - later > MOST * total))  # of those that cannot be strays at the other end
    gaps, spans = np.diff(days[first:]), days[first:-1] - days[first]
    longest, later = np.maximum.accumulate(np.r_[0, gaps])[:-1], later[first:-1]
    needed = np.where(later <= max(2, FEW * total), 0.25, 1) * spans / (1 - MOST)
    wide = (later <= MOST * total) & (spans > 0) & (gaps > np.maximum(np.maximum(needed, LONGER * longest), SHORTEST))
    return np.arange(len(days)) > (first + np.argmax(wide) if wide.any() else len(days))
