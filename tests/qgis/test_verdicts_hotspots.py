"""The findings of the two hot-spot algorithms agree with their legends and their outputs, on every side."""

import re
from collections import Counter

import numpy as np
import pytest
from layers import column, drawn_labels, make_layer, opened, points, reported
from shapely.geometry import box

from spatial_inference import core
from spatial_inference.core.geometry.space import Space
from spatial_inference.core.hotspots.cells import count_in_cells
from spatial_inference.core.hotspots.incidents import Incidents
from spatial_inference.core.hotspots.tallies import points_by_place

CORNER = np.array([500_000, 5_000_000])
SIDE = 6000
GRID = {"SHAPE": 1, "CELL_SIZE": 300, "DISTANCE": 700}
NOT_COLD = "Cold spots were not looked for"
NOT_EVEN = "the map is not even"


def places(planted, count=2500):
    """Return even points, with a patch that has three times as many if it is hot, and none if it is cold."""
    rng = np.random.default_rng(3)
    scattered = rng.uniform(0, SIDE, (3 * count, 2))
    in_patch = np.hypot(*(scattered - SIDE / 2).T) < 800
    chance = np.where(in_patch, {"hot": 1, "cold": 0, "null": 1 / 3}[planted], 1 / 3)
    return CORNER + scattered[rng.random(len(scattered)) < chance]


def layer_of(coordinates, crs="EPSG:32633"):
    return points(coordinates, crs, v=[1] * len(coordinates))


def study_area(both_sides):
    if both_sides:
        return {"BOUNDARY": make_layer([box(*CORNER, *(CORNER + SIDE)).wkt])}
    return {"STUDY_AREA": 1}


def dated(planted):
    coordinates = places(planted, 6000)
    years = np.random.default_rng(0).integers(2015, 2019, len(coordinates))
    return points(coordinates, day=years.tolist())


def panel(values):
    """Return a layer of 12 × 12 squares with a field per year, and the names of those fields."""
    squares = [box(*(CORNER + 100 * cell), *(CORNER + 100 * cell + 100)).wkt for cell in CELLS]
    years = {f"y{2010 + step}": values[:, step].tolist() for step in range(values.shape[1])}
    return make_layer(squares, **years), {"PERIOD_FIELDS": list(years), "TIME_FIELD": None}


CELLS = np.indices((12, 12)).reshape(2, -1).T
MIDDLE = (np.abs(CELLS - 6) <= 1).all(axis=1)


@pytest.mark.parametrize("both_sides", [False, True])
@pytest.mark.parametrize("planted", ["hot", "cold", "null"])
def test_points_have_one_verdict_and_one_count(tmp_path, planted, both_sides):
    options = {**GRID, **study_area(both_sides), "OUTPUT": str(tmp_path / "o.gpkg")}
    results, page = reported("pointhotspots", layer_of(places(planted)), tmp_path, **options)
    output = opened(results["OUTPUT"])
    classes = Counter(column(output, "lisa_class"))
    legend = Counter(label.split()[0].rstrip(":").lower() for label in drawn_labels(output) if label)

    assert (classes["hot"] > 0) == (planted == "hot")
    assert (classes["cold"] > 0) == (planted == "cold" and both_sides)
    assert legend["hot"] == classes["hot"]
    assert legend["cold"] == classes["cold"]
    assert results["SIGNIFICANT"] == classes["hot"] + classes["cold"]
    stated = re.search(r"level, (\d+) of the \d+ places", page)
    assert (int(stated[1]) if stated else 0) == results["SIGNIFICANT"]

    assert ("No area has clearly more" in page) == (planted != "hot")
    assert ("could have found a hot spot" in page) == (planted != "hot")
    assert (NOT_COLD in page) == (not both_sides)
    other_tail_is_extreme = planted == "cold" and not both_sides
    assert (NOT_EVEN in page) == other_tail_is_extreme
    assert results["WARNINGS"] == other_tail_is_extreme


@pytest.mark.parametrize("both_sides", [False, True])
@pytest.mark.parametrize("planted", ["hot", "cold", "null"])
def test_points_over_time_have_one_verdict_and_one_count(tmp_path, planted, both_sides):
    results, page = reported("hotspotsovertime", dated(planted), tmp_path, **GRID, **study_area(both_sides))
    patterns = Counter(column(results["OUTPUT"], "pattern"))
    finding = re.search(r"Over 4 years[^<]*", page)[0]

    assert (patterns["persistent_hot"] > 0) == (planted == "hot")
    assert (patterns["persistent_cold"] > 0) == (planted == "cold" and both_sides)
    assert results["SIGNIFICANT"] == sum(patterns.values()) - patterns["none"]
    assert sum(map(int, re.findall(r"\((\d+)\)", finding))) == results["SIGNIFICANT"]
    assert ("No place is a lasting hot" in finding) == (results["SIGNIFICANT"] == 0)
    assert (NOT_COLD in finding) == (not both_sides)
    assert ("how much cold" in page) == both_sides
    assert (NOT_EVEN in page) == (planted == "cold" and not both_sides)


def test_a_peak_is_not_followed_by_a_denial(tmp_path):
    layer = layer_of(np.vstack([places("null"), np.tile(CORNER + 1000, (80, 1))]))
    _, page = reported("pointhotspots", layer, tmp_path, **GRID)
    assert "There is one peak" in page
    assert "No area has clearly more" not in page


def test_an_intensifying_hot_spot_is_a_lasting_one(tmp_path):
    layer, options = panel(np.random.default_rng(0).normal(np.outer(MIDDLE, [5] * 5 + [30] * 3)))
    results, page = reported("hotspotsovertime", layer, tmp_path, **options, CORRECTION=2)
    patterns = set(column(results["OUTPUT"], "pattern"))
    assert "intensifying_hot" in patterns
    assert patterns <= {"intensifying_hot", "consecutive_hot", "none"}
    assert "No place is a lasting" not in page


def test_a_clear_fall_without_a_pattern_is_not_denied(tmp_path):
    rng = np.random.default_rng(0)
    levels = np.where(MIDDLE, 0, 40 * (-1) ** CELLS.sum(axis=1))  # so far apart that no place is ever a spot
    layer, options = panel(rng.normal(levels[:, None] - np.outer(MIDDLE, 4 * (np.arange(10) >= 7))))
    results, page = reported("hotspotsovertime", layer, tmp_path, **options)
    fallen = sum(p <= 0.05 for p in column(results["OUTPUT"], "change_p"))
    assert results["SIGNIFICANT"] == 0
    assert fallen > 0
    assert "no place changed clearly" not in page
    assert f"no pattern of change: {fallen}." in page


def test_the_methods_claim_no_correction_that_was_not_made(tmp_path):
    _, page = reported("hotspotsovertime", dated("null"), tmp_path, **GRID, **study_area(True), CORRECTION=1)
    assert "corrected for the runs and the places" not in page
    assert "corrected for separately" not in page


def test_plain_python_repeats_a_run(tmp_path):
    coordinates = np.vstack([places("hot", 600), CORNER + 40_000 + places("null", 6) % 300]) - CORNER
    output = reported("pointhotspots", layer_of(coordinates, ""), tmp_path)[0]["OUTPUT"]
    cells = count_in_cells(Incidents.at(coordinates), Space(), None, "hexagons", core.Progress())
    counts = points_by_place(cells.cell, cells.weights.n)
    spots = core.count_spots(
        counts, cells.weights, base=cells.base, cold=False, touching=cells.touching, outlying=cells.outlying
    )
    assert cells.outlying.any()
    assert column(output, "lisa_class") == spots.classes.tolist()
    np.testing.assert_allclose(column(output, "lisa_p_adj"), spots.table()["p_adj"])
