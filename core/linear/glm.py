"""Logit and Poisson regression, by reweighted least squares."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Callable

import numpy as np
from scipy import special

from ..arrays import Array
from ..errors import Count, InputError, some
from ..progress import Progress
from .basis import orthonormal
from .columns import Factor
from .span import absorbing, without

MOST_STEPS = 100
LEAST_VARIANCE = 1e-13  # of a fitted value, beside the largest


@dataclass(frozen=True)
class Family:
    """Of outcomes from 0 to `most`."""

    most: float
    link: Callable[[Array], Array]
    mean: Callable[[Array], Array]  # of the linear predictor
    variance: Callable[[Array], Array]  # likewise
    cumulant: Callable[[Array], Array]  # likewise; an outcome y has the log likelihood y·η − cumulant(η)

    def deviance(self, y: Array, predictor: Array, weights: Array) -> float:
        best = special.xlogy(y, y) + (special.xlogy(1 - y, 1 - y) if self.most == 1 else -y)
        return float(2 * weights @ (best - y * predictor + self.cumulant(predictor)))

    def start(self, y: Array, offset: Array, weights: Array) -> Array:
        """The linear predictor of an intercept alone. A logit has no offset."""
        return offset + self.link(weights @ y / (weights @ np.exp(offset)))


def _exp(predictor: Array) -> Array:
    return np.exp(np.minimum(predictor, 600))


FAMILIES = {
    "logit": Family(
        1, special.logit, special.expit, lambda x: special.expit(x) * special.expit(-x), lambda x: np.logaddexp(0, x)
    ),
    "poisson": Family(np.inf, np.log, _exp, _exp, _exp),
}


@dataclass(frozen=True)
class Fitted:
    """At convergence the fit is least squares of `predictor` − offset + `residuals`, weighted by the `variances`."""

    predictor: Array
    means: Array
    variances: Array
    residuals: Array  # on the predictor's scale


def fit_glm(
    family: Family,
    y: Array,
    offset: Array,
    weights: Array,
    covariates: dict[str, Array],
    factors: Sequence[Factor],
    progress: Progress,
    sinking: bool = False,
) -> Fitted:
    """Newton's method, with the `factors` absorbed.

    Where the terms predict some outcomes without fail, a coefficient has no finite estimate. That is an error, unless
    those outcomes' means may be left `sinking` towards their bound.
    """
    predictor = family.start(y, offset, weights)
    deviance = family.deviance(y, predictor, weights)
    for _ in range(MOST_STEPS):
        progress.check()
        means, variances = family.mean(predictor), family.variance(predictor)
        variances = np.maximum(variances, LEAST_VARIANCE * variances.max())
        root = np.sqrt(weights * variances)
        absorbed, scaled = absorbing(factors, root), root * (y - means) / variances
        basis, to_terms = orthonormal(covariates, root, absorbed)
        step = (scaled - without(absorbed, scaled) + basis @ (basis.T @ scaled)) / root
        if not sinking and (perfect := _separated(family, y, step)):
            slopes = (to_terms @ (basis.T @ scaled))[0 if absorbed else 1 :]
            raise _separation(covariates, slopes, factors, perfect)
        if np.average(np.abs(step), weights=root**2) < 1e-11 * (100 if sinking else 1):
            return Fitted(predictor, means, variances, (y - means) / variances)
        rounding = 1e-12 * (weights @ (np.abs(y * predictor) + family.cumulant(predictor)))
        while (lower := family.deviance(y, predictor + step, weights)) > deviance + rounding:
            step /= 2
        predictor, deviance = predictor + step, lower
    raise InputError("The fit does not converge. Take the logarithm of a skewed covariate, or remove one.")


def poisson_means(
    counts: Array, exposure: Array, covariates: dict[str, Array], factors: Sequence[Factor], progress: Progress
) -> Array:
    """The fitted counts, exposure·exp(xβ). With one factor alone, that is indirect standardisation."""
    arguments = np.log(exposure), np.ones(len(counts)), covariates, factors, progress
    return np.maximum(fit_glm(FAMILIES["poisson"], counts, *arguments, sinking=True).means, np.finfo(float).tiny)


def _separated(family: Family, y: Array, step: Array) -> int:
    """How many predictions the step moves, if it moves each only towards an outcome that lies at a bound."""
    slack = 1e-7 * min(np.abs(step).max(), 10)
    towards = ((step < 0) & (y == 0)) | ((step > 0) & (y == family.most))
    separated = np.abs(step).max() > 0.5 and (towards | (np.abs(step) <= slack)).all()
    return int(np.sum(np.abs(step) > 1000 * slack)) if separated else 0


def _separation(covariates: dict[str, Array], slopes: Array, factors: Sequence[Factor], count: int) -> InputError:
    moved = np.abs(slopes) * [np.ptp(column) for column in covariates.values()]
    names = [name for name, own in zip(covariates, moved) if own > max(0.2 * moved.max(), 0.01)]
    return InputError(
        "The outcome of {count:# feature|# features} is predicted without fail by {terms} (separation), so no "
        "estimate is finite. Remove that term, or merge a class in which the outcome never varies with another.",
        count=Count(count),
        terms=some(f"“{name}”" for name in names or [factor.name for factor in factors]),
    )
