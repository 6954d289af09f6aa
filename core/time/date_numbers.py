"""Dates held as plain numbers: years, numbered periods, a spreadsheet's serials and epoch times."""

from __future__ import annotations

import numpy as np

from ..arrays import Array
from ..errors import Message, Remark
from .date_spellings import full_year, this_year

NUMBERED_FROM = 2000  # periods that are only numbered are taken for the years after this, so that they can be played
SPREADSHEET_ZERO = -25569  # 30 December 1899, in days since 1970
DAY = 86_400  # seconds
FIRST, LAST = -719_162, 2_932_896  # the days of the years 1 to 9999


def counted_days(numbers: Array) -> tuple[Array, Message | None] | None:
    """Days since 1970, with NaN for what is none; and a note if the reading is a guess. The usual value decides.

    None if the numbers are no count of time, as 20190331 is not.
    """
    usual = float(np.median(np.abs(numbers[numbers != 0]))) if numbers.any() else 0.0
    note: Message | None = None
    if usual < 1000:
        if (numbers % 1).any():
            return None
        days, note = _short(numbers)
    elif usual < 3000:
        years = np.clip(np.floor(numbers), 1, 9999)
        days = _new_year(years)
        months = (numbers % 1) * 12
        if np.abs(months - np.rint(months)).max() < 0.07:  # as R writes the months and the quarters
            days = (
                ((years - 1970) * 12 + np.rint(months)).astype(np.int64).astype("M8[M]").astype("M8[D]").astype(float)
            )
        else:
            days = days + np.floor(numbers % 1 * (_new_year(years + 1) - days))
        if (numbers % 1).any():
            note = Remark("The numbers in “{field}” were read as years with decimals, from {first} to {last}.")
    elif 10_000 <= usual < 25_569 + 366 * (this_year() - 1960):
        days = np.floor(numbers + 1e-9) + SPREADSHEET_ZERO
        note = Remark("The numbers in “{field}” were read as a spreadsheet's dates, from {first} to {last}.")
    elif usual >= 1e8:
        days = _epoch(numbers / 1000 ** int(np.clip((np.log10(usual) - 7.7) // 3, 0, 3)))
        note = Remark("The numbers in “{field}” were read as times since 1970 in UTC, from {first} to {last}.")
    else:
        return None
    return np.clip(days, FIRST, LAST), note


def _short(numbers: Array) -> tuple[Array, Message]:
    """97, 98, 99, 0, 1 are years, since nothing else leaves such a hole. Otherwise they only give an order."""
    distinct = np.unique(numbers)
    if distinct[0] >= 0 and 90 <= distinct[-1] <= 99 and np.diff(distinct).max(initial=0) > 50:
        years = np.array([full_year(f"{number:02.0f}") for number in distinct])[np.searchsorted(distinct, numbers)]
        return _new_year(years), Remark("The numbers in “{field}” were read as the years from {first:.4} to {last:.4}.")
    return _new_year(np.clip(NUMBERED_FROM + numbers, 1, 9999)), Remark(
        "The numbers in “{field}” were read as periods in that order, which play as the years from {first:.4}."
    )


def _epoch(seconds: Array) -> Array:
    """East of Greenwich, a date that was stored as local midnight falls on the evening before."""
    clock = seconds[np.abs(seconds) > DAY] % DAY
    evening = np.where(clock == 0, DAY, clock)
    local = len(clock) and not (clock % 900).any() and np.ptp(evening) <= 3600 and evening.min() > DAY / 2
    return np.floor(seconds / DAY + (0.5 if local else 0))


def _new_year(years: Array) -> Array:
    return (years.astype(np.int64) - 1970).astype("M8[Y]").astype("M8[D]").astype(float)
