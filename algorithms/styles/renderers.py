"""Renderers for polygons, lines and points."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsExpression,
    QgsFillSymbol,
    QgsGraduatedSymbolRenderer,
    QgsLineSymbol,
    QgsMarkerLineSymbolLayer,
    QgsMarkerSymbol,
    QgsRendererCategory,
    QgsRendererRange,
    QgsRuleBasedRenderer,
    QgsSymbol,
    QgsWkbTypes,
)

from ...core import TimeResult
from ...core.arrays import Array
from ..framework.translation import tr
from ..outputs.columns import Column
from ..outputs.presentation import Styled, Styles
from . import legends

MOST_NAMED_STYLES = 12


def symbol(layer: Styled, colour: str, prominent: bool = True) -> QgsSymbol:
    """Prominent points and lines are larger, and drawn on top. Crowded layers lose their outlines."""
    crowded = layer.count > (5000 if layer.geometry != QgsWkbTypes.GeometryType.PolygonGeometry else 1500)
    outline = {"outline_color": "#8a8a8a", "outline_width": "0.1", "outline_style": "no" if crowded else "solid"}
    if layer.geometry == QgsWkbTypes.GeometryType.LineGeometry:
        shade = {legends.GREY: "#bdbdbd", "#ffffff": "#e8e8e8"}.get(colour, colour)
        made = QgsLineSymbol.createSimple({"line_color": shade, "line_width": "0.8" if prominent else "0.3"})
    elif layer.geometry == QgsWkbTypes.GeometryType.PointGeometry:
        size = (2.6 if prominent else 1.8) * (0.5 if crowded else 1)
        made = QgsMarkerSymbol.createSimple({"color": colour, "size": str(size), **outline})
    else:
        seamless = {"outline_color": colour, "outline_width": "0"}
        made = QgsFillSymbol.createSimple({"color": colour, **(seamless if crowded else outline)})
    made.symbolLayer(0).setRenderingPass(int(prominent))
    return made


def lisa_styles(statistic: str, alpha: float, classes: Array, category: Array | None = None) -> Styles:
    """The cluster map and the significance map. The legend lists islands and missing values only if there are any.

    Clusters of several categories get a colour each, if there are enough colours.
    """
    rest = {key: look for key, look in legends.untested_classes().items() if key == "NS" or (classes == key).any()}
    several = category is not None and len(set(category.tolist()) - {None}) > 1
    clustered = sorted(set(category[classes == "cluster"].tolist())) if category is not None and several else []

    def styles(layer: Styled) -> dict[str, Any]:
        p, kind = (QgsExpression.quotedColumnRef(layer.fields[name]) for name in ("p_adj", "class"))
        looks, shown = legends.significant_classes(statistic), layer.fields["class"]
        if 0 < len(clustered) <= len(legends.CATEGORIES):
            text, name_field = tr("Cluster of {name}"), QgsExpression.quotedColumnRef(layer.fields["cat"])
            named = {
                f":{name}": (colour, text.format(name=name)) for name, colour in zip(clustered, legends.CATEGORIES)
            }
            looks = {**named, "dispersed": looks["dispersed"]}
            shown = f"if({kind} = 'cluster', ':' || {name_field}, {kind})"
        categories = [
            QgsRendererCategory(key, symbol(layer, colour, key not in rest), label)
            for key, (colour, label) in {**looks, **rest}.items()
        ]
        clusters = QgsCategorizedSymbolRenderer(shown, categories)

        levels = [alpha, *(level for level in (0.01, 0.001, 0.0001) if level < alpha)]
        rules = []
        for index, level in reversed(list(enumerate(levels))):
            tests = [f"{p} <= {level!r}" if index else f"{kind} <> 'NS'"]
            tests += [f"{p} > {lower!r}" for lower in [*levels, 0][index + 1 : index + 2]]
            rules.append((symbol(layer, legends.GREENS[index]), " AND ".join(tests), f"p ≤ {level:g}"))
        rules += [(symbol(layer, colour, False), f"{kind} = '{key}'", label) for key, (colour, label) in rest.items()]
        significance = _by_rules(rules)
        for renderer in (clusters, significance):
            renderer.setUsingSymbolLevels(True)
        found = {tr("Clusters"): clusters, tr("Significance"): significance}
        return (
            {**found, **bin_styles(bool({"isolated", "missing"} & set(rest)))(layer)}
            if "bin" in layer.fields
            else found
        )

    return styles


def bin_styles(untested: bool) -> Styles:
    """Hot and cold spots at 90, 95 and 99%. If any feature is `untested`, the legend has an entry for the rest."""
    looks: dict[Any, tuple[str, str]] = {**legends.confidence_bins()}
    if untested:
        looks[None] = legends.time_patterns()["untested"]
    return lambda layer: {tr("Confidence"): _categories(layer, layer.fields["bin"], looks, (0, None))}


def hot_spot_styles(alpha: float, classes: Array) -> Styles:
    """Analytic LISA's for Gi*, with the bins first."""
    styles = lisa_styles("g_star", alpha, classes)
    return lambda layer: dict(reversed(styles(layer).items()))


def pattern_styles(result: TimeResult, steps: int) -> Styles:
    """The legend lists only the patterns that occur. Places with none are tinted if they were often hot or cold."""
    often, looks = -(-steps // 3), legends.time_patterns()
    tint = np.where(result.hot_steps >= np.maximum(result.cold_steps, often), "hot", "cold")
    tinted = (result.pattern == "none") & (np.maximum(result.hot_steps, result.cold_steps) >= often)
    looks["hot"] = ("#f3dcd3", tr("No pattern, but hot in a third of the steps or more"))
    looks["cold"] = ("#d3dde8", tr("No pattern, but cold in a third of the steps or more"))
    shown = np.where(tinted, tint, result.pattern)
    order = sorted(looks, key=lambda key: key in ("none", "untested"))
    looks = {key: looks[key] for key in order if (shown == key).any()}

    def styles(layer: Styled) -> dict[str, Any]:
        pattern, hot, cold = (
            QgsExpression.quotedColumnRef(layer.fields[name]) for name in ("pattern", "hot_steps", "cold_steps")
        )
        value = (
            f"if({pattern} = 'none' AND max({hot}, {cold}) >= {often}, if({hot} >= {cold}, 'hot', 'cold'), {pattern})"
        )
        value = value if tinted.any() else layer.fields["pattern"]
        return {tr("Patterns"): _categories(layer, value, looks, ("hot", "cold", "none", "untested"))}

    return styles


def _by_rules(rules: list[tuple[QgsSymbol, str, str]]) -> QgsRuleBasedRenderer:
    """From symbols, filters and labels.

    QGIS gets only copies of the rules. Python is not told when QGIS deletes one that it made, and later writes to it.
    """
    root = QgsRuleBasedRenderer.Rule(None)
    for look, test, label in rules:
        root.appendChild(QgsRuleBasedRenderer.Rule(look, 0, 0, test, label).clone())
    return QgsRuleBasedRenderer(root.clone())


def _categories(layer: Styled, value: str, looks: dict[Any, tuple[str, str]], faint: Sequence[Any]) -> Any:
    categories = [
        QgsRendererCategory(key, symbol(layer, colour, key not in faint), label)
        for key, (colour, label) in looks.items()
    ]
    renderer = QgsCategorizedSymbolRenderer(value, categories)
    renderer.setUsingSymbolLevels(layer.geometry != QgsWkbTypes.GeometryType.PolygonGeometry)
    return renderer


def graduated_styles(columns: Sequence[Column], diverging: bool) -> Styles:
    """A style per column. Classes are quintiles, or symmetric about 0 if `diverging`."""
    breaks = [(column.alias, column.name, _breaks(column.values, diverging)) for column in columns[:MOST_NAMED_STYLES]]

    def styles(layer: Styled) -> dict[str, Any]:
        renderers = {}
        for title, column, (edges, labels) in breaks:
            palette = legends.DIVERGING if diverging else legends.SEQUENTIAL
            colours = [palette[round(place)] for place in np.linspace(0, len(palette) - 1, len(edges) - 1)]
            margin = 1e-9 * (edges[-1] - edges[0])  # a file may round the values
            ranges = [
                QgsRendererRange(low - margin, high + margin, symbol(layer, colour), label)
                for low, high, colour, label in zip(edges, edges[1:], colours, labels)
            ]
            renderers[title] = QgsGraduatedSymbolRenderer(layer.fields[column], ranges)
        return renderers

    return styles


def link_styles(layer: Styled) -> dict[str, Any]:
    """Dots at the ends set the links apart from the borders beneath them."""
    categories = []
    for mutual, colour, label in ((1, "#08519c", tr("Mutual neighbours")), (0, "#e6550d", tr("One-way neighbours"))):
        line = QgsLineSymbol.createSimple({"line_color": colour, "line_width": "0.35"})
        dots = QgsMarkerLineSymbolLayer.create({"placement": "vertex"})
        dots.setSubSymbol(QgsMarkerSymbol.createSimple({"color": "white", "outline_color": colour, "size": "1.6"}))
        line.appendSymbolLayer(dots)
        categories.append(QgsRendererCategory(mutual, line, label))
    return {tr("Links"): QgsCategorizedSymbolRenderer(layer.fields["mutual"], categories)}


def _breaks(values: Array, diverging: bool) -> tuple[list[float], list[str]]:
    """The classes' edges and labels."""
    values = values[~np.isnan(values)]
    distinct = np.unique(values).tolist()
    if diverging:
        limits = np.quantile(np.abs(values), [0.2, 0.6, 1])
        edges = np.r_[-limits[::-1], limits].tolist()
    elif len(distinct) <= 5:
        return [distinct[0], *distinct], [_rounded(value) for value in distinct]
    else:
        edges = [distinct[0], *np.unique(np.quantile(values, [0.2, 0.4, 0.6, 0.8, 1])).tolist()]
    return edges, [f"{_rounded(low)} – {_rounded(high)}" for low, high in zip(edges, edges[1:])]


def _rounded(value: float) -> str:
    return f"{value:.0f}" if 1000 <= abs(value) < 1e12 else f"{value:.4g}"
