"""The neighbour parameters, and the weights that they ask for."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import QgsProcessingParameterFile

from ...core.arrays import Array
from ...core.errors import InputError
from ...core.weights.files import BY_POSITION, parse_weights
from ...core.weights.graph import Weights
from ...core.weights.participants import participants
from ...core.weights.recipe import RULES, WEIGHTINGS, Neighbourhood, Recipe, neighbourhood
from ..framework import parameters as define
from ..framework.run import Run
from ..framework.translation import tr
from .layer import Layer


def neighbour_parameters() -> list[Any]:
    rules = [
        tr("Automatic (queen for polygons, otherwise nearest)"),
        tr("Queen contiguity"),
        tr("Rook contiguity"),
        tr("K nearest"),
        tr("Distance band"),
        tr("Weights file"),
    ]
    weightings = [
        tr("Row-standardised"),
        tr("Binary"),
        tr("Inverse distance"),
        tr("Shared border length"),
        tr("As in the weights file"),
    ]
    return [
        define.choice("NEIGHBOURS", tr("Neighbours"), *rules),
        *define.advanced(
            define.whole("ORDER", tr("Contiguity order"), 1, 1),
            define.whole("K", tr("Number of nearest neighbours"), 8, 1),
            define.real("DISTANCE", tr("Distance in metres (0 = automatic)"), 0, minValue=0),
            define.real("SNAP", tr("Snap distance in metres"), 0, minValue=0),
            QgsProcessingParameterFile(
                "WEIGHTS_FILE", tr("Weights file"), optional=True, fileFilter="GAL, GWT (*.gal *.gwt *.GAL *.GWT)"
            ),
            define.field("ID_FIELD", tr("Id field for weights files"), optional=True),
            define.choice("WEIGHTING", tr("Weighting"), *weightings),
            define.switch("STANDARDISE", tr("Row-standardise distance and border weights too"), False),
            define.choice("ISLANDS", tr("Islands"), tr("Leave out"), tr("Link to the nearest feature")),
        ),
    ]


def find_neighbours(
    run: Run, layer: Layer, *columns: Array | None, until: float = 0.3, binary: bool = False
) -> Neighbourhood:
    """The neighbours among the features with a value in every column. `binary` replaces the default weighting."""
    recipe = Recipe(
        rule=run.option("NEIGHBOURS", RULES),
        order=run.integer("ORDER"),
        k=run.integer("K"),
        distance=run.number("DISTANCE"),
        snap=run.number("SNAP"),
        weighting=run.option("WEIGHTING", WEIGHTINGS),
        standardise=run.flag("STANDARDISE"),
        link_islands=run.option("ISLANDS", (False, True)),
    )
    if binary and recipe.weighting == "row":
        recipe = replace(recipe, weighting="binary")
    given = _weights_from_file(run, layer, recipe) if recipe.rule == "file" else None
    known = np.ones(len(layer), dtype=bool)
    for column in columns:
        if column is not None:
            known &= ~np.isnan(column)
    found = run.compute(lambda progress: neighbourhood(recipe, layer.shapes, known, given, progress), until)
    run.info(tr("Neighbours: {description}.").format(description=describe(run, layer, found)))
    run.note(found.notes)
    _warn_of_unused(run, found.recipe)
    return found


def analysed_neighbours(run: Run, layer: Layer, *columns: Array | None, binary: bool = False) -> Neighbourhood:
    """`find_neighbours` for a test, with the islands counted in the log."""
    found = find_neighbours(run, layer, *columns, binary=binary)
    if islands := len(found.usable) - len(participants(found.weights, least=0)[0]):
        run.warn(tr("Islands (features without neighbours), which take no part: {count}.").format(count=islands))
    return found


def describe(run: Run, layer: Layer, found: Neighbourhood) -> str:
    recipe = found.recipe
    rule = {
        "queen": tr("queen contiguity of order {order}"),
        "rook": tr("rook contiguity of order {order}"),
        "nearest": tr("the {k} nearest"),
        "band": tr("within {distance:.10g} {unit}"),
        "file": tr("from {file}"),
    }[recipe.rule]
    values = {**vars(recipe), "unit": layer.unit, "file": Path(run.text("WEIGHTS_FILE")).name}
    weighting = run.algorithm.parameterDefinition("WEIGHTING").options()[WEIGHTINGS.index(recipe.weighting)]
    return f"{rule.format(**values)}, {weighting.lower()}"


def _weights_from_file(run: Run, layer: Layer, recipe: Recipe) -> Weights:
    path, id_field = run.text("WEIGHTS_FILE"), run.text("ID_FIELD")
    if not path:
        raise InputError("The neighbours are to come from a weights file, but none is given. Choose a GAL or GWT file.")
    content = run.compute(lambda progress: parse_weights(path, progress), 0.2)
    run.note(content.notes)
    named = [name for name in layer.fields.names() if "_".join(name.split()).lower() == content.id_field.lower()]
    if not id_field and named:
        id_field = named[0]
        run.info(tr("The weights file's header names the id field “{field}”, which was used.").format(field=id_field))
    if id_field:
        weights = content.matched(layer.labels(id_field))
    else:
        weights = content.by_position(len(layer))
        run.note([BY_POSITION])
    if recipe.weighting in ("row", "as_given") and not weights.equal_within_rows:
        run.warn(
            tr(
                "The file's third column was used as weights. GeoDa often writes distances there: if this file "
                "has those, choose binary or inverse-distance weighting."
            )
        )
    return weights


def _warn_of_unused(run: Run, recipe: Recipe) -> None:
    contiguous = recipe.rule in ("queen", "rook")
    unused = {
        "ORDER": recipe.order > 1 and not contiguous,
        "SNAP": recipe.snap > 0 and not contiguous,
        "K": recipe.k != 8 and recipe.rule != "nearest",
        "DISTANCE": recipe.distance > 0 and recipe.rule != "band",
        "WEIGHTS_FILE": bool(run.text("WEIGHTS_FILE")) and recipe.rule != "file",
    }
    for name in filter(unused.get, unused):
        label = run.algorithm.parameterDefinition(name).description()
        run.warn(tr("“{setting}” is set, but the chosen kind of neighbours does not use it.").format(setting=label))
    if recipe.weighting == "border" and recipe.rule == "queen":
        run.warn(tr("Polygons that meet only at a corner share no border, so with this weighting they are not linked."))
