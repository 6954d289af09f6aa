"""Rates with sparse counts: false discoveries where the risk is constant, and power for a planted cluster."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

import numpy as np

from ... import core
from ..printing import print_table
from . import real_maps
from .replicates import in_processes, percent

MEDIANS = (0.1, 0.5, 3, 30)
LOCAL = ("moran", "geary", "g_star")
MAPS = 200


def counts(name: str, median: float, maps: int, planted: bool = False) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Poisson events, and the features of the planted cluster: one at random with its neighbours."""
    layer, rng = real_maps.load(name), np.random.default_rng([5, int(10 * median)])
    for _ in range(maps):
        expected, centre = median * layer.population / np.median(layer.population), rng.integers(layer.weights.n)
        cluster = np.r_[centre, layer.weights.neighbours(centre)]
        expected[cluster] *= 1 + planted * 3 / np.sqrt(median)  # three standard deviations, in a median feature
        yield rng.poisson(expected).astype(float), cluster


def false_discoveries() -> None:
    cases = product(real_maps.names(), LOCAL)
    print_table(["Map", "Statistic", *map(str, MEDIANS)], in_processes(_false_discoveries, cases))


def _false_discoveries(name: str, statistic: str) -> list[str]:
    layer, row = real_maps.load(name), [name, statistic]
    for median in MEDIANS:
        maps = counts(name, median, MAPS // 2 if statistic == "geary" else MAPS)
        results = (core.local_test(events, layer.weights, statistic, base=layer.population) for events, _ in maps)
        row.append(f"{np.mean([result.adjusted().min() <= 0.05 for result in results]):.0%}")
    return row


def power() -> None:
    print_table(["Map", "Statistic", *map(str, MEDIANS[2:])], in_processes(_power, product(real_maps.names(), LOCAL)))


def _power(name: str, statistic: str) -> list[str]:
    """With the binomial guard, and then without it."""
    layer, row = real_maps.load(name), [name, statistic]
    for median in MEDIANS[2:]:
        found = []
        for events, cluster in counts(name, median, MAPS // 2, planted=True):
            guarded = core.local_test(events, layer.weights, statistic, base=layer.population)
            plain = core.local_test(core.standardised_rate(events, layer.population), layer.weights, statistic)
            found.append([np.isin(result.classes()[cluster], ("HH", "hot")).any() for result in (guarded, plain)])
        row.append(" / ".join(f"{share:.0%}" for share in np.mean(found, axis=0)))
    return row


def global_size() -> None:
    cases = product(real_maps.names(), ("moran", "geary", "g"))
    print_table(["Map", "Statistic", *map(str, MEDIANS)], in_processes(_global_size, cases))


def _global_size(name: str, statistic: str) -> list[str]:
    layer, row = real_maps.load(name), [name, statistic]
    for median in MEDIANS:
        maps = enumerate(counts(name, median, 2 * MAPS))
        results = (
            core.global_test(events, layer.weights, statistic, permutations=199, seed=seed, base=layer.population)
            for seed, (events, _) in maps
        )
        row.append(percent(np.mean([result.pvalue <= 0.05 for result in results])))
    return row
