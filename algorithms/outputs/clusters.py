"""Numbered clusters, as every algorithm that finds them names and writes them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Callable

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem

from ...core import Clusters
from ...core.arrays import Array
from ...core.geometry.shapes import Shapes
from ...core.weights.recipe import require_geometry
from ..framework.figures import figure
from ..framework.translation import tr
from ..inputs.compass import Compass
from ..inputs.layer import Layer
from .columns import Column


@dataclass(frozen=True)
class Measure:
    column: Column  # with an entry per cluster
    text: Callable[[Any], str] | None = figure  # in a report, which leaves it out for None


@dataclass(frozen=True)
class ClusterTable:
    clusters: Clusters
    strength: Array  # of each place, which orders the names in a cluster
    looks: dict[str, tuple[str, str]]  # the colour and the label of each kind
    measures: Sequence[Measure]
    shapes: Shapes | None
    crs: QgsCoordinateReferenceSystem
    layer: Layer | None  # whose features the places are, unless they are cells
    outlying: Array | None = None  # of a grid's cells

    def __len__(self) -> int:
        return len(self.clusters)

    def field(self) -> Column:
        """Each place's cluster."""
        return cluster_column(self.clusters.number)

    def texts(self, index: int) -> dict[str, str]:
        """A cluster's measures as a report shows them, by their names."""
        return {one.column.name: one.text(one.column.values[index]) for one in self.measures if one.text}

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
            return self._compass.name(int(self.clusters.core[index]))
        names = [layer.place_name(int(row)) for row in rows[np.argsort(-self.strength[rows], kind="stable")[:3]]]
        if len(set(names)) < len(names) and self.shapes is not None:  # a category, such as the kind of offence
            return self._compass.name(int(self.clusters.core[index]))
        if len(rows) <= 3:
            return ", ".join(names)
        return tr("{names} and {count} more").format(names=", ".join(names[:2]), count=figure(len(rows) - 2))

    @cached_property
    def _members(self) -> list[Array]:
        return self.clusters.members()

    @cached_property
    def _compass(self) -> Compass:
        return Compass(require_geometry(self.shapes), self.outlying)


def cluster_column(number: Array) -> Column:
    """Empty for 0."""
    return Column("cluster", tr("Cluster number"), np.where(number > 0, number, np.nan), int, short="clust")


def times_text(ratio: float) -> str:
    return f"{figure(ratio, 2)}×" if np.isfinite(ratio) else "–"
