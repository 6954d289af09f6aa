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


def term_intervals(
    design: Design, model: Model, question: Question, progress: Progress, others: Sequence[float] = (), count: int = 0
) -> list[tuple[int, Intervals]]:
    """q and the intervals under the design's own average correlation, and then under some `others`.

    Those reuse its components, so they need only a few more models. They are NaN for the levels. So are the
    design's own beyond the first `count` terms, if that is given.
    """
    decays, allowed = design.grid_for(others)
    stacks = _covariances(design, model, question, decays, count or len(model.terms), progress.part(0, 0.8))
    found = []
    for index, taken in enumerate(progress.part(0.8, 1).over(allowed)):
        q = design.best_q(stacks[0][0, taken]) if index else design.q
        own = [stack[:, taken, : q + 1, : q + 1] for stack in stacks[: 1 + model.leading if index else None]]
        found.append((q, _intervals(design.basis[:, 1 : q + 1], model, question, own)))
    return found


def _covariances(
    design: Design, model: Model, question: Question, decays: Array, count: int, progress: Progress
) -> list[Array]:
    """The benchmark's Ω, and then those of the first `count` terms' conditional forms: by form, and by decay."""
    regression, components, plain = model.regression, design.basis[:, 1 : design.q + 1], design.chosen
    if len(more := decays[: len(decays) - len(design.decays)]):
        (extra,) = benchmark_covariances(design.pairs, [design.basis[:, : design.q + 1]], more, progress.quiet())
        plain = np.concatenate([extra[:-1], plain])
    if not question.conditional:
        return [plain[None], *[plain[None][:0]] * count]
    stacks, forms = [plain[None]], 2 + model.uneven + (model.periods is not None)
    for terms in progress.over(slices(count, BLOCK_VALUES / components.size / forms)):
        blocks, noises = [], {}
        for term in range(count)[terms]:
            blocks += regression.conditional_columns(term, components)
            if model.uneven:
                own, noise = regression.benchmark_columns(term, components, model.periods)
                noises.update({len(blocks) + place: noise for place in range(len(own))})
                blocks += own
        found = benchmark_covariances(design.pairs, blocks, decays, progress.quiet())
        for place, noise in noises.items():
            found[place] += WITHIN * noise
        stacks += [np.array(found[own]) for own in slices(len(found), forms)]
    return stacks


def _intervals(components: Array, model: Model, question: Question, stacks: list[Array]) -> Intervals:
    """From stacks as `_covariances` gives them. A term that has none gets NaN."""
    regression, (plain, *conditional) = model.regression, (s.reshape(-1, *s.shape[2:]) for s in stacks)
    errors = np.sqrt(len(components) * np.mean((components.T @ regression.scores()) ** 2, axis=0))
    sizes = np.linalg.norm(regression.influence, axis=0) * np.sqrt(
        np.average(regression.residuals**2, weights=None if regression.root is None else regression.root**2)
    )
    thresholds, pvalues = np.full((2, len(model.terms)), np.nan)
    t = (regression.estimate - question.nulls(model.units)) / np.where(errors > 1e-10 * sizes, errors, np.nan)
    benchmark = critical.roots(plain)
    least = critical.threshold_of(benchmark, question.alpha)
    for term, stack in enumerate(conditional):
        roots = critical.roots(stack)
        thresholds[term] = critical.threshold_of(roots, question.alpha, least) if len(stack) else least
        pvalues[term] = np.nan if np.isnan(t[term]) else critical.pvalue(np.concatenate([benchmark, roots]), t[term])
    lost = np.isnan(t) | np.isinf(thresholds)
    if len(components) < len(regression.residuals):  # a level that is one cluster is compared with one other
        lost |= (model.is_level | model.is_reference) & (regression.effective_sites() < 2.5)
    if len(needed := np.flatnonzero(lost & ~model.is_level & ~model.is_reference)):
        raise InputError(
            "The error of “{name}” cannot be estimated, because it rests on too few locations or does not vary "
            "between them. Remove that term, or use a finer cluster field.",
            name=model.terms[needed[-1]],
        )
    lost |= np.isnan(thresholds)
    errors[lost] = thresholds[lost] = pvalues[lost] = np.nan
    return _around(regression.estimate, errors, thresholds, pvalues, model.units)


def usual_intervals(model: Model, question: Question, errors: Array, freedom: float) -> Intervals:
    """By Student's t. A logit or a Poisson model has the normal law."""
    estimate, law = model.regression.estimate, stats.t(freedom) if model.fit.means is None else stats.norm
    with np.errstate(divide="ignore", invalid="ignore"):  # a level that is one cluster has no error
        pvalues = np.maximum(2 * law.sf(np.abs(estimate - question.nulls(model.units)) / errors), SMALLEST)
    return _around(estimate, errors, np.full(len(errors), law.isf(question.alpha / 2)), pvalues, model.units)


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
