"""Size and power of constant-I resampling, and Arthur's example."""

from __future__ import annotations

from functools import cache
from itertools import combinations, product

import numpy as np
from scipy import stats

from ... import core
from ...core.resampling.maps import Resampler
from ...core.resampling.study_area import StudyArea
from ...core.resampling.unevenness import rests_on_shared_noise
from .. import maps
from ..printing import print_table
from . import real_maps
from .fields import HARD_KINDS, KINDS, VERSIONS
from .replicates import ABSENT, in_processes, percent

FIELDS, SAMPLES, PAIRS, TRUE_CORRELATION = 80, 40, 50, 0.5
TABLE_2 = (0.106, 0.017, 0.097, 0.316, 0.116, 0.089, 0.248, 0.286, 0.379, 0.046)


def size() -> None:
    print_table(["Map", "Values", *KINDS], in_processes(_size, product(real_maps.names(), VERSIONS)))


def _size(name: str, version: str) -> list[str]:
    return [name, version, *(percent(_rejections(_stacks(name, kind, version))) for kind in KINDS)]


def power() -> None:
    print_table(["Map", *KINDS], in_processes(_power, product(real_maps.names())))


def _power(name: str) -> list[str]:
    row, rest = [name], np.sqrt(1 - TRUE_CORRELATION**2)
    for kind in KINDS:
        first, other = np.split(random_fields(name, kind, "normal", 2 * PAIRS), 2)
        pairs = zip(chance_maps(name, first), chance_maps(name, TRUE_CORRELATION * first + rest * other))
        row.append(f"{np.mean([_rejects(x, y) for x, y in pairs]):.0%}")
    return row


def hard_cases() -> None:
    print_table(["Map", *HARD_KINDS], in_processes(_hard_cases, product(real_maps.names())))


def _hard_cases(name: str) -> list[str]:
    row, form = [name], ground_of(name, True).form
    for kind in HARD_KINDS:
        pairs = list(combinations(_stacks(name, kind, "normal"), 2))
        rejected = [(x, y) for x, y in pairs if _rejects(x, y)]
        warned = sum(rests_on_shared_noise(form, x[0], y[0], x[0] @ y[0], x[1:] @ y[1:].T) for x, y in rejected)
        row.append(f"{percent(len(rejected) / len(pairs))} / {percent((len(rejected) - warned) / len(pairs))}")
    return row


def starts() -> None:
    cases = product(real_maps.names("New York"), ("Short range", "Long range, nugget", "Trend, noise"))
    header = ["Map", "Fields", "Usual t-test", "Pre-freezing", "Spectral", "Fitted, without locations"]
    print_table(header, in_processes(_starts, cases))


def _starts(name: str, kind: str) -> list[str]:
    fields = random_fields(name, kind, "normal", FIELDS)
    usual = np.mean([stats.pearsonr(x, y)[1] <= 0.05 for x, y in combinations(fields, 2)])
    others = [_rejections(chance_maps(name, fields, start, False)) for start in ("prefreeze", "spectral", "fitted")]
    return [name, kind, *map(percent, [usual, *others])]


def large_map() -> None:
    cases = product(
        real_maps.names("All house sales")[1:], ("Short range", "Long range, nugget", "Trend, noise", "Noise")
    )
    print_table(["Map", "Fields", "Size"], in_processes(_large_map, cases))


def _large_map(name: str, kind: str) -> list[str]:
    return [name, kind, percent(_rejections(chance_maps(name, random_fields(name, kind, "normal", 50), samples=25)))]


@cache
def ground_of(name: str, located: bool) -> StudyArea:
    """What `constant_i_test` works out for a map. Sharing it, and each field's maps, makes many pairs affordable."""
    layer = real_maps.load(name)
    rows, points = np.arange(layer.weights.n, dtype=float), layer.coordinates if located else None
    return StudyArea(layer.weights, [rows], points, layer.geographic, 0, core.Progress())


def random_fields(name: str, kind: str, version: str, count: int) -> np.ndarray:
    kinds = {**KINDS, **HARD_KINDS}
    rng = np.random.default_rng([11, list(kinds).index(kind), list(VERSIONS).index(version)])
    return np.array([VERSIONS[version](stats.zscore(kinds[kind](rng, real_maps.load(name)))) for _ in range(count)])


def _stacks(name: str, kind: str, version: str) -> list[np.ndarray]:
    return chance_maps(name, random_fields(name, kind, version, FIELDS))


def chance_maps(
    name: str, fields: np.ndarray, start: str = "auto", located: bool = True, samples: int = SAMPLES
) -> list[np.ndarray]:
    """Each field and then its chance maps, as rows of unit length."""
    ground, quiet, stacks = ground_of(name, located), core.Progress(), []
    for field in fields[:, ground.rows]:
        seed = int(np.abs(field[:9]).sum() * 1e6) + len(stacks)
        try:
            stack = np.vstack(
                [field, Resampler(field, ground, "swap", start, None, quiet).draw(samples, [seed], quiet)]
            )
        except core.UnreachableError:
            print(f"A field on {name} could not be resampled.", flush=True)
            continue
        stacks.append((stats.zscore(stack, axis=1) / np.sqrt(len(field))).astype(np.float32))
    return stacks


def _rejections(stacks: list[np.ndarray]) -> float:
    return float(np.mean([_rejects(x, y) for x, y in combinations(stacks, 2)]))


def _rejects(x: np.ndarray, y: np.ndarray) -> bool:
    """The two-sided Pearson test of `constant_i_test`. Ties, up to single precision, count in both tails."""
    excess = x[1:] @ y[1:].T - x[0] @ y[0]
    return bool(2 * (1 + min(np.sum(excess >= -1e-6), np.sum(excess <= 1e-6))) / (1 + excess.size) <= 0.05)


def guerry() -> None:
    if (path := maps.shared_file("guerry.gpkg")) is None:
        print(ABSENT)
        return
    names = ("Litercy", "Desertn", "Commerc", "Dntn_cl", "Clergy", "Wealth", "Lottery", "Donatns", "Pop1831")
    polygons, columns = maps.read_layer(path, *names)
    data, weights, rows = dict(zip(names, columns)), core.contiguity(polygons).row_standardised(), []
    for group, printed in ((names[:5], TABLE_2), (names[5:7], [0.002])):
        found = core.constant_i_pairs({name: data[name] for name in group}, weights, start="prefreeze")
        for (pair, result), p in zip(found.pairs.items(), printed):
            rows.append([", ".join(pair), f"{result.moran_x:.3f}, {result.moran_y:.3f}", p, f"{result.tail:.2g}"])
    print_table(["Fields", "Moran's I", "Arthur's p", "Ours"], rows)
    ratio = core.constant_i_test(data["Donatns"], data["Pop1831"], weights, "mean_ratio", start="prefreeze")
    print(
        f"Donatns/Pop1831: {ratio.statistic:.2f} ± {ratio.null_sd:.2f} at constant I, ± {ratio.naive_sd:.2f} shuffled\n"
    )
