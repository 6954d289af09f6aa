"""Accuracy and size of the local tests."""

from __future__ import annotations

import json
from itertools import product

import numpy as np
from scipy import special, stats

from ... import core
from .. import maps
from ..printing import print_table
from . import real_maps
from .replicates import ABSENT, in_processes, percent

STATISTICS = ("moran", "geary")
NOISE = {
    "normal": lambda rng, count: rng.normal(size=count),
    "exponential": lambda rng, count: rng.exponential(size=count),
    "lognormal": lambda rng, count: rng.lognormal(size=count),
    "Poisson(0.2)": lambda rng, count: rng.poisson(0.2, count),
}
ANDERSON_DARLING_1_PERCENT = 3.88


def accuracy() -> None:
    rows = []
    for name in ("nc_sids", "ny8", "guerry"):
        if (path := maps.shared_file(f"{name}.gpkg")) is None:
            print(ABSENT)
            return
        answers = json.loads((path.parents[1] / "reference" / f"{name}.json").read_text())
        polygons, (values,) = maps.read_layer(path, answers["field"])
        weights = core.contiguity(polygons)
        for key, statistic in (("lag", "g"), ("geary", "geary")):
            ours = np.r_[
                tuple(core.local_test(values, weights, statistic, "exact", way).pvalue for way in ("less", "greater"))
            ]
            simulated = np.r_[answers[f"{key}_lower"], answers[f"{key}_upper"]]
            beyond = np.abs(ours - simulated) - 4 * np.sqrt(simulated * (1 - simulated) / answers["draws"])
            share = np.maximum(beyond, 0) / simulated
            rows.append([name, key, percent(np.mean(share <= 0.05)), percent(share.max())])
    print_table(["Layer", "Sum", "Tails within 5%", "Largest error"], rows)


def size() -> None:
    header = [
        "Statistic",
        "Noise",
        "Exact at 0.05",
        "at 0.01",
        "at 0.001",
        "False discovery",
        "Beta at 0.001",
        "False discovery",
    ]
    print_table(header, in_processes(_size, product(STATISTICS, NOISE)))


def _size(statistic: str, noise: str) -> list[str]:
    rng, weights = np.random.default_rng(0), maps.voronoi_weights(3000)[1]
    fields, row = [NOISE[noise](rng, 3000) for _ in range(100)], [statistic.title(), noise]
    for method, levels in (("exact", (0.05, 0.01, 0.001)), ("beta", (0.001,))):
        pvalues = np.array([core.local_test(field, weights, statistic, method).pvalue for field in fields])
        row += [f"{np.mean(pvalues <= level) / level:.2f}" for level in levels]
        row.append(f"{np.mean([core.adjust(p).min() <= 0.05 for p in pvalues]):.0%}")
    return row


def real_size() -> None:
    header = ["Map", "Statistic", "At 0.05", "At 0.01", "At 0.001", "False discovery"]
    print_table(header, in_processes(_real_size, product(real_maps.names(), (*STATISTICS, "g_star"))))


def _real_size(name: str, statistic: str) -> list[str]:
    rng, weights = np.random.default_rng(0), real_maps.load(name).weights
    fields = rng.lognormal(size=(max(100, 40_000 // weights.n), weights.n))
    pvalues = np.array([core.local_test(field, weights, statistic).pvalue for field in fields])
    ratios = [f"{np.mean(pvalues <= level) / level:.2f}" for level in (0.05, 0.01, 0.001)]
    return [name, statistic, *ratios, f"{np.mean([core.adjust(p).min() <= 0.05 for p in pvalues]):.0%}"]


def uniformity() -> None:
    header = [
        "Statistic",
        "Noise",
        "Exact",
        "Beta bound",
        "Empirically adjusted",
        "1,000 permutations",
        "Total-randomisation z",
    ]
    print_table(header, in_processes(_uniformity, product(STATISTICS, ("normal", "exponential"))))


def _uniformity(statistic: str, noise: str) -> list[object]:
    rng, weights, rejections = np.random.default_rng(0), maps.voronoi_weights(338)[1], np.zeros(5, dtype=int)
    for seed in range(30):
        values = NOISE[noise](rng, 338)
        pvalues = [
            core.local_test(values, weights, statistic).pvalue,
            core.local_test(values, weights, statistic, "beta").pvalue,
            _empirically_adjusted(values, weights, statistic, rng),
            core.local_test(values, weights, statistic, "permutation", permutations=1000, seed=seed).pvalue,
            2 * special.ndtr(-np.abs(core.total_randomisation_z(values, weights, statistic))),
        ]
        rejections += [_anderson_darling(p) > ANDERSON_DARLING_1_PERCENT for p in pvalues]
    return [statistic.title(), noise, *rejections]


def _empirically_adjusted(
    values: np.ndarray, weights: core.Weights, statistic: str, rng: np.random.Generator
) -> np.ndarray:
    """The sub-Gaussian bound, through a beta distribution fitted to it over 20 draws of each feature's neighbours."""
    shuffled = []
    for _ in range(20):
        first = weights.links()[0]
        drawn = np.concatenate([rng.choice(weights.n - 1, count, replace=False) for count in weights.neighbour_counts])
        rewired = core.Weights.from_links(weights.n, first, drawn + (drawn >= first))
        shuffled.append(core.sub_gaussian_bound(values, rewired, statistic))
    mean, variance = np.mean(shuffled, axis=0), np.var(shuffled, axis=0, ddof=1)
    scale = mean * (1 - mean) / variance - 1
    return special.betainc(mean * scale, (1 - mean) * scale, core.sub_gaussian_bound(values, weights, statistic))


def _anderson_darling(pvalues: np.ndarray) -> float:
    """Against the uniform distribution. A p-value of exactly 1 would make it infinite, so those are pulled in."""
    p, count = np.clip(np.sort(pvalues), 1e-300, 1 - 1e-4), len(pvalues)
    return -count - np.mean((2 * np.arange(count) + 1) * (np.log(p) + np.log1p(-p[::-1])))


def alberta() -> None:
    if (path := maps.shared_file("alberta.gpkg")) is None:
        print(ABSENT)
        return
    polygons, (share,) = maps.read_layer(path, "con_share")
    rows = []
    for statistic, order in product(STATISTICS, (1, 2, 3)):
        weights = core.contiguity(polygons, order=order, snap=100)
        methods = ("permutation", "exact", "beta")
        simulated, exact, beta = (
            core.local_test(share, weights, statistic, m, permutations=50_000).pvalue for m in methods
        )
        gaps = [f"{np.abs(p - simulated).max():.3f}" for p in (exact, beta)]
        found = " / ".join(str(np.sum(p <= 0.05)) for p in (simulated, exact, beta))
        rows.append([statistic.title(), order, weights.neighbour_counts.max(), *gaps, found])
    header = [
        "Statistic",
        "Order",
        "Most neighbours",
        "Largest gap: exact",
        "beta",
        "p ≤ 0.05: permutation / exact / beta",
    ]
    print_table(header, rows)


def skewed_getis_ord() -> None:
    cells, rng, rows = np.indices((301, 301)).reshape(2, -1).T, np.random.default_rng(0), []
    weights = core.distance_band(cells, 1)
    for shape in (10, 1, 0.1):
        values = rng.gamma(shape, size=len(cells))
        limit = stats.gamma.sf(weights.matrix @ values, shape * weights.neighbour_counts)
        exact, normal = (
            core.local_test(values, weights, "g", method, "greater").pvalue for method in ("exact", "normal")
        )
        rows.append([shape, *(f"{np.mean(p <= 0.001) / 0.001:.2f}" for p in (limit, exact, normal))])
    print_table(["Gamma shape", "Zhang's gamma limit", "Exact", "Normal"], rows)
