"""Writing bands on the grid of the input raster."""

from __future__ import annotations

from dataclasses import dataclass
from html import escape
from pathlib import Path

import numpy as np
from qgis.core import QgsRasterBlock, QgsRasterFileWriter

from ...core.arrays import Array
from ...core.errors import InputError
from ...core.progress import Progress
from ..inputs.raster import CELL_TYPES, Raster


@dataclass(frozen=True)
class Band:
    name: str
    values: Array  # of the valid cells, in the type to be written
    no_data: float


def write_raster(draft: Path, label: str, like: Raster, bands: list[Band], progress: Progress) -> None:
    kind = next(kind for kind, dtype in CELL_TYPES.items() if dtype == bands[0].values.dtype)
    writer = QgsRasterFileWriter(str(draft))
    writer.setOutputFormat(QgsRasterFileWriter.driverForExtension(draft.suffix))
    provider = writer.createMultiBandRaster(kind, like.width, like.height, like.extent, like.crs, len(bands))
    try:
        whole = provider is not None and provider.isValid() and provider.bandCount() == len(bands)
        for number, band in enumerate(bands, 1):
            grid = np.full(like.valid.shape, band.no_data, dtype=band.values.dtype)
            grid[like.valid] = np.where(np.isnan(band.values), band.no_data, band.values)
            whole = whole and provider.setNoDataValue(number, band.no_data)
            for rows in progress.over(like.strips()):
                block = QgsRasterBlock(kind, like.width, rows.stop - rows.start)
                block.setData(grid[rows].tobytes())
                whole = whole and provider.writeBlock(block, number, 0, rows.start)
    finally:
        del provider  # closes the file
    if not whole:
        raise InputError(
            "The raster could not be written to {name}. Check that there is room for it, or choose a GeoTIFF file.",
            name=label,
        )
    # QGIS cannot name bands, but GDAL reads their names from a file beside the raster.
    if not (names := Path(f"{draft}.aux.xml")).exists():
        entries = (
            f'<PAMRasterBand band="{number}"><Description>{escape(band.name)}</Description></PAMRasterBand>'
            for number, band in enumerate(bands, 1)
        )
        names.write_text(f"<PAMDataset>{''.join(entries)}</PAMDataset>\n", encoding="utf-8")
