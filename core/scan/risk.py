"""An honest relative risk for a window that was chosen for being extreme, and how surely each place belongs to it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import special

from ..arrays import Array
from ..geometry.locations import Locations
from .likelihood import Likelihood
from .selection import Window
from .windows import Limits, block_at

MAPS, CENTRES = 200, 24
WIDER = 3  # times the window's places, up to which those of the simulated maps may hold


@dataclass(frozen=True)
class Risk:
    estimate: float
    low: float
    high: float
    places: Array  # in and around the window
    support: Array  # for each of those


@dataclass(frozen=True)
class Search:
    """What a scan looked through."""

    places: Locations
    size: Array
    limits: Limits
    likelihood: Likelihood
    critical: float  # the ratio from which a window is significant
    level: float


def honest_risk(
    search: Search, window: Window, observed: float, expected: Array, runs: Array, rng: np.random.Generator
) -> Risk:
    """Simulate from the fitted cluster, and find the best window near it again on each map.

    The log estimate is shifted by their mean error against the true risk of their own windows. `expected` has a row per
    place and a column per step, and `runs` a row for the first and the end of each run of steps that may be chosen.
    """
    likelihood, members = search.likelihood, window.members
    total, inside = likelihood.cases, float(expected[members, window.steps].sum())
    reach = min(max(WIDER * len(members), 8), len(search.places))
    centres = members[np.unique(np.rint(np.linspace(0, 1, CENTRES) ** 2 * (len(members) - 1)).astype(int))]
    block = block_at(search.places, centres, reach, search.size, search.limits, thinned=len(members) > 8)
    near = np.union1d(block.order, members)
    holds = np.zeros((int(block.valid.sum()) + 1, len(near)), dtype=np.float32)
    for row, chosen in enumerate([members, *(block.members(*at) for at in np.argwhere(block.valid))]):
        holds[row, np.searchsorted(near, chosen)] = 1
    edges, runs = np.unique(runs, return_inverse=True)
    spans = (np.arange(len(edges) - 1) >= runs.reshape(-1, 2)[:, :1]) & (
        np.arange(len(edges) - 1) < runs.reshape(-1, 2)[:, 1:]
    )
    usual = np.add.reduceat(expected[near, : edges[-1]], edges[:-1], axis=1)
    raised = np.outer(holds[0], (edges[:-1] >= window.steps.start) & (edges[:-1] < window.steps.stop)) > 0

    def in_windows(values: Array) -> Array:
        """From places × periods × maps to windows × maps."""
        return (spans.astype(np.float32) @ np.tensordot(holds, values.astype(np.float32), 1)).reshape(
            -1, values.shape[2]
        )

    sizes, plain = in_windows(usual[..., None]).astype(float), _log_risk(observed, inside, total)
    side, fitted = np.sign(observed - inside), plain
    for _ in range(2):  # the second time from the corrected risk
        mean = usual * np.where(raised, np.exp(fitted), 1) * total / (total + inside * np.expm1(fitted))
        maps = _draw(rng, mean, usual, likelihood)
        counts = in_windows(maps).astype(float)
        ratios = likelihood.ratio(counts, sizes) * (np.sign(counts - sizes) == side)
        best, columns = ratios.argmax(axis=0), np.arange(MAPS)
        truth = _log_risk(in_windows(mean[..., None])[best, 0], sizes[best, 0], total, 0)
        errors, top = _log_risk(counts[best, columns], sizes[best, 0], total) - truth, ratios[best, columns]
        # It is reported because it was significant, or at least the strongest.
        errors = errors[top >= min(search.critical, window.ratio, np.quantile(top, 0.85))]
        fitted = side * max(side * (plain - errors.mean()), 0)
    share = total / (total + likelihood.controls) if likelihood.controls else 0
    usual_error = np.sqrt((1 - share) * (1 / (observed + 0.5) + 1 / (total - observed + 0.5)))
    half = special.ndtri(0.5 + search.level / 2) * max(errors.std(), usual_error)
    # Those maps hold the cluster, which the truth may not. So the limits allow for its passing by luck too.
    centre = side * (plain - errors.mean())
    if window.ratio >= search.critical:
        least = np.clip(centre - half, 0, abs(plain) * _sure_share(window.ratio, search))
        centre = max(centre, 0)
        most = max(centre + half, abs(plain))
    else:  # or for its failing by bad luck, in which case its plain risk is too low and not too high
        least, most = min(centre - half, -usual_error), max(centre + half, abs(plain) + half)
    low, high = sorted(float(np.exp(side * end)) for end in (least, most))
    return Risk(float(np.exp(side * centre)), low, high, near, holds[best // len(spans)].mean(axis=0))


def _sure_share(ratio: float, search: Search) -> float:
    """The lower limit of a normal mean as a share of the score √(2·ratio), given that the score was significant."""
    shares = np.r_[np.linspace(0, 0.99, 991), 1 - np.geomspace(0.01, 1e-6, 200)]
    score, critical = np.sqrt(2 * ratio), np.sqrt(2 * search.critical)
    tails = special.log_ndtr((shares - 1) * score) - special.log_ndtr(shares * score - critical)
    return float(shares[np.argmax(tails >= np.log(0.5 - search.level / 2))])


def _draw(rng: np.random.Generator, mean: Array, usual: Array, likelihood: Likelihood) -> Array:
    if not likelihood.controls:
        return rng.poisson(mean[..., None], (*mean.shape, MAPS))
    points = np.rint(usual * (1 + likelihood.controls / likelihood.cases)).astype(np.int64)
    return rng.binomial(points[..., None], np.minimum(mean / np.maximum(points, 1), 1)[..., None], (*mean.shape, MAPS))


def _log_risk(observed: Array | float, expected: Array | float, total: float, least: float = 0.5) -> Array:
    """No cases count as half of one."""
    inside, outside = (np.maximum(count, max(least, 1e-9)) for count in (observed, total - observed))
    return np.log(inside / outside * np.maximum(total - expected, 1e-9) / np.maximum(expected, 1e-9))
