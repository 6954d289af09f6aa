"""What an SCPC run says in words, in its log and its report."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...core import SCPCResult
from ...core.arrays import Array
from ...core.errors import some
from ...core.scpc.persistence import LEVEL
from ...core.scpc.result import Intervals
from ..framework.figures import Many, figure, length_text, p_text, rate_base
from ..framework.run import Run
from ..framework.translation import tr

TOLD_IN_FULL = 3  # terms


def term_names(result: SCPCResult) -> list[str]:
    first = tr("Mean") if result.is_mean and result.model == "linear" else tr("Intercept")
    return [first, *result.terms[1:]] if result.intercept else list(result.terms)


def shown_steps(result: SCPCResult) -> Array:
    """The power of ten of its regressor for which each effect is shown. It is 1, unless that would be hard to read."""
    spreads, errors = np.asarray(result.effect_steps), np.fmin(result.std_error, result.ordinary.std_error)
    largest = 1e6 if result.model == "linear" else 3
    unwieldy = ((errors < 1e-3) & (spreads > 10)) | ((np.abs(result.estimate) > largest) & (spreads < 0.3))
    return np.where(unwieldy, 10 ** np.rint(np.log10(spreads)), 1)


def shown_names(result: SCPCResult) -> list[str]:
    text = tr("{term} (per {step})")
    return [
        name if step == 1 else text.format(term=name, step=figure(step))
        for name, step in zip(term_names(result), shown_steps(result))
    ]


def main_term(result: SCPCResult) -> int:
    """The first regressor, or the mean if there is none."""
    return int(result.intercept and not result.is_mean)


def tested_terms(result: SCPCResult) -> tuple[list[int], list[int]]:
    """From the main term on, those that have an interval; and those of them that are no factor's level."""
    terms = [term for term in range(main_term(result), len(result.terms)) if not np.isnan(result.pvalue[term])]
    levels = result.references
    return terms, [term for term in terms if result.terms[term] not in levels]


def as_ratio(coefficients: Any) -> Any:
    return np.exp(np.clip(coefficients, -700, 700))


def ratio_name(result: SCPCResult) -> str:
    return tr("Odds ratio") if result.model == "logit" else tr("Rate ratio")


def finding(run: Run, result: SCPCResult) -> str:
    """Two sentences at most: the terms that hold, with their figures; and what becomes of the others."""
    if result.is_mean:
        return _mean_finding(run, result)
    terms, regressors = tested_terms(result)
    if not (terms := regressors or terms):  # levels are controls, unless they are all that there is
        return tr("No term rests on enough locations to have an interval.")
    alpha, null = 1 - run.number("LEVEL"), run.number("NULL_VALUE")
    clear = sorted((term for term in terms if result.pvalue[term] <= alpha), key=lambda term: result.pvalue[term])
    others = [term for term in terms if term not in clear]
    fragile = [f"“{result.terms[term]}”" for term in others if result.ordinary.pvalue[term] <= alpha]
    values = {
        "field": run.text("FIELD"),
        "effects": "; ".join(_effect(run, result, term) for term in clear[:TOLD_IN_FULL] or [terms[0]]),
        "more": Many(len(clear) - TOLD_IN_FULL),
        "others": Many(len(others)),
        "fragile": some(fragile, 4),
        "null": null if result.model == "linear" else as_ratio(null),
    }
    if len(clear) > TOLD_IN_FULL:
        first = tr(
            "Allowing for spatial correlation, “{field}” goes with {effects}; and with {more:# more term|# more terms}."
        )
    elif clear:
        first = tr("Allowing for spatial correlation, “{field}” goes with {effects}.")
    elif len(terms) == 1:
        first = tr("Allowing for spatial correlation, “{field}” has no clear relation with {effects}.")
    else:
        first = tr(
            "Allowing for spatial correlation, “{field}” has no clear relation with any of the {others} terms, such "
            "as {effects}."
        )
    if null and clear:
        first = tr("Allowing for spatial correlation, these differ from {null:.4g}: {effects}.")
    elif null:
        first = tr("Allowing for spatial correlation, no term differs clearly from {null:.4g}, such as {effects}.")
    second = ""
    if clear and fragile:
        second = tr(
            "{others:The other term is|The other # terms are} uncertain, though the usual test would pass {fragile}."
        )
    elif clear and others:
        second = tr("{others:The other term is|The other # terms are} uncertain.")
    elif fragile:
        second = tr("The usual test would pass {fragile}.")
    return f"{first} {second}".strip().format(**values)


def _effect(run: Run, result: SCPCResult, term: int) -> str:
    text = {
        "linear": tr("“{term}”: {estimate} per {step} ({level:g}% interval {span})"),
        "logit": tr("“{term}”: odds ratio {estimate} per {step} ({level:g}% interval {span})"),
        "poisson": tr("“{term}”: rate ratio {estimate} per {step} ({level:g}% interval {span})"),
    }[result.model]
    if (name := result.terms[term]) in result.references:
        text = {
            "linear": tr("“{term}”: {estimate} against “{reference}” ({level:g}% interval {span})"),
            "logit": tr("“{term}”: odds ratio {estimate} against “{reference}” ({level:g}% interval {span})"),
            "poisson": tr("“{term}”: rate ratio {estimate} against “{reference}” ({level:g}% interval {span})"),
        }[result.model]
    (estimate, low, high), step = shown_figures(result, result, term), shown_steps(result)[term]
    return text.format(
        term=name,
        reference=result.references.get(name),
        step=tr("unit") if step == 1 else figure(step),
        estimate=figure(estimate, digits_for(low, high), zeros=True),
        level=100 * run.number("LEVEL"),
        span=span(low, high),
    )


def shown_figures(result: SCPCResult, found: Intervals, term: int) -> Array:
    """A term's estimate and limits for its shown step: as differences, or as ratios."""
    figures = np.array([result.estimate[term], found.low[term], found.high[term]]) * shown_steps(result)[term]
    return figures if result.model == "linear" else as_ratio(figures)


def digits_for(low: float, high: float) -> int:
    """Enough to tell the limits apart."""
    return int(np.clip(2.7 + np.log10(max(abs(low), abs(high)) / (high - low)), 3, 12)) if high > low else 3


def span(low: float, high: float) -> str:
    if np.isnan(low):
        return "–"
    digits = digits_for(low, high)
    return tr("{low} to {high}").format(low=figure(low, digits, zeros=True), high=figure(high, digits, zeros=True))


def _mean_finding(run: Run, result: SCPCResult) -> str:
    figures, base = shown_figures(result, result, 0), 1
    if result.model == "logit":
        figures = 100 * figures / (1 + figures)
        text = tr("The share of “{field}” is {estimate}% ({level:g}% interval {span}).")
    elif run.text("EXPOSURE_FIELD"):
        base = rate_base(figures[0])
        text = tr("The rate of “{field}” is {estimate} per {base} of “{exposure}” ({level:g}% interval {span}).")
    elif result.model == "poisson":
        text = tr("The mean of “{field}” is {estimate} ({level:g}% interval {span}).")
    elif result.pvalue[0] <= 1 - run.number("LEVEL"):
        text = tr("The mean of “{field}” is {estimate} ({level:g}% interval {span}), which differs from {null:g}.")
    else:
        text = tr(
            "The mean of “{field}” is {estimate} ({level:g}% interval {span}), which cannot be told from {null:g}."
        )
    width = tr("Allowing for spatial correlation makes the interval {times:.1f} times as wide as the ordinary one.")
    estimate, low, high = figures * base
    return f"{text} {width}".format(
        field=run.text("FIELD"),
        exposure=run.text("EXPOSURE_FIELD"),
        base=figure(base),
        estimate=figure(estimate, digits_for(low, high), zeros=True),
        level=100 * run.number("LEVEL"),
        span=span(low, high),
        null=run.number("NULL_VALUE"),
        times=(result.high - result.low)[0] / max((result.ordinary.high - result.ordinary.low)[0], 1e-300),
    )


def assumption_text(run: Run, result: SCPCResult, unit: str) -> str:
    text = tr(
        "SCPC assumes that the errors' correlation, averaged over all pairs of places, is at most {average:g}. On this "
        "map, that allows for a correlation that halves every {half}, and so is about {far} at {distance}."
    )
    half, distance = (length_text(float(f"{times * result.half_distance:.2g}"), unit) for times in (1, np.log2(10)))
    return text.format(average=run.number("AVG_CORRELATION"), half=half, far=0.1, distance=distance)


def cutoff_text(run: Run, unit: str) -> str:
    if not (cutoff := run.number("CONLEY_CUTOFF")):
        return ""
    return tr("Conley's errors use a Bartlett kernel out to {distance}.").format(distance=length_text(cutoff, unit))


def persistence_text(result: SCPCResult) -> str:
    found = result.persistence
    if np.isnan(found.p_i0):
        return tr("Weak correlation was not checked: there are too few locations, or the factors leave no pattern.")
    numbers = tr("Persistence check: p = {weak} for weak correlation, and p = {root} for a unit root.")
    if found.rejected:
        verdict = tr("Weak correlation, which SCPC assumes, is rejected.")
    elif found.p_i0 <= LEVEL:
        verdict = tr("After differencing, too little is left of the broad patterns for that to matter.")
    elif found.p_i1 <= LEVEL:
        verdict = tr("That supports weak correlation, which SCPC assumes.")
    else:
        verdict = tr("Neither is rejected, so these data cannot tell the two apart.")
    return f"{numbers.format(weak=p_text(found.p_i0), root=p_text(found.p_i1))} {verdict}"


def factor_texts(result: SCPCResult) -> list[str]:
    absorbed = tr("The {count} levels of “{name}” were absorbed as fixed effects.")
    expanded = tr("The levels of “{name}” were compared with its commonest, “{reference}”.")
    return [
        (absorbed if factor.absorbed else expanded).format(
            name=factor.name, count=figure(len(factor.levels)), reference=factor.reference
        )
        for factor in result.factors
    ]


def method_text(result: SCPCResult) -> str:
    text = tr(
        "The computation ({path}) used {n} observations at {locations} locations, and q = {q} principal components."
    )
    path = tr("exact") if result.path == "exact" else tr("large-n approximation")
    return text.format(path=path, n=figure(result.n), locations=figure(result.locations), q=result.q)


def details(run: Run, result: SCPCResult) -> list[str]:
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
