"""What the global results hold and say at the console."""

import numpy as np
import pytest
from helpers import grid_points, queen_grid

from spatial_inference import core

POINTS = grid_points(10)
TREND = POINTS[:, 0] + np.random.default_rng(0).random(100)
QUEEN = queen_grid(10)


def test_a_result_holds_its_settings_and_prints_briefly():
    result = core.global_test(TREND, QUEEN, "geary", "permutation", "less", 99, 7)
    assert result.statistic_name == "geary"
    assert result.alternative == "less"
    assert result.requested_method == "permutation"
    assert result.seed == 7
    assert repr(result).startswith("<GlobalResult: Significant clustering: Geary's c = ")
    assert repr(result).endswith("one-sided p ≤ 0.01>")


def test_the_summary_shows_the_warning_about_the_other_side():
    summary = core.global_test(TREND, QUEEN, "geary", alternative="greater").summary()
    assert summary.startswith("No significant dispersion")
    assert "Warning: This one-sided test looked only for dispersion" in summary


def test_like_and_unlike_joins_agree_on_the_side():
    result = core.global_test(np.where(POINTS[:, 0] < 5, "a", "b"), QUEEN, "join_counts")
    assert [row.verdict.side for row in (*result.joins, result)] == [1, 1, 1, 1]
    assert result.table()["name"] == ["a – a", "b – b", "a – b", "Unlike joins"]


def test_a_symmetric_map_with_few_arrangements_is_inconclusive():
    """Two neighbours are one of 45 arrangements on this ring, but ten of those tie."""
    angles = np.arange(10) * np.pi / 5
    ring = core.nearest(np.column_stack([np.cos(angles), np.sin(angles)]), 2)
    result = core.global_test([1, 1] + [0] * 8, ring, alternative="greater")
    assert result.smallest_pvalue == pytest.approx(10 / 45)
    assert result.headline().startswith("Inconclusive")
    assert "Use more features" in str(result.warnings)


def test_the_bound_warns_if_it_points_away_from_the_z_score():
    """The well-linked features have the high values, which raises G, but they alternate along their links."""
    pairs = np.kron(np.eye(200), [[0, 1], [1, 0]])
    chain = np.eye(400, k=1) + np.eye(400, k=-1)
    weights = core.Weights.from_sparse(np.block([[chain, 0 * chain], [0 * chain, pairs]]))
    values = 2 + np.tile([1, -1], 400) + np.repeat([0.6, -0.6], 400)
    result = core.global_test(values, weights, "g", "bound")
    assert result.z > 0
    assert result.verdict.side == -1
    assert "opposite directions" in str(result.warnings)


def test_a_correlograms_table_has_a_row_and_a_side_per_class():
    result = core.correlogram(TREND, POINTS, statistic="geary", classes=4, max_distance=10)
    table = result.table()
    assert {len(column) for column in table.values()} == {4}
    assert table["side"].tolist() == [1, 1, -1, -1]
    assert "clustering in 2 and dispersion in 2 of 4 classes" in repr(result)


@pytest.mark.parametrize(
    ("options", "complaint"),
    [({}, "needs points"), ({"points": POINTS[:50], "weights": QUEEN}, "one point per feature")],
)
def test_a_correlogram_refuses_missing_points(options, complaint):
    with pytest.raises(core.InputError, match=complaint):
        core.correlogram(TREND, **options)
