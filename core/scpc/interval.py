"""Confidence intervals for a mean or for regression coefficients, robust to spatial correlation."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..arrays import Array, numbers, require_choice, require_count, spread
from ..errors import InputError, Message, Row
from ..geometry.ellipsoid import Surface
from ..geometry.space import Space
from ..linear.columns import named_columns, named_factors
from ..progress import SILENT, Progress
from ..screening.strays import remote
from . import critical
from .conley import conley_errors
from .data import Given, Observations, codes_of, locations, observations, usable_weights
from .design import make_design
from .doubts import doubts, parted, persistence_doubts
from .model import Model, make_model, require_roles
from .outcomes import MODELS, informative, model_notes, require_outcome
from .pairs import ExactPairs, Pairs
from .persistence import Persistence, PersistenceTests
from .result import SCPCResult
from .robustness import matern_range
from .terms import Question, joint_result, term_intervals, term_numbers, usual_intervals
from .tree import TreePairs

PATHS = ("auto", "exact", "large")
EXACT_UP_TO = 2000


def scpc(
    values: Any,
    coordinates: Any,
    covariates: Any = None,
    geographic: Surface = False,
    avg_correlation: float = 0.03,
    level: float = 0.95,
    null_value: float = 0.0,
    conditional: bool = True,
    endogenous: Any = None,
    instruments: Any = None,
    clusters: Any = None,
    joint: Any = None,
    robustness: bool = False,
    sensitivity: Sequence[float] = (),
    path: str = "auto",
    seed: int = 0,
    progress: Progress = SILENT,
    *,
    factors: Any = None,
    weights: Any = None,
    difference: bool = False,
    model: str = "linear",
    exposure: Any = None,
    conley_cutoff: float = 0.0,
    same_components: bool = False,
) -> SCPCResult:
    """Müller and Watson's interval β̂ ± cv·SE, valid up to an average pairwise correlation of `avg_correlation`.

    SE² is the mean square of the scores' projections on the q leading principal components of exp(−c₀·d),
    and cv is the largest critical value over all weaker correlations. `conditional` guards regressions
    against spatially patterned regressors too (C-SCPC).

    `covariates`, `endogenous` and `instruments` are n × k arrays, or mappings from names to columns.
    `clusters` has a label per row. `joint` lists terms to test together, by name or position; without
    regressors, it holds columns whose means are tested together. `sensitivity` lists further average
    correlations to try, for all terms but the levels of factors. Each takes as long as a run of its own, unless it has
    the `same_components`: its intervals are then as valid, if not the shortest. `path` is exact or large; auto is exact
    up to 2,000 locations.

    `factors` are columns of categories, given likewise. One of up to 20 levels gets a term for each but its commonest;
    a larger one is absorbed. `weights` has a population or survey weight per row. `difference` applies
    `spatial_difference` to every column first, which is the remedy if the result's `persistence` is rejected.
    Absorbing and differencing leave no intercept.

    `model` is linear, logit or poisson, which may have an `exposure` per row. The exponentials of those two's estimates
    and limits are odds ratios and rate ratios. A `conley_cutoff`, in metres if `geographic`, adds Conley's errors.

    >>> rng = np.random.default_rng(0)
    >>> result = scpc(5 + rng.normal(size=200), rng.random((200, 2)))
    >>> bool(result.low[0] < 5 < result.high[0])
    True
    """
    require_settings(path, level, null_value, [avg_correlation, *sensitivity])
    require_count("seed", seed, 0)
    require_choice("model", model, MODELS)
    if not 0 <= conley_cutoff < np.inf:
        raise InputError("Conley's cutoff is a distance. Give one above 0, or 0 for no such errors.")
    y = numbers(values)
    roles = [named_columns(*given, len(y)) for given in ((covariates, "x"), (endogenous, "e"), (instruments, "v"))]
    categories = named_factors(factors, len(y))
    mean = not (roles[0] or roles[1] or categories)
    given = Given(
        y=y,
        points=locations(coordinates, geographic, len(y)),
        geographic=geographic,
        covariates=roles[0],
        endogenous=roles[1],
        instruments=roles[2],
        means=named_columns(joint if mean else None, "y", len(y)),
        factors=categories,
        cluster=codes_of(clusters, len(y)),
        weight=usable_weights(weights, len(y)),
        model=model,
        exposure=None if exposure is None else numbers(exposure, len(y)),
    )
    require_roles(given)
    require_outcome(given, difference)
    given, left_out = informative(given)
    data = observations(given)
    fitted = make_model(data, geographic, difference, progress.quiet())
    tested = [] if mean or joint is None else term_numbers(joint, fitted, data)
    # For a plain mean, the conditional interval is the same.
    plain_mean = mean and clusters is None and weights is None and exposure is None
    question = Question(null_value, 1 - level, conditional and not plain_mean)

    others = [average for average in sensitivity if average != avg_correlation]
    main = progress if same_components else progress.part(0, 1 / (1 + len(others)))
    exact = path == "exact" or len(data.sites) <= (EXACT_UP_TO if path == "auto" else 64)
    pairs: Pairs = (ExactPairs if exact else TreePairs)(data.sites, main.part(0, 0.1))
    others = [average for average in others if average > pairs.floor * 1.01]
    jointly = len(tested) + len(given.means)
    least = int((6 + 1.6 / np.sqrt(avg_correlation)) * (0.5 + jointly / 2)) if jointly else 0
    design = make_design(pairs, avg_correlation, main.part(0.1, 0.5), least)
    by_average = term_intervals(design, fitted, question, main.part(0.5, 0.75), others if same_components else ())
    found, regression = by_average[0][1], fitted.regression
    persistent, skipped = _persistence(given, data, fitted, pairs, avg_correlation, difference, main.part(0.75, 0.8))
    together = (
        joint_result(design, fitted, data, tested, found, question, seed, main.part(0.8, 0.9)) if jointly else None
    )
    threshold = critical.critical_value(design.chosen, 1 - level)
    matern = matern_range(design, avg_correlation, threshold, main.part(0.9, 1)) if robustness else None
    for index, average in enumerate(() if same_components else others, 1):
        part = progress.part(index / (1 + len(others)), (index + 1) / (1 + len(others)))
        other = make_design(pairs, average, part.part(0, 0.6))
        by_average += term_intervals(other, fitted, question, part.part(0.6, 1), count=fitted.leading)

    usual = _usual(fitted, data, question, clusters is not None, conley_cutoff, progress.quiet())
    notes = [
        *persistence_doubts(persistent, fitted, difference),
        *doubts(fitted, data, found.std_error, conditional),
        *model_notes(data, bool(difference or given.endogenous or given.means)),
        *skipped,
        *left_out,
    ]
    in_levels = None
    if difference:
        plain = make_model(data, geographic, False, progress.quiet())
        in_levels = (plain.regression.estimate * plain.units)[plain.intercept :]
        notes += parted(fitted, found, in_levels)

    def by_row(values: Array) -> Array:
        return spread(values, data.rows, data.count)

    return SCPCResult(
        **vars(found),
        **usual,
        estimate=regression.estimate * fitted.units,
        terms=fitted.terms,
        q=design.q,
        path=pairs.name,
        n=len(data.rows),
        locations=len(data.sites),
        residuals=by_row(fitted.fit.residuals),
        components=by_row(design.basis[data.site, 1 : design.q + 1] * np.sqrt(len(data.sites))),
        joint=together,
        robustness=matern,
        sensitivity=dict(sorted(zip([avg_correlation, *others], by_average))) if len(sensitivity) else {},
        notes=(*notes, *fitted.notes),
        effective_sites=regression.effective_sites(),
        persistence=persistent,
        intercept=fitted.intercept,
        factors=tuple(data.factors),
        differenced=by_row(fitted.outcome * data.unit) if difference else None,
        in_levels=in_levels,
        model=model,
        explained=fitted.fit.explained,
        dispersion=np.nan if model == "linear" else (regression.deviation / fitted.fit.deviation) ** 2,
        fitted=None if fitted.fit.means is None else by_row(fitted.fit.means),
        effect_steps=fitted.steps,
        half_distance=float(np.log(2) / design.decays[0] * data.sites.unit),
    )


def _usual(
    model: Model, data: Observations, question: Question, clustered: bool, cutoff: float, progress: Progress
) -> dict[str, Any]:
    """The intervals that other programs give, with the corrections for degrees of freedom that statsmodels makes."""
    regression, freedom = model.regression, len(data.sites) - 1 if clustered else model.regression.freedom
    textbook = usual_intervals(model, question, regression.textbook_errors(model.fit.deviation), regression.freedom)
    robust = usual_intervals(model, question, regression.sandwich_errors(clustered or data.model == "linear"), freedom)
    found = {"textbook": textbook, "robust": robust, "ordinary": robust if clustered else textbook}
    if cutoff:
        errors = conley_errors(data.sites, regression.scores(), cutoff, progress)
        found["conley"] = usual_intervals(model, question, errors, freedom)
    return found


def _persistence(
    given: Given, data: Observations, model: Model, pairs: Pairs, assumed: float, difference: bool, progress: Progress
) -> tuple[Persistence, list[Message]]:
    """Without remote features: the broadest pattern would be their distance, and a unit root would hide behind it."""
    far, notes = data.rows[remote(given.points[data.rows], Space.of(given.geographic))], []
    if len(far):
        notes.append(
            Message(
                "Features far from all the others, which are in the estimate but not in the persistence check: "
                "{count}, such as {feature}.",
                count=len(far),
                feature=Row(far[0]),
            )
        )
        try:
            data = observations(replace(given, y=np.where(np.isin(np.arange(data.count), far), np.nan, given.y)))
            model = make_model(data, given.geographic, difference, progress.quiet())
        except InputError:  # a term that only those features carry
            return Persistence(np.nan, np.nan), notes
        pairs = (ExactPairs if len(data.sites) <= EXACT_UP_TO else TreePairs)(data.sites, progress.quiet())
    return PersistenceTests(pairs, model.regression, assumed, difference, progress)(model.regression.residuals), notes


def require_settings(path: str, level: float, null_value: float, averages: Sequence[float]) -> None:
    require_choice("path", path, PATHS)
    if not (0 < level < 1 and np.isfinite(null_value)):
        raise InputError("The level must lie between 0 and 1, such as 0.95, and the null value must be finite.")
    if not all(0.001 <= average <= 0.99 for average in averages):
        raise InputError("The average correlation must lie between 0.001 and 0.99. The usual choice is 0.03.")
