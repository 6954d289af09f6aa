"""The automatic distance band, and the strays that would set it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..errors import Doubt, Message, Remedy, Row
from .graph import Weights

STRAY = 5  # times as far from its nearest feature as 95% of the features are from theirs
LINK_TO_NEAREST = Remedy(
    "Or set the least number of neighbours (MIN_NEIGHBOURS) to link it to its nearest.", "MIN_NEIGHBOURS"
)


@dataclass(frozen=True)
class Spacing:
    gaps: Array  # from each feature to its nearest
    remote: Array  # true for a feature so far off that no band should reach it

    @property
    def strays(self) -> Array:
        apart = np.sort(self.gaps[(self.gaps > 0) & ~self.remote])
        if len(apart) < 5:
            return np.zeros(len(self.gaps), dtype=bool)
        return self.gaps > STRAY * apart[int(0.95 * (len(apart) - 1))]

    def band(self, reach_strays: bool) -> float:
        """The smallest that leaves no island, but for remote features and perhaps the strays."""
        return float(self.gaps[~self.remote & (reach_strays | ~self.strays)].max())


def band_doubts(weights: Weights, spacing: Spacing | None, rows: Array) -> list[Message]:
    """`spacing` is given if the band was made to reach every feature. `rows` are the features' own."""
    share = weights.matrix.nnz / (weights.n * (weights.n - 1.0))
    crowded = share > 0.5 and weights.n >= 20
    if spacing is not None and len(cut_off := np.flatnonzero(spacing.remote & (weights.neighbour_counts == 0))):
        return [
            Doubt(
                "The automatic band does not reach {feature}, which lies far from the others. Correct or remove that "
                "feature.",
                LINK_TO_NEAREST,
                feature=Row(int(rows[cut_off[0]])),
            )
        ]
    if spacing is not None and (crowded or (spacing.strays & ~spacing.remote).any()):
        return [
            Doubt(
                "The automatic band reaches the far-off {feature}, and so links {share:.0%} of all pairs. Correct or "
                "remove that feature.",
                LINK_TO_NEAREST,
                feature=Row(int(rows[np.argmax(spacing.gaps * ~spacing.remote)])),
                share=share,
            )
        ]
    if crowded:
        return [
            Doubt(
                "The band links {share:.0%} of all pairs, so the result says little about any one place. Use a "
                "shorter distance.",
                Remedy("To avoid islands, set the least number of neighbours (MIN_NEIGHBOURS).", "MIN_NEIGHBOURS"),
                share=share,
            )
        ]
    return []
