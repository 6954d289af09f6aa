"""The outbreak scan: where, and since when, are there more cases than usual?"""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from ..arrays import Array, numbers, require_choice, require_count
from ..errors import InputError, Message
from ..geometry.ellipsoid import Surface
from ..limits import require_place_steps, require_scan
from ..progress import SILENT, Progress, in_threads
from .clusters import described, least_ratio
from .likelihood import Likelihood
from .observed import Others, RunTotals, best_windows
from .places import pooled, row_points
from .result import ScanResult, no_circle, require_not_negative, require_population, require_search, require_settings
from .risk import Search
from .runs import Runs, choose_runs
from .selection import disjoint
from .shuffling import cumulated, largest_over_runs, scattering, shuffled_means, shuffling
from .windows import LEAST_OVERLAP, Limits, circles, count_circles

WHENS = ("now", "any")
EVERY_UP_TO = 400_000  # circles times runs of steps
USUAL_SHARE, LONGEST = 0.25, 30  # the automatic limits: of the cases; and of a run, in steps
OVERLAPS = {"now": LEAST_OVERLAP, "any": 8}  # of thinned circles: the more runs, the fewer of those


@dataclass(frozen=True)
class OutbreakScan(ScanResult):
    observed: Array  # in each cluster's places: a row per cluster and a column per step
    expected: Array
    max_steps: int  # as given or chosen


def outbreak_scan(
    steps: Any,
    coordinates: Any,
    cases: Any = None,
    base: Any = None,
    *,
    geographic: Surface = False,
    when: str = "now",
    cycle: int = 1,
    steady: bool = False,
    max_steps: int = 0,
    max_share: float = 0.0,
    max_radius: float = 0.0,
    windows: str = "auto",
    replicates: int = 999,
    seed: int = 0,
    alpha: float = 0.05,
    progress: Progress = SILENT,
) -> OutbreakScan:
    """Kulldorff's scan of circles and runs of steps, with a population (2001) or by shuffling the dates (2005).

    Args:
        steps: Each row's step in time, from 0.
        coordinates: Points or Shapely geometries.
        cases: Per row; by default 1.
        base: Each row's population or expected cases. Without it, a place's share is that over the whole time.
        geographic: Whether the coordinates are in degrees.
        when: now, for runs that end at the last step; or any.
        cycle: Dates are shuffled only among steps that are a multiple of this apart: 7 keeps the weekdays.
        steady: Whether each place's mean `base` stands for all its steps, which then expect their own totals.
        max_steps: In a run. With 0 it is a quarter of the steps, and at most 30.
        max_share: Of all the cases, that a cluster's places may expect over the whole time. With 0 it is a quarter.
        max_radius: This and the rest are as in `cluster_scan`.

    >>> rng = np.random.default_rng(0)
    >>> places = np.vstack([rng.random((300, 2)), rng.normal(0.5, 0.01, (12, 2))])
    >>> first = outbreak_scan([*rng.integers(0, 20, 300), *[19] * 12], places).clusters[0]
    >>> first.steps, first.observed, bool(first.pvalue < 0.001)
    (slice(19, 20, None), 12.0, True)
    """
    require_choice("when", when, WHENS)
    require_search(windows, replicates, seed, alpha)
    require_count("cycle", cycle, 1)
    require_count("max_steps", max_steps, 0)
    step = numbers(steps)
    cases, size = (np.ones(len(step)) if given is None else numbers(given, len(step)) for given in (cases, base))
    for column in (cases, size):
        require_not_negative(column)
    require_population(cases, size)
    points = row_points(coordinates, geographic, len(step))
    known = np.asarray(~np.isnan([step, cases, size, *points.T]).any(axis=0))
    require_settings(total := float(cases[known].sum()), max_share, max_radius)
    if step[known].min() < 0 or (step[known] % 1).any() or step[known].max() < 2:
        raise InputError("Steps must be whole numbers from 0, and there must be at least 3 of them.")
    places, count = pooled(points, geographic, known, cases), int(step[known].max()) + 1
    require_place_steps(len(places) * count)
    slot = places.place[known] * count + step[known].astype(np.int64)
    table, at_risk = (
        np.bincount(slot, column[known], len(places) * count).reshape(-1, count) for column in (cases, size)
    )
    if steady:
        at_risk = np.outer(at_risk.sum(axis=1) / places.totals(np.ones(len(step))), table.sum(axis=0))
    expected = shuffled_means(table, cycle) if base is None else at_risk * (total / at_risk.sum())

    longest = min(max_steps or int(np.clip(count // 4, 1, LONGEST)), count - 1)
    limits, runs = Limits(max_share or USUAL_SHARE, max_radius or np.inf), choose_runs(count, longest, when, False)
    work = count_circles(places.locations, limits) * len(runs)
    if thinned := windows == "auto" and work > EVERY_UP_TO:
        runs = choose_runs(count, longest, when, True)
        work = min(work, len(places) * 100 * len(runs))
    require_scan(work * replicates)
    overlap, weight = OVERLAPS[when] if thinned else None, expected.sum(axis=1)
    if not (blocks := circles(places.locations, weight, limits, overlap, progress.part(0, 0.05))):
        raise no_circle()
    likelihood, tried = Likelihood(total), Runs.of(runs)
    draw = shuffling(table, cycle, tried.edges) if base is None else scattering(total, expected, tried.edges)
    null = largest_over_runs(blocks, likelihood, expected, tried, draw, replicates, seed, progress.part(0.05, 0.8))

    tables = cumulated(table), cumulated(expected)
    best = partial(best_windows, likelihood=likelihood, totals=RunTotals(*tables, runs))
    candidates = in_threads(best, blocks, progress.part(0.8, 0.85))
    found = disjoint(candidates, least_ratio(null, alpha), (len(places), count))
    others = Others.at(blocks, np.unique(runs[:, 1] - runs[:, 0]), likelihood, *tables, progress.part(0.85, 0.95))
    robust = np.array([others.pvalue(window, count if when == "any" else 1) for window in found])
    notes = [_NO_REFERENCE] if np.isnan(robust[:1]).any() else []

    search = Search(places.locations, weight, limits, likelihood, least_ratio(null, min(alpha, 0.05)), 0.95)
    clusters, _ = described(search, places, found, table, expected, null, robust, runs, seed, progress.part(0.95, 1))
    seen, wanted = (
        np.array([part[w.members].sum(axis=0) for w in found]).reshape(-1, count) for part in (table, expected)
    )
    return OutbreakScan(
        tuple(clusters), null, alpha, places.place, thinned, limits.share, tuple(notes), seen, wanted, longest
    )


_NO_REFERENCE = Message(
    "There are too few other steps to tell how much they differ anyway, so a run of repeats can pass for an outbreak. "
    "Use a longer period, or shorter steps."
)
