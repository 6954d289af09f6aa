"""Confidence intervals for a mean or for regression coefficients, robust to spatial correlation."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy import stats

from ..arrays import Array, numbers, require_choice, require_count, spread
from ..errors import InputError, some
from ..progress import SILENT, Progress
from ..pvalues import SMALLEST
from . import critical
from .data import Observations, named_columns, observations
from .design import Design, benchmark_covariances, make_design
from .doubts import doubts
from .joint import JointResult, joint_test
from .pairs import ExactPairs, Pairs
from .regression import Regression, fit
from .result import Intervals, SCPCResult
from .robustness import matern_range
from .tree import TreePairs

PATHS = ("auto", "exact", "large")
EXACT_UP_TO = 2000
INTERCEPT = "Intercept"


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
) -> SCPCResult:
    """Müller and Watson's interval β̂ ± cv·SE, valid up to an average pairwise correlation of `avg_correlation`.

    SE² is the mean square of the scores' projections on the q leading principal components of exp(−c₀·d),
    and cv is the largest critical value over all weaker correlations. `conditional` guards regressions
    against spatially patterned regressors too (C-SCPC).

    `covariates`, `endogenous` and `instruments` are n × k arrays, or mappings from names to columns.
    `clusters` has a label per row. `joint` lists terms to test together, by name or position; without
    regressors, it holds columns whose means are tested together. `sensitivity` lists further average
    correlations to try. `path` is exact or large; auto is exact up to 2,000 locations.

    >>> rng = np.random.default_rng(0)
    >>> result = scpc(5 + rng.normal(size=200), rng.random((200, 2)))
    >>> bool(result.low[0] < 5 < result.high[0])
    True
    """
    require_choice("path", path, PATHS)
    require_count("seed", seed, 0)
    if not (0 < level < 1 and np.isfinite(null_value)):
        raise InputError("The level must lie between 0 and 1, such as 0.95, and the null value must be finite.")
    if not all(0.001 <= average <= 0.99 for average in (avg_correlation, *sensitivity)):
        raise InputError("The average correlation must lie between 0.001 and 0.99. The usual choice is 0.03.")
    y = numbers(values)
    groups = [named_columns(*given, len(y)) for given in ((covariates, "x"), (endogenous, "e"), (instruments, "v"))]
    if shared := [name for name in groups[1] if name in groups[0]] + [name for name in groups[2] if name in groups[0]]:
        raise InputError("These fields are given in two roles: {names}. Keep each in one.", names=some(shared))
    terms = (INTERCEPT, *groups[0], *groups[1])
    means = named_columns(joint, "y", len(y)) if len(terms) == 1 else {}
    tested = _term_numbers(joint, terms) if len(terms) > 1 and joint is not None else []
    data = observations(y, [*groups, means], coordinates, geographic, clusters)
    regression = fit(data.y, data.groups[0], data.groups[1], data.groups[2], data.site)
    units = np.array(
        [data.unit / own for own in (1.0, *data.units[0], *data.units[1])]
    )  # of the terms, in `regression`
    if not (np.isfinite(units) & (units > 0)).all():
        raise InputError("A coefficient is too large or too small to be held as a number. Change a field's unit.")
    nulls = _in_units(null_value, units)
    conditional = conditional and (len(terms) > 1 or clusters is not None)  # a plain mean is the same either way

    others = [average for average in sensitivity if average != avg_correlation]
    main = progress.part(0, 1 / (1 + len(others)))
    exact = path == "exact" or len(data.sites) <= (EXACT_UP_TO if path == "auto" else 64)
    pairs: Pairs = (ExactPairs if exact else TreePairs)(data.sites, main.part(0, 0.1))
    jointly = len(tested) + len(means)
    least = int((6 + 1.6 / np.sqrt(avg_correlation)) * (0.5 + jointly / 2)) if jointly else 0
    design = make_design(pairs, avg_correlation, main.part(0.1, 0.5), least)

    def intervals(design: Design, part: Progress) -> Intervals:
        return _intervals(design, regression, terms, conditional, 1 - level, nulls, units, part)

    found = intervals(design, main.part(0.5, 0.8))
    joint_result = None
    if len(tested) == 1:
        t = (regression.estimate[tested[0]] * units[tested[0]] - null_value) / found.std_error[tested[0]]
        joint_result = JointResult(
            float(t) * float(t), found.critical_value[tested[0]] ** 2, found.pvalue[tested[0]], design.q
        )
    elif jointly:
        estimates, scores = (regression.estimate[tested], regression.scores()[:, tested]) if tested else _means(data)
        given = (regression, tested) if tested and conditional else None
        expected = nulls[tested] if tested else _in_units(null_value, np.array(data.units[3]))
        joint_result = joint_test(design, estimates - expected, scores, given, 1 - level, seed, main.part(0.8, 0.9))
    threshold = critical.critical_value(design.chosen, 1 - level)
    matern = matern_range(design, avg_correlation, threshold, main.part(0.9, 1)) if robustness else None

    by_average = {avg_correlation: (design.q, found)} if sensitivity else {}
    for index, average in enumerate(others, 1):
        part = progress.part(index / (1 + len(others)), (index + 1) / (1 + len(others)))
        if average > pairs.floor * 1.01:
            other = make_design(pairs, average, part.part(0, 0.6))
            by_average[average] = (other.q, intervals(other, part.part(0.6, 1)))

    errors, freedom = regression.ordinary_errors(clusters is not None)
    ordinary_p = np.maximum(2 * stats.t.sf(np.abs(regression.estimate - nulls) / errors, freedom), SMALLEST)
    ordinary_cv = np.full(len(terms), stats.t.isf((1 - level) / 2, freedom))
    components = design.basis[data.site, 1 : design.q + 1] * np.sqrt(len(data.sites))
    return SCPCResult(
        **vars(found),
        estimate=regression.estimate * units,
        terms=terms,
        q=design.q,
        ordinary=_around(regression.estimate, errors, ordinary_cv, ordinary_p, units),
        path=pairs.name,
        n=len(data.rows),
        locations=len(data.sites),
        residuals=spread(regression.residuals * data.unit, data.rows, data.count),
        components=spread(components, data.rows, data.count),
        joint=joint_result,
        robustness=matern,
        sensitivity=dict(sorted(by_average.items())),
        notes=doubts(regression, terms),
        effective_sites=regression.effective_sites(),
    )


def _intervals(
    design: Design,
    regression: Regression,
    terms: tuple[str, ...],
    conditional: bool,
    alpha: float,
    nulls: Array,
    units: Array,
    progress: Progress,
) -> Intervals:
    components = design.basis[:, 1 : design.q + 1]
    errors = np.sqrt(len(components) * np.mean((components.T @ regression.scores()) ** 2, axis=0))
    sizes = np.linalg.norm(regression.influence, axis=0) * regression.residuals.std()
    thresholds = np.full(len(terms), critical.critical_value(design.chosen, alpha))
    stacks = [design.chosen] * len(terms)
    if conditional:
        blocks = [form for term in range(len(terms)) for form in regression.conditional_columns(term, components)]
        found = benchmark_covariances(design.pairs, blocks, design.decays, progress)
        extra = [np.concatenate(forms) for forms in zip(found[::2], found[1::2])]
        thresholds = np.maximum(thresholds, [critical.critical_value(stack, alpha) for stack in extra])
        stacks = [np.concatenate([design.chosen, stack]) for stack in extra]
    if len(lost := np.flatnonzero((errors <= 1e-10 * sizes) | np.isinf(thresholds))):
        raise InputError(
            "The error of “{name}” cannot be estimated, because it rests on too few locations or does not vary "
            "between them. Remove that term, or use a finer cluster field.",
            name=terms[lost[-1]],
        )
    t = (regression.estimate - nulls) / errors
    return _around(regression.estimate, errors, thresholds, np.array([*map(critical.pvalue, stacks, t)]), units)


def _around(estimate: Array, errors: Array, thresholds: Array, pvalue: Array, units: Array) -> Intervals:
    low, high = estimate - thresholds * errors, estimate + thresholds * errors
    return Intervals(errors * units, thresholds, low * units, high * units, pvalue)


def _in_units(value: float, units: Array) -> Array:
    """Capped where any estimate would be infinitely far from it."""
    return np.clip([value / unit for unit in units.tolist()], -1e60, 1e60)


def _means(data: Observations) -> tuple[Array, Array]:
    """The joint fields' means, and each site's part in their errors."""
    columns = np.column_stack(list(data.groups[3].values()))
    means = columns.mean(axis=0)
    return means, np.column_stack([np.bincount(data.site, column) for column in (columns - means).T]) / len(columns)


def _term_numbers(joint: Sequence[Any], terms: tuple[str, ...]) -> list[int]:
    numbers_by_name: dict[Any, int] = {key: index for index, name in enumerate(terms) for key in (index, name)}
    if strangers := [term for term in joint if term not in numbers_by_name]:
        raise InputError(
            "These jointly tested fields are not terms of the regression: {names}. Add them to the covariates.",
            names=some(strangers),
        )
    return sorted({numbers_by_name[term] for term in joint})
