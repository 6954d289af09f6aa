"""Müller and Watson's spatial differencing (LBM-GLS), which does for a map what first differences do for a series."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy import linalg

from ..arrays import Array, numbers, spread
from ..errors import InputError
from ..geometry.ellipsoid import Surface
from ..geometry.shapes import point_array
from ..limits import require_differenced
from .sites import cartesian, make_sites


class Differencing:
    """H = (−½·J·D·J)^(−½), with D the distances over the largest, and J the centring matrix.

    −½JDJ is the covariance of a Lévy–Brownian motion, so H turns one into independent noise. It has no inverse along
    the constant, nor along differences between points that coincide, and H drops those.
    """

    def __init__(self, places: Array, geographic: Surface) -> None:
        require_differenced(len(places))
        sites = make_sites(places, geographic, np.zeros(len(places)))
        points = sites.points[np.argsort(sites.order)]
        levy = sites.distances(points, points)
        levy /= -2 * levy.max()
        levy -= levy.mean(axis=0)
        levy -= levy.mean(axis=1, keepdims=True)
        values, vectors = linalg.eigh(levy.T, overwrite_a=True, driver="evd")
        self.dropped = int(np.sum(values <= 1e-10))  # 1 for the constant
        self._vectors, self._gains = vectors[:, self.dropped :], values[self.dropped :] ** -0.5

    def __call__(self, columns: Array) -> Array:
        return self._vectors @ (self._gains * ((columns - columns.mean(axis=0)).T @ self._vectors)).T

    def named(self, columns: dict[str, Array]) -> dict[str, Array]:
        differenced = {name: self(column) for name, column in columns.items()}
        for name, column in columns.items():
            if np.linalg.norm(differenced[name]) <= 1e-9 * self._gains.min() * np.linalg.norm(column - column.mean()):
                raise InputError(
                    "“{name}” does not differ between places, so differencing leaves nothing of it. Remove it, or turn "
                    "differencing off.",
                    name=name,
                )
        return differenced


def spatial_difference(values: Any, coordinates: Any, geographic: Surface = False) -> Array:
    """The values as `scpc` regresses them with `difference`; NaN where a value or a location is missing.

    On a line, the squares add up to those of the steps between neighbours, each over its share of the line's length.

    >>> walk = spatial_difference([0, 1, 3, 2, 2], [(x, 0) for x in range(5)])
    >>> round(float(walk @ walk), 9), 4 * (1 + 4 + 1 + 0)
    (24.0, 24)
    """
    points = point_array(coordinates, geographic)
    y = numbers(values, len(points))
    if len(rows := np.flatnonzero(~np.isnan(y + points.sum(axis=1)))) < 2:
        raise InputError("Differencing needs at least two features with a value and a location.")
    return spread(Differencing(cartesian(points[rows], geographic), geographic)(y[rows]), rows, len(y))
