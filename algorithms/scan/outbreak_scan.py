"""Outbreak scan: where are there more cases than usual, and since when?"""

from __future__ import annotations

from datetime import date
from typing import Any

import numpy as np

from ... import core
from ..base import Algorithm
from ..framework import parameters as define
from ..framework.run import Run
from ..framework.translation import to_translate, tr
from ..inputs.counts import blanks_parameter, check_totals
from ..outputs.clusters import Measure
from ..outputs.columns import Column
from ..outputs.writer import Outputs
from ..presentation import legends
from ..presentation.cluster_styles import cluster_styles
from . import outbreak_report as reporting
from .cases import DatedCases, read_cases
from .columns import scan_clusters, three_digits
from .scanning import scan_outputs, scan_parameters, scan_points, scan_settings


class OutbreakScan(Algorithm):
    ID = "outbreakscan"
    PAGE = "outbreak-scan"
    KEYWORDS = to_translate(
        "scan,satscan,kulldorff,outbreak,surveillance,space-time,emerging,disease,incident,date,alarm"
    )

    def displayName(self) -> str:
        return tr("Outbreak scan")

    def shortDescription(self) -> str:
        return tr("Finds where there are more cases than usual, and since when")

    def parameters(self) -> list[Any]:
        weekdays = tr("Automatic"), tr("Allowed for"), tr("Ignored")
        return [
            define.layer("INPUT", tr("Input layer"), define.FEATURES),
            define.field("TIME_FIELD", tr("Date or year")),
            define.field("COUNT_FIELD", tr("Number of cases, if a feature is not just one"), optional=True),
            define.field("BASE_FIELD", tr("Population, or expected cases"), optional=True),
            define.choice("WHEN", tr("Look for what is unusual"), tr("Now, up to the last date"), tr("At any time")),
            define.time_step(),
            *define.advanced(
                define.day("LAST_DAY", tr("Last day")),
                define.whole("MAX_STEPS", tr("Longest run in steps (0 = automatic)"), 0, 0),
                define.choice("WEEKDAYS", tr("Days of the week"), *weekdays, optional=True),
                blanks_parameter(),
            ),
            *scan_parameters(),
            define.sink("OUTPUT", tr("Outbreaks"), define.POLYGONS, optional=False),
            define.report(),
        ]

    def numbers(self) -> dict[str, str]:
        return scan_outputs()

    def execute(self, run: Run, outputs: Outputs) -> dict[str, Any]:
        given = read_cases(run, 0.05)
        layer = given.layer
        options = scan_settings(run)
        points, options["geographic"] = scan_points(layer, 0.1)
        options.update(when="now" if given.now else "any", weekdays=given.weekdays, max_steps=run.integer("MAX_STEPS"))
        scan = layer.compute(
            lambda progress: core.outbreak_scan(
                given.calendar, points, given.cases, given.base, progress=progress, **options
            ),
            0.95,
        )
        layer.note(scan.notes)
        check_totals(layer, scan.counts)

        usual = Measure(Column("usual", tr("Usual"), [cluster.usual for cluster in scan.clusters]), three_digits)
        table = scan_clusters(layer, scan, scan.cases_in_cluster, legends.outbreak_tiers(), _dates(given, scan), usual)
        run.info(*reporting.finding(given, scan, table, bool(run.doubts)))
        title = f"{self.displayName()}: {layer.name}"
        outputs.cluster_layer(title, table, cluster_styles(table, filled=True), "OUTPUT")
        outputs.report(lambda: reporting.report(run, title, given, scan, table))
        return {"SIGNIFICANT": scan.significant, "EXCEPTIONAL": scan.exceptional}


def _dates(given: DatedCases, scan: core.OutbreakScan) -> list[Measure]:
    spans = np.array([given.days_of(cluster.steps) for cluster in scan.clusters], "datetime64[D]").reshape(-1, 2)
    days = [given.recurrence(cluster.pvalue) if given.now else np.nan for cluster in scan.clusters]
    return [
        Measure(Column("first_day", tr("From"), spans[:, 0], date), str),
        Measure(Column("last_day", tr("To"), spans[:, 1], date), None if given.now else str),
        Measure(Column("recurrence", tr("Recurrence interval in days"), np.minimum(days, 1e15)), None),
    ]
