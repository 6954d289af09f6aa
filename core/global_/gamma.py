"""Moran's I, Geary's c, Getis–Ord G, join counts, and the caller's own cross-product."""

from __future__ import annotations

from functools import partial
from typing import Any, Callable

from ..arrays import Array, numbers, require_choice, require_variation, restored_decimals
from ..errors import InputError
from ..labels import class_codes
from ..linear.columns import named_columns, named_factors
from ..progress import SILENT, Progress
from ..rates import levelled_rate, standardised_rate, usable_base
from ..weights.graph import Weights
from ..weights.participants import canonical_order, participants
from .automatic import by_method
from .engine import CrossProductTests, GlobalResult, Settings
from .joins import join_counts
from .products import PRODUCTS, Custom
from .residuals import require_fitting, residual_test

STATISTICS = ("moran", "geary", "g", "join_counts")


def global_test(
    values: Any,
    weights: Weights,
    statistic: str | Callable[[Array, Array], Any] = "moran",
    method: str = "auto",
    alternative: str = "two-sided",
    permutations: int = 999,
    seed: int = 0,
    base: Any = None,
    progress: Progress = SILENT,
    *,
    covariates: Any = None,
    factors: Any = None,
) -> GlobalResult:
    """Test a whole map by γ = Σᵢⱼ wᵢⱼ λ(yᵢ, yⱼ), against the null that any arrangement of its values is as likely.

    `statistic` is moran, geary, g, join_counts (the values are then classes) or a function λ of two arrays.
    Methods: moments (Cliff and Ord's exact mean and variance, with a normal tail), bound and empirical_beta
    (Kashlak and Yuan's Theorem 3.2 and Algorithm 1), and permutation, which lists every distinct arrangement
    if there are no more than `permutations`. Auto keeps the normal tail where that is sound or the result beyond
    doubt. Elsewhere it permutes, beyond `permutations` if p is small. The result's `method` says which it did.

    With a `base`, the `values` are counts of events, and the test is of the standardised rates.

    With `covariates` (numbers) or `factors` (categories), each an n × k array or a mapping from names to columns, the
    test is Moran's of the least-squares residuals, with the moments that allow for the fit. Up to 2,000 features, auto
    then gives the p-value that is exact for normal errors, unless permutations show it to be too small for these.

    >>> from ..weights.distance import distance_band
    >>> rook = distance_band([(x, y) for y in range(3) for x in range(3)], 1)
    >>> block = [1, 1, 0, 1, 1, 0, 0, 0, 0]
    >>> result = global_test(block, rook, lambda a, b: (a - b) ** 2, "permutation", "less")
    >>> round(result.statistic, 9), len(result.null), round(result.pvalue * 126, 9)
    (8.0, 126, 12.0)
    """
    settings = Settings(method, alternative, permutations, seed)
    if not callable(statistic):
        require_choice("statistic", statistic, STATISTICS)
    regressors, categories = named_columns(covariates, "x", weights.n), named_factors(factors, weights.n)
    if regressors or categories:
        require_fitting(statistic, method, rates=base is not None)
        return residual_test(numbers(values, weights.n), regressors, categories, weights, settings, progress)
    classes: list[Any] = []
    if statistic == "join_counts":
        if base is not None:
            raise InputError("Join counts compare classes, not rates. Clear the base field.")
        values, classes = class_codes(values)
    columns = [numbers(values, weights.n)] + ([] if base is None else [usable_base(base, weights.n)])
    rows, graph = participants(weights, *columns, least=4)
    columns = [restored_decimals(column[rows]) for column in columns]
    order = partial(canonical_order, graph, *columns)
    if statistic == "join_counts":
        return by_method(join_counts(columns[0], classes, graph, order), settings, graph, progress)
    values = columns[0] if len(columns) == 1 else (levelled_rate if statistic == "g" else standardised_rate)(*columns)
    require_variation(values)
    product = Custom(values, statistic, progress.quiet()) if callable(statistic) else PRODUCTS[statistic](values)
    tests = CrossProductTests([product], lambda maps: product.gammas(graph, maps)[None], values, graph, order)
    return by_method(lambda *asked: tests(*asked)[0], settings, graph, progress)
