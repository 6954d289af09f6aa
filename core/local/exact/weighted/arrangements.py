"""Tiny maps and single pairs of neighbours: list every way to hand out the values. No rounding is involved."""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np
from scipy import special

from ....arrays import Array
from ....progress import Progress
from ..result import Tails
from ..terms import Sums, Terms

# Weights come from distances, which carry more rounding error than typed values do.
TIED = 1e-11


def arrangement_counts(terms: Terms, sums: Sums) -> Array:
    """N!/(N − m)!, or a huge number."""
    others = terms.others(sums.owner)
    return np.exp(np.minimum(special.gammaln(others + 1.0) - special.gammaln(others - sums.size + 1.0), 100))


def listed_tails(terms: Terms, sums: Sums, progress: Progress) -> Tails:
    lower, upper = np.empty((2, len(sums)))
    for row in progress.over(range(len(sums))):
        owner, members = sums.owner[row : row + 1], sums.members[row]
        others = terms.between(owner, np.setdiff1d(np.flatnonzero(terms.drawn), owner))
        own = members.data * terms.between(owner, members.indices)
        totals = np.zeros(1)
        for weight, drawn in zip(members.data, _choices(len(others), members.nnz)):
            totals = (totals[:, None] + (weight * others)[drawn]).ravel()
        slack = TIED * np.abs(own).sum()
        lower[row], upper[row] = np.mean(totals <= own.sum() + slack), np.mean(totals >= own.sum() - slack)
    return Tails(lower, upper, np.zeros(len(sums)))


@lru_cache(maxsize=2)
def _choices(population: int, draws: int) -> list[Array]:
    """For each draw, a row per arrangement of the earlier draws, with the features that are left to choose from."""
    left: Array = np.arange(population, dtype=np.min_scalar_type(population))[None]
    choices = [left]
    for count in range(population, population - draws + 1, -1):
        without_each = np.arange(count - 1) + (np.arange(count - 1) >= np.arange(count)[:, None])
        left = left[:, without_each].reshape(math.perm(population, population - count + 1), count - 1)
        choices.append(left)
    return choices
