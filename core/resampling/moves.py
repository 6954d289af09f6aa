"""Swaps and redraws, proposed for a whole independent set and for all maps at once."""

from __future__ import annotations

from abc import ABC, abstractmethod

import numpy as np

from ..arrays import Array
from .landscape import Landscape, Sites

SPARED_SHARE = 0.25  # of a swap's effect on I; a smaller share leaves too few swaps


class Moves(ABC):
    """Maps as columns of standardised values, with their current I."""

    def __init__(self, landscape: Landscape, values: Array, maps: Array, rng: np.random.Generator) -> None:
        self.landscape, self.values, self.rng = landscape, values, rng
        self.load(maps)

    def load(self, maps: Array) -> None:
        self.maps = np.ascontiguousarray(maps)
        self.moran = self.landscape.moran(self.maps)

    def pick(self) -> Sites:
        return self.landscape.pick(self.rng)

    @abstractmethod
    def propose(self, sites: Sites) -> Array:
        """The change in I from each move on its own: a row per move, a column per map."""

    @abstractmethod
    def accept(self, chosen: Array) -> None:
        """Make the proposed moves where `chosen` is true."""


class Swaps(Moves):
    """Swapping a and b changes I by d·(ℓ_a − ℓ_b) − d²·form_ab, with d = z_b − z_a and ℓ = form·z."""

    def propose(self, sites: Sites) -> Array:
        a, b = self._pairs(sites)
        lag = sites.form @ self.maps
        self.rows = sites.rows[a], sites.rows[b]
        self.old = self.maps.take(self.rows[0], axis=0), self.maps.take(self.rows[1], axis=0)
        difference = self.old[1] - self.old[0]
        self.gain = lag.take(a, axis=0)
        self.gain -= lag.take(b, axis=0)
        if sites.coupling:
            self.gain -= sites.coupling * difference
        self.gain *= difference
        return self.gain

    def accept(self, chosen: Array) -> None:
        # Exchanging bits under a mask is exact, and has no branches to mispredict.
        first, second = (old.view(np.int64) for old in self.old)
        flip = (first ^ second) * chosen
        bits = self.maps.view(np.int64)
        bits[self.rows[0]], bits[self.rows[1]] = first ^ flip, second ^ flip
        self.moran += np.einsum("ij,ij->j", self.gain, chosen)

    def _pairs(self, sites: Sites) -> tuple[Array, Array]:
        order = self.rng.permutation(len(sites.rows))
        half = len(order) // 2
        return order[:half], order[half : 2 * half]


class NearbySwaps(Swaps):
    """Swaps between features that lie close together, by their `place` on a tour. They spare the large patterns.

    Swapping a and b changes the share of the variance in the `spared` patterns by about 2d·(g_a − g_b)/n, where g is
    the map's part in them. A swap is proposed only if that is a small part of its effect on I.
    """

    def __init__(
        self, landscape: Landscape, values: Array, maps: Array, rng: np.random.Generator, place: Array, spared: Array
    ) -> None:
        self.place, self.spared = place, spared
        super().__init__(landscape, values, maps, rng)

    def load(self, maps: Array) -> None:
        super().load(maps)
        self._parts = self.spared.T @ self.maps * (2 / self.landscape.n)

    def propose(self, sites: Sites) -> Array:
        gain = super().propose(sites)
        if not self.spared.size:
            return gain
        shift = (self.spared[self.rows[0]] - self.spared[self.rows[1]]) @ self._parts * (self.old[1] - self.old[0])
        return gain * (np.abs(shift) <= SPARED_SHARE * np.abs(gain))

    def pick(self) -> Sites:
        sets = self.landscape.sets
        return sets[self.rng.integers(len(sets))] if sets else super().pick()

    def _pairs(self, sites: Sites) -> tuple[Array, Array]:
        """Each with the next along the tour, after a shake of about one step so that the partners vary."""
        count = len(sites.rows)
        order = np.argsort(self.place[sites.rows] + self.rng.random(count) * (2 * self.landscape.n / count))
        order = order[self.rng.integers(2) if count > 2 else 0 :]
        return order[: len(order) - 1 : 2], order[1::2]


class Redraws(Moves):
    """Replacing a value by a draw from the data also moves the mean and the variance.

    With Q = ½·xᵀ·form·x, C = marginsᵀx, T = Σx and S = Σx², I = n(Q − C·T/n + T²/n²)/(S − T²/n).
    Adding d at a adds d·ℓ_a to Q, d·margin_a to C, d to T and d(2x_a + d) to S.
    """

    def load(self, maps: Array) -> None:
        super().load(maps)
        maps, landscape = self.maps, self.landscape
        quadratic = np.einsum("ij,ij->j", maps, landscape.form @ maps) / 2
        self.totals = np.stack([quadratic, landscape.margins @ maps, maps.sum(axis=0), (maps * maps).sum(axis=0)])

    def propose(self, sites: Sites) -> Array:
        order = self.rng.permutation(len(sites.rows))[: 1 if sites.coupling else None]
        self.rows = sites.rows[order]
        self.old = self.maps[self.rows]
        self.new = self.values[self.rng.integers(len(self.values), size=self.old.shape)]
        d = self.new - self.old
        lag, margins = (sites.form @ self.maps)[order], self.landscape.margins[self.rows, None]
        self.changes = np.stack([d * lag, d * margins, d, d * (self.new + self.old)])
        return np.nan_to_num(self._moran(self.totals[:, None] + self.changes) - self.moran) * (d != 0)

    def accept(self, chosen: Array) -> None:
        totals = self.totals + np.einsum("kij,ij->kj", self.changes, chosen)
        varied = ~np.isnan(self._moran(totals))
        self.maps[self.rows] = np.where(chosen & varied, self.new, self.old)
        self.totals = np.where(varied, totals, self.totals)
        self.moran = self._moran(self.totals)

    def _moran(self, totals: Array) -> Array:
        """NaN for a constant map."""
        quadratic, weighted, total, squares = totals
        n = self.landscape.n
        mean = total / n
        spread = squares - total * mean
        return n * (quadratic - mean * (weighted - mean)) / np.where(spread > 1e-9 * n, spread, np.nan)


SCHEMES: dict[str, type[Moves]] = {"swap": Swaps, "redraw": Redraws}
