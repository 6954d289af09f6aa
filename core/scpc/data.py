"""From the caller's arrays to complete observations and their sites."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Array, numbers, require_variation, tamed
from ..errors import InputError
from ..geometry.shapes import point_array
from ..labels import class_codes
from .sites import Sites, cartesian, make_sites

LEAST_SITES = 5


@dataclass(frozen=True)
class Observations:
    """The rows that have every value and a location."""

    count: int  # of all rows
    rows: Array
    y: Array
    groups: list[dict[str, Array]]
    site: Array  # of each observation
    sites: Sites
    unit: float  # in which `y` is given here; 1 unless its values are extreme
    units: list[list[float]]  # likewise, of each group's columns


def named_columns(table: Any, prefix: str, count: int) -> dict[str, Array]:
    """Columns from a mapping or a data frame by their names, or from an array as x1, x2, …"""
    if table is None:
        return {}
    if isinstance(table, Mapping) or hasattr(table, "columns"):
        return {str(name): numbers(table[name], count) for name in table}
    array = np.asarray(table)
    columns = array.T if array.ndim > 1 else [array] * bool(array.size)
    return {f"{prefix}{index}": numbers(column, count) for index, column in enumerate(columns, 1)}


def observations(
    y: Array, groups: list[dict[str, Array]], coordinates: Any, geographic: bool, clusters: Any
) -> Observations:
    """A cluster sits at the mean of its members."""
    points = point_array(coordinates, geographic)
    count = len(y)
    cluster = np.arange(count, dtype=float) if clusters is None else numbers(class_codes(clusters)[0], count)
    columns = [y, cluster, *(numbers(axis, count) for axis in points.T)]
    rows = np.flatnonzero(~np.isnan(columns + [column for group in groups for column in group.values()]).any(axis=0))
    _, member_of, sizes = np.unique(cluster[rows], return_inverse=True, return_counts=True)
    if len(sizes) < LEAST_SITES:
        raise InputError(
            "There are too few locations: SCPC needs at least {least} with every value, and has {count}. "
            "Use more features, or a finer cluster field.",
            least=LEAST_SITES,
            count=len(sizes),
        )
    require_variation(y[rows])
    outcome, unit = tamed(y[rows])
    centres = np.column_stack([np.bincount(member_of, axis) / sizes for axis in cartesian(points[rows], geographic).T])
    sites = make_sites(centres, geographic, np.bincount(member_of, outcome) / sizes)
    pairs = [{name: tamed(column[rows]) for name, column in group.items()} for group in groups]
    kept = [{name: column for name, (column, _) in group.items()} for group in pairs]
    units = [[own for _, own in group.values()] for group in pairs]
    return Observations(count, rows, outcome, kept, np.argsort(sites.order)[member_of], sites, unit, units)
