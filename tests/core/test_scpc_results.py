"""What SCPC's results hold and print, and how its functions refuse bad input."""

import dataclasses
import inspect

import numpy as np
import pytest

from spatial_inference import core

_rng = np.random.default_rng(0)
POINTS = _rng.random((60, 2))
A, B, C, NOISE = _rng.normal(size=(4, 60))
COVARIATES = {"a": A, "b": B, "c": C}


@pytest.fixture(scope="module")
def result():
    return core.scpc(2 * A - 3 * B + NOISE, POINTS, COVARIATES, avg_correlation=0.1, level=0.99)


def test_a_result_holds_its_settings_and_a_verdict_per_term(result):
    assert result.settings.level == 0.99
    assert result.settings.avg_correlation == 0.1
    assert [verdict.side for verdict in result.verdicts] == [0, 1, -1, 0]
    assert result.verdict.side == 1
    assert sorted(result.significant_terms) == [1, 2]


def test_the_side_is_that_of_the_null_value():
    assert core.scpc(5 + NOISE, POINTS, null_value=9).verdict.side == -1


def test_a_result_prints_on_one_line_and_has_a_row_per_term(result):
    assert "\n" not in repr(result)
    assert f"99% interval {result.low[1]:.4g} to {result.high[1]:.4g}" in repr(result)
    assert "2 of 3" in repr(result)
    assert {len(column) for column in result.table().values()} == {4}
    assert result.table()["significant"].tolist() == [False, True, True, False]


def test_group_means_print_on_one_line_and_have_a_row_per_group():
    means = core.scpc_groups(NOISE, POINTS, ["large"] * 57 + ["small"] * 3, level=0.9)
    assert "\n" not in repr(means)
    assert "90% intervals for 1 of 2 groups" in repr(means)
    assert "Warning: Groups without an interval" in means.summary()
    assert means.table()["n"].tolist() == [57, 3]
    np.testing.assert_allclose(means.table()["estimate"], [NOISE[:57].mean(), np.nan])


@pytest.mark.parametrize(
    "options",
    [
        {"level": "high"},
        {"avg_correlation": [0.03]},
        {"sensitivity": ["0.1"]},
        {"clusters": 3},
        {"covariates": COVARIATES, "joint": [A, B]},
        {"covariates": COVARIATES, "joint": 9},
    ],
)
def test_an_argument_of_the_wrong_kind_is_an_input_error(options):
    with pytest.raises(core.InputError):
        core.scpc(NOISE, POINTS, **options)


@pytest.mark.parametrize("setting", ["level", "null_value", "conley_cutoff"])
def test_none_stands_for_a_settings_default(setting):
    assert core.scpc(NOISE, POINTS, **{setting: None}).summary() == core.scpc(NOISE, POINTS).summary()


@pytest.mark.parametrize("groups", [None, "zone", ["a"] * 59])
def test_groups_need_a_label_per_feature(groups):
    with pytest.raises(core.InputError):
        core.scpc_groups(NOISE, POINTS, groups)


def test_one_name_is_one_jointly_tested_term():
    result = core.scpc(NOISE, POINTS, {"income": A}, joint="income")
    assert result.joint.pvalue == result.pvalue[1]


def test_differencing_leaves_out_a_feature_at_an_infinite_location():
    points = POINTS.copy()
    points[0, 0] = np.inf
    differenced = core.spatial_difference(NOISE, points)
    np.testing.assert_allclose(differenced, [np.nan, *core.spatial_difference(NOISE[1:], POINTS[1:])])


@pytest.mark.parametrize("public", [core.SCPCResult, core.GroupMeans])
def test_every_field_of_a_result_is_documented(public):
    documented = inspect.getdoc(public)
    assert [field.name for field in dataclasses.fields(public) if f" {field.name}: " not in documented] == []
