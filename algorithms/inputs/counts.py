"""Counts of cases from a layer, and the screening that needs the layer's other fields and its shapes."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...core.arrays import Array
from ...core.counts.denominators import uneven_levels
from ...core.counts.repeats import nested_areas, rows_of_totals
from ...core.counts.screening import screen
from ...core.counts.table import CountTable
from ...core.errors import InputError
from ..framework import parameters as define
from ..framework.translation import tr
from .fields import Fields
from .layer import Layer

SAMPLE = 500  # rows, which tell whether a field holds a few categories
MOST_CATEGORIES = 30


def blanks_parameter() -> Any:
    return define.choice("BLANKS", tr("A blank count means"), tr("Unknown"), tr("Zero"), optional=True)


def case_counts(fields: Fields, name: str) -> Array:
    """Return a field of cases or controls, with NaN for what is unknown.

    `BLANKS` can make a blank a zero. A marker or a code for a missing value is unknown whatever it says.
    """
    run = fields.run
    counts = fields.amounts(name, gaps=True)
    if run.option("BLANKS", (False, True)):
        blank = np.array([label is None or not str(label).strip() for label in fields.layer.labels(name)])
        counts[blank] = 0
        if blank.any():
            text = tr("Blanks in “{field}”, which were read as zero: {count}.")
            run.remark(text.format(field=name, count=int(blank.sum())))
    if np.isnan(counts).all():
        raise InputError("The field “{field}” has no values. Check the join, or choose another field.", field=name)
    fields.count_missing(name, np.isnan(counts))
    return counts


def check_totals(layer: Layer, table: CountTable) -> None:
    """Warn of rows that hold the totals of other rows, and of places that lack some of the others' rows."""
    if not np.ptp(table.cases[table.rows]):  # a list of single cases has none
        return
    categories = _categories(layer)
    shapes = layer.shapes
    doubt = layer.compute(lambda _: rows_of_totals(table, categories) or (shapes and nested_areas(table, shapes)), 0)
    if not (doubt or layer.run.doubts):  # rows of no cases that were left out have been named already
        doubt = layer.compute(lambda _: uneven_levels(table, categories), 0)
    layer.note([doubt] if doubt else [])


def rate_table(layer: Layer, cases: Array, base: Array, pvalues: Array, stacked: bool) -> CountTable:
    """Return the table of a map of rates, and warn of its faults. Of `stacked` copies the user was told already."""
    if layer.shapes is None:  # the rows then stand in a line
        points = np.column_stack([np.arange(len(layer)), np.zeros(len(layer))])
    else:
        points = layer.shapes.middles.copy()
    nobody = np.array([label in (0, "0") for label in layer.labels(layer.run.text("BASE_FIELD"))])
    points[np.isnan(pvalues) & (nobody | ~np.isnan(cases + base))] = np.nan  # left out, and not for a blank
    table = layer.compute(lambda _: CountTable.of(points, cases, base), 0)
    if not stacked:
        layer.note(layer.compute(lambda progress: screen(table, progress=progress), 0))
        check_totals(layer, table)
    return table


def _categories(layer: Layer) -> dict[str, list[Any]]:
    """Return the fields that have only a few values, one of which may mark the rows of totals."""
    sample = np.sort(np.random.default_rng(0).permutation(len(layer))[:SAMPLE])
    return {
        name: layer.labels(name)
        for name in layer.fields.names()
        if 2 <= len(set(layer.labels(name, sample))) <= MOST_CATEGORIES
    }
