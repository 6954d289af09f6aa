"""Counting points into cells, and the study area."""

import numpy as np
import pytest
from pyproj import Geod
from shapely.geometry import MultiPolygon, Point, Polygon, box

from spatial_inference import core
from spatial_inference.core.geometry.shapes import Shapes
from spatial_inference.core.geometry.space import Space
from spatial_inference.core.hotspots.cells import count_in_cells
from spatial_inference.core.hotspots.incidents import Incidents, count_in_polygons
from spatial_inference.core.hotspots.plane import ground_areas

DEGREES = Space("geographic")
both_shapes = pytest.mark.parametrize("shape", ["hexagons", "squares"])


def counted(points, boundary=None, shape="hexagons", space=None, **options):
    space = space or Space()
    boundary = boundary and Shapes.from_shapely([boundary], space.curved)
    return count_in_cells(Incidents.at(np.asarray(points, float)), space, boundary, shape, core.Progress(), **options)


def bins(cells):
    counts = np.bincount(cells.cell[cells.cell >= 0], minlength=cells.weights.n)
    return core.local_test(counts, cells.weights, "g_star", base=cells.base).bins()


def scattered(seed, count):
    return np.random.default_rng(seed).uniform(0, 1e4, (count, 2))


@both_shapes
def test_each_point_lies_in_its_cell_and_the_cells_tile_the_boundary(shape):
    boundary = MultiPolygon(
        [Point(4000, 5000).buffer(3500).difference(Point(4000, 5000).buffer(900)), box(8500, 0, 9900, 700)]
    )
    cells = counted(points := scattered(0, 400), boundary, shape)
    polygons = [Polygon(ring) for ring in cells.rings]
    assert (cells.cell >= 0).tolist() == [boundary.intersects(Point(point)) for point in points]
    assert all(polygons[cell].intersects(Point(point)) for cell, point in zip(cells.cell, points) if cell >= 0)
    shares = np.array([polygon.intersection(boundary).area / polygon.area for polygon in polygons])
    np.testing.assert_allclose(cells.covered, np.maximum(shares, 0.02), atol=1e-6)
    assert shares.sum() * cells.cell_area == pytest.approx(boundary.area, rel=0.002)
    assert core.contiguity(polygons, "rook").neighbour_counts.max() == {"hexagons": 6, "squares": 4}[shape]
    assert cells.weights.neighbour_counts.max() == {"hexagons": 36, "squares": 28}[shape]


def test_squares_that_fit_the_boundary_are_all_whole_and_keep_the_points_on_its_edge():
    points = np.vstack([scattered(1, 50), [[0, 0], [1e4, 1e4], [1e4, 300], [5000, 1e4]]])
    cells = counted(points, box(0, 0, 1e4, 1e4), "squares", cell_size=1000, distance=1000)
    assert (len(cells.rings), cells.base, cells.cell.min() >= 0, cells.weights.neighbour_counts.max()) == (
        100,
        None,
        True,
        4,
    )


@both_shapes
@pytest.mark.parametrize(
    ("west", "east", "south", "north"),
    [(10, 10.3, 59.9, 60), (-125, -70, 25, 50), (179, 181, -18, -16), (-170, 170, -50, 50)],
)
def test_cells_in_degrees_are_equal_in_area_on_the_ground(shape, west, east, south, north):
    points = np.random.default_rng(2).uniform([west, south], [east, north], (200, 2))
    points[:, 0] = (points[:, 0] + 180) % 360 - 180
    cells = counted(points, shape=shape, space=DEGREES)
    areas = [abs(Geod(ellps="WGS84").polygon_area_perimeter(*ring.T)[0]) for ring in cells.rings]
    np.testing.assert_allclose(areas, cells.cell_area, rtol=0.002)
    assert (cells.cell.min() >= 0, len(areas) < 900, np.ptp(cells.rings[:, :, 0], axis=1).max() < 30) == (True,) * 3
    np.testing.assert_allclose(ground_areas(Shapes.from_shapely(map(Polygon, cells.rings), True)), areas, rtol=0.002)


@pytest.mark.parametrize(
    "strays", [[(5e6, 5e6)], [(16_000, 5000)], [(-4e5, 0)] * 200, [(9e4, 0), (9e4, 50), (0, -7e4)]]
)
def test_strays_are_outside_and_change_nothing(strays):
    points = scattered(3, 600)
    plain, strayed = counted(points), counted(np.vstack([points, strays]))
    assert strayed.cell.tolist() == plain.cell.tolist() + [-1] * len(strays)


def test_a_second_town_and_a_house_between_the_two_are_no_strays():
    points = np.vstack([scattered(4, 600), scattered(5, 60) / 5 + [6e4, 4000], [[3.5e4, 5000]]])
    assert counted(points).cell.min() >= 0
    assert all(counted(scattered(seed, 15)).cell.min() >= 0 for seed in range(20))


def test_scattered_points_seldom_have_a_hot_spot_and_a_planted_cluster_has_one():
    assert np.mean([bins(counted(scattered(seed, 200))).max() >= 1 for seed in range(30)]) <= 0.1
    cells = counted(np.vstack([np.random.default_rng(0).normal(3000, 300, (40, 2)), scattered(0, 500)]))
    assert np.median(bins(cells)[cells.cell[:40]]) == 3


def test_cells_that_the_boundary_cuts_do_not_look_cold():
    cells = counted(scattered(6, 60_000), Point(5000, 5000).buffer(4900), cell_size=300)
    counts = np.bincount(cells.cell[cells.cell >= 0], minlength=cells.weights.n)
    assert core.local_test(counts, cells.weights, "g_star").bins().min() < 0
    assert not bins(cells).any()


def test_the_scale_ignores_the_pattern():
    boundary, clustered = box(0, 0, 1e4, 1e4), 5000 + scattered(7, 500) / 10
    assert counted(clustered, boundary).scale == counted(scattered(7, 500), boundary).scale


def test_a_point_on_a_border_or_in_an_overlap_is_counted_once_in_the_smallest():
    polygons = Shapes.from_shapely([box(0, 0, 4, 2), box(4, 0, 5, 2), box(1, 1, 2, 2), box(7, 7, 8, 8)])
    points = [(4, 1), (1.5, 1.5), (0, 0), (3, 0), (7.5, 7.5), (9, 9), *[(3, 1)] * 9]
    found = count_in_polygons(Incidents.at(np.array(points, float)), polygons, np.arange(3), core.Progress())
    assert (found.polygon[:7].tolist(), found.shared) == ([1, 2, 0, 0, -1, -1, 0], 2)


def test_a_pile_is_told_from_rounded_coordinates():
    points = scattered(8, 3000)
    assert Incidents.at(np.round(points, -3)).pile() is None
    pile = Incidents.at(np.vstack([points, [points[7]] * 40])).pile()
    assert (pile.point, pile.count) == (7, 41)


@pytest.mark.parametrize(
    ("points", "options", "complaint"),
    [
        (scattered(0, 9), {}, "at least 10 points"),
        (np.arange(40).reshape(20, 2), {}, "along one line"),
        (np.ones((20, 2)), {}, "one place"),
        (scattered(0, 50), {"cell_size": 0.01}, "limit is 500,000"),
        (scattered(0, 50), {"cell_size": 1e-300}, "limit is 500,000"),
        (scattered(0, 50), {"cell_size": 20, "steps": 100}, "limit is 5,000,000"),
        (scattered(0, 50), {"cell_size": 20, "distance": 5000}, "links"),
        (scattered(0, 50), {"cell_size": 9000}, "too large"),
        (scattered(0, 50), {"cell_size": 500, "distance": 100}, "shorter than a cell"),
        (scattered(0, 50), {"boundary": box(-9, -9, -1, -1)}, "Only 0 of the 50"),
    ],
)
def test_what_cannot_be_mapped_names_its_cause(points, options, complaint):
    with pytest.raises(core.InputError, match=complaint):
        counted(points, **options)
