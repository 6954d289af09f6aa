"""SCPC's results as a table for a paper."""

from __future__ import annotations

import numpy as np

from ...core import GroupMeans, SCPCResult
from ..framework.figures import figure
from ..framework.run import Run
from ..framework.translation import tr
from ..presentation.paper_table import Figures, PaperTable, aligned, decimals_for, p_cells
from .wording import as_ratio, cutoff_text, main_term, ratio_name, shown_names, shown_steps


def term_table(run: Run, result: SCPCResult, unit: str) -> PaperTable:
    """The answer comes first: the estimate or its ratio, SCPC's interval and p. The errors stand beside it."""
    errors = {"SCPC": result, tr("Ordinary"): result.textbook}
    errors[tr("Clustered") if run.text("CLUSTER_FIELD") else tr("Robust")] = result.robust
    errors["Conley"] = result.conley
    shown = {name: found.std_error for name, found in errors.items() if found is not None}
    steps = shown_steps(result)
    decimals = decimals_for(np.fmin(result.std_error, result.ordinary.std_error) * steps)

    def column(group: str, heading: str, values: np.ndarray) -> Figures:
        return Figures(group, heading, aligned(values * steps, decimals))

    interval = _interval_heading(run)
    if result.model == "linear":
        columns = [column("", tr("Estimate"), result.estimate)]
        columns += [column(interval, tr("From"), result.low), column(interval, tr("To"), result.high)]
    else:
        ratio, low, high = (as_ratio(values * steps) for values in (result.estimate, result.low, result.high))
        first = slice(main_term(result))  # beside other terms, the intercept is no ratio
        ratio[first] = low[first] = high[first] = np.nan
        places = np.maximum(decimals_for((high - low) / 2), 2)
        columns = [
            Figures(group, heading, aligned(values, places))
            for group, heading, values in (
                ("", ratio_name(result), ratio),
                (interval, tr("From"), low),
                (interval, tr("To"), high),
            )
        ]
    columns.append(Figures(interval, "p", p_cells(result.pvalue)))
    if result.model != "linear":
        columns.append(column("", tr("Coefficient"), result.estimate))
    if result.in_levels is not None:
        columns.append(column("", tr("In levels"), result.in_levels))
    columns += [column(tr("Standard errors"), name, values) for name, values in shown.items()]
    names = shown_names(result)
    return PaperTable(_caption(run, result), tr("Term"), names, columns, _facts(run, result), _note(run, result, unit))


def group_table(run: Run, means: GroupMeans) -> PaperTable:
    mean, low, high, error, pvalue = (
        np.array([getattr(group.result, name)[0] if group.result else np.nan for group in means.groups])
        for name in ("estimate", "low", "high", "std_error", "pvalue")
    )
    decimals, interval = np.full(len(mean), decimals_for(np.array([np.nanmedian(error)]))[0]), _interval_heading(run)
    columns = [
        Figures("", tr("Features"), [figure(len(group.rows)) for group in means.groups]),
        Figures("", tr("Mean"), aligned(mean, decimals)),
        Figures(interval, tr("From"), aligned(low, decimals)),
        Figures(interval, tr("To"), aligned(high, decimals)),
        Figures(interval, "p", p_cells(pvalue)),
    ]
    caption = tr("{field} by {groups}").format(field=run.text("FIELD"), groups=run.text("GROUP_FIELD"))
    note = tr("Each interval allows for an average correlation of up to {average:g} within its group.")
    facts = [(tr("Observations"), figure(sum(len(group.rows) for group in means.groups)))]
    names = [str(group.label) for group in means.groups]
    return PaperTable(
        caption, run.text("GROUP_FIELD"), names, columns, facts, note.format(average=run.number("AVG_CORRELATION"))
    )


def _interval_heading(run: Run) -> str:
    return tr("SCPC, {level:g}% interval").format(level=100 * run.number("LEVEL"))


def _caption(run: Run, result: SCPCResult) -> str:
    text = {
        "linear": tr("Mean of {field}") if result.is_mean else tr("Linear regression of {field}"),
        "logit": tr("Logit regression of {field}"),
        "poisson": tr("Poisson regression of {field}"),
    }[result.model]
    return text.format(field=run.text("FIELD"))


def _facts(run: Run, result: SCPCResult) -> list[tuple[str, str]]:
    absorbed = [f"{factor.name} ({figure(len(factor.levels))})" for factor in result.factors if factor.absorbed]
    compared = [f"{factor.name} = {factor.reference}" for factor in result.factors if not factor.absorbed]
    facts = {
        tr("Observations"): figure(result.n),
        tr("Clustered by"): f"{run.text('CLUSTER_FIELD')} ({figure(result.locations)})"
        if run.text("CLUSTER_FIELD")
        else "",
        "R²" if result.model == "linear" else tr("Pseudo-R²"): "" if result.is_mean else f"{result.explained:.3f}",
        tr("Dispersion"): figure(result.dispersion, 3) if result.model == "poisson" else "",
        tr("Exposure"): run.text("EXPOSURE_FIELD"),
        tr("Weights"): run.text("WEIGHT_FIELD"),
        tr("Instruments"): ", ".join(run.fields("INSTRUMENTS")),
        tr("Fixed effects"): ", ".join(absorbed),
        tr("Reference level"): ", ".join(compared),
    }
    return [(name, value) for name, value in facts.items() if value]


def _note(run: Run, result: SCPCResult, unit: str) -> str:
    low, high = (figure(end(result.critical_value), 3) for end in (np.nanmin, np.nanmax))
    assumed = tr(
        "SCPC allows for an average correlation of up to {average:g}, with q = {q} components. Its interval is "
        "{critical} of its standard errors to each side."
    )
    critical = low if low == high else tr("{low} to {high}").format(low=low, high=high)
    sentences = [assumed.format(average=run.number("AVG_CORRELATION"), q=result.q, critical=critical)]
    if result.model != "linear":
        sentences.append(tr("Standard errors are those of the coefficients, which are the ratios' logarithms."))
    if result.differenced is not None:
        sentences.append(tr("All variables are spatially differenced."))
    return " ".join(filter(None, [*sentences, cutoff_text(run, unit)]))
