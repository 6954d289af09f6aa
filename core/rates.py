"""Empirical Bayes rates, which keep small populations from passing as extremes."""

from __future__ import annotations

from typing import Any

import numpy as np

from .arrays import Array, numbers
from .errors import InputError

WILD = 1e30  # no count or population is this large, and the squares of such rates could overflow


def standardised_rate(events: Any, base: Any) -> Array:
    """Assunção and Reis's (1999) rate: (r − b)/√(a + b/base). Every test of rates rests on it.

    r is the raw rate, b the pooled rate and a the moment estimate of the variance between features, or 0 if that is
    negative. A missing or zero base gives NaN.
    """
    rate, pooled, between, within = _moments(events, base)
    return (rate - pooled) / np.sqrt(between + within)


def smoothed_rate(events: Any, base: Any) -> Array:
    """Marshall's (1991) rate: b + (r − b)·a/(a + b/base). If the rates vary no more than by chance, all are b."""
    rate, pooled, between, within = _moments(events, base)
    return pooled + (rate - pooled) * between / (between + within)


def standardised_change(later: Array, earlier: Array, base: Array) -> Array:
    """The same for the change in a rate, whose variance by chance is that of both dates' events together."""
    _require_counts(np.r_[later, earlier], np.r_[base, base])
    change, pooled, both = (
        (later - earlier) / base,
        (later - earlier).sum() / base.sum(),
        (later + earlier).sum() / base.sum(),
    )
    between = np.average((change - pooled) ** 2, weights=base) - both / base.mean()
    return (change - pooled) / np.sqrt(max(between, 0.0) + both / base)


def levelled_rate(events: Array, base: Array) -> Array:
    """The standardised rate as the rate of a feature of mean population, raised if need be so that none is negative."""
    _, pooled, between, _ = _moments(events, base)
    rate = pooled + standardised_rate(events, base) * np.sqrt(between + pooled / base.mean())
    return rate - min(rate.min(), 0)


def usable_base(base: Any, count: int) -> Array:
    """The base with NaN for 0: where nobody is at risk there is no rate."""
    base = numbers(base, count)
    base[base == 0] = np.nan
    return base


def _moments(events: Any, base: Any) -> tuple[Array, float, float, Array]:
    events = numbers(events)
    base = usable_base(base, len(events))
    known = ~np.isnan(events) & ~np.isnan(base)
    _require_counts(events[known], base[known])
    rate, pooled = events / base, events[known].sum() / base[known].sum()
    between = np.average((rate[known] - pooled) ** 2, weights=base[known]) - pooled / base[known].mean()
    return rate, pooled, max(between, 0.0), pooled / base


def _require_counts(events: Array, base: Array) -> None:
    if (np.abs([events, base]) > WILD).any() or (np.abs(base) < 1 / WILD).any():
        raise InputError(
            "Rates need counts and populations, but the fields hold values above 1e30 or populations below 1e-30. If "
            "those are no-data codes, mark them as missing."
        )
    if (events < 0).any() or (base < 0).any() or not events.any():
        raise InputError(
            "Rates need event counts that are not negative and not all 0, and a positive base population. "
            "Correct the fields, or run without a base field."
        )
