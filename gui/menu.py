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
    """The menu, and the explorer that it opens."""

    def __init__(self, iface: Any, provider: QgsProcessingProvider) -> None:
        self.iface = iface
        self.explorer: Any = None
        self.menu = QMenu(provider.name(), iface.mainWindow())
        self.menu.setObjectName("spatialInferenceMenu")
        self.menu.setIcon(provider.icon())
        self.menu.setToolTipsVisible(True)
        if provider.algorithms():  # there are none without the libraries, which the explorer needs too
            self._add_algorithms(provider)
            self.menu.addSeparator()
            explorer = self.menu.addAction(QIcon(icon_path("explorer")), tr("Explorer"))
            explorer.triggered.connect(self.show_explorer)
        self._add_samples()
        manual = self.menu.addAction(QgsApplication.getThemeIcon("/mActionHelpContents.svg"), tr("Manual"))
        manual.triggered.connect(lambda: QDesktopServices.openUrl(manual_url()))
        iface.vectorMenu().addMenu(self.menu)

    def _add_algorithms(self, provider: QgsProcessingProvider) -> None:
        """Add each algorithm under the question that it answers."""
        for group in groups():
            self.menu.addSection(group.title)
            for name, question in group.questions.items():
                algorithm = provider.algorithm(name)
                action = self.menu.addAction(algorithm.icon(), f"{question} ({algorithm.displayName()})…")
                action.setToolTip(algorithm.shortDescription())
                action.triggered.connect(partial(self.open_dialog, algorithm.id()))

    def _add_samples(self) -> None:
        samples = {
            "nc_sids.gpkg": tr("North Carolina counties"),
            "house_sales.gpkg": tr("House sales"),
            "getis_ord.asc": tr("Satellite image"),
        }
        submenu = self.menu.addMenu(tr("Open sample"))
        for file, name in samples.items():
            submenu.addAction(name).triggered.connect(partial(self.open_sample, file, name))

    def open_dialog(self, algorithm: str, *_: object) -> None:
        """Open Processing's dialog for the algorithm of this id."""
        from qgis import processing

        processing.execAlgorithmDialog(algorithm)

    def open_sample(self, file: str, name: str, *_: object) -> None:
        """Add one of the plugin's samples to the project, under this name."""
        path = str(ROOT / "resources" / "sample" / file)
        if file.endswith(".gpkg"):
            layer = self.iface.addVectorLayer(path, "", "ogr")
        else:
            layer = self.iface.addRasterLayer(path, name)
        if layer is None:
            return
        layer.setName(name)
        if file == "house_sales.gpkg":  # QGIS's own markers would merge into one blot
            small_dot = QgsMarkerSymbol.createSimple({"color": "#555555", "size": "0.4", "outline_style": "no"})
            layer.renderer().setSymbol(small_dot)
            self.iface.layerTreeView().refreshLayerSymbology(layer.id())

    def show_explorer(self, *_: object) -> None:
        """Show the explorer's panel, which is made when it is first wanted."""
        if self.explorer is None:
            from .explorer.panel import Explorer

            self.explorer = Explorer(self.iface)
            self.iface.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, self.explorer)
        self.explorer.setUserVisible(True)

    def remove(self) -> None:
        """Take the menu and the explorer out of QGIS."""
        if self.explorer is not None:
            self.explorer.release()
            self.iface.removeDockWidget(self.explorer)
            self.explorer.deleteLater()
            self.explorer = None
        self.iface.vectorMenu().removeAction(self.menu.menuAction())
        self.menu.deleteLater()
