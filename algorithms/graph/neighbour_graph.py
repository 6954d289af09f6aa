"""Neighbour graph: who is whose neighbour?"""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import QgsGeometry, QgsLineString, QgsWkbTypes

from ... import core
from ...core.errors import some
from ...core.weights.export import weights_format
from ...core.weights.ids import id_texts
from ...core.weights.links import link_table
from ...core.weights.recipe import require_geometry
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
        layer, id_field = Layer(run), run.text("ID_FIELD")
        fields = Fields(layer)
        ids = np.array(id_texts(fields.ids(id_field) if id_field else range(1, len(layer) + 1)), dtype=object)
        found = find_neighbours(fields, until=0.4)
        summary = run.compute(lambda _: found.summary, 0.45)
        if summary.islands:
            islands = ids[np.intersect1d(found.weights.islands, found.usable)]
            run.warn(tr("These features are islands: {ids}.").format(ids=some(islands, 20)))
        run.info(reporting.finding(summary))

        def save(path: Path) -> None:
            key = id_field or found.id_field
            if not key:
                run.warn(tr("No id field was given, so the weights file numbers the features by row, from 1."))
            if path.suffix.lower() == ".gal" and not found.weights.equal_within_rows:
                run.warn(tr("A GAL file holds only the links. To keep the weights too, write a GWT file."))
            names = (fields.ids(key) if key else None, layer.name, key)
            run.compute(lambda progress: core.write_weights(found.weights, path, *names, progress), 0.5)

        outputs.file("OUTPUT_FILE", save)
        title = f"{tr('Neighbours')}: {layer.name}"
        if outputs.wanted("OUTPUT"):
            shapes = require_geometry(layer.shapes)
            links = run.compute(lambda progress: link_table(found.weights, found.usable, shapes, progress), 0.6)
            columns = [
                Column("from_id", tr("From"), ids[links.first], str, copied=True),
                Column("to_id", tr("To"), ids[links.second], str, copied=True),
                Column("weight", tr("Weight"), links.weight),
                Column("back", tr("Weight in the other direction"), links.back),
                Column("mutual", tr("Mutual neighbours"), links.back > 0, int),
                Column("distance", tr("Distance"), links.distance),
                Column("component", tr("Connected component"), links.component, int),
            ]

            def line(row: int) -> QgsGeometry:
                return QgsGeometry(QgsLineString(*links.ends[row].tolist()))

            outputs.new_layer(
                "OUTPUT", title, columns, QgsWkbTypes.Type.LineString, layer.crs, line, link_styles(links.back > 0)
            )
        outputs.report(lambda: reporting.report(run, layer, title, found, summary))
        return {"LINKS": summary.links, "ISLAND_COUNT": summary.islands, "COMPONENTS": summary.components}
