"""Dates as people type them, read by whichever order of day and month fits the whole field."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from datetime import date
from typing import Any

import numpy as np
from qgis.core import QgsExpression

from ...core.arrays import Array
from ...core.errors import InputError
from .missing import tidy

# English, French, German, Spanish, Italian, Portuguese and Dutch, without accents. Any clear start of a name will do.
_MONTHS = (
    "january janvier januar janner enero gennaio janeiro januari",
    "february fevrier februar febrero febbraio fevereiro februari",
    "march mars marz maerz mrz marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juin juni junio giugno junho",
    "july juillet juli julio luglio julho",
    "august aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october octobre oktober octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december decembre dezember diciembre dicembre dezembro",
)
_ISO_DAY = re.compile(r"\d{4}-\d\d-\d\d[T ]")
_CLOCK = re.compile(r"(?:t|[ ,]+|^)\d{1,2}[:h]\d\d.*$")
_FILLERS = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(st|nd|rd|th|er)\b|\b(of|de|del)\b")
NUMBERED_FROM = 2000  # periods that are only numbered are taken for the years after this, so that they can be played


def read_dates(labels: list[Any], field: str) -> Array:
    """The day on which each date or period starts, with NaT for None. A time of day and its zone are ignored."""
    short = {label: label[:10] if isinstance(label, str) and _ISO_DAY.match(label) else label for label in set(labels)}
    distinct = sorted(set(short.values()) - {None}, key=str)
    day_first, month_first = ({label: _date(label, order) for label in distinct} for order in (True, False))
    for label in distinct:
        if day_first[label] is None and month_first[label] is None:
            raise InputError(
                "The field “{field}” holds “{value}”, which is not a date. Dates may be written as 2019-03-31, "
                "31/03/2019, 31 March 2019, 2019-03, 2019 Q1 or 2019. If it stands for a missing value, add it to the "
                "missing values (MISSING_VALUES).",
                field=field,
                value=tidy(str(label))[:60],
            )
    fitting = [reading for reading in (day_first, month_first) if None not in reading.values()]
    if not fitting:
        raise InputError(
            "The field “{field}” has the day first in “{first}”, but the month first in “{second}”. Write all the "
            "dates in one order.",
            field=field,
            first=next(label for label in distinct if month_first[label] is None),
            second=next(label for label in distinct if day_first[label] is None),
        )
    if len(fitting) == 2 and day_first != month_first:
        raise _ambiguous(field, next(label for label in distinct if day_first[label] != month_first[label]))
    numbers = {label: np.datetime64(fitting[0].get(key), "D").astype(np.int64) for label, key in short.items()}
    return np.fromiter(map(numbers.__getitem__, labels), np.int64, len(labels)).astype("datetime64[D]")


def dates_in_names(names: Iterable[str]) -> Array | None:
    """The periods that fields such as y1929 or rate_2019_03 are named after; None unless each names its own."""
    days = []
    for name in names:
        words = re.findall(r"\d+|[^\W\d_]+", name)
        stretches = (" ".join(words[start:end]) for start in range(len(words)) for end in range(len(words), start, -1))
        days.append(next(filter(None, (_date(text, True) for text in stretches if re.search(r"\d{4}", text))), None))
    return None if None in days or len(set(days)) < len(days) else np.array(days, dtype="datetime64[D]")


def _date(label: Any, day_first: bool) -> date | None:
    if not isinstance(label, str):
        label = f"{label:.15g}"
        if not label.isdigit():
            return None
    text = unicodedata.normalize("NFKD", tidy(label).lower())
    text = _FILLERS.sub(" ", _CLOCK.sub("", "".join(sign for sign in text if not unicodedata.combining(sign))))
    words = re.findall(r"\d+|[^\W\d_]+", re.sub(r"^(\d{4})\.0+$", r"\1", text))
    digits, letters = [word for word in words if word.isdigit()], [word for word in words if not word.isdigit()]
    with suppress(ValueError, OverflowError):
        if len(letters) <= 1:
            return _lettered(letters[0], digits) if letters else _plain(digits, day_first)
    return None


def _plain(digits: list[str], day_first: bool) -> date | None:
    if len(digits) == 1 and len(digits[0]) in (6, 8):
        digits = [part for part in (digits[0][:4], digits[0][4:6], digits[0][6:]) if part]
    if len(digits) == 1:
        return date(_year(digits[0]) if len(digits[0]) > 3 else NUMBERED_FROM + int(digits[0]), 1, 1)
    if len(digits) == 2:
        year, month = sorted(digits, key=len, reverse=True)
        return date(_year(year), int(month), 1) if len(year) == 4 else None
    if len(digits) != 3:
        return None
    year, month, day = digits if len(digits[0]) == 4 else digits[::-1] if day_first else (digits[2], *digits[:2])
    return date(_year(year), int(month), int(day))


def _lettered(word: str, digits: list[str]) -> date | None:
    if len(digits) == 2 and len(digits[0]) == 4:
        digits = digits[::-1]
    if not 1 <= len(digits) <= 2:
        return None
    year, other = _year(digits[-1]), int(digits[0]) if len(digits) == 2 else 1
    if len(digits) == 2 and word in ("q", "t", "m", "w"):  # quarter, trimestre, month, week
        return (
            date.fromisocalendar(year, other, 1)
            if word == "w"
            else date(year, other if word == "m" else 3 * other - 2, 1)
        )
    months = [number for number, names in enumerate(_MONTHS, 1) if f" {word}" in f" {names}"]
    return date(year, months[0], other) if len(months) == 1 and len(word) >= 3 else None


def _year(digits: str) -> int:
    """Two digits mean the latest such year that is not beyond next year."""
    if len(digits) == 2:
        latest = date.today().year + 1
        return latest - (latest - int(digits)) % 100
    if len(digits) != 4 or not 1000 <= int(digits) < 3000:
        raise ValueError(digits)
    return int(digits)


def _ambiguous(field: str, example: str) -> InputError:
    mark, year = re.findall(r"\d(\D+)\d+\D+(\d+)", example)[0]
    day = f"regexp_substr({QgsExpression.quotedColumnRef(field)}, '[0-9]+[^0-9]+[0-9]+[^0-9]+[0-9]+')"
    first, second = (
        f"to_date({day}, {QgsExpression.quotedString(mark.join([*order, 'y' * len(year)]))})"
        + " + to_interval('36525 days')" * (len(year) == 2 and _year(year) >= 2000)
        for order in ("dM", "Md")
    )
    return InputError(
        "The dates in “{field}” are ambiguous: in “{value}” either the day or the month could come first, and no other "
        "date settles it. Make a date field with the field calculator: for the day first use {day_first} and for the "
        "month first use {month_first}",
        field=field,
        value=tidy(example),
        day_first=first,
        month_first=second,
    )
