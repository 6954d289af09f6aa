"""The parameters that both scans share, and the places that they scan."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...core.arrays import Array
from ...core.geometry.ellipsoid import Surface
from ...core.geometry.sameness import place_numbers
from ...core.progress import Progress
from ...core.scan.windows import WINDOWS
from ...core.weights.recipe import require_geometry
from ..framework import parameters as define
from ..framework.run import Run
from ..framework.translation import tr
from ..inputs.layer import Layer


def scan_parameters() -> list[Any]:
    share = tr("Largest share of the cases (0 = automatic)")
    return [
        define.real("MAX_RADIUS", tr("Largest radius in metres (0 = no limit)"), 0, minValue=0),
        *define.advanced(
            define.real("MAX_SHARE", share, 0, minValue=0, maxValue=0.5),
            define.choice("WINDOWS", tr("Circles to try"), tr("Automatic"), tr("Every circle")),
            define.whole("REPLICATES", tr("Simulated maps"), 999, 19, 99_999),
            define.seed(),
            define.level(),
        ),
    ]


def scan_outputs() -> dict[str, str]:
    return {"SIGNIFICANT": tr("Significant clusters"), "EXCEPTIONAL": tr("Exceptional clusters")}


def scan_settings(run: Run) -> dict[str, Any]:
    return {
        "max_share": run.number("MAX_SHARE"),
        "max_radius": run.number("MAX_RADIUS"),
        "windows": run.option("WINDOWS", WINDOWS),
        "replicates": run.integer("REPLICATES"),
        "seed": run.integer("SEED"),
        "alpha": run.number("ALPHA"),
    }


def scan_points(layer: Layer, until: float) -> tuple[Array, Surface]:
    """Each feature's centroid, which is the very same for all that have one geometry."""
    shapes = require_geometry(layer.shapes)

    def locate(progress: Progress) -> tuple[Array, Surface]:
        rows = np.flatnonzero(shapes.present)
        place = place_numbers(shapes, rows)
        centres, surface = shapes.subset(rows[np.unique(place, return_index=True)[1]]).locations(progress)
        points = np.full((len(shapes), 2), np.nan)
        points[rows] = centres[place]
        return points, surface

    return layer.compute(locate, until)
