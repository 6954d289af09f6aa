"""QGIS expressions for styles and map tips. Names and labels go in quoted, and values come out escaped."""

from __future__ import annotations

from collections.abc import Mapping
from html import escape
from typing import Any

from qgis.core import QgsExpression

from ..framework.translation import tr
from ..outputs.presentation import Styled
from .classes import MapClasses, Steps


def column(name: str) -> str:
    """A field's value. In a map tip “%]” would end the expression, so such a name is put together from pieces."""
    if "%]" not in name:
        return QgsExpression.quotedColumnRef(name)
    return f"attribute($currentfeature, {text(name)})"


def text(value: str) -> str:
    return QgsExpression.quotedString(value).replace("%]", "%' || ']")


def pattern(statistic: str, z: str, own_high: str = "", lag_high: str = "") -> str:
    """The class that a feature has if it is significant, as `core.local.result.patterns` gives it."""
    if statistic == "moran":
        return f"if({own_high}, 'H', 'L') || if({lag_high}, 'H', 'L')"
    if statistic == "geary":
        return f"if({z} > 0, 'negative', if(({own_high}) <> ({lag_high}), 'other', if({own_high}, 'HH', 'LL')))"
    large, small = {"join_count": ("cluster", "dispersed"), "multivariate_geary": ("negative", "positive")}.get(
        statistic, ("hot", "cold")
    )
    return f"if({z} > 0, '{large}', '{small}')"


def step_of(value: str, steps: Steps) -> str:
    """As `classes.step_keys` gives it."""
    cases = " ".join(f"WHEN {value} > {least} THEN '{index}'" for index, (least, _, _) in enumerate(steps))
    return f"CASE {cases} ELSE 'missing' END"


def as_field(layer: Styled, name: str, value: str) -> str:
    """A renderer takes a plain field by its bare name."""
    return layer.fields[name] if value == column(layer.fields[name]) else value


def map_tip(layer: Styled, value: str, classes: MapClasses, numbers: Mapping[str, str]) -> str:
    """The place, the label of the class that `value` gives, and these columns by their labels."""
    cases = " ".join(f"WHEN {_is(value, entry.key)} THEN {text(entry.label)}" for entry in classes.entries)
    lines = [f"<b>[% {_escaped(layer.display)} %]</b>"] if layer.display and "%]" not in layer.display else []
    lines.append(f"[% {_escaped(f'CASE {cases} END')} %]")
    lines += [
        tr("{name}: {value}").format(
            name=escape(label).replace("[", "&#91;"), value=f"[% {_number(column(layer.fields[name]))} %]"
        )
        for name, label in numbers.items()
        if name in layer.fields
    ]
    return "<br>".join(lines)


def _is(value: str, key: Any) -> str:
    return f"({value}) IS NULL" if key is None else f"({value}) = {text(key) if isinstance(key, str) else key}"


def _escaped(value: str) -> str:
    return f"replace(replace(coalesce(to_string({value}), ''), '&', '&amp;'), '<', '&lt;')"


def _number(value: str) -> str:
    """To three figures, but no whole number is cut."""
    decimals = f"min(15, max(0, 2 - floor(log10(abs({value})))))"
    return (
        f"CASE WHEN {value} IS NULL THEN '–' WHEN {value} = 0 THEN '0' ELSE to_string(round({value}, {decimals})) END"
    )
