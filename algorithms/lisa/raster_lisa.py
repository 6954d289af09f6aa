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
from ...core.arrays import Array
from ...core.local.lisa import STATISTICS
from ...core.pvalues import CORRECTIONS
from ..base import Algorithm
from ..framework import parameters as define
from ..framework.run import Run
from ..framework.translation import to_translate, tr
from ..inputs.raster import Raster
from ..outputs.rasters import Band
from ..outputs.writer import Outputs
from ..presentation.classes import MapClasses, cluster_classes
from .columns import statistic_label
from .finding import cell_finding
from .raster_report import report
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
            # Unless the band is optional, QGIS 3.22 ignores its default.
            QgsProcessingParameterBand("BAND", tr("Band number"), 1, "INPUT", optional=True),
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
        statistic = run.option("STATISTIC", STATISTICS)
        radius = run.integer("RADIUS")
        alpha = run.number("ALPHA")
        correction = run.option("CORRECTION", CORRECTIONS)
        raster = Raster(run, until=0.1, classes=statistic == "join_count")

        def test(progress: core.Progress) -> tuple[LisaMap, MapClasses]:
            weights = core.raster_weights(raster.valid, radius, progress.part(0, 0.1))
            result = core.local_test(
                raster.values, weights, statistic, progress=progress.part(0.1, 0.9), alpha=alpha, correction=correction
            )
            del weights  # the classes need their memory
            shown = LisaMap(statistic, result, alpha, correction)
            no_leads = np.zeros(0, dtype=bool)  # the raster has no code for a cell that is unconfirmed
            return shown, cluster_classes(statistic, shown.classes, result.pattern, no_leads)

        shown, classes = run.compute(test, until=0.9)
        result = shown.result
        codes = _codes(classes, len(raster.values))
        run.note([*result.notes, *result.doubts])
        if islands := int(np.sum(codes == CODES["isolated"])):
            run.warn(tr("Cells without a neighbour that has data, which take no part: {count}.").format(count=islands))
        finding = cell_finding(shown)
        run.info(*finding)

        subject = ", ".join(name for name in (raster.name, raster.band_name) if name)
        title = f"{statistic_label(statistic)}: {subject}"
        outputs.raster("OUTPUT", title, raster, [Band(tr("Class"), codes, NO_DATA)], class_renderer(classes))
        if outputs.wanted("OUTPUT_P"):
            renderer = significance_renderer(alpha, correction)
            outputs.raster("OUTPUT_P", f"{tr('Significance')}: {raster.name}", raster, _number_bands(result), renderer)
        outputs.report(lambda: report(run, raster, title, finding, shown, radius))
        return {"SIGNIFICANT": result.significant_count}


def _codes(classes: MapClasses, cell_count: int) -> Array:
    """Return the code of each cell's class."""
    codes = np.zeros(cell_count, dtype=np.uint8)
    for entry in classes.entries:
        codes[entry.members] = CODES[entry.key]
    return codes


def _number_bands(result: core.LocalResult) -> list[Band]:
    """Return the bands of the raster of p-values and statistics."""
    bands = [
        (tr("p-value"), result.pvalue),
        (tr("Adjusted p-value"), result.adjusted()),
        (statistic_label(result.settings.statistic.name), result.statistic),
        (tr("z-score"), result.z),
    ]
    return [Band(name, values.astype(np.float32), NO_NUMBER) for name, values in bands]
