"""Where the manual's pages are, for the browser. The ZIP has them; a checkout's are made in the user's profile."""

from __future__ import annotations

from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QUrl

from .markdown import manual_files
from .resources import ROOT


def manual_url(page: str = "README") -> QUrl:
    return QUrl.fromLocalFile(str(_folder() / f"{page}.html"))


@lru_cache(maxsize=1)
def _folder() -> Path:
    if (ROOT / "README.html").exists():
        return ROOT
    folder = Path(QgsApplication.qgisSettingsDirPath()) / "spatial_inference_manual"
    with suppress(OSError):  # a dialog must open even if its Help cannot
        linked = [ROOT / "LICENSE", ROOT / "resources" / "sample" / "README.md", *(ROOT / "docs").rglob("*.png")]
        for name, data in {
            **manual_files(ROOT),
            **{str(path.relative_to(ROOT)): path.read_bytes() for path in linked},
        }.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(data)
    return folder
