"""What logit and Poisson models ask of the outcome, and when one of them would suit a linear run better."""

from __future__ import annotations

import numpy as np

from ..arrays import Array
from ..errors import Doubt, InputError, Message, Remark, Row
from ..linear.columns import MOST_EXPANDED, Factor
from ..linear.glm import FAMILIES
from .data import Inputs, Observations
from .settings import Settings

SMALL_LEVELS = 20  # observations per absorbed level, below which a logit's coefficients are over 5% too large
SPARSE = 10  # the mean count below which a linear model fits badly


def require_suitable(inputs: Inputs, settings: Settings) -> None:
    """Refuse options, outcomes and exposures that the chosen model cannot take."""
    if inputs.exposure is not None and settings.model != "poisson":
        raise InputError("An exposure belongs to a model of counts. Choose the Poisson model, or clear the exposure.")
    if settings.model == "linear":
        return
    if settings.difference:
        raise InputError(
            "A logit or Poisson model cannot be differenced. Turn differencing off, and allow for broad patterns with "
            "a factor of regions or a higher average correlation."
        )
    if inputs.endogenous or inputs.instruments or inputs.joint_means:
        raise InputError(
            "Instruments and joint tests of several fields' means are for the linear model. Clear them, or choose "
            "that model."
        )
    rows = inputs.complete_rows()
    _require_in_range(inputs.y, rows, settings.model)
    if inputs.exposure is not None:
        _require_exposure(inputs.exposure, inputs.y, rows)


def _require_in_range(y: Array, rows: Array, model: str) -> None:
    outside = rows[(y[rows] < 0) | (y[rows] > FAMILIES[model].most)]
    if not len(outside):
        return
    row = outside[0]
    if model == "logit":
        raise InputError(
            "A logit needs an outcome of 0 or 1, or a share between them, but {feature} has {value:g}. Recode "
            "the field, or choose another model.",
            feature=Row(row),
            value=y[row],
        )
    raise InputError(
        "A Poisson model needs an outcome that is not negative, but {feature} has {value:g}. If that is a no-data "
        "code, add it to the missing values (MISSING_VALUES).",
        feature=Row(row),
        value=y[row],
    )


def _require_exposure(exposure: Array, y: Array, rows: Array) -> None:
    negative = exposure[rows] < 0
    events_without_exposure = (exposure[rows] == 0) & (y[rows] > 0)
    impossible = rows[negative | events_without_exposure]
    if len(impossible):
        raise InputError(
            "The exposure must be above 0 wherever there are events, and never negative, but {feature} has "
            "{value:g}. If it is a logarithm, give the exposure itself. Otherwise correct it, or leave that feature "
            "out.",
            feature=Row(impossible[0]),
            value=exposure[impossible[0]],
        )


def informative(inputs: Inputs, model: str) -> tuple[Inputs, list[Message]]:
    """Return the inputs without the rows that say nothing in a logit or Poisson model, and notes that count them.

    Those have no exposure, or belong to an absorbed level whose outcome is all at a bound.
    """
    notes: list[Message] = []
    if model == "linear":
        return inputs, notes
    if inputs.exposure is not None:
        unexposed = np.flatnonzero(inputs.exposure == 0)
        if len(unexposed):
            notes.append(Remark("Features with no exposure, which take no part: {count}.", count=len(unexposed)))
            inputs = inputs.without(unexposed)

    complete = inputs.complete_rows()
    absorbed = [factor for factor in inputs.factors if len(np.unique(factor.codes[complete])) > MOST_EXPANDED]
    kept = _rows_in_varying_levels(inputs.y, complete, absorbed, FAMILIES[model].most)
    if len(kept) == len(complete):
        return inputs, notes
    if not len(kept):
        raise InputError("The outcome varies within no level of “{name}”. Remove that factor.", name=absorbed[0].name)
    notes.append(
        Message(
            "Features in a level of a factor where the outcome is always none, or always yes: {count}. They say "
            "nothing about the other terms, and take no part.",
            count=len(complete) - len(kept),
        )
    )
    return inputs.without(np.setdiff1d(complete, kept)), notes


def _rows_in_varying_levels(y: Array, rows: Array, factors: list[Factor], upper_bound: float) -> Array:
    """Return the rows that remain once no level has all its outcomes at one bound. Dropping one may expose another."""
    while True:
        count_before = len(rows)
        for factor in factors:
            for bound in (0, upper_bound):
                codes = factor.codes[rows].astype(np.int64)
                off_the_bound = np.bincount(codes, y[rows] != bound)
                rows = rows[off_the_bound[codes] > 0]
        if len(rows) == count_before:
            return rows


def model_notes(data: Observations, settings: Settings) -> list[Message]:
    """Return a suggestion of a model that suits the outcome better, or a doubt about a logit's small levels."""
    if settings.model == "logit":
        return _small_level_doubts(data)
    needs_linear = settings.difference or data.endogenous.values or data.joint_means.values
    if settings.model == "linear" and not needs_linear:
        return _suggested_model(data.y)
    return []


def _small_level_doubts(data: Observations) -> list[Message]:
    """Return a doubt about incidental parameters: with T observations per level, the bias is about 1/(T − 1)."""
    level_count = sum(len(factor.levels) for factor in data.factors if factor.absorbed)
    has_shares = (data.y % 1).any()
    if len(data.y) >= SMALL_LEVELS * level_count or has_shares:
        return []
    doubt = Doubt(
        "The absorbed levels have only {size:.0f} features each, which makes a logit's coefficients about {bias:.0%} "
        "too large. Use coarser levels, or the linear or the Poisson model.",
        size=len(data.y) / level_count,
        bias=level_count / max(len(data.y) - level_count, 1),
    )
    return [doubt]


def _suggested_model(y: Array) -> list[Message]:
    is_small_count = y.min() == 0 and not (y % 1).any() and y.mean() < SPARSE
    if not is_small_count:
        return []
    if y.max() == 1:
        return [Remark("The outcome is yes or no. For odds ratios, choose the logit model.")]
    return [Remark("The outcome looks like a count. For rate ratios, choose the Poisson model, with any exposure.")]
