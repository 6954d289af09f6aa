"""Whether two maps are more related than chance would make maps that are as clustered."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Callable

import numpy as np
from scipy import stats

from ..arrays import Array, numbers, require_choice, require_count, slices, spread
from ..errors import Doubt, Message
from ..limits import require_map_values
from ..progress import SILENT, Progress
from ..pvalues import ALTERNATIVES, from_tails
from ..weights.graph import Weights
from .ground import Ground
from .maps import Resampler
from .statistics import STATISTICS, pairings
from .unevenness import rests_on_shared_noise

BLOCK_VALUES = 2e7  # of one field's maps at a time; maps are paired within a block
BLOCK_MAPS = 1000

NO_LOCATIONS = Doubt(
    "Without locations, a regional trend can be mistaken for a relation. Give the features' geometry or coordinates."
)
SHARED_NOISE = Doubt(
    "Both fields are most erratic in the same places, as raw rates of small populations are, and the result rests on "
    "those places. The maps may well be unrelated. Smooth the rates or leave out the smallest populations, and run "
    "again."
)


@dataclass(frozen=True)
class AssociationResult:
    statistic: float
    pvalue: float
    pvalue_error: float  # the Monte Carlo standard error, allowing for pairs that share a map
    naive_pvalue: float  # from plain shuffles
    null: Array
    naive_null: Array
    moran_x: float
    moran_y: float
    starts: tuple[str, str]
    tolerance: float
    maps_x: Array  # the kept maps, a row each
    maps_y: Array
    n: int
    notes: tuple[Message, ...]

    @property
    def null_sd(self) -> float:
        return float(self.null.std())

    @property
    def naive_sd(self) -> float:
        return float(self.naive_null.std())


def constant_i_test(
    x: Any,
    y: Any,
    weights: Weights,
    statistic: str | Callable[[Array, Array], Any] = "pearson",
    samples: int = 200,
    seed: int = 0,
    alternative: str = "two-sided",
    scheme: str = "swap",
    start: str = "auto",
    tolerance: float | None = None,
    keep: int = 0,
    progress: Progress = SILENT,
    *,
    coordinates: Any = None,
    geographic: bool = False,
) -> AssociationResult:
    """Compare a statistic of two maps with its values over pairs of maps resampled at constant Moran's I.

    `statistic` is pearson, spearman, kendall, mean_ratio (of x/y) or any f(x, y), which gets the features
    that take part in their own order. A tail is (1 + count)/(1 + pairs). See `constant_i_maps` for the rest.

    >>> from ..weights.distance import distance_band
    >>> grid = [(x, y) for x in range(8) for y in range(8)]
    >>> slope = np.array([x + 4 * np.sin(7 * x * y) for x, y in grid])
    >>> constant_i_test(slope, slope + np.cos(range(64)), distance_band(grid, 1), samples=50).pvalue < 0.01
    True
    """
    if not callable(statistic):
        require_choice("statistic", statistic, STATISTICS)
    require_choice("alternative", alternative, ALTERNATIVES)
    require_count("samples", samples, 2)
    require_count("keep", keep, 0)
    require_map_values(2 * min(keep, samples) * weights.n)
    columns = [numbers(x, weights.n), numbers(y, weights.n)]
    ground = Ground(weights, columns, coordinates, geographic, seed, progress.quiet())
    rows = ground.rows
    resamplers = [Resampler(column[rows], ground, scheme, start, tolerance, progress.quiet()) for column in columns]
    own_order = np.argsort(rows) if callable(statistic) else slice(None)

    def measure(maps: list[Array], part: Progress) -> Array:
        return pairings(statistic, maps[0][:, own_order], maps[1][:, own_order], part)

    observed = float(measure([column[rows][None] for column in columns], progress.quiet())[0, 0])
    null, naive = [], []
    kept: list[Array] = [np.empty((0, len(rows)))] * 2
    for block in slices(samples, np.ceil(samples / np.ceil(samples / min(BLOCK_MAPS, BLOCK_VALUES / len(rows))))):
        count, part = block.stop - block.start, progress.part(block.start / samples, block.stop / samples)
        maps = [
            resampler.draw(count, [seed, 1 + side, block.start], part.part(0.4 * side, 0.4 * side + 0.4))
            for side, resampler in enumerate(resamplers)
        ]
        kept = [np.vstack([old, new[: keep - len(old)]]) for old, new in zip(kept, maps)]
        null.append(measure(maps, part.part(0.8, 0.9)))
        rng = np.random.default_rng([seed, 3, block.start])
        for resampler, stack in zip(resamplers, maps):
            stack[:] = resampler.values
            rng.permuted(stack, axis=1, out=stack)
        naive.append(measure(maps, part.part(0.9, 1)))

    pvalue, error = _pvalue(observed, null, alternative)
    doubts: tuple[Message, ...] = ()
    if statistic in ("pearson", "spearman", "kendall"):
        a, b = (column[rows] if statistic == "pearson" else stats.rankdata(column[rows]) for column in columns)
        scale = 1.5 if statistic == "kendall" else 1  # near 0, τ is two thirds of Spearman's ρ
        if rests_on_shared_noise(ground.landscape, a, b, scale * observed, scale * _formed(null)):
            doubts = (SHARED_NOISE,)
    return AssociationResult(
        statistic=observed,
        pvalue=pvalue,
        pvalue_error=error,
        naive_pvalue=_pvalue(observed, naive, alternative)[0],
        null=_formed(null),
        naive_null=_formed(naive),
        moran_x=resamplers[0].target,
        moran_y=resamplers[1].target,
        starts=(resamplers[0].start, resamplers[1].start),
        tolerance=resamplers[0].tolerance,
        maps_x=spread(kept[0].T, rows, weights.n).T,
        maps_y=spread(kept[1].T, rows, weights.n).T,
        n=len(rows),
        notes=_notes(resamplers[0].start, ground.points is not None) + doubts,
    )


def _formed(blocks: list[Array]) -> Array:
    return np.concatenate([block[~np.isnan(block)] for block in blocks])


def _pvalue(observed: float, blocks: list[Array], alternative: str) -> tuple[float, float]:
    """The p-value and its standard error, which adds up the variation between X maps and between Y maps."""
    null = _formed(blocks)
    slack = 1e-9 * null.std() + 1e-13 * abs(observed)
    lower = (1 + np.sum(null <= observed + slack)) / (1 + len(null))
    upper = (1 + np.sum(null >= observed - slack)) / (1 + len(null))
    use_upper = alternative == "greater" or (alternative == "two-sided" and upper < lower)
    sign, tail = (1, upper) if use_upper else (-1, lower)
    independent = tail * (1 - tail) / len(null)
    shared = -independent
    for axis in (0, 1):
        shares = np.concatenate(
            [(sign * (block - observed) >= -slack).sum(axis) / (~np.isnan(block)).sum(axis) for block in blocks]
        )
        shared += shares.var(ddof=1) / len(shares)
    error = np.sqrt(max(shared, independent)) * (2 if alternative == "two-sided" else 1)
    return float(from_tails(lower, upper, alternative)), float(error)


def _notes(start: str, located: bool) -> tuple[Message, ...]:
    if start == "fitted":
        return () if located else (NO_LOCATIONS,)
    if start == "random":
        return (Doubt("The random start gives too many false positives on clustered maps. Use the automatic one."),)
    return (Doubt("This start gives too many false positives on maps with a trend. Use the automatic one."),)
