"""The Constant-I resampling report."""

from __future__ import annotations

import numpy as np

from ...core import AssociationResult
from ...core.weights.recipe import Neighbourhood
from ..framework.run import Run
from ..framework.translation import tr
from ..inputs.layer import Layer
from ..styles import legends
from .chart import MUTED, Chart, densities
from .page import Page, figure, p_text


def start_name(start: str) -> str:
    return {
        "prefreeze": tr("Pre-freezing"),
        "spectral": tr("Spectral"),
        "random": tr("Random"),
        "fitted": tr("Fitted"),
    }[start]


def finding(run: Run, statistic: str, result: AssociationResult) -> str:
    numbers = tr("{name}: {value}. At constant I, p = {p}; plain shuffling gives p = {naive}.")
    if statistic == "mean_ratio":
        verdict = tr(
            "Its standard deviation is {spread} over maps as clustered as these, and {naive_spread} over shuffled maps."
        )
    elif result.pvalue <= 0.05:
        verdict = tr("The maps are related: maps as clustered as these seldom agree so strongly by chance.")
    elif result.naive_pvalue <= 0.05:
        verdict = tr(
            "The usual test would call the maps related, but that does not hold up: unrelated maps as clustered "
            "as these agree as strongly too often."
        )
    else:
        verdict = tr("Neither test finds the maps related at the 5% level.")
    return f"{numbers} {verdict}".format(
        name=run.label("STATISTIC"),
        value=figure(result.statistic),
        p=p_text(result.pvalue),
        naive=p_text(result.naive_pvalue),
        spread=figure(result.null_sd, 3),
        naive_spread=figure(result.naive_sd, 3),
    )


def report(run: Run, layer: Layer, title: str, statistic: str, found: Neighbourhood, result: AssociationResult) -> str:
    page = Page(run, layer, title, finding(run, statistic, result))
    page.heading(tr("Result"))
    names = (tr("Plain shuffling (naive)"), tr("Constant I"))
    page.table(
        ("", *names),
        [
            ("p", p_text(result.naive_pvalue), p_text(result.pvalue)),
            (tr("Monte Carlo standard error of p"), "", figure(result.pvalue_error, 2)),
            (tr("Standard deviation under chance"), result.naive_sd, result.null_sd),
            (tr("Pairs of maps"), len(result.naive_null), len(result.null)),
        ],
    )
    shapes = densities(result.naive_null, result.null)
    edges, heights = (np.concatenate(part) for part in zip(*shapes))
    chart = Chart(np.r_[edges, result.statistic], np.r_[0, heights], run.label("STATISTIC"), height=300)
    for shape, colour, name in zip(shapes, (MUTED, legends.BLUE), names):
        chart.histogram(*shape, colour)
        chart.legend(colour, name)
    chart.vertical(result.statistic, legends.RED, 2)
    chart.legend(legends.RED, tr("Observed"))
    page.chart(
        chart,
        tr("The statistic for unrelated maps. Shuffling destroys clustering, and so misjudges what chance can do."),
    )
    _resampled_fields(page, [result.moran_x, result.moran_y], list(result.starts), result.tolerance)
    page.neighbours(found)
    return page.html()


def maps_finding(moran: float) -> str:
    return tr("Random maps were made with the field's Moran's I, {value}. They show what chance looks like.").format(
        value=figure(moran)
    )


def maps_report(
    run: Run, layer: Layer, title: str, found: Neighbourhood, moran: float, start: str, tolerance: float
) -> str:
    page = Page(run, layer, title, maps_finding(moran))
    _resampled_fields(page, [moran], [start], tolerance)
    page.neighbours(found)
    return page.html()


def _resampled_fields(page: Page, morans: list[float], starts: list[str], tolerance: float) -> None:
    fields = [page.run.text("FIELD_X"), page.run.text("FIELD_Y")]
    page.heading(tr("Resampled maps"))
    page.table(
        (tr("Field"), tr("Moran's I"), tr("Tolerance"), tr("Start")),
        [(name, moran, figure(tolerance, 2), start_name(start)) for name, moran, start in zip(fields, morans, starts)],
    )
