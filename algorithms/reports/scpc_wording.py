"""What an SCPC run says in words, in its log and its report."""

from __future__ import annotations

import numpy as np

from ...core import SCPCResult
from ...core.scpc.persistence import LEVEL
from ..framework.figures import figure, p_text
from ..framework.run import Run
from ..framework.translation import tr

TOLD_IN_FULL = 4  # terms


def term_names(result: SCPCResult) -> list[str]:
    first = tr("Mean") if result.is_mean else tr("Intercept")
    return [first, *result.terms[1:]] if result.intercept else list(result.terms)


def main_term(result: SCPCResult) -> int:
    """The first regressor, or the mean if there is none."""
    return int(result.intercept and not result.is_mean)


def tested_terms(result: SCPCResult) -> tuple[list[int], list[int]]:
    """From the main term on, those that have an interval; and those of them that are no factor's level."""
    terms = [term for term in range(main_term(result), len(result.terms)) if not np.isnan(result.pvalue[term])]
    levels = result.references
    return terms, [term for term in terms if result.terms[term] not in levels]


def finding(run: Run, result: SCPCResult) -> str:
    """A sentence for the mean, or for each regressor. Many are told more briefly."""
    level, null = run.number("LEVEL"), run.number("NULL_VALUE")
    clear = tr(
        "The coefficient of “{term}” is {estimate} ({level:g}% interval: {low} to {high}), which differs from "
        "{null:g} (p = {p})."
    )
    unclear = tr(
        "The coefficient of “{term}” is {estimate} ({level:g}% interval: {low} to {high}), which cannot be told apart "
        "from {null:g} (p = {p})."
    )
    if result.is_mean:
        clear = tr(
            "The mean of “{field}” is {estimate} ({level:g}% interval: {low} to {high}), which differs from {null:g} "
            "(p = {p})."
        )
        unclear = tr(
            "The mean of “{field}” is {estimate} ({level:g}% interval: {low} to {high}), which cannot be told apart "
            "from {null:g} (p = {p})."
        )
    references = result.references
    level_clear = tr(
        "Against “{reference}”, “{term}” makes a difference of {estimate} ({level:g}% interval: {low} to {high}; "
        "p = {p})."
    )
    terms, regressors = tested_terms(result)
    # Levels are told in full only if they are all that there is. Otherwise they are controls.
    full = (regressors or terms)[:TOLD_IN_FULL]
    differs = result.pvalue <= 1 - level
    sentences = [
        (level_clear if result.terms[term] in references else clear if differs[term] else unclear).format(
            term=result.terms[term],
            reference=references.get(result.terms[term]),
            field=run.text("FIELD"),
            estimate=figure(result.estimate[term]),
            level=100 * level,
            low=figure(result.low[term]),
            high=figure(result.high[term]),
            null=null,
            p=p_text(result.pvalue[term]),
        )
        for term in full
    ]
    for text, wanted in (
        (tr("These terms differ from {null:g}: {terms}."), True),
        (tr("These terms cannot be told apart from {null:g}: {terms}."), False),
    ):
        if names := [f"“{result.terms[term]}”" for term in terms[len(full) :] if differs[term] == wanted]:
            sentences.append(text.format(null=null, terms=", ".join(names)))
    if not full:
        return tr("No term rests on enough locations to have an interval.")
    if result.in_levels is not None:
        estimates = ", ".join(f"{figure(result.in_levels[term])} (“{result.terms[term]}”)" for term in full)
        sentences.append(tr("In levels, without differencing: {estimates}.").format(estimates=estimates))
    if result.persistence.rejected:
        return " ".join([*sentences, _too_short(result)])
    ratios = (result.high - result.low)[full] / np.maximum((result.ordinary.high - result.ordinary.low)[full], 1e-300)
    least, most = (f"{ratio:.1f}" for ratio in (ratios.min(), ratios.max()))
    width = tr(
        "Allowing for spatial correlation makes the intervals {least} to {most} times as wide as the ordinary ones."
    )
    if least == most:
        width = tr("Allowing for spatial correlation makes an interval {least} times as wide as the ordinary one.")
    return " ".join([*sentences, width.format(least=least, most=most)])


def _too_short(result: SCPCResult) -> str:
    if result.is_mean or result.differenced is not None:
        return tr(
            "The correlation is not weak, so the interval may be too short: raise the largest average correlation."
        )
    return tr("The correlation is not weak, so the intervals may be too short: run again with spatial differencing.")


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
    """The factors and the persistence check; the joint test and the robustness range, if they were asked for."""
    texts = [*factor_texts(result), persistence_text(result)]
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
