"""Hot spots from points: where do incidents cluster?"""

from __future__ import annotations

from typing import Any

import numpy as np

from .. import core
from ..core.local.result import UNMARKED
from ..core.pvalues import CORRECTIONS
from .base import Algorithm
from .framework import parameters as define
from .framework.run import Run
from .framework.translation import to_translate, tr
from .inputs.fields import Fields
from .inputs.incidents import amounts_of, count_points, counting_parameters, scale_outputs
from .inputs.layer import PointLayer
from .outputs.columns import Column
from .outputs.lisa_columns import count_column, lisa_columns
from .outputs.writer import Outputs
from .reports import hot_spots as reporting
from .styles.lisa import LisaMap


class PointHotSpots(Algorithm):
    ID = "pointhotspots"
    PAGE = "hot-spots-from-points"
    KEYWORDS = to_translate("hot spot,incident,crime,points,count,hexagon,grid,getis,ord,density,optimized,gi*")

    def displayName(self) -> str:
        return tr("Hot spots from points")

    def shortDescription(self) -> str:
        return tr("Counts incidents into cells or polygons, and finds where they cluster")

    def parameters(self) -> list[Any]:
        return [
            define.layer("INPUT", tr("Points"), define.POINTS),
            *counting_parameters(),
            *define.advanced(*define.significance()),
            define.sink("OUTPUT", tr("Hot spots"), define.POLYGONS, optional=False),
            define.report(),
        ]

    def numbers(self) -> dict[str, str]:
        return {"SIGNIFICANT": tr("Significant features"), **scale_outputs()}

    def execute(self, run: Run, outputs: Outputs) -> dict[str, Any]:
        layer = PointLayer(run, [run.text("COUNT_FIELD")], until=0.4)
        fields = Fields(layer)
        counted = count_points(fields, amounts_of(fields), until=0.55)
        sites, counts = counted.sites, counted.totals()[:, 0]
        result = run.compute(
            lambda progress: core.local_test(counts, sites.weights, "g_star", base=sites.base, progress=progress), 0.7
        )
        shown = LisaMap("g_star", result, run.number("ALPHA"), run.option("CORRECTION", CORRECTIONS))
        run.info(reporting.scale_text(run, sites, layer.unit))
        run.info(reporting.finding(counted, shown))

        title = tr("Hot spots: {name}").format(name=layer.name)
        columns = [count_column(counts), *lisa_columns("g_star", result, shown.correction, shown.classes)]
        if sites.cells is not None:
            columns.insert(1, Column("covered", tr("Share in the study area"), sites.cells.covered, prefixed=False))
        outputs.sites_layer("OUTPUT", title, sites, columns, shown.look)
        outputs.report(lambda: reporting.report(run, layer, title, counted, shown))
        return {"SIGNIFICANT": np.sum(~np.isin(shown.classes, UNMARKED)), **sites.scale}
