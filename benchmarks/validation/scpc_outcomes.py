"""SCPC's logit and Poisson models on real maps, by whole runs with the defaults."""

from __future__ import annotations

from itertools import product

import numpy as np
from scipy import special

from ... import core
from ...core.errors import Doubt
from ..printing import print_table
from . import real_maps
from .replicates import in_processes, percent
from .scpc_models import benchmark_root

MAPS, SLOPE = 300, 0.5
OUTCOMES = {"yes or no, 40%": 0.4, "yes or no, 10%": 0.1, "counts, mean 20": 20, "counts, mean 1": 1}


def coverage() -> None:
    names = real_maps.names("North Carolina", "New York", "Commuting zones")[1:]
    header = ["Map", "Outcome", "Covered", "Warned or refused", "Missed unwarned", "Usual interval", "Robust interval"]
    print_table([*header, "Slope found"], in_processes(_coverage, product(names, OUTCOMES)))


def _coverage(name: str, outcome: str) -> list[str]:
    """The covariate and the errors both follow the benchmark, and leave the model true for the mean.

    A logit's latent errors are the benchmark made logistic. Counts have lognormal risks of deviation 0.5 besides, half
    of whose variance is independent.
    """
    layer, rng, usual = real_maps.load(name), np.random.default_rng(len(name)), OUTCOMES[outcome]
    root, found = benchmark_root(layer.flat), []
    for _ in range(MAPS):
        x, errors = rng.normal(size=(2, len(root))) @ root.T
        if outcome.startswith("yes"):
            y, options = special.ndtr(errors) < special.expit(special.logit(usual) + SLOPE * x), {"model": "logit"}
        else:
            risk = np.exp(SLOPE * x + 0.5 * (errors + rng.normal(size=len(x))) / np.sqrt(2) - 0.25)
            y = rng.poisson(usual * risk * layer.population / layer.population.mean())
            options = {"model": "poisson", "exposure": layer.population}
        try:
            result = core.scpc(y, layer.coordinates, x, layer.geographic, **options)
        except core.InputError:
            found.append([np.nan, 1, 0, np.nan, np.nan, 0])
            continue
        ours, *others = (part.low[1] <= SLOPE <= part.high[1] for part in (result, result.textbook, result.robust))
        warned = any(isinstance(note, Doubt) for note in result.notes)
        found.append([ours, warned, not (ours or warned), *others, result.low[1] > 0])
    return [name, outcome, *map(percent, np.nanmean(found, axis=0))]
