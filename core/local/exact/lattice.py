"""The unit of counts and rounded decimals, whose sums can be counted with no rounding at all."""

from __future__ import annotations

from fractions import Fraction

import numpy as np

from ...arrays import Array

NEARLY_WHOLE = 1e-5  # far above what decimal fractions lose in binary, and rarely met by chance
MOST_PARTS = 10_000  # of the smallest gap; a finer lattice would fit on no grid
COMMON = 200  # a value that more than one in this many features have is on the lattice, if there is one


def on_lattice(values: Array) -> tuple[Array, float]:
    """Return the values centred and rescaled, and the share of them that are then whole numbers.

    The unit is one that makes them all whole, or else the common ones. If there is none, it is their range.
    """
    distinct, counts = np.unique(values, return_counts=True)
    median = distinct[np.searchsorted(np.cumsum(counts), len(values) / 2)]
    unit = lattice_unit(distinct)
    if unit:
        return np.rint((values - median) / unit), 1.0

    # The common values may still have a unit, as counts do among which a few are imputed.
    common = distinct[counts > max(1, len(values) // COMMON)]
    unit = lattice_unit(common) if len(common) > 1 else 0.0
    if unit:
        in_units = (values - common[len(common) // 2]) / unit
        whole = np.abs(in_units - np.rint(in_units)) < NEARLY_WHOLE
        return np.where(whole, np.rint(in_units), in_units), float(whole.mean())

    value_range = distinct[-1] - distinct[0]
    return (values - median) / (value_range or 1.0), 0.0


def lattice_unit(distinct: Array) -> float:
    """Return the largest step that divides all the gaps between these sorted values, or 0 if there is none."""
    gaps = np.diff(distinct)
    gaps = gaps[gaps > 1e-14 * np.maximum(np.abs(distinct[1:]), np.abs(distinct[:-1]))]  # smaller is rounding error
    if not len(gaps) or gaps.sum() > 1e12 * gaps.min():  # double precision could not tell such steps apart
        return 0.0
    ratios = gaps / gaps.min()
    parts = 1  # into which the step divides the smallest gap
    while parts <= MOST_PARTS:
        steps = ratios * parts
        misfits = np.flatnonzero(np.abs(steps - np.rint(steps)) > NEARLY_WHOLE)
        if not len(misfits):
            return float(gaps.sum() / np.rint(steps).sum())
        smallest_misfit = Fraction(float(steps[misfits].min())).limit_denominator(MOST_PARTS)
        parts *= max(2, smallest_misfit.denominator)
    return 0.0
