"""How p-values are printed."""

import pytest

from spatial_inference.algorithms.framework.figures import p_clause, p_text


def spaced(text):
    return text.replace("\u00a0", " ")


@pytest.mark.parametrize(
    ("value", "resolution", "cell", "clause"),
    [
        (0.04321, 0, "0.0432", "p = 0.0432"),
        (0.0001, 0, "0.0001", "p = 0.0001"),
        (9.9e-5, 0, "< 0.0001", "p < 0.0001"),
        (1e-300, 0, "< 0.0001", "p < 0.0001"),
        (0.0, 0, "< 0.0001", "p < 0.0001"),
        (1 / 1000, 1 / 1000, "≤ 0.001", "p ≤ 0.001"),
        (2 / 1000, 1 / 1000, "0.002", "p = 0.002"),
        (1 / 300, 1 / 300, "≤ 0.0034", "p ≤ 0.0034"),
        (1e-6, 1e-6, "< 0.0001", "p < 0.0001"),
    ],
)
def test_a_far_tail_and_a_simulations_floor_are_printed_as_bounds(value, resolution, cell, clause):
    assert spaced(p_text(value, resolution)) == cell
    assert spaced(p_clause(value, resolution)) == clause
