"""What can make an SCPC interval unreliable."""

from __future__ import annotations

import numpy as np

from ..arrays import Array
from ..errors import Doubt, Message, some
from .data import Observations
from .model import Model
from .persistence import Persistence

FEWEST_EFFECTIVE = 20  # sites behind a term; see the study of leverage in docs/validation.md


def doubts(model: Model, data: Observations, errors: Array, conditional: bool) -> list[Message]:
    regression, notes = model.regression, []
    if regression.first_stage < 10:
        notes.append(
            Doubt(
                "The instruments are weak (first-stage F = {value:.1f}), so no interval here is reliable. "
                "Look for stronger instruments.",
                value=regression.first_stage,
            )
        )
    if not conditional and (data.factors or data.root is not None):
        notes.append(Doubt("With factors or weights, only the conditional interval keeps its level. Turn C-SCPC on."))
    # A normal regressor has a third of the sites behind it, which on a small map is no fault of the regressor.
    effective = regression.effective_sites()
    thin = effective < min(FEWEST_EFFECTIVE, regression.groups.shape[0] / 5)
    return [*notes, *_few_sites(model, effective, thin), *_rare_levels(model, errors, thin)]


def persistence_doubts(found: Persistence, mean: bool, differenced: bool) -> list[Message]:
    if not found.rejected:
        return []
    if mean:
        doubt = Doubt(
            "The field is alike over longer distances than SCPC allows for (p = {p:.2g}), as with a trend across the "
            "map. Raise the largest average correlation until this warning goes, or give a group field for local means."
        )
    elif differenced:
        doubt = Doubt(
            "Even after differencing, the residuals are alike over longer distances than SCPC allows for "
            "(p = {p:.2g}). Raise the largest average correlation until this warning goes."
        )
    else:
        doubt = Doubt(
            "The residuals are alike over longer distances than SCPC allows for (p = {p:.2g}), as with a trend across "
            "the map. Unrelated fields can then look related. Run again with spatial differencing (DIFFERENCE)."
        )
    return [Doubt(doubt.template, p=found.p_i0)]


def _few_sites(model: Model, effective: Array, thin: Array) -> list[Message]:
    sites = model.regression.groups.shape[0]
    if model.intercept and len(thin) == 1 and thin[0] and model.regression.root is not None:
        doubt = Doubt(
            "The weights are so uneven that, in effect, only about {count:.0f} of the {sites} locations carry the "
            "mean. If they are noisier than the rest, its interval is too short. Compare it with the unweighted one.",
            count=effective[0],
            sites=sites,
        )
        return [doubt]
    if model.intercept and (thin[1:].any() or model.levels):
        thin = np.r_[False, thin[1:]]  # the intercept follows a thin covariate, or is that of a reference level
    return [
        Doubt(
            "In effect, only about {count:.0f} of the {sites} locations carry “{term}”. If they are noisier than the "
            "rest, its interval is too short. Take the logarithm of a skewed covariate, merge a rare class, or check "
            "the result without those locations.",
            count=effective[term],
            sites=sites,
            term=model.terms[term],
        )
        for term in np.flatnonzero(thin & ~model.is_level)
    ]


def _rare_levels(model: Model, errors: Array, thin: Array) -> list[Message]:
    """Levels are mostly controls, so these put the answer in doubt only if there is no other term."""
    names, lost, notes = np.array([f"“{term}”" for term in model.terms]), np.isnan(errors), []
    if lost.any():
        notes.append(
            Message(
                "These terms rest on too few locations to have an interval: {terms}. Merge rare levels to get one.",
                terms=some(names[lost]),
            )
        )
    if (rare := thin & model.is_level & ~lost).any():
        notes.append(
            Message(
                "Few locations carry these levels: {terms}. If they are noisier than the rest, those intervals are too "
                "short. Merge rare levels.",
                terms=some(names[rare]),
            )
        )
    only_levels = model.levels + model.intercept == len(model.terms)
    return [Doubt(note.template, **note.values) for note in notes] if only_levels else notes
