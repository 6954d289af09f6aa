"""Analytic LISA: where are the clusters and the outliers?"""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np
from qgis.core import QgsProcessingParameterString

from ... import core
from ...core.arrays import Array
from ...core.local.lisa import STATISTICS, require_fitting
from ...core.local.settings import METHODS
from ...core.pvalues import ALTERNATIVES, CORRECTIONS
from ...core.weights.recipe import Neighbourhood
from ..base import Algorithm
from ..framework import parameters as define
from ..framework.run import Run
from ..framework.translation import to_translate, tr
from ..inputs.counts import rate_table
from ..inputs.fields import Fields
from ..inputs.layer import Layer
from ..inputs.neighbours import analysed_neighbours, neighbour_parameters
from ..outputs.writer import Outputs
from ..presentation.cluster_styles import cluster_styles, outlines_title
from .cluster_tables import lisa_clusters
from .columns import lisa_columns, statistic_label
from .field_names import FieldNames
from .finding import feature_finding
from .report import Analysis, method_text, report
from .style import LisaMap

PREFIX = "lisa"


class AnalyticLisa(Algorithm):
    ID = "analyticlisa"
    PAGE = "analytic-lisa"
    KEYWORDS = to_translate(
        "local,moran,geary,getis,ord,hot spot,cluster,outlier,autocorrelation,join count,"
        "multivariate,change,moran's i,geary's c,gi*,neighbour,rate"
    )

    def displayName(self) -> str:
        return tr("Analytic LISA")

    def shortDescription(self) -> str:
        return tr("Finds hot spots, cold spots and outliers, with exact p-values")

    def parameters(self) -> list[Any]:
        methods = tr("Exact"), tr("Kashlak–Yuan beta bound"), tr("Permutation"), tr("Normal approximation")
        return [
            define.input_layer(),
            define.value_field(),
            define.base_field(),
            define.choice("STATISTIC", tr("Statistic"), *define.local_statistics()),
            *neighbour_parameters(),
            *define.advanced(
                define.field("LAG_FIELD", tr("Neighbours' field (bivariate Moran, co-location)"), optional=True),
                define.field("EARLIER_FIELD", tr("Earlier field (analyses the change since then)"), optional=True),
                define.field("MORE_FIELDS", tr("Further fields (multivariate Geary)"), several=True),
                QgsProcessingParameterString("CLASS", tr("Class to test (join count)"), optional=True),
                *define.significance(),
                define.choice("METHOD", tr("Method"), *methods),
                define.alternative(),
                define.permutations(9999),
                define.seed(),
                QgsProcessingParameterString("PREFIX", tr("Prefix of the new fields"), PREFIX),
            ),
            define.sink("OUTPUT", tr("Clusters"), optional=False),
            define.cluster_outlines(),
            define.report(),
        ]

    def numbers(self) -> dict[str, str]:
        return {"SIGNIFICANT": tr("Significant features")}

    def execute(self, run: Run, outputs: Outputs) -> dict[str, Any]:
        statistic = run.option("STATISTIC", STATISTICS)
        layer = Layer(run)
        fields = Fields(layer)
        names = FieldNames.of(run)
        values, other_data = _read(fields, names, statistic)
        doubts_before = len(run.doubts)
        neighbourhood = analysed_neighbours(fields, binary=statistic == "join_count")
        stacked = len(run.doubts) > doubts_before

        result = _test(run, neighbourhood, values, other_data)
        settings = result.settings
        run.note([*result.notes, *result.doubts])
        count_table = None
        if result.overall_rate is not None:
            count_table = rate_table(layer, values, other_data["base"], result.pvalue, stacked)
        shown = LisaMap(statistic, result, settings.alpha, settings.correction)
        finding = feature_finding(shown)
        run.info(*finding)
        if result.permuted:
            run.info(method_text(result))
        simulated = result.method == "permutation"
        run.skip(
            PERMUTATIONS=not simulated,
            SEED=not (simulated or result.permuted),
            PREFIX=run.text("PREFIX") == PREFIX,
        )

        title = f"{statistic_label(statistic)}: {names.subject}"
        clusters = lisa_clusters(layer, neighbourhood.weights, result)
        columns = lisa_columns(statistic, result, settings.correction, shown.classes, neighbourhood.recipe)
        prefix = run.text("PREFIX").strip() or PREFIX
        analysis = Analysis(layer, names, neighbourhood, shown, clusters, count_table)
        outputs.cluster_layer(outlines_title(names.subject), clusters, cluster_styles(clusters))
        outputs.extended_layer("OUTPUT", title, layer, prefix, [*columns, clusters.field()], shown.look)
        outputs.report(lambda: report(run, title, finding, analysis))
        return {"SIGNIFICANT": result.significant_count}


def _read(fields: Fields, names: FieldNames, statistic: str) -> tuple[Array, dict[str, Any]]:
    """Return the field, and the other arguments of `local_test` that describe the data."""
    require_fitting(
        statistic,
        base=bool(names.base),
        lag=bool(names.lag),
        earlier=bool(names.earlier),
        category=bool(names.category),
        more=bool(names.more),
    )
    if statistic == "join_count":
        labels = np.array(fields.classes(names.field), dtype=object)
        lag_labels = fields.classes(names.lag) if names.lag else None
        return labels, {"lag_values": lag_labels, "category": names.category or None}
    if names.earlier:
        values, earlier, base = fields.two_dates(names.field, names.earlier, names.base)
    else:
        values, base = fields.counts_and_base(names.field, names.base)
        earlier = None
    return values, {
        "base": base,
        "earlier": earlier,
        "lag_values": fields.varying(names.lag) if names.lag else None,
        "more_values": [fields.varying(name) for name in names.more],
    }


def _test(run: Run, neighbourhood: Neighbourhood, values: Array, other_data: dict[str, Any]) -> core.LocalResult:
    """Return the result of the test with the dialog's settings."""
    test = partial(
        core.local_test,
        neighbourhood.usable_only(values),
        neighbourhood.weights,
        statistic=run.option("STATISTIC", STATISTICS),
        method=run.option("METHOD", METHODS),
        alternative=run.option("ALTERNATIVE", ALTERNATIVES),
        permutations=run.integer("PERMUTATIONS"),
        seed=run.integer("SEED"),
        alpha=run.number("ALPHA"),
        correction=run.option("CORRECTION", CORRECTIONS),
        **other_data,
    )
    return run.compute(lambda progress: test(progress=progress), until=0.6)
