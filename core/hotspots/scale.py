"""The cell size and the band, from the numbers of points and places and the study area alone.

A scale that was chosen for its strong clustering would be tested on the data that chose it.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import require_distance
from ..errors import InputError
from .lattice import Lattice

# The test shuffles cells, so a cluster must cover several to stand out: one full cell is just one large value.
# Finer cells also rank places better.
CELLS_PER_POINT = 6
FEWEST_CELLS, MOST_CELLS = 400, 20_000  # a map still shows shapes with the first, and its cells with the second
CELLS_PER_POINT_OF_A_STEP, MOST_CELL_STEPS = 12, 200_000
ROUND = np.array(
    [1, 1.2, 1.5, 1.8, 2, 2.5, 3, 3.5, 4, 5, 6, 7, 8, 10]
)  # so that a few more points seldom move the grid
BAND = 3  # cells; with sparse counts, a narrower one has little power
WIDEST_BAND = 8
POINTS_IN_BAND = 10  # on average, below which the band is widened
BAND_SHARE = 1 / 6  # of the study area, above which it is narrowed


@dataclass(frozen=True)
class Scale:
    cell_size: float
    distance: float
    points_in_band: float  # that are expected in one test, away from the edge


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
    """Sizes of 0 are automatic. The points are at so many distinct `places`.

    Over time, each test sees the points of `window` of the `steps`.
    """
    require_distance(cell_size)
    require_distance(distance)
    per_test = min(points * min(window / steps, 1), places)
    if not cell_size:
        cells = min(CELLS_PER_POINT * places, CELLS_PER_POINT_OF_A_STEP * per_test, MOST_CELLS, MOST_CELL_STEPS / steps)
        cell_size = np.sqrt(area / max(cells, FEWEST_CELLS) / Lattice.row_height(shape))
        cell_size = _round(np.clip(cell_size, distance / WIDEST_BAND, distance / 2) if distance else cell_size)
    if not distance:
        wanted = np.clip(np.sqrt(POINTS_IN_BAND * area / per_test / np.pi) / cell_size, BAND, WIDEST_BAND)
        room = np.sqrt(BAND_SHARE * area / np.pi) / cell_size
        distance = float(f"{cell_size * max(min(np.rint(wanted), np.floor(room)), 1.5):.12g}")
    if distance < cell_size:
        raise InputError(
            "A band of {distance:g} is shorter than a cell, {size:g}, so no cell would have a neighbour. Make the band "
            "about three cells, or leave it at 0.",
            distance=distance,
            size=cell_size,
        )
    return Scale(cell_size, distance, min(per_test * np.pi * distance**2 / area, per_test))


def _round(size: float) -> float:
    sizes = ROUND * 10 ** np.floor(np.log10(size))
    return float(f"{sizes[np.argmin(np.abs(np.log(sizes / size)))]:.2g}")
