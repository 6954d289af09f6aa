"""A record for each local statistic: what it sums, what it holds fixed, and what its two tails mean."""

from __future__ import annotations

from dataclasses import dataclass

from ..errors import Message

ALIKE = Message("places that are like their neighbours")
UNLIKE = Message("places that are unlike their neighbours")
HOT = Message("hot spots")
COLD = Message("cold spots")
MORE_JOINS = Message("clusters of a class")
FEWER_JOINS = Message("places with fewer such neighbours than by chance")


@dataclass(frozen=True)
class Statistic:
    """What tells one local statistic from the others (methods/local.md, eqs. 1–4)."""

    name: str
    title: str
    when_large: Message  # what a statistic in its upper tail shows, in the user's terms
    when_small: Message
    squared: bool = False  # whether it sums squared differences from the feature's value, and not the values
    conditional: bool = True  # whether the feature's own value stays while the others are permuted
    times_own_score: bool = False  # whether the neighbour sum is multiplied by the feature's standardised value
    is_share: bool = False  # whether the neighbour sum is reported as a share of the field's total


MORAN = Statistic("moran", "Local Moran", ALIKE, UNLIKE, times_own_score=True)
GEARY = Statistic("geary", "Local Geary", UNLIKE, ALIKE, squared=True)
G = Statistic("g", "Getis–Ord Gi", HOT, COLD, is_share=True)
G_STAR = Statistic("g_star", "Getis–Ord Gi*", HOT, COLD, conditional=False, is_share=True)
JOIN_COUNT = Statistic("join_count", "Local join count", MORE_JOINS, FEWER_JOINS)
MULTIVARIATE_GEARY = Statistic("multivariate_geary", "Multivariate Geary", UNLIKE, ALIKE, squared=True)

# The order is that of the dialog's options, which scripts give by number.
BY_NAME = {statistic.name: statistic for statistic in (MORAN, GEARY, G, G_STAR, JOIN_COUNT, MULTIVARIATE_GEARY)}
