"""From the observations to the regression, and to the terms of it that are reported."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array
from ..errors import InputError, Message, some
from ..geometry.ellipsoid import Surface
from ..linear.span import absorbing, dense, indicators, spanning
from .data import Given, Observations
from .difference import Differencing
from .regression import Regression, fit

INTERCEPT = "Intercept"
MOST_PERIODS = 1000  # whose square is decomposed for each term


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

    @property
    def is_level(self) -> Array:
        return np.arange(len(self.terms)) >= len(self.terms) - self.levels

    @property
    def is_reference(self) -> Array:
        """True for an intercept that belongs to the reference levels, and so may rest on one cluster as they may."""
        return np.arange(len(self.terms)) < (self.intercept and self.levels > 0)

    def leading(self) -> Model:
        """Without the levels' terms, but for the first if there is no other regressor."""
        count = max(len(self.terms) - self.levels, min(self.intercept + 1, len(self.terms)))
        return replace(
            self,
            regression=self.regression.only(list(range(count))),
            terms=self.terms[:count],
            levels=int(self.is_level[:count].sum()),
            units=self.units[:count],
        )


def require_roles(given: Given) -> None:
    factors = [factor.name for factor in given.factors]
    numeric = [*given.covariates, *given.endogenous, *given.instruments]
    if shared := [name for name in numeric[len(given.covariates) :] if name in given.covariates] + [
        name for name in factors if name in numeric
    ]:
        raise InputError("These fields are given in two roles: {names}. Keep each in one.", names=some(shared))


def make_model(data: Observations, geographic: Surface, difference: bool) -> Model:
    dummies = {term: column for factor in data.factors for term, column in factor.dummies().items()}
    large = [factor for factor in data.factors if factor.absorbed]
    roles = [{**data.covariates.values, **dummies}, data.endogenous.values, data.instruments.values]
    _require_terms(data, roles[0] or roles[1], difference)
    y, root, notes = data.y, np.ones(len(data.y)) if data.root is None else data.root, []
    if difference:
        transform = Differencing(data.places, geographic)
        y, roles = transform(y), [transform.named(role) for role in roles]
        effects = [transform(dense(indicators(factor.codes))) for factor in large]
        absorbed = [spanning(root[:, None] * np.column_stack([np.ones(len(y)), *effects]))] if large else []
        if transform.dropped > 1:
            text = Message(
                "Features that share a place with another: {count}. Differencing compares places, so what differs "
                "between such features is left out.",
                count=transform.dropped - 1,
            )
            notes.append(text)
    else:
        absorbed = absorbing(large, root)
    regression = fit(y, roles[0], roles[1], roles[2], data.site, data.root, absorbed)

    intercept, first = not (large or difference), 0 if large else 1
    covariates, levels, endogenous = np.split(
        first + np.arange(len(roles[0]) + len(roles[1])), [len(data.covariates.values), len(roles[0])]
    )
    regression = regression.only([*[0] * intercept, *covariates, *endogenous, *levels])
    terms = (*[INTERCEPT] * intercept, *data.covariates.values, *data.endogenous.values, *dummies)
    own_units = [*[1.0] * intercept, *data.covariates.units, *data.endogenous.units, *[1.0] * len(dummies)]
    units = np.array([data.unit / own for own in own_units])
    if not (np.isfinite(units) & (units > 0)).all():
        raise InputError("A coefficient is too large or too small to be held as a number. Change a field's unit.")
    numeric = (*data.covariates.values.values(), *data.endogenous.values.values())
    uneven = bool(data.factors or np.ptp(root) or any(((x == x.min()) | (x == x.max())).all() for x in numeric))
    return Model(regression, terms, intercept, len(dummies), uneven, units, y, tuple(notes), _periods(data))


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
