"""The wrapper that `core/__init__.py` puts around every public function.

It knows an argument by its name or its annotation, so a new function needs only to follow the others. Inside `core`,
functions import each other from their own modules. A call is therefore converted once, and warns once.
"""

from __future__ import annotations

import functools
import inspect
from typing import Any, Callable

from ..errors import Message, warn
from ..inference.result import Result
from ..missing import with_nan
from .coordinates import LOCATION_PARAMETERS, read_locations
from .graphs import as_weights
from .row_order import warn_of_differing_orders
from .settings import as_setting


def for_callers(function: Callable[..., Any], module: str) -> Callable[..., Any]:
    """Return the function as `module` offers it, with the same signature and docstring."""
    signature = inspect.signature(function)

    @functools.wraps(function)
    def public(*positional: Any, **named: Any) -> Any:
        given = signature.bind(*positional, **named).arguments
        result = function(**_converted(given, signature))
        for text in dict.fromkeys(map(str, _warnings_of(result))):
            warn(text)
        return result

    public.__module__ = module  # where pickle looks for it, to send it to another process
    return public


def _converted(given: dict[str, Any], signature: inspect.Signature) -> dict[str, Any]:
    """Return the arguments in the forms that the functions themselves take."""
    warn_of_differing_orders(given)
    arguments = dict(given)
    for name in LOCATION_PARAMETERS:
        if name in given:
            arguments.update(read_locations(name, given, optional=signature.parameters[name].default is None))
    return {name: _converted_argument(value, signature.parameters[name]) for name, value in arguments.items()}


def _converted_argument(value: Any, parameter: inspect.Parameter) -> Any:
    if value is None and parameter.default is None:
        return None
    types = str(parameter.annotation).split(" | ")
    if "Weights" in types:
        return as_weights(value)
    return as_setting(with_nan(value), parameter, types)


def _warnings_of(result: Any) -> list[Message]:
    return list(result.warnings) if isinstance(result, Result) else []
