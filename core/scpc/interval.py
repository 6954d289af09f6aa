"""Confidence intervals for a mean or for regression coefficients, robust to spatial correlation."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import stats

from ..arrays import Array, numbers, require_choice, require_count, slices, spread
from ..errors import InputError, some
from ..linear.columns import named_columns, named_factors
from ..progress import SILENT, Progress
from ..pvalues import SMALLEST
from . import critical
from .data import Given, Observations, codes_of, locations, observations, usable_weights
from .design import Design, benchmark_covariances, make_design
from .doubts import doubts, persistence_doubts
from .joint import JointResult, joint_test
from .model import Model, make_model, require_roles
from .pairs import ExactPairs, Pairs
from .persistence import PersistenceTests
from .result import Intervals, SCPCResult
from .robustness import matern_range
from .tree import TreePairs

PATHS = ("auto", "exact", "large")
EXACT_UP_TO = 2000
BLOCK_VALUES = 2e7  # of the conditional columns that are held at a time


def scpc(
    values: Any,
    coordinates: Any,
    covariates: Any = None,
    geographic: bool = False,
    avg_correlation: float = 0.03,
    level: float = 0.95,
    null_value: float = 0.0,
    conditional: bool = True,
    endogenous: Any = None,
    instruments: Any = None,
    clusters: Any = None,
    joint: Any = None,
    robustness: bool = False,
    sensitivity: Sequence[float] = (),
    path: str = "auto",
    seed: int = 0,
    progress: Progress = SILENT,
    *,
    factors: Any = None,
    weights: Any = None,
    difference: bool = False,
) -> SCPCResult:
    """Müller and Watson's interval β̂ ± cv·SE, valid up to an average pairwise correlation of `avg_correlation`.

    SE² is the mean square of the scores' projections on the q leading principal components of exp(−c₀·d),
    and cv is the largest critical value over all weaker correlations. `conditional` guards regressions
    against spatially patterned regressors too (C-SCPC).

    `covariates`, `endogenous` and `instruments` are n × k arrays, or mappings from names to columns.
    `clusters` has a label per row. `joint` lists terms to test together, by name or position; without
    regressors, it holds columns whose means are tested together. `sensitivity` lists further average
    correlations to try, for all terms but the levels of factors. `path` is exact or large; auto is exact up
    to 2,000 locations.

    `factors` are columns of categories, given likewise. One of up to 20 levels gets a term for each but its commonest;
    a larger one is absorbed. `weights` has a population or survey weight per row. `difference` applies
    `spatial_difference` to every column first, which is the remedy if the result's `persistence` is rejected.
    Absorbing and differencing leave no intercept.

    >>> rng = np.random.default_rng(0)
    >>> result = scpc(5 + rng.normal(size=200), rng.random((200, 2)))
    >>> bool(result.low[0] < 5 < result.high[0])
    True
    """
    require_settings(path, level, null_value, [avg_correlation, *sensitivity])
    require_count("seed", seed, 0)
    y = numbers(values)
    roles = [named_columns(*given, len(y)) for given in ((covariates, "x"), (endogenous, "e"), (instruments, "v"))]
    categories = named_factors(factors, len(y))
    mean = not (roles[0] or roles[1] or categories)
    given = Given(
        y=y,
        points=locations(coordinates, geographic, len(y)),
        geographic=geographic,
        covariates=roles[0],
        endogenous=roles[1],
        instruments=roles[2],
        means=named_columns(joint if mean else None, "y", len(y)),
        factors=categories,
        cluster=codes_of(clusters, len(y)),
        weight=usable_weights(weights, len(y)),
    )
    require_roles(given)
    data = observations(given)
    model = make_model(data, geographic, difference)
    tested = [] if mean or joint is None else _term_numbers(joint, model, data)
    # For a plain mean, the conditional interval is the same.
    question = _Question(null_value, 1 - level, conditional and not (mean and clusters is None and weights is None))

    others = [average for average in sensitivity if average != avg_correlation]
    main = progress.part(0, 1 / (1 + len(others)))
    exact = path == "exact" or len(data.sites) <= (EXACT_UP_TO if path == "auto" else 64)
    pairs: Pairs = (ExactPairs if exact else TreePairs)(data.sites, main.part(0, 0.1))
    jointly = len(tested) + len(given.means)
    least = int((6 + 1.6 / np.sqrt(avg_correlation)) * (0.5 + jointly / 2)) if jointly else 0
    design = make_design(pairs, avg_correlation, main.part(0.1, 0.5), least)
    found = _intervals(design, model, question, main.part(0.5, 0.75))
    persistent = PersistenceTests(pairs, model.regression, avg_correlation, difference, main.part(0.75, 0.8))(
        model.regression.residuals
    )
    joint_result = _joint(design, model, data, tested, found, question, seed, main.part(0.8, 0.9)) if jointly else None
    threshold = critical.critical_value(design.chosen, 1 - level)
    matern = matern_range(design, avg_correlation, threshold, main.part(0.9, 1)) if robustness else None

    by_average = {avg_correlation: (design.q, found)} if sensitivity else {}
    for index, average in enumerate(others, 1):
        part = progress.part(index / (1 + len(others)), (index + 1) / (1 + len(others)))
        if average > pairs.floor * 1.01:
            other = make_design(pairs, average, part.part(0, 0.6))
            by_average[average] = (
                other.q,
                _padded(_intervals(other, model.leading(), question, part.part(0.6, 1)), len(model.terms)),
            )

    components = design.basis[data.site, 1 : design.q + 1] * np.sqrt(len(data.sites))
    notes = [*persistence_doubts(persistent, mean, difference), *doubts(model, data, found.std_error, conditional)]
    return SCPCResult(
        **vars(found),
        estimate=model.regression.estimate * model.units,
        terms=model.terms,
        q=design.q,
        ordinary=_ordinary(model, question, clusters is not None),
        path=pairs.name,
        n=len(data.rows),
        locations=len(data.sites),
        residuals=spread(model.regression.residuals * data.unit, data.rows, data.count),
        components=spread(components, data.rows, data.count),
        joint=joint_result,
        robustness=matern,
        sensitivity=dict(sorted(by_average.items())),
        notes=(*notes, *model.notes),
        effective_sites=model.regression.effective_sites(),
        persistence=persistent,
        intercept=model.intercept,
        factors=tuple(data.factors),
        differenced=spread(model.outcome * data.unit, data.rows, data.count) if difference else None,
    )


def require_settings(path: str, level: float, null_value: float, averages: Sequence[float]) -> None:
    require_choice("path", path, PATHS)
    if not (0 < level < 1 and np.isfinite(null_value)):
        raise InputError("The level must lie between 0 and 1, such as 0.95, and the null value must be finite.")
    if not all(0.001 <= average <= 0.99 for average in averages):
        raise InputError("The average correlation must lie between 0.001 and 0.99. The usual choice is 0.03.")


@dataclass(frozen=True)
class _Question:
    null_value: float
    alpha: float
    conditional: bool

    def nulls(self, units: Array) -> Array:
        """The null value in each of these units, capped where any estimate would be infinitely far from it."""
        return np.clip([self.null_value / unit for unit in units.tolist()], -1e60, 1e60)


def _intervals(design: Design, model: Model, question: _Question, progress: Progress) -> Intervals:
    regression, count, components = model.regression, len(model.terms), design.basis[:, 1 : design.q + 1]
    errors = np.sqrt(len(components) * np.mean((components.T @ regression.scores()) ** 2, axis=0))
    sizes = np.linalg.norm(regression.influence, axis=0) * regression.residuals.std()
    thresholds = np.full(count, critical.critical_value(design.chosen, question.alpha))
    stacks, forms = [design.chosen] * count, 2 + model.uneven
    for terms in progress.over(slices(count * question.conditional, BLOCK_VALUES / components.size / forms)):
        blocks = []
        for term in range(count)[terms]:
            blocks += regression.conditional_columns(term, components)
            blocks += [regression.benchmark_columns(term, components)] if model.uneven else []
        found = benchmark_covariances(design.pairs, blocks, design.decays, progress.quiet())
        extra = [np.concatenate(found[own]) for own in slices(len(found), forms)]
        thresholds[terms] = np.maximum(thresholds[terms], [critical.critical_value(s, question.alpha) for s in extra])
        stacks[terms] = [np.concatenate([design.chosen, stack]) for stack in extra]
    lost = (errors <= 1e-10 * sizes) | np.isinf(thresholds)
    if len(needed := np.flatnonzero(lost & ~model.is_level)):
        raise InputError(
            "The error of “{name}” cannot be estimated, because it rests on too few locations or does not vary "
            "between them. Remove that term, or use a finer cluster field.",
            name=model.terms[needed[-1]],
        )
    errors[lost] = thresholds[lost] = np.nan
    t = (regression.estimate - question.nulls(model.units)) / errors
    pvalues = np.array([np.nan if np.isnan(ratio) else critical.pvalue(s, ratio) for s, ratio in zip(stacks, t)])
    return _around(regression.estimate, errors, thresholds, pvalues, model.units)


def _padded(found: Intervals, count: int) -> Intervals:
    return Intervals(*(np.r_[part, np.full(count - len(part), np.nan)] for part in vars(found).values()))


def _ordinary(model: Model, question: _Question, clustered: bool) -> Intervals:
    (errors, freedom), estimate = model.regression.ordinary_errors(clustered), model.regression.estimate
    with np.errstate(divide="ignore", invalid="ignore"):  # a level that is one cluster has no error
        pvalues = np.maximum(2 * stats.t.sf(np.abs(estimate - question.nulls(model.units)) / errors, freedom), SMALLEST)
    thresholds = np.full(len(errors), stats.t.isf(question.alpha / 2, freedom))
    return _around(estimate, errors, thresholds, pvalues, model.units)


def _around(estimate: Array, errors: Array, thresholds: Array, pvalue: Array, units: Array) -> Intervals:
    low, high = estimate - thresholds * errors, estimate + thresholds * errors
    return Intervals(errors * units, thresholds, low * units, high * units, pvalue)


def _joint(
    design: Design,
    model: Model,
    data: Observations,
    tested: list[int],
    found: Intervals,
    question: _Question,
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


def _term_numbers(joint: Sequence[Any], model: Model, data: Observations) -> list[int]:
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
