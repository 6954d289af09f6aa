"""The fields that a local test adds to a layer."""

from __future__ import annotations

import numpy as np

from ...core import LocalResult
from ...core.arrays import Array
from ..framework.translation import tr
from .columns import Column


def lisa_columns(statistic_label: str, result: LocalResult, correction: str, classes: Array) -> list[Column]:
    columns = [
        Column("stat", statistic_label, result.statistic),
        Column("z", tr("z-score"), result.z),
        Column("p", tr("p-value"), result.pvalue),
        Column("p_adj", tr("Adjusted p-value"), result.adjusted(correction)),
        Column("n", tr("Neighbours"), np.where(classes == "missing", np.nan, result.neighbour_count), int),
        Column("class", tr("Class"), classes, str),
    ]
    if result.category is not None:
        columns.append(Column("cat", tr("Category tested"), result.category, str))
    return columns
