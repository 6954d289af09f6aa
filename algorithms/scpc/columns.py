"""The columns of SCPC's table and layer."""

from __future__ import annotations

from operator import attrgetter

import numpy as np

from ...core import GroupMeans, SCPCResult
from ..framework.translation import tr
from ..outputs.columns import Column

# Each numeric output's attribute in the result and field in the table.
NUMBERS = {
    "ESTIMATE": ("estimate", "estimate"),
    "STD_ERROR": ("std_error", "std_error"),
    "CI_LOW": ("low", "ci_low"),
    "CI_HIGH": ("high", "ci_high"),
    "P_VALUE": ("pvalue", "p_value"),
    "CRITICAL_VALUE": ("critical_value", "crit_value"),
}


def labels() -> dict[str, str]:
    """Of the numeric outputs."""
    return {
        "ESTIMATE": tr("Estimate"),
        "STD_ERROR": tr("Standard error"),
        "CI_LOW": tr("Lower limit"),
        "CI_HIGH": tr("Upper limit"),
        "P_VALUE": tr("p-value"),
        "CRITICAL_VALUE": tr("Critical value"),
        "Q": tr("Principal components"),
        "P_JOINT": tr("p-value of the joint test"),
        "P_I0": tr("p-value of weak correlation"),
        "P_I1": tr("p-value of a unit root"),
    }


def term_table(names: list[str], result: SCPCResult) -> list[Column]:
    table, references = _table(names, [(result, row) for row in range(len(names))]), result.references
    levels = [str(references[term]) if term in references else None for term in result.terms]
    if references:
        table.append(Column("reference", tr("Reference level"), levels, str))
    if result.in_levels is not None:
        table.append(Column("in_levels", tr("Estimate in levels"), result.in_levels))
    others = (
        ("robust_error", tr("Robust standard error"), result.robust),
        ("conley_error", tr("Conley's standard error"), result.conley),
    )
    table += [Column(name, label, found.std_error, short=name[:10]) for name, label, found in others if found]
    if result.model != "linear":
        ratios = {
            "ratio": (tr("Ratio"), result.estimate),
            "ratio_low": (tr("Ratio, lower limit"), result.low),
            "ratio_high": (tr("Ratio, upper limit"), result.high),
        }
        table += [Column(name, label, np.exp(np.minimum(values, 700))) for name, (label, values) in ratios.items()]
    return table


def group_table(means: GroupMeans, notes: list[str]) -> list[Column]:
    groups = means.groups
    checks = [group.result and group.result.persistence for group in groups]
    return [
        *_table([str(group.label) for group in groups], [(group.result, 0) for group in groups]),
        Column("n", tr("Features"), [len(group.rows) for group in groups], int),
        Column("p_i0", labels()["P_I0"], [check.p_i0 if check else np.nan for check in checks]),
        Column("p_i1", labels()["P_I1"], [check.p_i1 if check else np.nan for check in checks]),
        Column("note", tr("Note"), [note or None for note in notes], str),
    ]


def layer_columns(result: SCPCResult) -> list[Column]:
    columns = [Column("resid", tr("Residual"), result.residuals)]
    if result.fitted is not None:
        columns.append(Column("fit", tr("Fitted value"), result.fitted))
    if result.differenced is not None:
        columns.append(Column("diff", tr("Differenced field"), result.differenced))
    return columns + [
        Column(f"pc{number}", tr("Principal component {number}").format(number=number), component)
        for number, component in enumerate(result.components.T, 1)
    ]


def _table(names: list[str], rows: list[tuple[SCPCResult | None, int]]) -> list[Column]:
    """A row for a term of each result, which is empty where there is no result."""

    def cells(attribute: str) -> list[float]:
        return [attrgetter(attribute)(result)[term] if result else np.nan for result, term in rows]

    return [
        Column("term", tr("Term"), names, str),
        *(Column(name, labels()[output], cells(attribute)) for output, (attribute, name) in NUMBERS.items()),
        Column("q", labels()["Q"], [result.q if result else np.nan for result, _ in rows], int),
        Column("ord_error", tr("Ordinary standard error"), cells("ordinary.std_error")),
        Column("ord_low", tr("Ordinary lower limit"), cells("ordinary.low")),
        Column("ord_high", tr("Ordinary upper limit"), cells("ordinary.high")),
        Column("ord_p", tr("Ordinary p"), cells("ordinary.pvalue")),
    ]
