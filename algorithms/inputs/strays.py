"""Telling the user of features that lie where they cannot, or far from all the others."""

from __future__ import annotations

from typing import Callable

import numpy as np

from ...core.arrays import Array
from ...core.geometry.space import Space
from ...core.screening.strays import CAUSES, Strays, find_strays
from ..framework.run import Run
from ..framework.translation import tr
from .missing import Missing


def screened(run: Run, points: Array, space: Space, name: Callable[[int], str]) -> Strays:
    """Return the strays among these points, with a warning for each kind that is misplaced or suspected."""
    strays = run.compute(lambda _: find_strays(points, space), 0)
    if not Missing.parse(run.text("MISSING_VALUES")).built_in:
        kept = strays.cause > CAUSES.index("impossible")
        strays = Strays(np.where(kept, -1, strays.cause), np.full(len(points), -1), strays.remote | kept)

    def warn(rows: Array, text: str, remedy: str) -> None:
        if len(rows):
            x, y = points[rows[0]]
            finding = text.format(count=len(rows), feature=name(rows[0]), place=f"{x:.8g}, {y:.8g}")
            run.doubt(f"{finding} {remedy}")

    correct = tr("Correct them; or, if they do lie there, set the missing values (MISSING_VALUES) to none.")
    for cause, text in _misplaced_texts().items():
        remedy = tr("Correct them, or check the layer's CRS.") if cause == "impossible" else correct
        warn(np.flatnonzero(strays.cause == CAUSES.index(cause)), text, remedy)
    for cause, text in _suspected_texts().items():
        warn(np.flatnonzero(strays.suspicion == CAUSES.index(cause)), text, correct)
    return strays


def _misplaced_texts() -> dict[str, str]:
    return {
        "impossible": tr(
            "Strays with impossible coordinates, which are left out: {count}, such as {feature} at {place}."
        ),
        "origin": tr("Strays at 0, 0, which are left out: {count}, such as {feature}."),
        "sign": tr(
            "Strays that seem to have the wrong sign, which are left out: {count}, such as {feature} at {place}."
        ),
        "swapped": tr("Strays whose x and y seem swapped, which are left out: {count}, such as {feature} at {place}."),
    }


def _suspected_texts() -> dict[str, str]:
    return {
        "sign": tr(
            "Far-off features that would lie among the others if a coordinate had the other sign: {count}, such as "
            "{feature} at {place}. They were taken to lie where they are."
        ),
        "swapped": tr(
            "Far-off features that would lie among the others if x and y were swapped: {count}, such as {feature} at "
            "{place}. They were taken to lie where they are."
        ),
    }
