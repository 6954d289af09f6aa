"""How strong the relation is within each region that a local relationship found."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, spread
from ..linear.line import line_of
from .relationship import LocalRelationship, normal_scores


@dataclass(frozen=True)
class RegionLines:
    """The least-squares lines, with an entry per region."""

    correlations: list[float]  # of the two fields' normal scores, which are taken over the whole map
    slopes: list[float]  # of y on x, in the fields' own units


def region_lines(result: LocalRelationship, x: Array, y: Array) -> RegionLines:
    """Return each region's correlation of normal scores, and its slope of y on x."""
    taking_part = np.flatnonzero(~np.isnan(result.z))
    x_scores = spread(normal_scores(x[taking_part]), taking_part, len(x))
    y_scores = spread(normal_scores(y[taking_part]), taking_part, len(y))
    regions = result.regions.members()
    return RegionLines(
        correlations=[line_of(x_scores[rows], y_scores[rows]).correlation for rows in regions],
        slopes=[line_of(x[rows], y[rows]).slope for rows in regions],
    )
