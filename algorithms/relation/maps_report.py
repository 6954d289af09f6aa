"""The report of constant-I resampling for one field, of which only chance maps are made."""

from __future__ import annotations

from ...core.arrays import Array
from ...core.resampling.maps import Resampler
from ...core.weights.recipe import Neighbourhood
from ..framework.figures import figure
from ..framework.run import Run
from ..framework.translation import tr
from ..inputs.layer import Layer
from ..presentation.page import Page
from ..presentation.values import extremes, values_map
from .wording import resampled_fields, start_text


def finding(resampler: Resampler) -> str:
    return tr(
        "Chance maps were made that keep the field's Moran's I of {value}. They are simulated, not data, "
        "and show how strong a pattern chance alone can make."
    ).format(value=figure(resampler.target))


def report(
    run: Run,
    layer: Layer,
    title: str,
    neighbours: Neighbourhood,
    name: str,
    values: Array,
    first_map: Array,
    resampler: Resampler,
) -> str:
    """Return the page, which sets the field with this `name` beside the first of its chance maps."""
    page = Page(run, layer, title, finding(resampler))
    values = neighbours.usable_only(values)
    values_map(page, layer, values, name)
    values_map(page, layer, first_map, tr("Chance map {number} of {field}").format(number=1, field=name))
    extremes(page, layer, values, name)
    resampled_fields(page, {name: resampler.target}, resampler.start, resampler.tolerance)
    page.neighbours(neighbours)
    opening = tr("Maps of {field} were simulated that keep its Moran's I ({work}).")
    return page.html(
        opening.format(field=name, work=page.cite("constant_i")),
        start_text(resampler.start),
        page.neighbours_text(neighbours),
    )
