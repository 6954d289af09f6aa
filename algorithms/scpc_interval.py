"""SCPC interval: how sure is this average, or this coefficient?"""

from __future__ import annotations

from operator import attrgetter
from typing import Any

import numpy as np

from .. import core
from ..core.arrays import Array
from ..core.errors import some
from ..core.scpc.interval import PATHS
from ..core.weights.recipe import repair_note, require_geometry
from .framework import parameters as define
from .framework.base import Algorithm
from .framework.run import Run
from .framework.translation import to_translate, tr
from .inputs.fields import Fields
from .inputs.layer import Layer
from .outputs.columns import Column
from .outputs.writer import Outputs
from .reports import group_means
from .reports import scpc as reporting
from .styles.renderers import graduated_styles

# Each numeric output's attribute in the result and field in the table.
NUMBERS = {
    "ESTIMATE": ("estimate", "estimate"),
    "STD_ERROR": ("std_error", "std_error"),
    "CI_LOW": ("low", "ci_low"),
    "CI_HIGH": ("high", "ci_high"),
    "P_VALUE": ("pvalue", "p_value"),
    "CRITICAL_VALUE": ("critical_value", "crit_value"),
}


class ScpcInterval(Algorithm):
    ID = "scpcinterval"
    PAGE = "scpc-interval"
    KEYWORDS = to_translate(
        "confidence,mean,regression,standard error,conley,instrumental variables,fixed effects,weights,groups,unit "
        "root,trend"
    )

    def displayName(self) -> str:
        return tr("SCPC interval")

    def shortDescription(self) -> str:
        return tr("Gives confidence intervals that allow for spatial correlation")

    def parameters(self) -> list[Any]:
        return [
            define.input_layer(),
            define.value_field(),
            define.field("COVARIATES", tr("Covariates (none for a mean)"), several=True),
            define.field("FACTORS", tr("Factors (categories, fixed effects)"), several=True),
            define.field("WEIGHT_FIELD", tr("Weights"), optional=True),
            define.field("GROUP_FIELD", tr("Groups (a mean for each)"), optional=True),
            define.switch("DIFFERENCE", tr("Spatial differencing (for maps with a trend)"), False, optional=True),
            define.real("AVG_CORRELATION", tr("Largest average correlation"), 0.03, minValue=0.001, maxValue=0.99),
            define.real("LEVEL", tr("Confidence level"), 0.95, minValue=0, maxValue=1),
            *define.advanced(
                define.real("NULL_VALUE", tr("Value under the null hypothesis"), 0),
                define.field("ENDOGENOUS", tr("Endogenous regressors"), several=True),
                define.field("INSTRUMENTS", tr("Instruments"), several=True),
                define.field("CLUSTER_FIELD", tr("Cluster field"), optional=True),
                define.field("JOINT_FIELDS", tr("Fields to test jointly"), several=True),
                define.switch("CONDITIONAL", tr("Condition on the regressors (C-SCPC)"), True),
                define.switch("ROBUSTNESS", tr("Check robustness to Matérn correlations"), False),
                define.choice("PATH", tr("Computation"), tr("Automatic"), tr("Exact"), tr("Large-n approximation")),
                define.seed(),
            ),
            define.sink("OUTPUT", tr("Result table"), define.TABLE),
            define.sink("OUTPUT_LAYER", tr("Residuals and components")),
            define.report(),
        ]

    def numbers(self) -> dict[str, str]:
        labels = (
            tr("Estimate"),
            tr("Standard error"),
            tr("Lower limit"),
            tr("Upper limit"),
            tr("p-value"),
            tr("Critical value"),
        )
        return {
            **dict(zip(NUMBERS, labels)),
            "Q": tr("Principal components"),
            "P_JOINT": tr("p-value of the joint test"),
            "P_I0": tr("p-value of weak correlation"),
            "P_I1": tr("p-value of a unit root"),
        }

    def execute(self, run: Run, outputs: Outputs) -> dict[str, Any]:
        layer, grouped = Layer(run, 0.1), run.text("GROUP_FIELD")
        fields = Fields(layer)
        values, shapes = fields.varying(run.text("FIELD")), require_geometry(layer.shapes)
        model = {**_settings(run, fields), **(_groups(run, fields) if grouped else _regression(run, fields))}
        if "clusters" not in model:  # copies in one cluster count as one location
            fields.check_copies()
        points, model["geographic"] = run.compute(shapes.locations, 0.15)
        run.note([repair_note(shapes)] if shapes.repaired else [])
        if grouped:
            means = run.compute(lambda progress: core.scpc_groups(values, points, progress=progress, **model), 0.85)
            return self._write_groups(run, outputs, layer, values, means)
        model["sensitivity"] = reporting.AVERAGES if outputs.wanted("OUTPUT_HTML") else ()
        result = run.compute(lambda progress: core.scpc(values, points, progress=progress, **model), 0.85)
        return self._write_terms(run, outputs, layer, result)

    def _write_terms(self, run: Run, outputs: Outputs, layer: Layer, result: core.SCPCResult) -> dict[str, Any]:
        run.note(result.notes)
        plain_mean = result.is_mean and not (run.text("WEIGHT_FIELD") or run.text("CLUSTER_FIELD"))
        run.skip(CONDITIONAL=plain_mean, SEED=result.path == "exact" and result.joint is None)
        for text in (reporting.method_text(result), reporting.finding(run, result), *reporting.details(run, result)):
            run.info(text)

        field, term = run.text("FIELD"), reporting.main_term(result)
        title, references = (
            f"{self.displayName()}: {field}",
            {t: f.reference for f in result.factors for t in f.terms()},
        )
        table = self._table(reporting.term_names(result), [(result, row) for row in range(len(result.terms))])
        if references:
            levels = [str(references[name]) if name in references else None for name in result.terms]
            table.append(Column("reference", tr("Reference level"), levels, str))
        outputs.table("OUTPUT", title, table)
        columns = [Column("resid", tr("Residual"), result.residuals)]
        if result.differenced is not None:
            columns.append(Column("diff", tr("Differenced field"), result.differenced))
        columns += [
            Column(f"pc{number}", tr("Principal component {number}").format(number=number), component)
            for number, component in enumerate(result.components.T, 1)
        ]
        styles = graduated_styles(columns, diverging=True)
        outputs.extended_layer("OUTPUT_LAYER", f"{tr('Residual')}: {field}", layer, "scpc", columns, styles)
        outputs.report(lambda: reporting.report(run, layer, title, result))
        return {
            **{output: getattr(result, attribute)[term] for output, (attribute, _) in NUMBERS.items()},
            "Q": result.q,
            "P_JOINT": result.joint and result.joint.pvalue,
            "P_I0": result.persistence.p_i0,
            "P_I1": result.persistence.p_i1,
        }

    def _write_groups(
        self, run: Run, outputs: Outputs, layer: Layer, values: Array, means: core.GroupMeans
    ) -> dict[str, Any]:
        run.note(means.notes)
        run.skip(CONDITIONAL=not (run.text("WEIGHT_FIELD") or run.text("CLUSTER_FIELD")), SEED=True)
        run.skip(ROBUSTNESS=True, DIFFERENCE=True)
        run.info(group_means.finding(run, means))
        groups, labels, fitted = means.groups, self.numbers(), np.full(len(layer), np.nan)
        for group in groups:
            fitted[group.rows] = group.result.estimate[0] if group.result else np.nan

        subject = tr("{field} by {groups}").format(field=run.text("FIELD"), groups=run.text("GROUP_FIELD"))
        title, checks = f"{self.displayName()}: {subject}", [g.result and g.result.persistence for g in groups]
        table = [
            *self._table([str(group.label) for group in groups], [(group.result, 0) for group in groups]),
            Column("n", tr("Features"), [len(group.rows) for group in groups], int),
            Column("p_i0", labels["P_I0"], [check.p_i0 if check else np.nan for check in checks]),
            Column("p_i1", labels["P_I1"], [check.p_i1 if check else np.nan for check in checks]),
            Column("note", tr("Note"), [group_means.note(run, group) or None for group in groups], str),
        ]
        outputs.table("OUTPUT", title, table)
        columns = [Column("mean", tr("Group's mean"), fitted), Column("resid", tr("Residual"), values - fitted)]
        styles = graduated_styles(columns, diverging=False)
        outputs.extended_layer("OUTPUT_LAYER", f"{tr('Mean')}: {subject}", layer, "scpc", columns, styles)
        outputs.report(lambda: group_means.report(run, layer, title, means, fitted))
        return {**dict.fromkeys(labels), "P_I0": means.p_i0}

    def _table(self, names: list[str], rows: list[tuple[core.SCPCResult | None, int]]) -> list[Column]:
        """A row for a term of each result, which is empty where there is no result."""
        labels = self.numbers()

        def cells(attribute: str) -> list[float]:
            return [attrgetter(attribute)(result)[term] if result else np.nan for result, term in rows]

        return [
            Column("term", tr("Term"), names, str),
            *(Column(name, labels[output], cells(attribute)) for output, (attribute, name) in NUMBERS.items()),
            Column("q", labels["Q"], [result.q if result else np.nan for result, _ in rows], int),
            Column("ord_error", tr("Ordinary standard error"), cells("ordinary.std_error")),
            Column("ord_low", tr("Ordinary lower limit"), cells("ordinary.low")),
            Column("ord_high", tr("Ordinary upper limit"), cells("ordinary.high")),
            Column("ord_p", tr("Ordinary p"), cells("ordinary.pvalue")),
        ]


def _settings(run: Run, fields: Fields) -> dict[str, Any]:
    """The keyword arguments that `core.scpc` and `core.scpc_groups` share."""
    settings: dict[str, Any] = {
        "avg_correlation": run.number("AVG_CORRELATION"),
        "level": run.number("LEVEL"),
        "null_value": run.number("NULL_VALUE"),
        "conditional": run.flag("CONDITIONAL"),
        "path": run.option("PATH", PATHS),
    }
    if name := run.text("CLUSTER_FIELD"):
        settings["clusters"] = fields.classes(name)
    if name := run.text("WEIGHT_FIELD"):
        settings["weights"] = fields.weights(name)
    return settings


def _regression(run: Run, fields: Fields) -> dict[str, Any]:
    model: dict[str, Any] = {"factors": fields.factors(run.fields("FACTORS"))}
    model["covariates"] = fields.regressors(run.fields("COVARIATES"))
    for role in ("ENDOGENOUS", "INSTRUMENTS"):
        model[role.lower()] = {name: fields.varying(name) for name in run.fields(role)}
    if joint := run.fields("JOINT_FIELDS"):
        regression = model["covariates"] or model["endogenous"] or model["factors"]
        model["joint"] = joint if regression else {name: fields.varying(name) for name in joint}
    return {
        **model,
        "difference": run.flag("DIFFERENCE"),
        "robustness": run.flag("ROBUSTNESS"),
        "seed": run.integer("SEED"),
    }


def _groups(run: Run, fields: Fields) -> dict[str, Any]:
    others = [
        name for name in ("COVARIATES", "FACTORS", "ENDOGENOUS", "INSTRUMENTS", "JOINT_FIELDS") if run.fields(name)
    ]
    if others := others + [name for name in ("DIFFERENCE", "ROBUSTNESS") if run.flag(name)]:
        raise core.InputError(
            "The group field gives each group's plain mean, and cannot be combined with {settings}. Clear that; or, to "
            "compare groups in a regression, move the group field to the factors.",
            settings=some((f"“{run.caption(name)}”" for name in others), 7),
        )
    return {"groups": fields.classes(run.text("GROUP_FIELD"))}
