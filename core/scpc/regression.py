"""Least squares and two-stage least squares, in the form that SCPC needs."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import linalg, sparse

from ..arrays import Array
from ..errors import InputError


@dataclass(frozen=True)
class Regression:
    """The estimate of term j is influence[:, j]ᵀ·y."""

    estimate: Array
    residuals: Array
    influence: Array  # X̂(X̂ᵀX̂)⁻¹, where X̂ = X for least squares
    regressors: Array  # a well-scaled basis of X
    dual: Array  # the matching basis of `influence`, so that M = I − regressors·dualᵀ
    groups: sparse.csr_matrix  # a row per site, which adds up its observations
    first_stage: float  # the smallest first-stage F statistic; NaN without instruments

    def residual_maker(self, columns: Array) -> Array:
        return columns - self.regressors @ (self.dual.T @ columns)

    def transposed_residual_maker(self, columns: Array) -> Array:
        return columns - self.dual @ (self.regressors.T @ columns)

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

    def effective_sites(self) -> Array:
        """Per term, (Σa²)²/Σa⁴ over the sites: how many sites of equal influence would carry it as evenly."""
        shares = self.groups @ (self.influence / np.linalg.norm(self.influence, axis=0)) ** 2
        return 1 / (shares**2).sum(axis=0)

    def ordinary_errors(self, clustered: bool) -> tuple[Array, int]:
        """Textbook standard errors, or cluster-robust ones, and their degrees of freedom."""
        count, terms = self.influence.shape
        if not clustered:
            variance = self.residuals @ self.residuals / (count - terms)
            return np.sqrt(variance) * np.linalg.norm(self.influence, axis=0), count - terms
        sites = self.groups.shape[0]
        return np.sqrt(sites / (sites - 1) * (count - 1) / (count - terms)) * np.linalg.norm(self.scores(), axis=0), (
            sites - 1
        )


def fit(
    y: Array, exogenous: dict[str, Array], endogenous: dict[str, Array], instruments: dict[str, Array], site: Array
) -> Regression:
    """Terms come in the order intercept, exogenous, endogenous. `site` numbers each observation's site."""
    count = len(y)
    if len(instruments) < len(endogenous) or (instruments and not endogenous):
        raise InputError(
            "Two-stage least squares needs an endogenous variable and at least one instrument for each, but there "
            "are {endogenous} and {instruments}. Add what is lacking, or clear both.",
            endogenous=len(endogenous),
            instruments=len(instruments),
        )
    if count <= 2 + len(exogenous) + len(instruments):
        raise InputError("There are only {count} observations for this many terms. Remove covariates.", count=count)
    regressors, to_terms = _basis({**exogenous, **endogenous}, count)
    dual, first_stage = regressors, np.nan
    if endogenous:
        stage = _basis({**exogenous, **instruments}, count)[0]
        loadings = stage.T @ regressors
        if linalg.svdvals(loadings).min() < 1e-7:
            raise InputError(
                "The instruments say nothing about the endogenous variables beyond the covariates. "
                "Choose other instruments."
            )
        dual = stage @ np.linalg.pinv(loadings).T
        on_stage = stage.T @ np.column_stack([column - column.mean() for column in endogenous.values()])
        left = np.maximum([count * column.var() for column in endogenous.values()] - (on_stage**2).sum(axis=0), 1e-300)
        explained = (on_stage[-len(instruments) :] ** 2).mean(axis=0)
        first_stage = float(np.min(explained * (count - stage.shape[1]) / np.maximum(left, 1e-16 * explained)))
    centred = y - y.mean()
    coefficients = dual.T @ centred
    residuals = centred - regressors @ coefficients
    if np.linalg.norm(residuals) <= 1e-10 * np.linalg.norm(centred):
        raise InputError("The covariates fit the field exactly, so no error is left. Remove the one that repeats it.")
    estimate = to_terms @ coefficients
    estimate[0] += y.mean()
    groups = sparse.csr_matrix((np.ones(count), (site, np.arange(count))))
    return Regression(estimate, residuals, dual @ to_terms.T, regressors, dual, groups, first_stage)


def _basis(columns: dict[str, Array], count: int) -> tuple[Array, Array]:
    """An orthonormal basis of the intercept and the columns, and the map from its coefficients to theirs."""
    for name, column in columns.items():
        if np.ptp(column) <= 1e-14 * np.abs(column).max():
            raise InputError("“{name}” is constant, so it repeats the intercept. Remove it.", name=name)
    means = np.array([0.0, *(column.mean() for column in columns.values())])
    centred = np.column_stack([np.ones(count), *columns.values()]) - means
    lengths = np.array([linalg.norm(column) for column in centred.T])  # BLAS's norm does not underflow
    basis, triangle = np.linalg.qr(centred / lengths)
    for index, name in enumerate(columns, 1):
        if abs(triangle[index, index]) < 1e-7:
            shares = linalg.solve_triangular(triangle[:index, :index], triangle[:index, index])
            raise InputError(
                "“{name}” is collinear with {others}: it can be worked out from them. Remove one of these.",
                name=name,
                others=", ".join(f"“{other}”" for other, share in zip(columns, shares[1:]) if abs(share) > 1e-6),
            )
    to_terms = linalg.solve_triangular(triangle, np.eye(len(triangle))) / lengths[:, None]
    to_terms[0] -= means @ to_terms
    return basis, to_terms
