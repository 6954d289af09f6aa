"""What can make an SCPC interval unreliable."""

from __future__ import annotations

import numpy as np

from ..errors import Doubt, Message
from .regression import Regression

FEWEST_EFFECTIVE = 20  # sites behind a term; see the study of leverage in docs/validation.md


def doubts(regression: Regression, terms: tuple[str, ...]) -> tuple[Message, ...]:
    notes = []
    if regression.first_stage < 10:
        notes.append(
            Doubt(
                "The instruments are weak (first-stage F = {value:.1f}), so no interval here is reliable. "
                "Look for stronger instruments.",
                value=regression.first_stage,
            )
        )
    sites = regression.groups.shape[0]
    # A normal regressor has a third of the sites behind it, which on a small map is no fault of the regressor.
    thin = regression.effective_sites() < min(FEWEST_EFFECTIVE, sites / 5)
    notes += [
        Doubt(
            "In effect, only about {count:.0f} of the {sites} locations carry “{term}”. If they are noisier than the "
            "rest, its interval is too short. Take the logarithm of a skewed covariate, merge a rare class, or check "
            "the result without those locations.",
            count=regression.effective_sites()[term],
            sites=sites,
            term=terms[term],
        )
        for term in np.flatnonzero(thin)
        if term or not thin[1:].any()  # the intercept follows a thin covariate
    ]
    return tuple(notes)
