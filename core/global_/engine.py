"""One engine for every cross-product statistic, by every method but the automatic one."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Callable

import numpy as np
from scipy import special

from ..arrays import Array
from ..inference.null import NullDistribution
from ..inference.verdict import Verdict
from ..local.bounds import require_equal_weights
from ..progress import Progress
from ..pvalues import SMALLEST
from ..weights.graph import Weights
from . import moments
from .arrangements import Measure, batch_size, count_arrangements, over_all, over_shuffles
from .normal_tail import GraphShape, null_skewness
from .products import Product
from .result import ALPHA, BOUND_METHODS, GlobalResult, Settings
from .tails import with_ranks, with_tails, without_variation


class CrossProductTests:
    """Tests of several λ on the same arrangements of one map.

    Call it with each method that is wanted. The moments are worked out once, and permutations are only ever added.

    Args:
        products: The functions λ.
        gammas: A function from arrangements to γ, with a row per product and a column per arrangement.
        values: The map.
        weights: Its neighbours.
        order: A function that gives the features in an order which ignores that of the rows. Shuffles are drawn in it.
    """

    def __init__(
        self,
        products: Sequence[Product],
        gammas: Measure,
        values: Array,
        weights: Weights,
        order: Callable[[], Array],
    ) -> None:
        self.products = products
        self.gammas = gammas
        self.values = values
        self.weights = weights
        self._order = lru_cache(order)
        self._batch = batch_size(weights.matrix.nnz)
        self._shuffled_gammas: Array = np.empty((len(products), 0))

        self._graph = moments.Parts.of_matrix(weights.matrix)
        self._shape = GraphShape.of(weights)
        self._means = [moments.expectation(self._graph, product.parts) for product in products]
        self._variances = [moments.variance(self._graph, product.parts) for product in products]

        # The bound's rᵢ and ηᵢ (methods/global.md, eq. 7).
        counts = weights.neighbour_counts.astype(float)
        self._row_sums = weights.per_row(np.add)
        self._eta = self._row_sums**2 * (weights.n - 1 - counts) / (counts * (weights.n - 1))

        as_observed = np.arange(weights.n)[:, None]
        self._observed_gammas = gammas(as_observed)[:, 0]
        if weights.equal_within_rows:
            self._bound_scores = self._scores_for_bound(as_observed)[:, 0]
        else:
            self._bound_scores = np.full(len(products), np.nan)
        self._untested = [self._description(row) for row in range(len(products))]

    def __call__(self, settings: Settings, progress: Progress) -> list[GlobalResult]:
        """Return a result for each product."""
        if settings.method in BOUND_METHODS:
            results = self._by_bound(settings, progress)
        elif settings.method == "permutation":
            results = self._by_permutation(settings, progress)
        else:
            results = self._by_moments(settings.alternative)
        results = [result if result.variance else without_variation(result, settings.alternative) for result in results]
        return [replace(result, method=settings.method) for result in results]

    def _description(self, row: int) -> GlobalResult:
        """Return all of one product's result that does not depend on the method."""
        product = self.products[row]
        gamma = self._observed_gammas[row]
        mean = self._means[row]
        variance = self._variances[row]
        scale = product.scale(self._graph.total)
        constant = product.constant * self._graph.total
        return GlobalResult(
            statistic=_whole_if_count((gamma + constant) * scale, product),
            expected=float((mean + constant) * scale),
            variance=float(variance * scale**2),
            z=float((gamma - mean) / np.sqrt(variance)) if variance else 0.0,
            pvalue=np.nan,
            p_bound=float(_bound(self._bound_scores[row])),
            gamma=_whole_if_count(float(gamma + constant) * product.unit, product),
            null=np.empty(0),
            enumerated=False,
            n=self.weights.n,
            skewness=null_skewness(self._shape, self._graph, product),
            statistic_name=product.name,
            upper_side=product.upper_side,
        )

    def _by_moments(self, alternative: str) -> list[GlobalResult]:
        """Return the results from the normal tail, corrected for a count's continuity (methods/global.md, eq. 6)."""
        results = []
        for row, product in enumerate(self.products):
            departure = self._observed_gammas[row] - self._means[row]
            deviation = np.sqrt(self._variances[row]) or np.inf  # the tails of a constant are not used
            lower = special.ndtr((product.continuity + departure) / deviation)
            upper = special.ndtr((product.continuity - departure) / deviation)
            results.append(with_tails(self._untested[row], lower, upper, alternative))
        return results

    def _by_permutation(self, settings: Settings, progress: Progress) -> list[GlobalResult]:
        """Return the results from all the distinct arrangements, or from random ones if those are too many."""
        enumerated = count_arrangements(self.values) <= settings.permutations
        if enumerated:
            null_gammas = over_all(self.gammas, self.values, self._batch, progress)
        else:
            further = range(self._shuffled_gammas.shape[1], settings.permutations)
            further_gammas = self._over_shuffles(self.gammas, further, settings.seed, progress)
            self._shuffled_gammas = np.hstack([self._shuffled_gammas, further_gammas])
            null_gammas = self._shuffled_gammas

        results = []
        total_weight = self._graph.total
        for row, product in enumerate(self.products):
            statistics = (null_gammas[row] + product.constant * total_weight) * product.scale(total_weight)
            result = replace(self._untested[row], null=statistics, enumerated=enumerated)
            # The ranks are those of γ without its constant, beside which real differences could pass for ties.
            null = NullDistribution(null_gammas[row], exhaustive=enumerated)
            results.append(with_ranks(result, null, self._observed_gammas[row], settings.alternative))
        return results

    def _by_bound(self, settings: Settings, progress: Progress) -> list[GlobalResult]:
        """Return the results from Kashlak and Yuan's bound, with or without their empirical correction."""
        require_equal_weights(self.weights)
        if settings.method == "empirical_beta":
            shuffles = range(settings.permutations)
            shuffled_bounds = _bound(self._over_shuffles(self._scores_for_bound, shuffles, settings.seed, progress))

        results = []
        for row, result in enumerate(self._untested):
            if settings.method == "empirical_beta":
                result = _beta_corrected(result, shuffled_bounds[row])
            else:
                result = replace(result, pvalue=result.p_bound)
            leaning = result.upper_side if self._bound_scores[row] >= 0 else -result.upper_side
            results.append(replace(result, verdict=Verdict((1, -1), leaning, result.pvalue, ALPHA)))
        return results

    def _scores_for_bound(self, arrangements: Array) -> Array:
        """Return t/2υ for each product and arrangement (methods/global.md, eq. 7), or 0 where υ is 0."""
        scores = self.gammas(arrangements)
        for row, product in enumerate(self.products):
            t = scores[row] - self._row_sums @ product.term_means[arrangements]
            two_upsilon = 2 * np.sqrt(self._eta @ product.term_variances[arrangements])
            scores[row] = np.divide(t, two_upsilon, np.zeros(len(t)), where=two_upsilon > 0)
        return scores

    def _over_shuffles(self, measure: Measure, shuffles: range, seed: int, progress: Progress) -> Array:
        """Return the measure of these shuffles, which are the same maps however the rows are sorted."""
        order = self._order()
        rank = np.argsort(order)

        def measure_in_order(arrangements: Array) -> Array:
            return measure(order[arrangements[rank]])

        return over_shuffles(measure_in_order, len(order), shuffles, seed, self._batch, progress)


def _whole_if_count(value: float, product: Product) -> float:
    """Return the value. A count is rounded, because a constant was taken off it and added back."""
    return float(np.round(value, 6) if product.continuity else value)


def _bound(scores: Array) -> Array:
    """Return the bound of Kashlak and Yuan's Theorem 3.2, erfc(|t|/2υ), from the scores t/2υ."""
    return np.maximum(special.erfc(np.abs(scores)), SMALLEST)


def _beta_corrected(result: GlobalResult, shuffled_bounds: Array) -> GlobalResult:
    """Return the result with the p-value of Kashlak and Yuan's Algorithm 1 (methods/global.md, eq. 8).

    That is the lower tail, at the observed bound, of a beta distribution fitted to the bounds of shuffled maps.
    """
    mean = shuffled_bounds.mean()
    variance = shuffled_bounds.var(ddof=1)
    if not 0 < variance < mean * (1 - mean):  # no beta distribution has these moments
        null = NullDistribution(shuffled_bounds)
        return replace(result, pvalue=float(null.lower_tail(result.p_bound)), smallest_pvalue=null.resolution())
    concentration = mean * (1 - mean) / variance - 1
    pvalue = special.betainc(mean * concentration, (1 - mean) * concentration, result.p_bound)
    return replace(result, pvalue=float(max(pvalue, SMALLEST)))
