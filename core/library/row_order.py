"""A check that labelled arguments are in one order. Arguments are always paired by position, as in PySAL."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from ..errors import warn


def warn_of_differing_orders(arguments: Mapping[str, Any]) -> None:
    """Warn if two arguments have the same labels in different orders, as after sorting a table but not its graph."""
    first_with_labels: dict[frozenset[Any], tuple[str, list[Any]]] = {}
    for name, argument in arguments.items():
        for labels in _row_labels(argument):
            first_name, first_labels = first_with_labels.setdefault(frozenset(labels), (name, labels))
            if labels != first_labels and len(labels) == len(first_labels):
                warn(
                    f"`{first_name}` and `{name}` have the same row labels in different orders, but rows are paired "
                    "by position. Put them in one order, for example with .loc or .reindex."
                )
                return


def _row_labels(argument: Any) -> Iterator[list[Any]]:
    """Yield the labels of the argument's rows, or of each column that it holds, where there are any."""
    if hasattr(argument, "iloc"):  # a Series or a DataFrame
        yield list(argument.index)
    elif hasattr(argument, "unique_ids"):  # a Graph
        yield list(argument.unique_ids)
    elif hasattr(argument, "id_order"):  # a W, whose ids 0, 1, 2, … are mostly positions and not the table's labels
        ids = list(argument.id_order or ())
        if ids != list(range(len(ids))):
            yield ids
    elif isinstance(argument, Mapping):
        for column in argument.values():
            yield from _row_labels(column)
    elif isinstance(argument, (list, tuple)) and argument and hasattr(argument[0], "iloc"):
        for column in argument:
            yield from _row_labels(column)
