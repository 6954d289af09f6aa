"""The report of SCPC intervals by group."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...core import GroupMeans, SCPCResult
from ...core.arrays import Array
from ...core.scpc.doubts import thin_terms
from ...core.scpc.groups import Group
from ...core.scpc.persistence import LEVEL
from ..framework.figures import figure, p_text
from ..framework.run import Run
from ..framework.translation import tr, translated
from ..inputs.layer import Layer
from ..presentation import legends
from ..presentation.chart import MUTED, Chart
from ..presentation.classes import graded_classes
from ..presentation.page import Page
from .report import sampling_texts
from .wording import span

MOST_DRAWN = 60  # groups in the chart


def ranked(means: GroupMeans) -> list[tuple[Group, SCPCResult]]:
    """The groups that have an interval, from the highest mean down."""
    return sorted(
        ((group, group.result) for group in means.groups if group.result), key=lambda row: -row[1].estimate[0]
    )


def note(run: Run, group: Group) -> str:
    if group.result is None:
        return translated(group.reason)  # type: ignore[arg-type]
    result, notes = group.result, []
    if result.persistence.rejected:
        notes.append(tr("May be too short: the correlation is not weak."))
    if group.few_events:
        notes.append(tr("May be too short: there are few events."))
    if run.text("WEIGHT_FIELD") and thin_terms(result.effective_sites, result.locations)[0]:
        notes.append(tr("Few locations carry most of the weight."))
    return " ".join(notes)


def finding(run: Run, means: GroupMeans) -> str:
    rows = ranked(means)
    highest = tr("The mean of “{field}” is highest in “{group}”, at {estimate} ({level:g}% interval: {low} to {high}).")
    lowest = tr("It is lowest in “{group}”, at {estimate} ({low} to {high}).")
    only = tr("The mean of “{field}” in “{group}” is {estimate} ({level:g}% interval: {low} to {high}).")
    sentences = [
        text.format(
            field=run.text("FIELD"),
            group=group.label,
            level=100 * run.number("LEVEL"),
            **{name: figure(getattr(result, name)[0]) for name in ("estimate", "low", "high")},
        )
        for text, (group, result) in zip([highest, lowest] if len(rows) > 1 else [only], (rows[0], rows[-1]))
    ]
    counts = tr("Groups with an interval: {count} of {total}.")
    short = tr(
        "Some intervals may be too short, because the correlation is not weak: raise the largest average correlation."
    )
    if len(rows) < len(means.groups):
        sentences.append(counts.format(count=figure(len(rows)), total=figure(len(means.groups))))
    if means.p_i0 <= LEVEL:
        sentences.append(short)
    return " ".join(sentences)


def report(run: Run, layer: Layer, title: str, means: GroupMeans, fitted: Array) -> str:
    page, rows, field = Page(run, layer, title, finding(run, means)), ranked(means), run.text("FIELD")
    page.map(layer.shapes, graded_classes(fitted), tr("Each place, coloured by its group's mean."))
    page.heading(tr("Intervals"))
    _draw(page, rows, field)
    page.paragraph(
        tr(
            "Each interval is for that group's own level, and takes the correlation to be weak within the group. Each "
            "holds on its own: among many groups a few will miss, and the highest mean is partly luck."
        )
    )
    listed = [*rows, *((group, None) for group in means.groups if group.result is None)]
    columns: dict[str, Any] = {f"{run.text('GROUP_FIELD')} ": [str(group.label) for group, _ in listed]}
    if any(notes := [note(run, group) for group, _ in listed]):
        columns[tr("Note")] = notes
    words, columns[tr("Features")] = len(columns), [len(group.rows) for group, _ in listed]
    columns.update(zip((tr("Mean"), tr("SCPC interval"), "p"), zip(*(_figures(result) for _, result in listed))))
    page.columns(columns, words=words)
    text = tr(
        "The mean of {field} was estimated separately in each of {count} groups of {groups}. The {level:g}% confidence "
        "intervals use spatial correlation principal components ({work}), and allow for an average pairwise "
        "correlation of up to {average:g} within a group. That was checked in each by a low-frequency test ({check})."
    )
    opening = text.format(
        field=field,
        count=figure(len(rows)),
        groups=run.text("GROUP_FIELD"),
        level=100 * run.number("LEVEL"),
        work=page.cite("scpc"),
        average=run.number("AVG_CORRELATION"),
        check=page.cite("unit_roots"),
    )
    return page.html(opening, *sampling_texts(run))


def _figures(result: SCPCResult | None) -> tuple[float, str, str]:
    if result is None:
        return np.nan, "–", "–"
    return result.estimate[0], span(result.low[0], result.high[0]), p_text(result.pvalue[0])


def _draw(page: Page, rows: list[tuple[Group, SCPCResult]], field: str) -> None:
    caption = tr("Each group's mean and interval.")
    if len(rows) > MOST_DRAWN:
        rows = rows[: MOST_DRAWN // 2] + rows[-MOST_DRAWN // 2 :]
        caption = tr("The means and intervals of the {count} highest and the {count} lowest groups.")
    ends = [[result.low[0], result.high[0]] for _, result in rows]
    chart = Chart(ends, (), field, height=90 + 17 * len(rows), rows=[str(group.label) for group, _ in rows])
    for place, (limits, (_, result)) in enumerate(zip(ends, rows)):
        colour = legends.RED if result.persistence.rejected else legends.BLUE
        chart.line(limits, [place, place], colour, 2)
        chart.line([result.ordinary.low[0], result.ordinary.high[0]], [place + 0.25] * 2, MUTED, 1.5)
        chart.points(result.estimate, [place], colour)
    chart.legend(legends.BLUE, tr("SCPC interval"))
    if any(result.persistence.rejected for _, result in rows):
        chart.legend(legends.RED, tr("May be too short"))
    chart.legend(MUTED, tr("Ordinary interval"))
    page.chart(chart, caption.format(count=MOST_DRAWN // 2))
