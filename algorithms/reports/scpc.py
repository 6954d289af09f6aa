"""The SCPC interval report."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from ...core import SCPCResult
from ..framework.figures import figure, p_text
from ..framework.run import Run
from ..framework.translation import tr
from ..inputs.layer import Layer
from ..styles import legends
from .chart import MUTED, Chart
from .page import Page
from .scpc_wording import details, factor_texts, finding, main_term, method_text, term_names, tested_terms
from .values import extremes, residual_map

AVERAGES = (0.003, 0.01, 0.03, 0.1)
MOST_PLOTS = 6


def report(run: Run, layer: Layer, title: str, result: SCPCResult) -> str:
    page, names, ordinary = Page(run, layer, title, finding(run, result)), term_names(result), result.ordinary
    caption = tr("How far each place lies above or below the mean.") * result.is_mean
    caption += tr("Residuals of the differenced regression.") * (result.differenced is not None)
    residual_map(page, layer, result.residuals, caption)
    extremes(page, layer, result.residuals, tr("Residual"))
    page.heading(tr("Intervals"))
    columns: dict[str, Iterable[Any]] = {tr("Term"): names, tr("Estimate"): result.estimate}
    if result.in_levels is not None:
        columns[tr("Estimate in levels")] = result.in_levels
    columns[tr("Standard error")] = result.std_error
    columns[tr("SCPC interval")], columns["p"] = map(span, result.low, result.high), map(p_text, result.pvalue)
    columns[tr("Ordinary interval")] = map(span, ordinary.low, ordinary.high)
    columns[tr("Ordinary p")] = map(p_text, ordinary.pvalue)
    page.table(list(columns), zip(*columns.values()))
    for text in (method_text(result), *details(run, result)):
        page.paragraph(text)

    page.heading(tr("How the assumption matters"))
    page.paragraph(
        tr(
            "SCPC assumes only that the correlation between two locations, averaged over all pairs, is no more than "
            "a given value. A higher value is safer, and usually widens the interval."
        )
    )
    terms, regressors = tested_terms(result)
    for term in (regressors or terms[:1])[:MOST_PLOTS]:
        _draw_term(page, result, term, names[term])
    term = main_term(result)
    page.table(
        (tr("Average correlation"), "q", tr("Critical value"), names[term], "p"),
        [
            (
                f"{average:g}",
                q,
                found.critical_value[term],
                span(found.low[term], found.high[term]),
                p_text(found.pvalue[term]),
            )
            for average, (q, found) in result.sensitivity.items()
        ],
    )
    return page.html(*_methods(page, result))


def _methods(page: Page, result: SCPCResult) -> list[str]:
    run = page.run
    terms = [*run.fields("COVARIATES"), *run.fields("ENDOGENOUS"), *run.fields("FACTORS")]
    values = {"field": run.text("FIELD"), "terms": ", ".join(terms), "n": figure(result.n)}
    model = tr("The mean of {field} was estimated from {n} observations.")
    if instruments := run.fields("INSTRUMENTS"):
        model = tr(
            "{field} was regressed on {terms} by two-stage least squares, with the instruments {instruments} (n = {n})."
        )
    elif not result.is_mean:
        model = tr("{field} was regressed on {terms} by least squares (n = {n}).")
    interval = tr(
        "The {level:g}% confidence intervals use spatial correlation principal components ({work}), with q = {q} "
        "components, and allow for an average pairwise correlation of up to {average:g}."
    )
    conditional = run.flag("CONDITIONAL") and not result.is_mean
    work, found = page.cite("scpc", *["conditional"] * conditional), result.persistence
    differenced = tr("All variables were first differenced spatially by LBM-GLS ({work}).")
    check = tr("Low-frequency tests ({work}) gave p = {weak} for an I(0) null and p = {root} for an I(1) null.")
    return [
        model.format(instruments=", ".join(instruments), **values),
        *factor_texts(result),
        "" if result.differenced is None else differenced.format(work=page.cite("unit_roots")),
        *sampling_texts(run),
        interval.format(level=100 * run.number("LEVEL"), work=work, q=result.q, average=run.number("AVG_CORRELATION")),
        tr("Critical values were conditional on the regressors.") * conditional,
        ""
        if np.isnan(found.p_i0)
        else check.format(work=page.cite("unit_roots"), weak=p_text(found.p_i0), root=p_text(found.p_i1)),
    ]


def sampling_texts(run: Run) -> list[str]:
    texts = {
        "WEIGHT_FIELD": tr("Observations were weighted by {field}."),
        "CLUSTER_FIELD": tr("Observations were clustered by {field}."),
    }
    return [text.format(field=run.text(name)) for name, text in texts.items() if run.text(name)]


def span(low: float, high: float) -> str:
    if np.isnan(low):
        return "–"
    digits = int(np.clip(3 + np.log10(max(abs(low), abs(high)) / (high - low)), 4, 12)) if high > low else 4
    return tr("{low} to {high}").format(low=figure(low, digits), high=figure(high, digits))


def _draw_term(page: Page, result: SCPCResult, term: int, name: str) -> None:
    chosen, null = page.run.number("AVG_CORRELATION"), page.run.number("NULL_VALUE")
    rows = [(tr("Ordinary"), result.ordinary, MUTED)]
    rows += [
        (f"SCPC, {average:g}", found, legends.RED if average == chosen else legends.BLUE)
        for average, (_, found) in result.sensitivity.items()
        if not np.isnan(found.low[term])
    ]
    ends = [[found.low[term], found.high[term]] for _, found, _ in rows]
    chart = Chart(ends, (), name, height=90 + 26 * len(rows), rows=[label for label, _, _ in rows])
    if chart.x_range[0] <= null <= chart.x_range[1]:
        chart.vertical(null)
    for place, (limits, (_, _, colour)) in enumerate(zip(ends, rows)):
        chart.line(limits, [place, place], colour, 3)
        chart.points([result.estimate[term]], [place], colour, 4.5)
    chart.legend(legends.RED, tr("The assumption in use"))
    page.chart(chart, tr("Intervals for “{term}”, by the assumed average correlation.").format(term=name))
