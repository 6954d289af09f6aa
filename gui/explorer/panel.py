"""The explorer's dock panel."""

from __future__ import annotations

from html import escape
from typing import Any

import numpy as np
from qgis.core import QgsProject
from qgis.gui import QgsDockWidget
from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt, QTimer
from qgis.PyQt.QtWidgets import (
    QComboBox,
    QDoubleSpinBox,
    QFileDialog,
    QFormLayout,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from ...algorithms.framework import parameters
from ...algorithms.framework.translation import tr
from ...core.arrays import Array
from ...core.pvalues import CORRECTIONS, SMALLEST
from . import recolouring, run_outlines, stored, wording
from .drawing import Scatter
from .neighbours import NeighbourMarks, Neighbours
from .plot import Plot
from .view import View

MOST_WITH_NEIGHBOURS = 50  # selected features, beyond which their neighbours would only be clutter
NO_ROWS = np.empty(0, dtype=np.int64)
Links = list[tuple[Any, Any]]  # signals, each with its slot


class Explorer(QgsDockWidget):
    """A panel that shows one result of the project at a time, and keeps the plot and the map in agreement."""

    def __init__(self, iface: Any) -> None:
        super().__init__(tr("Spatial Inference explorer"), iface.mainWindow())
        self.setObjectName("spatialInferenceExplorer")
        self.iface = iface
        self.marks = NeighbourMarks(iface.mapCanvas())
        self.layer: Any = None
        self.view: View | None = None
        self.neighbours: Neighbours | None = None
        self._reloading = QTimer(self, singleShot=True, interval=200, timeout=self._load)  # once for many edits
        self._restyling = QTimer(self, singleShot=True, interval=0, timeout=self._follow_style)
        self._make_widgets()
        self._lay_out()

        project = QgsProject.instance()
        self._layer_links: Links = []
        self._links: Links = [
            (project.layersAdded, self._list_results),
            (project.layersRemoved, self._list_results),
            (iface.currentLayerChanged, self._follow_layer),
            (self.openedStateChanged, self._opened),
        ]
        for signal, slot in self._links:
            signal.connect(slot)

    def release(self) -> None:
        """Let go of the project, the layer and the map. Styles stay as they are."""
        self._forget()
        for signal, slot in self._links:
            signal.disconnect(slot)
        self._links = []

    def _make_widgets(self) -> None:
        self.results = QComboBox(objectName="results")
        self.results.currentIndexChanged.connect(self._load)
        self.correction = QComboBox(objectName="correction")
        self.correction.addItems(parameters.corrections())
        self.correction.currentIndexChanged.connect(self._correction_changed)
        for box in (self.results, self.correction):
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            box.setMinimumContentsLength(12)

        self.level = QDoubleSpinBox(objectName="level", decimals=4, singleStep=0.01, keyboardTracking=False)
        self.level.setRange(0.0001, 1)
        self.level.valueChanged.connect(self._level_changed)

        self.summary = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.note = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.plot = Plot(self._describe)
        self.plot.picked.connect(self._select)

        self.export_button = QPushButton(tr("Export plot…"))
        self.export_button.clicked.connect(self._export)
        self.restore_button = QPushButton(tr("Restore style"))
        self.restore_button.setToolTip(
            tr("Go back to the run's own level and correction, and to the style that the layer had.")
        )
        self.restore_button.clicked.connect(self._restore)

    def _lay_out(self) -> None:
        form = QFormLayout()
        form.addRow(tr("Result"), self.results)
        form.addRow(tr("Correction"), self.correction)
        form.addRow(tr("Significance level"), self.level)
        buttons = QHBoxLayout()
        buttons.addWidget(self.restore_button)
        buttons.addWidget(self.export_button)

        column = QVBoxLayout()
        column.addLayout(form)
        for widget in (self.summary, self.plot, self.note):
            column.addWidget(widget)
        column.addLayout(buttons)
        self.setWidget(QWidget())
        self.widget().setLayout(column)

    # Choosing a result

    def _opened(self, opened: bool) -> None:
        """Start or stop following the project. A closed panel reads nothing and marks nothing."""
        if opened:
            self._list_results()
            self._follow_layer(self.iface.activeLayer())
        else:
            self._forget()

    def _list_results(self, *_: object) -> None:
        """Offer every result in the project, and keep the chosen one if it is still there."""
        if not self.isUserVisible():
            return
        chosen = self.results.currentData()
        self.results.blockSignals(True)
        self.results.clear()
        for layer in QgsProject.instance().mapLayers().values():
            prefixes = stored.prefixes(layer)
            for prefix in prefixes:
                name = f"{layer.name()} ({prefix})" if len(prefixes) > 1 else layer.name()
                self.results.addItem(name, f"{layer.id()}\n{prefix}")
        self.results.setCurrentIndex(max(self.results.findData(chosen), 0))
        self.results.blockSignals(False)
        if self.layer is None or self.results.currentData() != chosen:
            self._load()

    def _follow_layer(self, layer: Any) -> None:
        """Choose the latest result of the layer that has become active, if it has any."""
        if self.isUserVisible() and layer is not self.layer and (prefixes := stored.prefixes(layer)):
            self._list_results()
            self.results.setCurrentIndex(self.results.findData(f"{layer.id()}\n{prefixes[0]}"))

    def _forget(self, *_: object) -> None:
        """Let go of the result, and empty the panel."""
        self._reloading.stop()
        self._restyling.stop()
        if self.neighbours is not None:
            self.neighbours.stop()
        if self.layer is not None and not sip.isdeleted(self.layer):
            for signal, slot in self._layer_links:
                signal.disconnect(slot)
        self._layer_links = []
        self.layer = None
        self.view = None
        self.neighbours = None

        self.marks.clear()
        self.plot.mark(NO_ROWS, NO_ROWS)
        self.plot.show_scatter(None)
        self.note.clear()
        self.summary.setText(
            tr("Run Analytic LISA or Hot spots from points, or add one of their outputs to the project.")
        )
        for widget in (self.correction, self.level, self.export_button, self.restore_button):
            widget.setEnabled(False)

    def _load(self, *_: object) -> None:
        """Read the chosen result, and show it as its layer's style does."""
        self._forget()
        identifier, prefix = (self.results.currentData() or "\n").split("\n", 1)
        layer = QgsProject.instance().mapLayer(identifier)
        if prefix not in stored.prefixes(layer):
            return
        self.layer = layer
        self._layer_links = [
            (layer.dataChanged, self._data_changed),
            (layer.subsetStringChanged, self._data_changed),
            (layer.layerModified, self._data_changed),
            (layer.afterRollBack, self._data_changed),
            (layer.afterCommitChanges, self._data_changed),
            (layer.styleManager().currentStyleChanged, self._style_changed),
            (layer.selectionChanged, self._mark),
            (layer.willBeDeleted, self._forget),
            (layer.nameChanged, self._list_results),
        ]
        for signal, slot in self._layer_links:
            signal.connect(slot)
        self._show(recolouring.view_on_map(layer, stored.read(layer, prefix)))
        self._mark()

    def _data_changed(self) -> None:
        self._reloading.start()

    def _style_changed(self, *_: object) -> None:
        self._restyling.start()  # and not at once, for the panel itself may be halfway through changing the style

    def _follow_style(self) -> None:
        """Follow the map, if the user has switched the layer to the explorer's style or away from it."""
        if self.view is not None and self.view.retested != recolouring.is_recoloured(self.layer):
            self._show(recolouring.view_on_map(self.layer, self.view.stored))

    # Showing it at a level and with a correction

    def _show(self, view: View) -> None:
        """Put one view on the map, in the plot and in the controls."""
        self.view = view
        if view.retested:
            recolouring.recolour(self.layer, view)
        else:
            run_outlines.show_again(self.layer)
        self.plot.show_scatter(_scatter(view))
        self.summary.setText(wording.summary(self.layer, view))

        for widget in (self.level, self.correction):
            widget.blockSignals(True)
        self.level.setValue(view.alpha)
        self.correction.setCurrentIndex(CORRECTIONS.index(view.correction))
        for widget in (self.level, self.correction):
            widget.blockSignals(False)
            widget.setEnabled(True)
        self.export_button.setEnabled(True)
        self.restore_button.setEnabled(view.retested)

    def _level_changed(self, alpha: float) -> None:
        if self.view is not None:
            self._show(View(self.view.stored, alpha, self.view.correction))

    def _correction_changed(self, index: int) -> None:
        if self.view is not None:
            self._show(View(self.view.stored, self.view.alpha, CORRECTIONS[index]))

    def _restore(self, *_: object) -> None:
        if self.view is not None:
            recolouring.restore(self.layer)
            self._show(View.as_run(self.view.stored))

    # The selection, the tooltip and the export

    def _select(self, rows: Array, adding: bool) -> None:
        """Select on the map the rows that were picked in the plot."""
        if self.view is not None:
            kept = self.layer.selectedFeatureIds() if adding else []
            self.layer.selectByIds([*self.view.stored.ids[rows].tolist(), *kept])

    def _mark(self, *_: object) -> None:
        """Mark the selected features in the plot, and their neighbours both there and on the map."""
        if self.view is None:
            return
        ids = self.view.stored.ids
        rows = np.flatnonzero(np.isin(ids, self.layer.selectedFeatureIds()))
        wanted = 0 < len(rows) <= MOST_WITH_NEIGHBOURS
        if wanted and self.neighbours is None:
            self.neighbours = Neighbours(self.layer, self.view.stored)
            self.neighbours.found.connect(self._mark)
        neighbours = self.neighbours if wanted else None
        around = NO_ROWS if neighbours is None else neighbours.of(rows)

        self.note.setText(wording.selection_note(len(rows), len(around), neighbours))
        self.plot.mark(rows, around)
        self.marks.show(self.layer, ids[around].tolist())

    def _describe(self, row: int) -> str:
        return "" if self.view is None else wording.tooltip(self.layer, self.view, row)

    def _export(self, *_: object) -> None:
        path, file_type = QFileDialog.getSaveFileName(self, tr("Export plot…"), "", "PNG (*.png);;SVG (*.svg)")
        if not path:
            return
        if not path.lower().endswith((".png", ".svg")):
            path += ".svg" if "svg" in file_type else ".png"
        if not self.plot.export(path):
            text = tr("Cannot write {path}. Choose a folder that exists and can be written to.").format(path=path)
            self.iface.messageBar().pushWarning(self.windowTitle(), escape(text))


def _scatter(view: View) -> Scatter:
    """Return the Moran scatter plot or, for a result without its values, a plot of p against z."""
    result = view.stored.result
    if view.stored.scatter:
        x_label = tr("Value, in standard deviations")
        return Scatter(result.score, result.lag, x_label, tr("Neighbours' mean"), view.legend, fitted=True)
    surprise = -np.log10(np.maximum(result.pvalue, SMALLEST))
    return Scatter(result.z, surprise, tr("z-score"), "−log₁₀ p", view.legend, fitted=False)
