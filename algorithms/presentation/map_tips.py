"""Map tips. Names and labels go in quoted, and values come out escaped."""

from __future__ import annotations

from collections.abc import Mapping
from html import escape

from ..framework.translation import tr
from ..outputs.presentation import Styled
from .classes import MapClasses
from .expressions import field_reference, literal


def map_tip(layer: Styled, classes: MapClasses, numbers: Mapping[str, str]) -> str:
    """Return the template of a tip that gives the place, its class, and some numbers.

    `numbers` has a label for each column to show. Those that the layer lacks are left out.
    """
    lines = []
    if layer.display and "%]" not in layer.display:
        lines.append(f"<b>[% {_escaped(layer.display)} %]</b>")
    lines.append(f"[% {_escaped(_class_label(layer, classes))} %]")
    for column, label in numbers.items():
        if column in layer.fields:
            name = escape(label).replace("[", "&#91;")
            value = _rounded(field_reference(layer.fields[column]))
            lines.append(tr("{name}: {value}").format(name=name, value=f"[% {value} %]"))
    return "<br>".join(lines)


def _class_label(layer: Styled, classes: MapClasses) -> str:
    """Return an expression for the label of a feature's class."""
    clauses = []
    for entry in classes.entries:
        comparison = "IS NULL" if entry.key is None else f"= {literal(entry.key)}"
        clauses.append(f"WHEN @class_key {comparison} THEN {literal(entry.label)}")
    return f"with_variable('class_key', {classes.expression(layer.fields)}, CASE {' '.join(clauses)} END)"


def _escaped(value: str) -> str:
    """Return an expression for the value as text that is safe in HTML."""
    return f"replace(replace(coalesce(to_string({value}), ''), '&', '&amp;'), '<', '&lt;')"


def _rounded(value: str) -> str:
    """Return an expression for the number to three figures. No whole number is cut."""
    decimals = f"min(15, max(0, 2 - floor(log10(abs({value})))))"
    return (
        f"CASE WHEN {value} IS NULL THEN '–' WHEN {value} = 0 THEN '0' ELSE to_string(round({value}, {decimals})) END"
    )
