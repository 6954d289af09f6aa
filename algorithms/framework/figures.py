"""Numbers, lengths and areas as a reader wants them."""

from __future__ import annotations

import math
from typing import Any

from .translation import language, tr


def figure(value: Any, digits: int = 4) -> str:
    if isinstance(value, str):
        return value
    if not math.isfinite(value):
        return "–"
    plain = abs(value) < 1e15 and (value == int(value) or abs(value) >= 10 ** (digits - 1))
    text = f"{value:,.0f}" if plain else f"{value:.{digits}g}"
    # In many languages a comma sets off decimals.
    return (text if language() == "en" else text.replace(",", "\u202f")).replace("-", "−")


def length_text(value: float, unit: str) -> str:
    return f"{figure(value / 1000)} km" if unit == "m" and value >= 10_000 else f"{figure(value)} {unit}"


def area_text(value: float, unit: str) -> str:
    if unit != "m":
        return tr("{area} square layer units").format(area=figure(value, 3))
    return f"{figure(value / 1e6, 3)} km²" if value >= 1e4 or not value else f"{figure(value, 3)} m²"


def p_text(value: float) -> str:
    return figure(value, 2 if value < 0.01 else 3)
