"""The Global gamma test report."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...core import GlobalResult
from ...core.arrays import Array
from ...core.labels import class_codes
from ...core.weights.recipe import Neighbourhood
from ..framework.figures import Many, figure, p_text
from ..framework.run import Run
from ..framework.translation import tr
from ..inputs.layer import Layer
from ..presentation import legends
from ..presentation.chart import Chart, densities
from ..presentation.classes import MapClasses
from ..presentation.page import Page, strongest
from ..presentation.values import extremes, residual_map, values_map


def row_name(run: Run, result: GlobalResult) -> str:
    if result.classes:
        return " – ".join(map(str, result.classes))
    return tr("All unlike joins") if result.joins else run.label("STATISTIC")


def subject(run: Run) -> str:
    if terms := [*run.fields("COVARIATES"), *run.fields("FACTORS")]:
        return tr("residuals of {field} on {terms}").format(field=run.text("FIELD"), terms=", ".join(terms))
    return " / ".join(filter(None, (run.text("FIELD"), run.text("BASE_FIELD"))))


def finding(run: Run, statistic: str, result: GlobalResult) -> str:
    if result.residuals is not None:
        verdict = _residual_verdict(result)
    elif result.pvalue > 0.05:
        verdict = tr("The test finds no spatial pattern at the 5% level.")
    elif statistic == "g":
        verdict = (
            tr("High values cluster together.")
            if result.z > 0
            else tr("High values keep apart, or low values cluster.")
        )
    elif (result.z > 0) == (statistic == "moran"):
        verdict = tr("The map is clustered: neighbours are more alike than chance would make them.")
    else:
        verdict = tr("The map is dispersed: neighbours differ more than chance would make them.")
    numbers = tr("{name}: {value}, where chance gives {expected} on average (p = {p}).").format(
        name=row_name(run, result),
        value=figure(result.statistic),
        expected=figure(result.expected),
        p=p_text(result.pvalue),
    )
    if result.pvalue <= 0.05 or not result.variance:
        return f"{verdict} {numbers}"
    reach = tr("The test could have found a departure of about {reach}. Analytic LISA looks for local clusters.")
    return f"{verdict} {numbers} {reach.format(reach=figure(1.96 * np.sqrt(result.variance), 2))}"


def _residual_verdict(result: GlobalResult) -> str:
    if result.pvalue > 0.05:
        return tr("The test finds no spatial pattern in the residuals at the 5% level.")
    if result.z > 0:
        return tr(
            "The residuals are clustered, so the regression's ordinary standard errors are likely to be too small. "
            "SCPC interval gives ones that allow for that."
        )
    return tr("The residuals are dispersed: neighbours differ more than chance would make them.")


def method_text(asked: str, result: GlobalResult) -> str:
    if result.method == "exact":
        return tr("The p-value is exact for normal errors, and allows for the fit of the regression.")
    if result.method == "permutation" and result.residuals is not None:
        text = tr(
            "The p-value comes from {count:# random permutation|# random permutations} of the residuals, each "
            "regressed again."
        )
        reason = tr("The automatic method permuted, because a formula for normal errors is not reliable for this map.")
    elif result.method == "permutation":
        text = (
            tr("The p-value counts all {count} distinct arrangements of the values.")
            if result.enumerated
            else tr("The p-value comes from {count:# random permutation|# random permutations}.")
        )
        reason = tr("The automatic method permuted, because the normal tail is not reliable for this map.")
    elif result.method == "moments":
        text = tr("The p-value comes from the normal tail, with the exact mean and variance.")
        reason = tr("The automatic method kept it, because it is sound here or the result is beyond doubt.")
    else:
        text, reason = tr("The p-value comes from the Kashlak–Yuan bound."), ""
    return (f"{text} {reason}" if asked == "auto" else text).format(count=Many(len(result.null)))


def report(
    run: Run,
    layer: Layer,
    title: str,
    statistic: str,
    asked: str,
    found: Neighbourhood,
    result: GlobalResult,
    values: Array,
) -> str:
    page, tested = Page(run, layer, title, finding(run, statistic, result)), subject(run)
    label = tested if result.residuals is None else tr("Residual")
    if result.joins:
        _class_map(page, layer, values, label)
    elif result.residuals is not None:
        residual_map(page, layer, values)
    else:
        values_map(page, layer, values, label)
    if not result.joins:
        extremes(page, layer, values, label)
    page.heading(tr("Result"))
    bounded, rows = not np.isnan(result.p_bound), (result, *result.joins)
    columns: dict[str, list[Any]] = {
        "": [row_name(run, row) for row in rows],
        tr("Observed"): [row.statistic for row in rows],
        tr("Expected"): [row.expected for row in rows],
        tr("Variance"): [row.variance for row in rows],
        "z": [row.z for row in rows],
        "p": [p_text(row.pvalue) for row in rows],
    }
    if bounded:
        columns[tr("Kashlak–Yuan bound")] = [p_text(row.p_bound) for row in rows]
    page.columns(columns)
    page.paragraph(method_text(asked, result))
    if bounded:
        page.paragraph(
            tr(
                "Quote p. The Kashlak–Yuan bound is given only for comparison with their paper. It holds in the limit "
                "of a large map, so it can be too small, above all with skewed values."
            )
        )
    if result.variance:
        page.heading(tr("What chance would give"))
        _draw_null(page, row_name(run, result), result)
    page.neighbours(found)
    opening = tr(
        "Global spatial autocorrelation in {subject} was tested with {statistic} ({work}), at {count} features."
    )
    name = {"moran": tr("Moran's I"), "geary": tr("Geary's c"), "g": tr("the Getis–Ord G statistic")}.get(
        statistic, tr("join counts")
    )
    count = figure(found.summary.features - found.summary.islands)
    rates = tr("Rates were standardised by empirical Bayes ({work}).")
    if result.method in ("bound", "empirical_beta"):
        page.cite("bound")
    fit = ""
    if result.residuals is not None:
        fit = tr("The regression was by least squares, and the statistic's mean and variance allow for its fit.")
        if result.method == "permutation":
            page.cite("shuffled_residuals")
    return page.html(
        opening.format(subject=tested, statistic=name, work=page.cite("global"), count=count),
        fit,
        page.neighbours_text(found),
        rates.format(work=page.cite("rates")) if run.text("BASE_FIELD") else "",
        method_text("", result),
        sides_text(run),
    )


def sides_text(run: Run) -> str:
    return tr("The test was one-sided.") if run.integer("ALTERNATIVE") else tr("The test was two-sided.")


def _class_map(page: Page, layer: Layer, labels: Array, name: str) -> None:
    """The commonest classes have a colour each."""
    codes, names = class_codes(labels)
    commonest = strongest(np.bincount(codes[~np.isnan(codes)].astype(int)) * 1.0, len(legends.CATEGORIES))
    looks = {code: (colour, str(names[code])) for code, colour in zip(commonest, legends.CATEGORIES)}
    keys = np.where(np.isin(codes, commonest) | np.isnan(codes), codes, -1)
    page.map(layer.shapes, MapClasses.of(keys, {**looks, -1: (legends.GREY, tr("Other classes"))}, [-1]), f"{name}.")


def _draw_null(page: Page, name: str, result: GlobalResult) -> None:
    steps, deviation = np.linspace(-4, 4, 121), np.sqrt(result.variance)
    x, y = result.expected + deviation * steps, np.exp(-(steps**2) / 2) / (deviation * np.sqrt(2 * np.pi))
    edges, heights = densities(result.null)[0] if len(result.null) else (x, y)
    chart = Chart(np.r_[x, edges, result.statistic], np.r_[0, y, heights], name, height=280)
    if len(result.null):
        chart.histogram(edges, heights, legends.BLUE)
        chart.line(x, y, dashed=True)
        if result.enumerated:
            caption = tr(
                "The statistic over all {count} distinct arrangements. The dashed curve is the normal approximation."
            )
        else:
            caption = tr(
                "The statistic over {count} random arrangements. The dashed curve is the normal approximation."
            )
    else:
        chart.area(x, y, legends.BLUE)
        caption = tr("A normal curve with the exact mean and variance of the statistic over all arrangements.")
        if result.residuals is not None:
            caption = tr("A normal curve with the statistic's mean and variance under independent errors.")
    chart.vertical(result.statistic, legends.RED, 2)
    chart.legend(legends.BLUE, tr("Shuffled maps") if result.residuals is None else tr("Independent errors"))
    chart.legend(legends.RED, tr("Observed"))
    page.chart(chart, caption.format(count=figure(len(result.null))))
