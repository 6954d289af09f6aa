"""Outbreak scan: where are there more cases than usual, and since when?"""

from __future__ import annotations

from datetime import date
from typing import Any

import numpy as np

from .. import core
from .base import Algorithm
from .framework import parameters as define
from .framework.run import Run
from .framework.translation import to_translate, tr
from .inputs.cases import DatedCases, read_cases
from .inputs.scanning import scan_outputs, scan_parameters, scan_points, scan_settings
from .outputs.clusters import Measure
from .outputs.columns import Column
from .outputs.scan_tables import scan_clusters
from .outputs.writer import Outputs
from .reports import outbreak as reporting
from .styles import legends
from .styles.clusters import cluster_styles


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
        return [
            define.layer("INPUT", tr("Input layer"), define.FEATURES),
            define.field("TIME_FIELD", tr("Date or year")),
            define.field("COUNT_FIELD", tr("Number of cases, if a feature is not just one"), optional=True),
            define.field("BASE_FIELD", tr("Population, or expected cases"), optional=True),
            define.choice("WHEN", tr("Look for what is unusual"), tr("Now, up to the last date"), tr("At any time")),
            define.time_step(),
            *define.advanced(define.whole("MAX_STEPS", tr("Longest run in steps (0 = automatic)"), 0, 0)),
            *scan_parameters(),
            define.sink("OUTPUT", tr("Outbreaks"), define.POLYGONS, optional=False),
            define.report(),
        ]

    def numbers(self) -> dict[str, str]:
        return scan_outputs()

    def execute(self, run: Run, outputs: Outputs) -> dict[str, Any]:
        given = read_cases(run, 0.05)
        layer, options = given.layer, scan_settings(run)
        points, options["geographic"] = scan_points(layer, 0.1)
        options.update(when="now" if given.now else "any", cycle=given.cycle, max_steps=run.integer("MAX_STEPS"))
        if given.base is not None and given.has_gaps(points):
            options["steady"] = True
            run.remark(
                tr("Not every place has a row for every date, so each place's mean population served throughout.")
            )
        scan = layer.compute(
            lambda progress: core.outbreak_scan(
                given.step, points, given.cases, given.base, progress=progress, **options
            ),
            0.95,
        )
        run.note(scan.notes)
        strength = np.zeros(len(layer))
        for cluster in scan.clusters:  # a cluster is named after the places with most of its cases
            during = cluster.rows[
                (given.step[cluster.rows] >= cluster.steps.start) & (given.step[cluster.rows] < cluster.steps.stop)
            ]
            strength[cluster.rows] = np.bincount(scan.place[during], given.cases[during], len(layer))[
                scan.place[cluster.rows]
            ]
        table = scan_clusters(layer, scan, strength, legends.outbreak_tiers(), _dates(given, scan))
        run.info(*reporting.finding(given, scan, table))
        title = f"{self.displayName()}: {layer.name}"
        outputs.cluster_layer(title, table, cluster_styles(table, filled=True), "OUTPUT")
        outputs.report(lambda: reporting.report(run, title, given, scan, table))
        return {"SIGNIFICANT": scan.significant, "EXCEPTIONAL": scan.exceptional}


def _dates(given: DatedCases, scan: core.OutbreakScan) -> list[Measure]:
    first, last = (
        np.array([given.days_of(cluster.steps) for cluster in scan.clusters], "datetime64[D]").reshape(-1, 2).T
    )
    days = [given.recurrence(cluster.pvalue) if given.now else np.nan for cluster in scan.clusters]
    return [
        Measure(Column("first_day", tr("From"), first, date), str),
        Measure(Column("last_day", tr("To"), last, date), None if given.now else str),
        Measure(Column("recurrence", tr("Recurrence interval in days"), np.minimum(days, 1e15)), None),
    ]
