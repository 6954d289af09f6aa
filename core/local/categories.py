"""A local join count's totals for each category."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from .result import LocalResult


@dataclass(frozen=True)
class CategoryTotals:
    """An entry per category that was tested."""

    names: list[str]
    tested: Array  # the number of its features
    join_share: Array  # the share of their neighbours that count as joins
    clustered: Array  # the number of its features that are significant clusters


def category_totals(result: LocalResult) -> CategoryTotals:
    """Return the totals of a join count, at its own level and with its own correction."""
    rows = np.flatnonzero(~np.isnan(result.pvalue))
    names, category = np.unique(np.asarray(result.category)[rows].astype(str), return_inverse=True)
    joins = np.bincount(category, result.statistic[rows])
    links = np.bincount(category, result.neighbour_count[rows])
    in_cluster = result.classes()[rows] == "cluster"
    clustered = np.bincount(category[in_cluster], minlength=len(names))
    return CategoryTotals(names.tolist(), np.bincount(category), joins / links, clustered)
