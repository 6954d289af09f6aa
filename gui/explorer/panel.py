"""The explorer's dock panel."""

from __future__ import annotations

from html import escape
from typing import Any

import numpy as np
from qgis.core import QgsExpression, QgsExpressionContext, QgsExpressionContextUtils, QgsProject, QgsVectorLayer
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
from ...algorithms.framework.figures import figure, p_text
from ...algorithms.framework.translation import tr
from ...algorithms.lisa.style import LisaMap
from ...core.local.result import UNMARKED
from ...core.pvalues import CORRECTIONS
from . import recolouring, stored
from .drawing import Scatter
from .neighbours import Neighbours, Outlines
from .plot import Plot

MOST_WITH_NEIGHBOURS = 50  # selected features, beyond which their neighbours would only be clutter


class Explorer(QgsDockWidget):
    def __init__(self, iface: Any) -> None:
        super().__init__(tr("Spatial Inference explorer"), iface.mainWindow())
        self.setObjectName("spatialInferenceExplorer")
        self.iface, self.outlines = iface, Outlines(iface.mapCanvas())
        self.layer: Any = None
        self.stored: stored.Stored | None = None
        self.shown: LisaMap | None = None
        self.neighbours: Neighbours | None = None
        self._settings: dict[tuple[str, str], tuple[float, str]] = {}  # of each result that was recoloured
        self._reloading = QTimer(self, singleShot=True, interval=200, timeout=self._load)  # once for many edits
        self._lay_out()
        project = QgsProject.instance()
        self._links: list[tuple[Any, Any]] = [
            (signal, self._list_results) for signal in (project.layersAdded, project.layersRemoved)
        ]
        self._links += [(iface.currentLayerChanged, self._follow), (self.openedStateChanged, self._opened)]
        for signal, slot in self._links:
            signal.connect(slot)
        self._layer_links: list[tuple[Any, Any]] = []

    def release(self) -> None:
        """Let go of the project, the layer and the map. Styles stay as they are."""
        self._forget()
        for signal, slot in self._links:
            signal.disconnect(slot)
        self._links = []

    def _lay_out(self) -> None:
        self.results, self.correction = QComboBox(objectName="results"), QComboBox(objectName="correction")
        self.correction.addItems(parameters.corrections())
        for box in (self.results, self.correction):
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            box.setMinimumContentsLength(12)
        self.level = QDoubleSpinBox(objectName="level", decimals=4, singleStep=0.01, keyboardTracking=False)
        self.level.setRange(0.0001, 1)
        self.summary, self.note = (QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText) for _ in range(2))
        self.plot = Plot(self._describe)
        self.export_button, self.restore_button = QPushButton(tr("Export plot…")), QPushButton(tr("Restore style"))
        self.restore_button.setToolTip(
            tr("Go back to the run's own level and correction, and to the style that the layer had.")
        )
        form, buttons, column = QFormLayout(), QHBoxLayout(), QVBoxLayout()
        for label, widget in (
            (tr("Result"), self.results),
            (tr("Correction"), self.correction),
            (tr("Significance level"), self.level),
        ):
            form.addRow(label, widget)
        column.addLayout(form)
        for widget in (self.summary, self.plot, self.note):
            column.addWidget(widget)
        for widget in (self.restore_button, self.export_button):
            buttons.addWidget(widget)
        column.addLayout(buttons)
        self.setWidget(QWidget())
        self.widget().setLayout(column)
        self.results.currentIndexChanged.connect(self._load)
        self.correction.currentIndexChanged.connect(self._retest)
        self.level.valueChanged.connect(self._retest)
        self.plot.picked.connect(self._select)
        self.export_button.clicked.connect(self._export)
        self.restore_button.clicked.connect(self._restore)

    def _opened(self, opened: bool) -> None:
        """A closed panel reads nothing and marks nothing."""
        if opened:
            self._list_results()
            self._follow(self.iface.activeLayer())
        else:
            self._forget()

    def _list_results(self, *_: object) -> None:
        if not self.isUserVisible():
            return
        chosen = self.results.currentData()
        self.results.blockSignals(True)
        self.results.clear()
        for layer in QgsProject.instance().mapLayers().values():
            for prefix in (prefixes := stored.prefixes(layer)):
                self.results.addItem(
                    f"{layer.name()} ({prefix})" if len(prefixes) > 1 else layer.name(), f"{layer.id()}\n{prefix}"
                )
        self.results.setCurrentIndex(max(self.results.findData(chosen), 0))
        self.results.blockSignals(False)
        if self.layer is None or self.results.currentData() != chosen:
            self._load()

    def _follow(self, layer: Any) -> None:
        if self.isUserVisible() and layer is not self.layer and (prefixes := stored.prefixes(layer)):
            self._list_results()
            self.results.setCurrentIndex(self.results.findData(f"{layer.id()}\n{prefixes[0]}"))

    def _forget(self, *_: object) -> None:
        self._reloading.stop()
        if self.neighbours is not None:
            self.neighbours.stop()
        if self.layer is not None and not sip.isdeleted(self.layer):
            for signal, slot in self._layer_links:
                signal.disconnect(slot)
        self.layer, self.stored, self.shown, self.neighbours, self._layer_links = None, None, None, None, []
        self.outlines.clear()
        self.plot.mark(self.plot.selected[:0], self.plot.selected[:0])
        self.plot.show_scatter(None)
        self.note.clear()
        self.summary.setText(
            tr("Run Analytic LISA or Hot spots from points, or add one of their outputs to the project.")
        )
        for widget in (self.correction, self.level, self.export_button, self.restore_button):
            widget.setEnabled(False)

    def _load(self, *_: object) -> None:
        self._forget()
        identifier, _, prefix = (self.results.currentData() or "").partition("\n")  # type: ignore[assignment]
        layer: QgsVectorLayer = QgsProject.instance().mapLayer(identifier)
        if prefix not in stored.prefixes(layer):
            return
        self.layer, self.stored = layer, stored.read(layer, prefix)
        changes = (
            layer.dataChanged,
            layer.subsetStringChanged,
            layer.layerModified,
            layer.afterRollBack,
            layer.afterCommitChanges,
        )
        self._layer_links = [(signal, self._changed) for signal in changes]
        self._layer_links += [
            (layer.selectionChanged, self._mark),
            (layer.willBeDeleted, self._forget),
            (layer.nameChanged, self._list_results),
        ]
        for signal, slot in self._layer_links:
            signal.connect(slot)
        own = (self.stored.alpha, self.stored.correction)
        self._show(*(self._settings.get((identifier, prefix), own) if recolouring.is_recoloured(layer) else own))
        if recolouring.is_recoloured(layer):  # the map must not disagree with the plot
            recolouring.recolour(layer, self.stored, self.shown)  # type: ignore[arg-type]
        self._mark()

    def _changed(self) -> None:
        self._reloading.start()

    def _show(self, alpha: float, correction: str) -> None:
        if self.stored is None:
            return
        for widget, setter, value in (
            (self.level, "setValue", alpha),
            (self.correction, "setCurrentIndex", CORRECTIONS.index(correction)),
        ):
            widget.blockSignals(True)
            getattr(widget, setter)(value)
            widget.blockSignals(False)
        for widget in (self.correction, self.level, self.export_button):
            widget.setEnabled(True)
        self.restore_button.setEnabled(recolouring.is_recoloured(self.layer))
        result = self.stored.result
        self.shown = shown = LisaMap(self.stored.statistic, result, alpha, correction)
        if self.stored.scatter:
            axes = (result.score, result.lag, tr("Value, in standard deviations"), tr("Neighbours' mean"))
        else:
            axes = (result.z, -np.log10(np.maximum(result.pvalue, 1e-300)), tr("z-score"), "−log₁₀ p")
        self.plot.show_scatter(Scatter(*axes, shown.clusters, self.stored.scatter))
        counts = {"count": np.sum(~np.isin(shown.classes, UNMARKED)), "tested": np.sum(~np.isnan(result.pvalue))}
        sentences = [tr("Significant: {count} of {tested}.").format(**{key: figure(n) for key, n in counts.items()})]
        if shown.clusters.unconfirmed:
            sentences.append(tr("The hollow points pass only without the correction."))
        if self.layer.subsetString():
            sentences.append(tr("The layer is filtered, so the correction counts only what is left."))
        if not self.stored.scatter:
            sentences.append(tr("This result has no values for a Moran scatter plot."))
        self.summary.setText(" ".join(sentences))

    def _retest(self, *_: object) -> None:
        if self.stored is None:
            return
        settings = (self.level.value(), CORRECTIONS[self.correction.currentIndex()])
        self._settings[self.layer.id(), self.stored.prefix] = settings
        self._show(*settings)
        recolouring.recolour(self.layer, self.stored, self.shown)  # type: ignore[arg-type]
        self.restore_button.setEnabled(True)

    def _restore(self, *_: object) -> None:
        if self.stored is not None:
            recolouring.restore(self.layer)
            self._show(self.stored.alpha, self.stored.correction)

    def _select(self, rows: Any, adding: bool) -> None:
        if self.stored is not None:
            self.layer.selectByIds(
                [*self.stored.ids[rows].tolist(), *(self.layer.selectedFeatureIds() if adding else [])]
            )

    def _mark(self, *_: object) -> None:
        if self.stored is None:
            return
        rows = np.flatnonzero(np.isin(self.stored.ids, self.layer.selectedFeatureIds()))
        around, note = rows[:0], tr("Click or drag in the plot, or select on the map.")
        if len(rows) > MOST_WITH_NEIGHBOURS:
            note = tr("Selected: {count}.")
        elif len(rows):
            if self.neighbours is None:
                self.neighbours = Neighbours(self.layer, self.stored)
                self.neighbours.found.connect(self._mark)
            around, note = self.neighbours.of(rows), tr("Selected: {count}. Their neighbours, in green: {around}.")
            if self.neighbours.weights is None:
                unknown = tr("Selected: {count}. Their neighbours cannot be told from this layer.")
                note = tr("Selected: {count}. Looking for their neighbours…") if self.neighbours.searching else unknown
        self.note.setText(note.format(count=figure(len(rows)), around=figure(len(around))))
        self.plot.mark(rows, around)
        self.outlines.show(self.layer, [int(identifier) for identifier in self.stored.ids[around]])

    def _describe(self, row: int) -> str:
        if self.stored is None or self.shown is None:
            return ""
        context = QgsExpressionContext(QgsExpressionContextUtils.globalProjectLayerScopes(self.layer))
        context.setFeature(self.layer.getFeature(int(self.stored.ids[row])))
        name, result = QgsExpression(self.layer.displayExpression()).evaluate(context), self.stored.result
        if not isinstance(name, str) or self.layer.displayField().startswith(f"{self.stored.prefix}_"):
            name = tr("Feature {id}").format(id=self.stored.ids[row])
        numbers = {tr("Value"): result.value[row], tr("p-value"): p_text(result.pvalue[row])}  # type: ignore[index]
        numbers[self.shown.p_label] = p_text(result.adjusted(self.shown.correction)[row])
        lines = [
            tr("{name}: {value}").format(name=label, value=figure(value))
            for label, value in numbers.items()
            if value == value
        ]
        return f"<b>{escape(name)}</b><br>" + "<br>".join(map(escape, [self.shown.clusters.label_of(row), *lines]))

    def _export(self, *_: object) -> None:
        path, chosen = QFileDialog.getSaveFileName(self, tr("Export plot…"), "", "PNG (*.png);;SVG (*.svg)")
        if path and not path.lower().endswith((".png", ".svg")):
            path += ".svg" if "svg" in chosen else ".png"
        if path and not self.plot.export(path):
            text = tr("Cannot write {path}. Choose a folder that exists and can be written to.").format(path=path)
            self.iface.messageBar().pushWarning(self.windowTitle(), escape(text))
