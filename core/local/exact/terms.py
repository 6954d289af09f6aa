"""The terms that a local statistic adds up, and the sums whose tails are wanted."""

from __future__ import annotations

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np
from scipy import sparse

from ...arrays import Array


@dataclass(frozen=True)
class Sums:
    """Questions: how does a sum of `size` random terms compare with the `members`' terms plus `offset`?

    The terms are those of the feature `owner`, which is never drawn itself.
    """

    owner: Array
    members: sparse.csr_matrix
    size: Array
    offset: Array

    def __len__(self) -> int:
        return len(self.owner)

    def __getitem__(self, rows: Array | slice) -> Sums:
        return Sums(self.owner[rows], self.members[rows], self.size[rows], self.offset[rows])


@dataclass(frozen=True)
class Terms:
    """A term is a neighbour's value or, if `squared`, its squared difference from the owner's value."""

    values: Array
    squared: bool
    whole_share: float  # the share of the values that are whole numbers; 0 if they have no common unit
    drawn: Array  # which features are in the urn

    @classmethod
    def of_values(cls, values: Array, squared: bool) -> Terms:
        """Rescale the values so that they lose their unit, and so that counts and rounded decimals are whole."""
        distinct, counts = np.unique(values, return_counts=True)
        middle = distinct[np.searchsorted(np.cumsum(counts), len(values) / 2)]
        everyone = np.ones(len(values), dtype=bool)
        if unit := lattice_unit(distinct):
            return cls(np.rint((values - middle) / unit), squared, 1.0, everyone)
        common = distinct[counts > max(1, len(values) // 200)]
        if len(common) > 1 and (unit := lattice_unit(common)):
            units = (values - common[len(common) // 2]) / unit  # counts with a few imputed values, say
            whole = np.abs(units - np.rint(units)) < 1e-5
            return cls(np.where(whole, np.rint(units), units), squared, float(whole.mean()), everyone)
        return cls((values - middle) / (distinct[-1] - distinct[0] or 1.0), squared, 0.0, everyone)

    @property
    def whole(self) -> bool:
        return self.whole_share == 1

    @property
    def lossless_step(self) -> float:
        """On a grid this fine, sums that share a cell are truly tied."""
        return 1.0 if self.whole else 1 / 16 if self.whole_share > 0.9 else 0.0

    def with_outsider(self) -> Terms:
        """With one more feature, outside the urn. A sum that it owns draws from all the others."""
        return replace(self, values=np.r_[self.values, 0.0], drawn=np.r_[self.drawn, False])

    def without(self, features: Array) -> Terms:
        return replace(self, drawn=self.drawn & ~np.isin(np.arange(len(self.values)), features))

    @cached_property
    def urn(self) -> Array:
        return np.sort(self.values[self.drawn])

    @cached_property
    def kinds(self) -> tuple[Array, Array]:
        """The number of each feature's value among the distinct values, and how often each of those occurs."""
        _, kind, counts = np.unique(self.values, return_inverse=True, return_counts=True)
        return kind, counts

    @cached_property
    def varied_share(self) -> float:
        """The share of the values that differ from the commonest."""
        return 1 - self.kinds[1].max() / len(self.values)

    @property
    def untied(self) -> bool:
        return self.varied_share > 0.98

    def between(self, owner: Array, other: Array) -> Array:
        return (self.values[owner] - self.values[other]) ** 2 if self.squared else self.values[other]

    def limits(self, owner: Array) -> tuple[Array, Array]:
        """No term of the owner lies outside these."""
        least, most = self.urn[0], self.urn[-1]
        if not self.squared:
            return np.full(len(owner), least), np.full(len(owner), most)
        own = self.values[owner]
        return np.maximum(np.maximum(least - own, own - most), 0) ** 2, np.maximum(own - least, most - own) ** 2

    def count_below(self, owner: Array, edges: Array, strictly: bool) -> Array:
        """How many terms in the urn lie below each edge; a row of edges per owner.

        Squared terms leave out the owner's own 0. Plain terms keep the owner in, so that all owners share them.
        """
        high, low = ("left", "right") if strictly else ("right", "left")
        if not self.squared:
            return np.searchsorted(self.urn, edges, high)  # type: ignore[call-overload]
        own, reach = self.values[owner, None], np.sqrt(np.maximum(edges, 0))
        inside = np.searchsorted(self.urn, own + reach, high)  # type: ignore[call-overload]
        inside -= np.searchsorted(self.urn, own - reach, low)  # type: ignore[call-overload]
        return np.maximum(inside - self.drawn[owner, None], 0)


def lattice_unit(distinct: Array) -> float:
    """The largest step of which all the gaps between these sorted values are multiples; 0 if there is none."""
    gaps = np.diff(distinct)
    gaps = gaps[gaps > 1e-14 * np.maximum(np.abs(distinct[1:]), np.abs(distinct[:-1]))]
    if not len(gaps) or gaps.sum() > 1e12 * gaps.min():
        return 0.0
    ratios, parts = gaps / gaps.min(), 1
    while parts <= 10_000:
        steps = ratios * parts
        misfits = np.flatnonzero(np.abs(steps - np.rint(steps)) > 1e-5)
        if not len(misfits):
            return float(gaps.sum() / np.rint(steps).sum())
        parts *= max(2, Fraction(float(steps[misfits].min())).limit_denominator(10_000).denominator)
    return 0.0
