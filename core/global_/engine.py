"""One engine for every cross-product statistic."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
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


def cross_product_tests(
    products: Sequence[Product],
    gammas: Callable[[Array], Array],
    values: Array,
    weights: Weights,
    settings: Settings,
    progress: Progress,
) -> list[GlobalResult]:
    """Test several λ on the same arrangements. `gammas` gives a row per λ and a column per arrangement."""
    if settings.method in ("bound", "empirical_beta"):
        require_equal_weights(weights)
    n, graph = weights.n, moments.Parts.of_matrix(weights.matrix)
    counts, strength = weights.neighbour_counts.astype(float), weights.per_row(np.add)
    spread = strength**2 * (n - 1 - counts) / (counts * (n - 1))

    def bounds(arrangements: Array) -> Array:
        """Theorem 3.2: Q(½, t²/4υ²). Row-standardising scales each feature's term by 1/mᵢ."""
        found = gammas(arrangements)
        for row, product in enumerate(products):
            t = found[row] - strength @ product.term_means[arrangements]
            scale = 2 * np.sqrt(spread @ product.term_variances[arrangements])
            found[row] = special.erfc(np.divide(np.abs(t), scale, np.zeros(len(t)), where=scale > 0))
        return np.maximum(found, SMALLEST)

    observed = np.arange(n)[:, None]
    batch = min(1000, 4e6 / weights.matrix.nnz)
    enumerated = settings.method == "permutation" and count_arrangements(values) <= settings.permutations
    null = null_bounds = np.empty((len(products), 0))
    if enumerated:
        null = over_all(gammas, values, batch, progress)
    elif settings.method == "permutation":
        null = over_shuffles(gammas, n, settings.permutations, settings.seed, batch, progress)
    elif settings.method == "empirical_beta":
        null_bounds = over_shuffles(bounds, n, settings.permutations, settings.seed, batch, progress)
    p_bounds = bounds(observed)[:, 0] if weights.equal_within_rows else np.full(len(products), np.nan)

    results, shape = [], GraphShape.of(weights)
    for row, (product, gamma) in enumerate(zip(products, gammas(observed)[:, 0])):
        mean, variance = moments.expectation(graph, product.parts), moments.variance(graph, product.parts)
        deviation = np.sqrt(variance)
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
            pvalue = _beta_corrected(p_bounds[row], null_bounds[row])
        scale, constant = product.scale(graph.total), product.constant * graph.total
        results.append(
            GlobalResult(
                statistic=_tidy((gamma + constant) * scale, product),
                expected=float((mean + constant) * scale),
                variance=float(variance * scale**2),
                z=float((gamma - mean) / deviation) if variance else 0.0,
                pvalue=pvalue,
                p_bound=float(p_bounds[row]),
                gamma=_tidy(float(gamma + constant) * product.unit, product),
                null=(null[row] + constant) * scale,
                enumerated=enumerated,
                n=n,
                method=settings.method,
                skewness=null_skewness(shape, graph, product),
            )
        )
    return results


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
