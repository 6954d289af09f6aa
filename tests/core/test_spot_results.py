"""What the results of hot spots conclude, and what they could have found."""

import numpy as np
import pytest
from helpers import grid_points, queen_grid

from spatial_inference import core
from spatial_inference.core.errors import Doubt

SIDE = 20
BAND = core.distance_band(grid_points(SIDE), 2.3)
PATCH = (np.abs(grid_points(SIDE) - 10) <= 2).all(axis=1)
POPULATION = np.random.default_rng(0).lognormal(0, 0.5, SIDE**2)


@pytest.mark.parametrize(
    ("mean", "weights", "options"),
    [
        (0.2, BAND, {"cold": False}),
        (0.2, BAND, {"correction": "by", "alpha": 0.01}),
        (30, queen_grid(SIDE), {"base": POPULATION, "correction": "bonferroni"}),
    ],
)
def test_a_hot_spot_that_could_have_been_found_is_usually_found(mean, weights, options):
    rng = np.random.default_rng(1)
    means = mean * options.get("base", np.ones(SIDE**2))
    detectable = core.count_spots(rng.poisson(means), weights, **options).detectable
    window = weights.with_self().matrix[detectable.place].toarray()[0] > 0

    def share_found(relative_risk):
        maps = [rng.poisson(means * np.where(window, relative_risk, 1)) for _ in range(20)]
        return np.mean([core.count_spots(counts, weights, **options).hot[window].any() for counts in maps])

    assert share_found(detectable.relative_risk) >= 0.7
    assert share_found(1 + (detectable.relative_risk - 1) / 3) < 0.5, "the size is far larger than it need be"


def test_nothing_is_promised_where_no_window_can_pass():
    chain = core.distance_band([(x, 0) for x in range(9)], 1)  # the best 3 of 9 places have p = 1/84, and 9/84 > 0.05
    assert core.count_spots(np.random.default_rng(0).poisson(5, 9), chain, cold=False).detectable is None


def test_a_search_for_hot_spots_alone_warns_of_cold_ones():
    rng = np.random.default_rng(1)
    holed = rng.poisson(np.where(PATCH, 2, 6))
    (warning,) = core.count_spots(holed, BAND, cold=False).warnings
    assert isinstance(warning, Doubt)
    assert warning.values["count"] == core.count_spots(holed, BAND).cold_count
    assert core.count_spots(holed, BAND).warnings == ()
    assert core.count_spots(rng.poisson(6, SIDE**2), BAND, cold=False).warnings == ()


def test_counts_that_the_cap_leaves_alike_have_p_values_of_1():
    chain = core.distance_band([(x, 0) for x in (0, 1, 2, 3, 4, 9)], 1)
    spots = core.count_spots([3, 3, 3, 3, np.nan, 3], chain)
    assert spots.classes.tolist() == ["NS"] * 4 + ["missing", "isolated"]
    np.testing.assert_array_equal(spots.test.pvalue, [1, 1, 1, 1, np.nan, np.nan])
    assert spots.test.neighbour_count.tolist() == [1, 2, 2, 1, 0, 0]


def test_results_print_in_one_line_and_have_a_table():
    counts = np.random.default_rng(0).poisson(np.outer(np.where(PATCH, 6, 1), np.ones(5)))
    results = [
        core.count_spots(counts[:, 0], BAND, cold=False),
        core.hot_spots_over_time(counts, BAND, counts=True, cold=False),
        core.trend_test(counts),
    ]
    for result in results:
        assert "\n" not in repr(result)
        assert {len(column) for column in result.table().values()} == {SIDE**2}
    for result in results[:2]:
        assert "cold spots were not looked for" in result.summary()


@pytest.mark.parametrize(
    ("work", "complaint"),
    [
        (lambda: core.trend_test([["a", "b"]]), "must be numbers"),
        (lambda: core.trend_test(np.ones((2, 2, 6))), "a row for each series"),
        (lambda: core.hot_spots_over_time([["a"] * 4] * SIDE**2, BAND), "must be numbers"),
        (lambda: core.count_spots(PATCH, BAND, base=POPULATION - 1), "cannot be negative"),
        (lambda: core.count_spots(PATCH, BAND, controls=POPULATION - 1), "cannot be negative"),
        (lambda: core.count_spots(PATCH, BAND, correction="fdr"), "Unknown correction"),
        (lambda: core.count_spots(PATCH, BAND, alpha=5), "significance level"),
        (lambda: core.count_spots(PATCH, BAND, outlying=[True]), "one value per feature"),
    ],
)
def test_bad_input_names_its_cause(work, complaint):
    with pytest.raises(core.InputError, match=complaint):
        work()
