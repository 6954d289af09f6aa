"""Size of the global tests."""

from __future__ import annotations

from itertools import product

import numpy as np
from scipy import special

from ... import core
from ...core.global_.correlogram import SKEWED
from ...core.global_.normal_tail import is_beyond_doubt, is_sound
from .. import maps
from ..printing import print_table
from . import real_maps
from .local_tests import NOISE, STATISTICS
from .replicates import in_processes, percent

LEVELS, VALUE_SETS, SHUFFLES = (0.01, 0.001), 4, 19_999
# How the values are drawn, and the number of nearest neighbours in place of the map's own.
TAIL_CASES = {
    "normal": (lambda rng, count: rng.normal(10, 1, count), 0),
    "lognormal": (lambda rng, count: rng.lognormal(size=count), 0),
    "90% zeros": (lambda rng, count: rng.lognormal(size=count) * (rng.permutation(count) < count / 10), 0),
    "normal, 30 neighbours": (lambda rng, count: rng.normal(10, 1, count), 30),
    "lognormal, 60 neighbours": (lambda rng, count: rng.lognormal(size=count), 60),
}


def size() -> None:
    cases = product(STATISTICS, ("normal", "exponential"), ("row-standardised", "binary"))
    print_table(["Statistic", "Noise", "Weights", "Moments", "Bound", "Empirical beta"], in_processes(_size, cases))


def automatic() -> None:
    cases = product(real_maps.names(), TAIL_CASES)
    header = ["Map", "Values", "Permuted", "Normal tail at 0.01", "at 0.001", "Automatic at 0.01", "at 0.001"]
    print_table(header, in_processes(_automatic, cases))


def _automatic(name: str, case: str) -> list[str]:
    """Rejections as multiples of the level; the worst of Moran, Geary and G, and of the three alternatives.

    Shuffles of one set of values share their null, so that tens of thousands cost little more than one. A first batch
    stands for the permutations that the method would make, and the second are the maps that it is given.
    """
    layer, rng, (draw, neighbours) = real_maps.load(name), np.random.default_rng(3), TAIL_CASES[case]
    weights = layer.weights
    if neighbours:
        weights = core.nearest(layer.coordinates, neighbours, layer.geographic).row_standardised()
    rates, permuted = np.zeros((3, 2, 3, len(LEVELS))), []
    for (index, statistic), seed in product(enumerate(("moran", "geary", "g")), range(VALUE_SETS)):
        found = core.global_test(
            draw(rng, weights.n), weights, statistic, "permutation", permutations=SHUFFLES, seed=seed
        )
        made, given = np.split((found.null - found.expected) / np.sqrt(found.variance), [9999])
        doubtful = np.array([not (is_sound(z, found.skewness) or is_beyond_doubt(z, found.skewness)) for z in given])
        made = np.sort(made)
        counts = np.searchsorted(made, given + 1e-9), len(made) - np.searchsorted(made, given - 1e-9)
        normal = special.ndtr([given, -given])
        for method, tails in enumerate((normal, np.where(doubtful, (1 + np.array(counts)) / (1 + len(made)), normal))):
            pvalues = np.vstack([tails, 2 * tails.min(axis=0)])
            rates[index, method] += (pvalues[..., None] <= LEVELS).mean(axis=1) / LEVELS / VALUE_SETS
        permuted.append(doubtful.mean())
    return [name, case, f"{np.mean(permuted):.0%}", *(f"{ratio:.2f}" for ratio in rates.max(axis=(0, 2)).ravel())]


def whole_runs() -> None:
    cases = product(real_maps.names("North Carolina")[-1:], TAIL_CASES)
    print_table(["Map", "Values", "At 0.05", "At 0.01", "At 0.001"], in_processes(_whole_runs, cases))


def _whole_runs(name: str, case: str) -> list[str]:
    """Moran's I with the defaults, on maps of fresh values."""
    layer, rng, (draw, neighbours) = real_maps.load(name), np.random.default_rng(4), TAIL_CASES[case]
    weights = core.nearest(layer.coordinates, neighbours, layer.geographic) if neighbours else layer.weights
    pvalues = np.array([core.global_test(draw(rng, weights.n), weights, seed=seed).pvalue for seed in range(10_000)])
    return [name, case, *(f"{np.mean(pvalues <= level) / level:.2f}" for level in (0.05, *LEVELS))]


def correlogram() -> None:
    print_table(["Map", "Normal", "Lognormal"], in_processes(_correlogram, product(real_maps.names())))


def _correlogram(name: str) -> list[str]:
    layer, rng, row = real_maps.load(name), np.random.default_rng(6), [name]
    for noise in ("normal", "lognormal"):
        fields = (NOISE[noise](rng, layer.weights.n) for _ in range(300 if layer.weights.n < 600 else 100))
        results = [core.correlogram(field, layer.coordinates, geographic=layer.geographic) for field in fields]
        found = [result for result in results if np.nanmin(result.adjusted) <= 0.05]
        unwarned = sum(SKEWED not in result.notes for result in found)
        row.append(f"{len(found) / len(results):.0%} / {unwarned / len(results):.0%}")
    return row


def _size(statistic: str, noise: str, weighting: str) -> list[str]:
    rng, weights = np.random.default_rng(0), maps.voronoi_weights(338)[1]
    weights = weights if weighting == "binary" else weights.row_standardised()
    fields, row = [NOISE[noise](rng, 338) for _ in range(2000)], [statistic.title(), noise, weighting]
    for method in ("moments", "bound", "empirical_beta"):
        found = [core.global_test(field, weights, statistic, method, seed=seed) for seed, field in enumerate(fields)]
        row.append(percent(np.mean([result.pvalue <= 0.05 for result in found])))
    return row
