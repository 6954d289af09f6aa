"""The plugin's menu, under Vector."""

from __future__ import annotations

from functools import partial
from typing import Any

from qgis.core import QgsApplication, QgsMarkerSymbol, QgsProcessingProvider
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QDesktopServices, QIcon
from qgis.PyQt.QtWidgets import QMenu

from ..algorithms.framework.manual import manual_url
from ..algorithms.framework.questions import groups
from ..algorithms.framework.resources import ROOT, icon_path
from ..algorithms.framework.translation import tr


class Menu:
    def __init__(self, iface: Any, provider: QgsProcessingProvider) -> None:
        self.iface = iface
        self.explorer: Any = None
        self.menu = menu = QMenu(provider.name(), iface.mainWindow())
        menu.setObjectName("spatialInferenceMenu")
        menu.setIcon(provider.icon())
        menu.setToolTipsVisible(True)
        if provider.algorithms():  # there are none without the libraries, which the explorer needs too
            for group in groups():
                menu.addSection(group.title)
                for name, question in group.questions.items():
                    algorithm = provider.algorithm(name)
                    action = menu.addAction(algorithm.icon(), f"{question} ({algorithm.displayName()})…")
                    action.setToolTip(algorithm.shortDescription())
                    action.triggered.connect(partial(self.open_dialog, algorithm.id()))
            menu.addSeparator()
            menu.addAction(QIcon(icon_path("explorer")), tr("Explorer")).triggered.connect(self.show_explorer)
        samples = menu.addMenu(tr("Open sample"))
        for file, name in (
            ("nc_sids.gpkg", tr("North Carolina counties")),
            ("house_sales.gpkg", tr("House sales")),
            ("getis_ord.asc", tr("Satellite image")),
        ):
            samples.addAction(name).triggered.connect(partial(self.open_sample, file, name))
        manual = menu.addAction(QgsApplication.getThemeIcon("/mActionHelpContents.svg"), tr("Manual"))
        manual.triggered.connect(lambda: QDesktopServices.openUrl(manual_url()))
        iface.vectorMenu().addMenu(menu)

    def open_dialog(self, algorithm: str, *_: object) -> None:
        from qgis import processing

        processing.execAlgorithmDialog(algorithm)

    def open_sample(self, file: str, name: str, *_: object) -> None:
        path = str(ROOT / "resources" / "sample" / file)
        layer = (
            self.iface.addVectorLayer(path, "", "ogr")
            if file.endswith(".gpkg")
            else self.iface.addRasterLayer(path, name)
        )
        if layer is not None:
            layer.setName(name)
        if layer is not None and file == "house_sales.gpkg":  # QGIS's own markers would merge into one blot
            layer.renderer().setSymbol(
                QgsMarkerSymbol.createSimple({"color": "#555555", "size": "0.4", "outline_style": "no"})
            )
            self.iface.layerTreeView().refreshLayerSymbology(layer.id())

    def show_explorer(self, *_: object) -> None:
        if self.explorer is None:
            from .explorer.panel import Explorer

            self.explorer = Explorer(self.iface)
            self.iface.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, self.explorer)
        self.explorer.setUserVisible(True)

    def remove(self) -> None:
        if self.explorer is not None:
            self.explorer.release()
            self.iface.removeDockWidget(self.explorer)
            self.explorer.deleteLater()
            self.explorer = None
        self.iface.vectorMenu().removeAction(self.menu.menuAction())
        self.menu.deleteLater()
