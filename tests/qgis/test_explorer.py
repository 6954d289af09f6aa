"""What the explorer makes of stored fields. `test_explorer_panel.py` and `test_window.py` use the panel itself."""

import shutil

import numpy as np
import pytest
from helpers import SAMPLE, grid_points, read_layer, shared
from layers import V, column, drawn_labels, make_layer, opened, run, sample, saved, usual_input
from qgis.PyQt.QtGui import QFont, QFontMetricsF
from shapely.geometry import box

from spatial_inference import core
from spatial_inference.algorithms.inputs.crs import space_of
from spatial_inference.algorithms.inputs.wkb import plain_wkb
from spatial_inference.core.geometry.shapes import Shapes
from spatial_inference.core.local.recovery import recovered_weights
from spatial_inference.core.pvalues import CORRECTIONS
from spatial_inference.gui.explorer import recolouring, stored
from spatial_inference.gui.explorer.drawing import Drawing, Scatter
from spatial_inference.gui.explorer.view import View

POLYGONS, COLUMNS = read_layer(SAMPLE)
KINDS = [
    {"STATISTIC": 0},
    {"STATISTIC": 0, "BASE_FIELD": "BIR74"},
    {"STATISTIC": 1},
    {"STATISTIC": 2},
    {"STATISTIC": 3},
    {"STATISTIC": 5, "MORE_FIELDS": ["BIR79"]},
]


def lisa(**options):
    return run("analyticlisa", sample(), **{"FIELD": "NWBIR74", "CORRECTION": 0, "ALPHA": 0.04, **options})["OUTPUT"]


def recoloured(layer, alpha, correction):
    found = stored.read(layer, stored.prefixes(layer)[0])
    recolouring.recolour(layer, View(found, alpha, CORRECTIONS[correction]))
    return drawn_labels(layer)


def shapes_of(layer):
    return Shapes([plain_wkb(f.geometry()) for f in layer.getFeatures()], space_of(layer.crs()), core.Progress())


def as_released(layer):
    names = [name for name in ("lisa_value", "lisa_score", "lisa_lag", "lisa_bin") if name in layer.fields().names()]
    assert layer.dataProvider().deleteAttributes([*map(layer.fields().indexOf, names)])
    layer.updateFields()
    layer.removeCustomProperty("spatial_inference/origin/lisa_class")
    return layer


@pytest.mark.sweep
@pytest.mark.parametrize("ending", ["gpkg", "shp", "geojson"])
@pytest.mark.parametrize("options", KINDS, ids=str)
def test_recolouring_a_file_without_styles_equals_a_rerun(tmp_path, options, ending):
    layer = saved(lisa(**options), tmp_path / f"plain.{ending}")
    for alpha, correction in ((0.2, 1), (0.01, 2), (0.1, 4)):
        assert recoloured(layer, alpha, correction) == drawn_labels(lisa(**options, ALPHA=alpha, CORRECTION=correction))


BLOCKS = [box(x, y, x + 1000, y + 1000).wkt for x, y in grid_points(6) * 1000 + [5e5, 5e6]]


def test_recolouring_join_counts_and_hot_spots_equals_a_rerun():
    classes = make_layer(v=["a", "a", "a", "b", "b", "c'"] * 6)
    for name, layer, options in (
        ("analyticlisa", classes, {"STATISTIC": 4}),
        ("pointhotspots", usual_input("pointhotspots"), {"AREAS": make_layer(BLOCKS)}),
    ):
        first, second = (run(name, layer, CORRECTION=1, ALPHA=alpha, **options)["OUTPUT"] for alpha in (0.001, 0.3))
        second.styleManager().setCurrentStyle("Clusters")
        assert recoloured(first, 0.3, 1) == drawn_labels(second)
        assert len(set(drawn_labels(second))) > 2


@pytest.mark.parametrize(("correction", "alpha"), [(0, 0.05), (1, 0.01), (2, 0.05), (3, 0.05), (4, 0.1)])
def test_the_runs_own_correction_and_classes_are_recovered_without_stored_settings(correction, alpha):
    layer = as_released(lisa(CORRECTION=correction, ALPHA=alpha))
    found = stored.read(layer, "lisa")
    assert found.correction == CORRECTIONS[correction]
    assert found.result.classes(found.alpha, found.correction).tolist() == column(layer, "lisa_class")


def test_restoring_gives_back_the_users_own_style():
    layer = lisa()
    layer.styleManager().setCurrentStyle("Significance")
    before = drawn_labels(layer), layer.styleManager().styles(), layer.mapTipTemplate()
    assert recoloured(layer, 0.3, 1) != recoloured(layer, 0.2, 1) != before[0]
    recolouring.restore(layer)
    assert (drawn_labels(layer), layer.styleManager().styles(), layer.mapTipTemplate()) == before


@pytest.mark.parametrize("options", [{}, {"BASE_FIELD": "BIR74"}, {"WEIGHTING": 1}], ids=str)
def test_a_moran_output_without_the_plots_fields_gets_its_plot_from_the_other_fields(options):
    whole, found = stored.read(lisa(**options), "lisa").result, stored.read(as_released(lisa(**options)), "lisa").result
    np.testing.assert_allclose([found.score, found.lag, found.value], [whole.score, whole.lag, whole.value], atol=1e-9)


@pytest.mark.parametrize("statistic", [1, 3])
def test_other_outputs_without_those_fields_are_recoloured_but_get_no_moran_plot(statistic):
    layer = as_released(lisa(STATISTIC=statistic))
    marked = [label != "Not significant" for label in recoloured(layer, 0.2, 1)]
    assert marked == [p <= 0.2 for p in column(layer, "lisa_p")]
    assert not stored.read(layer, "lisa").scatter


def test_the_released_output_is_plotted_and_recoloured(tmp_path):
    layer = opened(str(shutil.copyfile(shared("released/06cfcbf/clusters.gpkg"), tmp_path / "old.gpkg")))
    found, new = stored.read(layer, "lisa"), lisa(FIELD="RATE74", CORRECTION=1, ALPHA=0.2)
    assert (found.statistic, found.alpha, found.correction) == ("moran", 0.05, "none")
    np.testing.assert_allclose(found.result.lag, column(new, "lisa_lag"), atol=1e-9)
    assert recoloured(layer, 0.2, 1) == drawn_labels(new)


def test_each_result_of_a_layer_is_offered_and_what_is_untested_stays_so():
    first = run("analyticlisa", make_layer(v=[None, *V[1:]]))["OUTPUT"]
    second = run("analyticlisa", first, STATISTIC=1)["OUTPUT"]
    assert stored.prefixes(second) == ["lisa2", "lisa"]
    assert stored.prefixes(sample()) == []
    assert recoloured(second, 1, 1)[0] == "Missing value"


@pytest.mark.parametrize(
    "weights",
    [
        lambda: core.contiguity(POLYGONS),
        lambda: core.contiguity(POLYGONS, "rook").up_to_order(2),
        lambda: core.nearest(POLYGONS, 5, True),
        lambda: core.distance_band(POLYGONS, 61_000, True),
        lambda: core.natural_neighbours(POLYGONS, True),
    ],
)
def test_the_neighbours_are_found_again_from_their_counts(weights):
    layer, weights = sample(), weights()
    shapes = shapes_of(layer)
    found = recovered_weights(shapes, weights.neighbour_counts * 1.0, None, core.Progress())
    assert (found.matrix.astype(bool) != weights.matrix.astype(bool)).nnz == 0
    assert recovered_weights(shapes, np.arange(100) % 4 + 1.0, None, core.Progress()) is None


@pytest.mark.parametrize("target", ["TEMPORARY_OUTPUT", "out.gpkg", "out.shp"])
def test_the_neighbours_come_from_the_rule_that_is_stored_with_the_layer(tmp_path, target):
    target = str(tmp_path / target) if "." in target else target
    layer = opened(lisa(NEIGHBOURS=1, ORDER=5, OUTPUT=target))  # beyond the orders that are guessed
    found = stored.read(layer, "lisa")
    shapes = shapes_of(layer)
    again, guessed = (
        recovered_weights(shapes, found.result.neighbour_count, recipe, core.Progress())
        for recipe in (found.recipe, None)
    )
    assert (again.matrix.astype(bool) != core.contiguity(POLYGONS).up_to_order(5).matrix.astype(bool)).nnz == 0
    assert guessed is None
    assert stored.read(saved(layer, tmp_path / "no style.geojson"), "lisa").recipe is None


def test_neighbours_from_a_file_are_not_guessed(tmp_path):
    run("neighbourgraph", sample(), OUTPUT_FILE=(path := str(tmp_path / "queen.gal")))
    found = stored.read(layer := lisa(NEIGHBOURS=5, WEIGHTS_FILE=path), "lisa")
    shapes = shapes_of(layer)
    assert recovered_weights(shapes, found.result.neighbour_count, found.recipe, core.Progress()) is None


@pytest.mark.parametrize("size", [(260, 700), (900, 300)])
def test_the_plot_has_one_scale_so_that_a_slope_is_what_it_looks(size):
    found = stored.read(lisa(), "lisa")
    classes = View(found, 0.05, "bh").legend
    scatter = Scatter(found.result.score, found.result.lag, "x", "y", classes, True)
    drawing = Drawing(scatter, *size, QFontMetricsF(QFont()))
    ((across, down),) = np.diff(drawing.at(np.array([0, 1]), np.array([0, 0.19])), axis=0)
    assert -down / across == pytest.approx(0.19)
    assert all(drawing.frame.contains(x, y) for x, y in drawing.pixels.tolist())
