"""The arguments that are single settings: numbers, the seed and the progress."""

from __future__ import annotations

import inspect
from numbers import Real
from typing import Any

import numpy as np

from ..errors import InputError
from ..progress import Progress

SEED_LIMIT = 2**31 - 1  # the largest whole number that a dialog's seed, and NumPy 1 on Windows, can hold


def as_setting(value: Any, parameter: inspect.Parameter, types: list[str]) -> Any:
    """Return a setting as its function takes it, or refuse one of the wrong type. Its range is the function's to check.

    `types` are the names in the parameter's annotation. None stands for a setting's default, except as a seed, where
    NumPy's users would expect other numbers on each run.
    """
    if parameter.name == "seed":
        return _as_seed(value)
    numeric = set(types) <= {"int", "float", "None"}
    if not numeric and types != ["Progress"]:
        return value
    if value is None and parameter.default is not parameter.empty:
        return parameter.default
    if numeric and not _is_number(value):
        raise InputError("{name} must be a number, not {value!r}.", name=parameter.name, value=value)
    if not numeric and not isinstance(value, Progress):
        raise InputError("progress must be a Progress, not {value!r}. Wrap a function in Progress(…).", value=value)
    return value


def _as_seed(seed: Any) -> Any:
    """Return a whole number drawn from a generator, which moves on as it would in SciPy. Other seeds stay."""
    if isinstance(seed, np.random.RandomState):
        return int(seed.randint(SEED_LIMIT))
    if isinstance(seed, (np.random.Generator, np.random.BitGenerator, np.random.SeedSequence)):
        return int(np.random.default_rng(seed).integers(SEED_LIMIT))
    return seed


def _is_number(value: Any) -> bool:
    if isinstance(value, (np.ndarray, np.generic)):
        return value.ndim == 0 and value.dtype.kind in "biuf"
    return isinstance(value, Real)
