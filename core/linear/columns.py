"""A caller's covariates and factors, by name."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Array, numbers
from ..errors import InputError
from ..labels import class_codes

MOST_EXPANDED = 20  # levels, up to which each has a term. Months and regions do; more would bury the covariates
MOST_LEVELS = 0.75  # per observation. Beyond it most levels have one observation, which then tells nothing


@dataclass(frozen=True)
class Factor:
    """A field of categories, each of which has an effect of its own."""

    name: str
    codes: Array  # each observation's place among the levels; NaN if it is missing
    levels: list[Any]

    def among(self, rows: Array) -> Factor:
        """Return the factor for these rows, none of which may be missing, without the levels that they lack."""
        present, codes = np.unique(self.codes[rows].astype(np.int64), return_inverse=True)
        if len(present) == 1:
            raise InputError(
                "The factor “{name}” has only one level, “{level}”, among the features that take part. Remove it.",
                name=self.name,
                level=self.levels[present[0]],
            )
        if len(present) > MOST_LEVELS * len(rows):
            raise InputError(
                "The factor “{name}” has {count} levels among {features} features, so it looks like an id or a "
                "measurement. Choose a field of categories, or make it a covariate.",
                name=self.name,
                count=len(present),
                features=len(rows),
            )
        return Factor(self.name, codes, [self.levels[code] for code in present])

    @property
    def absorbed(self) -> bool:
        """Whether the levels are too many to have a term each, so that their effects are projected out."""
        return len(self.levels) > MOST_EXPANDED

    @property
    def reference(self) -> Any:
        """The commonest level, against which the others are measured best. Of several, it is the first."""
        return self.levels[np.argmax(np.bincount(self.codes))]

    def terms(self) -> dict[str, int]:
        """Return the code of each level that has a term, by the term's name."""
        if self.absorbed:
            return {}
        reference_code = self.levels.index(self.reference)
        return {f"{self.name} = {level}": code for code, level in enumerate(self.levels) if code != reference_code}

    def dummies(self) -> dict[str, Array]:
        """Return each term's column, which is 1 at its level and 0 elsewhere."""
        return {term: 1.0 * (self.codes == code) for term, code in self.terms().items()}


def named_columns(table: Any, prefix: str, count: int) -> dict[str, Array]:
    """Return columns of numbers by their names. Those of an array are numbered after the prefix: x1, x2, …"""
    return {name: numbers(column, count) for name, column in _named(table, prefix).items()}


def named_factors(table: Any, count: int) -> list[Factor]:
    """Return a factor for each column of labels. Those of an array are called f1, f2, …"""
    coded = {name: class_codes(column) for name, column in _named(table, "f", object).items()}
    return [Factor(name, numbers(codes, count), levels) for name, (codes, levels) in coded.items()]


def _named(table: Any, prefix: str, dtype: type | None = None) -> dict[str, Any]:
    """Return the columns of a mapping, a data frame or an array by name. None has no columns."""
    if table is None:
        return {}
    if isinstance(table, Mapping) or hasattr(table, "columns"):
        return {str(name): table[name] for name in table}
    if isinstance(table, (list, tuple)) and len({np.shape(row) for row in table}) > 1:
        raise InputError("The rows of a table must all have the same length. Give a value per feature and column.")
    array = np.asarray(table, dtype=dtype)
    if not array.size:
        return {}
    columns = array.T if array.ndim > 1 else [array]
    return {f"{prefix}{index}": column for index, column in enumerate(columns, 1)}
