"""Statistics of two maps, for every pairing of a stack of X maps with a stack of Y maps."""

from __future__ import annotations

from typing import Any, Callable

import numpy as np
from scipy import stats

from ..arrays import Array, slices, tamed
from ..errors import InputError
from ..progress import Progress, in_threads
from ..weights.graph import Weights

STATISTICS = ("pearson", "spearman", "kendall", "mean_ratio", "lee")
CORRELATIONS = tuple(name for name in STATISTICS if name != "mean_ratio")
PARTNERS = 10  # Y maps per X map, where a statistic must be worked out one pair at a time
KENDALL_BY_PRODUCT = 700  # up to this many features, all pairs of maps at once is the faster way


def pairings(statistic: str | Callable[[Array, Array], Any], x: Array, y: Array, progress: Progress) -> Array:
    """A matrix with a row per X map and a column per Y map; NaN for pairs that were not formed."""
    if statistic == "pearson":
        return _unit_rows(x) @ _unit_rows(y).T
    if statistic == "spearman":
        return _unit_rows(stats.rankdata(x, axis=1)) @ _unit_rows(stats.rankdata(y, axis=1)).T
    if statistic == "mean_ratio":
        if not y.all():
            raise InputError("The mean of X/Y is undefined, because Y is 0 for some features. Leave those out.")
        return x @ (1 / y).T / x.shape[1]
    if callable(statistic):
        return _one_by_one(statistic, x, y, progress, threads=False)  # the caller's function need not be thread-safe
    if x.shape[1] <= KENDALL_BY_PRODUCT:
        return _kendall(x, y, progress)
    return _one_by_one(lambda a, b: stats.kendalltau(a, b)[0], x, y, progress, threads=True)


def lees_l(weights: Weights, x: Array, y: Array) -> Array:
    """Likewise, Lee's (2001) L = n/Σᵢ(Σⱼwᵢⱼ)² · (Wx)ᵀ(Wy), for x and y centred and of unit length."""
    lag_x, lag_y = (weights.matrix @ _unit_rows(maps).T for maps in (x, y))
    return lag_x.T @ lag_y * (weights.n / np.sum((weights.matrix @ np.ones(weights.n)) ** 2))


def _unit_rows(maps: Array) -> Array:
    maps = tamed(maps)[0]
    centred = maps - maps.mean(axis=1, keepdims=True)
    centred /= max(centred.max(), -centred.min())
    for rows in slices(len(centred), 1e6 / centred.shape[1]):  # the norm takes a copy of what it is given
        centred[rows] /= np.linalg.norm(centred[rows], axis=1, keepdims=True)
    return centred


def _kendall(x: Array, y: Array, progress: Progress) -> Array:
    """τ-b is the cosine between two maps' signs of differences."""
    first, second = np.triu_indices(x.shape[1], 1)
    ranks = [stats.rankdata(maps, axis=1).T.astype(np.float32, order="C") for maps in (x, y)]
    products, untied = np.zeros((len(x), len(y))), [np.zeros(len(x)), np.zeros(len(y))]
    for block in progress.over(slices(len(first), 1e6 / len(x))):
        signs = [np.clip(2 * (rank[first[block]] - rank[second[block]]), -1, 1) for rank in ranks]
        products += signs[0].T @ signs[1]
        for total, sign in zip(untied, signs):
            total += np.einsum("ij,ij->j", sign, sign)
    return products / np.sqrt(np.outer(*untied))


def _one_by_one(
    function: Callable[[Array, Array], Any], x: Array, y: Array, progress: Progress, threads: bool
) -> Array:
    found = np.full((len(x), len(y)), np.nan)

    def fill(row: int) -> None:
        for column in np.arange(row, row + min(PARTNERS, len(y))) % len(y):
            progress.check()
            found[row, column] = value = float(function(x[row].copy(), y[column].copy()))
            if not np.isfinite(value):
                raise InputError("The function gave a value that is not finite. Make it finite for all the values.")

    in_threads(fill, range(len(x)), progress, threads)
    return found
