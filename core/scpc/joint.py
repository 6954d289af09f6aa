"""The joint test of several terms: Hotelling's T² on the q projections (Müller and Watson 2022, §7.3).

The paper covers means. The conditional models for a regression's terms are our own (methods/scpc.md, The joint test).
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any, Callable

import numpy as np
from scipy import special, stats

from ..arrays import Array
from ..errors import InputError, some
from ..inference.null import NullDistribution
from ..progress import Progress, in_threads
from . import critical
from .data import Observations
from .design import Design, benchmark_covariances
from .model import Model
from .regression import Regression
from .settings import Settings
from .terms import Intervals

DRAWS = 50_000  # so that the smallest p-value, 1/50,001, is one that is only ever shown as “below 0.0001”
DRAWS_TO_CHOOSE_Q = 5000
GRID_STEPS = (0, 1, 2, 4, 7, 11)  # the k of the decay rates c₀·1.2ᵏ that are simulated
PATIENCE = 8  # so many q in a row that are worse than the best end the search

# Given the components, some decay rates and a progress, it returns the roots of further models of the errors.
MoreModels = Callable[[Array, Array, Progress], list[Array]]


@dataclass(frozen=True)
class JointResult:
    """The test that several terms all equal the null value."""

    statistic: float  # T²
    critical_value: float
    pvalue: float
    q: int


def term_numbers(joint: Any, model: Model, data: Observations) -> list[int]:
    """Return the positions of the terms that `joint` names or numbers. A factor's name stands for all its terms."""
    known: dict[Any, list[int]] = {}
    for position, name in enumerate(model.terms):
        known[position] = [position]
        known[name] = [position]
    for factor in data.factors:
        if not factor.absorbed:
            known[factor.name] = [model.terms.index(term) for term in factor.terms()]

    is_single = isinstance(joint, str) or not isinstance(joint, Iterable)
    asked = [joint] if is_single else list(joint)
    unknown = [term for term in asked if not isinstance(term, Hashable) or term not in known]
    if unknown:
        raise InputError(
            "These jointly tested fields are not terms of the regression: {names}. Add them to the covariates. A "
            "factor of over 20 levels has no terms.",
            names=some(unknown),
        )
    return sorted({position for term in asked for position in known[term]})


def joint_test_of_terms(
    design: Design, model: Model, terms: list[int], intervals: Intervals, settings: Settings, progress: Progress
) -> JointResult:
    """Return the joint test of a regression's terms. For one term, that is the square of its t test."""
    if len(terms) == 1:
        (term,) = terms
        t = float((model.estimate[term] - settings.null_value) / intervals.std_error[term])
        return JointResult(t * t, intervals.critical_value[term] ** 2, intervals.pvalue[term], design.q)
    regression = model.regression
    differences = (regression.estimate - settings.null_in(model.units))[terms]
    more_models = partial(_conditional_models, design, regression, terms) if settings.uses_conditional else None
    return _joint_test(design, differences, regression.scores()[:, terms], more_models, settings, progress)


def joint_test_of_means(
    design: Design, model: Model, data: Observations, settings: Settings, progress: Progress
) -> JointResult:
    """Return the joint test of several fields' means, each of which has the influence of the model's own mean."""
    regression = model.regression
    fields = np.column_stack(list(data.joint_means.values.values()))
    differences = regression.influence[:, 0] @ fields - settings.null_in(np.array(data.joint_means.units))
    scores = regression.site_sums @ (regression.influence * regression.residual_maker(fields))
    more_models = None
    if settings.uses_conditional and settings.weighted:
        more_models = partial(_weighted_mean_models, design, regression, len(differences))
    return _joint_test(design, differences, scores, more_models, settings, progress)


def _joint_test(
    design: Design,
    differences: Array,
    scores: Array,
    more_models: MoreModels | None,
    settings: Settings,
    progress: Progress,
) -> JointResult:
    """Return the test that the estimates' `differences` from the null are 0. `scores` has a column for each."""
    term_count = len(differences)
    q = _choose_q(design, term_count, settings.seed, progress.part(0, 0.4))
    components = design.components(q)
    statistic = _observed_statistic(differences, scores, components)

    steps = np.unique(np.minimum(GRID_STEPS, len(design.decays) - 1))
    models = _benchmark_models(design.covariances[[*steps, -1], : q + 1, : q + 1], term_count)
    if more_models is not None:
        models += more_models(components, design.decays[steps], progress.part(0.4, 0.5))
    draws = _simulate(models, term_count, DRAWS, [settings.seed, 1], progress.part(0.5, 1))
    simulated_pvalue = max(float(NullDistribution(of_model).upper_tail(statistic)) for of_model in draws)
    simulated_critical = np.quantile(draws, 1 - settings.alpha, axis=1).max()

    # Independence needs no simulation: T² is then q·m/(q − m + 1) times an F variable.
    f_multiple = q * term_count / (q - term_count + 1)
    f_law = stats.f(term_count, q - term_count + 1)
    return JointResult(
        statistic=statistic,
        critical_value=float(max(simulated_critical, f_multiple * f_law.isf(settings.alpha))),
        pvalue=float(max(simulated_pvalue, f_law.sf(statistic / f_multiple))),
        q=q,
    )


def _observed_statistic(differences: Array, scores: Array, components: Array) -> float:
    projections = components.T @ scores
    scale = np.linalg.norm(projections, axis=0)
    if not scale.all() or np.linalg.svd(projections / scale, compute_uv=False).min() < 1e-7:
        raise InputError("The jointly tested fields are collinear or constant. Remove the one that adds nothing.")
    sample = np.vstack([differences / np.sqrt(len(scores)), projections])
    return float(_hotelling(sample[None] / scale)[0])


def _hotelling(samples: Array) -> Array:
    """Return T² for each matrix of one row of estimates and q rows of projections (methods/scpc.md, eq. 15)."""
    estimates = samples[:, 0]
    projections = samples[:, 1:]
    q = projections.shape[1]
    scatter = np.swapaxes(projections, 1, 2) @ projections
    scatter += 1e-14 * np.eye(samples.shape[2]) * scatter  # so that no draw is exactly singular
    solved = np.linalg.solve(scatter, estimates[..., None])[..., 0]
    return q * np.einsum("ij,ij->i", estimates, solved)


def _choose_q(design: Design, term_count: int, seed: int, progress: Progress) -> int:
    """Return the q whose 95% confidence ellipsoid has the smallest expected volume (methods/scpc.md, eq. 16)."""
    candidates = [int(q) for q in design.allowed_q if q >= term_count]
    if not candidates:
        raise InputError(
            "There are too few locations to test {count} terms jointly. Test fewer terms together.", count=term_count
        )
    log_volumes: list[float] = []
    for q in progress.over(candidates):
        models = _benchmark_models(design.covariances[[0, -1], : q + 1, : q + 1], term_count)
        draws = _simulate(models, term_count, DRAWS_TO_CHOOSE_Q, [seed, 0], progress.quiet())
        threshold = np.quantile(draws, 0.95, axis=1).max()
        log_volume = term_count / 2 * np.log(threshold / q)
        log_volume += special.gammaln((q + 1) / 2)
        log_volume -= special.gammaln((q - term_count + 1) / 2)
        log_volumes.append(log_volume)
        if len(log_volumes) - np.argmin(log_volumes) > PATIENCE:
            break
    return candidates[int(np.argmin(log_volumes))]


def _benchmark_models(covariances: Array, term_count: int, with_independence: bool = False) -> list[Array]:
    """Return roots for independent terms with a c each: all at one c, or some at c₀ and the rest weaker.

    The stack runs from c₀ to independence. The model in which all terms have the last is left out unless it is asked
    for, because the F distribution mostly covers it.
    """
    values, vectors = np.linalg.eigh(covariances)
    # Symmetric roots change little from one q to the next, so the shared draws compare the q fairly.
    roots = (vectors * np.sqrt(np.maximum(values, 0))[:, None]) @ np.swapaxes(vectors, 1, 2)

    # A choice gives each term's place in the stack.
    last = len(roots) - 1
    choices = [[step] * term_count for step in range(last + with_independence)]
    for strong_count in sorted({1, term_count // 2, term_count - 1} - {0, term_count}):
        for weaker in sorted({(last + 1) // 2, last}):
            choices.append([0] * strong_count + [weaker] * (term_count - strong_count))

    # Each term's root goes on the diagonal of a root whose rows are ordered by projection, and then by term.
    size = term_count * roots.shape[1]
    return [np.einsum("kij,kl->ikjl", roots[choice], np.eye(term_count)).reshape(size, -1) for choice in choices]


def _weighted_mean_models(
    design: Design, regression: Regression, term_count: int, components: Array, decays: Array, progress: Progress
) -> list[Array]:
    """Return the benchmark's roots for weighted means, which all have the columns of methods/scpc.md, eq. 8."""
    columns = regression.conditional_columns(0, components)[0]
    (stack,) = benchmark_covariances(design.pairs, [columns], decays, progress)
    return _benchmark_models(stack, term_count, with_independence=True)


def _conditional_models(
    design: Design, regression: Regression, terms: list[int], components: Array, decays: Array, progress: Progress
) -> list[Array]:
    """Return roots for errors that are one correlated field times a term's signs, for each term in turn."""
    influence = regression.influence[:, terms] / np.linalg.norm(regression.influence[:, terms], axis=0)
    products = regression.at_observations(components)[:, :, None] * influence[:, None]  # a∘r by component and term
    projections = regression.transposed_residual_maker(products.reshape(len(influence), -1))
    columns = np.hstack([influence / np.sqrt(len(components)), projections])
    blocks = [regression.site_sums @ (regression.signs(term)[:, None] * columns) for term in terms]
    stacks = benchmark_covariances(design.pairs, blocks, decays, progress)
    return list(critical.roots(np.concatenate(stacks)))


def _simulate(models: list[Array], term_count: int, draw_count: int, seed: list[int], progress: Progress) -> Array:
    """Return draws of T², a row per model, all from the same normal numbers."""
    normal = np.random.default_rng(seed).standard_normal((len(models[0]), draw_count)).T

    def draw(root: Array) -> Array:
        return _hotelling((normal @ root.T).reshape(draw_count, -1, term_count))

    return np.array(in_threads(draw, models, progress))
