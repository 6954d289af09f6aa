"""The settings of a local test, worked out from the values that it stored.

This serves the outputs of earlier releases, and files that were saved without their styles.
"""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import fields

import numpy as np

from ...algorithms.lisa.stored_settings import StoredSettings
from ...algorithms.presentation import legends
from ...core import LocalResult
from ...core.arrays import Array
from ...core.hotspots.spots import SidedResult
from ...core.inference.verdict import ROUNDING
from ...core.local.result import UNMARKED
from ...core.pvalues import CORRECTIONS

USUAL_LEVELS = (0.05, 0.01, 0.1, 0.001)
CLEAR_Z = 0.1  # from which a z-score keeps its sign if a few features have been taken from the layer


def settings_fit(settings: StoredSettings, classes: Array, adjusted: Array) -> bool:
    """Return whether these settings can have given the classes. A style that was pasted brings another layer's."""
    possible = [*legends.significant_classes(settings.statistic), *UNMARKED]
    significant = adjusted <= settings.alpha * (1 + ROUNDING)
    return bool(np.isin(classes, possible).all() and np.array_equal(significant, ~np.isin(classes, UNMARKED)))


def guess_statistic(result: LocalResult, classes: Array, columns: Collection[str]) -> str:
    """Return the statistic, from the columns that there are, then from the classes, and last from the values.

    Gi stands for Gi* too, which has the same classes. Multivariate Geary stands for any Geary that may be one,
    because its classes are true of both.
    """
    present = set(classes.tolist())
    if "cat" in columns:
        return "join_count"
    if "bin" in columns or present & {"hot", "cold"}:
        return "g"
    if present & {"HL", "LH"} or (result.statistic < 0).any():
        return "moran"
    if "positive" in present:
        return "multivariate_geary"
    if not present & {"other", "negative"} and _nearly_all_alike_by_moran(result):
        return "moran"
    if present & {"HH", "LL", "other"} or _is_geary_of_one_field(result):
        return "geary"
    is_share = "score" not in columns and "negative" not in present and not (result.statistic > 1).any()
    return "g" if is_share else "multivariate_geary"


def _nearly_all_alike_by_moran(result: LocalResult) -> bool:
    """Return whether a statistic that is never negative is Moran's. Its z-scores are then positive, and Geary's not."""
    z = result.z[~np.isnan(result.statistic + result.z)]
    return len(z) > 0 and np.mean(z > 0) > 0.9 and not (result.score * result.lag < 0).any()


def _is_geary_of_one_field(result: LocalResult) -> bool:
    """Return whether each z-score has the sign that Geary's c of the stored scores would give it.

    Among n features, the mean of (zᵢ − zⱼ)² over j ≠ i is (1 + zᵢ²)·n/(n − 1). The expectation of cᵢ is that times the
    sum of its weights, which is 1 if they are row-standardised, and the number of its neighbours if they are binary.
    """
    clear = (np.abs(result.z) > CLEAR_Z) & ~np.isnan(result.statistic + result.score)
    count = np.sum(~np.isnan(result.score))
    if not clear.any() or count < 2:
        return False
    mean_square = (1 + result.score**2) * count / (count - 1)
    return any(
        np.array_equal((result.statistic > total_weight * mean_square)[clear], result.z[clear] > 0)
        for total_weight in (1, result.neighbour_count)
    )


def guess_correction(result: LocalResult, adjusted: Array, of_points: bool) -> tuple[str, bool]:
    """Return the correction that comes closest to the stored p-values, and whether it took the two sides apart.

    None need match, because a filter may have taken features away since. Where the p-values cannot tell, the sides
    were apart if the layer looks like the output of hot spots from points.
    """
    by_sides = {False: result, True: with_sides_apart(result)}
    candidates = [(correction, apart) for correction in CORRECTIONS for apart in (of_points, not of_points)]

    def distance(candidate: tuple[str, bool]) -> float:
        correction, apart = candidate
        with np.errstate(divide="ignore", invalid="ignore"):
            log_ratios = np.log(by_sides[apart].adjusted(correction) / adjusted)
        return round(float(np.nansum(np.abs(log_ratios))), 3)

    return min(candidates, key=distance)


def with_sides_apart(result: LocalResult) -> SidedResult:
    """Return the result as one whose hot and cold spots are corrected separately."""
    return SidedResult(**{member.name: getattr(result, member.name) for member in fields(result)})


def guess_level(adjusted: Array, classes: Array) -> float:
    """Return a usual level, or else the shortest number, that parts the significant p-values from the others."""
    tested = ~np.isnan(adjusted)
    largest_passing = float(adjusted[tested & ~np.isin(classes, UNMARKED)].max(initial=0))
    smallest_failing = float(adjusted[tested & (classes == "NS")].min(initial=2))
    rounded_up = [float(np.ceil(largest_passing * 10**digits) / 10**digits) for digits in range(1, 7)]
    for level in (*USUAL_LEVELS, *rounded_up):
        if level > 0 and largest_passing <= level < smallest_failing:
            return level
    return largest_passing or smallest_failing / 2
