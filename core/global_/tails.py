"""From a statistic's tails to the result's p-value and verdict."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..inference.null import NullDistribution
from ..inference.verdict import Verdict
from .result import ALPHA, GlobalResult


def with_tails(result: GlobalResult, lower: float, upper: float, alternative: str) -> GlobalResult:
    """Return the result with the p-value and the verdict that these two tails of its statistic give."""
    verdict = Verdict.from_tails(lower, upper, alternative, ALPHA, result.upper_side)
    return replace(result, pvalue=verdict.pvalue, verdict=verdict, alternative=alternative)


def with_ranks(result: GlobalResult, null: NullDistribution, observed: float, alternative: str) -> GlobalResult:
    """Return the result with the p-value and the verdict from the observed value's rank (methods.md, eq. 1)."""
    if null.exhaustive:
        # A symmetric map has several arrangements that tie at each extreme.
        extremes = np.array([null.statistics.min(), null.statistics.max()])
        smallest_pvalue = float(null.pvalue(extremes, alternative).min())
    else:
        smallest_pvalue = null.resolution(alternative)
    result = replace(result, smallest_pvalue=smallest_pvalue)
    return with_tails(result, float(null.lower_tail(observed)), float(null.upper_tail(observed)), alternative)


def without_variation(result: GlobalResult, alternative: str) -> GlobalResult:
    """Return the result of a statistic that is the same for every arrangement. Its p-value is 1."""
    return with_tails(replace(result, smallest_pvalue=1.0), 1.0, 1.0, alternative)
