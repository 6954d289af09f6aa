"""SCPC interval: how sure is this average, or this coefficient?"""

from __future__ import annotations

from typing import Any

from .. import core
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
    KEYWORDS = to_translate("confidence,mean,regression,standard error,conley,instrumental variables")

    def displayName(self) -> str:
        return tr("SCPC interval")

    def shortDescription(self) -> str:
        return tr("Gives confidence intervals that allow for spatial correlation")

    def parameters(self) -> list[Any]:
        return [
            define.input_layer(),
            define.value_field(),
            define.field("COVARIATES", tr("Covariates (none for a mean)"), several=True),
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
        }

    def execute(self, run: Run, outputs: Outputs) -> dict[str, Any]:
        layer, field = Layer(run, 0.1), run.text("FIELD")
        fields = Fields(layer)
        values, shapes = fields.varying(field), require_geometry(layer.shapes)
        model = self._model(run, fields)
        if "clusters" not in model:  # copies in one cluster count as one location
            fields.check_copies()
        points, geographic = run.compute(shapes.locations, 0.15)
        run.note([repair_note(shapes)] if shapes.repaired else [])
        sensitivity = reporting.AVERAGES if outputs.wanted("OUTPUT_HTML") else ()
        result = run.compute(
            lambda progress: core.scpc(
                values, points, geographic=geographic, sensitivity=sensitivity, progress=progress, **model
            ),
            until=0.85,
        )
        run.note(result.notes)
        run.skip(CONDITIONAL=len(result.terms) == 1, SEED=result.path == "exact" and result.joint is None)
        for text in (
            reporting.method_text(result),
            reporting.finding(run, result),
            *reporting.extra_findings(run, result),
        ):
            run.info(text)

        title, labels, ordinary = f"{self.displayName()}: {field}", self.numbers(), result.ordinary
        table = [
            Column("term", tr("Term"), reporting.term_names(result), str),
            *(
                Column(name, labels[output], getattr(result, attribute))
                for output, (attribute, name) in NUMBERS.items()
            ),
            Column("q", labels["Q"], [result.q] * len(result.terms), int),
            Column("ord_error", tr("Ordinary standard error"), ordinary.std_error),
            Column("ord_low", tr("Ordinary lower limit"), ordinary.low),
            Column("ord_high", tr("Ordinary upper limit"), ordinary.high),
            Column("ord_p", tr("Ordinary p"), ordinary.pvalue),
        ]
        outputs.table("OUTPUT", title, table)
        columns = [Column("resid", tr("Residual"), result.residuals)] + [
            Column(f"pc{number}", tr("Principal component {number}").format(number=number), component)
            for number, component in enumerate(result.components.T, 1)
        ]
        styles = graduated_styles(columns, diverging=True)
        outputs.extended_layer("OUTPUT_LAYER", f"{tr('Residual')}: {field}", layer, "scpc", columns, styles)
        outputs.report(lambda: reporting.report(run, layer, title, result))
        term = reporting.main_term(result)
        numbers = {output: getattr(result, attribute)[term] for output, (attribute, _) in NUMBERS.items()}
        return {**numbers, "Q": result.q, "P_JOINT": result.joint and result.joint.pvalue}

    def _model(self, run: Run, fields: Fields) -> dict[str, Any]:
        """The keyword arguments of `core.scpc` that come from the dialog."""
        model: dict[str, Any] = {}
        for role in ("COVARIATES", "ENDOGENOUS", "INSTRUMENTS"):
            model[role.lower()] = {name: fields.varying(name) for name in run.fields(role)}
        if joint := run.fields("JOINT_FIELDS"):
            regression = model["covariates"] or model["endogenous"]
            model["joint"] = joint if regression else {name: fields.varying(name) for name in joint}
        if cluster_field := run.text("CLUSTER_FIELD"):
            model["clusters"] = fields.classes(cluster_field)
        return {
            **model,
            "avg_correlation": run.number("AVG_CORRELATION"),
            "level": run.number("LEVEL"),
            "null_value": run.number("NULL_VALUE"),
            "conditional": run.flag("CONDITIONAL"),
            "robustness": run.flag("ROBUSTNESS"),
            "path": run.option("PATH", PATHS),
            "seed": run.integer("SEED"),
        }
