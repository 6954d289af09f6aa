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
    """A basis of the columns times `root`, and the map from its coefficients to theirs.

    The intercept comes first. If anything is `absorbed` it holds the intercept, and the basis is of what it leaves.
    """
    for name, column in columns.items():
        if np.ptp(column) <= 1e-14 * np.abs(column).max():
            raise InputError("“{name}” is constant, so it repeats the intercept. Remove it.", name=name)
    means = np.array([0.0, *(column.mean() for column in columns.values())])
    centred = (np.column_stack([np.ones(len(root)), *columns.values()]) - means) * root[:, None]
    lengths = np.array([linalg.norm(column) for column in centred.T])  # BLAS's norm does not underflow
    own = slice(1 if absorbed else 0, None)
    left, names = without(absorbed, (centred / lengths)[:, own]), ["", *columns][own]
    if not names:
        return left, np.empty((0, 0))
    basis, triangle = np.linalg.qr(left)
    for index, name in enumerate(names):
        if np.linalg.norm(triangle[:, index]) < COLLINEAR:
            raise InputError(
                "“{name}” does not vary within the levels of the factors, so its effect cannot be told from theirs. "
                "Remove it, or the factor that determines it.",
                name=name,
            )
        if abs(triangle[index, index]) < COLLINEAR:
            shares = linalg.solve_triangular(triangle[:index, :index], triangle[:index, index])
            raise InputError(
                "“{name}” is collinear with {others}: it can be worked out from them. Remove one of these.",
                name=name,
                others=", ".join(f"“{other}”" for other, share in zip(names, shares) if other and abs(share) > 1e-6),
            )
    to_terms = linalg.solve_triangular(triangle, np.eye(len(triangle))) / lengths[own, None]
    if not absorbed:
        to_terms[0] -= means @ to_terms
    return basis, to_terms


def require_freedom(count: int, parameters: int) -> None:
    if count <= parameters + 1:
        raise InputError("There are only {count} observations for this many terms. Remove covariates.", count=count)


def require_error(residuals: Array, centred: Array) -> None:
    if np.linalg.norm(residuals) <= 1e-10 * np.linalg.norm(centred):
        raise InputError("The covariates fit the field exactly, so no error is left. Remove the one that repeats it.")
