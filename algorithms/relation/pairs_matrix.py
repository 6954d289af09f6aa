"""The picture of all pairs of several fields: a lower triangle of cells, one for each pair."""

from __future__ import annotations

from html import escape

import numpy as np

from ...core import PairsResult
from ...core.inference.result import pvalue_text
from ...core.inference.verdict import Verdict
from ..presentation import legends
from ..presentation.chart import INK, WIDTH, Figure, cut

# Lengths are in pixels.
MARGIN = 150  # for the names on the left
LARGEST_CELL = 84
ROOM_FOR_P = 70  # a smaller cell shows only its statistic
GAP = 2  # around each cell
HEIGHT_PER_LETTER = 4.6  # of a slanting name


def adjusted_floor(tests: PairsResult) -> float:
    """Return the adjusted p-value that is shown as a bound. It is 0 where that bound would be 1, and say nothing."""
    return tests.resolution if tests.resolution < 1 else 0.0


def pairs_matrix(tests: PairsResult) -> Figure:
    """Return the lower triangle, with the names down its left side and slanting beneath it."""
    names = tests.names
    count = len(names) - 1  # of rows, and of columns
    side = min((WIDTH - MARGIN - 10) / count, LARGEST_CELL)
    left = (WIDTH + MARGIN - side * count) / 2
    if side == LARGEST_CELL:
        left -= 20

    parts = []
    for (first, second), result in tests.pairs.items():
        x = left + side * names.index(first)
        y = GAP + side * (names.index(second) - 1)
        parts += _cell(x, y, side, result.statistic, tests.verdicts[first, second], adjusted_floor(tests))

    below = side * count + 16
    for position in range(count):
        middle = side * (position + 0.5)
        slant = f'transform="rotate(-40 {left + middle:.1f} {below:.1f})"'
        parts.append(_text(left - 6, middle + 6, cut(names[position + 1]), 'text-anchor="end"'))
        parts.append(_text(left + middle, below, cut(names[position]), f'text-anchor="end" {slant}'))

    longest_name = max(len(cut(name)) for name in names)
    return Figure("".join(parts), round(side * count + 28 + HEIGHT_PER_LETTER * longest_name))


def _cell(x: float, y: float, side: float, statistic: float, verdict: Verdict, floor: float) -> list[str]:
    """Return the SVG elements of one pair. It is shaded by its statistic, and framed if it is significant."""
    colour = legends.RED if statistic > 0 else legends.BLUE
    opacity = 0.7 * min(abs(statistic), 1)
    frame = f' stroke="{INK}" stroke-width="2"' if verdict.significant else ""
    inner_side = side - 2 * GAP
    box = f'x="{x + GAP:.1f}" y="{y + GAP:.1f}" width="{inner_side:.1f}" height="{inner_side:.1f}"'
    rectangle = f'<rect class="pair" {box} fill="{colour}" fill-opacity="{opacity:.2f}"{frame}/>'

    centre_x = x + side / 2
    centre_y = y + side / 2
    value = f"{statistic:.2f}".replace("-", "−")
    weight = "bold" if verdict.significant else "normal"
    style = f'text-anchor="middle" font-size="{np.clip(side / 3.4, 7, 15):.0f}" font-weight="{weight}"'
    if side < ROOM_FOR_P:
        return [rectangle, _text(centre_x, centre_y + 4, value, style)]
    return [
        rectangle,
        _text(centre_x, centre_y - 2, value, style),
        _text(centre_x, centre_y + 15, pvalue_text(verdict.pvalue, floor), 'text-anchor="middle" font-size="11"'),
    ]


def _text(x: float, y: float, content: str, attributes: str) -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" {attributes}>{escape(content)}</text>'
