"""Maps with the data's values and the data's Moran's I."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..arrays import (
    Array,
    numbers,
    require_choice,
    require_count,
    require_variation,
    slices,
    standardised,
    tamed,
)
from ..errors import InputError, Remedy, UnreachableError
from ..geometry.ellipsoid import Surface
from ..limits import require_map_values
from ..progress import SILENT, Progress, in_threads
from ..weights.graph import Weights
from .fitted import Fit
from .ground import Ground
from .moves import SCHEMES, NearbySwaps, Swaps
from .search import descend, prefreeze
from .spectral import Spectrum, by_rank, sharpened

STARTS = ("auto", "prefreeze", "spectral", "random", "fitted")
ATTEMPTS = 12
# Swaps among near features close most gaps within these; what is left takes swaps across the map.
# A small map offers few swaps that spare its large patterns, and so gets more sweeps to find them.
SPARING_SWEEPS, SPARING_VALUES, NEARBY_SWEEPS = (8, 30), 30_000, 20


class Resampler:
    """Draws maps for one field. Every feature must have a value and a neighbour."""

    def __init__(
        self, values: Array, ground: Ground, scheme: str, start: str, tolerance: float | None, progress: Progress
    ) -> None:
        require_choice("scheme", scheme, SCHEMES)
        require_choice("start", start, STARTS)
        require_variation(values)
        if tolerance is not None and not 0 <= tolerance < np.inf:
            raise InputError("The tolerance must be positive, or 0 for automatic, not {value}.", value=tolerance)
        self.ground = ground
        landscape = self.landscape = ground.landscape
        self.scheme, self.z = SCHEMES[scheme], _unit_free(values)
        self.values, self.ordered = np.sort(values), np.sort(self.z)
        self.target = float(landscape.moran(self.z[:, None])[0])
        # One swap moves I by the order of 1/n, so a small map cannot be held as closely as a large one.
        self.tolerance = tolerance or float(np.clip(0.05 / len(values), 1e-5, 1e-3))
        self.start = "fitted" if start == "auto" else start
        if self.start == "fitted":
            self.fit = Fit(ground.kernels, self.z, progress)
        elif self.start == "spectral":
            self.spectrum = Spectrum(landscape, self.z, progress)

    def draw(self, count: int, seed: list[int], progress: Progress) -> Array:
        """`count` maps, a row each."""
        maps = np.empty((count, self.landscape.n))
        self.draw_into(maps, slice(None), seed, progress)
        return maps

    def draw_into(self, maps: Array, columns: Array | slice, seed: list[int], progress: Progress) -> None:
        """Fill each row of `maps` with a map. `columns` says where the features that take part stand in a row."""
        count = len(maps)
        batches = slices(count, np.ceil(count / np.ceil(count * self.landscape.n / 6e5)))

        def fill(batch: slice) -> None:
            found = self._batch(batch.stop - batch.start, np.random.default_rng([*seed, batch.start]), progress)
            if self.scheme is Swaps:
                maps[batch, columns] = by_rank(found, self.values).T
            else:
                maps[batch, columns] = self.values[np.searchsorted(self.ordered, found.T)]

        in_threads(fill, batches, progress)

    def _batch(self, count: int, rng: np.random.Generator, progress: Progress) -> Array:
        """Maps that miss the target start afresh, a few times."""
        maps: Array = np.empty((self.landscape.n, 0))
        missing = count
        for attempt in range(ATTEMPTS):
            tried = self._attempt(missing if not attempt else min(count, 4 * missing), rng, progress)
            reached = self.landscape.moran(tried)
            good = np.abs(reached - self.target) <= self.tolerance
            maps = np.hstack([maps, tried[:, good][:, :missing]])
            missing = count - maps.shape[1]
            if not missing:
                return maps
            if maps.shape[1] < count * (attempt + 1) / ATTEMPTS:
                break
        raise UnreachableError(
            "Resampling could not reach the target Moran's I of {target:.6f} within the tolerance {tolerance:.2g}: "
            "one map reached I = {reached:.6f}, which misses by {miss:.2g}. A pattern as extreme as its values "
            "allow cannot be resampled. Try other neighbours.",
            Remedy("Or raise the tolerance (TOLERANCE), or try another start or scheme.", "TOLERANCE"),
            target=self.target,
            tolerance=self.tolerance,
            reached=reached[np.argmax(np.abs(reached - self.target))],
            miss=np.abs(reached - self.target).max(),
        )

    def _attempt(self, count: int, rng: np.random.Generator, progress: Progress) -> Array:
        landscape, target = self.landscape, self.target
        if self.start == "fitted":
            maps = self._fitted(count, rng, progress)
        elif self.start == "spectral":
            maps = sharpened(landscape, self.spectrum.draw(count, rng), self.ordered, target, progress)
        else:
            maps = rng.permuted(np.tile(self.ordered, (count, 1)), axis=1).T
        moves = self.scheme(landscape, self.ordered, maps, rng)
        if self.start == "prefreeze":
            prefreeze(moves, target, progress)
            if len(stalled := np.flatnonzero(np.sign(target) * (target - moves.moran) > 0)):
                moves.maps[:, stalled] = sharpened(landscape, moves.maps[:, stalled], self.ordered, target, progress)
                moves.load(moves.maps)
        return descend(moves, target, 0.99 * self.tolerance, progress)

    def _fitted(self, count: int, rng: np.random.Generator, progress: Progress) -> Array:
        """Maps at or near the target, brought there by the moves that change their large patterns least."""
        landscape, target, values = self.landscape, self.target, self.ordered
        if self.scheme is not Swaps:
            values = np.sort(rng.choice(values, (count, len(values))), axis=1)
            values[values[:, 0] == values[:, -1]] = self.ordered
        scores = (values - values.mean(axis=-1, keepdims=True)) / values.std(axis=-1, keepdims=True)
        maps, large = by_rank(self.fit.draw(count, rng), scores), self.fit.large_patterns
        sparing = int(np.clip(SPARING_VALUES / landscape.n, *SPARING_SWEEPS))
        for spared, sweeps in ((large, sparing), (large[:, :0], NEARBY_SWEEPS)):
            moves = NearbySwaps(landscape, self.ordered, maps, rng, self.ground.place, spared)
            maps = descend(moves, target, 0.99 * self.tolerance, progress, sweeps)
        if self.scheme is not Swaps:
            maps = by_rank(maps, values)
        if len(short := np.flatnonzero(np.sign(target) * (target - landscape.moran(maps)) > 10 * self.tolerance)):
            maps[:, short] = sharpened(landscape, maps[:, short], self.ordered, target, progress)
        return maps


def _unit_free(values: Array) -> Array:
    """Standardised values whose last bits do not depend on the unit. The search would magnify any difference."""
    values = tamed(values)[0]
    fraction, exponent = np.frexp((values - np.sort(values)[len(values) // 2]) / np.ptp(values))
    return standardised(np.ldexp(np.round(fraction * 2**32), exponent - 32))


def constant_i_maps(
    values: Any,
    weights: Weights,
    samples: int = 200,
    seed: int = 0,
    scheme: str = "swap",
    start: str = "auto",
    tolerance: float | None = None,
    progress: Progress = SILENT,
    *,
    coordinates: Any = None,
    geographic: Surface = False,
) -> Array:
    """Random maps with the data's Moran's I (Arthur), as an array of shape (samples, n).

    `scheme`: swap keeps exactly the data's values; redraw draws from them with replacement.
    `start`: fitted, which auto means; prefreeze (Arthur's), spectral or random.
    `coordinates`, points or Shapely geometries, let the fitted start keep trends and patterns in distance. Give them
    if you can: with links alone it misses some. They are longitude and latitude if `geographic`.
    `tolerance` on I defaults to 0.05/n, held between 1e-5 and 1e-3. If it cannot be met, `UnreachableError`
    gives the I that was reached. Islands and missing values take no part and get NaN.

    >>> from ..weights.distance import distance_band
    >>> grid = [(x, y) for x in range(8) for y in range(8)]
    >>> slope = [x + 4 * np.sin(7 * x * y) for x, y in grid]
    >>> maps = constant_i_maps(slope, distance_band(grid, 1), samples=5, coordinates=grid)
    >>> maps.shape, sorted(maps[0]) == sorted(slope)
    ((5, 64), True)
    """
    return resample(values, weights, samples, seed, scheme, start, tolerance, progress, coordinates, geographic)[0]


def resample(
    values: Any,
    weights: Weights,
    samples: int,
    seed: int,
    scheme: str,
    start: str,
    tolerance: float | None,
    progress: Progress,
    coordinates: Any,
    geographic: Surface,
) -> tuple[Array, Resampler]:
    """`constant_i_maps`, with the resampler, which knows the target and the start that was used."""
    require_count("samples", samples)
    require_map_values(samples * weights.n)
    values = numbers(values, weights.n)
    ground = Ground(weights, [values], coordinates, geographic, seed, progress.quiet())
    resampler = Resampler(values[ground.rows], ground, scheme, start, tolerance, progress.part(0, 0.1))
    maps = np.full((samples, weights.n), np.nan)
    resampler.draw_into(maps, ground.rows, [seed, 1], progress.part(0.1, 1))
    return maps, resampler
