"""The SCPC interval report."""

from __future__ import annotations

import numpy as np

from ...core import SCPCResult
from ..framework.figures import figure, p_text
from ..framework.run import Run
from ..framework.translation import tr
from ..inputs.layer import Layer
from ..styles import legends
from ..styles.classes import graded_classes
from .chart import MUTED, Chart
from .page import Page
from .values import extremes

AVERAGES = (0.003, 0.01, 0.03, 0.1)
MOST_PLOTS = 6
TOLD_IN_FULL = 4  # terms


def term_names(result: SCPCResult) -> list[str]:
    return [tr("Intercept") if len(result.terms) > 1 else tr("Mean"), *result.terms[1:]]


def main_term(result: SCPCResult) -> int:
    """The first regressor, or the mean if there is none."""
    return min(1, len(result.terms) - 1)


def finding(run: Run, result: SCPCResult) -> str:
    """A sentence for the mean, or for each regressor. Many are told more briefly."""
    level, null, main = run.number("LEVEL"), run.number("NULL_VALUE"), main_term(result)
    clear = tr(
        "The coefficient of “{term}” is {estimate} ({level:g}% interval: {low} to {high}), which differs from "
        "{null:g} (p = {p})."
    )
    unclear = tr(
        "The coefficient of “{term}” is {estimate} ({level:g}% interval: {low} to {high}), which cannot be told apart "
        "from {null:g} (p = {p})."
    )
    if not main:
        clear = tr(
            "The mean of “{field}” is {estimate} ({level:g}% interval: {low} to {high}), which differs from {null:g} "
            "(p = {p})."
        )
        unclear = tr(
            "The mean of “{field}” is {estimate} ({level:g}% interval: {low} to {high}), which cannot be told apart "
            "from {null:g} (p = {p})."
        )
    terms, differs = range(main, len(result.terms)), result.pvalue <= 1 - level
    sentences = [
        (clear if differs[term] else unclear).format(
            term=result.terms[term],
            field=run.text("FIELD"),
            estimate=figure(result.estimate[term]),
            level=100 * level,
            low=figure(result.low[term]),
            high=figure(result.high[term]),
            null=null,
            p=p_text(result.pvalue[term]),
        )
        for term in terms[:TOLD_IN_FULL]
    ]
    for text, wanted in (
        (tr("These also differ from {null:g}: {terms}."), True),
        (tr("These cannot be told apart from {null:g}: {terms}."), False),
    ):
        if names := [f"“{result.terms[term]}”" for term in terms[TOLD_IN_FULL:] if differs[term] == wanted]:
            sentences.append(text.format(null=null, terms=", ".join(names)))
    ratios = ((result.high - result.low) / (result.ordinary.high - result.ordinary.low))[main:]
    least, most = (f"{ratio:.1f}" for ratio in (ratios.min(), ratios.max()))
    width = tr(
        "Allowing for spatial correlation makes the intervals {least} to {most} times as wide as the ordinary ones."
    )
    if least == most:
        width = tr("Allowing for spatial correlation makes an interval {least} times as wide as the ordinary one.")
    return " ".join([*sentences, width.format(least=least, most=most)])


def method_text(result: SCPCResult) -> str:
    text = tr(
        "The computation ({path}) used {n} observations at {locations} locations, and q = {q} principal components."
    )
    path = tr("exact") if result.path == "exact" else tr("large-n approximation")
    return text.format(path=path, n=figure(result.n), locations=figure(result.locations), q=result.q)


def extra_findings(run: Run, result: SCPCResult) -> list[str]:
    """The joint test and the robustness range, if they were asked for."""
    texts = []
    if (joint := result.joint) is not None:
        text = tr("Joint test of {terms}: T² = {value}, critical value {critical}, q = {q}, p = {p}.")
        terms, value, critical = (
            ", ".join(run.fields("JOINT_FIELDS")),
            figure(joint.statistic),
            figure(joint.critical_value),
        )
        texts.append(text.format(terms=terms, value=value, critical=critical, q=joint.q, p=p_text(joint.pvalue)))
    if (matern := result.robustness) is not None:
        if np.isnan(matern.low):
            proven = tr("Robustness to mixtures of Matérn models could not be proved for these locations.")
        else:
            proven = tr(
                "The test keeps its size for any mixture of Matérn models with average correlations "
                "from {low:.2g} to {high:.2g}."
            )
        single = tr(
            "Up to the assumed average correlation, no single Matérn model gives a size above {worst_size:.1%}."
        )
        texts.append(f"{proven} {single}".format(**vars(matern)))
    return texts


def report(run: Run, layer: Layer, title: str, result: SCPCResult) -> str:
    page, names, ordinary = Page(run, layer, title, finding(run, result)), term_names(result), result.ordinary
    residuals = tr("Residuals: how far each place lies above or below what the regression predicts.")
    caption = residuals if main_term(result) else tr("How far each place lies above or below the mean.")
    page.map(layer.shapes, graded_classes(result.residuals, diverging=True), caption)
    extremes(page, layer, result.residuals, tr("Residual"))
    page.heading(tr("Intervals"))
    page.table(
        (
            tr("Term"),
            tr("Estimate"),
            tr("Standard error"),
            tr("SCPC interval"),
            "p",
            tr("Ordinary interval"),
            tr("Ordinary p"),
        ),
        zip(
            names,
            result.estimate,
            result.std_error,
            map(_span, result.low, result.high),
            map(p_text, result.pvalue),
            map(_span, ordinary.low, ordinary.high),
            map(p_text, ordinary.pvalue),
        ),
    )
    for text in (method_text(result), *extra_findings(run, result)):
        page.paragraph(text)

    page.heading(tr("How the assumption matters"))
    page.paragraph(
        tr(
            "SCPC assumes only that the correlation between two locations, averaged over all pairs, is no more than "
            "a given value. A higher value is safer, and usually widens the interval."
        )
    )
    for term in range(main_term(result), len(names))[:MOST_PLOTS]:
        _draw_term(page, result, term, names[term])
    term = main_term(result)
    page.table(
        (tr("Average correlation"), "q", tr("Critical value"), names[term], "p"),
        [
            (
                f"{average:g}",
                q,
                found.critical_value[term],
                _span(found.low[term], found.high[term]),
                p_text(found.pvalue[term]),
            )
            for average, (q, found) in result.sensitivity.items()
        ],
    )
    return page.html(*_methods(page, result))


def _methods(page: Page, result: SCPCResult) -> list[str]:
    run = page.run
    values = {"field": run.text("FIELD"), "terms": ", ".join(result.terms[1:]), "n": figure(result.n)}
    model = tr("The mean of {field} was estimated from {n} observations.")
    if instruments := run.fields("INSTRUMENTS"):
        model = tr(
            "{field} was regressed on {terms} by two-stage least squares, with the instruments {instruments} (n = {n})."
        )
    elif main_term(result):
        model = tr("{field} was regressed on {terms} by least squares (n = {n}).")
    interval = tr(
        "The {level:g}% confidence intervals use spatial correlation principal components ({work}), with q = {q} "
        "components, and allow for an average pairwise correlation of up to {average:g}."
    )
    conditional = run.flag("CONDITIONAL") and main_term(result)
    work, clusters = page.cite("scpc", *["conditional"] * bool(conditional)), run.text("CLUSTER_FIELD")
    return [
        model.format(instruments=", ".join(instruments), **values),
        interval.format(level=100 * run.number("LEVEL"), work=work, q=result.q, average=run.number("AVG_CORRELATION")),
        tr("Critical values were conditional on the regressors.") * bool(conditional),
        tr("Observations were clustered by {field}.").format(field=clusters) * bool(clusters),
    ]


def _span(low: float, high: float) -> str:
    digits = int(np.clip(3 + np.log10(max(abs(low), abs(high)) / (high - low)), 4, 12))
    return f"[{figure(low, digits)}, {figure(high, digits)}]"


def _draw_term(page: Page, result: SCPCResult, term: int, name: str) -> None:
    chosen, null = page.run.number("AVG_CORRELATION"), page.run.number("NULL_VALUE")
    rows = [(tr("Ordinary"), result.ordinary, MUTED)]
    rows += [
        (f"SCPC, {average:g}", found, legends.RED if average == chosen else legends.BLUE)
        for average, (_, found) in result.sensitivity.items()
    ]
    ends = [[found.low[term], found.high[term]] for _, found, _ in rows]
    chart = Chart(ends, (), name, height=90 + 26 * len(rows), rows=[label for label, _, _ in rows])
    if chart.x_range[0] <= null <= chart.x_range[1]:
        chart.vertical(null)
    for place, (span, (_, _, colour)) in enumerate(zip(ends, rows)):
        chart.line(span, [place, place], colour, 3)
        chart.points([result.estimate[term]], [place], colour, 4.5)
    chart.legend(legends.RED, tr("The assumption in use"))
    page.chart(chart, tr("Intervals for “{term}”, by the assumed average correlation.").format(term=name))
