"""SCPC interval: how sure is this average, or this coefficient?"""

from __future__ import annotations

from typing import Any

import numpy as np

from ... import core
from ...core.arrays import Array
from ...core.errors import some
from ...core.scpc.interval import PATHS
from ...core.scpc.outcomes import MODELS
from ...core.weights.recipe import repair_note, require_geometry
from ..base import Algorithm
from ..framework import parameters as define
from ..framework.run import Run
from ..framework.translation import to_translate, tr
from ..inputs.copies import check_copies
from ..inputs.fields import Fields
from ..inputs.layer import Layer
from ..inputs.pairs import check_exposure, check_shared_values
from ..outputs.columns import Column
from ..outputs.writer import Outputs
from ..presentation.renderers import graduated_styles
from . import columns as scpc_columns
from . import group_means_report as group_means
from . import report as reporting
from . import table as scpc_table
from . import wording
from .latex import latex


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
        return scpc_columns.labels()

    def execute(self, run: Run, outputs: Outputs) -> dict[str, Any]:
        layer, grouped = Layer(run, 0.1), run.text("GROUP_FIELD")
        fields = Fields(layer)
        values, shapes = fields.varying(run.text("FIELD")), require_geometry(layer.shapes)
        model = {**_settings(run, fields), **(_groups(run, fields) if grouped else _regression(run, fields))}
        if "clusters" not in model:  # copies in one cluster count as one location
            check_copies(fields, model.get("groups"))
        _check_pairs(fields, values, model)
        points, model["geographic"] = run.compute(shapes.locations, 0.15)
        run.note([repair_note(shapes)] if shapes.repaired else [])
        if grouped:
            means = layer.compute(lambda progress: core.scpc_groups(values, points, progress=progress, **model), 0.85)
            return self._write_groups(run, outputs, layer, values, means)
        model.update(sensitivity=reporting.AVERAGES if outputs.wanted("OUTPUT_HTML") else (), same_components=True)
        result = layer.compute(lambda progress: core.scpc(values, points, progress=progress, **model), 0.85)
        return self._write_terms(run, outputs, layer, result)

    def _write_terms(self, run: Run, outputs: Outputs, layer: Layer, result: core.SCPCResult) -> dict[str, Any]:
        layer.note(result.notes)
        plain_mean = result.is_mean and not any(map(run.text, ("WEIGHT_FIELD", "CLUSTER_FIELD", "EXPOSURE_FIELD")))
        run.skip(
            CONLEY_CUTOFF=result.conley is None,
            CONDITIONAL=plain_mean,
            SEED=result.path == "exact" and result.joint is None,
        )
        run.info(
            wording.method_text(result),
            wording.finding(run, result),
            *wording.factor_texts(result),
            wording.persistence_text(result),
            *wording.details(run, result),
        )

        field, term, columns = run.text("FIELD"), wording.main_term(result), scpc_columns.layer_columns(result)
        title = f"{self.displayName()}: {field}"
        outputs.table("OUTPUT", title, scpc_columns.term_table(wording.term_names(result), result))
        styles = graduated_styles(columns, diverging=True)
        outputs.extended_layer("OUTPUT_LAYER", f"{tr('Residual')}: {field}", layer, "scpc", columns, styles)
        outputs.report(lambda: reporting.report(run, layer, title, result))
        outputs.text("OUTPUT_TEX", lambda: latex(scpc_table.term_table(run, result, layer.unit)))
        return {
            **{output: getattr(result, attribute)[term] for output, (attribute, _) in scpc_columns.NUMBERS.items()},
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
        run.skip(ROBUSTNESS=True, DIFFERENCE=True, MODEL=True, CONLEY_CUTOFF=True)
        run.info(group_means.finding(run, means))
        fitted = np.full(len(layer), np.nan)
        for group in means.groups:
            fitted[group.rows] = group.result.estimate[0] if group.result else np.nan

        subject = tr("{field} by {groups}").format(field=run.text("FIELD"), groups=run.text("GROUP_FIELD"))
        title, notes = f"{self.displayName()}: {subject}", [group_means.note(run, group) for group in means.groups]
        outputs.table("OUTPUT", title, scpc_columns.group_table(means, notes))
        columns = [Column("mean", tr("Group's mean"), fitted), Column("resid", tr("Residual"), values - fitted)]
        styles = graduated_styles(columns, diverging=False)
        outputs.extended_layer("OUTPUT_LAYER", f"{tr('Mean')}: {subject}", layer, "scpc", columns, styles)
        outputs.report(lambda: group_means.report(run, layer, title, means, fitted))
        outputs.text("OUTPUT_TEX", lambda: latex(scpc_table.group_table(run, means)))
        return {**dict.fromkeys(self.numbers()), "P_I0": means.p_i0}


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
    if name := run.text("EXPOSURE_FIELD"):
        model["exposure"] = fields.amounts(name)
    return {
        **model,
        "model": run.option("MODEL", MODELS),
        "conley_cutoff": run.number("CONLEY_CUTOFF"),
        "difference": run.flag("DIFFERENCE"),
        "robustness": run.flag("ROBUSTNESS"),
        "seed": run.integer("SEED"),
    }


def _check_pairs(fields: Fields, outcome: Array, model: dict[str, Any]) -> None:
    """Look over the outcome beside its exposure, and beside each regressor."""
    run = fields.run
    if "exposure" in model and model["model"] == "poisson":
        check_exposure(fields, run.text("EXPOSURE_FIELD"), model["exposure"], outcome)
    name = run.text("FIELD")
    regressors = {**model.get("covariates", {}), **model.get("endogenous", {})}
    check_shared_values(fields, {**regressors, name: outcome}, [(name, other) for other in regressors])


def _groups(run: Run, fields: Fields) -> dict[str, Any]:
    given = {
        name: bool(run.fields(name))
        for name in ("COVARIATES", "FACTORS", "ENDOGENOUS", "INSTRUMENTS", "JOINT_FIELDS", "EXPOSURE_FIELD")
    }
    given.update({name: run.flag(name) for name in ("DIFFERENCE", "ROBUSTNESS")})
    given.update(MODEL=run.option("MODEL", MODELS) != "linear", CONLEY_CUTOFF=run.number("CONLEY_CUTOFF") > 0)
    if others := [name for name, is_set in given.items() if is_set]:
        raise core.InputError(
            "The group field gives each group's plain mean, and cannot be combined with {settings}. Clear that; or, to "
            "compare groups in a regression, move the group field to the factors.",
            settings=some((f"“{run.caption(name)}”" for name in others), 7),
        )
    return {"groups": fields.classes(run.text("GROUP_FIELD"))}
