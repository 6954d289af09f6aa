"""Telling the user of stacked copies."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...core.arrays import runs
from ...core.labels import class_codes
from ...core.screening.copies import Stacks, stacks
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
    field = found.telling_field({name: layer.labels(name, found.rows) for name in names})
    if not field and not shapes.extended and _are_separate_events(fields, found, names):
        text = tr("Points that share their place with another, but seem to be no copies of it: {count}.")
        fields.run.remark(text.format(count=found.features))
        return
    if field:
        remedy = tr("Filter the layer to one value of “{field}” or, if that holds dates, use “Hot spots over time”.")
    else:
        remedy = tr("Keep one of each, with “Delete duplicate geometries”; or, if their values differ, aggregate them.")
    values = {"count": found.features, "places": found.places, "feature": layer.feature_name(found.example)}
    fields.run.doubt(f"{text} {remedy}".format(field=field, **values))


def _are_separate_events(fields: Fields, found: Stacks, names: list[str]) -> bool:
    """Return whether points that coincide differ as any others do, like crashes at one junction.

    That is judged by the fields that are analysed or, if there are none, by those `names`.
    """
    columns = [fields.layer.labels(name, found.rows) for name in fields.analysed or names]
    if fields.analysed:
        return not any(map(found.are_alike, columns))
    return not all(map(found.are_alike, columns))
