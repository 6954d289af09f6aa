"""Naming each place's pattern over time."""

from __future__ import annotations

import numpy as np

from ..arrays import Array

MOSTLY, OFTEN, FORMERLY = 0.9, 1 / 3, 0.5  # of a place's steps
KINDS = ("intensifying", "diminishing", "persistent", "historical", "oscillating", "new", "consecutive", "sporadic")
CHANGES = ("intensifying", "diminishing", "historical", "oscillating", "new", "consecutive", "rising")


def is_change(pattern: str) -> bool:
    return pattern.partition("_")[0] in CHANGES


def patterns(spot: Array, tested: Array, sign: Array, run: Array, leaning: Array) -> Array:
    """The first rule that fits, of `KINDS` for hot and then for cold; or else rising.

    Args:
        spot: For each place and step, 1 for hot, −1 for cold and otherwise 0.
        tested: Likewise, whether the step counts for the place.
        sign: Of each place's change if that is significant, and otherwise 0.
        run: The number of closing steps that changed.
        leaning: 1 where a place is hot in its last step without a correction, and −1 for cold.
    """
    steps, places, count = tested.sum(axis=1), np.arange(len(spot)), tested.shape[1]
    last = count - 1 - np.argmax(tested[:, ::-1], axis=1)
    earlier = tested & (np.arange(count) < count - run[:, None])
    rules: dict[str, Array] = {"untested": steps == 0, "rising": sign > 0}
    for side, name in ((1, "hot"), (-1, "cold")):
        lit = spot == side
        now, grew, faded = lit[places, last], sign == side, sign == -side
        formerly = (lit & earlier).any(axis=1) & ((lit & earlier).sum(axis=1) >= FORMERLY * earlier.sum(axis=1))
        arrived = grew & (now | (leaning == side))
        fits = (
            arrived & formerly,
            faded & formerly & now,
            ~faded & (lit.sum(axis=1) >= MOSTLY * steps - 1e-9),
            faded & formerly,
            arrived & (spot == -side).any(axis=1),
            arrived & (run <= count - last),
            arrived,
            now | (lit.sum(axis=1) >= OFTEN * steps - 1e-9),
        )
        rules.update({f"{kind}_{name}": fit for kind, fit in zip(KINDS, fits)})
    # What a place has become comes before what it no longer is.
    ranked = [kind for kind in KINDS if kind not in ("historical", "sporadic")]
    order = [f"{kind}_{name}" for kind in (*ranked, "historical") for name in ("hot", "cold")]
    order = ["untested", *order, "rising", "sporadic_hot", "sporadic_cold"]
    return np.select([rules[name] for name in order], order, "none")
