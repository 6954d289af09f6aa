"""A well-scaled basis of the regressors, and the errors for those that repeat each other."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy import linalg

from ..arrays import Array
from ..errors import InputError
from .span import Block, without

COLLINEAR = 1e-7  # the share of a column's length that the others must leave


def orthonormal(columns: dict[str, Array], root: Array, absorbed: Sequence[Block]) -> tuple[Array, Array]:
    """Return an orthonormal basis of the regressors, and the matrix that turns its coefficients into theirs.

    Each row is multiplied by its entry of `root`, the square root of the observation's weight. The intercept comes
    first, unless anything is `absorbed`. That holds the intercept, and the basis is then of what it leaves of the
    columns (methods/linear.md, eq. 1).
    """
    for name, column in columns.items():
        if np.ptp(column) <= 1e-14 * np.abs(column).max():
            raise InputError("“{name}” is constant, so it repeats the intercept. Remove it.", name=name)
    design = np.column_stack([np.ones(len(root)), *columns.values()])
    means = np.array([0.0, *(column.mean() for column in columns.values())])
    centred = (design - means) * root[:, None]
    lengths = np.array([linalg.norm(column) for column in centred.T])  # BLAS's norm does not underflow

    kept = slice(1 if absorbed else 0, None)
    names = ["", *columns][kept]  # the intercept has no name
    remainder = without(absorbed, (centred / lengths)[:, kept])
    if not names:
        return remainder, np.empty((0, 0))
    basis, triangle = np.linalg.qr(remainder)
    _require_independent(names, triangle)

    to_terms = linalg.solve_triangular(triangle, np.eye(len(triangle))) / lengths[kept, None]
    if not absorbed:
        to_terms[0] -= means @ to_terms  # the intercept takes back what centring moved into it
    return basis, to_terms


def _require_independent(names: list[str], triangle: Array) -> None:
    """Raise an `InputError` that names the first column which repeats others, from the triangle R of their QR."""
    for index, name in enumerate(names):
        left_by_factors = np.linalg.norm(triangle[:, index])
        if left_by_factors < COLLINEAR:
            raise InputError(
                "“{name}” does not vary within the levels of the factors, so its effect cannot be told from theirs. "
                "Remove it, or the factor that determines it.",
                name=name,
            )
        left_by_earlier_columns = abs(triangle[index, index])
        if left_by_earlier_columns < COLLINEAR:
            coefficients = linalg.solve_triangular(triangle[:index, :index], triangle[:index, index])
            others = [other for other, coefficient in zip(names, coefficients) if other and abs(coefficient) > 1e-6]
            raise InputError(
                "“{name}” is collinear with {others}: it can be worked out from them. Remove one of these.",
                name=name,
                others=", ".join(f"“{other}”" for other in others),
            )


def require_freedom(count: int, parameters: int) -> None:
    """Raise an `InputError` unless so many observations leave at least two degrees of freedom."""
    if count <= parameters + 1:
        raise InputError("There are only {count} observations for this many terms. Remove covariates.", count=count)


def require_error(residuals: Array, centred: Array) -> None:
    """Raise an `InputError` if the residuals are only the rounding error of the `centred` outcome."""
    if np.linalg.norm(residuals) <= 1e-10 * np.linalg.norm(centred):
        raise InputError("The covariates fit the field exactly, so no error is left. Remove the one that repeats it.")
