"""Small charts as inline SVG."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

import numpy as np

from ...core.arrays import Array
from ..framework.figures import figure

WIDTH, RIGHT, TOP, BOTTOM = 680, 16, 34, 46
INK, MUTED, OUTLINE = "#1f2933", "#9aa5b1", "#52606d"


@dataclass(frozen=True)
class Figure:
    """The inside of an SVG picture that is `WIDTH` wide."""

    content: str
    height: int

    def inline(self, description: str) -> str:
        return f'<svg {self._frame()} role="img" aria-label="{escape(description)}">{self.content}</svg>'

    def file(self) -> str:
        opening = f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{self.height}" {self._frame()}'
        return f'{opening} font-family="sans-serif"><rect width="100%" height="100%" fill="white"/>{self.content}</svg>'

    def _frame(self) -> str:
        return f'viewBox="0 0 {WIDTH} {self.height}" font-size="12" fill="{INK}"'


class Chart:
    """The axes cover the given values. With `rows`, the y axis is a list of names, counted from the top.

    With `columns`, those name the positions 0, 1, … along the x axis. If `whole`, ticks are at whole numbers only.
    If `logs`, the x values are logarithms, and the axis shows what they are the logarithms of.
    """

    def __init__(
        self,
        x: Any,
        y: Any,
        x_label: str,
        y_label: str = "",
        height: int = 360,
        rows: Sequence[str] = (),
        columns: Sequence[str] = (),
        whole: bool = False,
        logs: bool = False,
        width: int = WIDTH,
    ) -> None:
        self.right = width - RIGHT
        self.x_range = padded(x)
        self.y_range = (len(rows) - 0.5, -0.5) if rows else padded(y)
        ticks = [(tick, _tick_text(tick)) for tick in ticks_within(*self.y_range, whole)] if y_label else []
        self.height, self.left = height, 170 if rows else max([62, *(32 + 8 * len(text) for _, text in ticks)])
        self._parts: list[str] = []
        self._legend_at = float(self.left)
        bottom = height - BOTTOM
        named: Sequence[tuple[float, str]] = list(enumerate(columns))[
            :: -(-len(columns) // (6 if any(len(name) > 7 for name in columns) else 8)) or 1
        ]
        if logs:
            named = _ratio_ticks(*self.x_range)
        for tick, text in named or [
            (tick, _tick_text(tick)) for tick in ticks_within(*self.x_range, whole, 8 * width // WIDTH)
        ]:
            self._segment(self._x(tick), TOP, self._x(tick), bottom, "#edf0f2")
            self._text(self._x(tick), bottom + 17, text, "middle")
        for tick, text in [(index, cut(name)) for index, name in enumerate(rows)] or ticks:
            self._segment(self.left, self._y(tick), self.right, self._y(tick), "#edf0f2")
            self._text(self.left - 8, self._y(tick) + 4, text, "end")
        self._segment(self.left, bottom, self.right, bottom, MUTED)
        self._text((self.left + self.right) / 2, height - 8, x_label, "middle")
        self._text(-(TOP + bottom) / 2, 14, y_label, "middle", ' transform="rotate(-90)"')

    def points(self, x: Any, y: Any, colour: str, radius: float = 3.5, edge: str = "") -> None:
        """Points that would hide one another are drawn once, which keeps the file small."""
        places = np.column_stack([self._x(np.asarray(x)), self._y(np.asarray(y))])
        places = places[np.isfinite(places[:, 0] + places[:, 1])]
        kept = np.unique((places // radius) @ [1, 4096], return_index=True)[1]
        marks = "".join(f'<circle cx="{a:.1f}" cy="{b:.1f}" r="{radius}"/>' for a, b in places[kept])
        self._parts.append(
            f'<g fill="{colour}" stroke="{edge or OUTLINE}" stroke-width="{1.6 if edge else 0.4}">{marks}</g>'
        )

    def line(self, x: Any, y: Any, colour: str = INK, width: float = 1.5, dashed: bool = False) -> None:
        dash = ' stroke-dasharray="5 4"' if dashed else ""
        self._parts.append(
            f'<polyline points="{self._path(x, y)}" fill="none" stroke="{colour}" stroke-width="{width}"{dash}/>'
        )

    def area(self, x: Array, y: Array, colour: str) -> None:
        path = self._path(np.r_[x[0], x, x[-1]], np.r_[0, y, 0])
        self._parts.append(f'<polygon points="{path}" fill="{colour}" fill-opacity="0.45" stroke="{colour}"/>')

    def histogram(self, edges: Array, heights: Array, colour: str) -> None:
        self.area(np.repeat(edges, 2)[1:-1], np.repeat(heights, 2), colour)

    def bars(self, edges: Array, heights: Array, colour: str) -> None:
        for left, right, height in zip(self._x(edges[:-1]), self._x(edges[1:]), heights):
            top, gap = self._y(height), min(2, (right - left) / 8)
            size = f'width="{right - left - 2 * gap:.1f}" height="{self._y(0) - top:.1f}"'
            self._parts.append(f'<rect class="bar" x="{left + gap:.1f}" y="{top:.1f}" {size} fill="{colour}"/>')

    def straight_line(self, intercept: float, slope: float) -> None:
        """As far as it lies within the axes."""
        x = np.linspace(*self.x_range, 400)
        x = x[(intercept + slope * x >= self.y_range[0]) & (intercept + slope * x <= self.y_range[1])]
        if len(x):
            self.line(x[[0, -1]], intercept + slope * x[[0, -1]])

    def vertical(self, x: float, colour: str = MUTED, width: float = 1) -> None:
        self.line([x, x], self.y_range, colour, width)

    def horizontal(self, y: float) -> None:
        self.line(self.x_range, [y, y], MUTED, 1)

    def legend(self, colour: str, text: str) -> None:
        self._parts.append(f'<rect x="{self._legend_at:.1f}" y="8" width="11" height="11" fill="{colour}"/>')
        self._text(self._legend_at + 16, 18, text, "start")
        self._legend_at += 34 + 6.8 * len(text)

    def figure(self) -> Figure:
        return Figure("".join(self._parts), self.height)

    def _x(self, value: Any) -> Any:
        low, high = self.x_range
        return self.left + (value - low) / (high - low) * (self.right - self.left)

    def _y(self, value: Any) -> Any:
        low, high = self.y_range
        return self.height - BOTTOM - (value - low) / (high - low) * (self.height - BOTTOM - TOP)

    def _path(self, x: Any, y: Any) -> str:
        return " ".join(f"{self._x(a):.1f},{self._y(b):.1f}" for a, b in zip(x, y) if np.isfinite(a + b))

    def _segment(self, x1: float, y1: float, x2: float, y2: float, colour: str) -> None:
        self._parts.append(f'<path d="M{x1:.1f} {y1:.1f}L{x2:.1f} {y2:.1f}" stroke="{colour}"/>')

    def _text(self, x: float, y: float, text: str, anchor: str, extra: str = "") -> None:
        self._parts.append(f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}"{extra}>{escape(text)}</text>')


def beside(left: Chart, right: Chart) -> Figure:
    """Two charts of half the width."""
    moved = f'<g transform="translate({WIDTH // 2})">{right.figure().content}</g>'
    return Figure(left.figure().content + moved, left.height)


def densities(*samples: Array) -> list[tuple[Array, Array]]:
    """The edges and heights of a histogram of each sample."""
    found = []
    for sample in samples:
        centre, distinct = float(np.median(sample)), np.unique(sample)
        steps = np.diff(distinct)
        steps = steps[steps > 1e-9 * (distinct[-1] - distinct[0])]
        bins: Any = int(np.clip(np.sqrt(len(sample)), 10, 50))
        if len(steps) and distinct[-1] - distinct[0] < 80 * steps.min():  # a count: one bar per value
            bins = np.arange(distinct[0] - steps.min() / 2, distinct[-1] + steps.min(), steps.min()) - centre
        heights, edges = np.histogram(sample - centre, bins, density=True)
        found.append((edges + centre, heights))
    return found


def padded(values: Any) -> tuple[float, float]:
    low, high = float(np.nanmin(values)), float(np.nanmax(values))
    margin = 0.05 * (high - low) if high - low > 1e-13 * abs(high) else max(abs(high), 1) / 10
    return low - margin * (low != 0), high + margin


def ticks_within(low: float, high: float, whole: bool = False, most: int = 8) -> Array:
    power = 10 ** np.floor(np.log10((high - low) / (most - 1)))
    step = next(power * factor for factor in (1, 2, 5, 10) if (high - low) / (power * factor) <= most)
    step = max(step, whole)
    return np.arange(np.ceil(low / step), np.floor(high / step) + 1) * step + 0.0


def _ratio_ticks(low: float, high: float) -> list[tuple[float, str]]:
    low, high = max(low, -300), min(high, 300)
    if high - low < 1.8:
        values = ticks_within(np.exp(low), np.exp(high))
    else:
        powers = 10.0 ** ticks_within(low / np.log(10) - 1, high / np.log(10) + 1, whole=True)
        values = np.outer(powers, [1, 2, 5] if high - low < 7 else [1]).ravel()
    return [(np.log(value), _tick_text(value)) for value in values if low <= np.log(value) <= high]


def _tick_text(value: float) -> str:
    return figure(value, 9) if abs(value) >= 1e4 else f"{value:.9g}".replace("-", "−")


def cut(name: str) -> str:
    return name if len(name) <= 22 else name[:21] + "…"
