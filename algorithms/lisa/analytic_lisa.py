"""Analytic LISA: where are the clusters and the outliers?"""

from __future__ import annotations

from typing import Any

import numpy as np
from qgis.core import QgsProcessingParameterString

from ... import core
from ...core.arrays import Array
from ...core.local.lisa import STATISTICS, require_fitting
from ...core.local.methods import METHODS
from ...core.local.result import UNMARKED
from ...core.pvalues import ALTERNATIVES, CORRECTIONS
from ..base import Algorithm
from ..framework import parameters as define
from ..framework.run import Run
from ..framework.translation import to_translate, tr
from ..inputs.counts import rate_table
from ..inputs.fields import Fields
from ..inputs.layer import Layer
from ..inputs.neighbours import analysed_neighbours, neighbour_parameters
from ..outputs.writer import Outputs
from ..presentation import legends
from ..presentation.cluster_styles import cluster_styles, outlines_title
from . import report as reporting
from .cluster_tables import lisa_clusters
from .columns import lisa_columns
from .style import LisaMap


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
                QgsProcessingParameterString("PREFIX", tr("Prefix of the new fields"), "lisa"),
            ),
            define.sink("OUTPUT", tr("Clusters"), optional=False),
            define.cluster_outlines(),
            define.report(),
        ]

    def numbers(self) -> dict[str, str]:
        return {"SIGNIFICANT": tr("Significant features")}

    def execute(self, run: Run, outputs: Outputs) -> dict[str, Any]:
        statistic, layer = run.option("STATISTIC", STATISTICS), Layer(run)
        fields = Fields(layer)
        values, extras = _read(run, fields, statistic)
        doubts_before = len(run.doubts)
        found = analysed_neighbours(fields, binary=statistic == "join_count")
        stacked = len(run.doubts) > doubts_before
        options = {
            "method": run.option("METHOD", METHODS),
            "alternative": run.option("ALTERNATIVE", ALTERNATIVES),
            "permutations": run.integer("PERMUTATIONS"),
            "seed": run.integer("SEED"),
            **extras,
        }
        usable = found.usable_only(values)
        result = run.compute(
            lambda progress: core.local_test(usable, found.weights, statistic, progress=progress, **options), until=0.6
        )
        shown = LisaMap(statistic, result, run.number("ALPHA"), run.option("CORRECTION", CORRECTIONS))
        run.note([*result.notes, *result.resolution_notes(shown.alpha, shown.correction)])
        if statistic == "moran" and run.text("LAG_FIELD"):
            run.doubt(
                tr(
                    "Bivariate Moran shuffles one field as if it had no pattern, so unrelated clustered fields nearly "
                    "always give clusters. To find where two fields are related, use Local relationship."
                )
            )
        overall = _overall_rate(result, extras.get("base")) if not run.text("EARLIER_FIELD") else None
        counts = None if overall is None else rate_table(layer, values, extras["base"], result.pvalue, stacked)
        run.info(*reporting.finding(run, shown, overall))
        if result.permuted:
            run.info(reporting.method_text(result))
        permuted = result.method == "permutation"
        run.skip(PERMUTATIONS=not permuted, SEED=not (permuted or result.permuted), PREFIX=run.text("PREFIX") == "lisa")

        title = f"{run.label('STATISTIC')}: {_subject(run)}"
        looks = legends.significant_classes(statistic)
        table = lisa_clusters(layer, found.weights, result, shown.classes, looks, extras.get("base"), overall)
        columns = [*lisa_columns(statistic, result, shown.correction, shown.classes, found.recipe), table.field()]
        outputs.cluster_layer(outlines_title(_subject(run)), table, cluster_styles(table))
        outputs.extended_layer("OUTPUT", title, layer, run.text("PREFIX").strip() or "lisa", columns, shown.look)
        outputs.report(lambda: reporting.report(run, layer, title, _subject(run), found, shown, table, overall, counts))
        return {"SIGNIFICANT": np.sum(~np.isin(shown.classes, UNMARKED))}


def _read(run: Run, fields: Fields, statistic: str) -> tuple[Array, dict[str, Any]]:
    """The field, and the other arguments of `local_test` that come from the layer."""
    field, base, lag, earlier = map(run.text, ("FIELD", "BASE_FIELD", "LAG_FIELD", "EARLIER_FIELD"))
    category, more = run.text("CLASS").strip() or None, _more_fields(run)
    require_fitting(
        statistic, base=bool(base), lag=bool(lag), earlier=bool(earlier), category=bool(category), more=bool(more)
    )
    if statistic == "join_count":
        labels = np.array(fields.classes(field), dtype=object)
        return labels, {"lag_values": fields.classes(lag) if lag else None, "category": category}
    if earlier:
        values, before, population = fields.two_dates(field, earlier, base)
    else:
        (values, population), before = fields.counts_and_base(field, base), None
    lagged, further = fields.varying(lag) if lag else None, [fields.varying(name) for name in more]
    return values, {"base": population, "earlier": before, "lag_values": lagged, "more_values": further}


def _overall_rate(result: core.LocalResult, base: Array | None) -> float | None:
    if base is None or result.value is None:
        return None
    known = np.isfinite(result.value * base)
    return float(np.average(result.value[known], weights=base[known]))


def _more_fields(run: Run) -> list[str]:
    """A user may well tick the first field again."""
    return [name for name in dict.fromkeys(run.fields("MORE_FIELDS")) if name != run.text("FIELD")]


def _subject(run: Run) -> str:
    field, base, lag, earlier = map(run.text, ("FIELD", "BASE_FIELD", "LAG_FIELD", "EARLIER_FIELD"))
    subject = ", ".join([field, *_more_fields(run)])
    if earlier:
        subject = f"({subject} − {earlier})" if base or lag else f"{subject} − {earlier}"
    for sign, name in (("/", base), ("×", lag), ("=", run.text("CLASS").strip())):
        if name:
            subject += f" {sign} {name}"
    return subject
