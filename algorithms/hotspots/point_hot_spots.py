"""Hot spots from points: where do incidents cluster?"""

from __future__ import annotations

from typing import Any

from ... import core
from ...core.arrays import Array
from ...core.hotspots.priority import priority
from ..base import Algorithm
from ..framework import parameters as define
from ..framework.run import Run
from ..framework.translation import to_translate, tr
from ..inputs.fields import Fields
from ..inputs.layer import PointLayer
from ..inputs.sites import Sites
from ..lisa.cluster_tables import spot_clusters
from ..lisa.columns import count_column, lisa_columns
from ..lisa.style import LisaMap
from ..outputs.clusters import ClusterTable
from ..outputs.columns import Column
from ..outputs.writer import Outputs
from ..presentation import legends
from ..presentation.cluster_styles import cluster_styles, outlines_title
from . import points_report as reporting
from .incidents import (
    Counted,
    amounts_of,
    count_points,
    counting_parameters,
    grid_parameters,
    scale_outputs,
    spot_options,
)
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
        sites = counted.sites
        spots, ranks = _analyse(run, counted)
        run.note(spots.notes)

        settings = spots.settings
        against_risk = settings.with_controls or bool(run.text("BASE_FIELD"))
        shown = SpotMap(spots, LisaMap("g_star", spots.test, settings.alpha, settings.correction), ranks, against_risk)
        table = spot_clusters(sites, spots.counts, spots, spots.classes, legends.significant_classes("g"), layer.unit)
        run.info(scale_text(sites, layer.unit))
        run.info(*reporting.finding(sites, shown, table))

        title = tr("Hot spots: {name}").format(name=layer.name)
        outputs.cluster_layer(outlines_title(layer.name), table, cluster_styles(table))
        outputs.sites_layer("OUTPUT", title, sites, _columns(sites, shown, table), shown.look)
        outputs.report(lambda: reporting.report(run, layer, title, counted, shown, table))
        return {"SIGNIFICANT": spots.significant_count, **sites.scale}


def _analyse(run: Run, counted: Counted) -> tuple[core.Spots, Array]:
    """Return the test of the counts, and each site's priority."""
    sites = counted.sites
    counts = counted.totals()[:, 0]
    options = spot_options(run)

    def work(progress: core.Progress) -> tuple[core.Spots, Array]:
        spots = core.count_spots(
            counts,
            sites.weights,
            base=sites.base if counted.controls is None else None,
            controls=counted.controls,
            touching=sites.touching,
            outlying=sites.outlying,
            progress=progress,
            **options,
        )
        return spots, priority(counts, spots.expected, sites.areas, sites.weights, sites.centres)

    return run.compute(work, 0.7)


def _columns(sites: Sites, shown: SpotMap, table: ClusterTable) -> list[Column]:
    """Return the fields of the output."""
    spots = shown.spots
    columns = [count_column(spots.counts)]
    if sites.cells is not None:
        columns.append(Column("covered", tr("Share in the study area"), sites.cells.covered, prefixed=False))
    return [
        *columns,
        Column("ratio", shown.ratio_label, spots.ratio, prefixed=False),
        Column("peak", tr("Peak"), spots.peak, int, prefixed=False),
        Column("priority", tr("Priority (share of the area)"), shown.priority, prefixed=False),
        *lisa_columns("g_star", spots.test, spots.settings.correction, spots.classes, sites.recipe),
        table.field(),
    ]
