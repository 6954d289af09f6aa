"""The intervals and tests of a fitted model's terms."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import stats

from ..arrays import Array, slices
from ..errors import InputError, some
from ..progress import Progress
from ..pvalues import SMALLEST
from . import critical
from .data import Observations
from .design import Design, benchmark_covariances
from .joint import JointResult, joint_test
from .model import Model
from .result import Intervals

WITHIN = 0.1  # the variance of errors within a cluster, beside the benchmark's 1 between clusters
BLOCK_VALUES = 2e7  # of the conditional columns that are held at a time


@dataclass(frozen=True)
class Question:
    null_value: float
    alpha: float
    conditional: bool

    def nulls(self, units: Array) -> Array:
        """The null value in each of these units, capped where any estimate would be infinitely far from it."""
        return np.clip([self.null_value / unit for unit in units.tolist()], -1e60, 1e60)


def term_intervals(design: Design, model: Model, question: Question, progress: Progress) -> Intervals:
    regression, count, components = model.regression, len(model.terms), design.basis[:, 1 : design.q + 1]
    errors = np.sqrt(len(components) * np.mean((components.T @ regression.scores()) ** 2, axis=0))
    sizes = np.linalg.norm(regression.influence, axis=0) * regression.residuals.std()
    thresholds = np.full(count, critical.critical_value(design.chosen, question.alpha))
    stacks, forms = [design.chosen] * count, 2 + model.uneven + (model.periods is not None)
    for terms in progress.over(slices(count * question.conditional, BLOCK_VALUES / components.size / forms)):
        blocks, noises = [], {}
        for term in range(count)[terms]:
            blocks += regression.conditional_columns(term, components)
            if model.uneven:
                own, noise = regression.benchmark_columns(term, components, model.periods)
                noises.update({len(blocks) + place: noise for place in range(len(own))})
                blocks += own
        found = benchmark_covariances(design.pairs, blocks, design.decays, progress.quiet())
        for place, noise in noises.items():
            found[place] += WITHIN * noise
        extra = [np.concatenate(found[own]) for own in slices(len(found), forms)]
        thresholds[terms] = np.maximum(thresholds[terms], [critical.critical_value(s, question.alpha) for s in extra])
        stacks[terms] = [np.concatenate([design.chosen, stack]) for stack in extra]
    lost = (errors <= 1e-10 * sizes) | np.isinf(thresholds)
    if len(components) < len(regression.residuals):  # a level that is one cluster is compared with one other
        lost |= (model.is_level | model.is_reference) & (regression.effective_sites() < 2.5)
    if len(needed := np.flatnonzero(lost & ~model.is_level & ~model.is_reference)):
        raise InputError(
            "The error of “{name}” cannot be estimated, because it rests on too few locations or does not vary "
            "between them. Remove that term, or use a finer cluster field.",
            name=model.terms[needed[-1]],
        )
    errors[lost] = thresholds[lost] = np.nan
    t = (regression.estimate - question.nulls(model.units)) / errors
    pvalues = np.array([np.nan if np.isnan(ratio) else critical.pvalue(s, ratio) for s, ratio in zip(stacks, t)])
    return _around(regression.estimate, errors, thresholds, pvalues, model.units)


def leading_intervals(design: Design, model: Model, question: Question, progress: Progress) -> Intervals:
    """With NaN for the levels' terms, which would take most of the time."""
    found = vars(term_intervals(design, model.leading(), question, progress)).values()
    return Intervals(*(np.r_[part, np.full(len(model.terms) - len(part), np.nan)] for part in found))


def ordinary_intervals(model: Model, question: Question, clustered: bool) -> Intervals:
    (errors, freedom), estimate = model.regression.ordinary_errors(clustered), model.regression.estimate
    with np.errstate(divide="ignore", invalid="ignore"):  # a level that is one cluster has no error
        pvalues = np.maximum(2 * stats.t.sf(np.abs(estimate - question.nulls(model.units)) / errors, freedom), SMALLEST)
    thresholds = np.full(len(errors), stats.t.isf(question.alpha / 2, freedom))
    return _around(estimate, errors, thresholds, pvalues, model.units)


def _around(estimate: Array, errors: Array, thresholds: Array, pvalue: Array, units: Array) -> Intervals:
    low, high = estimate - thresholds * errors, estimate + thresholds * errors
    return Intervals(errors * units, thresholds, low * units, high * units, pvalue)


def joint_result(
    design: Design,
    model: Model,
    data: Observations,
    tested: list[int],
    found: Intervals,
    question: Question,
    seed: int,
    progress: Progress,
) -> JointResult:
    """Of the `tested` terms or, if there are none, of the joint fields' means."""
    regression = model.regression
    if len(tested) == 1:
        (term,) = tested
        t = float((regression.estimate[term] * model.units[term] - question.null_value) / found.std_error[term])
        return JointResult(t * t, found.critical_value[term] ** 2, found.pvalue[term], design.q)
    if tested:
        differences = (regression.estimate - question.nulls(model.units))[tested]
        scores, given = regression.scores()[:, tested], (regression, tested) if question.conditional else None
    else:  # each mean has the influence of the field's own
        columns = np.column_stack(list(data.means.values.values()))
        differences = regression.influence[:, 0] @ columns - question.nulls(np.array(data.means.units))
        scores = regression.groups @ (regression.influence * regression.residual_maker(columns))
        given = (regression, []) if question.conditional and data.root is not None else None
    return joint_test(design, differences, scores, given, question.alpha, seed, progress)


def term_numbers(joint: Sequence[Any], model: Model, data: Observations) -> list[int]:
    """A factor's name stands for all its terms."""
    known: dict[Any, list[int]] = {key: [index] for index, name in enumerate(model.terms) for key in (index, name)}
    known.update({f.name: [*map(model.terms.index, f.terms())] for f in data.factors if not f.absorbed})
    if strangers := [term for term in joint if term not in known]:
        raise InputError(
            "These jointly tested fields are not terms of the regression: {names}. Add them to the covariates. A "
            "factor of over 20 levels has no terms.",
            names=some(strangers),
        )
    return sorted({number for term in joint for number in known[term]})
