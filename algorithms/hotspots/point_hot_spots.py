"""Hot spots from points: where do incidents cluster?"""

from __future__ import annotations

from typing import Any

import numpy as np

from ... import core
from ...core.arrays import Array
from ...core.hotspots.body_first import body_first
from ...core.hotspots.priority import priority
from ...core.hotspots.spots import without_empty_patches
from ...core.local.result import UNMARKED
from ...core.pvalues import CORRECTIONS
from ..base import Algorithm
from ..framework import parameters as define
from ..framework.run import Run
from ..framework.translation import to_translate, tr
from ..inputs.fields import Fields
from ..inputs.layer import PointLayer
from ..lisa.cluster_tables import spot_clusters
from ..lisa.columns import count_column, lisa_columns
from ..lisa.style import LisaMap
from ..outputs.columns import Column
from ..outputs.writer import Outputs
from ..presentation import legends
from ..presentation.cluster_styles import cluster_styles, outlines_title
from . import points_report as reporting
from .incidents import amounts_of, count_points, counting_parameters, grid_parameters, scale_outputs, spot_settings
from .scale_report import scale_text
from .style import SpotMap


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
            *grid_parameters(),
            define.layer("BACKGROUND", tr("Background points (those at risk)"), define.POINTS, optional=True),
            *counting_parameters(),
            *define.advanced(*define.significance()),
            define.sink("OUTPUT", tr("Hot spots"), define.POLYGONS, optional=False),
            define.cluster_outlines(),
            define.report(),
        ]

    def numbers(self) -> dict[str, str]:
        return {"SIGNIFICANT": tr("Significant features"), **scale_outputs()}

    def execute(self, run: Run, outputs: Outputs) -> dict[str, Any]:
        layer = PointLayer(run, [run.text("COUNT_FIELD")], until=0.4)
        fields = Fields(layer)
        counted = count_points(fields, amounts_of(fields), until=0.55)
        sites, counts = counted.sites, counted.totals()[:, 0]
        alpha, correction = run.number("ALPHA"), run.option("CORRECTION", CORRECTIONS)
        options = {
            **spot_settings(run),
            "controls": counted.controls,
            "base": None if run.given("BACKGROUND") else sites.base,
        }

        def spots_among(values: Array, progress: core.Progress) -> core.Spots:
            return core.count_spots(values, sites.weights, progress=progress, **options)

        def test(progress: core.Progress) -> tuple[core.Spots, Array]:
            spots = body_first(spots_among, counts, sites.outlying, progress)
            spots = without_empty_patches(spots, counts, sites.touching, alpha, correction)
            return spots, priority(counts, spots.expected, sites.areas, sites.weights, sites.centres)

        spots, ranks = run.compute(test, 0.7)
        tested = LisaMap("g_star", spots.test, alpha, correction)
        shown = SpotMap(spots, tested, ranks, run.given("BACKGROUND") or run.given("BASE_FIELD"))
        table = spot_clusters(sites, counts, spots, tested.classes, legends.significant_classes("g"), layer.unit)
        run.info(scale_text(run, sites, layer.unit))
        run.info(reporting.finding(counted, shown, table))

        title = tr("Hot spots: {name}").format(name=layer.name)
        columns = [count_column(counts)]
        if sites.cells is not None:
            columns.append(Column("covered", tr("Share in the study area"), sites.cells.covered, prefixed=False))
        columns += [
            Column("ratio", shown.ratio_label, spots.ratio, prefixed=False),
            Column("peak", tr("Peak"), spots.peak, int, prefixed=False),
            Column("priority", tr("Priority (share of the area)"), ranks, prefixed=False),
            *lisa_columns("g_star", spots.test, tested.correction, tested.classes, sites.recipe),
            table.field(),
        ]
        outputs.cluster_layer(outlines_title(layer.name), table, cluster_styles(table))
        outputs.sites_layer("OUTPUT", title, sites, columns, shown.look)
        outputs.report(lambda: reporting.report(run, layer, title, counted, shown, table))
        return {"SIGNIFICANT": np.sum(~np.isin(tested.classes, UNMARKED)), **sites.scale}
