"""Matching the ids in a weights file to the features' ids."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from decimal import Decimal, InvalidOperation
from typing import Any

import numpy as np

from ..arrays import Array
from ..errors import InputError, some
from ..labels import require_column
from ..missing import is_missing_mark

UNMATCHED = -1


def id_texts(ids: Iterable[Any]) -> list[str]:
    """Return the ids as weights files spell them: 37001.0 is 37001, and spaces are underscores."""
    require_column(ids)
    texts = [_text(value) for value in ids]
    if "" in texts:
        raise InputError(
            "The id is missing in these rows: {rows}. Choose an id field with a value for every feature.",
            rows=some(row for row, text in enumerate(texts, 1) if not text),
        )
    if len(set(texts)) < len(texts):
        raise InputError(
            "These ids are repeated in the layer: {ids}. Choose an id field that is unique.", ids=some(repeated(texts))
        )
    return texts


def repeated(texts: Iterable[str]) -> list[str]:
    """Return the texts that occur more than once."""
    return [text for text, count in Counter(texts).items() if count > 1]


def match(file_ids: list[str], layer_ids: list[str], declared: int) -> Array:
    """Return the layer's row for each id of the file. A file may omit islands if its header counts them."""
    row_of_text = {text: row for row, text in enumerate(layer_ids)}
    rows = [row_of_text.get(text, UNMATCHED) for text in file_ids]
    if UNMATCHED in rows:
        # A spreadsheet turns 01 into 1, and R writes 100000 as 1e+05.
        row_of_number = {_as_number(text): row for row, text in enumerate(layer_ids)}
        numbers = [_as_number(text) for text in file_ids]
        still_unique = len(row_of_number) == len(layer_ids) and len(set(numbers)) == len(numbers)
        if still_unique:
            rows = [row_of_number.get(number, UNMATCHED) for number in numbers]
    if UNMATCHED in rows:
        raise InputError(
            "The weights file has unknown ids, which no feature has: {ids}. Choose the id field that the file "
            "was made with, and use the whole layer, without a selection or a filter.",
            ids=some(text for text, row in zip(file_ids, rows) if row == UNMATCHED),
        )
    if len(rows) < len(layer_ids) and declared != len(layer_ids):
        covered = set(rows)
        raise InputError(
            "These features' ids are missing from the weights file: {ids}. Use a file made for this layer.",
            ids=some(text for row, text in enumerate(layer_ids) if row not in covered),
        )
    return np.array(rows, dtype=np.int64)


def row_numbers(file_ids: list[str], count: int, from_one: bool) -> list[str]:
    """Return the features' ids, if the file counts rows from 0 or 1. `from_one` settles it where the ids do not."""
    start = 0 if "0" in file_ids else 1
    ids = [str(number) for number in range(start, start + count)]
    unknown = set(file_ids) - set(ids)
    if unknown:
        raise InputError(
            "The weights file names features by ids such as {ids}. Choose the id field that holds them.",
            ids=some(sorted(unknown)),
        )
    if start == 1 and str(count) not in file_ids and not from_one:
        raise InputError("The weights file does not show whether it counts rows from 0 or from 1. Choose an id field.")
    return ids


def _text(value: Any) -> str:
    """Return one id as a word, which is empty if the id is missing."""
    if value is None or is_missing_mark(value):
        return ""
    if not isinstance(value, (float, np.floating)):
        return "_".join(str(value).split())
    if not np.isfinite(value):
        return ""
    return str(int(value)) if value == int(value) else repr(float(value))


def _as_number(text: str) -> Any:
    """Return the exact number that the text spells, or else the text."""
    try:
        number = Decimal(text)
    except InvalidOperation:
        return text
    return number if number.is_finite() and "_" not in text else text
