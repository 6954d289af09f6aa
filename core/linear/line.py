"""The least-squares line of one field on another."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, tamed


@dataclass(frozen=True)
class Line:
    intercept: float
    slope: float
    correlation: float


def line_of(x: Array, y: Array) -> Line:
    """All NaN if either field is constant."""
    if not len(x) or x.min() == x.max() or y.min() == y.max():
        return Line(np.nan, np.nan, np.nan)
    (x, across), (y, up) = tamed(x), tamed(y)
    xx, xy, _, yy = map(float, np.cov(x, y).flat)
    return Line(float(y.mean() - xy / xx * x.mean()) * up, xy / xx * up / across, xy / (xx * yy) ** 0.5)
