"""Keeping the names that a run composes from being taken for formulas when a spreadsheet opens its table."""

from __future__ import annotations

import re
from typing import Any

# What starts a formula, by the ending of the file. A CSV file has no types, so the spreadsheet guesses from the first
# character, in its full-width form too. XLSX and ODS mark a cell as text, but GDAL writes "of:=" in ODS as a formula.
_IN_PLAIN_TEXT = re.compile(r"[\t\r]|\s*[=+\-@＝＋－＠]")
FORMULA_STARTS = {".csv": _IN_PLAIN_TEXT, ".tsv": _IN_PLAIN_TEXT, ".psv": _IN_PLAIN_TEXT, ".ods": re.compile("of:=")}
NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")


def kept_as_text(name: Any, ending: str) -> Any:
    """Return the name, after an apostrophe if it would be a formula in a file with this ending.

    A level such as -1 stays as it is, since a spreadsheet reads it as the number that it is.
    """
    start = FORMULA_STARTS.get(ending)
    if start is None or not isinstance(name, str):
        return name
    if start.match(name) and not NUMBER.fullmatch(name):
        return f"'{name}"
    return name
