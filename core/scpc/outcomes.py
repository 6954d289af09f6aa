"""What logit and Poisson models ask of the outcome, and when one of them would suit a linear run better."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..arrays import Array
from ..errors import Doubt, InputError, Message, Remark, Row
from ..linear.columns import MOST_EXPANDED
from ..linear.glm import FAMILIES
from .data import Given, Observations, complete_rows

MODELS = ("linear", *FAMILIES)
SMALL_LEVELS = 20  # observations per absorbed level, below which a logit's coefficients are over 5% too large
SPARSE = 10  # the mean count below which a linear model fits badly


def require_outcome(given: Given, difference: bool) -> None:
    y, exposure, rows = given.y, given.exposure, complete_rows(given)
    if exposure is not None and given.model != "poisson":
        raise InputError("An exposure belongs to a model of counts. Choose the Poisson model, or clear the exposure.")
    if given.model == "linear":
        return
    if difference:
        raise InputError(
            "A logit or Poisson model cannot be differenced. Turn differencing off, and allow for broad patterns with "
            "a factor of regions or a higher average correlation."
        )
    if given.endogenous or given.instruments or given.means:
        raise InputError(
            "Instruments and joint tests of several fields' means are for the linear model. Clear them, or choose "
            "that model."
        )
    if len(wrong := rows[(y[rows] < 0) | (y[rows] > FAMILIES[given.model].most)]):
        values = {"feature": Row(wrong[0]), "value": y[wrong[0]]}
        if given.model == "logit":
            raise InputError(
                "A logit needs an outcome of 0 or 1, or a share between them, but {feature} has {value:g}. Recode "
                "the field, or choose another model.",
                **values,
            )
        raise InputError(
            "A Poisson model needs an outcome that is not negative, but {feature} has {value:g}. If that is a no-data "
            "code, add it to the missing values (MISSING_VALUES).",
            **values,
        )
    if exposure is not None and len(wrong := rows[(exposure[rows] < 0) | ((exposure[rows] == 0) & (y[rows] > 0))]):
        raise InputError(
            "The exposure must be above 0 wherever there are events, and never negative, but {feature} has "
            "{value:g}. If it is a logarithm, give the exposure itself. Otherwise correct it, or leave that feature "
            "out.",
            feature=Row(wrong[0]),
            value=exposure[wrong[0]],
        )


def informative(given: Given) -> tuple[Given, list[Message]]:
    """Without the rows that say nothing: no exposure, or an absorbed level whose outcome is all at a bound."""
    if given.model == "linear":
        return given, []
    notes: list[Message] = []
    if given.exposure is not None and (empty := given.exposure == 0).any():
        notes.append(Remark("Features with no exposure, which take no part: {count}.", count=int(empty.sum())))
        given = replace(given, y=np.where(empty, np.nan, given.y))
    rows = start = complete_rows(given)
    large = [factor for factor in given.factors if len(np.unique(factor.codes[rows])) > MOST_EXPANDED]
    bounds, before = (0, FAMILIES[given.model].most), -1
    while len(rows) != before:
        before = len(rows)
        for factor in large:
            for bound in bounds:
                codes = factor.codes[rows].astype(np.int64)
                rows = rows[np.bincount(codes, given.y[rows] != bound)[codes] > 0]
    if len(rows) == len(start):
        return given, notes
    if not len(rows):
        raise InputError("The outcome varies within no level of “{name}”. Remove that factor.", name=large[0].name)
    note = Message(
        "Features in a level of a factor where the outcome is always none, or always yes: {count}. They say nothing "
        "about the other terms, and take no part.",
        count=len(start) - len(rows),
    )
    return replace(given, y=np.where(np.isin(np.arange(len(given.y)), rows), given.y, np.nan)), [*notes, note]


def model_notes(data: Observations, linear_only: bool) -> list[Message]:
    """`linear_only` if the run uses what no other model has."""
    if data.model == "linear":
        return [] if linear_only else _suggested(data.y)
    levels = sum(len(factor.levels) for factor in data.factors if factor.absorbed)
    if data.model != "logit" or len(data.y) >= SMALL_LEVELS * levels or (data.y % 1).any():
        return []
    doubt = Doubt(
        "The absorbed levels have only {size:.0f} features each, which makes a logit's coefficients about {bias:.0%} "
        "too large. Use coarser levels, or the linear or the Poisson model.",
        size=len(data.y) / levels,
        bias=levels / max(len(data.y) - levels, 1),
    )
    return [doubt]


def _suggested(y: Array) -> list[Message]:
    if y.min() != 0 or (y % 1).any() or y.mean() >= SPARSE:
        return []
    if y.max() == 1:
        return [Remark("The outcome is yes or no. For odds ratios, choose the logit model.")]
    return [Remark("The outcome looks like a count. For rate ratios, choose the Poisson model, with any exposure.")]
