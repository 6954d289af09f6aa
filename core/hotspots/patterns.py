"""The name of each place's pattern over time. The rules are our own (reference/hot-spots-over-time.md)."""

from __future__ import annotations

import numpy as np

from ..arrays import Array

# The shares of its steps in which a place must be a spot.
MOSTLY = 0.9  # to be persistent
OFTEN = 1 / 3  # to be sporadic
FORMERLY = 0.5  # of those before its closing run, to have been a spot formerly

KINDS = ("intensifying", "diminishing", "persistent", "historical", "oscillating", "new", "consecutive", "sporadic")
CHANGES = ("intensifying", "diminishing", "historical", "oscillating", "new", "consecutive", "rising")
NO_PATTERN = ("none", "untested")
# The kinds that come before a plain rise, in order. What a place has become comes before what it no longer is.
PRECEDENCE = ("intensifying", "diminishing", "persistent", "oscillating", "new", "consecutive", "historical")


def is_change(pattern: str) -> bool:
    """Return whether the pattern says that the place has clearly changed."""
    kind, _, _ = pattern.partition("_")
    return kind in CHANGES


def last_steps(tested: Array) -> Array:
    """Return the last step that is true in each place's row."""
    return tested.shape[1] - 1 - np.argmax(tested[:, ::-1], axis=1)


def patterns(spot: Array, tested: Array, sign: Array, run: Array, leaning: Array) -> Array:
    """Return each place's pattern, which is that of the first rule that fits it.

    Args:
        spot: For each place and step, 1 for hot, −1 for cold and otherwise 0.
        tested: For each place and step, whether the step counts for the place.
        sign: The sign of each place's change if that is significant, and otherwise 0.
        run: The number of closing steps that changed.
        leaning: 1 where a place is hot in its last step without a correction, and −1 where it is cold.
    """
    hot = _hot_rules(spot, tested, sign, run, leaning)
    cold = _hot_rules(-spot, tested, -sign, run, -leaning)
    rules = {"untested": ~tested.any(axis=1)}
    for kind in PRECEDENCE:
        rules[f"{kind}_hot"] = hot[kind]
        rules[f"{kind}_cold"] = cold[kind]
    rules["rising"] = sign > 0
    rules["sporadic_hot"] = hot["sporadic"]
    rules["sporadic_cold"] = cold["sporadic"]
    return np.select(list(rules.values()), list(rules), "none")


def _hot_rules(spot: Array, tested: Array, sign: Array, run: Array, leaning: Array) -> dict[str, Array]:
    """Return the places that fit each kind of hot spot. With the signs turned round, they are the cold ones."""
    step_count = tested.shape[1]
    last = last_steps(tested)
    hot = spot == 1
    hot_now = hot[np.arange(len(spot)), last]

    def hot_in(share: float) -> Array:
        return hot.sum(axis=1) >= share * tested.sum(axis=1) - 1e-9

    before_run = tested & (np.arange(step_count) < step_count - run[:, None])
    hot_before_run = (hot & before_run).sum(axis=1)
    hot_formerly = (hot_before_run > 0) & (hot_before_run >= FORMERLY * before_run.sum(axis=1))

    fell = sign == -1
    rose_to_hot = (sign == 1) & (hot_now | (leaning == 1))
    return {
        "intensifying": rose_to_hot & hot_formerly,
        "diminishing": fell & hot_formerly & hot_now,
        "persistent": ~fell & hot_in(MOSTLY),
        "oscillating": rose_to_hot & (spot == -1).any(axis=1),
        "new": rose_to_hot & (run <= step_count - last),
        "consecutive": rose_to_hot,
        "historical": fell & hot_formerly,
        "sporadic": hot_now | hot_in(OFTEN),
    }
