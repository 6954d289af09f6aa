"""Spatial correlogram: at what distance is the pattern?"""

from __future__ import annotations

from typing import Any

import numpy as np

from ... import core
from ...core.pvalues import ALTERNATIVES
from ...core.weights.recipe import WEIGHTINGS, require_geometry
from ..base import Algorithm
from ..framework import parameters as define
from ..framework.run import Run
from ..framework.translation import to_translate, tr
from ..inputs.copies import check_copies
from ..inputs.fields import Fields
from ..inputs.layer import Layer
from ..inputs.neighbours import analysed_neighbours, neighbour_parameters
from ..outputs.columns import Column
from ..outputs.writer import Outputs
from . import correlogram_report as reporting


class Correlogram(Algorithm):
    ID = "correlogram"
    PAGE = "spatial-correlogram"
    KEYWORDS = to_translate("incremental,moran,geary,distance,scale,autocorrelation,moran's i,geary's c")

    def displayName(self) -> str:
        return tr("Spatial correlogram")

    def shortDescription(self) -> str:
        return tr("Shows how autocorrelation changes with distance")

    def parameters(self) -> list[Any]:
        return [
            define.input_layer(),
            define.value_field(),
            define.choice("STATISTIC", tr("Statistic"), tr("Moran's I"), tr("Geary's c")),
            define.choice("BY", tr("Classes by"), tr("Distance"), tr("Contiguity step")),
            define.whole("CLASSES", tr("Number of classes"), 10, 1, 100),
            define.real("DISTANCE", tr("Largest distance in metres (0 = automatic)"), 0, minValue=0),
            *define.advanced(
                *(one for one in neighbour_parameters() if one.name() != "DISTANCE"), define.alternative()
            ),
            define.sink("OUTPUT", tr("Result table"), define.TABLE),
            define.report(),
        ]

    def numbers(self) -> dict[str, str]:
        return {"PEAK_DISTANCE": tr("Distance of the first peak")}

    def execute(self, run: Run, outputs: Outputs) -> dict[str, Any]:
        weighting, by_steps = run.option("WEIGHTING", WEIGHTINGS), run.option("BY", (False, True))
        if weighting not in ("row", "binary"):
            raise core.InputError(
                "A correlogram weights all pairs in a class alike. Choose row-standardised or binary."
            )
        layer = Layer(run)
        fields = Fields(layer)
        values = fields.varying(run.text("FIELD"))
        weights = analysed_neighbours(fields).weights if by_steps else None
        if not by_steps:  # finding the neighbours has done it
            check_copies(fields)
            run.skip(
                **{
                    parameter.name(): parameter.name() not in ("DISTANCE", "WEIGHTING")
                    for parameter in neighbour_parameters()
                }
            )
        shapes = layer.shapes if by_steps else require_geometry(layer.shapes)
        points, geographic = (None, False) if shapes is None else run.compute(shapes.locations, 0.4)
        settings: dict[str, Any] = {
            "statistic": run.option("STATISTIC", ("moran", "geary")),
            "classes": run.integer("CLASSES"),
            "max_distance": run.number("DISTANCE"),
            "row_standardised": weighting == "row",
            "alternative": run.option("ALTERNATIVE", ALTERNATIVES),
        }
        result = layer.compute(
            lambda progress: core.correlogram(
                values, points, weights, geographic=geographic, progress=progress, **settings
            ),
            until=0.95,
        )
        layer.note(result.notes)
        run.info(reporting.finding(layer, result, by_steps))

        title = f"{self.displayName()}: {run.text('FIELD')}"
        columns = [
            Column("class", tr("Class"), np.arange(1, len(result.z) + 1), int),
            Column("from_dist", tr("From"), result.lower),
            Column("to_dist", tr("To"), result.upper),
            Column("distance", tr("Distance"), result.mean_distance),
            Column("pairs", tr("Pairs"), result.pairs, int),
            Column("features", tr("Features"), result.features, int),
            Column("statistic", run.label("STATISTIC"), result.statistic),
            Column("expected", tr("Expected"), result.expected),
            Column("variance", tr("Variance"), result.variance),
            Column("z_score", tr("z-score"), result.z),
            Column("p_value", tr("p-value"), result.pvalue),
            Column("p_adj", tr("Adjusted p-value"), result.adjusted),
        ]
        outputs.table("OUTPUT", title, columns)
        outputs.report(
            lambda: reporting.report(
                run, layer, title, result, by_steps, columns, np.where(fields.known, values, np.nan)
            )
        )
        return {"PEAK_DISTANCE": result.peak_distance}
