"""One band of the input raster, read into an array."""

from __future__ import annotations

from typing import Any

import numpy as np
from qgis.core import Qgis, QgsRectangle

from ...core.arrays import Array, slices
from ...core.errors import InputError
from ...core.limits import require_raster
from ...core.screening.values import matching, swamping_rows
from ..framework.qgis_compat import ALPHA_BAND
from ..framework.run import Run
from ..framework.translation import tr
from .missing import Missing, code_warning

STRIP = 2**20  # cells that are read or written at a time
_NAMES = {"Byte": "u1", "Int8": "i1", "UInt16": "u2", "Int16": "i2", "UInt32": "u4", "Int32": "i4"}
CELL_TYPES = {
    getattr(Qgis.DataType, name): np.dtype(code)
    for name, code in {**_NAMES, "Float32": "f4", "Float64": "f8"}.items()
    if hasattr(Qgis.DataType, name)
}


class Raster:
    """`values` are those of the `valid` cells, row by row from the north."""

    def __init__(self, run: Run, until: float) -> None:
        if "INPUT" not in run.facts:
            raise InputError(
                "The layer for “{name}” cannot be loaded. Check its path or its name.", name=run.caption("INPUT")
            )
        facts, band = run.facts["INPUT"], run.integer("BAND") if run.given("BAND") else 1
        provider = facts.raster
        self.run, self.name, self.crs, self.unit = run, facts.name, facts.crs, ""
        self.extent, self.width, self.height = provider.extent(), provider.xSize(), provider.ySize()
        if not 1 <= band <= provider.bandCount():
            raise InputError(
                "The raster has no band {band}. Choose from 1 to {count}.", band=band, count=provider.bandCount()
            )
        if not self.width or provider.dataType(band) not in CELL_TYPES:
            raise InputError(
                "This raster has no grid of plain numbers, as web maps do not. Save it as a GeoTIFF first."
            )
        require_raster(self.width * self.height)
        self.band_name = provider.displayBandName(band) if provider.bandCount() > 1 else ""
        masks = [
            n for n in range(1, provider.bandCount() + 1) if n != band and provider.colorInterpretation(n) == ALPHA_BAND
        ]
        self.valid, values = np.empty((self.height, self.width), dtype=bool), []
        for rows in run.stage(until).over(self.strips()):
            strip, valid = self._read(provider, band, rows)
            for mask in masks:
                valid &= self._read(provider, mask, rows)[0] > 0
            self.valid[rows] = valid
            values.append(strip[valid])
        self.values = self._screened(np.concatenate(values).astype(float))

    def __len__(self) -> int:
        return self.valid.size

    def strips(self) -> list[slice]:
        return slices(self.height, STRIP / self.width)

    def _read(self, provider: Any, band: int, rows: slice) -> tuple[Array, Array]:
        extent, cell = self.extent, self.extent.height() / self.height
        north, south = (extent.yMaximum() - row * cell for row in (rows.start, rows.stop))
        window = QgsRectangle(extent.xMinimum(), south, extent.xMaximum(), north)
        block = provider.block(band, window, self.width, rows.stop - rows.start)
        if not block.isValid():
            raise InputError("The raster cannot be read. Check that its file is whole.")
        strip = np.frombuffer(block.data().data(), CELL_TYPES[block.dataType()]).reshape(-1, self.width)
        valid = np.isfinite(strip)
        if block.hasNoDataValue():
            valid &= ~matching(strip.astype(float), [block.noDataValue()])
        for span in provider.userNoDataValues(band):
            low, high = span.min(), span.max()  # NaN for an open end
            valid &= ((strip < low) | (strip > high)) & ~matching(strip.astype(float), [low, high])
        return strip, valid

    def _screened(self, values: Array) -> Array:
        """Without the user's codes, and the well-known ones that the file fails to declare."""
        missing = Missing.parse(self.run.text("MISSING_VALUES"))
        values[missing.own_codes(values)] = np.nan
        for code in missing.known_codes(values):
            self.run.doubt(code_warning(self.name, code, int(np.sum(values == code))))
            values[values == code] = np.nan
        self.valid[self.valid] = known = ~np.isnan(values)
        values = values[known]
        if not len(values):
            raise InputError("Every cell of the band is no-data. Choose another band, or check the no-data values.")
        if values.min() == values.max():
            raise InputError(
                "The band is constant: every cell is {value:g}. Choose a band that varies.", value=values[0]
            )
        if len(rows := swamping_rows(values)):
            text = tr(
                "The value {value:.12g} swamps all the others, so the result is mostly about its cells. If it is a "
                "no-data code, add it to the missing values (MISSING_VALUES)."
            )
            self.run.doubt(text.format(value=values[rows[0]]))
        return values
