"""From the observations to the regression, and to the terms of it that are reported."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array
from ..errors import InputError, Message, some
from ..geometry.ellipsoid import Surface
from ..linear.columns import Factor
from ..linear.glm import FAMILIES, fit_glm
from ..linear.span import Block, absorbing, dense, indicators, spanning
from ..progress import Progress
from .data import Given, Observations
from .difference import Differencing
from .regression import Regression, fit

INTERCEPT = "Intercept"
MOST_PERIODS = 1000  # whose square is decomposed for each term


@dataclass(frozen=True)
class Fit:
    explained: float  # R², or for a logit or a Poisson model the share of the deviance
    deviation: float  # of the errors at a weight of 1, as the textbook takes it
    residuals: Array  # in the outcome's unit, or else Pearson's
    means: Array | None = None  # of a logit or a Poisson model


@dataclass(frozen=True)
class Model:
    """Terms come in the order intercept, covariates, endogenous regressors, levels of factors."""

    regression: Regression
    terms: tuple[str, ...]
    intercept: bool  # absorbed factors and differencing leave none
    levels: int  # how many of the terms, at the end, are levels
    uneven: bool  # whether it has weights, factors or dummies, under which the benchmark itself needs a critical value
    units: Array  # of the terms, in `regression`
    outcome: Array  # as it was regressed
    notes: tuple[Message, ...]
    periods: Array | None  # each observation's level of a factor that runs across the clusters, as a panel's years do
    steps: Array  # of each term's regressor: its standard deviation, or its step if it has two values
    fit: Fit

    @property
    def is_level(self) -> Array:
        return np.arange(len(self.terms)) >= len(self.terms) - self.levels

    @property
    def is_reference(self) -> Array:
        """True for an intercept that belongs to the reference levels, and so may rest on one cluster as they may."""
        return np.arange(len(self.terms)) < (self.intercept and self.levels > 0)

    @property
    def leading(self) -> int:
        """How many terms there are without the levels, but for the first if there is no other regressor."""
        return max(len(self.terms) - self.levels, min(self.intercept + 1, len(self.terms)))


def require_roles(given: Given) -> None:
    factors = [factor.name for factor in given.factors]
    numeric = [*given.covariates, *given.endogenous, *given.instruments]
    if shared := [name for name in numeric[len(given.covariates) :] if name in given.covariates] + [
        name for name in factors if name in numeric
    ]:
        raise InputError("These fields are given in two roles: {names}. Keep each in one.", names=some(shared))


def make_model(data: Observations, geographic: Surface, difference: bool, progress: Progress) -> Model:
    dummies = {term: column for factor in data.factors for term, column in factor.dummies().items()}
    large = [factor for factor in data.factors if factor.absorbed]
    roles = [{**data.covariates.values, **dummies}, data.endogenous.values, data.instruments.values]
    _require_terms(data, roles[0] or roles[1], difference)
    y, root, notes = data.y, np.ones(len(data.y)) if data.root is None else data.root, []
    if data.model != "linear":
        regression, fitted = _reweighted(data, roles[0], large, root, progress)
    elif difference:
        transform = Differencing(data.places, geographic)
        for name, column in {**roles[0], **roles[1], **roles[2]}.items():
            transform.require_left(name, column)
        columns = [y, *(column for role in roles for column in role.values())]
        y, *rest = transform(np.column_stack([*columns, *(dense(indicators(f.codes)) for f in large)]), progress).T
        roles = [{name: rest.pop(0) for name in role} for role in roles]
        absorbed = [spanning(root[:, None] * np.column_stack([np.ones(len(y)), *rest]))] if large else []
        if transform.shared:
            text = Message(
                "Features that share a place with another: {count}. Differencing compares places, so what differs "
                "between such features is left out.",
                count=transform.shared,
            )
            notes.append(text)
        regression, fitted = _least_squares(data, y, roles, absorbed)
    else:
        regression, fitted = _least_squares(data, y, roles, absorbing(large, root))

    intercept, first = not (large or difference), 0 if large else 1
    covariates, levels, endogenous = np.split(
        first + np.arange(len(roles[0]) + len(roles[1])), [len(data.covariates.values), len(roles[0])]
    )
    position, label, one = ([0], [INTERCEPT], [1.0]) if intercept else ([], [], [])
    regression = regression.only([*position, *covariates, *endogenous, *levels])
    terms = (*label, *data.covariates.values, *data.endogenous.values, *dummies)
    own_units = [*one, *data.covariates.units, *data.endogenous.units, *[1.0] * len(dummies)]
    units = np.array([(data.unit if data.model == "linear" else 1) / own for own in own_units])
    if not (np.isfinite(units) & (units > 0)).all():
        raise InputError("A coefficient is too large or too small to be held as a number. Change a field's unit.")
    regressors = (*data.covariates.values.values(), *data.endogenous.values.values(), *dummies.values())
    two_valued = [((x == x.min()) | (x == x.max())).all() for x in regressors]
    steps = [*one, *(np.ptp(x) if two else x.std() for x, two in zip(regressors, two_valued))]
    uneven = bool(data.factors or any(two_valued) or (regression.root is not None and np.ptp(regression.root)))
    return Model(
        regression,
        terms,
        intercept,
        len(dummies),
        uneven,
        units,
        y,
        tuple(notes),
        _periods(data),
        np.multiply(steps, own_units),
        fitted,
    )


def _least_squares(
    data: Observations, y: Array, roles: list[dict[str, Array]], absorbed: list[Block]
) -> tuple[Regression, Fit]:
    regression = fit(y, roles[0], roles[1], roles[2], data.site, data.root, absorbed)
    weights = np.ones(len(y)) if data.root is None else data.root**2
    explained = 1 - weights @ regression.residuals**2 / (weights @ (y - np.average(y, weights=weights)) ** 2)
    return regression, Fit(float(explained), regression.deviation, regression.residuals * data.unit)


def _reweighted(
    data: Observations, covariates: dict[str, Array], large: list[Factor], root: Array, progress: Progress
) -> tuple[Regression, Fit]:
    """A logit or Poisson fit, as the weighted least squares of its last step."""
    family, y, weights = FAMILIES[data.model], data.y * data.unit, root**2
    found = fit_glm(family, y, data.offset, weights, covariates, large, progress)
    root = root * np.sqrt(found.variances)
    root, largest = root / root.max(), root.max()
    working = found.predictor - data.offset + found.residuals
    regression = fit(working, covariates, {}, {}, data.site, root, absorbing(large, root))
    left, whole = (family.deviance(y, x, weights) for x in (found.predictor, family.start(y, data.offset, weights)))
    deviation = 1 / largest / np.sqrt(data.largest_weight)
    pearson = found.residuals * np.sqrt(found.variances)
    return replace(regression, reweighted=True), Fit(1 - left / whole, deviation, pearson, found.means)


def _periods(data: Observations) -> Array | None:
    """Of the factors that vary within sites and whose levels each have many sites, the one that varies most."""
    pairs = [len(np.unique(data.site.astype(np.int64) * len(f.levels) + f.codes)) for f in data.factors]
    crossed = [
        (count, factor.name, factor.codes)
        for count, factor in zip(pairs, data.factors)
        if count > 1.5 * max(len(data.sites), len(factor.levels)) and len(factor.levels) <= MOST_PERIODS
    ]
    return max(crossed, key=lambda entry: entry[:2])[2] if crossed else None


def _require_terms(data: Observations, terms: dict[str, Array], difference: bool) -> None:
    if not terms and data.factors:
        raise InputError(
            "“{name}” has {count} levels, which are absorbed and get no terms, so nothing is left to estimate. Add a "
            "covariate; or, for each level's mean, make it the group field.",
            name=data.factors[0].name,
            count=len(data.factors[0].levels),
        )
    if not terms and difference:
        raise InputError("Differencing removes the mean, so it is for regressions. Add a covariate, or turn it off.")
