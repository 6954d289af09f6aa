"""The local join count (Anselin and Li, 2019): how many of a feature's neighbours are in its class."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from scipy import special

from ..arrays import Array, numbers, slices, spread, standardised
from ..errors import Message
from ..labels import class_codes
from ..progress import Progress
from ..weights.graph import Weights
from ..weights.participants import participants
from .join_classes import NO_CLASS, ClassField, JoinClasses, join_classes
from .methods import NeighbourSums, SumTails, sided_pvalues, sum_tails
from .moments import local_gamma
from .result import LocalResult
from .settings import LocalSettings

TABLE_CELLS = 1e6  # of the hypergeometric probabilities that are held at a time


@dataclass(frozen=True)
class _JoinCounts:
    """Each feature's join count, and the hypergeometric law that it has under the null (methods/local.md, eq. 25)."""

    joins: Array
    draws: Array  # m, the number of neighbours
    marked: Array  # K, the number of other features that would count as a join
    population: int  # N, the number of other features

    @property
    def variance(self) -> Array:
        share = self.marked / self.population
        return self.draws * share * (1 - share) * (self.population - self.draws) / (self.population - 1)

    @property
    def z(self) -> Array:
        """The z-score, which is 0 where the count cannot vary."""
        expected = self.draws * (self.marked / self.population)
        variance = self.variance
        return np.divide(self.joins - expected, np.sqrt(variance), out=np.zeros(len(variance)), where=variance > 0)


def join_count_test(
    labels: Any, weights: Weights, lag_labels: Any, category: Any, settings: LocalSettings, progress: Progress
) -> LocalResult:
    """Return the result of `local_test` for the join count."""
    coded_fields = [class_codes(column) for column in (labels, lag_labels) if column is not None]
    code_columns = [numbers(codes, weights.n) for codes, _ in coded_fields]
    rows, graph = participants(weights, *code_columns, least=3)
    classes = join_classes([ClassField(codes[rows], names) for codes, names in coded_fields], category)
    notes = [classes.meaning]
    if not graph.equal_within_rows:
        notes.append(Message("Join counts count links, so the weights were taken as binary."))
    graph = graph.binary()

    counts = _join_counts(classes, graph)
    if settings.method == "exact":
        tails = _hypergeometric_tails(counts)
    else:
        tails = _tails_by_class(classes, graph, settings, progress)
    pvalue, other_tail = sided_pvalues(tails.lower, tails.upper, settings.alternative, constant=counts.variance <= 0)

    tested = classes.as_focus != NO_CLASS
    side = np.where(tails.upper <= tails.lower, "cluster", "dispersed")
    pattern = spread(np.where(tested, side, "outside"), rows, weights.n, "isolated")
    pattern[np.isnan(code_columns).any(axis=0)] = "missing"
    class_names = np.array([*classes.names, None])  # NO_CLASS picks the last

    def where_tested(column: Array) -> Array:
        return spread(np.where(tested, column, np.nan), rows, weights.n)

    return LocalResult(
        statistic=spread(counts.joins, rows, weights.n),
        z=where_tested(counts.z),
        pvalue=where_tested(pvalue),
        neighbour_count=spread(counts.draws, rows, weights.n, 0),
        pattern=pattern,
        score=np.full(weights.n, np.nan),
        lag=np.full(weights.n, np.nan),
        method=settings.method,
        resolution=settings.resolution,
        notes=(*notes, *tails.notes),
        value=spread(tested.astype(float), rows, weights.n),
        category=spread(class_names[classes.as_focus], rows, weights.n, None),
        settings=settings,
        other_tail=None if other_tail is None else where_tested(other_tail),
        equal_weights=True,
    )


def _join_counts(classes: JoinClasses, graph: Weights) -> _JoinCounts:
    """Return the counts. A feature that is not tested has no joins, and nothing to join with."""
    tested = classes.as_focus != NO_CLASS
    is_join = classes.as_neighbour[graph.matrix.indices] == np.repeat(classes.as_focus, graph.neighbour_counts)
    joins = graph.per_row(np.add, is_join.astype(float)) * tested
    class_sizes = np.bincount(classes.as_neighbour[classes.as_neighbour != NO_CLASS], minlength=len(classes.names))
    counts_itself = classes.as_neighbour == classes.as_focus
    marked = (class_sizes[classes.as_focus] - counts_itself) * tested
    return _JoinCounts(joins, graph.neighbour_counts, marked, graph.n - 1)


def _hypergeometric_tails(counts: _JoinCounts) -> SumTails:
    """Return the exact chances of at most, and of at least, each feature's joins."""
    # Features with the same numbers of neighbours and of marked others share one law. A key holds both numbers.
    radix = counts.population + 1
    law_keys, law_of_feature = np.unique(counts.draws.astype(np.int64) * radix + counts.marked, return_inverse=True)
    log_factorials = special.gammaln(np.arange(counts.population + 1) + 1.0)
    joins = counts.joins.astype(np.int64)

    lower = np.empty(len(joins))
    upper = np.empty(len(joins))
    for block in slices(len(law_keys), TABLE_CELLS / (counts.draws.max() + 1)):
        draws, marked = np.divmod(law_keys[block, None], radix)
        mass = _hypergeometric_mass(draws, marked, counts.population, log_factorials)
        at_most = np.cumsum(mass, axis=1)
        at_least = np.cumsum(mass[:, ::-1], axis=1)[:, ::-1]
        rows = np.flatnonzero((law_of_feature >= block.start) & (law_of_feature < block.stop))
        law = law_of_feature[rows] - block.start
        lower[rows] = at_most[law, joins[rows]]
        upper[rows] = at_least[law, joins[rows]]
    return SumTails(lower, upper)


def _hypergeometric_mass(draws: Array, marked: Array, population: int, log_factorials: Array) -> Array:
    """Return the chances of 0, 1, 2, … joins, with a row for each law (methods/local.md, eq. 25)."""

    def log_choose(total: Array, taken: Array) -> Array:
        possible = np.clip(taken, 0, total)
        log_ways = log_factorials[total] - log_factorials[possible] - log_factorials[total - possible]
        return np.where(possible == taken, log_ways, -np.inf)

    joins = np.arange(draws.max() + 1)
    log_ways = log_choose(marked, joins) + log_choose(population - marked, draws - joins)
    mass = np.exp(log_ways - log_ways.max(axis=1, keepdims=True))
    mass /= mass.sum(axis=1, keepdims=True)
    return mass


def _tails_by_class(classes: JoinClasses, graph: Weights, settings: LocalSettings, progress: Progress) -> SumTails:
    """Return the tails by a method that is not exact. A join count is the neighbour sum of its class's 0/1 field."""
    lower = np.ones(graph.n)
    upper = np.ones(graph.n)
    notes: tuple[Message, ...] = ()
    for code in progress.over(range(len(classes.names))):
        indicator = (classes.as_neighbour == code).astype(float)
        moments = partial(local_gamma, standardised(indicator), graph, squared=False)
        sums = NeighbourSums(indicator, graph, squared=False, conditional=True, moments=moments)
        tails = sum_tails(sums, settings, progress.quiet())
        in_class = classes.as_focus == code
        lower[in_class] = tails.lower[in_class]
        upper[in_class] = tails.upper[in_class]
        notes = notes or tails.notes
    return SumTails(lower, upper, notes=notes)
