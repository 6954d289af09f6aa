"""The report of SCPC intervals by group."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...core import GroupMeans
from ..framework.figures import figure
from ..framework.run import Run
from ..framework.translation import tr
from ..inputs.layer import Layer
from ..presentation import legends
from ..presentation.chart import MUTED, Chart
from ..presentation.classes import graded_classes
from ..presentation.page import Page
from ..presentation.paper_table import p_cells
from .finding import group_finding
from .names import FieldNames, span_text
from .wording import group_note, null_text, sampling_texts

DRAWN_AT_EACH_END = 30  # groups, where there are too many to draw them all


def group_report(run: Run, layer: Layer, title: str, means: GroupMeans, names: FieldNames) -> str:
    """Return the report of the groups' means, as HTML."""
    page = Page(run, layer, title, group_finding(means, names))
    classes = graded_classes(means.by_row(len(layer)))
    page.map(layer.shapes, classes, tr("Each place, coloured by its group's mean."))

    page.heading(tr("Intervals"))
    _draw_groups(page, means, names.outcome)
    page.paragraph(
        tr(
            "Each interval is for that group's own level, and takes the correlation to be weak within the group. Each "
            "holds on its own: among many groups a few will miss, and the highest mean is partly luck."
        ),
        null_text(means.settings),
    )
    _list_groups(page, means, names.group)

    methods = tr(
        "The mean of {field} was estimated separately in each of {count} groups of {groups}. The {level:g}% confidence "
        "intervals use spatial correlation principal components ({work}), and allow for an average pairwise "
        "correlation of up to {average:g} within a group. That was checked in each by a low-frequency test ({check})."
    ).format(
        field=names.outcome,
        count=figure(len(means.ranked)),
        groups=names.group,
        level=100 * means.settings.level,
        work=page.cite("scpc"),
        average=means.settings.avg_correlation,
        check=page.cite("unit_roots"),
    )
    return page.html(methods, *sampling_texts(names))


def _draw_groups(page: Page, means: GroupMeans, outcome: str) -> None:
    """Add the chart of the intervals, from the highest mean down."""
    drawn = means.ranked
    caption = tr("Each group's mean and interval.")
    if len(drawn) > 2 * DRAWN_AT_EACH_END:
        drawn = drawn[:DRAWN_AT_EACH_END] + drawn[-DRAWN_AT_EACH_END:]
        caption = tr("The means and intervals of the {count} highest and the {count} lowest groups.")
        caption = caption.format(count=DRAWN_AT_EACH_END)

    limits = [[result.low[0], result.high[0]] for _, result in drawn]
    chart = Chart(limits, (), outcome, height=90 + 17 * len(drawn), rows=[str(group.label) for group, _ in drawn])
    for row, (group, result) in enumerate(drawn):
        colour = legends.RED if group.may_be_too_short else legends.BLUE
        chart.line(limits[row], [row, row], colour, 2)
        chart.line([result.ordinary.low[0], result.ordinary.high[0]], [row + 0.25, row + 0.25], MUTED, 1.5)
        chart.points(result.estimate, [row], colour)
    chart.legend(legends.BLUE, tr("SCPC interval"))
    if any(group.may_be_too_short for group, _ in drawn):
        chart.legend(legends.RED, tr("May be too short"))
    chart.legend(MUTED, tr("Ordinary interval"))
    page.chart(chart, caption)


def _list_groups(page: Page, means: GroupMeans, group_field: str) -> None:
    """Add the table of all the groups, which ends with those that have no interval."""
    groups = [group for group, _ in means.ranked]
    groups += [group for group in means.groups if group.result is None]
    has_notes = any(map(group_note, groups))
    rows = []
    for group in groups:
        cells: list[Any] = [str(group.label)]
        if has_notes:
            cells.append(group_note(group))
        cells.append(len(group.rows))
        result = group.result
        if result is None:
            cells += [np.nan, "–", "–"]
        else:
            cells += [result.estimate[0], span_text(result.low[0], result.high[0]), p_cells(result.pvalue)[0]]
        rows.append(cells)
    text_headings = [group_field, tr("Note")] if has_notes else [group_field]
    page.table([*text_headings, tr("Features"), tr("Mean"), tr("SCPC interval"), "p"], rows, words=len(text_headings))
