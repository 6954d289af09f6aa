"""SCPC with factors, weights and groups; the persistence check; and differencing.

A run's components, critical values and tests depend on no outcome, so one run serves many simulated outcomes.
"""

from __future__ import annotations

from itertools import product
from typing import Any
from unittest import mock

import numpy as np
from scipy import linalg, optimize, stats
from scipy.cluster.vq import kmeans2
from scipy.spatial.distance import pdist, squareform

from ... import core
from ...core.geometry.canonical import cartesian
from ...core.scpc import interval
from ...core.scpc.difference import Differencing
from ...core.scpc.doubts import few_events
from ..printing import print_table
from . import real_maps
from .fields import noise, trend
from .real_maps import Map
from .replicates import in_processes, percent
from .scpc import t_squared

DRAWS, FIELDS, REGRESSORS, OUTCOMES = 4000, 500, 20, 50
PANELS = {
    "equal to the clusters": ("unit",),
    "equal, and years": ("unit", "year"),
    "nested in them": ("half",),
    "crossed with them": ("year",),
    "holding them": ("district",),
}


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


def panels() -> None:
    header = ["Map", "Factors", "Independent", "Benchmark", "Benchmark, and alike over time", "Unit effects and noise"]
    cases = product(real_maps.names("North Carolina", "New York", "Guerry"), PANELS)
    print_table(header, in_processes(_panel, cases))


def _panel(name: str, kind: str) -> list[str]:
    """Four years, of which a tenth are missing, clustered by place. The lowest coverage of three covariates."""
    layer, rng = real_maps.load(name), np.random.default_rng(0)
    count, root = layer.weights.n, benchmark_root(layer.flat)
    kept = np.flatnonzero(rng.random(4 * count) < 0.9)
    year, unit = np.divmod(kept, count)
    labels = {"unit": unit, "year": year, "half": 2 * unit + year // 2, "district": districts(layer, 24)[unit]}
    factors = {factor: labels[factor] for factor in PANELS[kind]}

    def fields(number: int, spatial: bool = True, serial: float = 0.0) -> np.ndarray:
        plain = rng.normal(size=(4, count, number))
        for step in range(1, 4):
            plain[step] = serial * plain[step - 1] + np.sqrt(1 - serial**2) * plain[step]
        return (root @ plain if spatial else plain).reshape(-1, number)[kept]

    draws = [fields(DRAWS, False), fields(DRAWS), fields(DRAWS, serial=0.7)]
    draws.append(3 * (root @ rng.normal(size=(count, DRAWS)))[unit] + fields(DRAWS, False))
    effects = linalg.orth(np.hstack([label[:, None] == np.unique(label) for label in factors.values()]) * 1.0)
    errors, shares = np.hstack(draws), []
    errors -= effects @ (effects.T @ errors)
    treated = (districts(layer, 8)[unit] % 2 == 0) & (year >= 1)
    for x in (fields(1, False)[:, 0], fields(1, serial=0.7)[:, 0], treated * 1.0):
        found = core.scpc(
            draws[0][:, 0], layer.coordinates[unit], {"x": x}, layer.geographic, clusters=unit, factors=factors
        )
        left = x - effects @ (effects.T @ x)
        slopes = left @ errors / (left @ left)
        scores = found.components.T * left / (left @ left) @ (errors - np.outer(left, slopes))
        covered = slopes**2 <= found.critical_value[found.terms.index("x")] ** 2 * np.mean(scores**2, axis=0)
        shares.append(covered.reshape(len(draws), -1).mean(axis=1))
    return [name, kind, *map(percent, np.min(shares, axis=0))]


def rare_outcomes() -> None:
    header = ["Map", "Events", "Term", "Rejected", "and no warning", "Warned"]
    cases = product(real_maps.names("North Carolina", "New York", "House sales"), ("independent", "clustered"))
    print_table(header, (row for rows in in_processes(_rare, cases) for row in rows))


def _rare(name: str, kind: str) -> list[list[str]]:
    """The highest figures over outcomes of 1%, 2%, 5% and 10%. Only the warning of few events counts."""
    layer, rng = real_maps.load(name), np.random.default_rng(0)
    count, rows = layer.weights.n, []
    latent = rng.normal(size=(count, FIELDS * 2))
    latent = benchmark_root(layer.flat) @ latent if kind == "clustered" else latent
    regressors = {
        "mean": {},
        **{f"a {share:.0%} dummy": {"x": 1.0 * (rng.permutation(count) < share * count)} for share in (0.1, 0.3)},
        "a lognormal covariate": {"x": rng.lognormal(size=count)},
    }
    for label, covariates in regressors.items():
        with mock.patch.object(interval, "doubts", wraps=interval.doubts) as spy:
            found, shares = core.scpc(latent[:, 0], layer.coordinates, covariates, layer.geographic), []
        model = spy.call_args[0][0]
        for rate in (0.01, 0.02, 0.05, 0.1):
            events = 1.0 * (latent > stats.norm.isf(rate))
            events = events[:, events.any(axis=0)]  # without one, the field is constant and is refused
            rejected = rejections(found, {"Intercept": np.ones(count), **covariates}, events - rate)[0][-1]
            errors = np.sqrt(np.mean((found.components.T @ events / count) ** 2, axis=0))  # of a mean
            warned = np.array([bool(few_events(model, y, [error])) for y, error in zip(events.T, errors)])
            shares.append([rejected.mean(), np.mean(rejected & ~warned), warned.mean()])
        low, high = np.min(shares, axis=0), np.max(shares, axis=0)
        rows.append([name, kind, label, *map(percent, high[:2]), f"{low[2]:.0%}–{high[2]:.0%}"])
    return rows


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
