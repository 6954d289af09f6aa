"""The input's dates, without those that are missing or far off."""

from __future__ import annotations

import numpy as np

from ...core.arrays import Array
from ...core.errors import InputError, Message
from ...core.time.far_dates import far_dates
from ...core.time.steps import STEPS
from ...core.time.text_dates import Dates, read_dates
from ..framework.run import Run
from ..framework.translation import tr
from .fields import Fields

NO_DAY = np.datetime64("NaT", "D")


def dates_of(fields: Fields, name: str, place: Array | None = None, last_day: np.datetime64 | None = None) -> Array:
    """Return each feature's day, with NaT for what takes no part. A panel gives each row's `place`."""
    read = read_dates(fields.present_labels(name), name, fields.run.option("STEP", STEPS))
    days = read.days
    days[np.isin(days, np.array(fields.missing.own_days(), dtype=days.dtype))] = NO_DAY
    if np.isnat(days).all():
        raise InputError("The field “{field}” has no values. Check the join, or choose another field.", field=name)
    fields.count_missing(name, np.isnat(days))
    if last_day is not None:
        _leave_out_later(fields, days, last_day)
    if fields.missing.built_in and fields.known.any():
        _check_far_dates(fields, name, days, place)
    note_reading(fields.run, read, name)
    return days


def _leave_out_later(fields: Fields, days: Array, last_day: np.datetime64) -> None:
    later = days > last_day
    if not (days <= last_day).any():
        raise InputError(
            "Every date is after the last day, {day}: the earliest is {first}. Choose a later day, or clear it.",
            day=str(last_day),
            first=str(days[later].min()),
        )
    if later.any():
        text = tr("Features dated after {day}, which take no part: {count}.")
        fields.run.remark(text.format(day=last_day, count=int(later.sum())))
    days[later] = NO_DAY
    fields.known[later] = False


def _check_far_dates(fields: Fields, name: str, days: Array, place: Array | None) -> None:
    """Leave out the dates that must be wrong, and warn of those that may be."""
    rows = np.flatnonzero(fields.known)
    far = far_dates(days[rows], None if place is None else place[rows])
    left_out = tr(
        "Dates far from all the others in “{field}”, which are left out: {count}, such as {day} for {feature}. "
        "Correct them; or, if they are real, set the missing values (MISSING_VALUES) to none."
    )
    kept = tr(
        "A few dates in “{field}” lie long before or after the others: {count}, such as {day} for {feature}. They "
        "take part, and set the period. If they are mistyped, correct them or filter them out."
    )
    for text, odd in ((left_out, rows[far.wrong]), (kept, rows[far.doubtful])):
        if len(odd):
            feature = fields.layer.feature_name(odd[0])
            fields.run.doubt(text.format(field=name, count=len(odd), day=days[odd[0]], feature=feature))
    days[rows[far.wrong]] = NO_DAY
    fields.known[rows[far.wrong]] = False


def note_reading(run: Run, read: Dates, name: str = "") -> None:
    days = read.days[~np.isnat(read.days)]
    values = {"field": name, "first": str(days.min()), "last": str(days.max())}
    notes: list[Message] = [type(note)(note.template, **values, **note.values) for note in read.notes]
    run.note(notes)
