"""Numbers, lengths and areas as a reader wants them."""

from __future__ import annotations

import math
from typing import Any

from ...core.errors import Count
from .translation import language, tr


def figure(value: Any, digits: int = 4, zeros: bool = False) -> str:
    """`zeros` keeps those at the end of a fraction."""
    if isinstance(value, str):
        return value
    if not math.isfinite(value):
        return "–"
    plain = abs(value) < 1e15 and (value == int(value) or abs(value) >= 10 ** (digits - 1))
    text = f"{value:,.0f}" if plain else format(value, f"{'#' if zeros else ''}.{digits}g").rstrip(".")
    # In many languages a comma sets off decimals.
    return (text if language() == "en" else text.replace(",", "\u202f")).replace("-", "−")


class Many(Count):
    """A `Count` in the user's language. French takes the singular for 0 too."""

    def singular(self) -> bool:
        return self == 1 or (self == 0 and language() == "fr")

    def digits(self) -> str:
        return figure(int(self))


def length_text(value: float, unit: str) -> str:
    return f"{figure(value / 1000)} km" if unit == "m" and value >= 10_000 else f"{figure(value)} {unit}"


def area_text(value: float, unit: str) -> str:
    if unit != "m":
        return tr("{area} square layer units").format(area=figure(value, 3))
    return f"{figure(value / 1e6, 3)} km²" if value >= 1e4 or not value else f"{figure(value, 3)} m²"


def p_text(value: float) -> str:
    return figure(value, 2 if value < 0.01 else 3)


def p_clause(value: float) -> str:
    return "p\u00a0<\u00a00.0001" if value < 1e-4 else f"p\u00a0=\u00a0{p_text(value)}"


def simulated_p(value: float, floor: float, clause: bool = False) -> str:
    """The `floor` is what a simulation gives if none of its maps reaches the data. The truth may be far below it."""
    if value > floor * (1 + 1e-9):
        return f"p\u00a0=\u00a0{p_text(value)}" if clause else p_text(value)
    decimals = -math.floor(math.log10(floor))
    text = tr("below {floor}").format(floor=f"{math.ceil(floor * 10**decimals) / 10**decimals:.{decimals}f}")
    return f"p\u00a0{text}" if clause else text


def rate_base(overall: float) -> int:
    """The round number of people for which such rates are usually given."""
    return next((base for base in (100, 1000, 100_000) if abs(overall) * base >= 1), 1_000_000)


def rate_text(rate: float, overall: float) -> str:
    base = rate_base(overall)
    return tr("{rate} per {base}").format(rate=figure(rate * base, 3), base=figure(base))
