"""False and planted hot spots among points, with the defaults of the dialog."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from itertools import product

import numpy as np
from shapely.geometry import Polygon, box
from shapely.ops import unary_union

from ... import core
from ...core.geometry.shapely_compat import covers_points
from ...core.geometry.shapes import Shapes, point_array
from ...core.geometry.space import Space
from ...core.hotspots.cells import Cells, count_in_cells
from ...core.hotspots.incidents import Incidents, count_in_polygons
from ...core.hotspots.plane import ground_areas
from ...core.hotspots.priority import priority
from ...core.screening.strays import remote
from .. import maps
from ..printing import print_table
from .replicates import ABSENT, in_processes

DEGREES, MAPS = Space("geographic"), 100


@dataclass(frozen=True)
class Mapped:
    cells: Cells
    counts: np.ndarray
    spots: core.Spots

    @property
    def hot(self) -> np.ndarray:
        return self.spots.test.classes() == "hot"


def mapped(
    points: np.ndarray,
    space: Space,
    boundary: Shapes | None = None,
    released: bool = False,
    events: int | None = None,
    far: np.ndarray | None = None,
) -> Mapped:
    """`released` gives the hull and uncapped counts. The points after the first so many `events` are a background."""
    cells = count_in_cells(
        Incidents.at(points), space, boundary, "hexagons", core.Progress(), hull=released, events=events, remote=far
    )
    counts, rest = (
        np.bincount(cell[cell >= 0], minlength=cells.weights.n) * 1.0
        for cell in np.split(cells.cell, [events or len(points)])
    )
    risk = {"controls": rest} if events else {"base": cells.base}
    cold = bool(boundary or events)
    spots = core.count_spots(
        counts, cells.weights, cap=not released, cold=cold, touching=cells.touching, outlying=cells.outlying, **risk
    )
    return Mapped(cells, counts, spots)


@cache
def robberies() -> tuple[np.ndarray, np.ndarray]:
    """In Memphis: their places and their days."""
    shapes, (dates,) = maps.read_layer(maps.shared_file("memphis.gpkg"), "date")
    return point_array(shapes), np.array([text[:10].replace("/", "-") for text in dates], dtype="datetime64[D]")


def has_data() -> bool:
    if maps.shared_file("memphis.gpkg") is None:
        print(ABSENT)
    return maps.shared_file("memphis.gpkg") is not None


def _polygons(name: str) -> list[object]:
    if name == "Florida":
        states, (names,) = maps.read_layer(maps.shared_file("us_income.gpkg"), "STATE_NAME")
        return [states[list(names).index(name)]]
    file = {"Memphis": "memphis", "North Carolina": "nc_sids", "New York": "ny8"}[name]
    return maps.read_layer(maps.shared_file(f"{file}.gpkg"), layer=-1)[0]


@cache
def _region(name: str) -> tuple[object, Space]:
    if name == "Square":
        return box(0, 0, 1e4, 1e4), Space()
    return unary_union([polygon.buffer(0) for polygon in _polygons(name)]), Space() if name == "New York" else DEGREES


def _scattered(rng: np.random.Generator, region: object, space: Space, count: int) -> np.ndarray:
    """Uniform on the ground."""
    (west, south, east, north), found = region.bounds, np.empty((0, 2))
    while len(found) < count:
        x, y = rng.uniform(west, east, 2 * count), rng.uniform(south, north, 2 * count)
        points = np.column_stack([x, y])[rng.random(len(x)) < (np.cos(np.radians(y)) if space.curved else 1)]
        found = np.vstack([found, points[covers_points(region, points)]])
    return found[:count]


def uniform_points() -> None:
    if has_data():
        cases = [*product(("Florida", "North Carolina", "Memphis"), (500, 3000)), ("Square", 50), ("Square", 50_000)]
        header = ["Outline", "Points", "Defaults", "Any peak", "With the boundary", "and cold", "Hull, uncapped"]
        print_table(header, in_processes(_uniform, cases))


def _uniform(name: str, count: int) -> list[object]:
    rng, (region, space), found = np.random.default_rng(0), _region(name), []
    for _ in range(MAPS if count < 10_000 else 20):
        points = _scattered(rng, region, space, count)
        plain, bounded = mapped(points, space), mapped(points, space, Shapes.from_shapely([region], space.curved))
        cold, hull = bounded.spots.test.classes() == "cold", mapped(points, space, released=True)
        found.append([marks.any() for marks in (plain.hot, plain.spots.peak, bounded.hot, cold, hull.hot)])
    return [name, f"{count:,}", *(f"{share:.0%}" for share in np.mean(found, axis=0))]


def polygons_and_backgrounds() -> None:
    if has_data():
        header = ["Case", "Any hot spot, with even risk", "A planted one is found"]
        rows = [
            *in_processes(_in_polygons, product(("North Carolina", "New York"))),
            *in_processes(_background, [(1,), (5,)]),
        ]
        print_table(header, rows)


def _in_polygons(name: str) -> list[str]:
    rng, (region, space), found = np.random.default_rng(0), _region(name), []
    shapes = Shapes.from_shapely(_polygons(name), space.curved)
    weights, areas = core.contiguity(_polygons(name), geographic=space.curved), ground_areas(shapes)
    for _ in range(MAPS):
        points = Incidents.at(_scattered(rng, region, space, 3000))
        polygon = count_in_polygons(points, shapes, np.arange(weights.n), core.Progress()).polygon
        counts, centre = np.bincount(polygon[polygon >= 0], minlength=weights.n), rng.choice(polygon[polygon >= 0])
        raised = counts + rng.poisson(3000 * areas / areas.sum() * weights.with_self().matrix[centre].toarray()[0])
        even, planted = (core.count_spots(c, weights, base=areas).test.classes() == "hot" for c in (counts, raised))
        found.append([even.any(), planted[centre]])
    return [f"3,000 points in the polygons of {name}", *(f"{share:.0%}" for share in np.mean(found, axis=0))]


def _background(per_case: int) -> list[str]:
    """Cases and controls are both drawn from the house sales."""
    rng, houses = np.random.default_rng(0), point_array(maps.read_layer(maps.shared_file("house_sales.gpkg"))[0])
    found = []
    for _ in range(MAPS):
        points = houses[rng.choice(len(houses), 1000 * (1 + per_case), replace=False)]
        near = np.argsort(np.hypot(*(houses - points[0]).T))[:500]
        planted = mapped(np.vstack([points[:1], houses[rng.choice(near, 60)], points[1:]]), Space(), events=1060)
        found.append([mapped(points, Space(), events=1000).hot.any(), planted.hot[planted.cells.cell[0]]])
    return [
        f"1,000 house sales, with a background of {per_case},000",
        *(f"{share:.0%}" for share in np.mean(found, axis=0)),
    ]


MASKS = {
    "Nothing": lambda rng: np.empty((0, 2)),
    "Five addresses with 30 incidents each": lambda rng: np.repeat(rng.uniform(0, 1e4, (5, 2)), 30, axis=0),
    "Zipf repeats at 300 addresses": lambda rng: np.repeat(
        rng.uniform(0, 1e4, (300, 2)), np.minimum(rng.zipf(2, 300), 500), axis=0
    ),
    "A second cluster of 500": lambda rng: rng.normal(8000, 200, (500, 2)),
}


def planted_cluster() -> None:
    header = ["Even points", "Added", "Their spread", "Also on the map", "Found", "Hull, uncapped"]
    cases = [(2000, 40, 200, mask) for mask in MASKS] + [(300, 30, 400, "Nothing"), (2000, 100, 30, "Nothing")]
    cases += [(50_000, 400, 200, "A second cluster of 500"), (100, 900, 100, "Nothing"), (100, 900, 500, "Nothing")]
    print_table(header, in_processes(_planted, cases))


def _planted(count: int, added: int, spread: float, mask: str) -> list[object]:
    rng, found = np.random.default_rng(0), []
    for _ in range(MAPS // 2 if count < 10_000 else 20):
        centre = rng.uniform(2000, 6000, 2)
        points = [centre, rng.normal(centre, spread, (added - 1, 2)), rng.uniform(0, 1e4, (count, 2)), MASKS[mask](rng)]
        runs = [mapped(np.vstack(points), Space(), released=released) for released in (False, True)]
        found.append([(run.hot | (run.spots.peak & (run is runs[0])))[run.cells.cell[0]] for run in runs])
    return [f"{count:,}", added, f"{spread} m", mask, *(f"{share:.0%}" for share in np.mean(found, axis=0))]


def outlying_points() -> None:
    header = ["Even points", "Far off", "Any hot spot there", "Any peak there", "The square's hot cells change"]
    rows = [*in_processes(_outlying, [(300, 30, 400), (2000, 40, 200), (20_000, 200, 200)])]
    print_table(header, [row for three in rows for row in three])


def _outlying(count: int, added: int, spread: float) -> list[list[str]]:
    """Put a twentieth as many points far from a square of 10 km, and then add a cluster to them."""
    rng = np.random.default_rng(0)
    width = 1e4 / np.sqrt(20)  # of a town that is as dense as the square
    kinds = ["Lone points", "A town as dense as the square", f"That town, and {added} with a spread of {spread} m"]
    found: dict[str, list[list[bool]]] = {kind: [] for kind in kinds}
    for _ in range(50 if count < 10_000 else 10):
        square = rng.uniform(0, 1e4, (count, 2))
        alone = mapped(square, Space())
        lone = rng.uniform(0, 1e6, (count // 20, 2))
        town = rng.uniform(0, width, (count // 20, 2))
        cluster = rng.normal(width / 2, spread, (added, 2))
        for kind, far in zip(kinds, [lone, town, np.vstack([town, cluster])]):
            points = np.vstack([square, far + 3e5])
            both = mapped(points, Space(), far=remote(points, Space()))
            outlying = both.cells.outlying
            changed = not np.array_equal(both.hot[~outlying], alone.hot)
            found[kind].append([both.hot[outlying].any(), both.spots.peak[outlying].any(), changed])
    return [[f"{count:,}", kind, *(f"{share:.0%}" for share in np.mean(found[kind], axis=0))] for kind in kinds]


def ranking() -> None:
    """Ranked on half of Memphis's robberies, what the first square kilometres catch of the other half."""
    if not has_data():
        return
    (points, days), rng, rows = robberies(), np.random.default_rng(0), []
    early = days < np.datetime64("2019-07-01")
    halves = {
        "20 random halves": [rng.permutation(len(points)) % 2 == 0 for _ in range(20)],
        "Each half-year": [early, ~early],
    }
    for label, splits in halves.items():
        caught = np.array([_caught(points[half], points[~half]) for half in splits])
        rows.append([label, *(f"{column.mean():.1%} ({column.min():.1%}–{column.max():.1%})" for column in caught.T)])
    print_table(["Ranked on", "By priority", "By z"], rows)


def _caught(seen: np.ndarray, unseen: np.ndarray, area: float = 20e6) -> list[float]:
    run = mapped(seen, DEGREES)
    cells, areas = run.cells, run.cells.covered * run.cells.cell_area
    later = count_in_polygons(
        Incidents.at(unseen),
        Shapes.from_shapely(map(Polygon, cells.rings), True),
        np.arange(len(areas)),
        core.Progress(),
    ).polygon
    later, whole = np.bincount(later[later >= 0], minlength=len(areas)), np.full(len(areas), cells.cell_area)
    orders = (
        np.argsort(priority(run.counts, run.spots.expected, areas, cells.weights, cells.centres)),
        np.argsort(-run.spots.test.z),
    )
    return [np.interp(area, np.cumsum(whole[order]), np.cumsum(later[order])) / len(unseen) for order in orders]
