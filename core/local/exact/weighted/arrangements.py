"""The tails on tiny maps or for very few neighbours, from a list of every arrangement. No rounding is involved."""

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
    """Return the number N!/(N − m)! of ways to deal each sum's members their features, capped at e¹⁰⁰."""
    available = terms.available(sums.owner)
    log_counts = special.gammaln(available + 1.0) - special.gammaln(available - sums.size + 1.0)
    return np.exp(np.minimum(log_counts, 100))


def listed_tails(terms: Terms, sums: Sums, progress: Progress) -> Tails:
    """Return the tails as shares of all the arrangements (methods/exact.md, eq. 2)."""
    lower = np.empty(len(sums))
    upper = np.empty(len(sums))
    for row in progress.over(range(len(sums))):
        owner = sums.owner[row : row + 1]
        members = sums.members[row]
        urn = terms.between(owner, np.setdiff1d(np.flatnonzero(terms.in_urn), owner))
        totals = np.zeros(1)
        for weight, choices in zip(members.data, _choices(len(urn), members.nnz)):
            totals = (totals[:, None] + (weight * urn)[choices]).ravel()

        weighted_terms = members.data * terms.between(owner, members.indices)
        observed = weighted_terms.sum()
        slack = TIED * np.abs(weighted_terms).sum()
        lower[row] = np.mean(totals <= observed + slack)
        upper[row] = np.mean(totals >= observed - slack)
    return Tails(lower, upper, np.zeros(len(sums)))


@lru_cache(maxsize=2)
def _choices(population: int, draws: int) -> list[Array]:
    """Return a table for each draw, with a row per arrangement of the earlier draws, of the features that are left."""
    remaining: Array = np.arange(population, dtype=np.min_scalar_type(population))[None]
    choices = [remaining]
    for drawn in range(1, draws):
        left = population - drawn
        # Row i of this lists the columns of the last table, but for column i.
        without_each = np.arange(left) + (np.arange(left) >= np.arange(left + 1)[:, None])
        remaining = remaining[:, without_each].reshape(math.perm(population, drawn), left)
        choices.append(remaining)
    return choices
