"""From the caller's arrays to complete observations and their sites."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Array, numbers, require_variation, tamed
from ..errors import InputError, Row
from ..geometry.canonical import CanonicalPoints, canonical_points, cartesian
from ..geometry.ellipsoid import Surface
from ..geometry.shapes import point_array
from ..labels import class_codes
from ..linear.columns import Factor

LEAST_SITES = 5


@dataclass(frozen=True)
class Columns:
    """Fields that have one role, each in a unit that is 1 unless its values are extreme."""

    values: dict[str, Array]
    units: list[float]

    @classmethod
    def of(cls, columns: dict[str, Array], rows: Array) -> Columns:
        pairs = {name: tamed(column[rows]) for name, column in columns.items()}
        return cls({name: column for name, (column, _) in pairs.items()}, [unit for _, unit in pairs.values()])


@dataclass(frozen=True)
class Given:
    """A value per row of the caller's, with NaN for what is missing."""

    y: Array
    points: Array
    geographic: Surface
    covariates: dict[str, Array]
    endogenous: dict[str, Array]
    instruments: dict[str, Array]
    means: dict[str, Array]  # the fields whose means are tested jointly
    factors: list[Factor]
    cluster: Array | None
    weight: Array | None
    model: str = "linear"
    exposure: Array | None = None


@dataclass(frozen=True)
class Observations:
    """The rows that have every value and a location."""

    count: int  # of all rows
    rows: Array
    y: Array
    unit: float  # in which `y` is given here
    covariates: Columns
    endogenous: Columns
    instruments: Columns
    means: Columns
    factors: list[Factor]
    root: Array | None  # of the weights, scaled to at most 1
    places: Array  # on a plane, or on the unit sphere
    site: Array  # of each observation
    sites: CanonicalPoints
    model: str
    offset: Array  # the exposure's logarithm, or 0
    largest_weight: float


def locations(coordinates: Any, geographic: Surface, count: int) -> Array:
    return np.column_stack([numbers(axis, count) for axis in point_array(coordinates, geographic).T])


def codes_of(labels: Any, count: int) -> Array | None:
    return None if labels is None else numbers(class_codes(labels)[0], count)


def usable_weights(weights: Any, count: int) -> Array | None:
    """A weight of 0 counts as missing."""
    if weights is None:
        return None
    weight = numbers(weights, count)
    if (weight < 0).any():
        row = int(np.nanargmin(weight))
        raise InputError(
            "A weight cannot be negative, but it is {value:g} for {feature}. If that is a no-data code, add it to the "
            "missing values (MISSING_VALUES).",
            value=weight[row],
            feature=Row(row),
        )
    return np.where(weight == 0, np.nan, weight)


def complete_rows(given: Given) -> Array:
    roles = (given.covariates, given.endogenous, given.instruments, given.means)
    columns = [given.y, *given.points.T, *(column for role in roles for column in role.values())]
    columns += [factor.codes for factor in given.factors]
    columns += [column for column in (given.cluster, given.weight, given.exposure) if column is not None]
    return np.flatnonzero(~np.isnan(columns).any(axis=0))


def observations(given: Given) -> Observations:
    """A cluster sits at the mean of its members."""
    rows = complete_rows(given)
    cluster = rows if given.cluster is None else given.cluster[rows]
    _, member_of, sizes = np.unique(cluster, return_inverse=True, return_counts=True)
    if len(sizes) < LEAST_SITES:
        raise InputError(
            "There are too few locations: SCPC needs at least {least} with every value, and has {count}. "
            "Use more features, or a finer cluster field.",
            least=LEAST_SITES,
            count=len(sizes),
        )
    require_variation(given.y[rows])
    (outcome, unit), places = tamed(given.y[rows]), cartesian(given.points[rows], given.geographic)
    centres = np.column_stack([np.bincount(member_of, axis) / sizes for axis in places.T])
    sites = canonical_points(centres, given.geographic, np.bincount(member_of, outcome) / sizes)
    root = None if given.weight is None else np.sqrt(given.weight[rows])
    return Observations(
        count=len(given.y),
        rows=rows,
        y=outcome,
        unit=unit,
        covariates=Columns.of(given.covariates, rows),
        endogenous=Columns.of(given.endogenous, rows),
        instruments=Columns.of(given.instruments, rows),
        means=Columns.of(given.means, rows),
        factors=[factor.among(rows) for factor in given.factors],
        root=None if root is None else np.maximum(root / root.max(), 1e-50),
        places=places,
        site=np.argsort(sites.order)[member_of],
        sites=sites,
        model=given.model,
        offset=np.zeros(len(rows)) if given.exposure is None else np.log(given.exposure[rows]),
        largest_weight=1.0 if root is None else float(root.max() ** 2),
    )
