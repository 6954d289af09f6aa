"""The plugin's life in QGIS: its translation, its provider, its menu, and its doubts in the message bar."""

from __future__ import annotations

from contextlib import suppress
from html import escape
from typing import Any

from qgis.core import Qgis, QgsApplication, QgsMessageLog

from .algorithms.framework.alerts import ALERTS
from .algorithms.framework.translation import install_translator
from .algorithms.provider import Provider
from .gui.menu import Menu
from .gui.results_viewer import ResultNames


class SpatialInferencePlugin:
    def __init__(self, iface: Any) -> None:
        self.iface = iface
        self.provider: Provider | None = None
        self.listening = False
        self.additions: list[Menu | ResultNames] = []
        self.translator = install_translator()

    def initProcessing(self) -> None:
        if self.provider is not None:
            return
        self.provider = Provider()
        if not QgsApplication.processingRegistry().addProvider(self.provider):
            self.provider = None  # another copy of the plugin holds the id, and QGIS has deleted this one
        elif problem := self.provider.warningMessage():
            QgsMessageLog.logMessage(problem, self.provider.name(), Qgis.MessageLevel.Critical)

    def initGui(self) -> None:
        self.initProcessing()
        if self.provider is not None and not self.listening:
            ALERTS.raised.connect(self.show_doubts)  # made in the main thread, so Qt delivers it there
            self.listening = True
            if hasattr(self.iface, "vectorMenu"):  # an application that embeds QGIS may have no menus
                self.additions.append(Menu(self.iface, self.provider))
            with suppress(ImportError):  # Processing may be turned off
                self.additions.append(ResultNames())
        if self.provider is not None and (problem := self.provider.warningMessage()):
            summary = problem.splitlines()[0]
            self.iface.messageBar().pushMessage(self.provider.name(), summary, problem, Qgis.MessageLevel.Critical, 0)

    def show_doubts(self, title: str, doubts: list[str]) -> None:
        text = escape(" ".join(doubts), quote=False)  # the bar takes HTML
        self.iface.messageBar().pushMessage(title, text, Qgis.MessageLevel.Warning, 0)

    def unload(self) -> None:
        while self.additions:
            self.additions.pop().remove()
        if self.listening:
            ALERTS.raised.disconnect(self.show_doubts)
            self.listening = False
        if self.provider is not None:
            QgsApplication.processingRegistry().removeProvider(self.provider)
            self.provider = None
        if self.translator is not None:
            QgsApplication.removeTranslator(self.translator)
            self.translator = None
