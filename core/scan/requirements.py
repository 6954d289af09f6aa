"""What both scans require of their input and their settings."""

from __future__ import annotations

import numpy as np

from ..arrays import Array, require_choice, require_count
from ..errors import Doubt, InputError, Message, Row
from ..local.result import require_alpha
from .windows import WINDOWS


def require_not_negative(values: Array) -> None:
    if (values < 0).any():
        row = int(np.nanargmin(values))
        raise InputError(
            "Cases, controls and populations cannot be negative, but {feature} has {value:g}. If that is a no-data "
            "code, add it to the missing values (MISSING_VALUES).",
            feature=Row(row),
            value=values[row],
        )


def require_population(cases: Array, base: Array) -> None:
    rows = np.flatnonzero((cases > 0) & (base == 0))
    if len(rows):
        raise InputError(
            "There are cases but no population at {feature} (features like that: {count}). Correct the population, or "
            "merge such a place with a neighbour.",
            feature=Row(rows[0]),
            count=len(rows),
        )


def require_search(windows: str, replicates: int, seed: int, alpha: float) -> None:
    require_choice("windows", windows, WINDOWS)
    require_count("replicates", replicates, 19)
    require_count("seed", seed, 0)
    require_alpha(alpha)


def require_settings(total: float, max_share: float, max_radius: float) -> None:
    if not 2 <= total < 2e9:
        raise InputError(
            "A scan needs from 2 to 2,000,000,000 cases, but there are {count:g}. Choose a field that counts cases.",
            count=total,
        )
    if not (0 <= max_share <= 0.5 and 0 <= max_radius < np.inf):
        raise InputError("The largest share must lie between 0 and 0.5, and the largest radius may not be negative.")


def too_large_to_scan(expected: Array, largest: float, place: Array, chosen: bool) -> list[Message]:
    """Say so if a place expects more than the `largest` share. It is no doubt if the user has `chosen` that limit."""
    share = expected.max() / expected.sum()
    if share <= largest * (1 + 1e-9):
        return []
    values = {"feature": Row(np.argmax(place == np.argmax(expected))), "share": share}
    if chosen:
        return [
            Message("One place, {feature}, expects {share:.0%} of the cases, and is too large to be tried.", **values)
        ]
    return [
        Doubt(
            "One place, {feature}, expects {share:.0%} of the cases. That leaves too little to compare it with, so a "
            "rise there cannot be found. Divide it into smaller areas, or use a wider map.",
            **values,
        )
    ]


def no_circle() -> InputError:
    return InputError("No place fits within the limits on a cluster's size. Raise the largest share.")
