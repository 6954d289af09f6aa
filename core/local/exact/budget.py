"""How much further work the sums may have whose first answer was rough. Work is counted in cells of a grid."""

from __future__ import annotations

import numpy as np

from ...arrays import Array

BUDGET = 2**21  # for a pass on any map: about half a second
BUDGET_PER_SUM = 256  # and so much more for each feature, which is what its first pass cost


def affordable(need: Array, costs: Array, count: int) -> Array:
    """Which of some sums out of `count` get their work, neediest first.

    Equal needs share their fate, so the order of the rows plays no part.
    """
    order = np.argsort(-need)
    left_out = order[np.cumsum(costs[order], dtype=float) > BUDGET + BUDGET_PER_SUM * count]
    return need > (need[left_out[0]] * (1 + 1e-6) if len(left_out) else 0)
