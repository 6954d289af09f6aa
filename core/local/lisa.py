"""Local Moran, Geary, Gi, Gi*, join counts and multivariate Geary."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from ..arrays import Array, require_choice, spread, standardised
from ..errors import InputError, Message, Remark
from ..progress import SILENT, Progress
from ..pvalues import from_tails
from ..weights.graph import Weights
from .analysed import Analysed, analysed
from .counts import geary_guard
from .joins import join_count_test
from .methods import Method, tested
from .moments import local_gamma
from .result import LocalResult, patterns

STATISTICS = ("moran", "geary", "g", "g_star", "join_count", "multivariate_geary")

NO_RATIO = Message(
    "The statistic is left empty: it is a share of the field's total, which needs values that are not negative. "
    "The z-scores, p-values and classes do not depend on it."
)


def local_test(
    values: Any,
    weights: Weights,
    statistic: str = "moran",
    method: str = "exact",
    alternative: str = "two-sided",
    permutations: int = 9999,
    seed: int = 0,
    base: Any = None,
    lag_values: Any = None,
    progress: Progress = SILENT,
    *,
    earlier: Any = None,
    more_values: Sequence[Any] = (),
    category: Any = None,
) -> LocalResult:
    """Test each feature against the null that its own value stays while all others are permuted.

    Islands and missing values take no part and get NaN.

    Args:
        values: One per feature. For join_count they are classes, as text or numbers.
        weights: The neighbours, with any weights.
        statistic: With z the standardised values (divisor n), as in Anselin (1995, 2019) and Getis and Ord:
            moran zᵢ·Σwᵢⱼzⱼ; geary Σwᵢⱼ(zᵢ − zⱼ)²; multivariate_geary, its mean over the fields;
            g Σwᵢⱼyⱼ/Σ_(j≠i) yⱼ; g_star, where i is its own neighbour and its value is permuted with the rest;
            join_count, the number of neighbours in the feature's class.
        method: exact, beta (Kashlak and Yuan's bound), permutation or normal. Exact simulates only for a feature whose
            tail it cannot compute to within a few percent, and `permuted` counts those.
        alternative: two-sided, greater or less. It refers to the statistic.
        permutations: For the permutation method.
        seed: For whatever is simulated.
        base: The population at risk, of which the `values` count events. The test is then of the standardised rates,
            and no tail is smaller than the binomial one of the neighbourhood's events. The ratio of g and g_star is
            that of the smoothed rates.
        lag_values: The neighbours' values, for bivariate moran or for the co-location of join_count.
        progress: Reports progress, and cancels.
        earlier: The values at an earlier date. The change since then is tested.
        more_values: The further fields of multivariate_geary, each with a value per feature.
        category: The one class that join_count tests. By default it is the 1 of a 0/1 field, and otherwise every class.

    >>> from ..weights.distance import distance_band
    >>> chain = distance_band([(x, 0) for x in range(7)], 1)
    >>> result = local_test([9, 8, 7, 1, 2, 3, 2], chain, alternative="greater")
    >>> round(float(result.pvalue[1]) * 15, 9)  # the best of the 15 pairs that could be its neighbours
    1.0
    """
    settings = Method(method, alternative, permutations, seed)
    require_fitting(
        statistic,
        base=base is not None,
        lag=lag_values is not None,
        earlier=earlier is not None,
        category=category is not None,
        more=len(more_values) > 0,
    )
    if statistic == "join_count":
        return join_count_test(values, weights, lag_values, category, settings, progress)
    return _test(statistic, analysed(values, weights, base, lag_values, earlier, more_values), settings, progress)


def require_fitting(statistic: str, *, base: bool, lag: bool, earlier: bool, category: bool, more: bool) -> None:
    """Refuse a statistic that cannot use what is given, or that lacks what it needs."""
    require_choice("statistic", statistic, STATISTICS)
    joins, several = statistic == "join_count", statistic == "multivariate_geary"
    if lag and not (joins or statistic == "moran"):
        raise InputError(
            "Only Moran and the join count have a bivariate form. Choose one of them, or clear the neighbours' field."
        )
    if category and not joins:
        raise InputError("Only the join count tests a class. Choose the join count, or clear the class.")
    if more and not several:
        raise InputError("Only multivariate Geary takes further fields. Choose it, or clear the further fields.")
    if several and not more:
        raise InputError("Multivariate Geary needs at least two fields. Choose further fields (MORE_FIELDS).")
    if joins and (base or earlier):
        raise InputError(
            "Join counts compare classes, not rates or changes. Clear the population and the earlier field."
        )
    if several and (base or earlier):
        raise InputError(
            "Multivariate Geary takes its fields as they are. Calculate the rates or the changes first, and clear the "
            "population and the earlier field."
        )


def _test(statistic: str, data: Analysed, method: Method, progress: Progress) -> LocalResult:
    graph, score = data.graph, data.score
    found = _inference(statistic, data, method, progress)
    value, notes = found.index, found.notes
    if statistic in ("g", "g_star"):
        value = _share(data.amounts, graph, conditional=statistic == "g")
        if data.amounts is None:  # of which a change needs no warning, because it goes both ways by nature
            notes = (Remark(NO_RATIO.template) if data.is_change else NO_RATIO, *notes)
    lag = graph.matrix @ _drawn_score(data).reshape(graph.n, -1)[:, 0] / graph.per_row(np.add)
    count = len(data.missing)
    pattern = spread(patterns(statistic, score, lag, found.large), data.rows, count, "isolated")
    pattern[data.missing] = "missing"
    return LocalResult(
        statistic=spread(value, data.rows, count),
        z=spread(found.z, data.rows, count),
        pvalue=spread(found.pvalue, data.rows, count),
        neighbour_count=spread(graph.neighbour_counts, data.rows, count, 0),
        pattern=pattern,
        score=spread(score, data.rows, count),
        lag=spread(lag, data.rows, count),
        method=method.name,
        resolution=method.resolution,
        notes=notes,
        value=spread(data.value, data.rows, count),
        permuted=found.permuted,
    )


@dataclass(frozen=True)
class _Inference:
    index: Array  # Moran's or Geary's statistic
    z: Array
    pvalue: Array
    large: Array  # whether the neighbour sum lies in its upper tail
    permuted: int
    notes: tuple[Message, ...]


def _inference(statistic: str, data: Analysed, method: Method, progress: Progress) -> _Inference:
    squared, conditional = statistic.endswith("geary"), statistic != "g_star"
    window = graph = data.graph
    moments = cache(lambda: local_gamma(_drawn_score(data), graph, squared, conditional))
    if not conditional:
        links_suffice = method.name == "exact" and data.guard is None and graph.equal_within_rows
        window = graph.links_with_self() if links_suffice else graph.with_self()
    found = tested(method, data.drawn, window, moments, squared, conditional, progress)
    lower, upper, large = found.lower, found.upper, found.upper < found.lower
    if data.guard is not None:
        guard = geary_guard(data.guard, graph, data.score) if squared else data.guard(window, conditional)
        lower, upper = np.maximum([lower, upper], guard)
    del window
    gamma = moments()
    # Moran multiplies the neighbour sum by the feature's own score, which turns the tails round or freezes it.
    factor = data.score if statistic == "moran" else np.ones(graph.n)
    direction = np.sign(factor) * (np.abs(factor) > 1e-12)
    turned = direction < 0
    pvalue = from_tails(np.where(turned, upper, lower), np.where(turned, lower, upper), method.alternative)
    pvalue[(direction == 0) | (gamma.variance == 0)] = 1.0
    return _Inference(gamma.value * factor, gamma.z * direction, pvalue, large, found.permuted, found.notes)


def _drawn_score(data: Analysed) -> Array:
    return standardised(data.drawn) if data.drawn.ndim == 1 else data.drawn


def _share(amounts: Array | None, graph: Weights, conditional: bool) -> Array:
    shares = np.full(graph.n, np.nan)
    if amounts is None:
        return shares
    nearby, total = graph.matrix @ amounts, amounts.sum() - amounts * conditional
    if not conditional:
        own, divisor = graph.self_weights()
        nearby = (nearby + own * amounts) / divisor
    return np.divide(nearby, total, shares, where=total != 0)
