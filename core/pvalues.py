"""From two tails to a p-value, and from many p-values to adjusted ones."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy import special

from .arrays import Array, numbers, require_choice
from .errors import InputError, Row

ALTERNATIVES = ("two-sided", "greater", "less")
CORRECTIONS = ("bh", "none", "bonferroni", "holm", "by")
SMALLEST = 1e-300  # stands in for a p-value that underflows, so that none is 0
ROUNDING = 1e-9  # by which a p-value that was summed from probabilities may exceed 1


def from_tails(lower: Any, upper: Any, alternative: str) -> Array:
    """Return the p-value for this alternative, from tails that both hold the ties (methods.md, eq. 2)."""
    pvalues = {"greater": upper, "less": lower, "two-sided": 2 * np.minimum(lower, upper)}
    return np.clip(pvalues[alternative], SMALLEST, 1.0)


def from_z(z: Any, alternative: str) -> Array:
    """Return the p-value of a standard normal statistic."""
    return from_tails(special.ndtr(z), special.ndtr(-z), alternative)


def require_two_sided(alternative: str) -> None:
    if alternative != "two-sided":
        raise InputError("The Kashlak–Yuan bound is two-sided. Choose the two-sided alternative, or another method.")


def adjust(pvalues: Any, correction: str = "bh") -> Array:
    """Return p-values that are adjusted for multiple testing, as R's `p.adjust` defines them.

    With the m p-values in ascending order, the i-th becomes the following, or 1 if that is less.

        bonferroni   m·pᵢ
        holm         the largest (m − j + 1)·pⱼ among j ≤ i
        bh           the smallest m·pⱼ/j among j ≥ i
        by           that of bh, times 1 + 1/2 + … + 1/m

    Args:
        pvalues: Numbers from 0 to 1. A missing one is not counted among the m tests.
        correction: bh (Benjamini–Hochberg) or by (Benjamini–Yekutieli), which limit the false discovery rate;
            bonferroni or holm, which limit the chance of any false positive; or none.

    Returns:
        The adjusted p-values in the order given, with NaN for those that are missing.

    Raises:
        InputError: A p-value is not a number from 0 to 1, or the correction is unknown.

    References:
        Benjamini, Y. & Hochberg, Y. (1995). Controlling the false discovery rate: a practical and powerful approach to
            multiple testing. Journal of the Royal Statistical Society B 57(1), 289–300.
        Benjamini, Y. & Yekutieli, D. (2001). The control of the false discovery rate in multiple testing under
            dependency. Annals of Statistics, 1165–1188.
        Holm, S. (1979). A simple sequentially rejective multiple test procedure. Scandinavian Journal of Statistics
            6(2), 65–70.

    Example:
        >>> from spatial_inference import core
        >>> core.adjust([0.01, 0.04, 0.03], "holm").round(2).tolist()
        [0.03, 0.06, 0.06]
    """
    require_choice("correction", correction, CORRECTIONS)
    adjusted = _probabilities(pvalues)
    tested = np.flatnonzero(~np.isnan(adjusted))
    order = tested[np.argsort(adjusted[tested])]
    adjusted[order] = np.minimum(_adjust_ascending(adjusted[order], correction), 1.0)
    return adjusted


def _probabilities(pvalues: Any) -> Array:
    """Return a float copy of the p-values, or refuse the first that is no probability."""
    values = numbers(pvalues, keep_infinite=True)
    impossible = np.flatnonzero((values < 0) | (values > 1 + ROUNDING))
    if len(impossible):
        raise InputError(
            "A p-value must lie between 0 and 1, but it is {value:g} for {feature}. Give NaN for one that is missing.",
            value=values[impossible[0]],
            feature=Row(int(impossible[0])),
        )
    return values


def _adjust_ascending(pvalues: Array, correction: str) -> Array:
    count = len(pvalues)
    rank = np.arange(1, count + 1)
    if correction == "none":
        return pvalues
    if correction == "bonferroni":
        return pvalues * count
    if correction == "holm":
        return np.maximum.accumulate(pvalues * rank[::-1])
    dependence_factor = np.sum(1 / rank) if correction == "by" else 1.0
    scaled = pvalues * dependence_factor * count / rank
    return np.minimum.accumulate(scaled[::-1])[::-1]
