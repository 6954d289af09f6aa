"""Painting a scatter plot on any Qt device: the screen, an image or an SVG file."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from qgis.PyQt.QtCore import QPointF, QRectF, Qt
from qgis.PyQt.QtGui import QColor, QFontMetricsF, QPainter, QPen

from ...algorithms.framework.figures import figure
from ...algorithms.framework.qgis_compat import polygon_of
from ...algorithms.framework.translation import tr
from ...algorithms.presentation.chart import INK, MUTED, padded, ticks_within
from ...algorithms.presentation.classes import HOLLOW, MapClasses
from ...core.arrays import Array

FEW = 3000  # points, up to which each is round and outlined


@dataclass(frozen=True)
class Scatter:
    x: Array  # NaN for a feature that is not drawn
    y: Array
    x_label: str
    y_label: str
    classes: MapClasses
    fitted: bool  # whether to draw the line whose slope is Moran's I


class Drawing:
    """A scatter plot laid out for one size and font."""

    def __init__(self, scatter: Scatter, width: float, height: float, metrics: QFontMetricsF) -> None:
        self.scatter, self.width, self.height, self.metrics = scatter, width, height, metrics
        self.drawn = np.isfinite(scatter.x + scatter.y)
        self.ranges = [padded(np.r_[axis[self.drawn], 0]) for axis in (scatter.x, scatter.y)]
        self.line = metrics.height()
        self.legend = self._legend()
        left, bottom = 4 * self.line, 3 * self.line + (self.legend[-1][1] + self.line if self.legend else 0)
        self.frame = QRectF(
            left, self.line / 2, max(width - left - self.line, 1), max(height - bottom - self.line / 2, 1)
        )
        if scatter.fitted:  # one scale on both axes, so that the line's slope is what it looks
            sides = self.frame.width(), self.frame.height()
            scale = max((high - low) / side for (low, high), side in zip(self.ranges, sides))
            middles = [(low + high) / 2 for low, high in self.ranges]
            self.ranges = [(mid - scale * side / 2, mid + scale * side / 2) for mid, side in zip(middles, sides)]
        self.pixels = self.at(scatter.x, scatter.y)
        self.diameter = float(np.clip(140 / np.sqrt(max(self.drawn.sum(), 1)), 2, 8))

    def at(self, x: Array, y: Array) -> Array:
        (west, east), (south, north), frame = *self.ranges, self.frame
        return np.column_stack(
            [
                frame.left() + (x - west) / (east - west) * frame.width(),
                frame.bottom() - (y - south) / (north - south) * frame.height(),
            ]
        )

    def paint(self, painter: QPainter) -> None:
        painter.fillRect(QRectF(0, 0, self.width, self.height), QColor("white"))
        self._axes(painter)
        for entry in self.scatter.classes.bottom_up():
            self.dots(painter, entry.members, entry.fill, self.diameter, entry.edge or "#6b7785")
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if self.scatter.fitted and self.drawn.any():
            x, y, ends = self.scatter.x[self.drawn], self.scatter.y[self.drawn], np.array(self.ranges[0])
            slope = np.cov(x, y)[0, 1] / np.var(x, ddof=1) if np.ptp(x) else 0
            painter.save()
            painter.setClipRect(self.frame)
            painter.setPen(QPen(QColor(INK), 1.3))
            painter.drawPolyline(polygon_of(self.at(ends, y.mean() + slope * (ends - x.mean()))))
            painter.restore()
            painter.setPen(QColor(INK))
            text = tr("Moran's I = {value}").format(value=figure(round(slope, 3)))
            painter.drawText(self.frame.adjusted(4, 2, 0, 0), Qt.AlignmentFlag.AlignTop, text)
        top = self.frame.bottom() + 2.9 * self.line
        for (left, down, text), entry in zip(self.legend, self.scatter.classes.entries):
            painter.setPen(QPen(QColor(entry.edge or MUTED), 2 if entry.edge else 1))
            painter.setBrush(QColor(entry.fill))
            painter.drawRect(QRectF(left, top + down + 0.15 * self.line, 0.7 * self.line, 0.7 * self.line))
            painter.setPen(QColor(INK))
            painter.drawText(QPointF(left + self.line, top + down + self.metrics.ascent()), text)

    def dots(self, painter: QPainter, rows: Array, colour: str, diameter: float, outline: str) -> None:
        """Of many points that share a pixel, one is drawn."""
        places = self.pixels[rows]
        places, few = places[np.isfinite(places[:, 0] + places[:, 1])], self.drawn.sum() <= FEW
        few = few or (len(places) <= 300 and diameter > self.diameter)
        if not few:
            places = np.column_stack(np.divmod(np.unique(np.rint(places) @ [2**16, 1]), 2**16))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, bool(few))
        layers = [(outline, diameter + 1.5), (colour, diameter)] if few else [(colour, diameter)]
        if colour == HOLLOW:
            layers = [(outline, diameter + 2), (colour, max(diameter - 2, 1))]
        for shade, size in layers:
            cap = Qt.PenCapStyle.RoundCap if few else Qt.PenCapStyle.SquareCap
            painter.setPen(QPen(QColor(shade), size, Qt.PenStyle.SolidLine, cap))
            painter.drawPoints(polygon_of(places))

    def _axes(self, painter: QPainter) -> None:
        frame, line, centred = self.frame, self.line, Qt.AlignmentFlag.AlignCenter
        for axis in (0, 1):
            ticks = ticks_within(*self.ranges[axis])
            for tick, (x, y) in zip(ticks, self.at(ticks, ticks)):
                painter.setPen(QColor(MUTED if tick == 0 else "#edf0f2"))
                ends = [(frame.left(), y), (frame.right(), y)] if axis else [(x, frame.top()), (x, frame.bottom())]
                painter.drawLine(*(QPointF(*end) for end in ends))
                painter.setPen(QColor(INK))
                box = (
                    QRectF(line, y - line / 2, 3 * line, line)
                    if axis
                    else QRectF(x - 2 * line, frame.bottom() + 2, 4 * line, line)
                )
                painter.drawText(box, centred, figure(round(tick, 10)))
        painter.drawText(QRectF(0, frame.bottom() + 1.3 * line, self.width, line), centred, self.scatter.x_label)
        painter.save()
        painter.rotate(-90)
        painter.drawText(QRectF(-frame.bottom(), 2, frame.height(), line), centred, self.scatter.y_label)
        painter.restore()

    def _legend(self) -> list[tuple[float, float, str]]:
        """Where each entry goes, from the legend's top, and its text."""
        places: list[tuple[float, float, str]] = []
        left, down = self.line / 2, 0.0
        for entry in self.scatter.classes.entries:
            text = self.metrics.elidedText(entry.counted, Qt.TextElideMode.ElideMiddle, self.width - 2 * self.line)
            size = self.line + self.metrics.horizontalAdvance(text)
            if places and left + size > self.width:
                left, down = self.line / 2, down + 1.15 * self.line
            places.append((left, down, text))
            left += size + self.line
        return places
