"""SCPC with factors, weights and groups; the persistence check; and differencing.

A run's components, critical values and tests depend on no outcome, so one run serves many simulated outcomes.
"""

from __future__ import annotations

from itertools import product
from typing import Any
from unittest import mock

import numpy as np
from scipy import optimize, stats
from scipy.cluster.vq import kmeans2
from scipy.spatial.distance import pdist, squareform

from ... import core
from ...core.scpc import interval
from ...core.scpc.difference import Differencing
from ...core.scpc.sites import cartesian
from ..printing import print_table
from . import real_maps
from .fields import noise, trend
from .real_maps import Map
from .replicates import in_processes, percent
from .scpc import t_squared

DRAWS, FIELDS, REGRESSORS, OUTCOMES = 4000, 500, 20, 50


def benchmark_root(points: np.ndarray, average: float = 0.03) -> np.ndarray:
    distances = pdist(points)
    decay = optimize.brentq(lambda c: np.exp(-c * distances).mean() - average, 1e-3, 1e6)
    return np.linalg.cholesky(np.exp(-decay * squareform(distances)) + 1e-10 * np.eye(len(points)))


def levy_root(points: np.ndarray) -> np.ndarray:
    distances = squareform(pdist(points))
    return np.linalg.cholesky((distances[:1] + distances[:, :1] - distances) / 2 + 1e-10 * np.eye(len(points)))


def districts(layer: Map, count: int) -> np.ndarray:
    """Compact ones, by k-means."""
    start = layer.flat[np.random.default_rng(0).choice(layer.weights.n, count, replace=False)]
    return kmeans2(layer.flat, start, minit="matrix")[1]


def with_tests(*arguments: Any, **options: Any) -> tuple[core.SCPCResult, Any]:
    """A run, and the persistence tests that it made."""
    made, build = [], interval.PersistenceTests
    with mock.patch.object(interval, "PersistenceTests", lambda *given: made.append(build(*given)) or made[0]):
        return core.scpc(*arguments, **options), made[0]


def rejections(
    found: core.SCPCResult, terms: dict[str, np.ndarray], errors: np.ndarray, weights: Any = 1.0
) -> tuple[np.ndarray, np.ndarray]:
    """Whether each of the result's terms is rejected in each draw, by plain least squares; and the residuals."""
    design, root = np.column_stack(list(terms.values())), np.sqrt(weights) * np.ones(len(errors))
    influence = np.linalg.pinv(design * root[:, None]) * root
    residuals, rows = errors - design @ (influence @ errors), [influence[list(terms).index(t)] for t in found.terms]
    squares = [t_squared([(row @ errors, row[:, None] * residuals)], found.components) for row in rows]
    return np.array(squares) > found.critical_value[:, None] ** 2, residuals


def coverage() -> None:
    header = ["Map", "Errors", "Weighted mean", "Weighted slope", "Slope with 5 regions", "The regions' terms"]
    rows = in_processes(_coverage, product(real_maps.names()))
    print_table([*header, "Slope with districts absorbed", "and weights"], (row for pair in rows for row in pair))


def _coverage(name: str) -> list[list[str]]:
    """Each figure is the lowest over three draws of a covariate that is as correlated as the benchmark."""
    layer, rng = real_maps.load(name), np.random.default_rng(0)
    count, root, population = layer.weights.n, benchmark_root(layer.flat), layer.population * 1.0
    plain, small = rng.normal(size=(count, DRAWS)), districts(layer, max(24, count // 12))
    shares = []
    for x in (root @ rng.normal(size=(count, 3))).T:
        shares.append([])
        for covariates, labels, weights in (
            ({}, None, population),
            ({"x": x}, None, population),
            ({"x": x}, districts(layer, 5), None),
            ({"x": x}, small, None),
            ({"x": x}, small, population),
        ):
            factors = None if labels is None else {"f": labels}
            found = core.scpc(
                plain[:, 0], layer.coordinates, covariates, layer.geographic, factors=factors, weights=weights
            )
            levels = [level for factor in found.factors for level in factor.levels if level != factor.reference]
            terms = {"Intercept": np.ones(count), **covariates, **{f"f = {k}": 1.0 * (labels == k) for k in levels}}
            draws = np.hstack([root @ plain, plain / np.sqrt(population)[:, None]])
            covered = ~rejections(found, terms, draws, 1.0 if weights is None else weights)[0]
            covered = covered.reshape(-1, 2, DRAWS).mean(axis=2)
            main = found.terms.index("x") if covariates else 0
            shares[-1] += [covered[main], *([covered[2:].min(axis=0)] if len(covered) > 2 else [])]
    lowest = np.min(shares, axis=0).T
    return [[name, kind, *map(percent, row)] for kind, row in zip(("benchmark", "variance ∝ 1/population"), lowest)]


def groups() -> None:
    header = ["Map", "Locations per group", "Benchmark within each group", "Benchmark over the whole map"]
    print_table(header, in_processes(_groups, product(real_maps.names())))


def _groups(name: str) -> list[str]:
    """The mean coverage of five regions."""
    layer, rng = real_maps.load(name), np.random.default_rng(0)
    plain, shares = rng.normal(size=(layer.weights.n, DRAWS)), []
    found = core.scpc_groups(plain[:, 0], layer.coordinates, districts(layer, 5), geographic=layer.geographic)
    whole = benchmark_root(layer.flat) @ plain
    for group in (group for group in found.groups if group.result):
        rows, terms = group.rows, {"Intercept": np.ones(len(group.rows))}
        within = benchmark_root(layer.flat[rows]) @ plain[rows]
        shares.append([1 - rejections(group.result, terms, errors)[0].mean() for errors in (within, whole[rows])])
    sizes = [len(group.rows) for group in found.groups]
    return [name, f"{min(sizes)}–{max(sizes)}", *map(percent, np.mean(shares, axis=0))]


def persistence() -> None:
    header = [
        "Map",
        "Tested",
        "Independent",
        "Benchmark",
        "Skewed benchmark",
        "Trend as strong as its noise",
        "Unit root",
    ]
    print_table(header, (row for rows in in_processes(_persistence, product(real_maps.names())) for row in rows))


def _persistence(name: str) -> list[list[str]]:
    layer, rng = real_maps.load(name), np.random.default_rng(1)
    count, root = layer.weights.n, benchmark_root(layer.flat)
    plain, x = rng.normal(size=(count, FIELDS)), root @ rng.normal(size=count)
    trends = np.column_stack([trend(rng, layer) for _ in range(FIELDS)])
    kinds, rows = [plain, root @ plain, np.exp(root @ plain), trends + plain, levy_root(layer.flat) @ plain], []
    for label, covariates in (("the field", {}), ("residuals", {"x": x})):
        tests = with_tests(plain[:, 0], layer.coordinates, covariates, layer.geographic, conditional=False)[1]
        design = np.column_stack([np.ones(count), *covariates.values()])
        residuals = (fields - design @ np.linalg.lstsq(design, fields, rcond=None)[0] for fields in kinds)
        rows.append([name, label, *(percent(np.mean([tests(e).rejected for e in fields.T])) for fields in residuals)])
    return rows


def differencing() -> None:
    header = ["Map", "Both fields", "Rejected", "and no warning", "Rejected after differencing", "Warned after it"]
    print_table(header, in_processes(_differencing, product(real_maps.names(), ("unit root", "trend and noise"))))


def _differencing(name: str, kind: str) -> list[str]:
    layer, rng = real_maps.load(name), np.random.default_rng(2)
    count, root = layer.weights.n, levy_root(layer.flat)
    transform = Differencing(cartesian(layer.coordinates, layer.geographic), layer.geographic)

    def fields(number: int) -> np.ndarray:
        if kind == "unit root":
            return stats.zscore(root @ rng.normal(size=(count, number)))
        return np.column_stack([trend(rng, layer) + noise(rng, layer) for _ in range(number)])

    shares = []
    for x in fields(REGRESSORS).T:
        outcomes, row = fields(OUTCOMES), []
        for difference in (False, True):
            found, tests = with_tests(
                outcomes[:, 0], layer.coordinates, {"x": x}, layer.geographic, difference=difference
            )
            terms = {"Intercept": np.ones(count), "x": transform(x) if difference else x}
            rejected, residuals = rejections(found, terms, transform(outcomes) if difference else outcomes)
            warned = np.array([tests(e).rejected for e in residuals.T])
            row += [rejected[-1].mean(), warned.mean() if difference else np.mean(rejected[-1] & ~warned)]
        shares.append(row)
    return [name, kind, *map(percent, np.mean(shares, axis=0))]
