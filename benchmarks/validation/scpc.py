"""Coverage of SCPC intervals, size of the joint test, and agreement of the two paths."""

from __future__ import annotations

from itertools import product

import numpy as np
from scipy import linalg, optimize
from scipy.spatial.distance import pdist, squareform

from ... import core
from .. import maps
from ..printing import print_table
from . import real_maps
from .replicates import in_processes, percent

LAYOUTS = {"uniform": lambda rng, count: rng.random((count, 2)), "clustered": maps.clustered_points}
COVARIATES = {
    "normal": lambda rng, count: rng.normal(size=count),
    "lognormal": lambda rng, count: rng.lognormal(size=count),
    "1 at three sites": lambda rng, count: 1.0 * (rng.permutation(count) < 3),
}
SITES, DRAWS = 2500, 10_000


def coverage() -> None:
    header = [
        "Locations",
        "Path",
        "Errors",
        "Ordinary: mean",
        "SCPC: mean",
        "SCPC: slope",
        "Joint size: means",
        "slopes",
    ]
    print_table(header, (row for rows in in_processes(_coverage, product(LAYOUTS, ("exact", "large"))) for row in rows))


def _coverage(layout: str, path: str) -> list[list[str]]:
    """The components and critical values depend on no outcome, so one run serves all the simulated outcomes."""
    rng = np.random.default_rng(0)
    points = LAYOUTS[layout](rng, SITES)
    distances = pdist(points)
    decay = optimize.brentq(lambda c: np.exp(-c * distances).mean() - 0.03, 0.1, 1e5)
    sigma = np.exp(-decay * squareform(distances))
    root, noise = linalg.cholesky(sigma, lower=True), rng.normal(size=(SITES, DRAWS))
    x = root @ rng.normal(size=(SITES, 2))
    means = core.scpc(noise[:, 0], points, joint=noise[:, :2], path=path)
    slopes = core.scpc(noise[:, 0], points, x, joint=[1, 2], path=path)
    centred = sigma - sigma.mean(axis=0) - sigma.mean(axis=1)[:, None] + sigma.mean()
    leading = linalg.eigh(centred, subset_by_index=(SITES - 60, SITES - 1))[1][:, ::-1] * np.sqrt(SITES)
    design = np.column_stack([np.ones(SITES), x])
    influence = np.linalg.pinv(design)

    rows = []
    for name, errors in (("benchmark", root @ noise), ("independent", noise)):
        residuals = errors - design @ (influence @ errors)
        of_mean = [(errors.mean(axis=0), errors / SITES)]
        of_slopes = [(influence[term] @ errors, influence[term][:, None] * residuals) for term in (1, 2)]
        two_means = [(estimate[half::2], scores[:, half::2]) for estimate, scores in of_mean for half in (0, 1)]
        shares = [
            np.mean(np.abs(errors.mean(axis=0)) <= 1.96 * errors.std(axis=0) / np.sqrt(SITES)),
            np.mean(t_squared(of_mean, means.components) <= means.critical_value[0] ** 2),
            np.mean(t_squared(of_slopes[:1], slopes.components) <= slopes.critical_value[1] ** 2),
            np.mean(t_squared(two_means, leading[:, : means.joint.q]) > means.joint.critical_value),
            np.mean(t_squared(of_slopes, leading[:, : slopes.joint.q]) > slopes.joint.critical_value),
        ]
        rows.append([layout, path, name, *map(percent, shares)])
    return rows


def t_squared(terms: list[tuple[np.ndarray, np.ndarray]], components: np.ndarray) -> np.ndarray:
    """Per draw, from each term's estimates and scores."""
    estimates = np.stack([estimate for estimate, _ in terms], axis=1)
    projections = np.stack([scores.T @ components for _, scores in terms], axis=1)
    variance = projections @ projections.transpose(0, 2, 1) / components.shape[1]
    return np.einsum("di,dij,dj->d", estimates, np.linalg.inv(variance), estimates)


def leverage() -> None:
    header = [
        "Map",
        "Covariate",
        "Effective sites",
        "Warned",
        "Size: even errors",
        "errors ∝ covariate",
        "and no warning",
    ]
    print_table(header, in_processes(_leverage, product(real_maps.names(), COVARIATES)))


def _leverage(name: str, kind: str) -> list[str]:
    """Independent errors, whose standard deviation is 1 or else the covariate's distance from its median."""
    layer, rng, rows = real_maps.load(name), np.random.default_rng(2), []
    for _ in range(6):
        x, noise = COVARIATES[kind](rng, layer.weights.n), rng.normal(size=(layer.weights.n, 2000))
        found = core.scpc(noise[:, 0], layer.coordinates, x, layer.geographic)
        design = np.column_stack([np.ones(len(x)), x])
        influence, sizes = np.linalg.pinv(design), []
        for errors in (noise, noise * (0.1 * x.std() + np.abs(x - np.median(x)))[:, None]):
            slope = (influence[1] @ errors, influence[1][:, None] * (errors - design @ (influence @ errors)))
            sizes.append(np.mean(t_squared([slope], found.components) > found.critical_value[1] ** 2))
        rows.append([found.effective_sites[1], bool(found.notes), *sizes])
    sites, warned, even, uneven = np.array(rows).T
    unwarned = "–" if warned.all() else percent(uneven[warned == 0].mean())
    return [
        name,
        kind,
        f"{np.median(sites):.0f}",
        f"{warned.mean():.0%}",
        percent(even.mean()),
        percent(uneven.mean()),
        unwarned,
    ]


def paths() -> None:
    header = ["Locations", "q: exact, large", "Largest gap in critical values", "in standard errors"]
    print_table(header, in_processes(_paths, product(LAYOUTS)))


def _paths(layout: str) -> list[str]:
    rng = np.random.default_rng(1)
    points = LAYOUTS[layout](rng, 5000)
    x = np.column_stack([rng.normal(size=5000), np.sin(9 * points[:, 0]), 1e4 * rng.lognormal(size=5000)])
    y = rng.normal(size=5000)
    exact, large = (core.scpc(y, points, x, path=path) for path in ("exact", "large"))
    gaps = [np.abs(getattr(large, name) / getattr(exact, name) - 1).max() for name in ("critical_value", "std_error")]
    return [layout, f"{exact.q}, {large.q}", *(f"{gap:.2%}" for gap in gaps)]
