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
    """The strays among these points, with a warning for each kind of misplaced one."""
    strays = run.compute(lambda _: find_strays(points, space), 0)
    if not Missing.parse(run.text("MISSING_VALUES")).built_in:
        kept = strays.cause > CAUSES.index("impossible")
        strays = Strays(np.where(kept, -1, strays.cause), strays.remote | kept)
    texts = {
        "impossible": tr(
            "Strays with impossible coordinates, which are left out: {count}, such as {feature} at {place}."
        ),
        "origin": tr("Strays at 0, 0, which are left out: {count}, such as {feature}."),
        "sign": tr(
            "Strays that seem to have the wrong sign, which are left out: {count}, such as {feature} at {place}."
        ),
        "swapped": tr("Strays whose x and y seem swapped, which are left out: {count}, such as {feature} at {place}."),
    }
    for number, cause in enumerate(CAUSES):
        if len(rows := np.flatnonzero(strays.cause == number)):
            remedy = tr("Correct them; or, if they do lie there, set the missing values (MISSING_VALUES) to none.")
            if cause == "impossible":
                remedy = tr("Correct them, or check the layer's CRS.")
            x, y = points[rows[0]]
            text = texts[cause].format(count=len(rows), feature=name(rows[0]), place=f"{x:.8g}, {y:.8g}")
            run.doubt(f"{text} {remedy}")
    return strays
