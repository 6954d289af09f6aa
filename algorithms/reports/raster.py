"""The Raster LISA report."""

from __future__ import annotations

import numpy as np

from ...core import LocalResult
from ...core.arrays import Array
from ..framework.run import Run
from ..framework.translation import tr
from ..inputs.raster import Raster
from ..styles import legends
from ..styles.rasters import CODES
from . import lisa
from .page import Page, figure

PLOTTED = 50_000  # cells; more would only cover each other


def classes_of(statistic: str) -> list[str]:
    return [*legends.significant_classes(statistic), "NS", *["outside"] * (statistic == "join_count"), "isolated"]


def finding(run: Run, statistic: str, result: LocalResult, counts: dict[str, int]) -> str:
    found = tr("At the {alpha:g} level, {count} of the {tested} cells stand out from chance: {classes}.")
    none = tr("None of the {tested} cells stands out from chance at the {alpha:g} level.")
    return lisa.tally(run, statistic, result, counts, found, none)


def report(
    run: Run, raster: Raster, title: str, statistic: str, result: LocalResult, classes: Array, counts: dict[str, int]
) -> str:
    size = tr("{width} × {height} cells, {count} with data")
    size = size.format(width=figure(raster.width), height=figure(raster.height), count=figure(len(raster.values)))
    page = Page(run, raster, title, finding(run, statistic, result, counts), size)
    every = {**legends.significant_classes(statistic), **legends.untested_classes()}
    looks = {key: every[key] for key in counts}
    page.heading(tr("Classes"))
    page.table(
        (tr("Class"), tr("Cell value"), tr("Cells")),
        [(label, CODES[key], counts[key]) for key, (_, label) in looks.items()],
        [colour for colour, _ in looks.values()],
    )
    page.paragraph(lisa.method_text(result))
    page.paragraph(
        tr(
            "Each cell is compared with a raster whose values are shuffled. Most images and surfaces are smooth, and "
            "resampling to smaller cells makes them more so. Many cells then pass. They show where the values are high "
            "or low together, not that those places are more clustered than the rest."
        )
    )
    if statistic != "join_count":
        rows = np.random.default_rng(0).integers(len(classes), size=PLOTTED) if len(classes) > PLOTTED else slice(None)
        lisa.scatter_plot(page, result, classes, looks, rows)
    return page.html()
