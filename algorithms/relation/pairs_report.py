"""The report of constant-I resampling for all pairs of several fields."""

from __future__ import annotations

from html import escape

import numpy as np

from ...core import PairsResult
from ...core.arrays import Array
from ...core.weights.recipe import Neighbourhood
from ..framework.figures import figure, p_text
from ..framework.run import Run
from ..framework.translation import tr
from ..global_.gamma_report import sides_text
from ..inputs.layer import Layer
from ..presentation import legends
from ..presentation.chart import INK, WIDTH, Figure, cut
from ..presentation.page import Page
from ..presentation.values import values_map
from .resampling_report import chance_p, how_text, resampled_fields, strongest_places

LEVEL = 0.05
MOST_NAMED = 6  # pairs in the finding
MARGIN, LARGEST_CELL, ROOM_FOR_P = 150, 84, 70  # in the matrix: for the names; and a cell's side


def finding(run: Run, tests: PairsResult) -> str:
    rows = [(pair, result) for (pair, result), p in zip(tests.pairs.items(), tests.adjusted) if p <= LEVEL]
    rows.sort(key=lambda row: -abs(row[1].statistic))
    named = [f"{' × '.join(pair)} ({figure(result.statistic, 2)})" for pair, result in rows[:MOST_NAMED]]
    found = tr("Allowing for clustering and for the number of tests, these of the {total} pairs are related: {pairs}.")
    none = tr("Allowing for clustering and for the number of tests, none of the {total} pairs shows a relation.")
    others = tr("Taken one at a time, {alone} would pass at the 5% level; the usual test would pass {naive}.")
    return f"{found if rows else none} {others}".format(
        total=len(tests.pairs),
        pairs=", ".join([*named, "…"] if len(rows) > MOST_NAMED else named),
        alone=sum(result.pvalue <= LEVEL for result in tests.pairs.values()),
        naive=sum(result.naive_pvalue <= LEVEL for result in tests.pairs.values()),
    )


def report(
    run: Run, layer: Layer, title: str, found: Neighbourhood, fields: dict[str, Array], tests: PairsResult
) -> str:
    page, results = Page(run, layer, title, finding(run, tests)), list(tests.pairs.values())
    caption = tr("{statistic} of each pair. Those in a frame are related. Each p is adjusted for the number of pairs.")
    page.figure(_matrix(tests), caption.format(statistic=run.label("STATISTIC")))
    best = min(tests.pairs, key=lambda pair: (tests.pairs[pair].pvalue, -abs(tests.pairs[pair].statistic)))
    columns = [found.usable_only(fields[name]) for name in best]
    page.heading(tr("The pair with the smallest p-value"))
    for name, values in zip(best, columns):
        values_map(page, layer, values, name)
    strongest_places(page, layer, best, columns)
    page.heading(tr("Result"))
    page.table(
        (
            tr("Field X"),
            tr("Field Y"),
            run.label("STATISTIC"),
            "p",
            tr("Adjusted p-value"),
            tr("p-value from plain shuffling"),
        ),
        [
            (
                *pair,
                figure(result.statistic, 3),
                chance_p(run, result.pvalue, result.null),
                p_text(adjusted),
                chance_p(run, result.naive_pvalue, result.naive_null),
            )
            for (pair, result), adjusted in zip(tests.pairs.items(), tests.adjusted)
        ],
        words=2,
    )
    starts = [results[0].starts[0]] * len(tests.names)
    resampled_fields(page, tests.names, [*map(tests.moran, tests.names)], starts, results[0].tolerance)
    page.neighbours(found)
    opening = tr(
        "The relation within each pair of {fields} ({statistic}) was tested against {count} simulated maps of each "
        "field that keep its Moran's I ({work}). The p-values were adjusted for the {pairs} pairs ({correction})."
    )
    text = opening.format(
        fields=", ".join(tests.names),
        statistic=run.label("STATISTIC"),
        count=figure(run.integer("SAMPLES")),
        work=page.cite("constant_i"),
        pairs=len(results),
        correction=page.cite("holm"),
    )
    return page.html(text, how_text(page, found, starts), sides_text(run))


def _matrix(tests: PairsResult) -> Figure:
    """The lower triangle, with the names down its left side and slanting beneath it."""
    count, parts = len(tests.names) - 1, []
    side = min((WIDTH - MARGIN - 10) / count, LARGEST_CELL)
    left, roomy = (WIDTH + MARGIN - side * count) / 2 - 20 * (side == LARGEST_CELL), side >= ROOM_FOR_P

    def text(x: float, y: float, content: str, extra: str = 'text-anchor="middle"') -> None:
        parts.append(f'<text x="{x:.1f}" y="{y:.1f}" {extra}>{escape(content)}</text>')

    for ((first, second), result), p in zip(tests.pairs.items(), tests.adjusted):
        x, y = left + side * tests.names.index(first), side * (tests.names.index(second) - 1) + 2
        colour, strength = legends.RED if result.statistic > 0 else legends.BLUE, 0.7 * min(abs(result.statistic), 1)
        frame = f' stroke="{INK}" stroke-width="2"' if p <= LEVEL else ""
        box = f'x="{x + 2:.1f}" y="{y + 2:.1f}" width="{side - 4:.1f}" height="{side - 4:.1f}"'
        parts.append(f'<rect class="pair" {box} fill="{colour}" fill-opacity="{strength:.2f}"{frame}/>')
        weight = "bold" if frame else "normal"
        style = f'text-anchor="middle" font-size="{np.clip(side / 3.4, 7, 15):.0f}" font-weight="{weight}"'
        text(x + side / 2, y + side / 2 + (-2 if roomy else 4), f"{result.statistic:.2f}".replace("-", "−"), style)
        if roomy:
            text(
                x + side / 2,
                y + side / 2 + 15,
                f"p = {figure(p, 1 if p < 0.01 else 2)}",
                'text-anchor="middle" font-size="11"',
            )
    for place in range(count):
        middle, below = side * (place + 0.5), side * count + 16
        text(left - 6, middle + 6, cut(tests.names[place + 1]), 'text-anchor="end"')
        turn = f'text-anchor="end" transform="rotate(-40 {left + middle:.1f} {below:.1f})"'
        text(left + middle, below, cut(tests.names[place]), turn)
    return Figure("".join(parts), round(side * count + 28 + 4.6 * max(len(cut(name)) for name in tests.names)))
