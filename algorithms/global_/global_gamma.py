"""Global gamma test: is there any spatial pattern?"""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np

from ... import core
from ...core.arrays import Array
from ...core.global_.gamma import STATISTICS
from ...core.global_.result import METHODS
from ...core.pvalues import ALTERNATIVES
from ...core.weights.recipe import Neighbourhood
from ..base import Algorithm
from ..framework import parameters as define
from ..framework.run import Run
from ..framework.translation import to_translate, tr
from ..inputs.fields import Fields
from ..inputs.layer import Layer
from ..inputs.neighbours import analysed_neighbours, neighbour_parameters
from ..outputs.columns import Column
from ..outputs.writer import Outputs
from . import gamma_report
from .gamma_finding import finding, method_with_reason, row_name
from .wording import statistic_label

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
            define.choice("STATISTIC", tr("Statistic"), *map(statistic_label, STATISTICS)),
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
        return {
            "STATISTIC": tr("Statistic"),
            "EXPECTED": tr("Expected"),
            "VARIANCE": tr("Variance"),
            "Z_SCORE": tr("z-score"),
            "P_VALUE": tr("p-value"),
            "P_BOUND": tr("Kashlak–Yuan bound"),
        }

    def execute(self, run: Run, outputs: Outputs) -> dict[str, Any]:
        layer = Layer(run)
        fields = Fields(layer)
        statistic = run.option("STATISTIC", STATISTICS)
        values, base = _values_and_base(run, fields, statistic)
        covariates = fields.regressors(run.fields("COVARIATES"))
        factors = fields.factors(run.fields("FACTORS"))
        neighbours = analysed_neighbours(fields, binary=statistic == "join_counts")
        test = partial(
            core.global_test,
            values,
            neighbours.weights,
            statistic=statistic,
            method=run.option("METHOD", METHODS),
            alternative=run.option("ALTERNATIVE", ALTERNATIVES),
            permutations=run.integer("PERMUTATIONS"),
            seed=run.integer("SEED"),
            base=base,
            covariates=covariates,
            factors=factors,
        )
        result = run.compute(lambda progress: test(progress=progress), until=0.95)
        _log(run, result)

        shuffled = result.method in ("permutation", "empirical_beta")
        run.skip(PERMUTATIONS=not shuffled, SEED=not shuffled)
        title = f"{statistic_label(statistic)}: {gamma_report.subject(run)}"
        mapped = _mapped_values(values, base, neighbours, result)
        outputs.table("OUTPUT", title, self._columns(result))
        outputs.report(lambda: gamma_report.report(run, layer, title, neighbours, result, mapped))
        return {output: getattr(result, attribute) for output, (attribute, _) in NUMBERS.items()}

    def _columns(self, result: core.GlobalResult) -> list[Column]:
        """Return the result table, which has a row for each kind of join and a last one for the test itself."""
        rows = (*result.joins, result)
        labels = self.numbers()
        columns = [Column("name", tr("Test"), [row_name(row) for row in rows], str)]
        for output, (attribute, field) in NUMBERS.items():
            columns.append(Column(field, labels[output], [getattr(row, attribute) for row in rows]))
        return columns


def _values_and_base(run: Run, fields: Fields, statistic: str) -> tuple[Any, Array | None]:
    """Return the field's classes or numbers, and the population at risk if there is one."""
    if statistic != "join_counts":
        return fields.counts_and_base(run.text("FIELD"), run.text("BASE_FIELD"))
    classes = fields.classes(run.text("FIELD"))
    if run.text("BASE_FIELD"):
        raise core.InputError("Join counts compare classes, not rates. Clear the base field.")
    return classes, None


def _log(run: Run, result: core.GlobalResult) -> None:
    """Write the result's warnings, its finding and its method to the log."""
    run.note(result.notes)
    if np.isnan(result.p_bound) and result.residuals is None:
        run.info(
            tr("The Kashlak–Yuan bound is not given, because it needs equal weights among a feature's neighbours.")
        )
    run.info(finding(result), method_with_reason(result))


def _mapped_values(values: Any, base: Array | None, neighbours: Neighbourhood, result: core.GlobalResult) -> Array:
    """Return what the report maps: the residuals, the classes, the crude rates or the values themselves."""
    if result.residuals is not None:
        return result.residuals
    if result.joins:
        return neighbours.usable_only(np.array(values, dtype=object))
    return neighbours.usable_only(values if base is None else values / base)
