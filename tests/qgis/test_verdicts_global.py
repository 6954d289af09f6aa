"""The findings of Global gamma test and Correlogram are true under every alternative, and agree with the outputs."""

import html
import re

import numpy as np
import pytest
from helpers import grid_points
from layers import column, points, run

TWO_SIDED, GREATER, LESS = range(3)
MORAN, GEARY, G, JOINS = range(4)
MOMENTS, BOUND, BETA, PERMUTATION, AUTOMATIC = range(5)

PLACES = grid_points(8)
EAST, NORTH = PLACES.T
NOISE, COVARIATE = np.random.default_rng(0).normal(size=(2, 64))
# By their side: a trend is clustered, and a chessboard is dispersed.
MAPS = {1: 10 + EAST + NOISE / 4, -1: 10 + 4 * ((EAST + NORTH) % 2) + NOISE / 4, 0: 10 + NOISE}
ROOK = {"NEIGHBOURS": 4, "DISTANCE": 1.1, "WEIGHTING": 0}
SIDE_NAMES = {1: "clustering", -1: "dispersion"}


def reported(name, values, folder, **options):
    """Return the outputs, the report's finding and the report's text without its pictures."""
    layer = points(PLACES + np.array([5e5, 5e6]), v=values.tolist(), w=COVARIATE.tolist())
    results = run(name, layer, OUTPUT_HTML=str(folder / "r.html"), **options)
    page = html.unescape((folder / "r.html").read_text(encoding="utf-8")).replace("\u00a0", " ")
    return results, re.search('<p class="finding">(.*?)</p>', page)[1], re.sub('href="data:[^"]*"', "", page)


def sides_tested(statistic, alternative):
    large_means = -1 if statistic in (GEARY, JOINS) else 1
    return {TWO_SIDED: (1, -1), GREATER: (large_means,), LESS: (-large_means,)}[alternative]


def side_claimed(finding):
    if re.search("(is|are) clustered|^High values cluster", finding):
        return 1
    return -1 if re.search("(is|are) dispersed|^High values keep apart", finding) else 0


@pytest.mark.parametrize("alternative", [TWO_SIDED, GREATER, LESS])
@pytest.mark.parametrize("method", [MOMENTS, PERMUTATION, AUTOMATIC])
@pytest.mark.parametrize(("statistic", "covariates"), [(MORAN, []), (GEARY, []), (G, []), (JOINS, []), (MORAN, ["w"])])
def test_the_global_finding_and_the_outputs_give_one_verdict(tmp_path, statistic, covariates, method, alternative):
    tested = sides_tested(statistic, alternative)
    options = {"STATISTIC": statistic, "COVARIATES": covariates, "METHOD": method, "ALTERNATIVE": alternative}
    for planted, values in MAPS.items():
        if statistic == JOINS:
            values = np.where(values > np.median(values), "high", "low")
        results, finding, page = reported("globalgamma", values, tmp_path, **options, **ROOK, PERMUTATIONS=199)
        expected_side = planted if planted in tested else 0
        assert side_claimed(finding) == expected_side, finding
        assert (results["P_VALUE"] <= 0.05) == bool(expected_side)

        overlooked = planted not in (0, *tested)
        assert ("Choose the two-sided alternative" in page) == overlooked
        assert results["WARNINGS"] >= overlooked
        if len(tested) == 1:
            assert "no spatial pattern" not in finding
            untested = (
                {1: "high values that cluster", -1: "high values that keep apart"} if statistic == G else SIDE_NAMES
            )
            assert f"did not look for {untested[-tested[0]]}" in finding


@pytest.mark.parametrize("method", [BOUND, BETA])
@pytest.mark.parametrize("statistic", [MORAN, GEARY, JOINS])
def test_the_bounds_find_the_planted_side_and_promise_nothing(tmp_path, statistic, method):
    for planted, values in MAPS.items():
        if statistic == JOINS:
            values = np.where(values > np.median(values), "high", "low")
        _, finding, page = reported("globalgamma", values, tmp_path, STATISTIC=statistic, METHOD=method, **ROOK)
        assert side_claimed(finding) == planted
        assert "could have found" not in finding
        assert "only for comparison" not in page


@pytest.mark.parametrize(
    ("name", "options", "limit"),
    [
        ("globalgamma", {"METHOD": MOMENTS, **ROOK}, "p < 0.0001"),
        ("globalgamma", {"METHOD": PERMUTATION, **ROOK}, "p ≤ 0.002"),
        ("correlogram", {}, "< 0.0001"),
    ],
)
def test_a_tiny_p_value_and_a_simulations_floor_are_given_as_limits(tmp_path, name, options, limit):
    _, _, page = reported(name, MAPS[1], tmp_path, **options)
    assert re.search(limit, page)
    assert not re.search(r"\de−\d\d</td>|p = 0.002|<td>0.002</td>", page)


def test_too_few_permutations_give_no_all_clear(tmp_path):
    results, finding, page = reported("globalgamma", MAPS[1], tmp_path, METHOD=PERMUTATION, PERMUTATIONS=19, **ROOK)
    assert finding.startswith("The test is inconclusive")
    assert "Raise the number of permutations" in page
    assert results["WARNINGS"] == 1


def test_the_other_side_is_noticed_with_just_enough_permutations_for_one(tmp_path):
    options = {"METHOD": PERMUTATION, "PERMUTATIONS": 19, "ALTERNATIVE": LESS, **ROOK}
    _, _, page = reported("globalgamma", MAPS[1], tmp_path, **options)
    assert "point strongly to clustering" in page


def test_kinds_of_join_that_cancel_are_not_called_no_pattern(tmp_path):
    """One class fills the west, and two alternate in the east."""
    classes = np.where(EAST < 3, "wood", np.where((EAST + NORTH) % 2, "field", "house"))
    results, finding, _ = reported("globalgamma", classes, tmp_path, STATISTIC=JOINS, **ROOK)
    assert results["P_VALUE"] > 0.05
    assert "no spatial pattern" not in finding
    assert "wood – wood" in finding


@pytest.mark.parametrize("alternative", [TWO_SIDED, GREATER, LESS])
@pytest.mark.parametrize("by_steps", [0, 1])
@pytest.mark.parametrize("statistic", [MORAN, GEARY])
def test_the_correlograms_finding_chart_and_table_give_one_count(tmp_path, statistic, by_steps, alternative):
    tested = sides_tested(statistic, alternative)
    options = {"STATISTIC": statistic, "BY": by_steps, "ALTERNATIVE": alternative, "CLASSES": 7, **ROOK}
    options["DISTANCE"] = 1.1 if by_steps else 7.7
    for planted, values in MAPS.items():
        results, finding, page = reported("correlogram", values, tmp_path, **options)
        clustering_z = np.array(column(results["OUTPUT"], "z_score")) * (-1 if statistic == GEARY else 1)
        significant = np.array(column(results["OUTPUT"], "p_adj")) <= 0.05
        for side, word in ((1, "clustered"), (-1, "dispersed")):
            stated = re.search(rf"(\d+) class(es are| is) {word}", finding)
            assert (int(stated[1]) if stated else 0) == np.sum(significant & (np.sign(clustering_z) == side)), finding
        assert significant[0] == (planted in tested)

        peak = np.argmax(np.diff(clustering_z) < 0)
        peak_is_clustered = significant[peak] and clustering_z[peak] > 0
        assert ("first peaks" in finding) == peak_is_clustered
        assert (">First peak<" in page) == peak_is_clustered
        assert ("Choose the two-sided alternative" in page) == (planted not in (0, *tested))
        if len(tested) == 1:
            assert "differs from chance" not in finding
            assert "between the dashed lines" not in page
            assert f"did not look for {SIDE_NAMES[-tested[0]]}" in finding
