"""One date as people type it."""

from __future__ import annotations

import re
import unicodedata
from contextlib import suppress
from datetime import date, timedelta

ORDERS = ("dmy", "mdy", "ymd")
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
_WEEKDAYS = (
    "monday tuesday wednesday thursday friday saturday sunday lundi mardi mercredi jeudi vendredi samedi dimanche "
    "montag dienstag mittwoch donnerstag freitag samstag sonntag lunes martes miercoles jueves viernes sabado domingo "
    "lunedi martedi mercoledi giovedi venerdi sabato domenica segunda terca quarta quinta sexta feira "
    "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag"
)
_MONTHS_IN = {"q": 3, "t": 3, "qtr": 3, "quarter": 3, "trimestre": 3, "h": 6, "s": 6, "m": 1}
_WEEK = ("w", "wk", "week", "kw", "semaine")
_ZONE = r"(?:\s*(?:z|utc?|gmt|[a-z]{1,3}[sd]t|[cew]et|mes?z)\b)?(?:\s*[+-]\d\d:?(?:\d\d)?\b)?(?:\s*\(.*\)|\[.*\])?"
_HALF = r"\s*[ap]\.? ?m\b\.?"
_CLOCK = re.compile(
    rf"(?:(?<=\d)t|(?<=\d{{4}}):|(?<![\d:]))\d\d?(?::\d\d(?::\d\d(?:[.,]\d+)?)?|h\d\d\b)(?:{_HALF})?{_ZONE}"
    rf"|(?<=\d)t\d{{4}}(?:\d\d(?:\.\d+)?)?{_ZONE}"
    rf"|(?<=\d\d) \d\d?\.\d\d\.\d\d(?:\.\d+)?(?:{_HALF})?{_ZONE}|\b\d\d?{_HALF}"
    r"|(?<=^\d{4}-\d\d-\d\d)(?:z|[+-]\d\d:\d\d)$"
)
_FILLERS = re.compile(r"(?<=\d)(st|nd|rd|th|er)\b|\b(of|de|del|at|a|um|uhr|le|den|the)\b|[年月日]")


def plain(text: str) -> str:
    """In lower case, and without accents, the time of day and its zone."""
    text = unicodedata.normalize("NFKD", re.sub("[년월일]", " ", text.lower()))
    text = "".join(sign for sign in text if not unicodedata.combining(sign))
    return _FILLERS.sub(" ", _CLOCK.sub(" ", text)).strip(" ,")


def spelled(text: str, order: str) -> date | None:
    """The day on which a `plain` date or period starts. `order` decides only what the spelling leaves open."""
    words = re.findall(r"\d+|[^\W\d_]+", text)
    digits, letters = [word for word in words if word.isdigit()], [word for word in words if not word.isdigit()]
    if len(digits) + sum(_month(word) > 0 for word in letters) >= 3:
        weekdays = [word for word in letters if len(word) > 1 and f" {word}" in f" {_WEEKDAYS}"]
        weekdays = weekdays[: len(letters) - (len(digits) < 3)]  # “mar” is a Tuesday too
        for word in sorted(weekdays, key=_month):
            letters.remove(word)
    with suppress(ValueError, OverflowError):
        if len(letters) == 1:
            return _lettered(letters[0], digits, order, words)
        if not letters:
            return _numeric(digits, order)
    return None


def has_short_year(text: str) -> bool:
    return not re.search(r"\d{4}", text)


def full_year(digits: str) -> int:
    """Two digits mean the latest such year that is not beyond next year."""
    if len(digits) == 2:
        latest = this_year() + 1
        return latest - (latest - int(digits)) % 100
    if len(digits) != 4:
        raise ValueError(digits)
    return int(digits)


def this_year() -> int:
    return date.today().year


def _numeric(digits: list[str], order: str) -> date | None:
    if len(digits) == 1:
        return _run_together(digits[0], order)
    if len(digits) == 2:
        year, part = sorted(digits, key=len, reverse=True)
        if len(year) != 4:
            return None
        return _day_of_year(int(year), int(part)) if len(part) == 3 else date(int(year), int(part), 1)
    if len(digits) != 3:
        return None
    order = "ymd" if len(digits[0]) == 4 else order
    year, month, day = (digits[order.index(part)] for part in "ymd")
    return date(full_year(year), int(month), int(day))


def _run_together(digits: str, order: str) -> date | None:
    if len(digits) == 4:
        return date(int(digits), 1, 1)
    if len(digits) in (6, 7, 8, 10, 12, 14) and 1500 <= int(digits[:4]) < 2200:
        with suppress(ValueError):
            year, rest = int(digits[:4]), digits[4:]
            if len(rest) == 3:
                return _day_of_year(year, int(rest))
            return date(year, int(rest[:2]), int(rest[2:4] or 1))
    if len(digits) in (7, 8):  # a number loses its first zero
        digits = digits.zfill(8)
        far = _numeric([digits[:4], digits[4:6], digits[6:]], order) if digits[4:6] <= "12" else None
        return far or _numeric([digits[:2], digits[2:4], digits[4:]], order)
    return None


def _lettered(word: str, digits: list[str], order: str, words: list[str]) -> date | None:
    if word in _WEEK and len(digits) == 3:
        return date.fromisocalendar(full_year(digits[0]), int(digits[1]), int(digits[2]))
    if not 1 <= len(digits) <= 2:
        return None
    if word in _MONTHS_IN and len(digits) == 2:
        sizes = [len(part) for part in digits]
        year, part = digits if sizes[0] > sizes[1] or (sizes[0] == sizes[1] and words[0] != word) else digits[::-1]
        return date(full_year(year), _MONTHS_IN[word] * (int(part) - 1) + 1, 1)
    if len(digits) == 1:
        return date(full_year(digits[0]), _month(word), 1)
    year_first = len(digits[0]) == 4 or (order == "ymd" and len(digits[1]) < 4 and words[0] != word)
    year, day = digits if year_first else digits[::-1]
    return date(full_year(year), _month(word), int(day))


def _month(word: str) -> int:
    """0 for a word that is none."""
    months = [number for number, names in enumerate(_MONTHS, 1) if f" {word}" in f" {names}"]
    return months[0] if len(months) == 1 and len(word) >= 3 else 0


def _day_of_year(year: int, day: int) -> date | None:
    found = date(year, 1, 1) + timedelta(day - 1)
    return found if found.year == year else None
