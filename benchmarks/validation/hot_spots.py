"""False and planted hot spots among points, and patterns over time."""

from __future__ import annotations

from itertools import product

import numpy as np
from shapely.geometry import box
from shapely.ops import unary_union

from ... import core
from ...core.geometry.shapely_compat import covers_points
from ...core.geometry.shapes import Shapes
from ...core.geometry.space import Space
from ...core.hotspots.cells import Cells, count_in_cells
from ...core.hotspots.incidents import Incidents
from ...core.hotspots.over_time import KINDS
from .. import maps
from ..printing import print_table
from .replicates import ABSENT, in_processes, percent

STEPS = 24


def _region(name: str) -> tuple[object, Space]:
    if name == "Square":
        return box(0, 0, 1e4, 1e4), Space()
    file = {"Memphis precincts": "memphis", "North Carolina": "nc_sids"}[name]
    polygons = maps.read_layer(maps.shared_file(f"{file}.gpkg"), layer=-1)[0]
    return unary_union([polygon.buffer(0) for polygon in polygons]), Space("geographic")


def _scattered(rng: np.random.Generator, region: object, space: Space, count: int) -> np.ndarray:
    """Uniform on the ground."""
    (west, south, east, north), found = region.bounds, np.empty((0, 2))
    while len(found) < count:
        x, y = rng.uniform(west, east, 2 * count), rng.uniform(south, north, 2 * count)
        points = np.column_stack([x, y])[rng.random(len(x)) < (np.cos(np.radians(y)) if space.curved else 1)]
        found = np.vstack([found, points[covers_points(region, points)]])
    return found[:count]


def _mapped(points: np.ndarray, space: Space, boundary: Shapes | None) -> tuple[Cells, np.ndarray]:
    cells = count_in_cells(Incidents.at(points), space, boundary, "hexagons", core.Progress())
    counts = np.bincount(cells.cell[cells.cell >= 0], minlength=cells.weights.n)
    return cells, core.local_test(counts, cells.weights, "g_star", base=cells.base).bins()


def uniform_points() -> None:
    if maps.shared_file("memphis.gpkg") is None:
        print(ABSENT)
        return
    cases = [("Square", False, count, runs) for count, runs in ((50, 200), (500, 200), (5000, 100), (200_000, 30))]
    cases += [(name, True, count, 100) for name in ("Memphis precincts", "North Carolina") for count in (200, 2000)]
    header = ["Region", "Study area", "Points", "Maps", "Any hot at 95%", "Any hot at 90%", "Any cold at 90%"]
    print_table(header, in_processes(_uniform, cases))


def _uniform(name: str, bounded: bool, count: int, runs: int) -> list[object]:
    rng, (region, space) = np.random.default_rng(0), _region(name)
    boundary = Shapes.from_shapely([region], space.curved) if bounded else None
    bins = [_mapped(_scattered(rng, region, space, count), space, boundary)[1] for _ in range(runs)]
    shares = np.mean([(found.max() >= 2, found.max() >= 1, found.min() <= -1) for found in bins], axis=0)
    return [name, "Boundary" if bounded else "Hull", f"{count:,}", runs, *(f"{share:.0%}" for share in shares)]


def planted_cluster() -> None:
    header = ["Points", "Added", "Their spread", "Centre is hot at 95%"]
    print_table(header, in_processes(_planted, [(300, 30, 400), (2000, 40, 200), (2000, 100, 500), (2000, 100, 30)]))


def _planted(count: int, added: int, spread: float) -> list[object]:
    rng, found = np.random.default_rng(0), []
    for _ in range(50):
        centre = rng.uniform(2000, 8000, 2)
        points = np.vstack([centre, rng.normal(centre, spread, (added - 1, 2)), rng.uniform(0, 1e4, (count, 2))])
        cells, bins = _mapped(points, Space(), None)
        found.append(bins[cells.cell[0]] >= 2)
    return [f"{count:,}", added, f"{spread} m", f"{np.mean(found):.0%}"]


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
