"""The input's dates, without those that are missing or far off."""

from __future__ import annotations

import numpy as np

from ...core.arrays import Array
from ...core.errors import InputError, Message
from ...core.hotspots.steps import STEPS
from ...core.screening.dates import far_dates
from ..framework.run import Run
from ..framework.translation import tr
from .fields import Fields
from .text_dates import Dates, read_dates


def dates_of(fields: Fields, name: str, place: Array | None = None) -> Array:
    """Days, with NaT for what takes no part. A panel gives each row's `place`."""
    read = read_dates(fields.present_labels(name), name, fields.run.option("STEP", STEPS))
    days, layer = read.days, fields.layer
    days[np.isin(days, np.array(fields.missing.own_days(), dtype=days.dtype))] = np.datetime64("NaT", "D")
    if np.isnat(days).all():
        raise InputError("The field “{field}” has no values. Check the join, or choose another field.", field=name)
    fields.count_missing(name, np.isnat(days))
    rows = np.flatnonzero(fields.known)
    if fields.missing.built_in and len(rows):
        far = rows[far_dates(days[rows], None if place is None else place[rows])]
        if len(far):
            text = tr(
                "Dates far from all the others in “{field}”, which are left out: {count}, such as {day} for {feature}. "
                "Correct them; or, if they are real, set the missing values (MISSING_VALUES) to none."
            )
            fields.run.doubt(
                text.format(field=name, count=len(far), day=days[far[0]], feature=layer.feature_name(far[0]))
            )
            days[far], fields.known[far] = np.datetime64("NaT", "D"), False
    note_reading(fields.run, read, name)
    return days


def note_reading(run: Run, read: Dates, name: str = "") -> None:
    days = read.days[~np.isnat(read.days)]
    values = {"field": name, "first": str(days.min()), "last": str(days.max())}
    notes: list[Message] = [type(note)(note.template, **values, **note.values) for note in read.notes]
    run.note(notes)
