"""What an SCPC run was asked, apart from its data."""

from __future__ import annotations

from dataclasses import dataclass
from numbers import Real

import numpy as np

from ..arrays import Array, require_choice, require_count
from ..errors import InputError
from ..linear.glm import FAMILIES

PATHS = ("auto", "exact", "large")
MODELS = ("linear", *FAMILIES)


@dataclass(frozen=True)
class Settings:
    """The arguments of `scpc` that are no columns, under the same names, and which kinds of column it was given."""

    avg_correlation: float = 0.03
    level: float = 0.95
    null_value: float = 0.0
    conditional: bool = True
    path: str = "auto"
    model: str = "linear"
    difference: bool = False
    conley_cutoff: float = 0.0
    robustness: bool = False
    sensitivity: tuple[float, ...] = ()
    same_components: bool = False
    seed: int = 0
    has_regressors: bool = False  # covariates, endogenous regressors or factors
    has_exposure: bool = False
    weighted: bool = False
    clustered: bool = False

    def __post_init__(self) -> None:
        require_choice("path", self.path, PATHS)
        if not (_is_finite(self.level) and 0 < self.level < 1 and _is_finite(self.null_value)):
            raise InputError("The level must lie between 0 and 1, such as 0.95, and the null value must be finite.")
        for average in (self.avg_correlation, *self.sensitivity):
            if not (_is_finite(average) and 0.001 <= average <= 0.99):
                raise InputError("The average correlation must lie between 0.001 and 0.99. The usual choice is 0.03.")
        require_count("seed", self.seed, 0)
        require_choice("model", self.model, MODELS)
        if not (_is_finite(self.conley_cutoff) and self.conley_cutoff >= 0):
            raise InputError("Conley's cutoff is a distance. Give one above 0, or 0 for no such errors.")

    @property
    def alpha(self) -> float:
        return 1 - self.level

    @property
    def is_plain_mean(self) -> bool:
        """Whether every site has the same influence, so that the conditional interval is the unconditional one."""
        return not (self.has_regressors or self.has_exposure or self.weighted or self.clustered)

    @property
    def uses_conditional(self) -> bool:
        """Whether the conditional critical values are worked out."""
        return bool(self.conditional) and not self.is_plain_mean

    def null_in(self, units: Array) -> Array:
        """Return the null value in each of these units, capped where any estimate would be infinitely far from it."""
        return np.clip([self.null_value / unit for unit in units.tolist()], -1e60, 1e60)


def _is_finite(value: object) -> bool:
    """Return whether the value is one finite number."""
    if isinstance(value, np.ndarray) and not value.ndim:
        value = value.item()
    return isinstance(value, Real) and bool(np.isfinite(float(value)))
