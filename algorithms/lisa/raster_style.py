"""The codes of a class raster, and the rasters' renderers."""

from __future__ import annotations

from typing import Any, Callable

from qgis.core import QgsColorRampShader, QgsPalettedRasterRenderer, QgsRasterShader, QgsSingleBandPseudoColorRenderer
from qgis.PyQt.QtGui import QColor

from ..framework.qgis_compat import DISCRETE
from ..presentation import legends
from ..presentation.classes import MapClasses

# The first five are GeoDa's, for Moran and for Gi.
CODES = {
    "NS": 0,
    "HH": 1,
    "LL": 2,
    "LH": 3,
    "HL": 4,
    "hot": 1,
    "cold": 2,
    "other": 5,
    "negative": 6,
    "cluster": 7,
    "dispersed": 8,
    "outside": 9,
    "isolated": 10,
}
NO_DATA = 255
ADJUSTED_BAND = 2


def class_renderer(classes: MapClasses) -> Callable[[Any], Any]:
    """Return what makes the renderer of the classes from a data provider. It keeps no array of cells alive."""
    looks = [(CODES[entry.key], entry.colour, entry.counted) for entry in classes.entries]

    def renderer(provider: Any) -> Any:
        palette = [QgsPalettedRasterRenderer.Class(code, QColor(colour), label) for code, colour, label in looks]
        return QgsPalettedRasterRenderer(provider, 1, palette)

    return renderer


def significance_renderer(alpha: float, correction: str) -> Callable[[Any], Any]:
    """Return what makes the renderer of the adjusted p-values from a data provider."""
    levels = legends.significance_levels(alpha, correction)
    steps = [*reversed(levels), (float("inf"), *legends.untested_classes()["NS"])]

    def renderer(provider: Any) -> Any:
        ramp = QgsColorRampShader(0, 1)
        ramp.setColorRampType(DISCRETE)
        items = [QgsColorRampShader.ColorRampItem(top, QColor(colour), label) for top, colour, label in steps]
        ramp.setColorRampItemList(items)
        shader = QgsRasterShader(0, 1)
        shader.setRasterShaderFunction(ramp)
        by_level = QgsSingleBandPseudoColorRenderer(provider, ADJUSTED_BAND, shader)
        by_level.setClassificationMin(0)
        by_level.setClassificationMax(1)
        return by_level

    return renderer
