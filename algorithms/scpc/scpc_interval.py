"""SCPC interval: how sure is this average, or this coefficient?"""

from __future__ import annotations

from typing import Any

from ... import core
from ...core.arrays import Array
from ...core.errors import some
from ...core.scpc.settings import MODELS, PATHS
from ...core.weights.recipe import repair_note, require_geometry
from ..base import Algorithm
from ..framework import parameters as define
from ..framework.run import Run
from ..framework.translation import to_translate, tr
from ..inputs.copies import check_copies
from ..inputs.fields import Fields
from ..inputs.layer import Layer
from ..inputs.pairs import check_exposure, check_shared_values
from ..outputs.writer import Outputs
from ..presentation.renderers import graduated_styles
from . import columns, wording
from .finding import finding, group_finding
from .group_means_report import group_report
from .latex import latex
from .names import FieldNames
from .report import AVERAGES, report
from .table import group_table, term_table


class ScpcInterval(Algorithm):
    ID = "scpcinterval"
    PAGE = "scpc-interval"
    KEYWORDS = to_translate(
        "confidence,mean,regression,standard errors,conley,instrumental variables,fixed effects,weights,groups,"
        "unit root,trend,logit,logistic,poisson,odds ratio,rate ratio,coefficient,latex"
    )

    def displayName(self) -> str:
        return tr("SCPC interval")

    def shortDescription(self) -> str:
        return tr("Gives confidence intervals that allow for spatial correlation")

    def parameters(self) -> list[Any]:
        models = tr("Linear"), tr("Logit (yes or no)"), tr("Poisson (counts)")
        return [
            define.input_layer(),
            define.value_field(),
            define.choice("MODEL", tr("Model"), *models, optional=True),
            define.field("EXPOSURE_FIELD", tr("Exposure of a count, such as the population"), optional=True),
            define.field("COVARIATES", tr("Covariates (none for a mean)"), several=True),
            define.field("FACTORS", tr("Factors (categories, fixed effects)"), several=True),
            define.field("WEIGHT_FIELD", tr("Weights"), optional=True),
            define.field("GROUP_FIELD", tr("Groups (a mean for each)"), optional=True),
            define.switch("DIFFERENCE", tr("Spatial differencing (for maps with a trend)"), False, optional=True),
            define.real("AVG_CORRELATION", tr("Largest average correlation"), 0.03, minValue=0.001, maxValue=0.99),
            *define.advanced(
                define.real("LEVEL", tr("Confidence level"), 0.95, minValue=0, maxValue=1),
                define.real("NULL_VALUE", tr("Value under the null hypothesis"), 0),
                define.field("ENDOGENOUS", tr("Endogenous regressors"), several=True),
                define.field("INSTRUMENTS", tr("Instruments"), several=True),
                define.field("CLUSTER_FIELD", tr("Cluster field"), optional=True),
                define.real("CONLEY_CUTOFF", tr("Conley's cutoff in metres (0 = none)"), 0, minValue=0, optional=True),
                define.field("JOINT_FIELDS", tr("Fields to test jointly"), several=True),
                define.switch("CONDITIONAL", tr("Condition on the regressors (C-SCPC)"), True),
                define.switch("ROBUSTNESS", tr("Check robustness to Matérn correlations"), False),
                define.choice("PATH", tr("Computation"), tr("Automatic"), tr("Exact"), tr("Large-n approximation")),
                define.seed(),
            ),
            define.sink("OUTPUT", tr("Result table"), define.TABLE),
            define.sink("OUTPUT_LAYER", tr("Residuals and components")),
            define.report(),
            define.file("OUTPUT_TEX", tr("Table in LaTeX"), "LaTeX (*.tex)", by_default=False),
        ]

    def numbers(self) -> dict[str, str]:
        return columns.output_labels()

    def execute(self, run: Run, outputs: Outputs) -> dict[str, Any]:
        layer = Layer(run, 0.1)
        fields = Fields(layer)
        names = FieldNames.of(run)
        values = fields.varying(names.outcome)
        shapes = require_geometry(layer.shapes)

        arguments = _shared_arguments(run, fields, names)
        if names.group:
            _require_plain_means(run)
            arguments["groups"] = fields.classes(names.group)
        else:
            arguments.update(_regression_arguments(run, fields, names))
        _look_over(fields, values, arguments, names)
        points, geographic = run.compute(shapes.locations, 0.15)
        arguments["geographic"] = geographic
        if shapes.repaired:
            run.note([repair_note(shapes)])

        if names.group:
            means = layer.compute(
                lambda progress: core.scpc_groups(values, points, progress=progress, **arguments), 0.85
            )
            return self._write_groups(run, outputs, layer, values, means, names)
        arguments["sensitivity"] = AVERAGES if outputs.wanted("OUTPUT_HTML") else ()
        arguments["same_components"] = True
        result = layer.compute(lambda progress: core.scpc(values, points, progress=progress, **arguments), 0.85)
        return self._write_terms(run, outputs, layer, result, names)

    def _write_terms(
        self, run: Run, outputs: Outputs, layer: Layer, result: core.SCPCResult, names: FieldNames
    ) -> dict[str, Any]:
        """Write the log and the outputs of a mean or a regression, and return the numeric outputs."""
        layer.note(result.notes)
        run.skip(
            CONLEY_CUTOFF=result.conley is None,
            CONDITIONAL=result.settings.is_plain_mean,
            SEED=result.path == "exact" and result.joint is None,
        )
        run.info(
            wording.computation_text(result),
            finding(result, names),
            *wording.factor_texts(result),
            wording.persistence_text(result.persistence),
            *wording.further_tests(result, names),
        )

        title = f"{self.displayName()}: {names.outcome}"
        outputs.table("OUTPUT", title, columns.term_columns(result))
        added = columns.layer_columns(result)
        styles = graduated_styles(added, diverging=True)
        outputs.extended_layer("OUTPUT_LAYER", f"{tr('Residual')}: {names.outcome}", layer, "scpc", added, styles)
        outputs.report(lambda: report(run, layer, title, result, names))
        outputs.text("OUTPUT_TEX", lambda: latex(term_table(result, names, layer.unit)))
        return columns.output_values(result)

    def _write_groups(
        self, run: Run, outputs: Outputs, layer: Layer, values: Array, means: core.GroupMeans, names: FieldNames
    ) -> dict[str, Any]:
        """Write the log and the outputs of the groups' means, and return the one numeric output that they have."""
        run.note(means.notes)
        run.skip(CONDITIONAL=means.settings.is_plain_mean)
        run.skip(SEED=True, ROBUSTNESS=True, DIFFERENCE=True, MODEL=True, CONLEY_CUTOFF=True)
        run.info(group_finding(means, names))

        title = f"{self.displayName()}: {names.by_group()}"
        outputs.table("OUTPUT", title, columns.group_columns(means))
        added = columns.group_layer_columns(means, values)
        styles = graduated_styles(added, diverging=False)
        outputs.extended_layer("OUTPUT_LAYER", f"{tr('Mean')}: {names.by_group()}", layer, "scpc", added, styles)
        outputs.report(lambda: group_report(run, layer, title, means, names))
        outputs.text("OUTPUT_TEX", lambda: latex(group_table(means, names)))
        return {**dict.fromkeys(self.numbers()), "P_I0": means.p_i0}


def _shared_arguments(run: Run, fields: Fields, names: FieldNames) -> dict[str, Any]:
    """Return the keyword arguments that `core.scpc` and `core.scpc_groups` share."""
    arguments: dict[str, Any] = {
        "avg_correlation": run.number("AVG_CORRELATION"),
        "level": run.number("LEVEL"),
        "null_value": run.number("NULL_VALUE"),
        "conditional": run.flag("CONDITIONAL"),
        "path": run.option("PATH", PATHS),
    }
    if names.cluster:
        arguments["clusters"] = fields.classes(names.cluster)
    if names.weight:
        arguments["weights"] = fields.weights(names.weight)
    return arguments


def _regression_arguments(run: Run, fields: Fields, names: FieldNames) -> dict[str, Any]:
    """Return the keyword arguments that only `core.scpc` takes."""
    arguments: dict[str, Any] = {
        "factors": fields.factors(run.fields("FACTORS")),
        "covariates": fields.regressors(run.fields("COVARIATES")),
        "endogenous": {name: fields.varying(name) for name in run.fields("ENDOGENOUS")},
        "instruments": {name: fields.varying(name) for name in names.instruments},
        "model": run.option("MODEL", MODELS),
        "conley_cutoff": run.number("CONLEY_CUTOFF"),
        "difference": run.flag("DIFFERENCE"),
        "robustness": run.flag("ROBUSTNESS"),
        "seed": run.integer("SEED"),
    }
    if names.tested_jointly and names.regressors:
        arguments["joint"] = names.tested_jointly
    elif names.tested_jointly:  # without a regression, it is their means that are tested
        arguments["joint"] = {name: fields.varying(name) for name in names.tested_jointly}
    if names.exposure:
        arguments["exposure"] = fields.amounts(names.exposure)
    return arguments


def _look_over(fields: Fields, outcome: Array, arguments: dict[str, Any], names: FieldNames) -> None:
    """Check for stacked copies, and check the outcome beside its exposure and beside each regressor."""
    if not names.cluster:  # copies in one cluster count as one location
        check_copies(fields, arguments.get("groups"))
    if "exposure" in arguments and arguments["model"] == "poisson":
        check_exposure(fields, names.exposure, arguments["exposure"], outcome)
    regressors = {**arguments.get("covariates", {}), **arguments.get("endogenous", {})}
    pairs = [(names.outcome, regressor) for regressor in regressors]
    check_shared_values(fields, {**regressors, names.outcome: outcome}, pairs)


def _require_plain_means(run: Run) -> None:
    """Refuse the settings that a run by groups cannot honour."""
    field_lists = ("COVARIATES", "FACTORS", "ENDOGENOUS", "INSTRUMENTS", "JOINT_FIELDS", "EXPOSURE_FIELD")
    clashing = [name for name in field_lists if run.fields(name)]
    clashing += [name for name in ("DIFFERENCE", "ROBUSTNESS") if run.flag(name)]
    if run.option("MODEL", MODELS) != "linear":
        clashing.append("MODEL")
    if run.number("CONLEY_CUTOFF") > 0:
        clashing.append("CONLEY_CUTOFF")
    if clashing:
        raise core.InputError(
            "The group field gives each group's plain mean, and cannot be combined with {settings}. Clear that; or, to "
            "compare groups in a regression, move the group field to the factors.",
            settings=some((f"“{run.caption(name)}”" for name in clashing), 7),
        )
