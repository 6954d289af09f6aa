"""The budget of further work for sums whose first answer was rough. Work is counted in cells of a grid."""

from __future__ import annotations

import numpy as np

from ...arrays import Array

BUDGET = 2**21  # for a pass on any map: about half a second
BUDGET_PER_SUM = 256  # and so much more for each feature, which is what its first pass cost


def affordable(need: Array, costs: Array, count: int) -> Array:
    """Return which candidates get their work, neediest first, from the budget of a map with `count` sums.

    Needs that are equal up to rounding are all met or all refused, so the order of the rows plays no part.
    """
    budget = BUDGET + BUDGET_PER_SUM * count
    neediest_first = np.argsort(-need)
    spent = np.cumsum(costs[neediest_first], dtype=float)
    refused = neediest_first[spent > budget]
    if not len(refused):
        return need > 0
    return need > need[refused[0]] * (1 + 1e-6)
