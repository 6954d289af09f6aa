"""Finding a result's neighbours again, out of the main thread, and marking them on the map."""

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
POLL_MILLISECONDS = 30


class Neighbours(QObject):
    """A search for a result's neighbours.

    `weights` is None until `found` is emitted, and stays so if the neighbours are of no usual kind.
    """

    found = pyqtSignal()

    def __init__(self, layer: QgsVectorLayer, stored: Stored) -> None:
        super().__init__()
        self.weights: Weights | None = None
        self.searching = True
        self._stop = threading.Event()

        source = QgsVectorLayerFeatureSource(layer)  # which another thread may read, unlike the layer
        crs = whole_crs(layer.crs(), layer.source())
        self._thread = threading.Thread(target=self._search, args=(source, crs, stored), daemon=True)
        self._thread.start()
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._announce_if_done)
        self._timer.start(POLL_MILLISECONDS)

    def of(self, rows: Array) -> Array:
        """Return the neighbours of any of these rows that are not among them."""
        return rows[:0] if self.weights is None else np.setdiff1d(self.weights.matrix[rows].indices, rows)

    def stop(self) -> None:
        """Cancel the search, and wait for its thread to end."""
        self._timer.stop()
        self._stop.set()
        self._thread.join()

    def _announce_if_done(self) -> None:
        if not self._thread.is_alive():
            self._timer.stop()
            self.searching = False
            self.found.emit()

    def _search(self, source: QgsVectorLayerFeatureSource, crs: Any, stored: Stored) -> None:
        progress = Progress(cancelled=self._stop.is_set)
        counts = stored.result.neighbour_count
        with suppress(Cancelled, InputError, MemoryError):
            blobs = {}
            for feature in source.getFeatures(QgsFeatureRequest().setNoAttributes()):
                progress.check()
                blobs[feature.id()] = plain_wkb(feature.geometry())
            shapes = Shapes([blobs.get(identifier, b"") for identifier in stored.ids.tolist()], space_of(crs), progress)
            shapes = shapes.without(np.isnan(counts))
            shapes = shapes.in_space(shapes.space.on_ground(shapes.middles[shapes.present]))
            self.weights = recovered_weights(shapes, counts, stored.recipe, progress)


class NeighbourMarks:
    """The green outlines of the selection's neighbours on the map."""

    def __init__(self, canvas: Any) -> None:
        self.canvas = canvas
        self.band: QgsRubberBand | None = None

    def show(self, layer: QgsVectorLayer, ids: list[int]) -> None:
        """Mark these features, and no others."""
        self.clear()
        if not ids:
            return
        band = QgsRubberBand(self.canvas, layer.geometryType())
        band.setStrokeColor(QColor(COLOUR))
        band.setFillColor(QColor(0, 0, 0, 0))
        band.setWidth(3)
        band.setIconSize(13)
        for feature in layer.getFeatures(QgsFeatureRequest().setFilterFids(ids).setNoAttributes()):
            band.addGeometry(feature.geometry(), layer.crs(), False)
        band.updatePosition()
        band.update()
        self.band = band

    def clear(self) -> None:
        """Take the marks off the map."""
        if self.band is not None:
            self.canvas.scene().removeItem(self.band)
            self.band = None
