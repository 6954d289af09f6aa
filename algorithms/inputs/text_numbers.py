"""Numbers held as text, read by whichever convention fits the whole field."""

from __future__ import annotations

import re
from collections.abc import Iterable

from qgis.core import QgsExpression

from ...core.errors import InputError
from .missing import tidy

TRUTHS = ({"true": 1, "false": 0}, {"t": 1, "f": 0}, {"yes": 1, "no": 0}, {"y": 1, "n": 0})
_CODES = "USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|NZD|BRL|MXN|ZAR|SEK|NOK|DKK|PLN|CZK"
_UNIT = rf"%|(?:US|R|A|C|NZ)?\$|[€£¥₹₩₽₺₪₱₫฿]|kr|zł|Kč|{_CODES}"
_WITH_UNIT = re.compile(rf"([+-]?) ?({_UNIT}) ?(.*)|(.*?) ?({_UNIT})")
POINT_CURRENCIES = {"$", "US$", "USD", "£", "GBP", "¥", "JPY", "CNY", "₹", "INR"}  # written with a decimal point


def _pattern(decimal: str, group: str) -> re.Pattern[str]:
    whole = rf"[0-9]+|[1-9][0-9]{{0,2}}([{group} '’])[0-9]{{3}}(?:\1[0-9]{{3}})*"
    return re.compile(rf"[+-]?(?:(?:{whole})(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+)(?:[eE][+-]?[0-9]+)?")


_CONVENTIONS = {".": _pattern(".", ","), ",": _pattern(",", ".")}


def are_words(texts: Iterable[str]) -> bool:
    """Whether most of the distinct texts are neither numbers nor truths, as the names of categories are."""
    cleaned = {tidy(text) for text in texts}
    if any(all(text.lower() in truth for text in cleaned) for truth in TRUTHS):
        return False
    words = [text for text in cleaned if all(_number(_split(text)[0], decimal) is None for decimal in _CONVENTIONS)]
    return 2 * len(words) > len(cleaned)


def read_texts(texts: Iterable[str], field: str) -> dict[str, float]:
    """The number that each distinct text stands for. 12% is 12. The caller has taken out the missing ones."""
    cleaned = {text: tidy(text) for text in texts}
    for truth in TRUTHS:
        if all(clean.lower() in truth for clean in cleaned.values()):
            return {text: float(truth[clean.lower()]) for text, clean in cleaned.items()}
    parts = {text: _split(clean) for text, clean in cleaned.items()}
    point, comma = ({text: _number(bare, decimal) for text, (bare, _) in parts.items()} for decimal in _CONVENTIONS)
    for text in parts:
        if point[text] is None and comma[text] is None:
            raise InputError(
                "The field “{field}” holds “{value}”, which is not a number. If it stands for a missing or withheld "
                "value, add it to the missing values (MISSING_VALUES). Otherwise correct it, or choose another field.",
                field=field,
                value=cleaned[text][:60],
            )
    units = {unit: cleaned[text] for text, (_, unit) in parts.items()}
    if len(units) > 1:
        first, second, *_ = units.values()
        raise InputError(
            "The field “{field}” mixes units, as in “{first}” and “{second}”. Write every value in the same one.",
            field=field,
            first=first,
            second=second,
        )
    fitting = [reading for reading in (point, comma) if None not in reading.values()]
    if not fitting:
        raise InputError(
            "The field “{field}” mixes decimal commas and points, as in “{first}” and “{second}”. Use one of them.",
            field=field,
            first=next(cleaned[text] for text in parts if point[text] is None),
            second=next(cleaned[text] for text in parts if comma[text] is None),
        )
    # 1.234 beside 987 may be a thousand. Where every value has a point, it is the usual decimal point.
    settled = all("." in bare for bare, _ in parts.values()) or set(units) <= POINT_CURRENCIES
    if len(fitting) == 2 and point != comma and not settled:
        raise _ambiguous(field, next(text for text in parts if point[text] != comma[text]), parts, *units)
    return {text: value for text, value in fitting[0].items() if value is not None}


def _split(text: str) -> tuple[str, str]:
    """The number, and the percent sign or currency around it."""
    if (found := _WITH_UNIT.fullmatch(text)) is None:
        return text, ""
    return (found[1] + found[3], found[2]) if found[2] else (found[4], found[5])


def _number(text: str, decimal: str) -> float | None:
    if not _CONVENTIONS[decimal].fullmatch(text):
        return None
    return float(re.sub(rf"[^0-9eE+\-{decimal}]", "", text).replace(",", "."))


def _ambiguous(field: str, example: str, texts: Iterable[str], unit: str) -> InputError:
    """With an expression for each reading, which also takes out whatever else is no part of a number."""
    mark = "," if "," in example else "."
    strays = sorted({sign for text in texts for sign in text.replace(unit, "") if sign not in "0123456789+-eE,."})
    removed = {piece: "-" if piece == "−" else "" for piece in (unit, *strays) if piece}

    def expression(stand_in: str) -> str:
        pairs = ", ".join(
            QgsExpression.quotedString(part) for pair in {**removed, mark: stand_in}.items() for part in pair
        )
        return f"try(to_real(replace({QgsExpression.quotedColumnRef(field)}, map({pairs}))))"

    return InputError(
        "In the field “{field}”, the mark in “{value}” could set off decimals or thousands. Make a decimal field with "
        "the field calculator: for thousands use {thousands} and for decimals use {decimals}",
        field=field,
        value=tidy(example),
        thousands=expression(""),
        decimals=expression("."),
    )
