"""Finding the unit of counts and rounded decimals, whose sums can be counted with no rounding at all."""

from __future__ import annotations

from fractions import Fraction

import numpy as np

from ...arrays import Array

NEARLY_WHOLE = 1e-5  # far above what decimal fractions lose in binary, and rarely met by chance
MOST_PARTS = 10_000  # of the smallest gap; a finer lattice would fit on no grid
COMMON = 200  # a value that more than one in this many features have is on the lattice, if there is one


def on_lattice(values: Array) -> tuple[Array, float]:
    """The values from their median, in the unit that makes them whole if there is one, and the share that are whole."""
    distinct, counts = np.unique(values, return_counts=True)
    middle = distinct[np.searchsorted(np.cumsum(counts), len(values) / 2)]
    if unit := lattice_unit(distinct):
        return np.rint((values - middle) / unit), 1.0
    common = distinct[counts > max(1, len(values) // COMMON)]
    if len(common) > 1 and (unit := lattice_unit(common)):
        units = (values - common[len(common) // 2]) / unit  # counts with a few imputed values, say
        whole = np.abs(units - np.rint(units)) < NEARLY_WHOLE
        return np.where(whole, np.rint(units), units), float(whole.mean())
    return (values - middle) / (distinct[-1] - distinct[0] or 1.0), 0.0


def lattice_unit(distinct: Array) -> float:
    """The largest step of which all the gaps between these sorted values are multiples; 0 if there is none."""
    gaps = np.diff(distinct)
    gaps = gaps[gaps > 1e-14 * np.maximum(np.abs(distinct[1:]), np.abs(distinct[:-1]))]  # smaller is rounding error
    if not len(gaps) or gaps.sum() > 1e12 * gaps.min():  # double precision could not tell such steps apart
        return 0.0
    ratios, parts = gaps / gaps.min(), 1
    while parts <= MOST_PARTS:
        steps = ratios * parts
        misfits = np.flatnonzero(np.abs(steps - np.rint(steps)) > NEARLY_WHOLE)
        if not len(misfits):
            return float(gaps.sum() / np.rint(steps).sum())
        parts *= max(2, Fraction(float(steps[misfits].min())).limit_denominator(MOST_PARTS).denominator)
    return 0.0
