"""What a local test of measurements shuffles: a field, its rate, its change, or several fields together."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from ..arrays import Array, numbers, require_variation, restored_decimals, standardised, tamed
from ..errors import InputError
from ..rates import smoothed_rate, standardised_change, standardised_rate, usable_base
from ..weights.graph import Weights
from ..weights.participants import participants
from .counts import Guard, binomial_tails, change_tails


@dataclass(frozen=True)
class Analysed:
    rows: Array  # the features that take part; the arrays below are theirs
    graph: Weights
    missing: Array  # over all features
    value: Array  # as a user knows it: the field, the raw rate or the change
    score: Array  # the feature's own value, standardised
    drawn: Array  # what its neighbours get; a column per field if there are several
    amounts: Array | None  # of which Gi is a share, if they are not negative
    guard: Guard | None  # the tails of the events behind a rate
    is_change: bool


def analysed(
    values: Any, weights: Weights, base: Any, lag_values: Any, earlier: Any, more_values: Sequence[Any]
) -> Analysed:
    count = weights.n
    optional = {"lagged": lag_values, "earlier": earlier, **{str(n): column for n, column in enumerate(more_values)}}
    columns = {"own": numbers(values, count)}
    columns.update({name: numbers(column, count) for name, column in optional.items() if column is not None})
    if base is not None:
        columns["base"] = usable_base(base, count)
    rows, graph = participants(weights, *columns.values(), least=3)
    missing = np.asarray(np.isnan(list(columns.values())).any(axis=0))
    population = columns.pop("base")[rows] if base is not None else None
    given = {name: restored_decimals(column[rows]) for name, column in columns.items()}

    value = own = given["own"] if earlier is None else change(given["own"], given["earlier"])
    amounts, guard = value, None
    if population is not None and earlier is None:
        own, amounts = (
            _on_lattice(standardised_rate(value, population), value, population),
            smoothed_rate(value, population),
        )
        value, guard = value / population, partial(binomial_tails, value, population)
    elif population is not None:
        own = standardised_change(given["own"], given["earlier"], population)
        value = amounts = value / population
        guard = partial(change_tails, given["own"], given["earlier"])
    if earlier is not None and np.ptp(value) == 0:
        raise InputError(
            "Every feature changed by the same amount, {value:g}. Choose an earlier field that differs by place.",
            value=value[0],
        )
    shuffled = [given.get("lagged", own), *(given[str(n)] for n in range(len(more_values)))]
    for column in (own, *shuffled):
        require_variation(column)
    drawn = tamed(shuffled[0])[0] if len(shuffled) == 1 else np.column_stack([standardised(c) for c in shuffled])
    shares = tamed(amounts)[0] if amounts.min() >= 0 else None
    guard = None if "lagged" in given else guard
    return Analysed(rows, graph, missing, value, standardised(own), drawn, shares, guard, earlier is not None)


def _on_lattice(rates: Array, events: Array, population: Array) -> Array:
    """Where most features have one population, as a grid's whole cells do, their rates are a unit apart per event.

    The others' are then rounded to a quarter of that unit, which lets the exact method count with no grid of its own.
    """
    usual = population == np.median(population)
    if not 0.5 < usual.mean() < 1 or np.ptp(events[usual]) == 0 or (events % 1).any():
        return rates
    unit = np.ptp(rates[usual]) / np.ptp(events[usual])
    return np.rint((rates - rates[usual].min()) / unit * 4)


def change(later: Array, earlier: Array) -> Array:
    """The difference, without the digits that subtracting makes up: 0.3 − 0.1 ties with 10.2 − 10.0."""
    largest = max(np.abs(later).max(), np.abs(earlier).max())
    if largest > np.finfo(float).max / 2:
        raise InputError(
            "The fields hold values too large to subtract. If they are no-data codes, mark them as missing."
        )
    difference = later - earlier
    for decimals in range(13 - int(np.log10(largest)) if largest > 1e-9 else 0):  # up to 13 digits in all
        rounded = np.round(difference, decimals)
        if np.abs(rounded - difference).max() <= 4 * np.spacing(largest):
            return rounded
    return difference
