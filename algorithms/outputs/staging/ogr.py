"""Asking QGIS's OGR provider about files, without making a layer."""

from __future__ import annotations

import os
from contextlib import suppress

from qgis.core import Qgis, QgsProviderRegistry


def count_rows(file: str, table: str) -> int:
    """The rows that a reader finds in a file's table, or in all its tables."""
    metadata = QgsProviderRegistry.instance().providerMetadata("ogr")
    layers = metadata.querySublayers(file, Qgis.SublayerQueryFlags(Qgis.SublayerQueryFlag.CountFeatures))
    named = [layer for layer in layers if layer.name().lower() == table.lower()]
    return sum(max(layer.featureCount(), 0) for layer in named or layers)


def expire_handles(file: str, table: str) -> None:
    """Make the next layer from a changed file see the change.

    QGIS shares one handle among a file's layers until the file is newer than the date that it noted. It notes one
    when it opens a layer by name, so a layer is opened while the file is dated back.
    """
    with suppress(OSError):
        dates = {path: os.stat(path) for path in (file, f"{file}-wal") if os.path.exists(path)}
        for path, date in dates.items():
            os.utime(path, (date.st_atime, date.st_mtime - 10))
        QgsProviderRegistry.instance().createProvider("ogr", f"{file}|layername={table}")
        for path in dates:
            os.utime(path)
