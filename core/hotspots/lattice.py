"""Squares and hexagons without end, each known by one number."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Array

SHAPES = ("hexagons", "squares")
COLUMNS = 2**31  # a cell's number is its row times this, plus its column
MARGIN = 4  # rows and columns before the origin, so that neither is negative


@dataclass(frozen=True)
class Lattice:
    """`size` is the distance between neighbouring centres. Hexagons stand on a corner. Squares start at `origin`."""

    shape: str
    size: float
    origin: Array

    @staticmethod
    def row_height(shape: str) -> float:
        """In units of the size. It is also a cell's area in units of the size squared."""
        return np.sqrt(3) / 2 if shape == "hexagons" else 1.0

    @property
    def area(self) -> float:
        return self.size**2 * self.row_height(self.shape)

    def cells_of(self, points: Array) -> Array:
        """For points that are not far below or left of the origin."""
        x, y = ((points - self.origin) / (self.size * np.array([1, self.row_height(self.shape)]))).T
        if self.shape == "squares":
            return _numbers(np.floor(y), np.floor(x))
        # The nearer of the nearest centres in the rows below and above. Odd rows are half a cell to the right.
        rows = np.floor(y) + np.array([[0], [1]])
        columns = np.rint(x - rows % 2 / 2)
        below, above = (x - columns - rows % 2 / 2) ** 2 + 0.75 * (y - rows) ** 2
        return np.take_along_axis(_numbers(rows, columns), (above < below)[None].astype(int), axis=0)[0]

    def centres(self, cells: Array) -> Array:
        row, column = np.array(np.divmod(cells, COLUMNS)) - MARGIN
        offsets = (row % 2 / 2, 0) if self.shape == "hexagons" else (0.5, 0.5)
        steps = np.column_stack([column + offsets[0], (row + offsets[1]) * self.row_height(self.shape)])
        return self.origin + self.size * steps

    def rings(self, cells: Array, per_side: int = 1) -> Array:
        """A closed ring per cell. Corners are counted in whole fractions of a cell, so that neighbours share them."""
        row, column = (np.array(np.divmod(cells, COLUMNS)) - MARGIN)[:, :, None]
        if self.shape == "hexagons":
            corners, unit = np.array([[1, 1, 0, -1, -1, 0, 1], [-1, 1, 2, 1, -1, -2, -1]]), (1 / 2, np.sqrt(3) / 6)
            x, y = 2 * column + row % 2, 3 * row
        else:
            corners, unit, x, y = np.array([[0, 1, 1, 0, 0], [0, 0, 1, 1, 0]]), (1.0, 1.0), column, row
        along = np.arange((corners.shape[1] - 1) * per_side + 1) / per_side
        east, north = (np.rint(np.interp(along, np.arange(len(axis)), axis) * per_side) for axis in corners)
        whole = np.stack([x * per_side + east, y * per_side + north], axis=2)
        return self.origin + whole * (self.size * np.array(unit) / per_side)

    def samples(self, cells: Array) -> Array:
        """For each cell, points that stand for equal parts of it: the centres of 24 triangles or of 25 squares."""
        if self.shape == "squares":
            offsets = (np.indices((5, 5)).reshape(2, -1).T - 2) / 5
        else:
            corners = np.exp(1j * np.pi * (np.arange(7) / 3 + 1 / 6)) / np.sqrt(3)
            mixes = np.array([[1, 1], [4, 1], [1, 4], [2, 2]]) / 6
            offsets = (mixes @ np.array([corners[:-1], corners[1:]])).reshape(-1, 1).view(float)
        return self.centres(cells)[:, None] + self.size * offsets

    def around(self, cells: Array) -> Array:
        """These cells and those beside them, in order."""
        return np.unique(cells[:, None] + (np.arange(-1, 2, dtype=np.int64)[:, None] * COLUMNS + [-1, 0, 1]).ravel())

    def covering(self, box: tuple[float, ...]) -> Array:
        """Every cell that may meet the box (west, south, east, north)."""
        low, high = np.array(np.divmod(self.cells_of(np.reshape(box, (2, 2))), COLUMNS)).T
        rows, columns = (np.arange(low[axis] - 1, high[axis] + 2, dtype=np.int64) for axis in (0, 1))
        return (rows[:, None] * COLUMNS + columns).ravel()


def _numbers(rows: Array, columns: Array) -> Array:
    return (rows.astype(np.int64) + MARGIN) * COLUMNS + columns.astype(np.int64) + MARGIN
