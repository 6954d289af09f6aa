"""The Raster LISA report."""

from __future__ import annotations

import numpy as np

from ..framework.figures import figure
from ..framework.run import Run
from ..framework.translation import tr
from ..inputs.raster import Raster
from ..presentation.map import raster_map
from ..presentation.page import Page
from . import report as lisa
from .style import LisaMap


def finding(shown: LisaMap) -> list[str]:
    found = tr("At the {alpha:g} level, {count} of the {tested} cells {count:stands|stand} out from chance: {classes}.")
    none = tr("None of the {tested} cells stands out from chance at the {alpha:g} level.")
    return lisa.tally(shown, found, none, leads=False)


def report(run: Run, raster: Raster, title: str, shown: LisaMap) -> str:
    size = tr("{width} × {height} cells, {count} with data")
    grid = raster.grid
    size = size.format(width=figure(grid.width), height=figure(grid.height), count=figure(len(raster.values)))
    page, cells = Page(run, raster, title, finding(shown), size), np.flatnonzero(raster.valid)
    page.figure(raster_map(raster.valid, grid.steps, shown.shown), lisa.map_caption(shown))

    def name(index: int) -> str:
        row, column = divmod(int(cells[index]), grid.width)
        return tr("Row {row}, column {column}").format(row=row + 1, column=column + 1)

    lisa.strongest_places(page, shown, name, tr("Value"), raster.values)
    if shown.statistic != "join_count":
        lisa.scatter_plot(page, shown)
    page.paragraph(
        tr(
            "Each cell is compared with a raster whose values are shuffled. Most images and surfaces are smooth, and "
            "resampling to smaller cells makes them more so. Many cells then pass. They show where the values are high "
            "or low together, not that those places are more clustered than the rest."
        )
    )
    opening = tr(
        "Local spatial association was tested at {count} raster cells with {statistic}. A cell's neighbours were those "
        "in the {side} × {side} window around it, weighted equally."
    )
    count, side = figure(np.sum(~np.isnan(shown.result.pvalue))), 2 * run.integer("RADIUS") + 1
    return page.html(
        opening.format(count=count, statistic=lisa.statistic_text(page, shown.statistic), side=side),
        lisa.method_text(shown.result),
        lisa.level_text(page, shown.alpha, shown.correction),
    )
