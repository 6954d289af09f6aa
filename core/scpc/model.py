"""From the observations to the regression, and to the terms of it that are reported."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array
from ..errors import InputError, Message
from ..linear.columns import Factor
from ..linear.glm import FAMILIES, fit_glm
from ..linear.span import Block, absorbing, dense, indicators, spanning
from ..progress import Progress
from .data import Observations
from .difference import Differencing
from .regression import Regression, Regressors, least_squares
from .settings import Settings

INTERCEPT = "Intercept"
MOST_PERIODS = 1000  # whose square is decomposed for each term


@dataclass(frozen=True)
class Fit:
    """A regression with all its terms, and how well it fits."""

    regression: Regression
    outcome: Array  # as it was regressed
    explained: float  # R², or for a logit or a Poisson model the share of the deviance
    deviation: float  # of the errors at a weight of 1, as the textbook takes it
    residuals: Array  # in the outcome's unit, or else Pearson's
    means: Array | None = None  # of a logit or a Poisson model
    notes: tuple[Message, ...] = ()


@dataclass(frozen=True)
class Model:
    """A fitted model, whose terms come in the order intercept, covariates, endogenous regressors, levels of factors."""

    regression: Regression  # with those terms
    fit: Fit
    terms: tuple[str, ...]
    intercept: bool  # absorbed factors and differencing leave none
    level_count: int  # how many of the terms, at the end, are levels
    needs_benchmark_form: bool  # whether it has weights, factors or dummies, for which eq. 10 is needed too
    units: Array  # of the terms, in `regression`
    periods: Array | None  # each observation's level of a factor that runs across the clusters, as a panel's years do
    steps: Array  # of each term's regressor: its standard deviation, or its step if it has two values

    @property
    def estimate(self) -> Array:
        """The coefficients in the caller's units."""
        return self.regression.estimate * self.units

    @property
    def is_linear(self) -> bool:
        return self.fit.means is None

    @property
    def is_mean(self) -> bool:
        return self.intercept and len(self.terms) == 1

    @property
    def has_only_levels(self) -> bool:
        """Whether every term but the intercept is a factor's level."""
        return self.level_count + self.intercept == len(self.terms)

    @property
    def is_level(self) -> Array:
        return np.arange(len(self.terms)) >= len(self.terms) - self.level_count

    @property
    def belongs_to_level(self) -> Array:
        """True for the levels, and for an intercept that is the reference levels' mean."""
        belongs = self.is_level
        if self.intercept and self.level_count:
            belongs[0] = True
        return belongs

    @property
    def main_count(self) -> int:
        """How many terms there are without the levels, but with the first level if there is no other regressor."""
        up_to_first_regressor = min(self.intercept + 1, len(self.terms))
        return max(len(self.terms) - self.level_count, up_to_first_regressor)


def make_model(data: Observations, settings: Settings, progress: Progress) -> Model:
    """Return the fitted linear, logit or Poisson model. Each small factor gets dummies, and a large one is absorbed."""
    dummies = {term: column for factor in data.factors for term, column in factor.dummies().items()}
    absorbed = [factor for factor in data.factors if factor.absorbed]
    columns = Regressors({**data.covariates.values, **dummies}, data.endogenous.values, data.instruments.values)
    if not (columns.exogenous or columns.endogenous):
        _require_estimable_mean(data, settings.difference)

    if settings.model != "linear":
        fit = _fit_by_likelihood(data, settings.model, columns, absorbed, progress)
    elif settings.difference:
        fit = _fit_differenced(data, columns, absorbed, progress)
    else:
        fit = _fit_linear(data, data.y, columns, absorbing(absorbed, _root_weights(data)))

    intercept = not (absorbed or settings.difference)
    terms = [*data.covariates.values, *data.endogenous.values, *dummies]
    regressors = [*data.covariates.values.values(), *data.endogenous.values.values(), *dummies.values()]
    regressor_units = [*data.covariates.units, *data.endogenous.units, *[1.0] * len(dummies)]
    steps = [np.ptp(column) if _is_two_valued(column) else column.std() for column in regressors]
    positions = _positions(data, columns, first=0 if absorbed else 1)
    if intercept:
        terms.insert(0, INTERCEPT)
        regressor_units.insert(0, 1.0)
        steps.insert(0, 1.0)
        positions.insert(0, 0)

    root_weights = fit.regression.root_weights
    unequal_weights = root_weights is not None and np.ptp(root_weights) > 0
    return Model(
        regression=fit.regression.only(positions),
        fit=fit,
        terms=tuple(terms),
        intercept=intercept,
        level_count=len(dummies),
        needs_benchmark_form=bool(data.factors or unequal_weights or any(map(_is_two_valued, regressors))),
        units=_coefficient_units(data.unit if settings.model == "linear" else 1, regressor_units),
        periods=_periods(data),
        steps=np.multiply(steps, regressor_units),
    )


def _fit_linear(data: Observations, y: Array, columns: Regressors, absorbed: list[Block]) -> Fit:
    regression = least_squares(y, columns, data.site, data.root_weights, absorbed)
    weights = _root_weights(data) ** 2
    residual_squares = weights @ regression.residuals**2
    total_squares = weights @ (y - np.average(y, weights=weights)) ** 2
    return Fit(
        regression,
        outcome=y,
        explained=float(1 - residual_squares / total_squares),
        deviation=regression.deviation,
        residuals=regression.residuals * data.unit,
    )


def _fit_differenced(data: Observations, columns: Regressors, absorbed: list[Factor], progress: Progress) -> Fit:
    """Return the linear fit after differencing the outcome, every regressor and every absorbed level's dummy."""
    transform = Differencing(data.points, data.geographic)
    in_levels = [data.y]
    for role in columns.roles:
        for name, column in role.items():
            transform.require_varies_between_places(name, column)
            in_levels.append(column)
    in_levels += [dense(indicators(factor.codes)) for factor in absorbed]

    # The differenced columns are taken back in the order in which they were put in.
    differenced = iter(transform(np.column_stack(in_levels), progress).T)
    y = next(differenced)
    roles = [{name: next(differenced) for name in role} for role in columns.roles]
    blocks = []
    if absorbed:
        effects = np.column_stack([np.ones(len(y)), *differenced])
        blocks.append(spanning(_root_weights(data)[:, None] * effects))

    fit = _fit_linear(data, y, Regressors(*roles), blocks)
    if not transform.repeats:
        return fit
    note = Message(
        "Features that share a place with another: {count}. Differencing compares places, so what differs "
        "between such features is left out.",
        count=transform.repeats,
    )
    return replace(fit, notes=(note,))


def _fit_by_likelihood(
    data: Observations, model: str, columns: Regressors, absorbed: list[Factor], progress: Progress
) -> Fit:
    """Return a logit or Poisson fit, as the weighted least squares of its last step.

    That step regresses the working response η + (y − μ)/V(μ), less any offset, with the weights w·V(μ).
    """
    family = FAMILIES[model]
    y = data.y * data.unit
    weights = _root_weights(data) ** 2
    glm = fit_glm(family, y, data.offset, weights, columns.exogenous, absorbed, progress)

    root_weights = _root_weights(data) * np.sqrt(glm.variances)
    largest_root = root_weights.max()
    root_weights = root_weights / largest_root
    working_response = glm.predictor - data.offset + glm.residuals
    regression = least_squares(working_response, columns, data.site, root_weights, absorbing(absorbed, root_weights))

    deviance = family.deviance(y, glm.predictor, weights)
    null_deviance = family.deviance(y, family.start(y, data.offset, weights), weights)
    return Fit(
        replace(regression, reweighted=True),
        outcome=data.y,
        explained=1 - deviance / null_deviance,
        deviation=1 / largest_root / np.sqrt(data.largest_weight),  # a dispersion of 1, before the weights were scaled
        residuals=glm.residuals * np.sqrt(glm.variances),
        means=glm.means,
    )


def _root_weights(data: Observations) -> Array:
    return np.ones(len(data.y)) if data.root_weights is None else data.root_weights


def _is_two_valued(column: Array) -> bool:
    return bool(((column == column.min()) | (column == column.max())).all())


def _positions(data: Observations, columns: Regressors, first: int) -> list[int]:
    """Return where the regression has the covariates, the endogenous regressors and the levels, in that order."""
    first_level = first + len(data.covariates.values)
    first_endogenous = first + len(columns.exogenous)
    end = first_endogenous + len(columns.endogenous)
    return [*range(first, first_level), *range(first_endogenous, end), *range(first_level, first_endogenous)]


def _coefficient_units(outcome_unit: float, regressor_units: list[float]) -> Array:
    units = np.array([outcome_unit / unit for unit in regressor_units])
    if not (np.isfinite(units) & (units > 0)).all():
        raise InputError("A coefficient is too large or too small to be held as a number. Change a field's unit.")
    return units


def _periods(data: Observations) -> Array | None:
    """Return the codes of the factor that most crosses the sites, as a panel's years do, or None if none does.

    A factor crosses them if it varies within sites and its levels each have many sites.
    """
    crossing = []
    for factor in data.factors:
        level_count = len(factor.levels)
        combinations = len(np.unique(data.site.astype(np.int64) * level_count + factor.codes))
        if combinations > 1.5 * max(len(data.sites), level_count) and level_count <= MOST_PERIODS:
            crossing.append((combinations, factor))
    if not crossing:
        return None
    _, factor = max(crossing, key=lambda entry: (entry[0], entry[1].name))
    return factor.codes


def _require_estimable_mean(data: Observations, difference: bool) -> None:
    """Refuse a model without regressors whose intercept would be removed too."""
    if data.factors:
        raise InputError(
            "“{name}” has {count} levels, which are absorbed and get no terms, so nothing is left to estimate. Add a "
            "covariate; or, for each level's mean, make it the group field.",
            name=data.factors[0].name,
            count=len(data.factors[0].levels),
        )
    if difference:
        raise InputError("Differencing removes the mean, so it is for regressions. Add a covariate, or turn it off.")
