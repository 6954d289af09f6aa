"""The result of `scpc`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ..arrays import Array
from ..errors import Message
from ..linear.columns import Factor
from .joint import JointResult
from .persistence import Persistence
from .robustness import Robustness


@dataclass(frozen=True)
class Intervals:
    """An entry per term: the intercept or mean, the covariates, the endogenous variables, the levels of factors.

    A level that rests on too few locations has NaN.
    """

    std_error: Array
    critical_value: Array
    low: Array
    high: Array
    pvalue: Array


@dataclass(frozen=True)
class SCPCResult(Intervals):
    estimate: Array
    terms: tuple[str, ...]
    q: int
    ordinary: Intervals  # assuming independent observations or, with clusters, independent clusters
    path: str  # exact or large
    n: int  # observations that took part
    locations: int
    residuals: Array  # per input row; NaN where it takes no part
    components: Array  # likewise, a column per principal component, each with variance 1
    joint: JointResult | None
    robustness: Robustness | None
    sensitivity: dict[float, tuple[int, Intervals]]  # q and the intervals, by assumed average correlation
    notes: tuple[Message, ...]
    effective_sites: Array  # per term, how many sites of equal influence would carry it as evenly
    persistence: Persistence  # of the residuals, which for a mean are the field
    intercept: bool  # whether the first term is one
    factors: tuple[Factor, ...]  # each with its levels, and its reference level unless it is absorbed
    differenced: Array | None  # the outcome after differencing, per input row
    in_levels: Array | None = None  # with differencing, each term's estimate without it
    model: str = "linear"
    textbook: Intervals | None = None  # for independent errors with the model's own variance
    robust: Intervals | None = None  # for unequal variances, and for correlation within any clusters
    conley: Intervals | None = None  # if there is a cutoff
    explained: float = float("nan")  # R², or for a logit or a Poisson model the share of the deviance
    dispersion: float = float("nan")  # of those models: the outcome's variance over the one that they assume
    fitted: Array | None = None  # their probability or count, per input row
    effect_steps: Array | None = None  # each regressor's standard deviation, or its step if it has two values
    half_distance: float = float("nan")  # at which the strongest correlation that is allowed for halves

    @property
    def is_mean(self) -> bool:
        return self.intercept and len(self.terms) == 1

    @property
    def references(self) -> dict[str, Any]:
        """For each level's term, the level that it is compared with."""
        return {term: factor.reference for factor in self.factors for term in factor.terms()}
