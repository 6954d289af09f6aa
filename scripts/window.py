"""Runs inside the QGIS window: does what a new user would, saves pictures, and notes what it saw in window.json."""

from __future__ import annotations

import json
import os
import shutil
import time
import traceback
from pathlib import Path
from typing import Any, Callable

from qgis.core import QgsApplication, QgsCoordinateReferenceSystem, QgsProject
from qgis.gui import QgsFieldComboBox
from qgis.PyQt.QtCore import QCoreApplication, QTimer
from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtWidgets import QAction, QApplication, QDockWidget, QMessageBox
from qgis.utils import iface

OUTPUT = Path(os.environ["WINDOW_OUTPUT"])
RUNS = {
    "analyticlisa": {"FIELD": "SID74", "BASE_FIELD": "BIR74", "CORRECTION": 1},
    "globalgamma": {"FIELD": "RATE74", "METHOD": 3},
    "constantiresampling": {"FIELD_X": "RATE74", "FIELD_Y": "NWBIR74"},
    "scpcinterval": {"FIELD": "RATE74", "COVARIATES": ["RATE79"]},
    "correlogram": {"FIELD": "RATE74"},
    "neighbourgraph": {},
}
OTHER_RUNS = {
    "pointhotspots": ("house_sales.gpkg", {}),
    "hotspotsovertime": ("house_sales.gpkg", {"TIME_FIELD": "sold"}),
    "rasterlisa": ("getis_ord.asc", {"STATISTIC": 3}),
}


def wait(until: Callable[[], object] = lambda: False, seconds: float = 0.5) -> None:
    deadline = time.monotonic() + seconds
    while not until() and time.monotonic() < deadline:
        QCoreApplication.processEvents()
        time.sleep(0.01)


def run_dialog(name: str, algorithm: str, parameters: dict[str, Any], sample: Any) -> dict[str, Any]:
    import processing

    project, canvas = QgsProject.instance(), iface.mapCanvas()
    dialog = processing.createAlgorithmDialog(algorithm, {"INPUT": sample, **parameters})
    dialog.resize(940, 720)
    dialog.show()
    wait()
    dialog.grab().save(str(OUTPUT / f"{name}-dialog.png"))
    dialog.runButton().click()
    wait(dialog.wasExecuted, 60)
    wait(seconds=0.1)
    seen = {"title": dialog.windowTitle(), "executed": dialog.wasExecuted()}
    seen["bar"] = [
        item.text() for item in iface.messageBar().items() if item.title() == dialog.algorithm().displayName()
    ]
    if seen["bar"]:
        iface.mainWindow().grab().save(str(OUTPUT / f"{name}-bar.png"))
    for key, value in dialog.results().items():
        if str(value).endswith(".html"):
            seen[key] = shutil.copy(value, OUTPUT / f"{name}.html")
    dialog.close()

    added = [layer for layer in project.mapLayers().values() if layer is not sample]
    seen["layers"] = {layer.name(): layer.isSpatial() and layer.renderer().type() for layer in added}
    iface.messageBar().clearWidgets()
    canvas.zoomToFullExtent()
    wait()
    wait(lambda: not canvas.isDrawing(), 10)
    iface.mainWindow().grab().save(str(OUTPUT / f"{name}-window.png"))
    seen["top"] = [layer.name() for layer in canvas.layers()][:1]
    project.removeMapLayers([layer.id() for layer in added])
    return seen


def preselected(algorithm: str) -> list[str]:
    """The fields that a dialog offers to analyse before the user has chosen any."""
    import processing

    dialog = processing.createAlgorithmDialog(algorithm)
    dialog.show()
    wait(seconds=0.1)
    chosen = [box.currentField() for box in dialog.findChildren(QgsFieldComboBox) if box.currentField()]
    dialog.close()
    return chosen


def run_in_designer(path: Path, sample: Any) -> dict[str, Any]:
    """Open a model in the designer and press its Run button, which asks first if it finds the model invalid."""
    from processing.modeler.ModelerDialog import ModelerDialog

    designer, seen = ModelerDialog.create(), {}
    designer.loadModel(str(path))
    designer.model().setDesignerParameterValues({"INPUT": sample.id(), "FIELD": "NWBIR74"})
    designer.resize(1200, 700)
    designer.show()
    wait()
    designer.grab().save(str(OUTPUT / "designer.png"))

    def answer() -> None:
        dialog = QApplication.activeModalWidget()
        seen["asked"] = isinstance(dialog, QMessageBox)
        if not seen["asked"]:
            dialog.runButton().click()
            wait(dialog.wasExecuted, 60)
            seen["executed"] = dialog.wasExecuted()
        dialog.close()

    QTimer.singleShot(500, answer)
    designer.findChild(QAction, "mActionRun").trigger()
    return seen


def tour() -> dict[str, Any]:
    import pyplugin_installer

    pyplugin_installer.instance().installFromZipFile(os.environ["WINDOW_ZIP"])
    resources = Path(QgsApplication.qgisSettingsDirPath()) / "python" / "plugins" / "spatial_inference" / "resources"
    sample = iface.addVectorLayer(str(resources / "sample" / "nc_sids.gpkg"), "", "ogr")
    sample.renderer().symbol().setColor(QColor("#f3efe4"))
    wait()
    QgsProject.instance().setCrs(QgsCoordinateReferenceSystem("EPSG:32019"))  # the same datum, so QGIS asks nothing
    iface.mainWindow().resize(1300, 640)
    iface.mainWindow().findChild(QDockWidget, "Browser").hide()

    seen = {name: run_dialog(name, f"spatialinference:{name}", given, sample) for name, given in RUNS.items()}
    iface.messageBar().clearWidgets()
    seen["id"] = run_dialog("id", "spatialinference:analyticlisa", {"FIELD": "fid"}, sample)
    seen["preselected"] = {name: preselected(f"spatialinference:{name}") for name in RUNS}
    models = Path(QgsApplication.qgisSettingsDirPath()) / "processing" / "models"
    shutil.copytree(resources / "models", models, dirs_exist_ok=True)
    QgsApplication.processingRegistry().providerById("model").refreshAlgorithms()
    seen["model"] = run_dialog("model", "model:Clusters at the peak distance", {"FIELD": "NWBIR74"}, sample)
    seen["designer"] = run_in_designer(next(models.glob("*.model3")), sample)
    for name, (file, given) in OTHER_RUNS.items():
        QgsProject.instance().clear()
        path = str(resources / "sample" / file)
        layer = iface.addVectorLayer(path, "", "ogr") if file.endswith(".gpkg") else iface.addRasterLayer(path, "image")
        QgsProject.instance().layerTreeRoot().findLayer(layer).setItemVisibilityChecked(False)
        seen[name] = run_dialog(name, f"spatialinference:{name}", given, layer)
    return seen


def main() -> None:
    try:
        (OUTPUT / "window.json").write_text(json.dumps(tour(), indent=1, default=str), encoding="utf-8")
    except Exception:
        (OUTPUT / "error.txt").write_text(traceback.format_exc(), encoding="utf-8")
        os._exit(1)
    os._exit(0)  # quitting the usual way would ask whether to save the project


QTimer.singleShot(500, main)
