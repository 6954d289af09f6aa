"""Accuracy and size of the exact local tests with unequal weights, and of multivariate Geary."""

from __future__ import annotations

import json
from itertools import product

import numpy as np

from ... import core
from ...core.arrays import standardised
from .. import maps
from ..printing import print_table
from . import real_maps
from .replicates import ABSENT, in_processes, percent

LAYERS = ("nc_sids", "ny8", "guerry")
WEIGHTS = (
    "Inverse distance, queen",
    "Inverse distance, 25 nearest",
    "Bisquare, 8 nearest",
    "Gaussian, 8 nearest",
    "Border",
)
DRAWS = 1_000_000


def _layer(name: str, kind: str) -> tuple[np.ndarray, core.Weights]:
    path, geographic = maps.shared_file(f"{name}.gpkg"), name == "nc_sids"
    field = json.loads((path.parents[1] / "reference" / f"{name}.json").read_text())["field"]
    polygons, (values,) = maps.read_layer(path, field)
    if kind == "Border":
        return values, core.shared_border(polygons, geographic=geographic)
    weighting, _, neighbours = kind.partition(", ")
    if neighbours == "queen":
        links = core.contiguity(polygons, geographic=geographic)
    else:
        links = core.nearest(polygons, int(neighbours.split()[0]), geographic)
    if weighting == "Inverse distance":
        return values, core.inverse_distance(links, polygons, geographic)
    return values, core.kernel_weights(links, polygons, weighting.lower(), geographic=geographic)


def _draws(population: int, width: int, count: int) -> np.ndarray:
    """A column per draw, of different numbers: by Fisher and Yates, or by dropping repeats where those are rare."""
    rng, parts = np.random.default_rng(0), []
    while sum(len(part) for part in parts) < count:
        if population > 2000:
            part = rng.integers(population, size=(10_000, width))
            parts.append(part[(np.diff(np.sort(part, axis=1), axis=1) > 0).all(axis=1)])
            continue
        packs, rows = np.tile(np.arange(population, dtype=np.int16), (10_000, 1)), np.arange(10_000)
        for slot in range(width):
            other = rng.integers(slot, population, len(rows))
            packs[rows, slot], packs[rows, other] = packs[rows, other], packs[rows, slot]
        parts.append(packs[:, :width].copy())
    return np.ascontiguousarray(np.vstack(parts)[:count].T, dtype=np.intp)


def _errors(values: np.ndarray, weights: core.Weights, statistic: str, rows: np.ndarray) -> tuple[np.ndarray, int]:
    """Each tail's relative distance from brute force, beyond four standard errors; and the features permuted."""
    first, *more = values.reshape(weights.n, -1).T
    results = [
        core.local_test(first, weights, statistic, alternative=way, more_values=more) for way in ("less", "greater")
    ]
    held = statistic != "g_star"
    window = weights if held else weights.with_self()
    draws, simulated = _draws(weights.n - held, int(window.neighbour_counts[rows].max()), DRAWS), []
    for feature in rows:
        terms = ((values - values[feature]) ** 2).reshape(weights.n, -1).sum(axis=1) if "geary" in statistic else values
        links, urn, sums = window.matrix[feature], np.delete(terms, feature) if held else terms, np.zeros(DRAWS)
        for weight, drawn in zip(links.data, draws):
            sums += (weight * urn).take(drawn)
        observed, slack = links.data @ terms[links.indices], 1e-11 * links.data @ np.abs(terms[links.indices])
        simulated.append((np.mean(sums <= observed + slack), np.mean(sums >= observed - slack)))
    truth = np.maximum(np.array(simulated).T, 1 / DRAWS)
    gaps = np.abs([result.pvalue[rows] for result in results] - truth) - 4 * np.sqrt(truth * (1 - truth) / DRAWS)
    return np.maximum(gaps, 0).ravel() / truth.ravel(), results[0].permuted


def accuracy() -> None:
    if maps.shared_file("nc_sids.gpkg") is None:
        print(ABSENT)
        return
    header = ["Weights", "Tails", "Within 5%", "Largest error", "Features permuted"]
    print_table(header, in_processes(_accuracy, product(WEIGHTS)))


def _accuracy(kind: str) -> list[object]:
    cases = [(*_layer(name, kind), statistic) for name in LAYERS for statistic in ("g", "geary", "g_star")]
    errors, permuted = zip(*(_errors(*case, np.arange(case[1].n)) for case in cases))
    errors = np.concatenate(errors)
    return [
        kind,
        len(errors),
        percent(np.mean(errors <= 0.05)),
        percent(errors.max()),
        percent(2 * sum(permuted) / len(errors)),
    ]


def large_maps() -> None:
    if maps.shared_file("house_sales.gpkg") is None:
        print(ABSENT)
        return
    cases = (
        product(("Price", "Counts of mean 0.2"), ("g", "geary")),
        product(("Price and two of noise",), ("multivariate_geary",)),
    )
    header = ["Field", "Statistic", "Within 5%", "Largest error", "Features permuted"]
    print_table(header, in_processes(_large_map, [case for group in cases for case in group]))


def _large_map(field: str, statistic: str) -> list[object]:
    """200 of the house sales, with inverse distances to the 8 nearest; or equal weights, for several fields."""
    points, (price,) = maps.read_layer(maps.shared_file("house_sales.gpkg"), "price")
    rng, weights = np.random.default_rng(0), core.nearest(points, 8)
    if statistic == "multivariate_geary":
        values = np.column_stack(
            [standardised(price), *(standardised(rng.lognormal(size=weights.n)) for _ in range(2))]
        )
    else:
        values = price if field == "Price" else rng.poisson(0.2, weights.n) * 1.0
        weights = core.inverse_distance(weights, points)
    errors, permuted = _errors(values, weights, statistic, rng.choice(weights.n, 200, replace=False))
    return [field, statistic, percent(np.mean(errors <= 0.05)), percent(errors.max()), percent(permuted / weights.n)]


def size() -> None:
    if real_maps.names() == ["Tidy"]:
        return
    header = ["Weights", "Statistic", "Tests", "At 0.05", "At 0.01", "At 0.001"]
    kinds = [kind for kind in WEIGHTS if "25" not in kind and "Gaussian" not in kind]
    print_table(header, in_processes(_size, product(kinds, ("moran", "geary", "g_star"))))


def _size(kind: str, statistic: str) -> list[object]:
    rng, pvalues = np.random.default_rng(0), []
    for name, fields in zip(LAYERS, (30, 120, 30)):
        weights = _layer(name, kind)[1]
        pvalues += [
            core.local_test(field, weights, statistic).pvalue for field in rng.lognormal(size=(fields, weights.n))
        ]
    pvalues = np.concatenate(pvalues)
    return [
        kind,
        statistic,
        len(pvalues),
        *(f"{np.mean(pvalues <= level) / level:.2f}" for level in (0.05, 0.01, 0.001)),
    ]
