"""The cluster scan: where is risk raised?"""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

from ..arrays import Array, numbers, require_choice, spread
from ..counts.screening import screen
from ..counts.table import CountTable
from ..errors import InputError, Message, Remark, Row
from ..geometry.ellipsoid import Surface
from ..limits import require_scan
from ..linear.columns import named_columns, named_factors
from ..linear.glm import poisson_means
from ..progress import SILENT, Progress, in_threads
from .clusters import described, least_ratio
from .contrasts import AgainstTheRest, Contrast
from .likelihood import DIRECTIONS, Likelihood
from .places import Places, pooled, row_points
from .replicates import largest_ratios, pvalues
from .result import (
    ScanResult,
    no_circle,
    require_not_negative,
    require_population,
    require_search,
    require_settings,
    too_large_to_scan,
)
from .risk import Search
from .selection import SHARES, Candidates, Window, disjoint, gini
from .smoothing import smoothed_risks
from .variation import Variation
from .windows import CROWDED, LEAST_OVERLAP, OVERLAP, Block, Limits, circles, count_circles

EVERY_UP_TO = 250_000  # circles, which 999 maps take about a third of a second to go through
MOST_EXACT_POINTS = 10**9  # cases and controls, from which NumPy draws no hypergeometric samples


@dataclass(frozen=True)
class ClusterScan(ScanResult):
    """The arrays have an entry per row, which is NaN if it takes no part."""

    expected: Array  # cases of the row
    number: Array  # of its place's cluster, if that passes; otherwise 0
    risk: Array  # its place's observed over expected cases, drawn towards those of its neighbours
    support: Array  # how often its place was in a cluster when that was simulated and found again
    variation: float  # the standard deviation of risk between neighbouring places
    counts: CountTable = field(repr=False)


def cluster_scan(
    cases: Any,
    coordinates: Any,
    base: Any = None,
    *,
    controls: Any = None,
    geographic: Surface = False,
    covariates: Any = None,
    factors: Any = None,
    direction: str = "high",
    max_share: float = 0.0,
    max_radius: float = 0.0,
    windows: str = "auto",
    replicates: int = 999,
    seed: int = 0,
    alpha: float = 0.05,
    progress: Progress = SILENT,
) -> ClusterScan:
    """Kulldorff's (1997) scan of circles for raised or lowered risk. Rows at one place are pooled.

    Args:
        cases: Per row; they may be fractional. With neither `base` nor `controls`, 1 is a case and 0 a control.
        coordinates: Points or Shapely geometries.
        base: The population, or the expected cases.
        controls: Instead of a base.
        geographic: Whether the coordinates are in degrees.
        covariates: Columns, as for `scpc`, on which a Poisson regression adjusts the expected cases.
        factors: Likewise, columns of categories such as the age group.
        direction: high, low or both.
        max_share: Of the expected cases, that a cluster may have. With 0, clusters are tested against a half, and
            reported at the limit that gives them the largest Gini coefficient.
        max_radius: In metres if `geographic`; 0 for no limit.
        windows: every circle; or auto, which on a large map tries fewer of the larger ones.
        replicates: The number of simulated maps.
        seed: For those.
        alpha: Clusters that pass it are returned. The intervals are at 95%.
        progress: Reports progress, and cancels.

    >>> line = [(x, 0) for x in range(30)]
    >>> scan = cluster_scan([20, 22, 21] + [9, 11, 10] * 9, line, [1000] * 30)
    >>> scan.clusters[0].rows.tolist(), scan.significant
    ([0, 1, 2], 1)
    """
    require_choice("direction", direction, DIRECTIONS)
    require_search(windows, replicates, seed, alpha)
    cases = numbers(cases)
    points, size = row_points(coordinates, geographic, len(cases)), _at_risk(cases, base, controls)
    columns, categories = named_columns(covariates, "x", len(cases)), named_factors(factors, len(cases))
    # A row that has nobody at risk, or that lacks a covariate, has no place in the table.
    usable = ~np.isnan([np.zeros(len(cases)), *columns.values()]).any(axis=0) & (size != 0)
    table = CountTable.of(
        np.where(usable[:, None], points, np.nan),
        cases,
        size,
        geographic=geographic,
        factors=[factor.codes for factor in categories],
    )
    rows, total = table.rows, table.total
    require_settings(total, max_share, max_radius)
    places, paired = pooled(points, geographic, table.taken, cases), base is None
    notes: list[Message] = [*screen(table, paired=paired)]
    fitted = size[rows] * total / size[rows].sum()
    if columns or categories:
        regressors = {name: column[rows] for name, column in columns.items()}
        fitted = poisson_means(
            cases[rows], size[rows], regressors, [f.among(rows) for f in categories], progress.quiet()
        )
        if paired:
            notes.append(
                Remark("To adjust for other fields, the cases and controls together were taken as a population.")
            )
        paired = False
    if paired and size[rows].sum() == total:
        raise InputError("There are no controls. Give a population, or a field of controls.")
    by_row = spread(fitted * total / fitted.sum(), rows, len(cases))
    data = _Data(
        places, places.totals(cases), places.totals(by_row), float(size[rows].sum() - total) if paired else 0.0
    )

    limits = Limits(max_share or SHARES[0], max_radius or np.inf)
    thinned = windows == "auto" and count_circles(places.locations, limits) > EVERY_UP_TO
    overlap = (OVERLAP if len(places) < CROWDED else LEAST_OVERLAP) if thinned else None
    require_scan(replicates * (len(places) * 300 if thinned else count_circles(places.locations, limits)))
    if not (blocks := circles(places.locations, data.expected, limits, overlap, progress.part(0, 0.15))):
        raise no_circle()
    notes += too_large_to_scan(data.expected, limits.share, places.place, chosen=bool(max_share))
    likelihood = Likelihood(total, direction, data.controls)
    null = largest_ratios(
        blocks, likelihood, data.expected, data.draw, replicates, [seed, 0], progress.part(0.15, 0.55)
    )
    shares = SHARES if not max_share and direction == "high" else (limits.share,)
    share, found = _chosen(blocks, likelihood, data, shares, least_ratio(null, alpha), progress.part(0.55, 0.6))

    variation = Variation(places.locations.cartesian, data.cases, data.expected, *data.variances)
    variance = variation.ordinary_variance([window.members for window in found])
    robust = _robust(blocks, likelihood, data, variance, found, replicates, seed, progress.part(0.6, 0.9))
    search = Search(
        places.locations,
        data.expected[:, None],
        np.array([[0, 1]]),
        replace(limits, share=share),
        likelihood,
        least_ratio(null, min(alpha, 0.05)),
    )

    def contrast_of(window: Window) -> Contrast:
        return AgainstTheRest(window.total(data.cases[:, None]), window.total(search.expected), likelihood)

    clusters, risks = described(
        search, places, found, data.cases[:, None], contrast_of, null, robust, seed, progress.part(0.9, 1)
    )

    number = np.zeros(len(places))
    support = np.zeros(len(places))
    for index, (window, cluster, risk) in enumerate(zip(found, clusters, risks), 1):
        if cluster.pvalue <= alpha:
            number[window.members] = index
            support[risk.places] = np.maximum(support[risk.places], risk.support)
    smoothed = smoothed_risks(places.locations, data.cases, data.expected, variance)
    return ClusterScan(
        clusters=tuple(clusters),
        null=null,
        alpha=alpha,
        place=places.place,
        thinned=thinned,
        max_share=share,
        notes=tuple(notes),
        expected=by_row,
        number=places.of_rows(number),
        risk=places.of_rows(smoothed),
        support=places.of_rows(support),
        variation=float(np.sqrt(variance)),
        counts=table,
    )


def _at_risk(cases: Array, base: Any, controls: Any) -> Array:
    """Each row's population, or its cases and controls."""
    if base is not None and controls is not None:
        raise InputError("Give either a population or controls, and not both.")
    require_not_negative(cases)
    if base is None and controls is None:
        if len(odd := np.flatnonzero((cases != 0) & (cases != 1) & ~np.isnan(cases))):
            raise InputError(
                "With no population and no controls, each feature is one case (1) or one control (0), but {feature} "
                "has {value:g}. Choose the field of the population, or of the controls.",
                feature=Row(odd[0]),
                value=cases[odd[0]],
            )
        return np.ones(len(cases))
    require_not_negative(given := numbers(controls if base is None else base, len(cases)))
    if base is None:
        return cases + given
    require_population(cases, given)
    return given


@dataclass(frozen=True)
class _Data:
    """By place."""

    places: Places
    cases: Array
    expected: Array
    controls: float  # in all; 0 with a population

    @property
    def points(self) -> Array:
        """The cases and controls."""
        return np.maximum(np.rint(self.expected * (1 + self.controls / self.cases.sum())), 1).astype(np.int64)

    @property
    def variances(self) -> tuple[Array, Array]:
        """Of observed over expected cases: by chance, and per unit of variance in the risk."""
        if not self.controls:
            return 1 / self.expected, np.ones(len(self.expected))
        return self.controls / (self.controls + self.cases.sum()) / self.expected, 1 - 1 / self.points

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        total = self.cases.sum()
        if not self.controls:
            return rng.multinomial(round(total), self.expected / self.expected.sum(), count) * (total / round(total))
        if self.points.sum() >= MOST_EXACT_POINTS:
            # Sampling without replacement shrinks the multinomial's variance by the share of the points that is left.
            maps = rng.multinomial(round(total), self.expected / self.expected.sum(), count) * (total / round(total))
            return self.expected + (maps - self.expected) * np.sqrt(self.controls / (self.controls + total))
        method: Any = "count" if self.points.sum() < 20 * len(self.cases) else "marginals"
        return rng.multivariate_hypergeometric(self.points, round(total), count, method) * (total / round(total))

    def draw_varied(self, variance: float, weights: Array, rng: np.random.Generator, count: int) -> Array:
        """With risks from a gamma law, weighted, and with the data's weighted total."""
        means = self.expected * rng.gamma(1 / variance, variance, (count, len(weights)))
        maps = rng.binomial(self.points, np.minimum(means / self.points, 1)) if self.controls else rng.poisson(means)
        return maps * weights * ((self.cases @ weights) / np.maximum(maps @ weights, 1e-300))[:, None]


def _chosen(
    blocks: list[Block],
    likelihood: Likelihood,
    data: _Data,
    shares: tuple[float, ...],
    least: float,
    progress: Progress,
) -> tuple[float, list[Window]]:
    """The limit whose significant clusters have the largest Gini coefficient, and its clusters."""

    def best(block: Block) -> list[Candidates]:
        sizes = block.totals(data.expected)
        ratios = likelihood.ratio(block.totals(data.cases), sizes) * block.valid
        return [Candidates.best(block, ratios * (sizes <= share * likelihood.cases * (1 + 1e-9))) for share in shares]

    lists = [disjoint(own, least, (len(data.cases), 1)) for own in zip(*in_threads(best, blocks, progress))]
    scores = [gini(found, data.cases, data.expected) if found and found[0].ratio >= least else -1 for found in lists]
    index = int(np.argmax(np.round(scores, 10)))
    return shares[index], lists[index]


def _robust(
    blocks: list[Block],
    likelihood: Likelihood,
    data: _Data,
    variance: float,
    found: list[Window],
    replicates: int,
    seed: int,
    progress: Progress,
) -> Array:
    """Each cluster's p-value among maps of varied risk, by the best window that lies mostly inside it.

    A place is weighted by the share of its variance that is chance. With next to no variation, nothing is added: 0.
    """
    noise, share = data.variances
    weights = 1 / (1 + variance * share / noise)
    if weights.min() > 0.99 or not found:
        return np.zeros(len(found))
    cases, expected = data.cases * weights, data.expected * weights
    controls = data.controls and float(data.points @ weights - cases.sum())
    expected *= cases.sum() / expected.sum()
    weighted = Likelihood(cases.sum(), likelihood.direction, controls, 0)
    null = largest_ratios(
        blocks, weighted, expected, partial(data.draw_varied, variance, weights), replicates, [seed, 1], progress
    )
    number = np.zeros(len(cases), dtype=np.int64)
    for index, window in enumerate(found, 1):
        number[window.members] = index
    sides = np.array([0, *(np.sign((data.cases - data.expected)[window.members].sum()) for window in found)])
    own = [weighted.ratio(*(np.array([part[w.members].sum()]) for part in (cases, expected)))[0] for w in found]
    best = np.array([0, *own])
    for block in progress.quiet().over(blocks):
        home = number[block.order[:, 0]]  # a circle that lies mostly inside a cluster has its centre there
        if home.any():
            observed, sizes = block.totals(cases), block.totals(expected)
            inside = np.cumsum(expected[block.order] * (number[block.order] == home[:, None]), axis=1).T
            inside = np.take_along_axis(inside, np.maximum(block.ends - 1, 0), axis=0)
            fits = block.valid & (2 * inside > sizes) & (np.sign(observed - sizes) == sides[home])
            np.maximum.at(best, home, (weighted.ratio(observed, sizes) * fits).max(axis=0))
    return pvalues(best[1:], null)
