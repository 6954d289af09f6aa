"""Squares and hexagons without end, each known by one number."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Array

SHAPES = ("hexagons", "squares")
COLUMNS = 2**31  # a cell's number is its row times this, plus its column
MARGIN = COLUMNS // 4  # rows and columns before the origin, so that neither is negative
ROUNDING = 1e-6  # of a cell; more than the error of any coordinate

# The corners of a closed ring, as x and y in whole units: from a square's lower left, and from a hexagon's centre.
SQUARE_RING = np.array([[0, 1, 1, 0, 0], [0, 0, 1, 1, 0]])
HEXAGON_RING = np.array([[1, 1, 0, -1, -1, 0, 1], [-1, 1, 2, 1, -1, -2, -1]])
HEXAGON_UNITS = np.array([1 / 2, np.sqrt(3) / 6])  # of the cell size


@dataclass(frozen=True)
class Lattice:
    """A tiling whose neighbouring centres are `size` apart.

    A square has its lower left corner at the `origin`, and a hexagon its centre. Hexagons stand on a corner, and their
    odd rows lie half a cell to the right.
    """

    shape: str
    size: float
    origin: Array

    @staticmethod
    def row_height(shape: str) -> float:
        """Return the distance between rows in units of the size. It is also a cell's area in those units."""
        return np.sqrt(3) / 2 if shape == "hexagons" else 1.0

    @property
    def area(self) -> float:
        """The area of one cell."""
        return self.size**2 * self.row_height(self.shape)

    def cells_of(self, points: Array) -> Array:
        """Return the cell of each point, which must not lie over `MARGIN` cells below or left of the origin."""
        x, y = ((points - self.origin) / self._spacing).T
        if self.shape == "squares":
            return _numbers(np.floor(y), np.floor(x))
        # The hexagon is that of the nearest centre in the row below or in the row above, whichever is nearer.
        rows = np.floor(y) + np.array([[0], [1]])
        shifts = rows % 2 / 2
        columns = np.rint(x - shifts)
        to_below, to_above = (x - columns - shifts) ** 2 + 0.75 * (y - rows) ** 2  # 0.75 is the row height squared
        below, above = _numbers(rows, columns)
        return np.where(to_above < to_below, above, below)

    def centres(self, cells: Array) -> Array:
        """Return the centre of each cell."""
        row, column = _rows_and_columns(cells)
        if self.shape == "hexagons":
            x = column + row % 2 / 2
            y = row * self.row_height(self.shape)
        else:
            x = column + 0.5
            y = row + 0.5
        return self.origin + self.size * np.column_stack([x, y])

    def rings(self, cells: Array, per_side: int = 1) -> Array:
        """Return a closed ring for each cell, with so many edges to a side.

        Vertices are counted in whole fractions of a cell, so that neighbours share them exactly.
        """
        row, column = _rows_and_columns(cells)
        if self.shape == "hexagons":
            corners = HEXAGON_RING
            units = HEXAGON_UNITS
            anchors = np.column_stack([2 * column + row % 2, 3 * row])
        else:
            corners = SQUARE_RING
            units = np.ones(2)
            anchors = np.column_stack([column, row])
        corner_count = corners.shape[1]
        along_ring = np.arange((corner_count - 1) * per_side + 1) / per_side
        offsets = np.column_stack([np.interp(along_ring, np.arange(corner_count), axis) for axis in corners])
        vertices = anchors[:, None] * per_side + np.rint(offsets * per_side)
        return self.origin + vertices * (self.size * units / per_side)

    def samples(self, cells: Array) -> Array:
        """Return points that stand for equal parts of each cell: the centres of 25 squares or of 24 triangles."""
        if self.shape == "squares":
            offsets = (np.indices((5, 5)).reshape(2, -1).T - 2) / 5
        else:
            # Each of the six triangles between the centre and a side is cut into four. Their centres are weighted
            # sums of the side's two corners, which are taken as complex numbers.
            corners = np.exp(1j * np.pi * (np.arange(7) / 3 + 1 / 6)) / np.sqrt(3)
            weights = np.array([[1, 1], [4, 1], [1, 4], [2, 2]]) / 6
            centres = (weights @ np.array([corners[:-1], corners[1:]])).ravel()
            offsets = np.column_stack([centres.real, centres.imag])
        return self.centres(cells)[:, None] + self.size * offsets

    def around(self, cells: Array) -> Array:
        """Return these cells and those within a row and a column of them, in order."""
        steps = np.arange(-1, 2, dtype=np.int64)
        offsets = (steps[:, None] * COLUMNS + steps).ravel()
        return np.unique(cells[:, None] + offsets)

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

    @property
    def _spacing(self) -> Array:
        """The distances between columns and between rows."""
        return self.size * np.array([1, self.row_height(self.shape)])

    def _from_first_centre(self, points: Array) -> Array:
        """Return the points in columns and rows, counted from the centre of the cell at the origin."""
        first_centre = 0.0 if self.shape == "hexagons" else 0.5
        return (points - self.origin) / self._spacing - first_centre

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
    """Return the number of the cell in each row and column."""
    return (rows.astype(np.int64) + MARGIN) * COLUMNS + columns.astype(np.int64) + MARGIN


def _rows_and_columns(cells: Array) -> tuple[Array, Array]:
    """Return the row and the column of each cell."""
    rows, columns = np.divmod(cells, COLUMNS)
    return rows - MARGIN, columns - MARGIN
