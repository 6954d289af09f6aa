"""Numbered clusters, as every algorithm that finds them names and writes them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Callable

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem

from ...core import Clusters
from ...core.arrays import Array
from ...core.geometry.shapes import Shapes
from ..framework.figures import figure
from ..framework.translation import tr
from ..inputs.layer import Layer
from .columns import Column


@dataclass(frozen=True)
class Measure:
    column: Column  # with an entry per cluster
    text: Callable[[float], str] = figure  # in a report


@dataclass(frozen=True)
class ClusterTable:
    clusters: Clusters
    strength: Array  # of each place, which orders the names in a cluster
    looks: dict[str, tuple[str, str]]  # the colour and the label of each kind
    measures: Sequence[Measure]
    shapes: Shapes | None
    crs: QgsCoordinateReferenceSystem
    layer: Layer | None  # whose features the places are, unless they are cells

    def __len__(self) -> int:
        return len(self.clusters)

    def field(self) -> Column:
        """Each place's cluster."""
        number = self.clusters.number
        return Column("cluster", tr("Cluster number"), np.where(number > 0, number, np.nan), int, short="clust")

    def columns(self) -> list[Column]:
        return [
            Column("cluster", tr("Cluster number"), np.arange(len(self)) + 1, int),
            Column("name", tr("Where"), [self.name(index) for index in range(len(self))], str),
            Column("class", tr("Class"), self.clusters.kind.tolist(), str),
            *(measure.column for measure in self.measures),
        ]

    def name(self, index: int) -> str:
        """After its strongest places if they have names, and otherwise after where its strongest one lies."""
        rows, layer = self._members[index], self.layer
        if layer is None or (self.shapes is not None and not layer.display):
            return self.position(int(self.clusters.core[index]))
        names = [layer.place_name(row) for row in rows[np.argsort(-self.strength[rows], kind="stable")[:3]].tolist()]
        if len(rows) <= 3:
            return ", ".join(names)
        return tr("{names} and {count} more").format(names=", ".join(names[:2]), count=figure(len(rows) - 2))

    def position(self, row: int) -> str:
        """Its part of the map, and its coordinates."""
        middles, thirds, degrees = self._compass
        x, y = middles[row]
        column, line = (int(np.searchsorted(thirds[:, axis], middles[row, axis])) for axis in (0, 1))
        parts = (
            (tr("South-west"), tr("South"), tr("South-east")),
            (tr("West"), tr("Centre"), tr("East")),
            (tr("North-west"), tr("North"), tr("North-east")),
        )
        decimals = 4 if degrees else int(np.clip(2 - np.log10(max(np.ptp(thirds, axis=0).max(), 1e-9)), 0, 9))
        place = f"{x:.{decimals}f}, {y:.{decimals}f}".replace("-", "−")
        return tr("{part}, around {place}").format(part=parts[line][column], place=place)

    @cached_property
    def _members(self) -> list[Array]:
        return self.clusters.members()

    @cached_property
    def _compass(self) -> tuple[Array, Array, bool]:
        """The places' middles, the lines that cut the map into thirds, and whether they are in degrees."""
        shapes: Shapes = self.shapes  # type: ignore[assignment]
        low, high = np.nanquantile(shapes.middles, [0.01, 0.99], axis=0)
        return shapes.middles, low + np.outer([1 / 3, 2 / 3], high - low), shapes.space.kind == "geographic"


def times_text(ratio: float) -> str:
    return f"{figure(ratio, 2)}×" if np.isfinite(ratio) else "–"
