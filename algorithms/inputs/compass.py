"""Naming a place that has no name, after where it lies."""

from __future__ import annotations

import numpy as np

from ...core.arrays import Array
from ...core.geometry.shapes import Shapes
from ..framework.translation import tr


class Compass:
    def __init__(self, shapes: Shapes, outlying: Array | None = None) -> None:
        """The `outlying` rows have no say in where the map's centre lies."""
        self._middles = shapes.middles
        body = self._middles if outlying is None else self._middles[~outlying]
        low, high = np.nanquantile(body, [0.01, 0.99], axis=0)
        self._thirds = low + np.outer([1 / 3, 2 / 3], high - low)
        fine = int(np.clip(3 - np.log10(max((high - low).max(), 1e-9)), 0, 9))
        self._decimals = 4 if shapes.space.kind == "geographic" else fine

    def name(self, row: int) -> str:
        """Its part of the map, and its coordinates."""
        parts = (
            (tr("South-west"), tr("South"), tr("South-east")),
            (tr("West"), tr("Centre"), tr("East")),
            (tr("North-west"), tr("North"), tr("North-east")),
        )
        column, line = np.sum(self._middles[row] > self._thirds, axis=0)
        place = ", ".join(f"{value:.{self._decimals}f}" for value in self._middles[row]).replace("-", "−")
        return tr("{part}, around {place}").format(part=parts[line][column], place=place)
