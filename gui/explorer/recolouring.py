"""Showing a stored result at another level or correction. Only the style changes, under a name of its own."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsVectorLayer

from ...algorithms.framework.translation import tr
from ...algorithms.lisa.style import LisaMap
from ...algorithms.outputs.presentation import Styled
from ...algorithms.presentation import expressions
from ...algorithms.presentation.classes import UNCONFIRMED
from ...algorithms.presentation.symbols import by_category
from ...core.local.result import UNMARKED
from .stored import Stored

EARLIER_STYLE = "spatial_inference/earlier_style"  # a property of the explorer's style


def is_recoloured(layer: QgsVectorLayer) -> bool:
    return layer.styleManager().currentStyle() == tr("Explorer")


def recolour(layer: QgsVectorLayer, stored: Stored, shown: LisaMap) -> None:
    manager, name = layer.styleManager(), tr("Explorer")
    if (earlier := manager.currentStyle()) != name:
        manager.removeStyle(name)
        manager.addStyleFromLayer(name)
        manager.setCurrentStyle(name)
        layer.setCustomProperty(EARLIER_STYLE, earlier)
    fields = {suffix: f"{stored.prefix}_{suffix}" for suffix in ("value", "p")}
    fields = {suffix: field for suffix, field in fields.items() if layer.fields().indexOf(field) >= 0}
    styled, value = (
        Styled(layer.geometryType(), len(stored.ids), fields, layer.displayExpression()),
        _value(stored, shown),
    )
    if layer.isSpatial():
        layer.setRenderer(by_category(styled, value, shown.clusters))
    layer.setMapTipTemplate(
        expressions.map_tip(styled, value, shown.clusters, {"value": tr("Value"), "p": tr("p-value")})
    )
    layer.triggerRepaint()


def restore(layer: QgsVectorLayer) -> None:
    if is_recoloured(layer):
        manager, earlier = layer.styleManager(), layer.customProperty(EARLIER_STYLE)
        if earlier in manager.styles():
            manager.setCurrentStyle(earlier)
        manager.removeStyle(tr("Explorer"))
        layer.triggerRepaint()


def _value(stored: Stored, shown: LisaMap) -> str:
    """Every correction keeps the order of the p-values, so the significant ones are those up to some cut."""
    p, pattern = stored.column("p"), stored.pattern
    if shown.clusters.unconfirmed:
        cut, pattern = shown.alpha, f"'{UNCONFIRMED}' || ({pattern})"
    else:
        cut = float(stored.result.pvalue[~np.isin(shown.classes, UNMARKED)].max(initial=-1)) * (1 + 1e-14)
        if shown.clusters.entries[0].key.startswith(":"):
            pattern = f"if(({pattern}) = 'cluster', ':' || {stored.column('cat')}, {pattern})"
    return f"CASE WHEN {p} IS NULL THEN {stored.column('class')} WHEN {p} <= {cut!r} THEN {pattern} ELSE 'NS' END"
