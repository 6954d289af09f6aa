"""Neighbour graph: who is whose neighbour?"""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import QgsGeometry, QgsLineString, QgsWkbTypes

from ... import core
from ...core.arrays import Array
from ...core.errors import some
from ...core.weights.export import weights_format
from ...core.weights.ids import id_texts
from ...core.weights.links import link_table
from ...core.weights.recipe import Neighbourhood, require_geometry
from ..base import Algorithm
from ..framework import parameters as define
from ..framework.run import Run
from ..framework.translation import to_translate, tr
from ..inputs.fields import Fields
from ..inputs.layer import Layer
from ..inputs.neighbours import find_neighbours, neighbour_parameters
from ..outputs.columns import Column
from ..outputs.writer import Outputs
from ..presentation.renderers import link_styles
from . import report as reporting

MOST_NAMED_ISLANDS = 20


class NeighbourGraph(Algorithm):
    ID = "neighbourgraph"
    PAGE = "neighbour-graph"
    KEYWORDS = to_translate("weights,contiguity,queen,rook,nearest,gal,gwt,islands,neighbours,spatial weights matrix")

    def displayName(self) -> str:
        return tr("Neighbour graph")

    def shortDescription(self) -> str:
        return tr("Draws the links between neighbours, and saves them as a weights file")

    def parameters(self) -> list[Any]:
        return [
            define.input_layer(),
            *neighbour_parameters(),
            define.sink("OUTPUT", tr("Links"), define.LINES),
            define.file("OUTPUT_FILE", tr("Weights file"), "GAL (*.gal);;GWT (*.gwt)", by_default=False),
            define.report(),
        ]

    def numbers(self) -> dict[str, str]:
        return {"LINKS": tr("Links"), "ISLAND_COUNT": tr("Islands"), "COMPONENTS": tr("Connected components")}

    def execute(self, run: Run, outputs: Outputs) -> dict[str, Any]:
        if outputs.wanted("OUTPUT_FILE"):
            weights_format(outputs.target("OUTPUT_FILE"))  # a wrong ending stops the run before any work
        layer = Layer(run)
        id_field = run.text("ID_FIELD")
        fields = Fields(layer)
        ids = np.array(id_texts(fields.ids(id_field) if id_field else range(1, len(layer) + 1)), dtype=object)

        neighbours = find_neighbours(fields, until=0.4)
        summary = run.compute(lambda _: neighbours.summary, 0.45)
        if summary.islands:
            islands = ids[np.intersect1d(neighbours.weights.islands, neighbours.usable)]
            run.warn(tr("These features are islands: {ids}.").format(ids=some(islands, MOST_NAMED_ISLANDS)))
        run.info(reporting.finding(summary))

        file_id_field = id_field or neighbours.id_field
        outputs.file("OUTPUT_FILE", lambda path: _write_file(path, layer, fields, neighbours.weights, file_id_field))
        title = f"{tr('Neighbours')}: {layer.name}"
        if outputs.wanted("OUTPUT"):
            _write_links(outputs, title, layer, neighbours, ids)
        outputs.report(lambda: reporting.report(run, layer, title, neighbours))
        return {"LINKS": summary.links, "ISLAND_COUNT": summary.islands, "COMPONENTS": summary.components}


def _write_file(path: Path, layer: Layer, fields: Fields, weights: core.Weights, id_field: str) -> None:
    """Write the weights file, and warn of what it cannot hold."""
    run = layer.run
    if not id_field:
        run.warn(tr("No id field was given, so the weights file numbers the features by row, from 1."))
    if path.suffix.lower() == ".gal" and not weights.equal_within_rows:
        run.warn(tr("A GAL file holds only the links. To keep the weights too, write a GWT file."))
    ids = fields.ids(id_field) if id_field else None
    layer_name = layer.name
    run.compute(lambda progress: core.write_weights(weights, path, ids, layer_name, id_field, progress), 0.5)


def _write_links(outputs: Outputs, title: str, layer: Layer, neighbours: Neighbourhood, ids: Array) -> None:
    """Write a line for each pair of neighbours."""
    shapes = require_geometry(layer.shapes)
    links = layer.run.compute(lambda progress: link_table(neighbours.weights, neighbours.usable, shapes, progress), 0.6)
    mutual = links.back > 0
    columns = [
        Column("from_id", tr("From"), ids[links.first], str, copied=True),
        Column("to_id", tr("To"), ids[links.second], str, copied=True),
        Column("weight", tr("Weight"), links.weight),
        Column("back", tr("Weight in the other direction"), links.back),
        Column("mutual", tr("Mutual neighbours"), mutual, int),
        Column("distance", tr("Distance"), links.distance),
        Column("component", tr("Connected component"), links.component, int),
    ]

    def line(row: int) -> QgsGeometry:
        x, y = links.ends[row].tolist()
        return QgsGeometry(QgsLineString(x, y))

    outputs.new_layer("OUTPUT", title, columns, QgsWkbTypes.Type.LineString, layer.crs, line, link_styles(mutual))
