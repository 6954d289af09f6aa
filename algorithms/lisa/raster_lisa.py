"""Raster LISA: where are the clusters and the outliers among a raster's cells?"""

from __future__ import annotations

from typing import Any

import numpy as np
from qgis.core import (
    QgsProcessingParameterBand,
    QgsProcessingParameterRasterDestination,
    QgsProcessingParameterRasterLayer,
)

from ... import core
from ...core.local.lisa import STATISTICS
from ...core.local.result import UNMARKED
from ...core.pvalues import CORRECTIONS
from ..base import Algorithm
from ..framework import parameters as define
from ..framework.run import Run
from ..framework.translation import to_translate, tr
from ..inputs.raster import Raster
from ..outputs.rasters import Band
from ..outputs.writer import Outputs
from ..presentation.classes import MapClasses, cluster_classes
from . import raster_report as reporting
from .raster_style import CODES, NO_DATA, class_renderer, significance_renderer
from .style import LisaMap

NO_NUMBER = float(np.finfo(np.float32).min)


class RasterLisa(Algorithm):
    ID = "rasterlisa"
    PAGE = "raster-lisa"
    KEYWORDS = to_translate(
        "raster,image,grid,pixel,local,moran,geary,getis,ord,hot spot,cluster,outlier,moran's i,gi*"
    )

    def displayName(self) -> str:
        return tr("Raster LISA")

    def shortDescription(self) -> str:
        return tr("Finds hot spots, cold spots and outliers among a raster's cells")

    def parameters(self) -> list[Any]:
        return [
            QgsProcessingParameterRasterLayer("INPUT", tr("Input raster")),
            QgsProcessingParameterBand(
                "BAND", tr("Band number"), 1, "INPUT", optional=True
            ),  # or 3.22 ignores the default
            define.choice("STATISTIC", tr("Statistic"), *define.local_statistics()[:-1]),
            define.whole("RADIUS", tr("Radius in cells (1 = the eight around)"), 1, 1),
            *define.significance(),
            QgsProcessingParameterRasterDestination("OUTPUT", tr("Clusters")),
            QgsProcessingParameterRasterDestination("OUTPUT_P", tr("p-values and statistics"), None, True, False),
            define.report(),
        ]

    def numbers(self) -> dict[str, str]:
        return {"SIGNIFICANT": tr("Significant cells")}

    def execute(self, run: Run, outputs: Outputs) -> dict[str, Any]:
        statistic, radius = run.option("STATISTIC", STATISTICS), run.integer("RADIUS")
        raster = Raster(run, until=0.1, classes=statistic == "join_count")
        alpha, correction = run.number("ALPHA"), run.option("CORRECTION", CORRECTIONS)

        def test(progress: core.Progress) -> tuple[LisaMap, MapClasses]:
            weights = core.raster_weights(raster.valid, radius, progress.part(0, 0.1))
            result = core.local_test(raster.values, weights, statistic, progress=progress.part(0.1, 0.9))
            del weights
            shown = LisaMap(statistic, result, alpha, correction)
            return shown, cluster_classes(statistic, shown.classes, result.pattern, np.zeros(0, dtype=bool))

        shown, stored = run.compute(test, until=0.9)
        result, codes = shown.result, np.zeros(len(raster.values), dtype=np.uint8)
        for entry in stored.entries:
            codes[entry.members] = CODES[entry.key]
        run.note(result.notes)
        if islands := int(np.sum(codes == CODES["isolated"])):
            run.warn(tr("Cells without a neighbour that has data, which take no part: {count}.").format(count=islands))
        run.info(*reporting.finding(shown))

        title = f"{run.label('STATISTIC')}: {', '.join(filter(None, (raster.name, raster.band_name)))}"
        outputs.raster("OUTPUT", title, raster, [Band(tr("Class"), codes, NO_DATA)], class_renderer(stored))
        if outputs.wanted("OUTPUT_P"):
            names = tr("p-value"), tr("Adjusted p-value"), run.label("STATISTIC"), tr("z-score")
            numbers = result.pvalue, result.adjusted(correction), result.statistic, result.z
            bands = [Band(name, values.astype(np.float32), NO_NUMBER) for name, values in zip(names, numbers)]
            outputs.raster(
                "OUTPUT_P",
                f"{tr('Significance')}: {raster.name}",
                raster,
                bands,
                significance_renderer(alpha, correction),
            )
        outputs.report(lambda: reporting.report(run, raster, title, shown))
        return {"SIGNIFICANT": sum(entry.count for entry in stored.entries if entry.key not in UNMARKED)}
