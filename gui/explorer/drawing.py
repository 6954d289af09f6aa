"""Painting a scatter plot on any Qt device: the screen, an image or an SVG file."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from qgis.PyQt.QtCore import QPointF, QRectF, Qt
from qgis.PyQt.QtGui import QColor, QFontMetricsF, QPainter, QPen

from ...algorithms.framework.figures import figure
from ...algorithms.framework.qgis_compat import polygon_of
from ...algorithms.framework.translation import tr
from ...algorithms.presentation.chart import INK, MUTED, padded, ticks_within
from ...algorithms.presentation.classes import HOLLOW, MapClasses
from ...core.arrays import Array

FEW_POINTS = 3000  # up to which each is round and outlined
FEW_MARKS = 300  # selected points, up to which they are so among any number of others
GRID_COLOUR = "#edf0f2"
CENTRED = Qt.AlignmentFlag.AlignCenter


@dataclass(frozen=True)
class Scatter:
    """What a plot shows."""

    x: Array  # NaN for a feature that is not drawn
    y: Array
    x_label: str
    y_label: str
    classes: MapClasses
    fitted: bool  # whether to draw the line whose slope is Moran's I


class _LegendItem(NamedTuple):
    left: float
    down: float  # from the legend's top
    text: str


class Drawing:
    """A scatter plot laid out for one size and font. Its margins are measured in lines of text."""

    def __init__(self, scatter: Scatter, width: float, height: float, metrics: QFontMetricsF) -> None:
        self.scatter = scatter
        self.width = width
        self.height = height
        self.metrics = metrics
        self.line = metrics.height()
        self.drawn = np.isfinite(scatter.x + scatter.y)
        self.legend = self._lay_out_legend()
        self.frame = self._lay_out_frame()
        self.x_range, self.y_range = self._ranges()
        self.pixels = self.at(scatter.x, scatter.y)
        self.diameter = float(np.clip(140 / np.sqrt(max(self.drawn.sum(), 1)), 2, 8))

    def at(self, x: Array, y: Array) -> Array:
        """Return the pixels of these values, as a row for each point."""
        left, right = self.x_range
        bottom, top = self.y_range
        across = self.frame.left() + (x - left) / (right - left) * self.frame.width()
        down = self.frame.bottom() - (y - bottom) / (top - bottom) * self.frame.height()
        return np.column_stack([across, down])

    def paint(self, painter: QPainter) -> None:
        """Paint everything but the selection."""
        painter.fillRect(QRectF(0, 0, self.width, self.height), QColor("white"))
        self._paint_axes(painter)
        for entry in self.scatter.classes.bottom_up():
            self.dots(painter, entry.members, entry.fill, self.diameter, entry.edge or "#6b7785")
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if self.scatter.fitted and self.drawn.any():
            self._paint_fitted_line(painter)
        self._paint_legend(painter)

    def dots(self, painter: QPainter, rows: Array, colour: str, diameter: float, outline: str) -> None:
        """Paint the points of these rows. Of many that share a pixel, one is drawn."""
        places = self.pixels[rows]
        places = places[np.isfinite(places[:, 0] + places[:, 1])]
        are_few_marks = diameter > self.diameter and len(places) <= FEW_MARKS
        smooth = bool(self.drawn.sum() <= FEW_POINTS or are_few_marks)
        if not smooth:
            distinct_pixels = np.unique(np.rint(places) @ [2**16, 1])
            places = np.column_stack(np.divmod(distinct_pixels, 2**16))

        if colour == HOLLOW:
            discs = [(outline, diameter + 2), (colour, max(diameter - 2, 1))]
        elif smooth:
            discs = [(outline, diameter + 1.5), (colour, diameter)]
        else:
            discs = [(colour, diameter)]
        cap = Qt.PenCapStyle.RoundCap if smooth else Qt.PenCapStyle.SquareCap
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, smooth)
        for shade, size in discs:
            painter.setPen(QPen(QColor(shade), size, Qt.PenStyle.SolidLine, cap))
            painter.drawPoints(polygon_of(places))

    def _lay_out_legend(self) -> list[_LegendItem]:
        """Return where each entry goes, in rows that fill the width."""
        items: list[_LegendItem] = []
        left = self.line / 2
        down = 0.0
        for entry in self.scatter.classes.entries:
            text = self.metrics.elidedText(entry.counted, Qt.TextElideMode.ElideMiddle, self.width - 2 * self.line)
            item_width = self.line + self.metrics.horizontalAdvance(text)
            if items and left + item_width > self.width:
                left = self.line / 2
                down += 1.15 * self.line
            items.append(_LegendItem(left, down, text))
            left += item_width + self.line
        return items

    def _lay_out_frame(self) -> QRectF:
        """Return the rectangle that the axes' labels and the legend leave for the points."""
        legend_height = self.legend[-1].down + self.line if self.legend else 0
        left = 4 * self.line
        top = self.line / 2
        bottom = 3 * self.line + legend_height
        return QRectF(left, top, max(self.width - left - self.line, 1), max(self.height - bottom - top, 1))

    def _ranges(self) -> list[tuple[float, float]]:
        """Return the ranges of x and of y. With a line they have one scale, so that its slope is what it looks."""
        ranges = [padded(np.r_[values[self.drawn], 0]) for values in (self.scatter.x, self.scatter.y)]
        if not self.scatter.fitted:
            return ranges
        sides = (self.frame.width(), self.frame.height())
        per_pixel = max((high - low) / side for (low, high), side in zip(ranges, sides))
        middles = [(low + high) / 2 for low, high in ranges]
        reaches = [per_pixel * side / 2 for side in sides]
        return [(middle - reach, middle + reach) for middle, reach in zip(middles, reaches)]

    def _paint_axes(self, painter: QPainter) -> None:
        frame = self.frame
        line = self.line
        ticks = ticks_within(*self.x_range)
        for tick, x in zip(ticks, self.at(ticks, ticks)[:, 0]):
            label_box = QRectF(x - 2 * line, frame.bottom() + 2, 4 * line, line)
            _paint_tick(painter, tick, QPointF(x, frame.top()), QPointF(x, frame.bottom()), label_box)
        ticks = ticks_within(*self.y_range)
        for tick, y in zip(ticks, self.at(ticks, ticks)[:, 1]):
            label_box = QRectF(line, y - line / 2, 3 * line, line)
            _paint_tick(painter, tick, QPointF(frame.left(), y), QPointF(frame.right(), y), label_box)

        painter.drawText(QRectF(0, frame.bottom() + 1.3 * line, self.width, line), CENTRED, self.scatter.x_label)
        painter.save()
        painter.rotate(-90)
        painter.drawText(QRectF(-frame.bottom(), 2, frame.height(), line), CENTRED, self.scatter.y_label)
        painter.restore()

    def _paint_fitted_line(self, painter: QPainter) -> None:
        """Paint the least-squares line of the neighbours' mean on the value, whose slope is Moran's I."""
        x = self.scatter.x[self.drawn]
        y = self.scatter.y[self.drawn]
        slope = np.cov(x, y)[0, 1] / np.var(x, ddof=1) if np.ptp(x) else 0
        ends = np.array(self.x_range)
        painter.save()
        painter.setClipRect(self.frame)
        painter.setPen(QPen(QColor(INK), 1.3))
        painter.drawPolyline(polygon_of(self.at(ends, y.mean() + slope * (ends - x.mean()))))
        painter.restore()
        painter.setPen(QColor(INK))
        text = tr("Moran's I = {value}").format(value=figure(round(slope, 3)))
        painter.drawText(self.frame.adjusted(4, 2, 0, 0), Qt.AlignmentFlag.AlignTop, text)

    def _paint_legend(self, painter: QPainter) -> None:
        legend_top = self.frame.bottom() + 2.9 * self.line
        for item, entry in zip(self.legend, self.scatter.classes.entries):
            top = legend_top + item.down
            painter.setPen(QPen(QColor(entry.edge or MUTED), 2 if entry.edge else 1))
            painter.setBrush(QColor(entry.fill))
            painter.drawRect(QRectF(item.left, top + 0.15 * self.line, 0.7 * self.line, 0.7 * self.line))
            painter.setPen(QColor(INK))
            painter.drawText(QPointF(item.left + self.line, top + self.metrics.ascent()), item.text)


def _paint_tick(painter: QPainter, tick: float, start: QPointF, end: QPointF, label_box: QRectF) -> None:
    """Paint a line of the grid, which is darker at 0, and its number."""
    painter.setPen(QColor(MUTED if tick == 0 else GRID_COLOUR))
    painter.drawLine(start, end)
    painter.setPen(QColor(INK))
    painter.drawText(label_box, CENTRED, figure(round(tick, 10)))
