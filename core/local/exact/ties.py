"""The chance of a true tie with the observed sum, which no finer grid would separate from it."""

from __future__ import annotations

import numpy as np
from scipy import sparse, special

from ...arrays import Array, changes, reduce_rows
from .terms import Sums, Terms


def tie_chance(terms: Terms, sums: Sums) -> Array:
    """Return the chance that each set of equally weighted members gets the very terms that it has.

    The chance of drawing those terms is multivariate hypergeometric (methods/exact.md, eq. 13). Unequal weights also
    need them in the right order (eq. 25), and their members must come in order of weight.
    """
    counts = sums.member_counts
    # Two values that give the same term both go by the larger one's number.
    term_number = terms.value_numbers_of(sums.members.indices).astype(np.int64)
    term_number = np.maximum(term_number, _mirror_image(terms, np.repeat(sums.owner, counts), term_number))
    by_term = _tally(term_number, sums.members.indptr)

    log_ways = log_choose(_available_with_term(terms, sums.owner, by_term), by_term.data)
    log_chance = reduce_rows(np.add, log_ways, by_term.indptr)
    log_chance -= log_choose(terms.available(sums.owner), sums.size)
    if sums.weighted:  # of the m! orders of these features, those that swap only equal weights or equal terms
        weight_number = np.cumsum(changes(sums.members.data.astype(np.float32)), dtype=np.int64)
        by_weight = _tally(weight_number, sums.members.indptr)
        by_both = _tally(weight_number * len(terms.value_counts) + term_number, sums.members.indptr)
        log_chance += _log_orders(by_weight) + _log_orders(by_term) - _log_orders(by_both)
        log_chance -= special.gammaln(sums.size + 1.0)
    can_tie = (sums.offset == 0) & (sums.size == counts)  # not if other outliers are drawn than those observed
    return np.exp(np.minimum(log_chance, 0)) * can_tie


def log_choose(total: Array | int, taken: Array) -> Array:
    """Return the logarithm of the binomial coefficient C(total, taken)."""
    return special.gammaln(total + 1.0) - special.gammaln(taken + 1.0) - special.gammaln(total - taken + 1.0)


def _available_with_term(terms: Terms, owner: Array, by_term: sparse.csr_matrix) -> Array:
    """Return, for each entry of the tally, how many features other than the owner offer that term."""
    entries = np.diff(by_term.indptr)
    number = by_term.indices
    owner_number = np.where(terms.in_urn[owner], terms.value_numbers_of(owner), -1)
    image = _mirror_image(terms, np.repeat(owner, entries), number)
    offering = terms.value_counts[number] + terms.value_counts[image] * (image != number)
    is_owners = number == np.repeat(owner_number, entries)
    return np.maximum(offering - is_owners, by_term.data)


def _mirror_image(terms: Terms, owner: Array, number: Array) -> Array:
    """Return the number of the value as far on the other side of the owner's, whose squared term is the same.

    Where there is no such value, it is `number` itself.
    """
    if not (terms.squared and terms.whole):
        return number
    distinct = terms.distinct_values
    image = 2 * terms.values[owner] - distinct[number]
    candidate = np.minimum(np.searchsorted(distinct, image), len(distinct) - 1)
    return np.where(distinct[candidate] == image, candidate, number)


def _tally(keys: Array, indptr: Array) -> sparse.csr_matrix:
    """Return how often each key occurs in each row of a CSR layout."""
    shape = (len(indptr) - 1, int(keys.max(initial=0)) + 1)
    counts = sparse.csr_matrix((np.ones(len(keys)), keys, indptr), shape=shape, copy=True)
    counts.sum_duplicates()
    return counts


def _log_orders(tally: sparse.csr_matrix) -> Array:
    """Return the logarithm of the product of the factorials of each row's counts."""
    return reduce_rows(np.add, special.gammaln(tally.data + 1), tally.indptr)
