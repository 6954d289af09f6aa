"""Naming each report in Processing's Results Viewer after its own title. QGIS knows only the output's caption."""

from __future__ import annotations

import re
from contextlib import suppress
from html import unescape

_OUR_TITLE = re.compile(r'<meta name="generator" content="Spatial Inference">.*?<title>(.*?)</title>', re.DOTALL)


class ResultNames:
    def __init__(self) -> None:
        from processing.core.ProcessingResults import resultsList

        self.results, self.busy = resultsList, False
        self.results.resultAdded.connect(self.rename_latest)

    def rename_latest(self) -> None:
        if self.busy or not self.results.getResults():
            return
        latest, found = self.results.getResults()[-1], None
        with suppress(OSError), open(latest.filename, encoding="utf-8", errors="replace") as page:
            found = _OUR_TITLE.search(page.read(5000))
        if found:
            # The viewer shows a name as plain text in its list, and as HTML below it.
            latest.name, self.busy = unescape(found[1]).replace("<", "‹").replace(">", "›"), True
            try:
                self.results.resultAdded.emit()  # the viewer has listed the old name already
            finally:
                self.busy = False

    def remove(self) -> None:
        self.results.resultAdded.disconnect(self.rename_latest)
