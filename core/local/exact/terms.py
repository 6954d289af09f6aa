"""The terms that a local statistic adds up, and the sums whose tails are wanted."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse, special

from ...arrays import Array, changes, reduce_rows
from .lattice import on_lattice

# Cells are cut a little below one half, where whole-numbered data would leave the side to rounding error.
# Any value near a half that is no short binary or decimal fraction will do.
HALF = 0.499873
TIED = 1e-13  # sums that differ by this share of their terms differ only in the order of adding
FEW_TIES = 0.02  # if the commonest value has a smaller share than this, sums behave as those of a continuous variable


@dataclass(frozen=True)
class Sums:
    """Questions: how does a sum of `size` random terms compare with the `members`' terms plus `offset`?

    The terms are those of the feature `owner`, which is never drawn itself. `members` holds the weights, or True where
    they are equal.
    """

    owner: Array
    members: sparse.csr_matrix
    size: Array
    offset: Array

    def __len__(self) -> int:
        return len(self.owner)

    def __getitem__(self, rows: Array | slice) -> Sums:
        return Sums(self.owner[rows], self.members[rows], self.size[rows], self.offset[rows])

    @property
    def member_counts(self) -> Array:
        return np.diff(self.members.indptr)

    @property
    def weighted(self) -> bool:
        return self.members.dtype != bool

    def totals(self, values: Array) -> Array:
        """Of a value per member, weighted."""
        return reduce_rows(np.add, values * self.members.data if self.weighted else values, self.members.indptr)

    @property
    def total_weight(self) -> Array:
        return reduce_rows(np.add, self.members.data, self.members.indptr) if self.weighted else self.size


@dataclass(frozen=True)
class Spans:
    """How far each observed sum lies from the least and from the greatest that a sum could be."""

    above_least: Array
    below_most: Array

    @property
    def downward(self) -> Array:
        """Whether to measure from the greatest. Rounding error must not decide a tie, so that goes to the least."""
        return self.below_most < self.above_least * 2 * HALF

    @property
    def shorter(self) -> Array:
        return np.where(self.downward, self.below_most, self.above_least)


@dataclass(frozen=True)
class Terms:
    """A term is a neighbour's value or, if `squared`, its squared difference from the owner's value."""

    values: Array
    squared: bool
    whole_share: float  # the share of the values that are whole numbers; 0 if they have no common unit
    drawn: Array  # which features are in the urn

    @classmethod
    def of_values(cls, values: Array, squared: bool) -> Terms:
        rescaled, whole_share = on_lattice(values)
        return cls(rescaled, squared, whole_share, np.ones(len(values), dtype=bool))

    @property
    def whole(self) -> bool:
        return self.whole_share == 1

    @property
    def lossless_step(self) -> float:
        """On a grid this fine, sums that share a cell are tied. A few fractions among counts need a finer one."""
        return 1.0 if self.whole else 1 / 16 if self.whole_share > 0.9 else 0.0

    def with_outsider(self) -> Terms:
        """With one more feature, outside the urn. A sum that it owns draws from all the others."""
        return replace(self, values=np.r_[self.values, 0.0], drawn=np.r_[self.drawn, False])

    def without(self, features: Array) -> Terms:
        return replace(self, drawn=self.drawn & ~np.isin(np.arange(len(self.values)), features))

    @cached_property
    def urn(self) -> Array:
        return self._sorted if self.drawn.all() else np.sort(self.values[self.drawn])

    def sample(self, count: int) -> Array:
        """At most so many features of the urn, at evenly spaced ranks."""
        count = min(count, len(self.urn))
        return self.ordered[((np.arange(count) + 0.5) * len(self.urn) / count).astype(int)]

    @cached_property
    def ordered(self) -> Array:
        """The urn's features, with those of like values together, whatever the order of the rows."""
        return self._order[self.drawn[self._order]]

    def others(self, owner: Array) -> Array:
        """How many features each owner can draw."""
        return len(self.urn) - self.drawn[owner]

    @cached_property
    def kind(self) -> Array:
        """The number of each feature's value among the distinct values."""
        kind = np.empty(len(self.values), dtype=np.int64)
        kind[self._order] = np.cumsum(changes(self._sorted), dtype=np.int64) - 1
        return kind

    @cached_property
    def _order(self) -> Array:
        return np.argsort(self.values)

    @cached_property
    def _sorted(self) -> Array:
        return self.values[self._order] if self.squared else np.sort(self.values)

    @cached_property
    def kind_counts(self) -> Array:
        return self._distinct[1]

    @cached_property
    def _distinct(self) -> tuple[Array, Array]:
        starts = np.flatnonzero(changes(self._sorted))
        return self._sorted[starts], np.diff(starts, append=len(self.values))

    def kinds_of(self, features: Array) -> Array:
        """`kind` for these features. For a few, a search is quicker than sorting them all."""
        few = len(features) < len(self.values) / 4
        return np.searchsorted(self._distinct[0], self.values[features]) if few else self.kind[features]

    def urn_number(self, owner: Array) -> Array:
        """The same number for owners that have the same terms to draw from."""
        return self.kind[owner] if self.squared else np.zeros(len(owner), dtype=np.int64)

    @cached_property
    def varied_share(self) -> float:
        """The share of the values that differ from the commonest."""
        return 1 - self.kind_counts.max() / len(self.values)

    @property
    def untied(self) -> bool:
        return self.varied_share > 1 - FEW_TIES

    def between(self, owner: Array, other: Array) -> Array:
        return (self.values[owner] - self.values[other]) ** 2 if self.squared else self.values[other]

    def limits(self, owner: Array) -> tuple[Array, Array]:
        """No term of the owner lies outside these."""
        least, most = self.urn[0], self.urn[-1]
        if not self.squared:
            return np.full(len(owner), least), np.full(len(owner), most)
        own = self.values[owner]
        return np.maximum(np.maximum(least - own, own - most), 0) ** 2, np.maximum(own - least, most - own) ** 2

    def of_members(self, sums: Sums) -> Array:
        """Each member's term."""
        values = self.values.take(sums.members.indices)
        if self.squared:
            values -= np.repeat(self.values[sums.owner], sums.member_counts)
            values *= values
        return values

    def spans(self, sums: Sums, values: Array | None = None) -> Spans:
        """`values` are those of `of_members`, if they are at hand."""
        least, most = self.limits(sums.owner)
        total, weight = (
            sums.totals(self.of_members(sums) if values is None else values) + sums.offset,
            sums.total_weight,
        )
        return Spans(total - weight * least, weight * most - total)

    def histograms(self, owner: Array, origin: Array, step: Array, cells: int) -> Array:
        """A row per owner: how many of its terms round to `origin`, `origin + step`, … The step may be negative.

        Squared terms leave out the owner's own 0. Plain terms keep the owner in, so that all owners share them.
        """
        histograms, (least, most) = np.zeros((len(owner), cells)), self.limits(owner)
        used = np.maximum(most - origin, origin - least) / np.abs(step) + 2  # a weak weight's terms fill few cells
        for downward in map(bool, np.unique(step < 0)):
            rows = np.flatnonzero((step < 0) == downward)
            filled = int(min(used[rows].max(), cells))
            edges = origin[rows, None] + np.outer(step[rows], np.arange(1, filled + 1) - HALF)
            within = self._count_below(owner[rows], edges, strictly=downward)
            if downward:
                within = (len(self.urn) - (self.drawn[owner[rows], None] & self.squared)) - within
            histograms[rows, :filled] = np.diff(within, axis=1, prepend=0)
        return histograms

    def tie_chance(self, sums: Sums) -> Array:
        """The chance that each set of equally weighted members gets the very terms that it has."""
        members, counts = sums.members, sums.member_counts
        kind = self.kinds_of(members.indices).astype(np.int64)
        kind = np.maximum(kind, self._mirrored(np.repeat(sums.owner, counts), kind))
        taken = _tally(kind, members.indptr)
        own = np.repeat(np.where(self.drawn[sums.owner], self.kinds_of(sums.owner), -1), np.diff(taken.indptr))
        twin = self._mirrored(np.repeat(sums.owner, np.diff(taken.indptr)), taken.indices)
        available = self.kind_counts[taken.indices] + self.kind_counts[twin] * (twin != taken.indices)
        available = np.maximum(available - (taken.indices == own), taken.data)
        log_chance = reduce_rows(np.add, log_choose(available, taken.data), taken.indptr)
        log_chance -= log_choose(self.others(sums.owner), sums.size)
        if sums.weighted:  # of the m! orders of these features, those that swap only equal weights or equal values
            group = np.cumsum(changes(members.data.astype(np.float32)), dtype=np.int64)
            alike = _tally(group * len(self.kind_counts) + kind, members.indptr)
            log_chance += _log_orders(_tally(group, members.indptr)) + _log_orders(taken) - _log_orders(alike)
            log_chance -= special.gammaln(sums.size + 1.0)
        return np.exp(np.minimum(log_chance, 0)) * ((sums.offset == 0) & (sums.size == counts))

    def _mirrored(self, owner: Array, kind: Array) -> Array:
        """The kind as far on the other side of the owner's value, whose squared term is the same; or else `kind`."""
        if not (self.squared and self.whole):
            return kind
        distinct = self._distinct[0]
        image = 2 * self.values[owner] - distinct[kind]
        found = np.minimum(np.searchsorted(distinct, image), len(distinct) - 1)
        return np.where(distinct[found] == image, found, kind)

    def _count_below(self, owner: Array, edges: Array, strictly: bool) -> Array:
        high, low = ("left", "right") if strictly else ("right", "left")
        if not self.squared:
            return np.searchsorted(self.urn, edges, high)  # type: ignore[call-overload]
        own, reach = self.values[owner, None], np.sqrt(np.maximum(edges, 0))
        inside = np.searchsorted(self.urn, own + reach, high)  # type: ignore[call-overload]
        inside -= np.searchsorted(self.urn, own - reach, low)  # type: ignore[call-overload]
        return np.maximum(inside - self.drawn[owner, None], 0)


def to_cells(positions: Array) -> Array:
    return np.floor(positions + HALF)


def log_choose(total: Array | int, taken: Array) -> Array:
    return special.gammaln(total + 1.0) - special.gammaln(taken + 1.0) - special.gammaln(total - taken + 1.0)


def size_class(size: Array) -> Array:
    """1 for up to 16 draws, 2 for up to 32, 4 for up to 64, and so on. A grid's cells grow in step with it."""
    return 2 ** np.ceil(np.log2(np.maximum(size, 16) / 16)).astype(np.int64)


def _tally(keys: Array, indptr: Array) -> sparse.csr_matrix:
    """How often each key occurs in each row."""
    shape = (len(indptr) - 1, int(keys.max(initial=0)) + 1)
    counts = sparse.csr_matrix((np.ones(len(keys)), keys, indptr), shape=shape, copy=True)
    counts.sum_duplicates()
    return counts


def _log_orders(tally: sparse.csr_matrix) -> Array:
    return reduce_rows(np.add, special.gammaln(tally.data + 1), tally.indptr)
