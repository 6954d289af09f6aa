"""Writing bands on the grid of the input raster."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal
from qgis.core import QgsRasterFileWriter

from ...core.arrays import Array
from ...core.errors import InputError
from ...core.progress import Progress
from ..framework.gdal_compat import gdal_errors
from ..framework.qgis_compat import WKT2
from ..inputs.raster import Raster

CELL_TYPES = {"uint8": gdal.GDT_Byte, "float32": gdal.GDT_Float32}
BYTES_PER_CELL = 16  # of one band, in the formats that write its values as text
LOSSLESS = {"GPKG": ["TILE_FORMAT=PNG"]}


@dataclass(frozen=True)
class Band:
    name: str
    values: Array  # of the valid cells, in the type to be written
    no_data: float


def write_raster(draft: Path, label: str, like: Raster, bands: list[Band], progress: Progress) -> None:
    """The file is read back, because many of the formats that QGIS offers lose something without a word."""
    driver, whole = QgsRasterFileWriter.driverForExtension(draft.suffix), False
    with gdal_errors():
        source = _in_memory(like, bands, progress)
        with suppress(RuntimeError):
            made = gdal.GetDriverByName(driver).CreateCopy(str(draft), source, options=LOSSLESS.get(driver, []))
            written, made = made is not None, None  # which closes the file
            whole = written and _holds(gdal.Open(str(draft)), source, progress)
    if not whole and driver == "GTiff":
        raise InputError("The raster could not be written to {name}. Choose another destination.", name=label)
    if not whole:
        raise InputError(
            "The format of {name} cannot hold this raster's bands, values and place on the map. Choose a GeoTIFF file, "
            "ending in .tif.",
            name=label,
        )


def _in_memory(like: Raster, bands: list[Band], progress: Progress) -> Any:
    grid, kind = like.grid, CELL_TYPES[bands[0].values.dtype.name]
    raster = gdal.GetDriverByName("MEM").Create("", grid.width, grid.height, len(bands), kind)
    if grid.transform is None and grid.control_points is not None:
        raster.SetGCPs(*grid.control_points)
    else:
        raster.SetProjection(like.crs.toWkt(WKT2))
    if grid.transform is not None:
        raster.SetGeoTransform(grid.transform)
    for number, band in enumerate(progress.over(bands), 1):
        cells = np.full(like.valid.shape, band.no_data, dtype=band.values.dtype)
        cells[like.valid] = np.where(np.isnan(band.values), band.no_data, band.values)
        target = raster.GetRasterBand(number)
        target.SetDescription(band.name)
        target.SetNoDataValue(band.no_data)
        target.WriteRaster(0, 0, grid.width, grid.height, cells.tobytes())
    return raster


def _holds(file: Any, source: Any, progress: Progress) -> bool:
    if file is None or file.RasterCount < source.RasterCount:
        return False
    size = np.abs(source.GetGeoTransform())[[1, 2, 4, 5]].max()
    corners = [(0, 0), (source.RasterXSize, 0), (0, source.RasterYSize)]
    found, wanted = (
        [gdal.ApplyGeoTransform(r.GetGeoTransform(), *corner) for corner in corners] for r in (file, source)
    )
    placed = np.abs(np.subtract(found, wanted)).max() < 0.01 * size and file.GetGCPCount() >= source.GetGCPCount()
    if not placed or (source.GetProjection() and not file.GetProjection()):
        return False
    for number in progress.over(range(1, source.RasterCount + 1)):
        theirs, ours = file.GetRasterBand(number), source.GetRasterBand(number)
        if theirs.ReadRaster(buf_type=ours.DataType) != ours.ReadRaster():
            return False
    return True
