"""Analytic LISA: where are the clusters and the outliers?"""

from __future__ import annotations

from typing import Any

import numpy as np
from qgis.core import QgsProcessingParameterString

from .. import core
from ..core.local.lisa import METHODS, STATISTICS, UNEQUAL_WEIGHTS
from ..core.pvalues import ALTERNATIVES, CORRECTIONS
from .framework import parameters as define
from .framework.base import Algorithm
from .framework.run import Run
from .framework.translation import tr
from .inputs.fields import Fields
from .inputs.layer import Layer
from .inputs.neighbours import analysed_neighbours, neighbour_parameters
from .outputs.columns import Column
from .outputs.writer import Outputs
from .reports import lisa as reporting
from .styles.renderers import lisa_styles


class AnalyticLisa(Algorithm):
    ID = "analyticlisa"

    def displayName(self) -> str:
        return tr("Analytic LISA")

    def shortDescription(self) -> str:
        return tr("Finds hot spots, cold spots and outliers, with exact p-values")

    def tags(self) -> list[str]:
        return tr("local,moran,geary,getis,ord,hot spot,cluster,outlier,autocorrelation").split(",")

    def parameters(self) -> list[Any]:
        statistics = tr("Local Moran"), tr("Local Geary"), "Getis–Ord Gi", "Getis–Ord Gi*"
        methods = tr("Exact"), tr("Kashlak–Yuan beta bound"), tr("Permutation"), tr("Normal approximation")
        corrections = tr("False discovery rate (Benjamini–Hochberg)"), tr("None"), "Bonferroni", "Holm"
        return [
            define.input_layer(),
            define.value_field(),
            define.choice("STATISTIC", tr("Statistic"), *statistics),
            *neighbour_parameters(),
            define.choice("CORRECTION", tr("Multiple-testing correction"), *corrections, "Benjamini–Yekutieli"),
            define.real("ALPHA", tr("Significance level"), 0.05, minValue=0, maxValue=1),
            *define.advanced(
                define.base_field(),
                define.field("LAG_FIELD", tr("Neighbours' field (bivariate Moran)"), optional=True),
                define.choice("METHOD", tr("Method"), *methods),
                define.alternative(),
                define.permutations(9999),
                define.seed(),
                QgsProcessingParameterString("PREFIX", tr("Prefix of the new fields"), "lisa"),
            ),
            define.sink("OUTPUT", tr("Clusters"), optional=False),
            define.report(),
        ]

    def numbers(self) -> dict[str, str]:
        return {"SIGNIFICANT": tr("Significant features")}

    def execute(self, run: Run, outputs: Outputs) -> dict[str, Any]:
        layer, field, lag_field = Layer(run), run.text("FIELD"), run.text("LAG_FIELD")
        fields = Fields(layer)
        values, base = fields.counts_and_base(field, run.text("BASE_FIELD"))
        lagged = fields.varying(lag_field) if lag_field else None
        found = analysed_neighbours(fields)

        statistic, method = run.option("STATISTIC", STATISTICS), run.option("METHOD", METHODS)
        if method == "exact" and not found.weights.equal_within_rows:
            method = "permutation"
            run.note([UNEQUAL_WEIGHTS])
        settings = (run.option("ALTERNATIVE", ALTERNATIVES), run.integer("PERMUTATIONS"), run.integer("SEED"))
        values = found.usable_only(values)
        result = run.compute(
            lambda progress: core.local_test(
                values, found.weights, statistic, method, *settings, base, lagged, progress
            ),
            until=0.6,
        )
        alpha, correction = run.number("ALPHA"), run.option("CORRECTION", CORRECTIONS)
        classes = result.classes(alpha, correction)
        run.note([*result.notes, *result.resolution_notes(alpha, correction)])
        run.info(reporting.finding(run, statistic, result, classes))

        subject = " / ".join(filter(None, (field, run.text("BASE_FIELD")))) + (f" × {lag_field}" if lag_field else "")
        title = f"{run.label('STATISTIC')}: {subject}"
        columns = [
            Column("stat", run.label("STATISTIC"), result.statistic),
            Column("z", tr("z-score"), result.z),
            Column("p", tr("p-value"), result.pvalue),
            Column("p_adj", tr("Adjusted p-value"), result.adjusted(correction)),
            Column("n", tr("Neighbours"), np.where(classes == "missing", np.nan, result.neighbour_count), int),
            Column("class", tr("Class"), classes, str),
        ]
        untested = {name for name in ("NS", "isolated", "missing") if (classes == name).any()}
        styles = lisa_styles(statistic, alpha, untested)
        outputs.extended_layer("OUTPUT", title, layer, run.text("PREFIX").strip() or "lisa", columns, styles)
        outputs.report(lambda: reporting.report(run, layer, title, statistic, found, result, classes))
        return {"SIGNIFICANT": np.sum(~np.isin(classes, list(untested)))}
