"""A band's own cells, from its file or else from its data provider.

QGIS's provider resamples a rotated or south-up file, and compares scaled values with the unscaled no-data value. So a
file is read by GDAL itself, though not through `gdal_array`, which breaks beside another NumPy.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
from osgeo import gdal
from qgis.core import Qgis, QgsProviderRegistry, QgsRectangle

from ...core.arrays import Array
from ...core.errors import InputError
from ...core.screening.values import matching
from ..framework.gdal_compat import gdal_errors
from ..framework.qgis_compat import ALPHA_BAND

_CELL_TYPES = {
    getattr(Qgis.DataType, name): np.dtype(name.lower().replace("byte", "uint8"))
    for name in ("Byte", "Int8", "UInt16", "Int16", "UInt32", "Int32", "Float32", "Float64")
    if hasattr(Qgis.DataType, name)
}


@dataclass(frozen=True)
class Grid:
    width: int
    height: int
    transform: tuple[float, ...] | None  # GDAL's six numbers
    control_points: tuple[Any, str] | None = None  # and their CRS, for a raster that only they place

    @property
    def steps(self) -> Array:
        """On the ground, to the next column and to the next row."""
        _, east, east_by_row, _, north, north_by_row = self.transform or (0, 1, 0, 0, 0, -1)
        return np.array([[east, north], [east_by_row, north_by_row]])


class SourceBand:
    grid: Grid
    scale, offset = 1.0, 0.0
    labelled = False  # whether the file gives its values colours or names

    def read(self, rows: slice) -> tuple[Array, Array]:
        """The stored values, and where the source takes them for data."""
        raise NotImplementedError


def open_band(provider: Any, number: int) -> SourceBand:
    if not 1 <= number <= provider.bandCount():
        raise _no_band(number, provider.bandCount())
    return _FileBand(provider, number) if provider.name() == "gdal" else _ProviderBand(provider, number)


class _FileBand(SourceBand):
    def __init__(self, provider: Any, number: int) -> None:
        registry, self._file = QgsProviderRegistry.instance(), None
        parts = registry.decodeUri("gdal", provider.dataSourceUri(True))
        options = parts.pop("openOptions", None) or []
        parts.pop("credentialOptions", None)  # opening the layer has handed them to GDAL
        with gdal_errors(), suppress(RuntimeError):
            self._file = gdal.OpenEx(registry.encodeUri("gdal", parts), gdal.OF_RASTER, open_options=options)
        if (file := self._file) is None:
            raise _unreadable()
        if number > file.RasterCount:  # QGIS shows a mask as one more band
            raise _no_band(number, file.RasterCount)
        bands = [file.GetRasterBand(index + 1) for index in range(file.RasterCount)]
        self._band = band = bands.pop(number - 1)
        if gdal.DataTypeIsComplex(band.DataType):
            raise _no_numbers()
        points = (file.GetGCPs(), file.GetGCPProjection()) if file.GetGCPCount() else None
        self.grid = Grid(file.RasterXSize, file.RasterYSize, file.GetGeoTransform(can_return_null=True), points)
        self.scale, self.offset = band.GetScale() or 1.0, band.GetOffset() or 0.0
        self._masks = [other for other in bands if other.GetColorInterpretation() == gdal.GCI_AlphaBand]
        if band.GetMaskFlags() == gdal.GMF_PER_DATASET:
            self._masks.append(band.GetMaskBand())
        kept = provider.sourceHasNoDataValue(number) and not provider.useSourceNoDataValue(number)
        self._no_data = [] if kept or band.GetNoDataValue() is None else [float(band.GetNoDataValue())]
        # Before GDAL 3.7, signed bytes are unsigned ones with a note.
        self._signed = band.GetMetadataItem("PIXELTYPE", "IMAGE_STRUCTURE") == "SIGNEDBYTE"
        table = band.GetColorTable()
        colours = [table.GetColorEntry(index)[:3] for index in range(table.GetCount())] if table else []
        self.labelled = any(len(set(colour)) > 1 for colour in colours) or bool(band.GetCategoryNames())

    def read(self, rows: slice) -> tuple[Array, Array]:
        stored = self._cells(self._band, rows)
        if self._signed:
            stored = np.where(stored > 127, stored - 256, stored)
        valid = ~matching(stored, self._no_data)
        for mask in self._masks:
            valid &= self._cells(mask, rows) > 0
        return stored, valid

    def _cells(self, band: Any, rows: slice) -> Array:
        data = None
        with gdal_errors(), suppress(RuntimeError):
            data = band.ReadRaster(0, rows.start, self.grid.width, rows.stop - rows.start, buf_type=gdal.GDT_Float64)
        if data is None:
            raise _unreadable()
        return np.frombuffer(data).reshape(-1, self.grid.width)


class _ProviderBand(SourceBand):
    def __init__(self, provider: Any, number: int) -> None:
        if not provider.xSize() or provider.dataType(number) not in _CELL_TYPES:
            raise _no_numbers()
        self._provider, self._number, box = provider, number, provider.extent()
        width, height = provider.xSize(), provider.ySize()
        self.grid = Grid(
            width, height, (box.xMinimum(), box.width() / width, 0, box.yMaximum(), 0, -box.height() / height)
        )
        others = set(range(1, provider.bandCount() + 1)) - {number}
        self._masks = [other for other in others if provider.colorInterpretation(other) == ALPHA_BAND]

    def read(self, rows: slice) -> tuple[Array, Array]:
        stored, valid = self._cells(self._number, rows)
        for mask in self._masks:
            valid &= self._cells(mask, rows)[0] > 0
        return stored, valid

    def _cells(self, number: int, rows: slice) -> tuple[Array, Array]:
        box, width = self._provider.extent(), self.grid.width
        north, south = (box.yMaximum() - row * box.height() / self.grid.height for row in (rows.start, rows.stop))
        window = QgsRectangle(box.xMinimum(), south, box.xMaximum(), north)
        block = self._provider.block(number, window, width, rows.stop - rows.start)
        if not block.isValid():
            raise _unreadable()
        cells = np.frombuffer(block.data().data(), _CELL_TYPES[block.dataType()]).reshape(-1, width).astype(float)
        return cells, ~matching(cells, [block.noDataValue()] if block.hasNoDataValue() else [])


def _no_band(number: int, count: int) -> InputError:
    return InputError("The raster has no band {band}. Choose from 1 to {count}.", band=number, count=count)


def _no_numbers() -> InputError:
    return InputError("This raster has no grid of plain numbers, as web maps do not. Save it as a GeoTIFF first.")


def _unreadable() -> InputError:
    return InputError("The raster cannot be read. Check that its file is whole.")
