"""Least squares and two-stage least squares, in the form that SCPC needs."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy import linalg, sparse

from ..arrays import Array
from ..errors import InputError
from ..linear.basis import orthonormal, require_error, require_freedom
from ..linear.span import Block, dense, indicators, without


@dataclass(frozen=True)
class Regression:
    """The estimate of term j is influence[:, j]ᵀ·y, and the residuals are M·y.

    With R the diagonal of `root`, M = R⁻¹·(I − absorbed − regressors·dualᵀ)·R.
    """

    estimate: Array
    residuals: Array
    influence: Array  # WX̂(X̂ᵀWX̂)⁻¹, where X̂ = X for least squares
    regressors: Array  # a well-scaled basis of RX
    dual: Array  # the matching basis of R⁻¹·influence
    absorbed: Sequence[Block]
    root: Array | None  # of the weights, if there are any
    groups: sparse.csr_matrix  # a row per site, which adds up its observations
    first_stage: float  # the smallest first-stage F statistic; NaN without instruments
    reweighted: bool = False  # whether the weights are those of a logit's or a Poisson model's last step

    def only(self, terms: Sequence[int]) -> Regression:
        """The same fit, with these of its terms."""
        return replace(self, estimate=self.estimate[terms], influence=self.influence[:, terms])

    def residual_maker(self, columns: Array) -> Array:
        columns = without(self.absorbed, self._scaled(columns, 1))
        return self._scaled(columns - self.regressors @ (self.dual.T @ columns), -1)

    def transposed_residual_maker(self, columns: Array) -> Array:
        columns = without(self.absorbed, self._scaled(columns, -1))
        return self._scaled(columns - self.dual @ (self.regressors.T @ columns), 1)

    def between(self, left: sparse.csr_matrix, right: sparse.csr_matrix) -> Array:
        """leftᵀ·M·right."""
        left, right = self._scaled(left, -1), self._scaled(right, 1)
        product = dense(left.T @ right) - (left.T @ self.regressors) @ (right.T @ self.dual).T
        return product - sum(dense(block.loadings(left).T @ block.loadings(right)) for block in self.absorbed)

    def _scaled(self, columns: Any, power: int) -> Any:
        return columns if self.root is None else sparse.diags(self.root**power) @ columns

    def scores(self) -> Array:
        """Each site's part in each estimate's error."""
        return self.groups @ (self.influence * self.residuals[:, None])

    def signs(self, term: int) -> Array:
        """The term's influence, scaled to unit length within each site. Without clusters, its sign."""
        influence = self.influence[:, term]
        length = self.groups.T @ np.sqrt(self.groups @ influence**2)
        return np.divide(influence, length, np.zeros(len(length)), where=length > 1e-10 * length.max())

    def conditional_columns(self, term: int, components: Array) -> list[Array]:
        """C-SCPC's stand-ins for the constant and the components, summed by site, in two forms.

        The first is |a|/√n and s∘Mᵀ(a∘rᵢ), which is what errors s∘u lead to. The second has a∘M(s∘rᵢ), as the
        authors' programs do.
        """
        influence, signs = self.influence[:, [term]], self.signs(term)[:, None]
        spread, first = self.groups.T @ components, influence * signs / np.sqrt(len(components))
        forms = (
            signs * self.transposed_residual_maker(influence * spread),
            influence * self.residual_maker(signs * spread),
        )
        return [self.groups @ np.hstack([first, form]) / np.linalg.norm(self.groups @ first) for form in forms]

    def benchmark_columns(self, term: int, components: Array, periods: Array | None) -> tuple[list[Array], Array]:
        """The same for errors that follow the benchmark as they are: a/√n and Mᵀ(a∘rᵢ). Also Ω of noise within sites.

        Fixed effects of the sites remove every error that is constant within them. There remain that noise and, in a
        second form, errors that follow the benchmark times the profile over the `periods` that moves the term most.
        """
        influence = self.influence[:, [term]]
        residual = self.transposed_residual_maker(influence * (self.groups.T @ components))
        columns = np.hstack([influence / np.sqrt(len(components)), residual]) / np.linalg.norm(influence)
        forms = [self.groups @ columns]
        within = columns - self.groups.T @ (forms[0] / np.diff(self.groups.indptr)[:, None])
        if periods is not None:
            table = self.groups @ indicators(periods, influence[:, 0])
            profile = np.linalg.eigh(dense(table.T @ table))[1][:, -1]
            forms.append(self.groups @ (columns * profile[periods, None]) * np.sqrt(len(profile)))
        return forms, within.T @ within

    def effective_sites(self) -> Array:
        """Per term, (Σa²)²/Σa⁴ over the sites: how many sites of equal influence would carry it as evenly.

        A weight is no sign that a site is noisy, as an extreme covariate is, so a is the influence over its root. A
        model's own weights are left out altogether: the critical value covers errors that do not shrink with them.
        """
        influence = self._scaled(self.influence, -2 if self.reweighted else -1)
        shares = self.groups @ (influence / np.linalg.norm(influence, axis=0)) ** 2
        return 1 / (shares**2).sum(axis=0)

    @property
    def freedom(self) -> int:
        return len(self.residuals) - self.regressors.shape[1] - sum(block.rank for block in self.absorbed)

    @property
    def deviation(self) -> float:
        """Of the errors, at a weight of 1."""
        return float(np.linalg.norm(self._scaled(self.residuals, 1)) / np.sqrt(self.freedom))

    def textbook_errors(self, deviation: float) -> Array:
        return deviation * np.linalg.norm(self._scaled(self.influence, -1), axis=0)

    def sandwich_errors(self, corrected: bool) -> Array:
        """Robust to unequal variances and to correlation within sites; `corrected` for the degrees of freedom."""
        count, sites = len(self.residuals), self.groups.shape[0]
        factor = sites / (sites - 1) * (count - 1) / self.freedom if corrected else 1
        return np.sqrt(factor) * np.linalg.norm(self.scores(), axis=0)


def fit(
    y: Array,
    exogenous: dict[str, Array],
    endogenous: dict[str, Array],
    instruments: dict[str, Array],
    site: Array,
    root: Array | None,
    absorbed: Sequence[Block],
) -> Regression:
    """Terms come in the order intercept, exogenous, endogenous. If anything is `absorbed`, so is the intercept.

    `site` numbers each observation's site, and `root` is the square root of its weight.
    """
    if len(instruments) < len(endogenous) or (instruments and not endogenous):
        raise InputError(
            "Two-stage least squares needs an endogenous variable and at least one instrument for each, but there "
            "are {endogenous} and {instruments}. Add what is lacking, or clear both.",
            endogenous=len(endogenous),
            instruments=len(instruments),
        )
    count, scale = len(y), np.ones(len(y)) if root is None else root
    parameters = (sum(block.rank for block in absorbed) or 1) + len(exogenous) + len(instruments)
    require_freedom(count, parameters)
    regressors, to_terms = orthonormal({**exogenous, **endogenous}, scale, absorbed)
    dual, first_stage = regressors, np.nan
    if endogenous:
        stage = orthonormal({**exogenous, **instruments}, scale, absorbed)[0]
        loadings = stage.T @ regressors
        if linalg.svdvals(loadings).min() < 1e-7:
            raise InputError(
                "The instruments say nothing about the endogenous variables beyond the covariates. "
                "Choose other instruments."
            )
        dual = stage @ np.linalg.pinv(loadings).T
        columns = without(absorbed, np.column_stack([scale * (x - x.mean()) for x in endogenous.values()]))
        on_stage = stage.T @ columns
        left = np.maximum((columns**2).sum(axis=0) - (on_stage**2).sum(axis=0), 1e-300)
        explained = (on_stage[-len(instruments) :] ** 2).mean(axis=0)
        first_stage = float(np.min(explained * (count - parameters) / np.maximum(left, 1e-16 * explained)))
    middle = np.average(y, weights=scale**2)
    centred = scale * (y - middle)
    coefficients = dual.T @ centred
    residuals = without(absorbed, centred) - regressors @ coefficients
    require_error(residuals, centred)
    estimate = to_terms @ coefficients
    if not absorbed:
        estimate[0] += middle
    influence, groups = scale[:, None] * dual @ to_terms.T, indicators(site).T.tocsr()
    return Regression(estimate, residuals / scale, influence, regressors, dual, absorbed, root, groups, first_stage)
