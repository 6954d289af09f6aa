"""A field of dates, read in whichever way fits all of it."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np

from ..arrays import Array
from ..errors import InputError, Message, Remark
from ..labels import tidy
from .date_numbers import counted_days
from .date_spellings import ORDERS, full_year, has_short_year, plain, spelled, this_year
from .week_codes import read_weeks

_ISO_DAY = re.compile(r"\d{4}-\d\d-\d\d[T ]")
_NUMBER = re.compile(r"-?\d+(?:[.,]\d+)?(?:e\+?\d+)?")
_JSON = re.compile(r"\\?/date\((-?\d+)(?:[+-]\d{4})?\)\\?/")
_NO_DATE = re.compile(r"0+([-/.]0+){2}.*")  # as MySQL writes it
_YEARS = re.compile(r"(?:(?:fy|ay|sy) ?)?(\d{4}|\d\d) ?[-/–_] ?(\d{4}|\d\d)( [qt][1-4])?")
_FISCAL = re.compile(r"^fy ?'?(\d{4}|\d\d)\b")
_CODE_IN_NAME = re.compile(r"(?<!\d)(\d{4}\D*\d\d?|(?<![a-z])(?:w|wk|week)[\W_]?\d\d?[\W_]\d{4})\D*$")
HOLE = 50 * 365  # days. Such a gap between dates whose years have two digits shows that those are no years
Reading = dict[str, date]


@dataclass(frozen=True)
class Dates:
    days: Array  # on which each date or period starts, with NaT for none
    notes: tuple[Message, ...]  # on whatever was guessed. They lack the values `field`, `first` and `last`


def read_dates(labels: list[Any], field: str, step: str = "auto") -> Dates:
    """Return the day on which each label starts. A time of day and its zone are ignored.

    `step` is the unit of time that the user chose, which can settle whether 202603 is a week or a month.
    """
    labels = _decimal_codes_as_text(labels)
    if (found := _from_numbers(labels)) is not None:
        return found
    short = {label: _text(label) for label in set(labels) - {None}}
    shown = {text: label for label, text in short.items() if text}
    texts = {text: plain(text) for text in sorted(shown)}
    mondays, week_notes = read_weeks(set(texts.values()), field, step)
    texts = {key: str(mondays.get(text, text)) for key, text in texts.items()}
    texts, notes = _without_fiscal_years(texts)
    texts = _six_digits(_padded(texts))
    reading, guess = _choose(texts, {text: tidy(str(label)) for text, label in shown.items()}, field)
    numbers = {label: np.datetime64(reading.get(text), "D").astype(np.int64) for label, text in short.items()}
    numbers[None] = np.datetime64("NaT", "D").astype(np.int64)
    days = np.fromiter(map(numbers.__getitem__, labels), np.int64, len(labels)).astype("datetime64[D]")
    return Dates(days, (*week_notes, *notes, *guess))


def dates_in_names(names: Iterable[str]) -> Dates | None:
    """The periods that fields such as y1929 or rate_2019_03 are named after; None unless each names its own.

    The names come in the layer's order, which settles whether the day or the month is first.
    """
    names, readings = list(names), []
    spans = [re.search(r"(?<!\d)(\d{4})\D(\d{4}|\d\d)(?![\W_]?\d)", name) for name in names]
    lengths = {_years_between(span[1], span[2]) if span else 0 for span in spans}
    if len(lengths) == 1 and 0 not in lengths and len(years := [span[1] for span in spans if span]) == len(set(years)):
        return Dates(np.array(years, dtype="datetime64[D]"), ())
    if (weeks := _weeks_in_names(names)) is not None:
        return weeks
    for order in ORDERS:
        days = [_date_in_name(name, order) for name in names]
        if None not in days and len(set(days)) == len(days) and days not in readings:
            readings.append(days)
    if len(readings) < 2:
        return Dates(np.array(readings[0], dtype="datetime64[D]"), ()) if readings else None
    arrays = [np.array(days, dtype="datetime64[D]") for days in readings]
    steady = [days for days in arrays if len(set(np.sign(np.diff(days).astype(np.int64)))) == 1]
    if not steady:
        raise InputError(
            "The dates in the fields' names are ambiguous: in “{value}” either the day or the month could come first. "
            "Rename the fields with the year first, as in 2020-03-09.",
            value=next(name for name, *days in zip(names, *readings) if len(set(days)) > 1),
        )
    # Rising dates are likelier than falling ones; and of 1/1, 2/1 and 3/1, months are likelier than days.
    best = max(steady, key=lambda days: (days[0] < days[-1], np.sum(days == days.astype("datetime64[M]"))))
    return Dates(best, (Remark("The fields' names were read as the dates from {first} to {last}."),))


def _weeks_in_names(names: list[str]) -> Dates | None:
    """Return the weeks that fields such as cases_2020_w53 are named after, if each names its own."""
    matches = [_CODE_IN_NAME.search(plain(name)) for name in names]
    codes = [match[1] for match in matches if match]
    mondays, _ = read_weeks(codes, names[0], "auto")
    if len(mondays) < len(names):
        return None
    days = np.array([mondays[code] for code in codes], dtype="datetime64[D]")
    return Dates(days, (Remark("The fields' names were read as the weeks from {first} to {last}."),))


def _date_in_name(name: str, order: str) -> date | None:
    words = re.findall(r"\d+|[^\W\d_]+", plain(name.replace("_", " ")))
    stretches = [words[start:end] for start in range(len(words)) for end in range(len(words), start, -1)]
    texts = [" ".join(stretch) for stretch in stretches]
    texts = [text for text in texts if not has_short_year(text) or re.fullmatch(r"\d\d? \d\d? \d\d", text)]
    # A date of three parts must fit this order, or its year alone would pass for it.
    triples = [text for text in texts if re.fullmatch(r"\d\d? \d\d? (\d\d|\d{4})", text)]
    whole = [text for text in texts if re.fullmatch(r"\d{4} \d\d? \d\d?", text)]
    found = (spelled(text, order) for text in whole or triples[-1:] or texts)
    return next((day for day in found if day and 1000 <= day.year < 3000), None)


def _text(label: Any) -> str:
    if not isinstance(label, str):
        return f"{label:.0f}" if label % 1 == 0 and label else str(label or "")
    text = label[:10] if _ISO_DAY.match(label) else re.sub(r"^(\d+)\.0+$", r"\1", tidy(label))
    return "" if text == "0" or _NO_DATE.fullmatch(text) else text


def _decimal_codes_as_text(labels: list[Any]) -> list[Any]:
    """Return numbers such as 2020.09, 2020.1 and 2020.11 as the codes of weeks or months that they are.

    Years with decimals would not go up by hundredths, nor stop at .53.
    """
    distinct = set(labels) - {None}
    if len(distinct) < 3 or not all(isinstance(label, float) and 1800 < label < 3000 for label in distinct):
        return labels
    hundredths = 100 * np.array(sorted(distinct))
    whole = np.rint(hundredths)
    if np.abs(hundredths - whole).max() > 1e-6 or (whole % 100).max() > 53 or np.median(np.diff(whole)) != 1:
        return labels
    return [None if label is None else f"{label:.2f}" for label in labels]


def _from_numbers(labels: list[Any]) -> Dates | None:
    """None unless all are numbers that count time."""
    meanings: dict[Any, float] = {None: np.nan}
    for label in set(labels) - {None}:
        text = _JSON.sub(r"\1", tidy(label).lower()) if isinstance(label, str) else None
        if text is not None and (
            not _NUMBER.fullmatch(text) or re.fullmatch(r"\d{4}\.\d\d|\d\d?\.\d{4}|0\d{5,7}", text)
        ):
            return None  # 2019.03 and 03.2019 are months
        meanings[label] = float(label if text is None else text.replace(",", "."))
    numbers = np.fromiter(map(meanings.__getitem__, labels), float, len(labels))
    known = np.isfinite(numbers)
    sample = np.unique(numbers[known])
    sample = sample[:: 1 + len(sample) // 200]
    stamps = [_is_stamp(f"{number:.0f}") for number in sample]
    if np.any(sample >= 180_000) and all(_is_year_and_number(number) for number in sample):
        return None  # 20209 beside 202010 is no spreadsheet's date
    if not stamps or np.mean(stamps) > 0.8 or (found := counted_days(numbers[known])) is None:
        return None
    days = np.full(len(labels), "NaT", dtype="datetime64[D]")
    days[known] = found[0].astype(np.int64).astype("datetime64[D]")
    return Dates(days, (found[1],) if found[1] else ())


def _is_year_and_number(number: float) -> bool:
    return re.fullmatch(r"(19|20)\d{3,4}", f"{number:.0f}") is not None


def _is_stamp(digits: str) -> bool:
    """Such as 201903311405."""
    day = spelled(digits, "ymd") if len(digits) >= 10 else None
    return day is not None and digits[8:10] < "24" and 1900 <= day.year <= this_year() + 1


def _without_fiscal_years(texts: dict[str, str]) -> tuple[dict[str, str], list[Message]]:
    """2014/15 and 2014–2018 stand for their first years. One such as 2011-12 is a month, unless all are like it."""
    spans = {key: _YEARS.fullmatch(text) for key, text in texts.items()}
    lengths = {_years_between(span[1], span[2]) if span else 0 for span in spans.values()}
    months = all(spelled(text, "ymd") for text in texts.values())
    if texts and 0 not in lengths and (lengths == {1} or not months):
        found = {key: f"{full_year(span[1])}{span[3] or ''}" for key, span in spans.items() if span}
        return found, [Remark("Each period in “{field}” spans two years or more, and goes by its first.")]
    return {key: _FISCAL.sub(lambda year: str(full_year(year[1])), text) for key, text in texts.items()}, []


def _years_between(first: str, second: str) -> int:
    years = (int(second) - int(first)) % (100 if len(second) == 2 else 10_000)
    return years if years <= 10 else 0


def _padded(texts: dict[str, str]) -> dict[str, str]:
    """Among dates of eight digits, one of seven has lost its first zero."""
    if not any(re.fullmatch(r"\d{8}", text) for text in texts.values()):
        return texts
    return {key: f"0{text}" if re.fullmatch(r"\d{7}", text) else text for key, text in texts.items()}


def _six_digits(texts: dict[str, str]) -> dict[str, str]:
    """201903 is a month, and 190331 a day. What fits most of the field decides."""
    sixes = {key: text.zfill(6) for key, text in texts.items() if re.fullmatch(r"\d{5,6}", text)}
    if not any(len(texts[key]) == 6 for key in sixes):
        return texts
    years, parts = np.array([(int(text[:4]), int(text[4:])) for text in sixes.values()]).T
    recent = (years <= this_year() + 1) & (parts >= 1)
    if np.mean(recent & (years >= 1800) & (parts <= 12)) > 0.8:
        return texts
    return {**texts, **{key: f"{text[:2]} {text[2:4]} {text[4:]}" for key, text in sixes.items()}}


def _choose(texts: dict[str, str], shown: dict[str, str], field: str) -> tuple[Reading, list[Message]]:
    tried = {order: {key: spelled(text, order) for key, text in texts.items()} for order in ORDERS}
    for key in texts:
        if not any(reading[key] for reading in tried.values()):
            raise InputError(
                "The field “{field}” holds “{value}”, which is not a date. Dates may be written as 2019-03-31, "
                "31/03/2019, 31 March 2019, 2019-W13, 2019-03, 2019 Q1 or 2019. If it stands for a missing value, add "
                "it to the missing values (MISSING_VALUES).",
                field=field,
                value=shown[key][:60],
            )
    fitting: dict[str, Reading] = {}
    for order, attempt in tried.items():
        reading = {key: day for key, day in attempt.items() if day}
        if len(reading) == len(texts) and reading not in fitting.values():
            fitting[order] = reading
    if not fitting:
        raise InputError(
            "The field “{field}” has its days and months in more than one order, as in “{first}” and “{second}”. Write "
            "all the dates in one order.",
            field=field,
            first=next(shown[key] for key in texts if not tried["mdy"][key]),
            second=next(shown[key] for key in texts if not tried["dmy"][key]),
        )
    if not (short := [key for key, text in texts.items() if has_short_year(text)]):
        return _only(fitting, texts, shown, field), []
    reading = _only(_plausible(fitting, texts, short, shown, field), texts, shown, field)
    example = max(short, key=lambda key: reading[key].day)
    note = Remark(
        "The years in “{field}” have two digits: “{value}” was read as {day}.",
        value=shown[example],
        day=reading[example],
    )
    return reading, [note]


def _plausible(
    fitting: dict[str, Reading], texts: dict[str, str], short: list[str], shown: dict[str, str], field: str
) -> dict[str, Reading]:
    """Days that are taken for years spread the dates over decades, and 31 may fall in the last century."""
    days = {order: np.unique([reading[key].toordinal() for key in short]) for order, reading in fitting.items()}
    whole = {order: fitting[order] for order in fitting if np.diff(days[order]).max(initial=0) < HOLE}
    if not whole and all(len(re.findall(r"\d+", texts[key])) == 1 for key in short):
        raise InputError(
            "The dates in “{field}”, such as “{value}”, seem to have no year. Add it.",
            field=field,
            value=shown[short[0]],
        )
    fitting = whole or fitting
    if "ymd" not in fitting or len(fitting) == 1:
        return fitting
    # The year mostly comes last, so that stands unless it makes the dates far wider, and not as the ends of years.
    last = {order: reading for order, reading in fitting.items() if order != "ymd"}
    yearly = any({(day.month, day.day) for day in reading.values()} <= {(1, 1), (12, 31)} for reading in last.values())
    return last if yearly or min(np.ptp(days[order]) for order in last) <= 3 * np.ptp(days["ymd"]) else fitting


def _only(fitting: dict[str, Reading], texts: dict[str, str], shown: dict[str, str], field: str) -> Reading:
    first, *others = fitting.values()
    if not others:
        return first
    key = next(key for key in texts if first[key] != others[-1][key])
    parts = re.search(r"\d+(\D)\d+\1(\d+)", shown[key])
    if "ymd" in fitting or parts is None or not re.fullmatch(r"\d+\W\d+\W\d+", texts[key]):
        raise InputError(
            "The dates in “{field}” are ambiguous: “{value}” could be {first} or {second}, and no other date settles "
            "it. Make a date field with the field calculator's to_date, giving it the format.",
            field=field,
            value=shown[key],
            first=first[key],
            second=others[-1][key],
        )
    raise _ambiguous(field, shown[key], *parts.groups())


def _ambiguous(field: str, example: str, mark: str, year: str) -> InputError:
    pattern = f"'[0-9]+[{mark}][0-9]+[{mark}][0-9]+'"
    column = '"' + field.replace('"', '""') + '"'
    day = f"regexp_substr({column}, {pattern})"
    century = " + to_interval('36525 days')" if len(year) == 2 and full_year(year) >= 2000 else ""
    first, second = (f"to_date({day}, '{mark.join([*order, 'y' * len(year)])}'){century}" for order in ("dM", "Md"))
    return InputError(
        "The dates in “{field}” are ambiguous: in “{value}” either the day or the month could come first, and no other "
        "date settles it. Make a date field with the field calculator: for the day first use {day_first} and for the "
        "month first use {month_first}",
        field=field,
        value=example,
        day_first=first,
        month_first=second,
    )
