"""Size of Moran's test of residuals, beside the plain test run on them."""

from __future__ import annotations

from itertools import product

import numpy as np

from ... import core
from ..printing import print_table
from . import real_maps
from .replicates import in_processes, percent
from .scpc_models import districts

RUNS = 1000


def size() -> None:
    header = ["Map", "Errors", "Plain test at 5%", "Ours at 5%", "at 1%", "Runs that permuted"]
    maps = [name for name in real_maps.names("North Carolina", "New York", "Guerry") if name != "Tidy"] or ["Tidy"]
    print_table(header, in_processes(_size, product(maps, ("normal", "lognormal"))))


def _size(name: str, kind: str) -> list[str]:
    """Independent errors, regressed on the two coordinates and a factor of ten regions."""
    layer, rng, rows = real_maps.load(name), np.random.default_rng(0), []
    regions = districts(layer, 10)
    for seed in range(RUNS):
        errors = getattr(rng, kind)(size=layer.weights.n)
        found = core.global_test(errors, layer.weights, seed=seed, covariates=layer.flat, factors=regions)
        plain = core.global_test(found.residuals, layer.weights, method="moments")
        rows.append([plain.pvalue <= 0.05, found.pvalue <= 0.05, found.pvalue <= 0.01, found.method == "permutation"])
    return [name, kind, *map(percent, np.mean(rows, axis=0))]
