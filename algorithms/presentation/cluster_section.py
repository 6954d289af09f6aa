"""The section of a report that lists numbered clusters."""

from __future__ import annotations

from ..framework.figures import figure
from ..framework.translation import tr
from ..outputs.clusters import ClusterTable
from .page import Page

LISTED = 15
WITH_CLASS = 5  # measures, beside which there is room to name the class that the swatch shows


def cluster_section(page: Page, table: ClusterTable) -> None:
    if not len(table):
        return
    kinds, measures = [str(kind) for kind in table.clusters.kind[:LISTED]], table.measures
    page.heading(tr("Clusters"))
    shown = range(len(kinds))
    columns = {tr("Where"): [f"{index + 1}. {table.name(index)}" for index in shown]}
    if set(kinds) != {"hot"} and len(measures) <= WITH_CLASS:
        columns[tr("Class")] = [table.looks[kind][1] for kind in kinds]
    words = len(columns)
    columns.update(
        {one.column.alias: [table.texts(index)[one.column.name] for index in shown] for one in measures if one.text}
    )
    page.columns(columns, [table.looks[kind][0] for kind in kinds], words)
    if len(table) > LISTED:
        text = tr("These are the {listed} strongest of {count}. The layer of outlines has them all.")
        page.paragraph(text.format(listed=LISTED, count=figure(len(table))))


def numbered(table: ClusterTable) -> list[int]:
    """The rows at which a map shows the listed clusters' numbers."""
    return [int(row) for row in table.clusters.core[:LISTED]]
