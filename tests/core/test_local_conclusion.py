"""A local test's result holds its settings, its conclusion and what it could have found."""

import numpy as np
import pytest
from helpers import grid_points, queen_grid, reference, shared_answers

from spatial_inference import core
from spatial_inference.core.local.clusters import local_clusters
from spatial_inference.core.pvalues import CORRECTIONS

GRID = queen_grid(12)
NOISE = np.random.default_rng(1).normal(size=144)
CORNER = (grid_points(12) < 4).all(axis=1)
RAISED = NOISE + 4 * CORNER


def test_the_classes_the_table_and_the_headline_follow_the_runs_own_settings():
    result = core.local_test(RAISED, GRID, "g", alternative="greater", alpha=0.01, correction="holm")
    expected = core.adjust(result.pvalue, "holm") <= 0.01
    assert 0 < expected.sum() < np.sum(result.classes(0.05, "bh") == "hot")
    assert (result.classes() == "hot").tolist() == expected.tolist()
    assert result.conclusion.counts == {"hot": expected.sum()}
    assert result.table()["class"].tolist() == result.classes().tolist()
    assert {len(column) for column in result.table().values()} == {144}
    assert f"only for hot spots: {expected.sum()} of 144 features" in repr(result)
    assert "\n" not in repr(result)


def test_a_join_counts_summary_has_its_categories():
    summary = core.local_test(np.where(CORNER, "oak", "ash"), GRID, "join_count").summary()
    assert "category" in summary
    assert "oak" in summary


def test_the_other_tail_is_the_other_alternatives_p_value():
    greater, less = (core.local_test(RAISED, GRID, alternative=side) for side in ("greater", "less"))
    np.testing.assert_array_equal(greater.other_tail, less.pvalue)
    assert not greater.warnings
    assert "a two-sided test finds places that are like their neighbours" in str(less.warnings[0])


def test_bivariate_moran_warns_a_script_too():
    assert "use Local relationship" in str(core.local_test(NOISE, GRID, lag_values=RAISED).warnings[0])


@pytest.mark.parametrize("correction", CORRECTIONS)
def test_the_needed_p_value_is_the_one_at_which_a_lone_feature_just_passes(correction):
    needed = core.local_test(NOISE, GRID, "geary", correction=correction).conclusion.needed_pvalue
    assert core.adjust([needed] + [1] * 143, correction)[0] == pytest.approx(0.05)


@pytest.mark.study
@pytest.mark.parametrize(
    ("noise", "options"),
    [
        ("normal", {"statistic": "moran"}),
        ("lognormal", {"statistic": "g_star", "correction": "holm"}),
        ("lognormal", {"statistic": "g", "alternative": "less", "correction": "by"}),
        ("uniform", {"statistic": "g", "alternative": "greater", "correction": "none", "alpha": 0.001}),
    ],
)
def test_the_shift_that_could_have_been_found_usually_is_and_half_of_it_is_not(noise, options):
    rng = np.random.default_rng(0)
    values = np.round(10 * getattr(rng, noise)(size=144))
    detectable = core.local_test(values, GRID, **options).conclusion.detectable
    assert (detectable.shift < 0) == (options.get("alternative") == "less")

    def power(shift):
        hits = []
        for place in rng.choice(np.flatnonzero(GRID.neighbour_counts == detectable.neighbours), 40):
            planted = rng.permutation(values)
            planted[[place, *GRID.neighbours(place)]] += np.round(4 * shift * values.std()) / 4
            hits.append(core.local_test(planted, GRID, **options).classes()[place] != "NS")
        return np.mean(hits)

    assert power(detectable.shift) >= 0.7
    assert power(detectable.shift / 2) < 0.5


@pytest.mark.parametrize(
    ("values", "weights", "options"),
    [
        (NOISE, GRID, {"statistic": "geary"}),
        (NOISE, GRID, {"alternative": "greater"}),
        (NOISE, GRID, {"method": "permutation", "permutations": 99}),
        (NOISE, core.inverse_distance(GRID, grid_points(12)), {}),
        (NOISE > 1, GRID, {}),
        (np.round(100 + 10 * NOISE), GRID, {"base": [1000] * 144}),
    ],
)
def test_no_size_is_promised_where_the_calculation_does_not_hold(values, weights, options):
    conclusion = core.local_test(values, weights, **options).conclusion
    assert conclusion.significant == 0
    assert conclusion.detectable is None


def test_a_clusters_pooled_rate_stands_beside_that_of_the_rest():
    rng = np.random.default_rng(2)
    base = rng.integers(500, 5000, 144)
    events = rng.poisson(base * np.where(CORNER, 0.03, 0.01))
    summary = local_clusters(core.local_test(events, GRID, "g_star", base=base), GRID)
    inside = summary.clusters.number == 1
    assert summary.mean[0] == pytest.approx(events[inside].sum() / base[inside].sum())
    assert summary.rest_mean[0] == pytest.approx(events[~inside].sum() / base[~inside].sum())


@pytest.mark.parametrize("options", [{"alpha": 0}, {"alpha": "0.05"}, {"alpha": np.nan}, {"correction": "fdr"}])
def test_a_bad_level_or_correction_is_refused(options):
    with pytest.raises(core.InputError, match=r"significance level|alpha must be a number|Unknown correction"):
        core.local_test(NOISE, GRID, **options)


def test_the_copy_of_spdeps_answers_is_the_original():
    _, _, copy = reference("nc_sids")
    original = shared_answers("nc_sids")
    assert copy == {key: original[key] for key in copy}
