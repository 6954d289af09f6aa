"""A table as LaTeX that needs no package, and in which any name stays text."""

from __future__ import annotations

import re
import unicodedata

from ..presentation.paper_table import DIGIT, POINT, PaperTable

LONG_NAME = 24  # characters, beyond which the first column wraps
_SIGNS = {
    **{sign: f"\\{sign}" for sign in "#$%&_{}"},
    **{sign: f"{{{sign}}}" for sign in "[]*-`'!?"},  # which would join the line break before them, or each other
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    '"': r"\texttt{\char34}",
    "<": "$<$",
    ">": "$>$",
    "|": "$|$",
    "−": "$-$",
    "×": r"$\times$",
    "–": "{--}",
    "—": "{---}",
    **dict.fromkeys("“«", "{``}"),
    **dict.fromkeys("”»", "{''}"),
    "’": "{'}",
    **dict.fromkeys("\u00a0\u202f", r"\,"),
    DIGIT: r"\phantom{0}",
    POINT: r"\phantom{.}",
    **dict(zip("ßøØæÆœŒłŁı", re.findall("{.*?}", r"{\ss}{\o}{\O}{\ae}{\AE}{\oe}{\OE}{\l}{\L}{\i}"))),
    **{sign: f"$^{{{plain}}}$" for sign, plain in zip("¹²³", "123")},
}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc"))


def latex(table: PaperTable) -> str:
    """A floating table, to be brought in with \\input."""
    count, start = len(table.columns), 2
    groups, rules = [], []
    for name, span in table.groups():
        groups.append(rf"\multicolumn{{{span}}}{{c}}{{{text(name)}}}")
        rules += [rf"\cline{{{start}-{start + span - 1}}}"] if name else []
        start += span
    names = [*table.names, *(name for name, _ in table.facts)]
    first = r"p{0.33\linewidth}" if max(map(len, names)) > LONG_NAME else "l"

    def row(name: str, *cells: str) -> str:
        return " & ".join([rf"\raggedright {text(name)}", *cells]) + r" \\"

    lines = [
        r"\begin{table}[htbp]",
        r"\centering",
        rf"\caption{{{text(table.caption)}}}",
        r"\medskip\footnotesize\setlength{\tabcolsep}{3.5pt}",
        r"\makebox[\linewidth]{%",  # a wide table reaches into both margins
        rf"\begin{{tabular}}{{{first}{'r' * count}}}",
        r"\hline",
        row("", *groups) + "".join(rules),
        row(table.stub, *(text(column.heading) for column in table.columns)),
        r"\hline",
        *(row(name, *map(text, cells)) for name, *cells in table.rows()),
        r"\hline",
        *(row(name, rf"\multicolumn{{{count}}}{{p{{0.6\linewidth}}}}{{{text(value)}}}") for name, value in table.facts),
        r"\hline",
        r"\end{tabular}}",
        rf"\par\smallskip\parbox{{\linewidth}}{{{text(table.note)}}}",
        r"\end{table}",
    ]
    return "\n".join(lines) + "\n"


def text(plain: str) -> str:
    return "".join(map(_letter, unicodedata.normalize("NFC", re.sub(r"[\x00-\x20\x7f]+", " ", plain))))


def _letter(sign: str) -> str:
    """pdfLaTeX stops at a letter that its font lacks, so there such a letter is shown by its code."""
    if sign in _SIGNS or sign.isascii():
        return _SIGNS.get(sign, sign)
    parts = unicodedata.normalize("NFD", sign)
    if parts[0].isascii() and parts[0].isalpha() and parts[1:] in _ACCENTS:
        return f"\\{_ACCENTS[parts[1:]]}{{{parts[0]}}}"
    code = f"(U+{ord(sign):04X})"
    return rf"\ifdefined\Umathchar {sign}\else{code}\fi{{}}" if sign.isprintable() else code
