"""Squares and hexagons without end, each known by one number."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Array

SHAPES = ("hexagons", "squares")
COLUMNS = 2**31  # a cell's number is its row times this, plus its column
MARGIN = COLUMNS // 4  # rows and columns before the origin, so that neither is negative
ROUNDING = 1e-6  # of a cell; more than the error of any coordinate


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
        """Return the cell of each point, which must not lie over `MARGIN` cells below or left of the origin."""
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

    def inside(self, starts: Array, ends: Array) -> Array:
        """Return the cells whose centres lie inside an outline, in order.

        The outline is given by the two ends of each edge, in any order, and may have many parts and holes. A line
        through a row of centres is inside from its first crossing of the outline to its second, from its third to its
        fourth, and so on (the even–odd rule). So no cell outside is ever listed. A centre that lies on the outline may
        be taken or left.
        """
        start_x, start_y = self._from_first_centre(starts).T
        end_x, end_y = self._from_first_centre(ends).T

        # An edge crosses a row at its lower end but not at its upper one, so every row is crossed an even number of
        # times.
        first_row = np.ceil(np.minimum(start_y, end_y))
        last_row = np.ceil(np.maximum(start_y, end_y)) - 1
        edge, row = _whole_numbers(first_row, last_row)
        share_of_edge = (row - start_y[edge]) / (end_y - start_y)[edge]
        crossing = start_x[edge] + share_of_edge * (end_x - start_x)[edge]

        order = np.lexsort([crossing, row])
        entering = order[0::2]
        leaving = order[1::2]
        return self._in_spans(row[entering], crossing[entering], crossing[leaving])

    def near(self, points: Array, distances: Array) -> Array:
        """Return the cells whose centres lie within each point's distance of it along both axes, in order."""
        reach = distances[:, None] + ROUNDING * self.size
        west, south = self._from_first_centre(points - reach).T
        east, north = self._from_first_centre(points + reach).T
        point, row = _whole_numbers(np.ceil(south), np.floor(north))
        return self._in_spans(row, west[point], east[point])

    def _from_first_centre(self, points: Array) -> Array:
        """Return the points in columns and rows, counted from the centre of the cell at the origin."""
        spacing = self.size * np.array([1, self.row_height(self.shape)])
        first_centre = 0.0 if self.shape == "hexagons" else 0.5
        return (points - self.origin) / spacing - first_centre

    def _in_spans(self, rows: Array, west: Array, east: Array) -> Array:
        """Return the cells whose centres lie between `west` and `east` in each of these rows, in order."""
        shift = rows % 2 / 2 if self.shape == "hexagons" else 0.0
        span, columns = _whole_numbers(np.ceil(west - shift), np.floor(east - shift))
        return np.unique(_numbers(rows[span], columns))


def _whole_numbers(first: Array, last: Array) -> tuple[Array, Array]:
    """List the whole numbers from each `first` to its `last`. Return which range each comes from, and the numbers."""
    lengths = np.maximum(last - first + 1, 0).astype(np.intp)
    source = np.repeat(np.arange(len(lengths)), lengths)
    range_starts = np.cumsum(lengths) - lengths
    position = np.arange(len(source)) - range_starts[source]
    return source, first.astype(np.int64)[source] + position


def _numbers(rows: Array, columns: Array) -> Array:
    return (rows.astype(np.int64) + MARGIN) * COLUMNS + columns.astype(np.int64) + MARGIN
