"""The report of hot spots from points, and the account of the cells and the band that hot spots over time shares."""

from __future__ import annotations

import numpy as np

from ...core.arrays import Array
from ...core.weights.contiguity import patches
from ..framework.figures import area_text, figure, length_text
from ..framework.run import Run
from ..framework.translation import tr
from ..inputs.incidents import Counted
from ..inputs.layer import Layer
from ..inputs.sites import Sites
from ..styles.lisa import LisaMap
from . import lisa
from .page import Page, strongest


def finding(counted: Counted, shown: LisaMap) -> str:
    counts, areas = np.nan_to_num(counted.totals()[:, 0]), counted.sites.areas * counted.sites.usable
    result, classes, hot = shown.result, shown.classes, shown.classes == "hot"
    values = {
        "alpha": shown.alpha,
        "hot": figure(hot.sum()),
        "cold": figure(np.sum(classes == "cold")),
        "tested": figure(np.sum(~np.isnan(result.pvalue))),
        "places": tr("cells") if counted.sites.cells else tr("polygons"),
        "points": counts[hot].sum() / counts.sum(),
        "area": areas[hot].sum() / areas.sum(),
    }
    if hot.any():
        text = tr(
            "At the {alpha:g} level, {hot} of the {tested} {places} are hot spots. They hold {points:.0%} of the "
            "incidents on {area:.0%} of the area."
        )
    else:
        text = tr("None of the {tested} {places} is a hot spot at the {alpha:g} level.")
    cold = tr("Another {cold} are cold spots.") if hot.any() else tr("There are {cold} cold spots.")
    advice = tr("A wider band may show a broader pattern. So may more incidents, from a longer period.")
    sentences = text, cold * bool((classes == "cold").any())
    return " ".join(
        filter(
            None,
            (*(part.format(**values) for part in sentences), lisa.correction_text(shown), advice * (not hot.any())),
        )
    )


def scale_text(run: Run, sites: Sites, unit: str) -> str:
    if sites.cells is not None:
        text = tr("The grid has {count} {shape}, {size} across. Each is tested together with those within {distance}.")
        size, distance = (length_text(value, unit) for value in sites.scale.values())
        return text.format(count=figure(len(sites)), shape=run.label("SHAPE").lower(), size=size, distance=distance)
    recipe = sites.neighbours.recipe  # type: ignore[union-attr]
    text = {
        "queen": tr("Each place is tested together with those that touch it."),
        "nearest": tr("Each place is tested together with its {k} nearest."),
        "band": tr("Each place is tested together with those whose centres lie within {distance}."),
    }[recipe.rule]
    return text.format(k=recipe.k, distance=length_text(recipe.distance, unit))


def scale_section(page: Page, sites: Sites, unit: str) -> None:
    """What was chosen, and why."""
    run, cells = page.run, sites.cells
    page.heading(tr("Cells and band") if cells else tr("Neighbours"))
    page.paragraph(scale_text(run, sites, unit))
    if cells is None:
        return
    boundary = tr("The study area is the boundary that you gave, of {area}.")
    hull = tr(
        "The study area is the convex hull of the points, of {area}. If parts of it could hold no incident, such as "
        "water or another town's streets, give a boundary. Otherwise they look cold, and make the rest look hotter."
    )
    page.paragraph((boundary if run.given("BOUNDARY") else hull).format(area=area_text(cells.area, unit)))
    size = tr(
        "The cell size gives a few cells per point, so that a cluster covers several, but no more than a map can show."
    )
    band = tr(
        "The band is three cells, below which sparse counts have little power. It is wider where that would hold "
        "fewer than ten points, and narrower where it would take in over a sixth of the study area."
    )
    reasons = [
        tr("You set the cell size.") if run.number("CELL_SIZE") else size,
        tr("You set the band.") if run.number("DISTANCE") else band,
        tr("With no pattern, a band would hold about {count} points.").format(
            count=figure(cells.scale.points_in_band, 2)
        ),
    ]
    if not (run.number("CELL_SIZE") and run.number("DISTANCE")):
        reasons.append(
            tr(
                "The choice rests on the number of points and the study area alone. A scale chosen for its strong "
                "clustering would be tested on the data that chose it."
            )
        )
    page.paragraph(" ".join(reasons))
    page.paragraph(
        tr(
            "Empty cells count. A cell on the edge is tested on its count per area inside the study area, so that it "
            "does not look cold for being cut."
        )
    )


def methods_text(page: Page, sites: Sites, unit: str) -> str:
    """How the points were counted, or nothing for a panel; and what each place was tested with."""
    run, sentences = page.run, []
    if sites.cells is not None:
        area = tr("the given boundary") if run.given("BOUNDARY") else tr("their convex hull")
        text = tr(
            "The points were counted into {count} equal-area {shape}, {size} across, that cover {area}. Cells on the "
            "edge were adjusted for the share of them that lies inside. Each cell was tested together with those "
            "within {distance}."
        )
        size, distance = (length_text(value, unit) for value in sites.scale.values())
        return text.format(
            count=figure(len(sites)), shape=run.label("SHAPE").lower(), size=size, area=area, distance=distance
        )
    if run.given("AREAS"):
        sentences.append(tr("The points were counted into {count} polygons.").format(count=figure(sites.usable.sum())))
    recipe = sites.neighbours.recipe  # type: ignore[union-attr]
    text = {
        "queen": tr("Each place was tested together with those that touch it."),
        "nearest": tr("Each place was tested together with its {k} nearest."),
        "band": tr("Each place was tested together with those within {distance}."),
    }[recipe.rule]
    sentences.append(text.format(k=recipe.k, distance=length_text(recipe.distance, unit)))
    return " ".join([*sentences, *([lisa.rates_text(page)] if run.text("BASE_FIELD") else [])])


def report(run: Run, layer: Layer, title: str, counted: Counted, shown: LisaMap) -> str:
    page, sites, counts = Page(run, layer, title, finding(counted, shown)), counted.sites, counted.totals()[:, 0]
    page.map(sites.shapes, shown.shown, lisa.map_caption(shown))
    if sites.cells is not None and (shown.classes == "hot").any():
        _largest_spots(page, sites, counts, shown, layer.unit)
    else:
        lisa.strongest_places(page, shown, sites.name, tr("Incidents"), counts)
    page.heading(tr("Hot and cold spots"))
    page.table(
        (tr("Class"), tr("Cells") if sites.cells else tr("Polygons"), tr("Area"), tr("Incidents")),
        [
            (
                entry.label,
                entry.count,
                area_text(sites.areas[entry.members].sum(), layer.unit),
                counts[entry.members].sum(),
            )
            for entry in shown.shown.entries
        ],
        [entry.colour for entry in shown.shown.entries],
    )
    rates = tr("A hot spot has more incidents per head, in and around it, than the map as a whole.")
    plain = tr(
        "A hot spot has more incidents in and around it than shuffling the counts would give. It shows where incidents "
        "are many, which may simply be where people are. To compare with a population, count in polygons that have one."
    )
    inside, outside = figure(np.sum(counted.site >= 0)), figure(np.sum(counted.site < 0))
    page.paragraph(
        tr("Points counted: {inside}. Outside the study area: {outside}.").format(inside=inside, outside=outside),
        rates if run.text("BASE_FIELD") else plain,
    )
    scale_section(page, sites, layer.unit)
    return page.html(
        tr("Hot and cold spots were found with {statistic}.").format(statistic=lisa.statistic_text(page, "g_star")),
        methods_text(page, sites, layer.unit),
        lisa.method_text(shown.result),
        lisa.level_text(page, shown.alpha, shown.correction),
    )


def _largest_spots(page: Page, sites: Sites, counts: Array, shown: LisaMap, unit: str) -> None:
    """Neighbouring hot cells are one spot, which is named after its hottest."""
    hot = np.flatnonzero(shown.classes == "hot")
    spot, rows = patches(sites.shapes, hot), []
    totals = np.bincount(spot, counts[hot])
    for number in strongest(totals):
        cells = hot[spot == number]
        peak = cells[np.argmax(shown.result.z[cells])]
        rows.append((sites.name(peak), len(cells), area_text(sites.areas[cells].sum(), unit), totals[number]))
    page.heading(tr("Strongest places"))
    page.table((tr("Hot spot, by its peak"), tr("Cells"), tr("Area"), tr("Incidents")), rows)
