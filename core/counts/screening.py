"""The screening of a table of counts. A check only ever warns, and leaves no row out."""

from __future__ import annotations

import numpy as np

from ..errors import Doubt
from ..progress import SILENT, Progress
from . import denominators, repeats, small_counts
from .lateness import late_reports
from .running_totals import running_totals
from .silence import find_silence, silence_doubt
from .table import CountTable


def screen(table: CountTable, progress: Progress = SILENT, paired: bool = False) -> list[Doubt]:
    """Return what puts an analysis of this table in doubt.

    Checks that one fault would set off together are tried in turn, so that each fault is named once.

    Args:
        table: The counts.
        progress: Cancels.
        paired: Whether the base is cases and controls, which have no population to be at odds with.
    """
    if not table.total > 0:
        return []
    if paired:
        return [doubt for doubt in [repeats.copied_rows(table)] if doubt]
    if not_counts := denominators.rate_as_cases(table) or (running_totals(table) if table.dated else None):
        return [not_counts]  # the other checks take the cases to be counts
    doubts = [
        small_counts.telling_blanks(table)
        or small_counts.absent_zeros(table)
        or denominators.repeated_population(table)
        or denominators.part_without_cases(table)
        or denominators.tiny_populations(table),
        repeats.copied_rows(table),
    ]
    if table.dated:
        silence = find_silence(table, progress)
        if silence is not None:
            doubts.append(silence_doubt(table, silence))
        if silence is None or silence.steps.stop < table.shape[1]:  # or it explains the shortfall at the end
            doubts.append(late_reports(table))
    return [doubt for doubt in doubts if doubt]


def screen_values(table: CountTable, progress: Progress = SILENT) -> list[Doubt]:
    """Return the same for a panel of values that may not be counts. A row that it lacks is a gap, and no zero."""
    values = table.cases[table.rows]
    if not values.any() or (values < 0).any() or np.any(values % 1):
        return []
    if doubt := running_totals(table, counted=False):
        return [doubt]
    silence = find_silence(table.with_gaps(), progress)
    return [] if silence is None else [silence_doubt(table, silence)]
