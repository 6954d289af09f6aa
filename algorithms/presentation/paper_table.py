"""A table of estimates as journals print them. It is laid out once, for the report and for LaTeX."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

import numpy as np

from ...core.arrays import Array

DIGIT, POINT = "\u2007", "\u2008"  # blanks as wide as those, which line up the decimals wherever the table is pasted
LARGEST = 1e12  # that is written out
_RULE = "1px solid #1f2933"


@dataclass(frozen=True)
class Figures:
    """A column."""

    group: str  # a heading that it shares with those beside it
    heading: str
    cells: list[str]


@dataclass(frozen=True)
class PaperTable:
    caption: str
    stub: str  # the first column's heading
    names: list[str]
    columns: list[Figures]
    facts: list[tuple[str, str]]  # rows below the estimates, such as the number of observations
    note: str

    def groups(self) -> list[tuple[str, int]]:
        """Each shared heading, and how many columns it spans."""
        found: list[tuple[str, int]] = []
        for column in self.columns:
            span = found.pop()[1] if found and found[-1][0] == column.group else 0
            found.append((column.group, span + 1))
        return found

    def rows(self) -> list[tuple[str, ...]]:
        return list(zip(self.names, *(column.cells for column in self.columns)))

    def html(self) -> str:
        """Alignment and rules are on the cells, since a word processor takes no style sheet."""

        def cell(tag: str, text: str, align: str, rule: str = "", span: int = 1) -> str:
            style = f' style="border-{rule}:{_RULE}"' if rule else ""
            return f'<{tag} align="{align}" colspan="{span}"{style}>{escape(text)}</{tag}>'

        def line(tag: str, texts: Sequence[str], rule: str = "") -> str:
            return "".join(cell(tag, text, "right" if index else "left", rule) for index, text in enumerate(texts))

        lines = [
            "".join(cell("th", name, "center", "top", span) for name, span in [("", 1), *self.groups()]),
            line("th", [self.stub, *(column.heading for column in self.columns)], "bottom"),
            *(
                line("td", row, "bottom" if number == len(self.names) else "")
                for number, row in enumerate(self.rows(), 1)
            ),
        ]
        for number, (name, value) in enumerate(self.facts, 1):
            rule = "bottom" if number == len(self.facts) else ""
            lines.append(cell("td", name, "left", rule) + cell("td", value, "left", rule, len(self.columns)))
        rows = "\n".join(f"<tr>{cells}</tr>" for cells in lines)
        table = f'<table class="paper" cellspacing="0"><caption>{escape(self.caption)}</caption>{rows}</table>'
        return f'<div class="wide">{table}</div><p class="note">{escape(self.note)}</p>'


def decimals_for(errors: Array) -> Array:
    """That show two digits of each error. Rows that differ by only one get the same."""
    known = np.isfinite(errors) & (errors > 0)
    decimals = 1 - np.floor(np.log10(np.where(known, errors, errors[known].max() if known.any() else 1))).astype(int)
    return np.full(len(errors), decimals.max()) if np.ptp(decimals) <= 1 else decimals


def aligned(values: Array, decimals: Array) -> list[str]:
    """For a column that is set flush right."""
    decimals = np.clip(decimals, 0, 12)
    cells = []
    for value, own in zip(map(float, values), map(int, decimals)):
        padding = (POINT if own == 0 < decimals.max() else "") + DIGIT * (decimals.max() - own)
        if np.isnan(value):
            cells.append("–")
        elif abs(value) >= LARGEST or (own == 12 and abs(value) < 1 / LARGEST):
            cells.append(f"{value:.2e}".replace("-", "−"))
        else:
            cells.append(f"{round(value, own) + 0.0:.{own}f}".replace("-", "−") + padding)
    return cells


def p_cells(pvalues: Array) -> list[str]:
    return ["–" if np.isnan(p) else "<0.001" if p < 0.001 else f"{p:.3f}" for p in pvalues]
