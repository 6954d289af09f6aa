"""Finding a result's neighbours again, out of the main thread, and outlining them on the map."""

from __future__ import annotations

import threading
from contextlib import suppress
from typing import Any

import numpy as np
from qgis.core import QgsFeatureRequest, QgsVectorLayer, QgsVectorLayerFeatureSource
from qgis.gui import QgsRubberBand
from qgis.PyQt.QtCore import QObject, QTimer, pyqtSignal
from qgis.PyQt.QtGui import QColor

from ...algorithms.framework.qgis_compat import whole_crs
from ...algorithms.inputs.crs import space_of
from ...algorithms.inputs.wkb import plain_wkb
from ...core import Cancelled, InputError, Progress, Weights
from ...core.arrays import Array
from ...core.geometry.shapes import Shapes
from ...core.local.recovery import recovered_weights
from .stored import Stored

COLOUR = "#00a878"


class Neighbours(QObject):
    """`weights` is None until `found` is emitted, and after it if the neighbours are of no usual kind."""

    found = pyqtSignal()

    def __init__(self, layer: QgsVectorLayer, stored: Stored) -> None:
        super().__init__()
        self.weights: Weights | None = None
        self.searching, self._stop = True, threading.Event()
        arguments = (QgsVectorLayerFeatureSource(layer), whole_crs(layer.crs(), layer.source()), stored)
        self._thread = threading.Thread(target=self._search, args=arguments, daemon=True)
        self._thread.start()
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._look)
        self._timer.start(30)

    def of(self, rows: Array) -> Array:
        """The neighbours of any of these rows that are not among them."""
        return rows[:0] if self.weights is None else np.setdiff1d(self.weights.matrix[rows].indices, rows)

    def stop(self) -> None:
        self._timer.stop()
        self._stop.set()
        self._thread.join()

    def _look(self) -> None:
        if not self._thread.is_alive():
            self._timer.stop()
            self.searching = False
            self.found.emit()

    def _search(self, source: QgsVectorLayerFeatureSource, crs: Any, stored: Stored) -> None:
        progress, blobs = Progress(cancelled=self._stop.is_set), {}
        with suppress(Cancelled, InputError, MemoryError):
            for feature in source.getFeatures(QgsFeatureRequest().setNoAttributes()):
                progress.check()
                blobs[feature.id()] = plain_wkb(feature.geometry())
            shapes = Shapes([blobs.get(key, b"") for key in stored.ids.tolist()], space_of(crs), progress)
            shapes = shapes.without(np.isnan(stored.result.neighbour_count))
            shapes = shapes.in_space(shapes.space.on_ground(shapes.middles[shapes.present]))
            self.weights = recovered_weights(shapes, stored.result.neighbour_count, stored.recipe, progress)


class Outlines:
    def __init__(self, canvas: Any) -> None:
        self.canvas = canvas
        self.band: QgsRubberBand | None = None

    def show(self, layer: QgsVectorLayer, ids: list[int]) -> None:
        self.clear()
        if not ids:
            return
        self.band = band = QgsRubberBand(self.canvas, layer.geometryType())
        band.setStrokeColor(QColor(COLOUR))
        band.setFillColor(QColor(0, 0, 0, 0))
        band.setWidth(3)
        band.setIconSize(13)
        for feature in layer.getFeatures(QgsFeatureRequest().setFilterFids(ids).setNoAttributes()):
            band.addGeometry(feature.geometry(), layer.crs(), False)
        band.updatePosition()
        band.update()

    def clear(self) -> None:
        if self.band is not None:
            self.canvas.scene().removeItem(self.band)
            self.band = None
