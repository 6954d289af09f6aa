"""The scatter plot as a widget: it shows a selection, and reports clicks and dragged boxes."""

from __future__ import annotations

from typing import Any, Callable

import numpy as np
from qgis.PyQt.QtCore import QPointF, QRectF, QSize, Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor, QFontMetricsF, QImage, QPainter, QPen
from qgis.PyQt.QtSvg import QSvgGenerator
from qgis.PyQt.QtWidgets import QSizePolicy, QToolTip, QWidget

from ...algorithms.framework.qgis_compat import mouse_position
from ...core.arrays import Array
from .drawing import FEW_MARKS, Drawing, Scatter
from .neighbours import COLOUR

REACH = 8  # pixels within which the pointer is on a point, and within which a drag is a click
EXPORT_SIZE = QSize(640, 560)
EXPORT_SHARPNESS = 3  # pixels of an exported image to each of those
SELECTED = "#ffe000"  # as QGIS marks a selection on the map
MARK_OUTLINE = "#1f2933"


class Plot(QWidget):
    """A scatter plot that can be pointed at. `describe` gives the tooltip of a row."""

    picked = pyqtSignal(object, bool)  # the rows, and whether to add them to the selection

    def __init__(self, describe: Callable[[int], str]) -> None:
        super().__init__()
        self.describe = describe
        self.scatter: Scatter | None = None
        self.selected: Array = np.empty(0, dtype=np.int64)
        self.neighbours: Array = np.empty(0, dtype=np.int64)
        self._cache: tuple[Drawing, QImage] | None = None  # the layout, and its picture without the selection
        self._box: QRectF | None = None  # that is being dragged
        self.setMouseTracking(True)
        self.setMinimumSize(260, 260)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def show_scatter(self, scatter: Scatter | None) -> None:
        """Show these points, or nothing."""
        self.scatter = scatter
        self._cache = None
        self.update()

    def mark(self, selected: Array, neighbours: Array) -> None:
        """Mark the rows that are selected, and those of their neighbours."""
        self.selected = selected
        self.neighbours = neighbours
        self.update()

    def drawing(self) -> Drawing | None:
        """Return the plot as it is laid out for the present size. It is painted once for each size."""
        if self.scatter is not None and self._cache is None:
            drawing = Drawing(self.scatter, self.width(), self.height(), QFontMetricsF(self.font()))
            self._cache = drawing, self._image(drawing, self.devicePixelRatioF(), marked=False)
        return None if self._cache is None else self._cache[0]

    def export(self, path: str) -> bool:
        """Save the plot as SVG or as an image, by the path's ending, and return whether it was written."""
        if self.scatter is None:
            return False
        drawing = Drawing(self.scatter, EXPORT_SIZE.width(), EXPORT_SIZE.height(), QFontMetricsF(self.font()))
        if not path.lower().endswith(".svg"):
            return self._image(drawing, EXPORT_SHARPNESS, marked=True).save(path)
        file = QSvgGenerator()
        file.setFileName(path)
        file.setSize(EXPORT_SIZE)
        file.setResolution(self.logicalDpiY())
        file.setViewBox(QRectF(0, 0, drawing.width, drawing.height))
        return self._paint(file, drawing, marked=True)

    def paintEvent(self, event: Any) -> None:
        if (drawing := self.drawing()) is None or self._cache is None:
            return
        painter = QPainter(self)
        painter.drawImage(0, 0, self._cache[1])
        self._paint_marks(painter, drawing)
        if self._box is not None:
            painter.setPen(QPen(QColor(MARK_OUTLINE), 1, Qt.PenStyle.DashLine))
            painter.setBrush(QColor(255, 224, 0, 40))
            painter.drawRect(self._box.normalized())
        painter.end()

    def resizeEvent(self, event: Any) -> None:
        self._cache = None

    def mousePressEvent(self, event: Any) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._box = QRectF(mouse_position(event), mouse_position(event))

    def mouseMoveEvent(self, event: Any) -> None:
        if self._box is not None:
            self._box.setBottomRight(mouse_position(event))
            self.update()
            return
        rows = self._under(mouse_position(event))
        self.setToolTip(self.describe(int(rows[0])) if len(rows) else "")
        QToolTip.showText(self.mapToGlobal(mouse_position(event).toPoint()), self.toolTip(), self)

    def mouseReleaseEvent(self, event: Any) -> None:
        box = self._box
        self._box = None
        drawing = self.drawing()
        if box is None or drawing is None:
            return
        box.setBottomRight(mouse_position(event))
        box = box.normalized()
        if max(box.width(), box.height()) < REACH / 2:
            rows = self._under(mouse_position(event))
        else:
            x, y = drawing.pixels.T
            rows = np.flatnonzero((x >= box.left()) & (x <= box.right()) & (y >= box.top()) & (y <= box.bottom()))
        adding = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier
        self.update()
        self.picked.emit(rows, bool(event.modifiers() & adding))

    def _under(self, place: QPointF) -> Array:
        """Return the row of the nearest point within reach, in an array that is empty if there is none."""
        if (drawing := self.drawing()) is None or not drawing.drawn.any():
            return self.selected[:0]
        squares = (drawing.pixels[:, 0] - place.x()) ** 2 + (drawing.pixels[:, 1] - place.y()) ** 2
        nearest = np.nanargmin(squares)
        return np.array([nearest] if squares[nearest] <= REACH**2 else [], dtype=np.int64)

    def _image(self, drawing: Drawing, sharpness: float, marked: bool) -> QImage:
        """Return a picture of the plot, with the selection if it is `marked`."""
        image = QImage(round(drawing.width * sharpness), round(drawing.height * sharpness), QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(sharpness)
        self._paint(image, drawing, marked)
        return image

    def _paint(self, device: Any, drawing: Drawing, marked: bool) -> bool:
        """Paint the plot on an image or a file, and return whether that could be opened."""
        painter = QPainter()
        if not painter.begin(device):
            return False
        try:
            painter.setFont(self.font())
            drawing.paint(painter)
            if marked:
                self._paint_marks(painter, drawing)
        finally:
            painter.end()
        return True

    def _paint_marks(self, painter: QPainter, drawing: Drawing) -> None:
        for rows, colour in ((self.neighbours, COLOUR), (self.selected, SELECTED)):
            diameter = drawing.diameter + 1
            if len(rows) <= FEW_MARKS:
                diameter = max(diameter, 8)
            drawing.dots(painter, rows, colour, diameter, MARK_OUTLINE)
