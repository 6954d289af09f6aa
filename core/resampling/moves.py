"""Swaps and redraws, proposed for a whole independent set and for all maps at once."""

from __future__ import annotations

from abc import ABC, abstractmethod

import numpy as np

from ..arrays import Array
from .moran_form import MoranForm, MoveSet, column_products

SPARED_SHARE = 0.25  # of a swap's effect on I; a smaller share leaves too few swaps


class Moves(ABC):
    """The state of a search, and the moves that change it.

    Attributes:
        values: The data's standardised values.
        maps: The maps under search, a column each.
        moran: Each map's Moran's I, which is updated with every move.
    """

    def __init__(self, form: MoranForm, values: Array, maps: Array, rng: np.random.Generator) -> None:
        self.form = form
        self.values = values
        self.rng = rng
        self.load(maps)

    def load(self, maps: Array) -> None:
        """Go on with these maps, and compute their I afresh."""
        self.maps = np.ascontiguousarray(maps)
        self.moran = self.form.moran(self.maps)

    def pick(self) -> MoveSet:
        """Return the features to move next."""
        return self.form.pick(self.rng)

    @abstractmethod
    def propose(self, move_set: MoveSet) -> Array:
        """Draw moves, and return the change in I from each on its own, with a row per move and a column per map."""

    @abstractmethod
    def accept(self, chosen: Array) -> None:
        """Make the moves that were last proposed, where `chosen` is true."""


class Swaps(Moves):
    """Exchanges of two features' values.

    Swapping a and b changes I by d·(ℓ_a − ℓ_b) − d²·A_ab, with d = z_b − z_a and ℓ = Az (methods/resampling.md, eq. 2).
    """

    def propose(self, move_set: MoveSet) -> Array:
        a, b = self._pairs(move_set)
        lag = move_set.form_rows @ self.maps
        self._rows_a = move_set.rows[a]
        self._rows_b = move_set.rows[b]
        self._z_a = self.maps.take(self._rows_a, axis=0)
        self._z_b = self.maps.take(self._rows_b, axis=0)
        difference = self._z_b - self._z_a

        self._gain = lag.take(a, axis=0)
        self._gain -= lag.take(b, axis=0)
        if move_set.coupling:
            self._gain -= move_set.coupling * difference
        self._gain *= difference
        return self._gain

    def accept(self, chosen: Array) -> None:
        # Exchanging bits under a mask is exact, and has no branches to mispredict.
        bits_a = self._z_a.view(np.int64)
        bits_b = self._z_b.view(np.int64)
        flips = (bits_a ^ bits_b) * chosen
        map_bits = self.maps.view(np.int64)
        map_bits[self._rows_a] = bits_a ^ flips
        map_bits[self._rows_b] = bits_b ^ flips
        self.moran += column_products(self._gain, chosen)

    def _pairs(self, move_set: MoveSet) -> tuple[Array, Array]:
        """Pair the set's features at random, and return the positions in it of each pair's first and second."""
        order = self.rng.permutation(len(move_set.rows))
        half = len(order) // 2
        return order[:half], order[half : 2 * half]


class NearbySwaps(Swaps):
    """Swaps between features that lie close together on a tour, which spare the map's large patterns.

    The `spared` patterns are orthonormal columns, and there may be none. Swapping a and b changes their share of the
    variance by about 2d·(g_a − g_b)/n, where g is the map's projection on them. A swap is proposed only if that is a
    small part of its effect on I. The rule is our own (methods/resampling.md, eq. 15).
    """

    def __init__(
        self,
        form: MoranForm,
        values: Array,
        maps: Array,
        rng: np.random.Generator,
        tour_position: Array,
        spared: Array,
    ) -> None:
        self._tour_position = tour_position
        self._spared = spared
        super().__init__(form, values, maps, rng)

    def load(self, maps: Array) -> None:
        super().load(maps)
        self._coefficients = self._spared.T @ self.maps * (2 / self.form.n)  # of 2g/n, in the spared patterns

    def pick(self) -> MoveSet:
        independent_sets = self.form.independent_sets
        if not independent_sets:
            return super().pick()
        return independent_sets[self.rng.integers(len(independent_sets))]

    def propose(self, move_set: MoveSet) -> Array:
        gain = super().propose(move_set)
        if not self._spared.size:
            return gain
        pattern_differences = self._spared[self._rows_a] - self._spared[self._rows_b]
        change_of_share = pattern_differences @ self._coefficients * (self._z_b - self._z_a)
        allowed = np.abs(change_of_share) <= SPARED_SHARE * np.abs(gain)
        return gain * allowed

    def _pairs(self, move_set: MoveSet) -> tuple[Array, Array]:
        """Pair each feature with the next along the tour, after a jitter of about one step, so that partners vary."""
        count = len(move_set.rows)
        jitter = self.rng.random(count) * (2 * self.form.n / count)
        order = np.argsort(self._tour_position[move_set.rows] + jitter)
        skipped = self.rng.integers(2) if count > 2 else 0
        order = order[skipped:]
        return order[: len(order) - 1 : 2], order[1::2]


class Redraws(Moves):
    """Replacements of a value by a draw from the data, which also move the map's mean and variance.

    With the totals Q = ½·xᵀAx, C = cᵀx, T = Σx and S = Σx², where c holds the row sums of A,
    I = n(Q − C·T/n + T²/n²)/(S − T²/n). Adding d at a adds d·ℓ_a to Q, d·c_a to C, d to T and d(2x_a + d) to S
    (methods/resampling.md, eq. 3 and 4).
    """

    def load(self, maps: Array) -> None:
        super().load(maps)
        quadratic = column_products(self.maps, self.form.matrix @ self.maps) / 2
        weighted_total = self.form.row_sums @ self.maps
        total = self.maps.sum(axis=0)
        squares = (self.maps * self.maps).sum(axis=0)
        self._totals = np.stack([quadratic, weighted_total, total, squares])

    def propose(self, move_set: MoveSet) -> Array:
        order = self.rng.permutation(len(move_set.rows))
        if move_set.coupling:  # the changes of two neighbours would not add up
            order = order[:1]
        self._rows = move_set.rows[order]
        self._old = self.maps[self._rows]
        self._new = self.values[self.rng.integers(len(self.values), size=self._old.shape)]

        d = self._new - self._old
        lag = (move_set.form_rows @ self.maps)[order]
        row_sums = self.form.row_sums[self._rows, None]
        self._changes = np.stack([d * lag, d * row_sums, d, d * (self._new + self._old)])
        moran_after = self._moran_from(self._totals[:, None] + self._changes)
        return np.nan_to_num(moran_after - self.moran) * (d != 0)

    def accept(self, chosen: Array) -> None:
        totals = self._totals + np.einsum("kij,ij->kj", self._changes, chosen)
        still_varies = ~np.isnan(self._moran_from(totals))
        self.maps[self._rows] = np.where(chosen & still_varies, self._new, self._old)
        self._totals = np.where(still_varies, totals, self._totals)
        self.moran = self._moran_from(self._totals)

    def _moran_from(self, totals: Array) -> Array:
        """Return I from the totals Q, C, T and S, or NaN for a constant map."""
        quadratic, weighted_total, total, squares = totals
        n = self.form.n
        mean = total / n
        centred_squares = squares - total * mean
        denominator = np.where(centred_squares > 1e-9 * n, centred_squares, np.nan)
        return n * (quadratic - mean * (weighted_total - mean)) / denominator


SCHEMES: dict[str, type[Moves]] = {"swap": Swaps, "redraw": Redraws}
