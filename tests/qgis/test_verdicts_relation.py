"""Constant-I resampling and Local relationship give one verdict and one count, in the report and in the outputs."""

import re

import numpy as np
import pytest
from helpers import grid_points
from layers import Log, column, drawn_labels, opened, points, reported, run

GRID = grid_points(10) * 100.0 + [5e5, 5e6]
X, NOISE, OTHER = np.random.default_rng(3).normal(size=(3, 100))
# Y is related to X with this sign; the correlation is about ±0.96, or 0. All values are positive, as a ratio needs.
PLANTED = {1: X + 0.3 * NOISE, -1: 0.3 * NOISE - X, 0: NOISE}
SIDES = {0: (1, -1), 1: (1,), 2: (-1,)}  # that each ALTERNATIVE tests
WORDS = {1: "positive", -1: "negative"}
PEARSON, SPEARMAN, KENDALL, MEAN_RATIO, LEE = range(5)
QUICK = {"SAMPLES": 20, "TOLERANCE": 0.02}

every_alternative = pytest.mark.parametrize("alternative", SIDES, ids=["two-sided", "greater", "less"])
every_direction = pytest.mark.parametrize("planted", PLANTED, ids=["positive", "negative", "null"])


def layer_of(**fields):
    return points(GRID, **{name: (values + 10).tolist() for name, values in fields.items()})


def constant_i(layer, folder, **options):
    """Return the results, the finding, the warnings and the report, which must hold that finding."""
    log = Log()
    results, page = reported("constantiresampling", layer, folder, log=log, **{**QUICK, **options})
    [finding] = [line for line in log.lines if "Allowing for clustering" in line]
    assert finding in page
    assert results["WARNINGS"] == len(log.warnings)
    return results, finding, log.warnings, page


@every_direction
@every_alternative
@pytest.mark.parametrize("statistic", [PEARSON, SPEARMAN, KENDALL, LEE])
def test_a_correlation_is_told_on_the_side_that_was_tested(tmp_path, statistic, alternative, planted):
    layer = layer_of(v=X, w=PLANTED[planted])
    results, finding, warnings, _ = constant_i(layer, tmp_path, STATISTIC=statistic, ALTERNATIVE=alternative)
    tested = SIDES[alternative]
    found = planted in tested
    assert (results["P_VALUE"] <= 0.05) == found
    assert ("tends to be high" in finding) == (found and planted == 1)
    assert ("tends to be low" in finding) == (found and planted == -1)
    assert ("could have found" in finding) == (planted == 0 and statistic != LEE)
    if len(tested) == 1:
        assert f"looked only for a {WORDS[tested[0]]} relation" in finding
        assert not re.search("no (clear )?relation|±", finding)
    if planted and not found:
        [warning] = warnings
        assert f"the data point to a {WORDS[planted]} one" in warning
    else:
        assert warnings == []


@every_direction
@every_alternative
def test_a_mean_ratio_is_told_as_larger_or_smaller(tmp_path, alternative, planted):
    layer = layer_of(v=X, w=PLANTED[planted])
    results, finding, warnings, _ = constant_i(layer, tmp_path, STATISTIC=MEAN_RATIO, ALTERNATIVE=alternative)
    side = -planted  # a large X over a small Y raises the mean
    found = side in SIDES[alternative]
    assert (results["P_VALUE"] <= 0.05) == found
    assert ("ratio is larger" in finding) == (found and side == 1)
    assert ("ratio is smaller" in finding) == (found and side == -1)
    assert ("looked only for a larger mean" in finding) == (alternative == 1)
    assert ("looked only for a smaller mean" in finding) == (alternative == 2)
    if planted and not found:
        [warning] = warnings
        assert f"it is unusually {'large' if side == 1 else 'small'}" in warning
    else:
        assert warnings == []


@every_direction
@every_alternative
@pytest.mark.parametrize("statistic", [PEARSON, SPEARMAN, KENDALL, LEE])
def test_among_several_pairs_the_finding_the_matrix_and_the_table_agree(tmp_path, statistic, alternative, planted):
    layer = layer_of(v=X, w=PLANTED[planted], z=OTHER)
    options = {"STATISTIC": statistic, "ALTERNATIVE": alternative, "MORE_FIELDS": ["z"], "OUTPUT_TABLE": "memory:"}
    results, finding, warnings, page = constant_i(layer, tmp_path, **options)
    tested = SIDES[alternative]
    found = planted in tested
    assert [p <= 0.05 for p in column(results["OUTPUT_TABLE"], "p_adj")] == [found, False, False]
    assert len(re.findall('class="pair"[^>]* stroke=', page)) == found
    assert re.findall(r"\w × \w", finding) == (["v × w"] if found else [])
    alone = sum(p <= 0.05 for p in column(results["OUTPUT_TABLE"], "p_value"))
    assert f"one at a time, {alone} would pass" in finding
    if len(tested) == 1:
        assert f"looked only for a {WORDS[tested[0]]} relation" in finding
        assert "shows a relation" not in finding
    if planted and not found:
        [warning] = warnings
        assert f"the data point to a {WORDS[planted]} one: v × w." in warning
    else:
        assert warnings == []


def test_an_adjusted_p_value_at_the_floor_is_shown_as_a_bound(tmp_path):
    layer = layer_of(v=X, w=PLANTED[1], z=OTHER)
    results, _, _, page = constant_i(layer, tmp_path, MORE_FIELDS=["z"], OUTPUT_TABLE="memory:")
    assert column(results["OUTPUT_TABLE"], "p_adj")[0] == pytest.approx(3 * 2 / 401)
    assert ">p ≤ 0.015<" in page
    assert ">0.015<" not in page


def test_with_too_few_maps_to_pass_there_is_a_doubt_and_no_promise(tmp_path):
    _, finding, warnings, _ = constant_i(layer_of(v=X, w=PLANTED[1]), tmp_path, SAMPLES=5)
    assert "could have found" not in finding
    [warning] = warnings
    assert "too few maps" in warning


def test_a_start_that_misjudges_chance_promises_no_power(tmp_path):
    _, finding, _, _ = constant_i(layer_of(v=X, w=NOISE), tmp_path, START=3)
    assert "could have found" not in finding


@every_direction
@pytest.mark.parametrize("alpha", [0.05, 0.2])
def test_regions_are_counted_alike_in_the_finding_the_legend_and_the_outputs(tmp_path, alpha, planted):
    log = Log()
    options = {"SAMPLES": 20, "ALPHA": alpha, "OUTPUT": str(tmp_path / "o.gpkg"), "OUTPUT_CLUSTERS": "memory:"}
    results, page = reported("localrelationship", layer_of(v=X, w=PLANTED[planted]), tmp_path, log=log, **options)
    output = opened(results["OUTPUT"])
    told = [line for line in log.lines if re.match(r"\d\. ", line)]
    assert len(told) == results["SIGNIFICANT"] == results["OUTPUT_CLUSTERS"].featureCount() == abs(planted)
    assert {1: "” rise together", -1: "” falls as", 0: "no clear relation"}[planted] in page
    assert "could have found" not in page
    for side, word in WORDS.items():
        count = column(output, "rel_class").count(word)
        assert drawn_labels(output).count(f"{word.capitalize()} relation") == count
        assert (count > 0) == (side == planted)
        if count:
            assert f"in {count} features" in told[0]


def test_a_region_whose_own_features_disagree_is_not_said_to_rise_together(tmp_path):
    """The first two features are linked only to each other. They go against the relation that fills their windows."""
    x = np.r_[0.2, -0.2, X[2:]]
    y = np.r_[-0.2, 0.2, PLANTED[1][2:]]
    chain = [(0, 1), *((row, row + 1) for row in range(2, 99))]
    links = [f"{a + 1} {b + 1} 1\n{b + 1} {a + 1} 1\n" for a, b in chain]
    path = tmp_path / "chain.gwt"
    path.write_text("100\n" + "".join(links))
    log = Log()
    run("localrelationship", layer_of(v=x, w=y), log, SAMPLES=20, ALPHA=1, NEIGHBOURS=5, WEIGHTS_FILE=str(path))
    assert "1. They rise together in 98 features" in log
    assert "2. They rise together around 2 features" in log
