"""The cell size and the band, from the numbers of points and places and the study area alone.

A scale that was chosen for its strong clustering would be tested on the data that chose it. The rules are our own
(methods/hot-spots.md, eqs. 2 and 3).
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import require_distance
from ..errors import InputError
from .lattice import Lattice

# The test shuffles cells, so a cluster must cover several to stand out: one full cell is just one large value.
# Finer cells also rank places better.
CELLS_PER_PLACE = 6
CELLS_PER_POINT_OF_A_TEST = 12
FEWEST_CELLS = 400  # with which a map still shows shapes
MOST_CELLS = 20_000  # with which it still shows its cells
MOST_CELL_STEPS = 200_000
# The leading digits of an automatic size, so that a few more points seldom move the grid.
ROUND_SIZES = np.array([1, 1.2, 1.5, 1.8, 2, 2.5, 3, 3.5, 4, 5, 6, 7, 8, 10])

# The band, in cells.
USUAL_BAND = 3  # with sparse counts, a narrower one has little power
WIDEST_BAND = 8
NARROWEST_BAND = 1.5  # which takes in the cells that touch
POINTS_IN_BAND = 10  # on average, below which the band is widened
BAND_SHARE = 1 / 6  # of the study area, above which it is narrowed


@dataclass(frozen=True)
class Scale:
    """The size of a grid's cells and the radius of its band, and whether each was given or chosen."""

    cell_size: float
    distance: float
    points_in_band: float  # that are expected in one test, away from the edge
    size_was_given: bool
    distance_was_given: bool


def choose_scale(
    area: float,
    points: int,
    places: int,
    shape: str,
    cell_size: float,
    distance: float,
    steps: int = 1,
    window: int = 1,
) -> Scale:
    """Return the scale for so many `points` at so many distinct `places`. A size or a distance of 0 is automatic.

    Over time, each test sees the points of `window` of the `steps`.
    """
    require_distance(cell_size)
    require_distance(distance)
    points_per_test = min(points * min(window / steps, 1), places)
    size = cell_size or _cell_size(area, places, points_per_test, steps, shape, distance)
    band = distance or _band(area, points_per_test, size)
    if band < size:
        raise InputError(
            "A band of {distance:g} is shorter than a cell, {size:g}, so no cell would have a neighbour. Make the band "
            "about three cells, or leave it at 0.",
            distance=band,
            size=size,
        )
    points_in_band = min(points_per_test * np.pi * band**2 / area, points_per_test)
    return Scale(size, band, points_in_band, size_was_given=bool(cell_size), distance_was_given=bool(distance))


def _cell_size(area: float, places: int, points_per_test: float, steps: int, shape: str, band: float) -> float:
    """Return the automatic cell size, which suits the `band` if that is not 0 (eq. 2)."""
    cells = min(
        CELLS_PER_PLACE * places, CELLS_PER_POINT_OF_A_TEST * points_per_test, MOST_CELLS, MOST_CELL_STEPS / steps
    )
    size = np.sqrt(area / max(cells, FEWEST_CELLS) / Lattice.row_height(shape))
    if band:
        size = np.clip(size, band / WIDEST_BAND, band / 2)
    round_sizes = ROUND_SIZES * 10 ** np.floor(np.log10(size))
    nearest = round_sizes[np.argmin(np.abs(np.log(round_sizes / size)))]
    return float(f"{nearest:.2g}")


def _band(area: float, points_per_test: float, cell_size: float) -> float:
    """Return the automatic band (eq. 3)."""
    with_enough_points = np.sqrt(POINTS_IN_BAND * area / points_per_test / np.pi) / cell_size
    wanted = np.rint(np.clip(with_enough_points, USUAL_BAND, WIDEST_BAND))
    room = np.floor(np.sqrt(BAND_SHARE * area / np.pi) / cell_size)
    cells = max(min(wanted, room), NARROWEST_BAND)
    return float(f"{cell_size * cells:.12g}")
