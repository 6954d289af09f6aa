"""The neighbour parameters, and the weights that they ask for."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingParameterFile

from ...core.weights.files import READABLE
from ...core.weights.participants import participants
from ...core.weights.recipe import RULES, WEIGHTINGS, Neighbourhood, Recipe, neighbourhood
from ..framework import parameters as define
from ..framework.figures import length_text
from ..framework.run import Run
from ..framework.translation import tr
from .copies import check_copies
from .fields import Fields
from .weights_file import weights_from_file


def neighbour_parameters() -> list[Any]:
    rules = [
        tr("Automatic (queen for polygons, otherwise nearest)"),
        tr("Queen contiguity"),
        tr("Rook contiguity"),
        tr("K nearest"),
        tr("Distance band"),
        tr("Weights file"),
        tr("Natural neighbours (Delaunay)"),
    ]
    weightings = [
        tr("Row-standardised"),
        tr("Binary"),
        tr("Inverse distance"),
        tr("Shared border length"),
        tr("As in the weights file"),
        tr("Bisquare kernel"),
        tr("Gaussian kernel"),
    ]
    patterns = " ".join(f"*.{ending} *.{ending.upper()}" for ending in READABLE)
    return [
        define.choice("NEIGHBOURS", tr("Neighbours"), *rules),
        define.whole("K", tr("K, for k nearest"), 8, 1),
        define.real("DISTANCE", tr("Distance band in metres (0 = automatic)"), 0, minValue=0),
        QgsProcessingParameterFile(
            "WEIGHTS_FILE", tr("Weights file"), optional=True, fileFilter=f"GAL, GWT, KWT, SWM ({patterns})"
        ),
        *define.advanced(
            define.whole("ORDER", tr("Contiguity order"), 1, 1),
            define.real("SNAP", tr("Snap distance in metres"), 0, minValue=0),
            define.whole("MIN_NEIGHBOURS", tr("Least number of neighbours in the band"), 0, 0, optional=True),
            define.field("ID_FIELD", tr("Id field for weights files"), optional=True),
            define.choice("WEIGHTING", tr("Weighting"), *weightings),
            define.switch("STANDARDISE", tr("Row-standardise distance, border and kernel weights too"), False),
            define.choice("ISLANDS", tr("Islands"), tr("Leave out"), tr("Link to the nearest feature")),
        ),
    ]


def find_neighbours(fields: Fields, until: float = 0.3, binary: bool = False) -> Neighbourhood:
    """The neighbours among the features with a value in every field read. `binary` replaces the default weighting."""
    run, layer = fields.run, fields.layer
    recipe = Recipe(
        rule=run.option("NEIGHBOURS", RULES),
        order=run.integer("ORDER"),
        k=run.integer("K"),
        distance=run.number("DISTANCE"),
        min_neighbours=run.integer("MIN_NEIGHBOURS"),
        snap=run.number("SNAP"),
        weighting=run.option("WEIGHTING", WEIGHTINGS),
        standardise=run.flag("STANDARDISE"),
        link_islands=run.option("ISLANDS", (False, True)),
    )
    if binary and recipe.weighting == "row":
        recipe = replace(recipe, weighting="binary")
    given, id_field = weights_from_file(fields, recipe.weighting) if recipe.rule == "file" else (None, "")
    check_copies(fields)
    found = run.compute(lambda progress: neighbourhood(recipe, layer.shapes, fields.known, given, progress), until)
    run.info(tr("Neighbours: {description}.").format(description=describe(run, layer.unit, found)))
    layer.note(found.notes)
    _warn_of_unused(run, found.recipe)
    run.skip(ISLANDS=not (recipe.link_islands or len(found.weights.islands) > len(layer) - len(found.usable)))
    return replace(found, id_field=id_field)


def analysed_neighbours(fields: Fields, binary: bool = False) -> Neighbourhood:
    """`find_neighbours` for a test, with the islands counted in the log."""
    found = find_neighbours(fields, binary=binary)
    if islands := len(found.usable) - len(participants(found.weights, least=0)[0]):
        fields.run.warn(tr("Islands (features without neighbours), which take no part: {count}.").format(count=islands))
    return found


def describe(run: Run, unit: str, found: Neighbourhood) -> str:
    recipe = found.recipe
    rule = {
        "queen": tr("queen contiguity of order {order}"),
        "rook": tr("rook contiguity of order {order}"),
        "nearest": tr("the {k} nearest"),
        "band": tr("within {distance}"),
        "file": tr("from {file}"),
        "natural": tr("natural neighbours"),
    }[recipe.rule]
    if recipe.rule == "band" and recipe.min_neighbours:
        rule = tr("within {distance}, or else the {min_neighbours} nearest")
    values = {
        **vars(recipe),
        "distance": length_text(recipe.distance, unit),
        "file": Path(run.text("WEIGHTS_FILE")).name,
    }
    weighting = run.algorithm.parameterDefinition("WEIGHTING").options()[WEIGHTINGS.index(recipe.weighting)]
    return f"{rule.format(**values)}, {weighting.lower()}"


def _warn_of_unused(run: Run, recipe: Recipe) -> None:
    contiguous = recipe.rule in ("queen", "rook")
    unused = {
        "ORDER": recipe.order > 1 and not contiguous,
        "SNAP": recipe.snap > 0 and not contiguous,
        "K": recipe.k != 8 and recipe.rule != "nearest",
        "DISTANCE": recipe.distance > 0 and recipe.rule != "band",
        "MIN_NEIGHBOURS": recipe.min_neighbours > 0 and recipe.rule != "band",
        "WEIGHTS_FILE": bool(run.text("WEIGHTS_FILE")) and recipe.rule != "file",
    }
    run.skip(ORDER=not contiguous, SNAP=not contiguous, K=recipe.rule != "nearest", WEIGHTS_FILE=recipe.rule != "file")
    run.skip(DISTANCE=recipe.rule != "band", MIN_NEIGHBOURS=recipe.rule != "band")
    run.skip(STANDARDISE=recipe.weighting == "row" or (recipe.weighting == "binary" and not recipe.standardise))
    run.skip(ID_FIELD=recipe.rule != "file" and not run.algorithm.parameterDefinition("OUTPUT_FILE"))
    for name in filter(unused.get, unused):
        label = run.algorithm.parameterDefinition(name).description()
        run.warn(tr("“{setting}” is set, but the chosen kind of neighbours does not use it.").format(setting=label))
    if recipe.weighting == "border" and recipe.rule == "queen":
        run.warn(tr("Polygons that meet only at a corner share no border, so with this weighting they are not linked."))
