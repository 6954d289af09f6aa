"""The plugin's life in QGIS: it loads the translation, registers the provider, and shows doubts in the message bar."""

from __future__ import annotations

from html import escape
from typing import Any

from qgis.core import Qgis, QgsApplication, QgsMessageLog

from .algorithms.framework.alerts import ALERTS
from .algorithms.framework.translation import install_translator
from .algorithms.provider import Provider


class SpatialInferencePlugin:
    def __init__(self, iface: Any) -> None:
        self.iface = iface
        self.provider: Provider | None = None
        self.listening = False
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
        if self.provider is not None and (problem := self.provider.warningMessage()):
            summary = problem.splitlines()[0]
            self.iface.messageBar().pushMessage(self.provider.name(), summary, problem, Qgis.MessageLevel.Critical, 0)

    def show_doubts(self, title: str, doubts: list[str]) -> None:
        text = escape(" ".join(doubts), quote=False)  # the bar takes HTML
        self.iface.messageBar().pushMessage(title, text, Qgis.MessageLevel.Warning, 0)

    def unload(self) -> None:
        if self.listening:
            ALERTS.raised.disconnect(self.show_doubts)
            self.listening = False
        if self.provider is not None:
            QgsApplication.processingRegistry().removeProvider(self.provider)
            self.provider = None
        if self.translator is not None:
            QgsApplication.removeTranslator(self.translator)
            self.translator = None
