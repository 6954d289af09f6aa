"""Telling the user of stacked copies."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...core.arrays import runs
from ...core.labels import class_codes
from ...core.screening.copies import stacks
from ..framework.translation import tr
from .fields import Fields


def check_copies(fields: Fields, groups: list[Any] | None = None) -> None:
    """Among the features that take part, so call it once every field is read; or within each of their `groups`."""
    layer, rows = fields.layer, np.flatnonzero(fields.known)
    if (shapes := layer.shapes) is None:
        return
    parts = [rows] if groups is None else [rows[part] for part in runs(class_codes(groups)[0][rows])]
    if (found := next(filter(None, (stacks(shapes, part) for part in parts if len(part) > 1)), None)) is None:
        return
    names = [name for name in layer.fields.names() if name not in {*layer.facts.keys, fields.run.text("FIELD")}]
    text = tr(
        "{count} features are stacked copies, such as {feature} (places: {places}), which makes noise look like a "
        "pattern."
    )
    if field := found.telling_field({name: layer.labels(name, found.rows) for name in names}):
        remedy = tr("Filter the layer to one value of “{field}” or, if that holds dates, use “Hot spots over time”.")
    else:
        remedy = tr("Keep one of each, with “Delete duplicate geometries”; or, if their values differ, aggregate them.")
    values = {"count": found.features, "places": found.places, "feature": layer.feature_name(found.example)}
    fields.run.doubt(f"{text} {remedy}".format(field=field, **values))
