"""Global gamma test: is there any spatial pattern?"""

from __future__ import annotations

from typing import Any

import numpy as np

from ... import core
from ...core.global_.engine import METHODS
from ...core.global_.gamma import STATISTICS
from ...core.pvalues import ALTERNATIVES
from ..base import Algorithm
from ..framework import parameters as define
from ..framework.run import Run
from ..framework.translation import to_translate, tr
from ..inputs.fields import Fields
from ..inputs.layer import Layer
from ..inputs.neighbours import analysed_neighbours, neighbour_parameters
from ..outputs.columns import Column
from ..outputs.writer import Outputs
from . import gamma_report as reporting

# Each numeric output's attribute in the result and field in the table.
NUMBERS = {
    "STATISTIC": ("statistic", "statistic"),
    "EXPECTED": ("expected", "expected"),
    "VARIANCE": ("variance", "variance"),
    "Z_SCORE": ("z", "z_score"),
    "P_VALUE": ("pvalue", "p_value"),
    "P_BOUND": ("p_bound", "p_bound"),
}


class GlobalGamma(Algorithm):
    ID = "globalgamma"
    PAGE = "global-gamma-test"
    KEYWORDS = to_translate(
        "global,moran,geary,getis,ord,join count,autocorrelation,moran's i,geary's c,neighbour,residuals,regression"
    )

    def displayName(self) -> str:
        return tr("Global gamma test")

    def shortDescription(self) -> str:
        return tr("Tests whether a map has any spatial pattern")

    def parameters(self) -> list[Any]:
        statistics = tr("Moran's I"), tr("Geary's c"), "Getis–Ord G", tr("Join counts")
        methods = (
            tr("Randomisation moments"),
            tr("Kashlak–Yuan bound"),
            tr("Kashlak–Yuan bound with empirical beta correction"),
            tr("Permutation"),
            tr("Automatic"),
        )
        return [
            define.input_layer(),
            define.value_field(),
            define.base_field(),
            define.choice("STATISTIC", tr("Statistic"), *statistics),
            *neighbour_parameters(),
            *define.advanced(
                define.field("COVARIATES", tr("Covariates (tests a regression's residuals)"), several=True),
                define.field("FACTORS", tr("Factors (categories, fixed effects)"), several=True),
                define.choice("METHOD", tr("Method"), *methods, default=METHODS.index("auto")),
                define.alternative(),
                define.permutations(999),
                define.seed(),
            ),
            define.sink("OUTPUT", tr("Result table"), define.TABLE),
            define.report(),
        ]

    def numbers(self) -> dict[str, str]:
        labels = tr("Statistic"), tr("Expected"), tr("Variance"), tr("z-score"), tr("p-value"), tr("Kashlak–Yuan bound")
        return dict(zip(NUMBERS, labels))

    def execute(self, run: Run, outputs: Outputs) -> dict[str, Any]:
        layer, field, statistic = Layer(run), run.text("FIELD"), run.option("STATISTIC", STATISTICS)
        fields = Fields(layer)
        values: Any
        if statistic == "join_counts":
            values, base = fields.classes(field), None
            if run.text("BASE_FIELD"):
                raise core.InputError("Join counts compare classes, not rates. Clear the base field.")
        else:
            values, base = fields.counts_and_base(field, run.text("BASE_FIELD"))
        model: dict[str, Any] = {
            "covariates": fields.regressors(run.fields("COVARIATES")),
            "factors": fields.factors(run.fields("FACTORS")),
        }
        found = analysed_neighbours(fields, binary=statistic == "join_counts")
        settings = (run.option("METHOD", METHODS), run.option("ALTERNATIVE", ALTERNATIVES))
        draws = (run.integer("PERMUTATIONS"), run.integer("SEED"))
        result = run.compute(
            lambda progress: core.global_test(
                values, found.weights, statistic, *settings, *draws, base, progress, **model
            ),
            0.95,
        )
        run.note(result.notes)
        if np.isnan(result.p_bound) and result.residuals is None:
            run.info(
                tr("The Kashlak–Yuan bound is not given, because it needs equal weights among a feature's neighbours.")
            )
        run.info(reporting.finding(run, statistic, result))
        run.info(reporting.method_text(settings[0], result))

        title = f"{run.label('STATISTIC')}: {reporting.subject(run)}"
        rows, labels = (*result.joins, result), self.numbers()
        columns = [Column("name", tr("Test"), [reporting.row_name(run, row) for row in rows], str)]
        for output, (attribute, name) in NUMBERS.items():
            columns.append(Column(name, labels[output], [getattr(row, attribute) for row in rows]))
        analysed = found.usable_only(
            np.array(values, dtype=object) if result.joins else values if base is None else values / base
        )
        analysed = analysed if result.residuals is None else result.residuals
        simulated = result.method in ("permutation", "empirical_beta")
        run.skip(PERMUTATIONS=not simulated, SEED=not simulated)
        outputs.table("OUTPUT", title, columns)
        outputs.report(lambda: reporting.report(run, layer, title, statistic, settings[0], found, result, analysed))
        return {output: getattr(result, attribute) for output, (attribute, _) in NUMBERS.items()}
