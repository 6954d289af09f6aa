"""The intervals and tests of a fitted model's terms, one term at a time."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import stats

from ..arrays import Array, slices
from ..errors import InputError
from ..progress import Progress
from ..pvalues import SMALLEST
from . import critical
from .design import Design, benchmark_covariances
from .model import Model
from .settings import Settings

WITHIN_VARIANCE = 0.1  # of errors within a cluster, beside the benchmark's 1 between them (validation/scpc.md, Panels)
BLOCK_VALUES = 2e7  # of the conditional columns that are held at a time
FEWEST_CLUSTERS = 2.5  # effective ones behind a level. With two, one cluster is compared with one other


@dataclass(frozen=True)
class Intervals:
    """An entry per term: the intercept or mean, the covariates, the endogenous variables, the levels of factors.

    A level that rests on too few locations has NaN.
    """

    std_error: Array
    critical_value: Array
    low: Array
    high: Array
    pvalue: Array


def term_intervals(
    design: Design,
    model: Model,
    settings: Settings,
    progress: Progress,
    other_averages: Sequence[float] = (),
    term_count: int | None = None,
) -> list[tuple[int, Intervals]]:
    """Return q and the intervals under the design's own average correlation, and then under each of the others.

    The others reuse its components, so they need only a few more models. They are NaN for the levels. So are the
    design's own beyond the first `term_count` terms, if that is given.
    """
    decays, masks = design.grid_for(other_averages)
    benchmark = _benchmark_stack(design, decays, progress.quiet())
    conditional = _conditional_stacks(
        design, model, settings, decays, term_count or len(model.terms), progress.part(0, 0.8)
    )
    by_average = []
    for index, allowed in enumerate(progress.part(0.8, 1).over(masks)):
        if index == 0:
            q = design.q
            wanted = conditional
        else:
            q = design.best_q(benchmark[allowed])
            wanted = conditional[: model.main_count]
        by_term = [stack[:, allowed, : q + 1, : q + 1].reshape(-1, q + 1, q + 1) for stack in wanted]
        intervals = _intervals(design.components(q), model, settings, benchmark[allowed, : q + 1, : q + 1], by_term)
        by_average.append((q, intervals))
    return by_average


def usual_intervals(model: Model, settings: Settings, errors: Array, degrees_of_freedom: float) -> Intervals:
    """Return the intervals that these errors give by Student's t or, for a logit or Poisson model, the normal law."""
    law = stats.t(degrees_of_freedom) if model.is_linear else stats.norm
    with np.errstate(divide="ignore", invalid="ignore"):  # a level that is one cluster has no error
        t = np.abs(model.regression.estimate - settings.null_in(model.units)) / errors
        pvalues = np.maximum(2 * law.sf(t), SMALLEST)
    thresholds = np.full(len(errors), law.isf(settings.alpha / 2))
    return _around_estimate(model, errors, thresholds, pvalues)


def _benchmark_stack(design: Design, decays: Array, progress: Progress) -> Array:
    """Return the unconditional Ω for each decay and for independence. The last decays are the design's own."""
    added = decays[: len(decays) - len(design.decays)]
    if not len(added):
        return design.chosen_covariances
    (stack,) = benchmark_covariances(design.pairs, [design.basis[:, : design.q + 1]], added, progress)
    return np.concatenate([stack[:-1], design.chosen_covariances])


def _conditional_stacks(
    design: Design, model: Model, settings: Settings, decays: Array, term_count: int, progress: Progress
) -> list[Array]:
    """Return, for each of the first terms, its Ω by conditional form and by decay (methods/scpc.md, eqs. 8 to 11)."""
    if not settings.uses_conditional:
        no_forms = np.empty((0, len(decays) + 1, design.q + 1, design.q + 1))
        return [no_forms] * term_count

    components = design.components(design.q)
    form_count = 2 + model.needs_benchmark_form + (model.periods is not None)
    by_term = []
    for batch in progress.over(slices(term_count, BLOCK_VALUES / components.size / form_count)):
        blocks = []
        within_noise = {}  # by the block's position
        for term in range(batch.start, batch.stop):
            blocks += model.regression.conditional_columns(term, components)
            if model.needs_benchmark_form:
                forms, noise = model.regression.benchmark_columns(term, components, model.periods)
                for form in forms:
                    within_noise[len(blocks)] = noise
                    blocks.append(form)
        stacks = benchmark_covariances(design.pairs, blocks, decays, progress.quiet())
        for position, noise in within_noise.items():
            stacks[position] += WITHIN_VARIANCE * noise
        by_term += [np.array(stacks[of_term]) for of_term in slices(len(stacks), form_count)]
    return by_term


def _intervals(
    components: Array, model: Model, settings: Settings, benchmark: Array, conditional: list[Array]
) -> Intervals:
    """Return intervals that hold under the benchmark's stack and each term's own. Terms beyond those get NaN."""
    errors = _standard_errors(components, model)
    t = (model.regression.estimate - settings.null_in(model.units)) / errors

    benchmark_roots = critical.roots(benchmark)
    unconditional = critical.critical_value_of_roots(benchmark_roots, settings.alpha)
    thresholds = np.full(len(model.terms), np.nan)
    pvalues = np.full(len(model.terms), np.nan)
    for term, stack in enumerate(conditional):
        roots = critical.roots(stack)
        thresholds[term] = critical.critical_value_of_roots(roots, settings.alpha, at_least=unconditional)
        if not np.isnan(t[term]):
            pvalues[term] = critical.pvalue(np.concatenate([benchmark_roots, roots]), t[term])

    empty = _unestimable(model, t, thresholds) | np.isnan(thresholds)
    for values in (errors, thresholds, pvalues):
        values[empty] = np.nan
    return _around_estimate(model, errors, thresholds, pvalues)


def _standard_errors(components: Array, model: Model) -> Array:
    """Return each term's SCPC standard error (methods/scpc.md, eq. 3), or NaN where it is nothing but rounding."""
    regression = model.regression
    projections = components.T @ regression.scores()
    errors = np.sqrt(len(components) * np.mean(projections**2, axis=0))

    weights = None if regression.root_weights is None else regression.root_weights**2
    residual_size = np.sqrt(np.average(regression.residuals**2, weights=weights))
    typical_errors = np.linalg.norm(regression.influence, axis=0) * residual_size
    return np.where(errors > 1e-10 * typical_errors, errors, np.nan)


def _unestimable(model: Model, t: Array, thresholds: Array) -> Array:
    """Return which levels can have no interval. For any other term, that is an error."""
    regression = model.regression
    unestimable = np.isnan(t) | np.isinf(thresholds)
    if regression.site_count < len(regression.residuals):
        unestimable |= model.belongs_to_level & (regression.effective_sites() < FEWEST_CLUSTERS)
    needed = np.flatnonzero(unestimable & ~model.belongs_to_level)
    if len(needed):
        raise InputError(
            "The error of “{name}” cannot be estimated, because it rests on too few locations or does not vary "
            "between them. Remove that term, or use a finer cluster field.",
            name=model.terms[needed[-1]],
        )
    return unestimable


def _around_estimate(model: Model, errors: Array, thresholds: Array, pvalues: Array) -> Intervals:
    """Return estimate ± critical value × standard error, in the caller's units."""
    estimate = model.regression.estimate
    return Intervals(
        std_error=errors * model.units,
        critical_value=thresholds,
        low=(estimate - thresholds * errors) * model.units,
        high=(estimate + thresholds * errors) * model.units,
        pvalue=pvalues,
    )
