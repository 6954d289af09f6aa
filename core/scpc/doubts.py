"""What can make an SCPC interval unreliable."""

from __future__ import annotations

import numpy as np

from ..arrays import Array
from ..errors import Count, Doubt, Message, Remark, some
from .data import Observations
from .model import Model
from .persistence import Persistence
from .result import Intervals

FEWEST_EFFECTIVE = 20  # sites behind a term; see the study of leverage in docs/validation/scpc.md
FEWEST_EVENTS, SURE_EVENTS = 5, 15  # seen on one side of a term; and expected there, beyond which so few are no chance
RARE, FEWEST_IN_MEAN = 0.2, 20  # the share of events below which a mean is skewed; and the events that it then needs
PARTED = 0.25  # of the estimate in levels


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
    if not conditional and (data.factors or regression.root is not None):
        notes.append(Doubt("With factors or weights, only the conditional interval keeps its level. Turn C-SCPC on."))
    effective = regression.effective_sites()
    thin = thin_terms(effective, regression.groups.shape[0])
    return [
        *notes,
        *_few_sites(model, effective, thin),
        *_rare_levels(model, errors, thin),
        *few_events(model, data.y, errors),
    ]


def thin_terms(effective: Array, sites: int) -> Array:
    """A normal regressor has a third of the sites behind it, which on a small map is no fault of the regressor."""
    return effective < min(FEWEST_EFFECTIVE, sites / 5)


def persistence_doubts(found: Persistence, model: Model, differenced: bool) -> list[Message]:
    if not found.rejected:
        return []
    if model.fit.means is not None:
        doubt = Doubt(
            "The residuals are alike over longer distances than SCPC allows for (p = {p:.2g}), as with a trend across "
            "the map. Add a factor of regions, or raise the largest average correlation until this warning goes."
        )
    elif model.intercept and len(model.terms) == 1:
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


def parted(model: Model, found: Intervals, in_levels: Array) -> list[Message]:
    """For the first regressor whose estimate in levels is far from the differenced one, and outside its interval."""
    estimate = model.regression.estimate * model.units
    outside = (in_levels < found.low) | (in_levels > found.high)
    apart = outside & (np.abs(in_levels - estimate) > PARTED * np.abs(in_levels)) & ~model.is_level
    if not apart.any():
        return []
    term = int(np.argmax(apart))
    note = Remark(
        "The coefficient of “{term}” is {differenced:.3g} after differencing, but {levels:.3g} in levels. Either a "
        "shared trend misleads in levels, or the field is measured with error, which differencing magnifies. "
        "Report both.",
        term=model.terms[term],
        differenced=estimate[term],
        levels=in_levels[term],
    )
    # A relation that only shrinks is the mark of such error. One that vanishes is what differencing is for.
    shrunk = found.low[term] * found.high[term] > 0 and 0 < estimate[term] / in_levels[term] < 1
    return [Doubt(note.template, **note.values) if shrunk else note]


def rare_events(y: Array) -> Array | None:
    """Where the outcome is not its usual value, if at least half of it is one value, as a yes/no or a rare count is."""
    values, counts = np.unique(y, return_counts=True)
    return y != values[counts.argmax()] if 2 * counts.max() >= len(y) else None


def events_in_mean(y: Array, error: float) -> float:
    """How many independent events would give a rare outcome's mean this error; infinite for any other outcome."""
    if (events := rare_events(y)) is None:
        return np.inf
    share = events.mean()
    return min(events.sum(), (np.mean(y - y[~events][0]) / error) ** 2) if share < RARE else events.sum() / RARE


def few_events(model: Model, y: Array, errors: Array) -> list[Message]:
    """A side of a term that happens to have no event has no spread either, so its error looks small."""
    if (events := rare_events(y)) is None:
        return []
    if len(model.terms) == 1 and model.intercept:
        doubt = Doubt(
            "The mean rests on {count:# event|# events}, too few or too close together, so its interval may be too "
            "short. Pool periods, or use a wider area.",
            count=Count(events.sum()),
        )
        return [doubt] if events_in_mean(y, errors[0] / model.units[0]) < FEWEST_IN_MEAN else []
    influence = model.regression.influence
    seen, expected = np.empty((2, 2, len(model.terms)))
    for side, sizes in enumerate((np.maximum(influence, 0), np.maximum(-influence, 0))):
        # For a 0/1 regressor these are the counts among its ones and among its zeros.
        unit = (sizes**2).sum(axis=0) / np.maximum(sizes.sum(axis=0), np.finfo(float).tiny) + np.finfo(float).tiny
        seen[side], expected[side] = events @ sizes / unit, events.mean() * sizes.sum(axis=0) / unit
    few = np.asarray(((np.rint(seen) < FEWEST_EVENTS) & (expected < SURE_EVENTS)).any(axis=0))
    few[: model.intercept] = False
    if not few.any():
        return []
    note = Message(
        "Fewer than {least} events lie on one side of these terms: {terms}. Their intervals may be far too short. "
        "Merge small groups, or pool periods.",
        least=FEWEST_EVENTS,
        terms=some(f"“{term}”" for term in np.array(model.terms)[few]),
    )
    only_levels = model.levels + model.intercept == len(model.terms)
    return [Doubt(note.template, **note.values) if only_levels or (few & ~model.is_level).any() else note]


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
