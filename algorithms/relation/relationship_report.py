"""The Local relationship report."""

from __future__ import annotations

import numpy as np

from ...core import LocalRelationship
from ...core.arrays import Array
from ...core.weights.recipe import Neighbourhood
from ..framework.figures import Many, figure, simulated_p
from ..framework.run import Run
from ..framework.translation import tr
from ..inputs.layer import Layer
from ..outputs.clusters import ClusterTable
from ..presentation.chart import MUTED, beside
from ..presentation.cluster_section import cluster_section, numbered
from ..presentation.page import Page
from ..presentation.values import scatter
from .resampling_report import how_text
from .style import RelationMap

TOLD, DRAWN = 3, 6  # regions


def finding(run: Run, result: LocalRelationship, table: ClusterTable) -> list[str]:
    """A paragraph for the whole map, and one for the regions."""
    overall, alpha = result.overall, run.number("ALPHA")
    whole = tr("Over the whole map, “{x}” and “{y}” show no clear relation (r = {r}, {p}).")
    if overall.pvalue <= alpha and overall.statistic > 0:
        whole = tr("Over the whole map, “{x}” and “{y}” rise together (r = {r}, {p}).")
    elif overall.pvalue <= alpha:
        whole = tr("Over the whole map, “{y}” falls as “{x}” rises (r = {r}, {p}).")
    p = simulated_p(overall.pvalue, 2 / (1 + len(overall.null)), clause=True)
    whole = whole.format(x=run.text("FIELD_X"), y=run.text("FIELD_Y"), r=figure(overall.statistic, 2), p=p)
    if not len(table):
        none = tr(
            "No region stands out. The test could have found about {size:# feature|# neighbouring features} with a "
            "local correlation beyond ±{r:.1f}."
        )
        return [whole, none.format(size=Many(result.least_size), r=result.least_correlation)]
    texts = {
        "positive": tr("{number}. They rise together in {size:# feature|# features}: {name} (r = {r}, {p})."),
        "negative": tr("{number}. One falls as the other rises in {size:# feature|# features}: {name} (r = {r}, {p})."),
    }
    regions = result.regions
    told = [
        texts[regions.kind[index]].format(
            number=index + 1,
            size=Many(regions.sizes[index]),
            name=table.name(index),
            r=table.texts(index)["r"],
            p=simulated_p(result.pvalue[regions.core[index]], result.least_pvalue, clause=True),
        )
        for index in range(min(len(table), TOLD))
    ]
    if len(table) > TOLD:
        told.append(tr("There {count:is # more region|are # more regions}.").format(count=Many(len(table) - TOLD)))
    caveats = [tr("Each claim is about a region as a whole, and not about every feature in it.")]
    if overall.pvalue <= alpha:
        caveats.append(tr("A relation that holds everywhere gives regions wherever it is easiest to see."))
    return [whole, *told, " ".join(caveats)]


def report(
    run: Run,
    layer: Layer,
    title: str,
    found: Neighbourhood,
    shown: RelationMap,
    table: ClusterTable,
    columns: tuple[Array, Array],
) -> str:
    result, names = shown.result, (run.text("FIELD_X"), run.text("FIELD_Y"))
    page, (x, y) = Page(run, layer, title, finding(run, result, table)), columns
    caption = tr("The regions, over a faint map of the correlation r among each feature's {count} nearest.")
    page.map(layer.shapes, shown.regions, caption.format(count=figure(result.window)), numbered(table))
    cluster_section(page, table)
    taken, number = ~np.isnan(result.z), result.regions.number
    limits = x[taken], y[taken]
    if not len(table):
        page.chart(scatter(*limits, names, MUTED), tr("Each point is a feature. The line is that of least squares."))
    for index, kind in enumerate(result.regions.kind[:DRAWN]):
        parts = [
            (number == index + 1, table.looks[kind][0], tr("Region {number}").format(number=index + 1)),
            (taken & (number == 0), MUTED, tr("Outside the regions")),
        ]
        charts = [scatter(x[rows], y[rows], names, colour, limits, label) for rows, colour, label in parts]
        page.figure(beside(*charts), f"{index + 1}. {table.name(index)}.")
    page.paragraph(
        tr(
            "Correlations are those of the fields' normal scores, so they follow the ranks. A slope is that of Y on X, "
            "by least squares. A region was picked for being extreme, so both tend to overstate its relation."
        )
    )
    page.neighbours(found)
    text = tr(
        "The normal scores of {x} and {y} were correlated in a bisquare window of each feature's {window} nearest. "
        "Each field was also correlated with {count} simulated maps of the other that keep its Moran's I ({work}). "
        "Neighbours with a standardised correlation beyond ±1.96 were joined into regions, whose sums were compared "
        "with the largest on each simulated map, at the {alpha:g} level."
    )
    values = {"window": figure(result.window), "count": figure(run.integer("SAMPLES")), "alpha": run.number("ALPHA")}
    opening = text.format(x=names[0], y=names[1], work=page.cite("constant_i"), **values)
    return page.html(opening, how_text(page, found, ["fitted"]))
