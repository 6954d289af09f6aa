"""Runs inside the QGIS window: uses the explorer with the mouse, and notes what happens."""

from __future__ import annotations

import time
from typing import Any

import numpy as np
from qgis import processing, utils
from qgis.core import QgsFeature, QgsGeometry, QgsProject, QgsRectangle, QgsVectorLayer
from qgis.gui import QgsRubberBand
from qgis.PyQt.QtCore import QCoreApplication, QEvent, Qt
from qgis.PyQt.QtWidgets import QDockWidget, QMenu, QStyle, QStyleOptionSpinBox, QToolTip
from qgis.utils import iface
from window_tools import OUTPUT, menu_action, mouse, wait

NAME = "spatialInferenceExplorer"


def opened(layer: QgsVectorLayer) -> Any:
    iface.setActiveLayer(layer)
    for dock in iface.mainWindow().findChildren(QDockWidget):
        if dock.isVisible() and dock.objectName() not in ("Layers", NAME):
            dock.hide()
    menu_action(-3).trigger()
    panel = iface.mainWindow().findChild(QDockWidget, NAME)
    iface.mainWindow().resizeDocks([panel], [400], Qt.Orientation.Horizontal)
    wait(lambda: panel.plot.drawing(), 20)
    wait()
    return panel


def bands() -> list[QgsRubberBand]:
    return [item for item in iface.mapCanvas().scene().items() if isinstance(item, QgsRubberBand) and item.size()]


def explore(layer: QgsVectorLayer) -> dict[str, Any]:
    """On the tutorial's result."""
    panel, canvas, seen = opened(layer), iface.mapCanvas(), {}
    plot, before = panel.plot, [feature.attributes() for feature in layer.getFeatures()]
    names = [feature["NAME"] for feature in layer.getFeatures()]
    canvas.zoomToFullExtent()

    def selected() -> list[str]:
        return sorted(feature["NAME"] for feature in layer.getSelectedFeatures())

    def point(name: str) -> Any:
        return plot.drawing().pixels[names.index(name)]

    mouse(plot, point("Anson") - 2, point("Anson"))
    seen["tooltip"] = QToolTip.text()
    mouse(plot, "click 1")
    wait(lambda: len(plot.neighbours), 10)
    seen["click"] = selected()
    seen["neighbours"] = sorted(names[row] for row in plot.neighbours)
    seen["outlined"] = [band.size() for band in bands()]
    mouse(plot, point("Northampton"), "keydown shift", "click 1", "keyup shift")
    seen["shift click"] = selected()
    (left, top), (right, bottom) = plot.drawing().at(np.array([1.0, 4.0]), np.array([1.5, 0.8]))
    mouse(plot, (left, top), "mousedown 1", (right - 9, bottom - 9), (right, bottom), "mouseup 1")
    seen["drag"] = selected()
    seen["in the box"] = sorted(
        f["NAME"] for f in layer.getFeatures() if 1 < f["lisa_score"] < 4 and 0.8 < f["lisa_lag"] < 1.5
    )
    mouse(plot, (plot.width() - 25, 12), "click 1")
    seen["click on nothing"] = [selected(), len(bands())]

    iface.actionSelect().trigger()
    centre = next(layer.getFeatures("NAME = 'Northampton'")).geometry().centroid().asPoint()
    pixel = canvas.getCoordinateTransform().transform(canvas.mapSettings().layerToMapCoordinates(layer, centre))
    mouse(canvas, (pixel.x(), pixel.y()), "click 1")
    seen["from the map"] = [names[row] for row in plot.selected]
    iface.actionPan().trigger()

    seen["legends"] = [legend(layer)]
    option = QStyleOptionSpinBox()
    option.initFrom(panel.level)
    up = panel.level.style().subControlRect(
        QStyle.ComplexControl.CC_SpinBox, option, QStyle.SubControl.SC_SpinBoxUp, panel.level
    )
    for _ in range(5):
        mouse(panel.level, (up.center().x(), up.center().y()), "click 1")
    seen["level"] = panel.level.value()
    seen["legends"].append(legend(layer))
    seen["plot legend"] = [entry.counted for entry in plot.scatter.classes.entries]
    wait(lambda: not canvas.isDrawing(), 10)
    iface.mainWindow().grab().save(str(OUTPUT / "explorer-window.png"))
    mouse(panel.correction, (20, 10), "click 5")  # the wheel moves to the next correction, which is none
    seen["legends"].append(legend(layer))
    seen["exported"] = [plot.export(str(OUTPUT / f"explorer-plot.{ending}")) for ending in ("png", "svg")]
    mouse(panel.restore_button, (20, 10), "click 1")
    seen["legends"].append(legend(layer))
    seen["values kept"] = before == [feature.attributes() for feature in layer.getFeatures()]
    panel.close()
    seen["closed"] = len(bands())
    return seen


def legend(layer: QgsVectorLayer) -> list[str]:
    return [item.label() for item in layer.renderer().legendSymbolItems()]


def large_layer(side: int = 317) -> dict[str, Any]:
    """The seconds that the panel takes on 100,000 squares. The map is drawn in the background, and not timed."""
    QgsProject.instance().clear()
    source, features = QgsVectorLayer("Polygon?crs=EPSG:32633&field=v:double", "squares", "memory"), []
    values = np.random.default_rng(0).lognormal(np.sin(np.arange(side) / 20)[:, None], 1, (side, side))
    for (x, y), value in np.ndenumerate(values):
        features.append(QgsFeature())
        features[-1].setGeometry(QgsGeometry.fromRect(QgsRectangle(x, y, x + 1, y + 1)))
        features[-1].setAttributes([float(value)])
    source.dataProvider().addFeatures(features)
    report = OUTPUT / "large.html"
    parameters = {"INPUT": source, "FIELD": "v", "OUTPUT": "memory:", "OUTPUT_HTML": str(report)}
    layer = processing.run("spatialinference:analyticlisa", parameters)["OUTPUT"]
    iface.mapCanvas().freeze()
    QgsProject.instance().addMapLayer(layer)
    panel, seconds = opened(layer), {}
    for name, action in {
        "load": lambda: panel.results.currentIndexChanged.emit(0),
        "recolour": lambda: panel.correction.setCurrentIndex(1),
        "select half": lambda: panel.plot.picked.emit(np.arange(side**2 // 2), False),
        "select one": lambda: panel.plot.picked.emit(np.array([5000]), False),
        "tooltip": lambda: panel.plot.describe(5000),
    }.items():
        start = time.perf_counter()
        action()
        panel.plot.repaint()
        seconds[name] = round(time.perf_counter() - start, 3)
    wait(lambda: len(panel.plot.neighbours), 60)
    panel.grab().save(str(OUTPUT / "explorer-large.png"))
    return {"seconds": seconds, "neighbours": len(panel.plot.neighbours), "report": report.stat().st_size}


def unload() -> dict[str, int]:
    """With the panel open on a selection. Returns what is left of the plugin."""
    utils.unloadPlugin("spatial_inference")
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    iface.activeLayer().selectAll()
    QgsProject.instance().clear()
    wait()
    window = iface.mainWindow()
    docks, menus = window.findChildren(QDockWidget, NAME), window.findChildren(QMenu, "spatialInferenceMenu")
    return {"docks": len(docks), "menus": len(menus), "outlines": len(bands())}
