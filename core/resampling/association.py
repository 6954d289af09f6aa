"""Whether two maps are more related than chance would make maps that are as clustered."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any, Callable

import numpy as np
from scipy import stats

from ..arrays import Array, numbers, require_choice, require_count, slices
from ..errors import Doubt, Message
from ..geometry.ellipsoid import Surface
from ..limits import require_map_values
from ..progress import SILENT, Progress
from ..pvalues import ALTERNATIVES, from_tails
from ..screening.values import follow_one_size
from ..weights.graph import Weights
from .ground import Ground
from .maps import Resampler
from .statistics import CORRELATIONS, STATISTICS, lees_l, pairings
from .unevenness import rests_on_shared_noise

BLOCK_VALUES = 4e7  # of all the fields' maps at a time; maps are paired within a block
NULL_VALUES = 2e7  # of the statistic, over all pairs of fields
BLOCK_MAPS = 1000

NO_LOCATIONS = Doubt(
    "Without locations, a regional trend can be mistaken for a relation. Give the features' geometry or coordinates."
)
SHARED_NOISE = Doubt(
    "Both fields are most erratic in the same places, as raw rates of small populations are, and the result rests on "
    "those places. The maps may well be unrelated. Smooth the rates or leave out the smallest populations, and run "
    "again."
)
BOTH_COUNTS = Doubt(
    "Both fields look like counts. If each is larger where more people live, that alone relates them. Divide each by "
    "the population, and run again."
)


@dataclass(frozen=True)
class Options:
    """As `constant_i_test` takes them."""

    statistic: str | Callable[[Array, Array], Any]
    samples: int
    seed: int
    alternative: str
    scheme: str
    start: str
    tolerance: float | None
    keep: int

    def __post_init__(self) -> None:
        if not callable(self.statistic):
            require_choice("statistic", self.statistic, STATISTICS)
        require_choice("alternative", self.alternative, ALTERNATIVES)
        require_count("samples", self.samples, 2)
        require_count("keep", self.keep, 0)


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
    tail: float  # the one-sided p-value in the direction of the data, which Arthur reports
    naive_tail: float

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
    geographic: Surface = False,
) -> AssociationResult:
    """Compare a statistic of two maps with its values over pairs of maps resampled at constant Moran's I.

    `statistic` is pearson, spearman, kendall, mean_ratio (of x/y), lee (Lee's L) or any f(x, y), which gets the
    features that take part in their own order. A tail is (1 + count)/(1 + pairs). See `constant_i_maps` for the rest.

    >>> from ..weights.distance import distance_band
    >>> grid = [(x, y) for x in range(8) for y in range(8)]
    >>> slope = np.array([x + 4 * np.sin(7 * x * y) for x, y in grid])
    >>> constant_i_test(slope, slope + np.cos(range(64)), distance_band(grid, 1), samples=50).pvalue < 0.01
    True
    """
    options = Options(statistic, samples, seed, alternative, scheme, start, tolerance, keep)
    return associations([x, y], weights, options, coordinates, geographic, progress)[0, 1]


def associations(
    fields: Sequence[Any],
    weights: Weights,
    options: Options,
    coordinates: Any,
    geographic: Surface,
    progress: Progress,
    kept: Sequence[Array] | None = None,
) -> dict[tuple[int, int], AssociationResult]:
    """A result for each pair of the fields, by their positions. Each field is resampled once.

    A caller that wants the maps in a type or a layout of its own gives `kept`: for each field, an array to fill, with
    a row per map and a column per feature. It then takes the place of `options.keep`.
    """
    statistic, samples, seed = options.statistic, options.samples, options.seed
    if kept is None:
        kept_per_field = min(options.keep, samples)
        require_map_values(len(fields) * kept_per_field * weights.n)
        kept = [np.full((kept_per_field, weights.n), np.nan) for _ in fields]
    columns, pairs = [numbers(field, weights.n) for field in fields], list(combinations(range(len(fields)), 2))
    ground = Ground(weights, columns, coordinates, geographic, seed, progress.quiet())
    columns = [column[ground.rows] for column in columns]
    resamplers = [
        Resampler(column, ground, options.scheme, options.start, options.tolerance, progress.quiet())
        for column in columns
    ]
    own_order = np.argsort(ground.rows) if callable(statistic) else slice(None)

    def measure(maps: list[Array], part: Progress) -> list[Array]:
        if statistic == "lee":
            return [lees_l(ground.weights, maps[a], maps[b]) for a, b in part.over(pairs)]
        return [
            pairings(statistic, maps[a][:, own_order], maps[b][:, own_order], part.quiet()) for a, b in part.over(pairs)
        ]

    observed = measure([column[None] for column in columns], progress.quiet())
    null, naive, share = [], [], 0.8 / len(fields)
    most = max(2, min(BLOCK_MAPS, BLOCK_VALUES / len(fields) / len(ground.rows), NULL_VALUES / len(pairs) / samples))
    for block in slices(samples, np.ceil(samples / np.ceil(samples / most))):
        count, part = block.stop - block.start, progress.part(block.start / samples, block.stop / samples)
        maps = [
            resampler.draw(count, [seed, stream, block.start], part.part(share * side, share * (side + 1)))
            for side, (resampler, stream) in enumerate(zip(resamplers, [1, 2, *range(4, len(fields) + 2)]))
        ]
        for destination, stack in zip(kept, maps):
            room = destination[block]
            room[:, ground.rows] = stack[: len(room)]
        null.append(measure(maps, part.part(0.8, 0.9)))
        rng = np.random.default_rng([seed, 3, block.start])
        for resampler, stack in zip(resamplers, maps):
            stack[:] = resampler.values
            rng.permuted(stack, axis=1, out=stack)
        naive.append(measure(maps, part.part(0.9, 1)))
        del maps, stack  # before the next block is drawn

    results = {}
    for (a, b), value, chance, shuffled in progress.quiet().over(list(zip(pairs, observed, zip(*null), zip(*naive)))):
        seen, formed = float(value[0, 0]), _formed(chance)
        found, plain = (_tails(seen, blocks, options.alternative) for blocks in (chance, shuffled))
        notes = list(_notes(resamplers[a].start, ground.points is not None))
        if statistic in CORRELATIONS and follow_one_size(columns[a], columns[b]):
            notes.append(BOTH_COUNTS)
        elif _shares_noise(statistic, ground, columns[a], columns[b], seen, formed):
            notes.append(SHARED_NOISE)
        results[a, b] = AssociationResult(
            statistic=seen,
            pvalue=found.pvalue,
            pvalue_error=found.error,
            naive_pvalue=plain.pvalue,
            null=formed,
            naive_null=_formed(shuffled),
            moran_x=resamplers[a].target,
            moran_y=resamplers[b].target,
            starts=(resamplers[a].start, resamplers[b].start),
            tolerance=resamplers[a].tolerance,
            maps_x=kept[a],
            maps_y=kept[b],
            n=len(ground.rows),
            notes=tuple(notes),
            tail=found.smaller,
            naive_tail=plain.smaller,
        )
    return results


def _shares_noise(statistic: Any, ground: Ground, x: Array, y: Array, observed: float, null: Array) -> bool:
    if statistic not in ("pearson", "spearman", "kendall"):
        return False
    x, y = (column if statistic == "pearson" else stats.rankdata(column) for column in (x, y))
    scale = 1.5 if statistic == "kendall" else 1  # near 0, τ is two thirds of Spearman's ρ
    return rests_on_shared_noise(ground.landscape, x, y, scale * observed, scale * null)


def _formed(blocks: Sequence[Array]) -> Array:
    return np.concatenate([block[~np.isnan(block)] for block in blocks])


@dataclass(frozen=True)
class _Tails:
    pvalue: float
    error: float  # of the p-value: the variation between X maps and between Y maps
    smaller: float


def _tails(observed: float, blocks: Sequence[Array], alternative: str) -> _Tails:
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
    return _Tails(float(from_tails(lower, upper, alternative)), float(error), float(min(lower, upper)))


def _notes(start: str, located: bool) -> tuple[Message, ...]:
    if start == "fitted":
        return () if located else (NO_LOCATIONS,)
    if start == "random":
        return (Doubt("The random start gives too many false positives on clustered maps. Use the automatic one."),)
    return (Doubt("This start gives too many false positives on maps with a trend. Use the automatic one."),)
