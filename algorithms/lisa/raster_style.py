"""The codes of a class raster, and the rasters' renderers."""

from __future__ import annotations

from typing import Any, Callable

from qgis.core import QgsColorRampShader, QgsPalettedRasterRenderer, QgsRasterShader, QgsSingleBandPseudoColorRenderer
from qgis.PyQt.QtGui import QColor

from ..framework.qgis_compat import DISCRETE
from ..framework.translation import tr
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
    entries = [(CODES[entry.key], entry.colour, entry.counted) for entry in classes.entries]
    return lambda provider: QgsPalettedRasterRenderer(
        provider, 1, [QgsPalettedRasterRenderer.Class(code, QColor(colour), label) for code, colour, label in entries]
    )


def significance_renderer(alpha: float, correction: str) -> Callable[[Any], Any]:
    steps = legends.significance_levels(alpha, correction)

    def renderer(provider: Any) -> Any:
        ramp, shader = QgsColorRampShader(0, 1), QgsRasterShader(0, 1)
        ramp.setColorRampType(DISCRETE)
        entries = [*reversed(steps), (float("inf"), legends.GREY, tr("Not significant"))]
        ramp.setColorRampItemList(
            [QgsColorRampShader.ColorRampItem(top, QColor(colour), text) for top, colour, text in entries]
        )
        shader.setRasterShaderFunction(ramp)
        made = QgsSingleBandPseudoColorRenderer(provider, ADJUSTED_BAND, shader)
        made.setClassificationMin(0)
        made.setClassificationMax(1)
        return made

    return renderer
