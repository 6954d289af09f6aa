"""The account of the study area, the cells and the band, for both algorithms that count points."""

from __future__ import annotations

from collections.abc import Sequence

from ...core.pvalues import CORRECTIONS
from ..framework.figures import area_text, figure, length_text
from ..framework.run import Run
from ..framework.translation import tr
from ..inputs.sites import Sites
from ..lisa import report as lisa
from ..presentation.classes import MapClasses
from ..presentation.page import Page
from .incidents import spot_settings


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


def sites_map(page: Page, sites: Sites, classes: MapClasses, caption: str, numbered: Sequence[int] = ()) -> None:
    """Draw the places, but for cells so far off that the rest could not be seen."""
    shapes = sites.shapes
    hidden = sites.off_the_map
    if hidden.any():
        shapes = shapes.without(hidden)
        text = tr("Cells that are too far off to be drawn here, and are in the layer: {count}.")
        caption = f"{caption} {text.format(count=figure(hidden.sum()))}"
    page.map(shapes, classes, caption, numbered)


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
        "water or another town's streets, they make the rest look hotter."
    )
    around = tr(
        "The study area follows the points, and covers {area}. It leaves out wide empty stretches, such as water or "
        "another town's streets. To count those, or to look for cold spots, give a boundary."
    )
    page.paragraph(
        (boundary if run.given("BOUNDARY") else run.option("STUDY_AREA", (around, hull))).format(
            area=area_text(cells.area, unit)
        )
    )
    if cells.outlying.any():
        text = tr(
            "Cells that lie apart, around far-off points: {count}. They cover at most the ground that those points "
            "would take up among the others, and are compared with the whole map. The other cells are tested without "
            "them."
        )
        page.paragraph(text.format(count=figure(cells.outlying.sum())))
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
        area = run.option("STUDY_AREA", (tr("the ground around them"), tr("their convex hull")))
        area = tr("the given boundary") if run.given("BOUNDARY") else area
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
    return " ".join(sentences)


def counts_text(page: Page) -> str:
    """For the methods paragraph: how counts were tested."""
    run, sentences = page.run, []
    if run.text("BASE_FIELD"):
        sentences.append(
            tr("Each count was compared with that expected from {field}.").format(field=run.text("BASE_FIELD"))
        )
    elif run.given("BACKGROUND"):
        sentences.append(tr("Each count was compared with that expected from the background points."))
    if run.flag("CAP_COUNTS"):
        sentences.append(
            tr(
                "Counts were capped at their 99th percentile under even risk, and no p-value was taken to be smaller "
                "than the binomial chance of the neighbourhood's incidents."
            )
        )
    elif run.text("BASE_FIELD"):
        sentences.append(lisa.rates_text(page))
    if spot_settings(run)["cold"]:
        sentences.append(tr("Hot and cold spots were corrected for separately."))
    return " ".join(sentences)


def level_text(page: Page, counted: bool) -> str:
    run = page.run
    alternative = "greater" if counted and not spot_settings(run)["cold"] else "two-sided"
    return lisa.level_text(page, run.number("ALPHA"), run.option("CORRECTION", CORRECTIONS), alternative)
