"""The Constant-I resampling report."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...core import AssociationResult
from ...core.arrays import Array, standardised
from ...core.pvalues import ALTERNATIVES
from ...core.resampling.maps import Resampler
from ...core.weights.recipe import Neighbourhood
from ..framework.figures import figure, simulated_p
from ..framework.run import Run
from ..framework.translation import tr
from ..global_.gamma_report import sides_text
from ..inputs.layer import Layer
from ..presentation import legends
from ..presentation.chart import MUTED, Chart, densities
from ..presentation.page import Page, strongest
from ..presentation.values import extremes, scatter, values_map


def start_name(start: str) -> str:
    return {
        "prefreeze": tr("Pre-freezing"),
        "spectral": tr("Spectral"),
        "random": tr("Random"),
        "fitted": tr("Fitted"),
    }[start]


def chance_p(run: Run, pvalue: float, null: Array, clause: bool = False) -> str:
    sides = 2 if run.option("ALTERNATIVE", ALTERNATIVES) == "two-sided" else 1
    return simulated_p(pvalue, sides / (1 + len(null)), clause)


def finding(run: Run, statistic: str, result: AssociationResult) -> str:
    numbers = tr("{name}: {value}. Allowing for clustering, {p}; the usual test gives {naive}.")
    if statistic == "mean_ratio":
        verdict = tr(
            "By chance it would vary with a standard deviation of {spread}, where shuffling suggests {naive_spread}."
        )
        numbers, verdict = verdict, numbers
    elif result.pvalue <= 0.05 and result.statistic > 0:
        verdict = tr("The maps are related: where “{x}” is high, “{y}” tends to be high too.")
    elif result.pvalue <= 0.05:
        verdict = tr("The maps are related: where “{x}” is high, “{y}” tends to be low.")
    elif result.naive_pvalue <= 0.05:
        verdict = tr(
            "The maps look related, but that could be chance: unrelated maps that are this clustered often give as "
            "strong a correlation."
        )
    else:
        verdict = tr("The maps show no relation at the 5% level.")
    if statistic != "mean_ratio" and result.pvalue > 0.05:
        reach = tr(
            "The test could have found one beyond ±{reach}. Local relationship looks for one in a part of the map."
        )
        numbers = f"{numbers} {reach}"
    return f"{verdict} {numbers}".format(
        name=run.label("STATISTIC"),
        x=run.text("FIELD_X"),
        y=run.text("FIELD_Y"),
        value=figure(result.statistic, 3),
        p=chance_p(run, result.pvalue, result.null, clause=True),
        naive=chance_p(run, result.naive_pvalue, result.naive_null, clause=True),
        spread=figure(result.null_sd, 3),
        naive_spread=figure(result.naive_sd, 3),
        reach=figure(np.quantile(np.abs(result.null), 0.95), 2),
    )


def report(
    run: Run,
    layer: Layer,
    title: str,
    statistic: str,
    found: Neighbourhood,
    named: dict[str, Array],
    result: AssociationResult,
) -> str:
    page = Page(run, layer, title, finding(run, statistic, result))
    fields, columns = list(named), [found.usable_only(column) for column in named.values()]
    known = ~np.isnan(columns[0] + columns[1])
    caption = tr("Each point is a feature. The line is that of least squares.")
    page.chart(scatter(columns[0][known], columns[1][known], fields, legends.BLUE), caption)
    page.paragraph(
        tr(
            "This test asks whether the maps are related at all. SCPC interval asks how large the slope is, assumes "
            "less about the clustering, and so may still find it uncertain."
        )
    )
    for name, values in zip(fields, columns):
        values_map(page, layer, values, name)
    strongest_places(page, layer, fields, columns)
    page.heading(tr("Result"))
    names = (tr("Plain shuffling (naive)"), tr("Constant I"))
    page.table(
        ("", *names),
        [
            ("p", chance_p(run, result.naive_pvalue, result.naive_null), chance_p(run, result.pvalue, result.null)),
            (
                tr("Monte Carlo standard error of p"),
                "",
                figure(result.pvalue_error, 2) if result.tail * len(result.null) > 1 else "–",
            ),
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
    resampled_fields(page, fields, [result.moran_x, result.moran_y], list(result.starts), result.tolerance)
    page.neighbours(found)
    opening = tr(
        "The relation between {x} and {y} ({statistic}) was tested against {count} simulated maps of each field that "
        "keep its Moran's I ({work})."
    )
    count, work = figure(run.integer("SAMPLES")), page.cite("constant_i")
    return page.html(
        opening.format(x=fields[0], y=fields[1], statistic=run.label("STATISTIC"), count=count, work=work),
        tr("Lee's L correlates the two fields' neighbourhood means ({work}).").format(work=page.cite("lee"))
        if statistic == "lee"
        else "",
        how_text(page, found, list(result.starts)),
        sides_text(run),
    )


def strongest_places(page: Page, layer: Layer, fields: Sequence[str], columns: list[Array]) -> None:
    """Those that add the most to the covariance, in its own direction."""
    x, y = (np.full(len(layer), np.nan) for _ in columns)
    known = ~np.isnan(columns[0] + columns[1])
    x[known], y[known] = (standardised(column[known]) for column in columns)
    page.heading(tr("Strongest places"))
    page.paragraph(tr("These add the most to the correlation, being far from the mean in both fields."))
    rows = strongest(x * y * np.sign(np.nansum(x * y)))
    page.table((tr("Place"), *fields), [(layer.place_name(row), columns[0][row], columns[1][row]) for row in rows])


def how_text(page: Page, found: Neighbourhood, starts: list[str]) -> str:
    start = {
        "fitted": tr("Each map began as a random field with the data's fitted covariance and trend."),
        "prefreeze": tr("Each map began by pre-freezing."),
        "spectral": tr("Each map began as a random field with the data's spectrum."),
        "random": tr("Each map began as a shuffle."),
    }
    neighbours = page.neighbours_text(found)
    return " ".join([*dict.fromkeys(start[name] for name in starts), neighbours])


def maps_finding(moran: float) -> str:
    return tr(
        "Chance maps were made that keep the field's Moran's I of {value}. They are simulated, not data, "
        "and show how strong a pattern chance alone can make."
    ).format(value=figure(moran))


def maps_report(
    run: Run, layer: Layer, title: str, found: Neighbourhood, values: Array, first: Array, made: Resampler
) -> str:
    page, name = Page(run, layer, title, maps_finding(made.target)), run.text("FIELD_X")
    values_map(page, layer, found.usable_only(values), name)
    values_map(page, layer, first, tr("Chance map {number} of {field}").format(number=1, field=name))
    extremes(page, layer, found.usable_only(values), name)
    resampled_fields(page, [name], [made.target], [made.start], made.tolerance)
    page.neighbours(found)
    opening = tr("Maps of {field} were simulated that keep its Moran's I ({work}).")
    return page.html(opening.format(field=name, work=page.cite("constant_i")), how_text(page, found, [made.start]))


def resampled_fields(
    page: Page, fields: Sequence[str], morans: list[float], starts: list[str], tolerance: float
) -> None:
    page.heading(tr("Chance maps"))
    page.table(
        (tr("Field"), tr("Moran's I"), tr("Tolerance"), tr("Start")),
        [(name, moran, figure(tolerance, 2), start_name(start)) for name, moran, start in zip(fields, morans, starts)],
    )
