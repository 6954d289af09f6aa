"""The SCPC interval report."""

from __future__ import annotations

import numpy as np

from ...core import SCPCResult
from ..framework.figures import figure, p_text
from ..framework.run import Run
from ..framework.translation import tr
from ..inputs.layer import Layer
from ..presentation import legends
from ..presentation.chart import MUTED, Chart
from ..presentation.page import Page
from ..presentation.values import extremes, residual_map
from . import wording
from .table import term_table

AVERAGES = (0.003, 0.01, 0.03, 0.1)
MOST_DRAWN = 40  # terms


def report(run: Run, layer: Layer, title: str, result: SCPCResult) -> str:
    page, names = Page(run, layer, title, wording.finding(run, result)), wording.term_names(result)
    terms, regressors = wording.tested_terms(result)
    page.paper_table(term_table(run, result, layer.unit))
    if terms:
        _draw_terms(page, result, terms[:MOST_DRAWN], names)
    page.end_answer()

    page.heading(tr("How the assumption matters"))
    page.paragraph(
        wording.assumption_text(run, result, layer.unit),
        wording.persistence_text(result),
        tr("The table gives the intervals under other averages. A higher one is safer."),
    )
    page.table(
        (tr("Term"), *(f"≤ {average:g}" for average in result.sensitivity)),
        [
            (
                wording.shown_names(result)[term],
                *(
                    wording.span(*wording.shown_figures(result, found, term)[1:])
                    for _, found in result.sensitivity.values()
                ),
            )
            for term in regressors or terms[:1]
        ],
    )
    if not result.is_mean:
        page.paragraph(
            tr(
                "SCPC asks how sure each coefficient is, with the other terms held fixed. Constant-I resampling asks "
                "only whether two maps are related at all, and may find a relation whose slope is still uncertain."
            )
        )
    for text in wording.details(run, result):
        page.paragraph(text)

    page.heading(tr("Residuals"))
    caption = ""
    if result.model != "linear":
        caption = tr("Pearson residuals: each place's excess over its prediction, in standard deviations.")
    elif result.is_mean:
        caption = tr("How far each place lies above or below the mean.")
    elif result.differenced is not None:
        caption = tr("Residuals of the differenced regression.")
    residual_map(page, layer, result.residuals, caption)
    extremes(page, layer, result.residuals, tr("Residual"))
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
    elif result.model != "linear":
        model = {
            "logit": tr("A logit model of {field} was fitted by maximum likelihood (n = {n})."),
            "poisson": tr("A Poisson model of {field} was fitted by quasi-maximum likelihood (n = {n})."),
        }[result.model]
    elif not result.is_mean:
        model = tr("{field} was regressed on {terms} by least squares (n = {n}).")
    interval = tr(
        "The {level:g}% confidence intervals use spatial correlation principal components ({work}), with q = {q} "
        "components, and allow for an average pairwise correlation of up to {average:g}."
    )
    conditional = run.flag("CONDITIONAL") and not result.is_mean
    work, found = page.cite("scpc", "conditional") if conditional else page.cite("scpc"), result.persistence
    differenced = tr("All variables were first differenced spatially by LBM-GLS ({work}).")
    check = tr("Low-frequency tests ({work}) gave p = {weak} for an I(0) null and p = {root} for an I(1) null.")
    return [
        model.format(instruments=", ".join(instruments), **values),
        *wording.factor_texts(result),
        "" if result.differenced is None else differenced.format(work=page.cite("unit_roots")),
        *sampling_texts(run),
        interval.format(level=100 * run.number("LEVEL"), work=work, q=result.q, average=run.number("AVG_CORRELATION")),
        tr("Critical values were conditional on the regressors.") if conditional else "",
        wording.method_text(result),
        ""
        if np.isnan(found.p_i0)
        else check.format(work=page.cite("unit_roots"), weak=p_text(found.p_i0), root=p_text(found.p_i1)),
    ]


def sampling_texts(run: Run) -> list[str]:
    texts = {
        "EXPOSURE_FIELD": tr("The exposure was {field}."),
        "WEIGHT_FIELD": tr("Observations were weighted by {field}."),
        "CLUSTER_FIELD": tr("Observations were clustered by {field}."),
    }
    return [text.format(field=run.text(name)) for name, text in texts.items() if run.text(name)]


def _draw_terms(page: Page, result: SCPCResult, terms: list[int], names: list[str]) -> None:
    """Each for a like step of its regressor, so that all fit one axis."""
    steps, field = np.asarray(result.effect_steps)[terms], page.run.text("FIELD")
    estimate = result.estimate[terms] * steps
    ours, usual = (
        np.array([found.low[terms], found.high[terms]]).T * steps[:, None] for found in (result, result.ordinary)
    )
    ratios, caption = result.model != "linear", tr("The interval of the mean.")
    label = wording.ratio_name(result) if ratios else tr("Difference in {field}").format(field=field)
    if result.is_mean:
        label = tr("Odds") if result.model == "logit" else field
    else:
        caption = tr("The effect of one standard deviation more of each term or, if it has two values, of the higher.")
    ends = np.r_[ours.ravel(), usual.ravel(), [] if result.is_mean else [0]]
    chart = Chart(ends, (), label, height=90 + 24 * len(terms), rows=[names[term] for term in terms], logs=ratios)
    if not result.is_mean:
        chart.vertical(0)
    for place, term in enumerate(terms):
        colour = legends.RED if result.pvalue[term] <= 1 - page.run.number("LEVEL") else legends.BLUE
        chart.line(usual[place], [place + 0.27] * 2, MUTED, 2)
        chart.line(ours[place], [place, place], colour, 3)
        chart.points([estimate[place]], [place], colour, 4.5)
    chart.legend(legends.RED, tr("SCPC, significant"))
    chart.legend(legends.BLUE, tr("SCPC, uncertain"))
    chart.legend(MUTED, tr("Ordinary interval"))
    page.chart(chart, caption)
