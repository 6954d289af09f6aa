"""One engine for every cross-product statistic."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Callable

import numpy as np
from scipy import special

from ..arrays import Array, require_choice, require_count
from ..errors import Message
from ..local.bounds import require_equal_weights
from ..progress import Progress
from ..pvalues import ALTERNATIVES, SMALLEST, from_tails, require_two_sided
from ..weights.graph import Weights
from . import moments
from .arrangements import count_arrangements, over_all, over_shuffles
from .normal_tail import GraphShape, null_skewness
from .products import Product

METHODS = ("moments", "bound", "empirical_beta", "permutation", "auto")


@dataclass(frozen=True)
class GlobalResult:
    statistic: float
    expected: float
    variance: float
    z: float
    pvalue: float
    p_bound: float  # Kashlak–Yuan, two-sided; NaN where the weights do not allow it
    gamma: float  # the raw cross-product
    null: Array  # the statistic for each arrangement, if the method made any
    enumerated: bool  # whether those are all the distinct arrangements
    n: int  # features that took part
    classes: tuple[object, ...] = ()  # for a join count, its two classes; none for all unlike joins together
    joins: tuple[GlobalResult, ...] = ()  # for join counts, a result per kind of join
    notes: tuple[Message, ...] = ()
    method: str = "moments"  # the one that was used; for residuals it may be exact
    skewness: float = 0.0  # a rough measure of the null's departure from normal; infinite if unknown
    residuals: Array | None = None  # of a regression, if they were tested; per feature, with NaN where it takes no part


@dataclass(frozen=True)
class Settings:
    method: str
    alternative: str
    permutations: int
    seed: int

    def __post_init__(self) -> None:
        require_choice("method", self.method, METHODS)
        require_choice("alternative", self.alternative, ALTERNATIVES)
        if self.method in ("bound", "empirical_beta"):
            require_two_sided(self.alternative)
        if self.shuffles or self.method == "auto":
            require_count("permutations", self.permutations, 10 if self.method == "empirical_beta" else 1)
            require_count("seed", self.seed, 0)

    @property
    def shuffles(self) -> bool:
        return self.method in ("empirical_beta", "permutation")


class CrossProductTests:
    """Tests of several λ on the same arrangements. `gammas` gives a row per λ and a column per arrangement.

    Call it with each method that is wanted. The moments are worked out once, and permutations are only ever added.
    Shuffles are drawn for the features in the `order` that this gives, so that the order of the rows plays no part.
    """

    def __init__(
        self,
        products: Sequence[Product],
        gammas: Callable[[Array], Array],
        values: Array,
        weights: Weights,
        order: Callable[[], Array],
    ) -> None:
        self.products, self.gammas, self.values, self.weights = products, gammas, values, weights
        self._order = lru_cache(order)
        self._shuffled: Array = np.empty((len(products), 0))
        self._graph, self._shape = moments.Parts.of_matrix(weights.matrix), GraphShape.of(weights)
        counts, self._strength = weights.neighbour_counts.astype(float), weights.per_row(np.add)
        self._spread = self._strength**2 * (weights.n - 1 - counts) / (counts * (weights.n - 1))
        observed = np.arange(weights.n)[:, None]
        bounds = self._bounds(observed)[:, 0] if weights.equal_within_rows else np.full(len(products), np.nan)
        self._observed = gammas(observed)[:, 0]
        self._moments = [
            (moments.expectation(self._graph, one.parts), moments.variance(self._graph, one.parts)) for one in products
        ]
        self._untested = [self._described(row, float(bound)) for row, bound in enumerate(bounds)]

    def __call__(self, settings: Settings, progress: Progress) -> list[GlobalResult]:
        if settings.method in ("bound", "empirical_beta"):
            require_equal_weights(self.weights)
        enumerated = settings.method == "permutation" and count_arrangements(self.values) <= settings.permutations
        null: Array = np.empty((len(self.products), 0))
        null_bounds = null
        if enumerated:
            null = over_all(self.gammas, self.values, self._batch, progress)
        elif settings.method == "permutation":
            more = self._over_shuffles(self.gammas, self._shuffled.shape[1], settings, progress)
            null = self._shuffled = np.hstack([self._shuffled, more])
        elif settings.method == "empirical_beta":
            null_bounds = self._over_shuffles(self._bounds, 0, settings, progress)

        results = []
        for row, (product, gamma, (mean, variance)) in enumerate(zip(self.products, self._observed, self._moments)):
            deviation, untested = np.sqrt(variance), self._untested[row]
            if not variance:
                pvalue = 1.0
            elif settings.method == "moments":
                tails = special.ndtr((product.continuity + np.array([gamma - mean, mean - gamma])) / deviation)
                pvalue = float(from_tails(tails[0], tails[1], settings.alternative))
            elif settings.method == "permutation":
                excess, slack, own = null[row] - gamma, 1e-9 * deviation, 0 if enumerated else 1
                tails = (own + np.array([np.sum(excess <= slack), np.sum(excess >= -slack)])) / (own + len(excess))
                pvalue = float(from_tails(tails[0], tails[1], settings.alternative))
            else:
                pvalue = _beta_corrected(untested.p_bound, null_bounds[row])
            shown = (null[row] + product.constant * self._graph.total) * product.scale(self._graph.total)
            results.append(replace(untested, pvalue=pvalue, null=shown, enumerated=enumerated, method=settings.method))
        return results

    @property
    def _batch(self) -> float:
        return min(1000, 4e6 / self.weights.matrix.nnz)

    def _over_shuffles(
        self, measure: Callable[[Array], Array], done: int, settings: Settings, progress: Progress
    ) -> Array:
        order, shuffles = self._order(), range(done, settings.permutations)
        rank = np.argsort(order)
        return over_shuffles(
            lambda drawn: measure(order[drawn[rank]]), len(order), shuffles, settings.seed, self._batch, progress
        )

    def _bounds(self, arrangements: Array) -> Array:
        """Theorem 3.2: Q(½, t²/4υ²). Row-standardising scales each feature's term by 1/mᵢ."""
        found = self.gammas(arrangements)
        for row, product in enumerate(self.products):
            t = found[row] - self._strength @ product.term_means[arrangements]
            scale = 2 * np.sqrt(self._spread @ product.term_variances[arrangements])
            found[row] = special.erfc(np.divide(np.abs(t), scale, np.zeros(len(t)), where=scale > 0))
        return np.maximum(found, SMALLEST)

    def _described(self, row: int, bound: float) -> GlobalResult:
        """All that does not depend on the method."""
        product, gamma, (mean, variance) = self.products[row], self._observed[row], self._moments[row]
        scale, constant = product.scale(self._graph.total), product.constant * self._graph.total
        return GlobalResult(
            statistic=_tidy((gamma + constant) * scale, product),
            expected=float((mean + constant) * scale),
            variance=float(variance * scale**2),
            z=float((gamma - mean) / np.sqrt(variance)) if variance else 0.0,
            pvalue=np.nan,
            p_bound=bound,
            gamma=_tidy(float(gamma + constant) * product.unit, product),
            null=np.empty(0),
            enumerated=False,
            n=self.weights.n,
            skewness=null_skewness(self._shape, self._graph, product),
        )


def _tidy(value: float, product: Product) -> float:
    """Counts stay whole, though a constant was taken off and added back."""
    return float(np.round(value, 6) if product.continuity else value)


def _beta_corrected(observed: float, shuffled: Array) -> float:
    """Algorithm 1: the CDF, at the observed bound, of a beta distribution fitted to the shuffled maps' bounds."""
    if not len(shuffled):
        return float(observed)
    mean, variance = shuffled.mean(), shuffled.var(ddof=1)
    if not 0 < variance < mean * (1 - mean):  # no beta distribution has these moments
        return float((1 + np.sum(shuffled <= observed * (1 + 1e-9))) / (1 + len(shuffled)))
    size = mean * (1 - mean) / variance - 1
    return float(max(special.betainc(mean * size, (1 - mean) * size, observed), SMALLEST))
