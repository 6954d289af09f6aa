"""Moran's I of a regression's residuals, which are correlated by the fit even when the errors are not."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import linalg, sparse

from ..arrays import Array, require_variation, spread, tamed
from ..errors import InputError
from ..linear.basis import orthonormal, require_error, require_freedom
from ..linear.columns import Factor
from ..linear.ratios import far_chance_positive
from ..linear.span import Block, absorbing, dense, without
from ..progress import Progress
from ..pvalues import from_tails, from_z
from ..weights.graph import Weights
from ..weights.participants import canonical_order, participants
from . import moments
from .arrangements import over_shuffles
from .automatic import by_method, in_doubt, most_permutations
from .engine import GlobalResult, Settings
from .normal_tail import TOLERANCE, GraphShape, null_skewness, standard_moments
from .products import Moran

LARGEST_EXACT = 2000  # features; the eigenvalues then take under a second

CHECKED_HITS = 100  # shuffles that should be as extreme as the map, if the exact p-value suits the residuals


def residual_test(
    y: Array,
    covariates: dict[str, Array],
    factors: Sequence[Factor],
    weights: Weights,
    settings: Settings,
    progress: Progress,
) -> GlobalResult:
    """The regression is of the features that take part, so not of the islands."""
    columns = [y, *covariates.values(), *(factor.codes for factor in factors)]
    rows, graph = participants(weights, *columns, least=4)
    order = canonical_order(graph, *(column[rows] for column in columns))
    rows, graph = rows[order], graph.subset(order)
    regressors = {name: column[rows] for name, column in covariates.items()}
    residuals = Residuals(y[rows], regressors, [factor.among(rows) for factor in factors], graph)
    normal = residuals.by_moments(settings.alternative)

    def test(settings: Settings, progress: Progress) -> GlobalResult:
        return residuals.permuted(normal, settings, progress) if settings.shuffles and normal.variance else normal

    if settings.method == "auto" and graph.n <= LARGEST_EXACT and normal.variance:
        result = _exact_if_sound(residuals, normal, settings, progress)
    else:
        result = by_method(test, settings, graph, progress)
    return replace(result, residuals=spread(residuals.values * residuals.unit, rows, weights.n))


def _exact_if_sound(residuals: Residuals, normal: GlobalResult, settings: Settings, progress: Progress) -> GlobalResult:
    """Long-tailed residuals have a longer tail of I than normal ones. Permutations tell whether that matters here."""
    exact, (skewness, kurtosis) = residuals.exactly(normal, settings.alternative), standard_moments(residuals.values)
    if (abs(skewness) <= 0.5 and kurtosis <= 4) or not in_doubt(normal):
        return exact
    sides = 1 + (settings.alternative == "two-sided")
    count = int(
        max(min(CHECKED_HITS * sides / exact.pvalue, most_permutations(residuals.graph) - 1), settings.permutations)
    )
    shuffled = residuals.permuted(normal, replace(settings, permutations=count), progress)
    expected, found = (result.pvalue * (count + 1) / sides for result in (exact, shuffled))
    confirmed = expected >= 1 and found <= np.exp(TOLERANCE) * expected + np.sqrt(expected)
    return exact if confirmed else shuffled


class Residuals:
    """With M the regression's annihilator and U = (W + Wᵀ)/2, I = n/ΣU · eᵀUe/eᵀe for e = My."""

    def __init__(self, y: Array, covariates: dict[str, Array], factors: Sequence[Factor], graph: Weights) -> None:
        require_variation(y)
        ones = np.ones(graph.n)
        absorbed = absorbing(factors, ones)
        self.freedom = graph.n - len(covariates) - (sum(block.rank for block in absorbed) or 1)
        require_freedom(graph.n, graph.n - self.freedom)
        columns = {name: tamed(column)[0] for name, column in covariates.items()}
        self.blocks = [*absorbed, Block(orthonormal(columns, ones, absorbed)[0])]
        outcome, self.unit = tamed(y)
        self.values = without(self.blocks, outcome - outcome.mean())
        require_error(self.values, outcome - outcome.mean())
        self.graph, self.form = graph, (graph.matrix + graph.matrix.T) * (graph.n / graph.matrix.sum() / 2)
        self.statistic = float(self._moran(self.values[:, None])[0])
        self._shuffled = np.empty(0)  # the statistic of each shuffle so far

    def by_moments(self, alternative: str) -> GlobalResult:
        """For normal errors, E = tr(MU)/(n − p), and Var = 2·(tr((MU)²) − (n − p)E²)/((n − p)(n − p + 2))."""
        trace, squares = 0.0, _squares(self.form)  # with M = I − BBᵀ: −tr(BᵀUB), and ΣU² − 2Σ(UB)² + Σ(BᵀUB)²
        for block in self.blocks:
            lagged = self.form @ block.raw
            squares -= 2 * (_squares(lagged) if block.mixing is None else _trace(block, lagged.T @ lagged))
            trace -= _trace(block, block.raw.T @ lagged)
            squares += sum(_squares(block.mixed(other.loadings(lagged).T)) for other in self.blocks)
        expected, scatter = trace / self.freedom, squares - trace**2 / self.freedom
        variance = 2 * scatter / (self.freedom * (self.freedom + 2.0)) * (scatter > 1e-10 * _squares(self.form))
        z = (self.statistic - expected) / np.sqrt(variance) if variance else 0.0
        graph = moments.Parts.of_matrix(self.graph.matrix)
        return GlobalResult(
            statistic=self.statistic,
            expected=expected,
            variance=variance,
            z=float(z),
            pvalue=float(from_z(z, alternative)) if variance else 1.0,
            p_bound=np.nan,
            gamma=float(self.values @ (self.graph.matrix @ self.values)) * self.unit * self.unit,
            null=np.empty(0),
            enumerated=False,
            n=self.graph.n,
            skewness=null_skewness(GraphShape.of(self.graph), graph, Moran(self.values)),
        )

    def exactly(self, result: GlobalResult, alternative: str) -> GlobalResult:
        """For normal errors, I is Σλᵢzᵢ²/Σzᵢ² over the n − p eigenvalues λ of MUM in the residuals' space."""
        form = dense(self.form)
        shift = 2 * np.abs(form).sum(axis=1).max()  # lifts those eigenvalues clear of the p that are 0
        form[np.diag_indices_from(form)] += shift
        roots = linalg.eigvalsh(without(self.blocks, without(self.blocks, form).T))[-self.freedom :] - shift
        lower, upper = (far_chance_positive(sign * (roots - self.statistic)) for sign in (-1, 1))
        return replace(result, pvalue=float(from_tails(lower, upper, alternative)), method="exact")

    def permuted(self, result: GlobalResult, settings: Settings, progress: Progress) -> GlobalResult:
        """Each shuffle of the residuals is regressed again, as Freedman and Lane do."""

        def morans(arrangements: Array) -> Array:
            return self._moran(without(self.blocks, self.values[arrangements]))[None]

        batch = min(1000, 4e6 / self.form.nnz)
        more = range(len(self._shuffled), settings.permutations)
        null = self._shuffled = np.r_[
            self._shuffled, over_shuffles(morans, self.graph.n, more, settings.seed, batch, progress)[0]
        ]
        excess, slack = null - self.statistic, 1e-9 * np.sqrt(result.variance)
        lower, upper = (1 + np.array([np.sum(excess <= slack), np.sum(excess >= -slack)])) / (1 + len(null))
        pvalue = float(from_tails(lower, upper, settings.alternative))
        return replace(result, pvalue=pvalue, null=null, method="permutation")

    def _moran(self, maps: Array) -> Array:
        squares = np.maximum(np.einsum("ij,ij->j", maps, maps), np.finfo(float).tiny)
        return np.einsum("ij,ij->j", maps, self.form @ maps) / squares


def require_fitting(statistic: Any, method: str, rates: bool) -> None:
    if statistic != "moran":
        raise InputError(
            "Residuals are tested with Moran's I only. Choose it, or clear the covariates and the factors."
        )
    if method in ("bound", "empirical_beta"):
        raise InputError("The Kashlak–Yuan bound does not hold for residuals. Choose the automatic method.")
    if rates:
        raise InputError(
            "A regression takes its field as it is. Calculate the rate first, and clear the population at risk."
        )


def _squares(matrix: Any) -> float:
    return float(np.sum((matrix.tocsr().data if sparse.issparse(matrix) else matrix) ** 2))


def _trace(block: Block, products: Any) -> float:
    """Of BᵀKB, from rawᵀ·K·raw."""
    return float(
        products.diagonal().sum() if block.mixing is None else np.sum(block.mixing * (products @ block.mixing))
    )
