"""The section of a report that shows what was analysed, so that a reader can see what no check could guess."""

from __future__ import annotations

import numpy as np

from ...core.arrays import Array
from ...core.counts.expected import divided
from ...core.counts.table import CountTable
from ..framework.figures import figure
from ..framework.translation import tr
from .chart import INK, MUTED, Chart
from .page import Page

CHART_HEIGHT = 190
MOST_BARS = 130


def analysed_section(page: Page, table: CountTable, base_label: str = "", counted: bool = True) -> None:
    """Add the section. `base_label` names the table's base; if its values are not `counted`, they are averaged."""
    page.heading(tr("What was analysed"))
    page.table((), _facts(table, base_label, counted), words=2)
    if not table.dated:
        return
    labels = [table.calendar.step_name(step) for step in range(table.shape[1])]
    totals = table.cells.sum(axis=0)
    if counted:
        page.chart(_by_step(totals, labels, tr("Cases")), tr("The cases of the whole map, step by step."))
    else:
        means = divided(totals, np.bincount(table.calendar.step[table.rows], minlength=len(labels)))
        page.chart(_by_step(means, labels, tr("Mean"), whole=False), tr("The mean of the whole map, step by step."))
    page.chart(
        _by_step(table.reporting, labels, tr("Places")),
        tr("The places that have a row with a value, step by step. A sudden change may be one of reporting."),
    )


def _facts(table: CountTable, base_label: str, counted: bool) -> list[tuple[str, str]]:
    rows_per_place = table.rows_per_place[table.rows_per_place > 0]
    facts = [
        (tr("Rows"), figure(len(table.rows))),
        (tr("Places"), figure(len(rows_per_place))),
        (tr("Rows per place"), _range_text(rows_per_place)),
    ]
    if groups := table.group[table.rows].max():
        facts.append((tr("Groups"), figure(groups + 1)))
    if table.dated:
        names = table.calendar.step_name(0), table.calendar.step_name(table.shape[1] - 1)
        text = tr("{count}, from {first} to {last}")
        facts.append((tr("Steps"), text.format(count=figure(table.shape[1]), first=names[0], last=names[1])))
    if counted:
        facts.append((tr("Cases"), figure(table.total, 6)))
    if table.base is not None and not table.dated:
        facts.append((base_label, figure(table.base[table.rows].sum(), 6)))

    for_blanks = ~table.taken & ((table.place >= 0) | np.isnan(table.cases))
    reasons = {tr("Left out for a blank"): for_blanks, tr("Left out for another reason"): ~table.taken & ~for_blanks}
    left_out = [(reason, _rows_text(table, rows, counted)) for reason, rows in reasons.items() if rows.any()]
    return facts + (left_out or [(tr("Left out"), tr("Nothing"))])


def _range_text(counts: Array) -> str:
    if counts.min() == counts.max():
        return figure(counts.min())
    text = tr("{fewest} to {most}, with a median of {median}")
    return text.format(fewest=figure(counts.min()), most=figure(counts.max()), median=figure(np.median(counts)))


def _rows_text(table: CountTable, rows: Array, counted: bool) -> str:
    cases = np.nansum(table.cases[rows]) if counted else 0
    text = tr("Rows: {rows}. Cases in them: {cases}.") if cases else tr("Rows: {rows}.")
    return text.format(rows=figure(rows.sum()), cases=figure(cases, 6))


def _by_step(values: Array, labels: list[str], name: str, whole: bool = True) -> Chart:
    edges = np.arange(len(values) + 1) - 0.5
    chart = Chart(edges, np.r_[values, 0] if whole else values, "", name, CHART_HEIGHT, columns=labels, whole=whole)
    if whole and len(values) <= MOST_BARS:
        chart.bars(edges, values, MUTED)
    else:
        chart.line(np.arange(len(values)), values, INK)
    return chart
