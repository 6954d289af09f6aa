"""The automatic distance band, and the strays that would set it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..errors import Doubt, Message, Remedy, Row
from .graph import Weights

STRAY = 5  # times as far from its nearest feature as 95% of the features are from theirs
USUAL_SHARE = 0.95
FEWEST_GAPS = 5  # from which a usual one can be told
CROWDED_SHARE = 0.5  # of all pairs, beyond which a band is no longer local
FEWEST_FOR_CROWDING = 20  # features. Among fewer, any band links many of the pairs
LINK_TO_NEAREST = Remedy(
    "Or set the least number of neighbours (MIN_NEIGHBOURS) to link it to its nearest.", "MIN_NEIGHBOURS"
)


@dataclass(frozen=True)
class Spacing:
    """How far apart the features are."""

    gaps: Array  # from each feature to its nearest
    remote: Array  # true for a feature so far off that no band should reach it

    @property
    def strays(self) -> Array:
        """For each feature, whether it is a stray by our own rule (methods/neighbours.md, eq. 4)."""
        gaps = np.sort(self.gaps[(self.gaps > 0) & ~self.remote])
        if len(gaps) < FEWEST_GAPS:
            return np.zeros(len(self.gaps), dtype=bool)
        usual_gap = gaps[int(USUAL_SHARE * (len(gaps) - 1))]
        return self.gaps > STRAY * usual_gap

    def band(self, reach_strays: bool) -> float:
        """Return the smallest band that leaves no island, but for remote features and perhaps the strays."""
        to_reach = ~self.remote & (reach_strays | ~self.strays)
        return float(self.gaps[to_reach].max())


def band_doubts(weights: Weights, spacing: Spacing | None, rows: Array) -> list[Message]:
    """Return a doubt if the band misses a remote feature, is stretched by a stray, or links most pairs.

    `spacing` is given if the band was made to reach every feature. `rows` are the features' rows in their layer.
    """
    share = weights.matrix.nnz / (weights.n * (weights.n - 1.0))
    crowded = share > CROWDED_SHARE and weights.n >= FEWEST_FOR_CROWDING
    cut_off = [] if spacing is None else np.flatnonzero(spacing.remote & (weights.neighbour_counts == 0)).tolist()
    if cut_off:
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
