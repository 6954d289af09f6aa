"""The screening of a table of counts. A check only ever warns, and leaves no row out."""

from __future__ import annotations

from collections.abc import Collection

from ..errors import Doubt
from ..progress import SILENT, Progress
from . import denominators, repeats, reporting, small_counts
from .table import CountTable


def screen(table: CountTable, settings: Collection[str] = (), progress: Progress = SILENT, paired: bool = False) -> list[Doubt]:
    """Return what puts an analysis of this table in doubt.

    Checks that one fault would set off together are tried in turn, so that each fault is named once.

    Args:
        table: The counts.
        settings: Those of BLANKS and LAST_DAY that the caller offers, and that a remedy may therefore name.
        progress: Cancels.
        paired: Whether the base is cases and controls, which have no population to be at odds with.
    """
    if not table.total > 0:
        return []
    if paired:
        return [doubt for doubt in [repeats.copied_rows(table)] if doubt]
    if not_counts := denominators.rate_as_cases(table) or (reporting.running_totals(table) if table.dated else None):
        return [not_counts]  # the other checks take the cases to be counts
    doubts = [
        small_counts.telling_blanks(table, settings)
        or small_counts.absent_zeros(table)
        or denominators.repeated_population(table),
        repeats.copied_rows(table),
        denominators.part_without_cases(table) or denominators.tiny_populations(table),
    ]
    if table.dated:
        doubts.append(reporting.silent_area(table, settings, progress) or reporting.late_reports(table, settings))
    return [doubt for doubt in doubts if doubt]
