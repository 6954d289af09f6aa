"""Labels of change where there is none, and where one was planted."""

from __future__ import annotations

from itertools import product

import numpy as np

from ... import core
from ...core.geometry.shapes import point_array
from ...core.geometry.space import Space
from ...core.hotspots.cells import Cells, count_in_cells
from ...core.hotspots.incidents import Incidents
from ...core.hotspots.patterns import KINDS, is_change
from .. import maps
from ..printing import print_table
from . import real_maps
from .hot_spots import DEGREES, has_data, robberies
from .replicates import in_processes, percent

STEPS = 24
TOTALS = {
    "flat": lambda steps: np.ones(steps),
    "growing": lambda steps: np.geomspace(1, 4, steps),
    "seasonal": lambda steps: 1 + 0.6 * np.sin(np.arange(steps) * np.pi / 2.5),
}


def _grid(points: np.ndarray, space: Space, steps: int) -> Cells:
    return count_in_cells(Incidents.at(points), space, None, "hexagons", core.Progress(), steps=steps)


def _analysed(cells: Cells, step: np.ndarray, steps: int) -> core.TimeResult:
    slots = (cells.cell * steps + step)[cells.cell >= 0]
    table = np.bincount(slots, minlength=cells.weights.n * steps).reshape(-1, steps)
    return core.hot_spots_over_time(
        table, cells.weights, counts=True, base=cells.base, cold=False, near=cells.touching, outlying=cells.outlying
    )


def _changed(result: core.TimeResult) -> bool:
    return any(map(is_change, set(result.pattern)))


def no_change() -> None:
    if has_data():
        cases = ["Memphis", "Memphis, a third of it in repeats", "House sales"]
        cases += [f"New York, {steps} years of {noise}" for steps in (5, 20) for noise in NOISES]
        found = list(in_processes(_no_change, product(cases, TOTALS)))
        print_table(["Data", *TOTALS], ([case, *found[3 * row : 3 * row + 3]] for row, case in enumerate(cases)))


NOISES = ("normal noise", "lognormal noise", "clustered noise", "noise with a lag-one correlation of 0.7")


def _no_change(case: str, totals: str) -> str:
    rng = np.random.default_rng([len(case), len(totals)])
    if case.startswith("New York"):
        steps, weights = int(case.split()[2]), real_maps.load("New York").weights
        panels = (_panel(rng, weights, steps, case) * TOTALS[totals](steps) for _ in range(100))
        return f"{np.mean([_changed(core.hot_spots_over_time(panel, weights.binary())) for panel in panels]):.0%}"
    if case == "House sales":
        points, space, steps = point_array(maps.read_layer(maps.shared_file("house_sales.gpkg"))[0]), Space(), 24
    else:
        points, space, steps = robberies()[0], DEGREES, 12
    source = np.arange(len(points))
    if "repeats" in case:
        source[::3] = rng.choice(np.flatnonzero(source % 3), len(source[::3]))
    cells, shares = _grid(points[source], space, steps), TOTALS[totals](steps) / TOTALS[totals](steps).sum()
    dates = (rng.choice(steps, len(points), p=shares)[source] for _ in range(100 if steps == 12 else 40))
    return f"{np.mean([_changed(_analysed(cells, step, steps)) for step in dates]):.0%}"


def _panel(rng: np.random.Generator, weights: core.Weights, steps: int, case: str) -> np.ndarray:
    """Places differ for good, in clusters, and by noise from step to step."""
    noise, level = rng.normal(size=(weights.n, steps + 20)), 3 * weights.matrix @ rng.normal(size=weights.n)
    if "lognormal" in case:
        noise = np.exp(noise)
    elif "clustered" in case:
        noise += 2 * weights.matrix @ noise
    elif "lag-one" in case:
        for step in range(1, steps + 20):
            noise[:, step] += 0.7 * noise[:, step - 1]
    return 10 + level[:, None] + noise[:, 20:]


def outbreaks() -> None:
    if has_data():
        header = [
            "Added",
            "In the last",
            "Their spread",
            "Labelled as risen",
            "as new or consecutive",
            "Hot cells elsewhere that change",
        ]
        print_table(
            header, in_processes(_outbreak, [(20, 1, 0), (20, 1, 50), (20, 1, 150), (40, 1, 400), (40, 4, 150)])
        )


def _outbreak(added: int, months: int, spread: float) -> list[object]:
    """At the place of a random robbery in Memphis. The last figure is the mean, and the largest, share in December."""
    rng, (points, days), found = np.random.default_rng(0), robberies(), []
    month = days.astype("datetime64[M]").astype(int) % 12
    cells = _grid(points, DEGREES, 12)
    before = _analysed(cells, month, 12).spot[cells.cell, -1] == 1  # at each robbery, since the cells may differ
    for centre in points[rng.choice(len(points), 40)]:
        extra = np.vstack([centre, centre + rng.normal(size=(added - 1, 2)) * spread / [91e3, 111e3]])
        cells = _grid(np.vstack([points, extra]), DEGREES, 12)
        result = _analysed(cells, np.r_[month, 11 - np.arange(added) % months], 12)
        label = result.pattern[cells.cell[len(points)]]
        elsewhere = (
            np.hypot(*((points - centre) * [91e3, 111e3]).T) > cells.scale.distance + 3 * spread + cells.scale.cell_size
        )
        after = result.spot[cells.cell[: len(points)], -1] == 1
        arrived = label in ("new_hot", "consecutive_hot")
        moved = np.sum((before != after) & elsewhere) / max(np.sum(before & elsewhere), 1)
        found.append([arrived or label in ("intensifying_hot", "rising"), arrived, moved])
    risen, arrived, moved = np.mean(found, axis=0)
    period = "month" if months == 1 else f"{months} months"
    return [
        added,
        period,
        f"{spread} m",
        f"{risen:.0%}",
        f"{arrived:.0%}",
        f"{moved:.0%} ({np.max(found, axis=0)[2]:.0%})",
    ]


def planted_series(kind: str) -> np.ndarray:
    """How far a patch is raised at each step, in standard deviations of the noise."""
    step = np.arange(STEPS)
    return {
        "intensifying": np.linspace(2.5, 7, STEPS),
        "diminishing": np.linspace(7, 2.5, STEPS),
        "persistent": np.full(STEPS, 2.5),
        "historical": 2.5 * (step < STEPS - 1),
        "oscillating": 2.5 * (step == STEPS - 1) - 2.5 * (step == 10),
        "new": 2.5 * (step == STEPS - 1),
        "consecutive": 2.5 * (step >= STEPS - 5),
        "sporadic": 2.5 * (step % 4 == 3),
    }[kind]


def patterns() -> None:
    found = list(in_processes(_pattern, product(KINDS, ("hot", "cold", "counts"))))
    rows = [[kind, *found[3 * index : 3 * index + 3]] for index, kind in enumerate(KINDS)]
    print_table(["Pattern", "Hot", "Cold", "Hot, in counts"], rows)


def _pattern(kind: str, side: str) -> str:
    rng, (cells, weights), labels = np.random.default_rng(0), maps.queen_grid(100), []
    away = np.abs(cells % 20 - 10).max(axis=1)  # from the nearest of 25 patches' centres
    raised = np.outer(away <= 2, planted_series(kind))
    for _ in range(8):
        values = rng.poisson(9 + 3 * raised) if side == "counts" else rng.normal(raised) * (1 if side == "hot" else -1)
        labels += core.hot_spots_over_time(values, weights, counts=side == "counts").pattern[away == 0].tolist()
    return f"{labels.count(f'{kind}_cold' if side == 'cold' else f'{kind}_hot') / len(labels):.0%}"


def trend_size() -> None:
    rng, rows = np.random.default_rng(0), []
    for steps in (12, 24, 81):
        row: list[object] = [steps]
        for correlation in (0, 0.5, 0.8):
            series = rng.normal(size=(20_000, steps + 50))
            for step in range(1, series.shape[1]):
                series[:, step] += correlation * series[:, step - 1]
            row.append(percent(np.mean(core.trend_test(series[:, 50:]).pvalue <= 0.05)))
        rise = rng.normal(size=(20_000, steps)) + np.linspace(0, 3, steps)
        rows.append([*row, percent(np.mean(core.trend_test(rise).pvalue <= 0.05))])
    print_table(["Steps", "Independent", "Lag-one correlation 0.5", "0.8", "A rise of 3 standard deviations"], rows)
