"""Telling the user of events that stand in several rows."""

from __future__ import annotations

import re
from typing import Any

import numpy as np

from ...core.arrays import Array
from ...core.hotspots.incidents import Incidents
from ...core.screening.repeats import coincide_beyond_chance, identifies_events, numbered, sample_of_places
from ..framework.translation import tr
from .fields import Fields
from .layer import DATE_LIKE

_NAMES_EVENTS = re.compile(r"crash|accident|collision|incident|event|occurrence|offen[cs]e|unfall|case|report", re.I)
_NAMES_DATES = re.compile(r"date|datum|fecha|timestamp", re.IGNORECASE)


def check_repeated_events(fields: Fields) -> None:
    """Warn if the layer seems to have several rows for one event. Call it once every field is read.

    It is for runs that count each feature as one event, and so does nothing if a COUNT_FIELD is given.
    """
    run, layer = fields.run, fields.layer
    if layer.shapes is None or (run.algorithm.parameterDefinition("COUNT_FIELD") and run.text("COUNT_FIELD")):
        return
    rows = np.flatnonzero(fields.known)
    points = layer.shapes.middles[rows]
    place = run.compute(lambda _: Incidents.at(points).place, 0)
    if not len(sample := sample_of_places(place)):
        return
    place = place[sample]
    columns = layer.columns(rows[sample])
    time_field = run.text("TIME_FIELD") if run.algorithm.parameterDefinition("TIME_FIELD") else ""
    date_fields = [name for name, labels in columns.items() if name == time_field or _holds_dates(name, labels)]
    dates = [numbered(columns[name]) for name in date_fields]
    ids = {
        name: numbered(labels)
        for name, labels in columns.items()
        if name not in date_fields and _may_be_id(labels, points[sample])
    }

    if field := _event_field(ids, place, dates):
        text = tr(
            "Rows that share a value of “{field}” lie at one place, and seem to be one event: there are about "
            "{ratio:.1f} rows for each, as in a table with a row per person. Counting them all makes chance look like "
            "a cluster. Keep one row for each, with “Delete duplicates by attribute” on “{field}”."
        )
        run.doubt(text.format(field=field, ratio=len(place) / len(np.unique(ids[field]))))
    elif telling := [name for name, date in zip(date_fields, dates) if coincide_beyond_chance(place, date)]:
        text = tr(
            "Far more rows share both their place and their “{field}” than chance would explain, as in a table with a "
            "row per person. Counting them all makes chance look like a cluster. If they are one event, keep one row "
            "for each, with “Delete duplicates by attribute”."
        )
        run.doubt(text.format(field=telling[0]))


def _event_field(ids: dict[str, Array], place: Array, dates: list[Array]) -> str:
    """Return the field that identifies the events, if any does.

    Without a date, only its name tells such a field from an address.
    """
    candidates = []
    for name, numbers in ids.items():
        named = _NAMES_EVENTS.search(name) is not None
        if dates:
            fits = any(identifies_events(numbers, place, date) for date in dates)
        else:
            fits = named and identifies_events(numbers, place, None)
        if fits:
            candidates.append((named, len(np.unique(numbers)), name))
    return max(candidates)[-1] if candidates else ""


def _holds_dates(name: str, labels: list[Any]) -> bool:
    first = next((label for label in labels if label is not None), None)
    return bool(_NAMES_DATES.search(name) or (isinstance(first, str) and DATE_LIKE.match(first)))


def _may_be_id(labels: list[Any], points: Array) -> bool:
    """Return whether a field holds text, or whole numbers that are not the points' own coordinates."""
    if any(isinstance(label, str) for label in labels):
        return True
    numbers = np.array(labels, dtype=float)
    known = np.isfinite(numbers)
    if not known.any() or (numbers[known] % 1).any():
        return False
    return not any(np.allclose(numbers[known], axis[known], rtol=0, atol=1) for axis in points.T)
