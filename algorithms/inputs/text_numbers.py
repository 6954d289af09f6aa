"""Numbers held as text, read by whichever convention fits the whole field."""

from __future__ import annotations

import re
from collections.abc import Iterable

from qgis.core import QgsExpression

from ...core.errors import InputError, some
from ...core.labels import tidy

TRUTHS = ({"true": 1, "false": 0}, {"t": 1, "f": 0}, {"yes": 1, "no": 0}, {"y": 1, "n": 0})
_CODES = "USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|NZD|BRL|MXN|ZAR|SEK|NOK|DKK|PLN|CZK"
_UNIT = rf"%|(?:US|R|A|C|NZ)?\$|[€£¥₹₩₽₺₪₱₫฿]|kr|zł|Kč|{_CODES}"
_WITH_UNIT = re.compile(rf"([+-]?) ?({_UNIT}) ?(.*)|(.*?) ?({_UNIT})")
POINT_CURRENCIES = {"$", "US$", "USD", "£", "GBP", "¥", "JPY", "CNY", "₹", "INR"}  # written with a decimal point

# The first number in a text, in patterns that Python and QGIS read alike. They find none in #DIV/0! or Err:502.
_FIRST_PLAIN_NUMBER = "^[^0-9#:]*?(-?[0-9][0-9.,]*)"
_FIRST_NUMBER = "^[^0-9#:]*?([-−–]?[$€£]?(?:(?<![A-Za-z])[.,])?[0-9]+(?:[.,][0-9]+|[ '’][0-9]{3})*(?:[eE][-+]?[0-9]+)?)"
_RANGE_GOES_ON = re.compile(r"\s*(?:[-–/:]|to)?\s*[0-9]")


def _pattern(decimal: str, group: str) -> re.Pattern[str]:
    whole = rf"[0-9]+|[1-9][0-9]{{0,2}}([{group} '’])[0-9]{{3}}(?:\1[0-9]{{3}})*"
    return re.compile(rf"[+-]?(?:(?:{whole})(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+)(?:[eE][+-]?[0-9]+)?")


_CONVENTIONS = {".": _pattern(".", ","), ",": _pattern(",", ".")}


def are_truths(texts: Iterable[str]) -> bool:
    """Return whether the texts are all yes and no, or all true and false."""
    cleaned = {tidy(text).lower() for text in texts}
    return any(cleaned <= set(truth) for truth in TRUTHS)


def are_words(texts: Iterable[str]) -> bool:
    """Return whether most of the distinct texts are neither numbers nor truths, as the names of categories are."""
    cleaned = {tidy(text) for text in texts}
    if are_truths(cleaned):
        return False
    words = [text for text in cleaned if not _is_number(text) and not _has_flag(text)]
    return 2 * len(words) > len(cleaned)


def read_texts(texts: Iterable[str], field: str) -> dict[str, float]:
    """The number that each distinct text stands for. 12% is 12. The caller has taken out the missing ones."""
    cleaned = {text: tidy(text) for text in texts}
    for truth in TRUTHS:
        if all(clean.lower() in truth for clean in cleaned.values()):
            return {text: float(truth[clean.lower()]) for text, clean in cleaned.items()}
    parts = {text: _split(clean) for text, clean in cleaned.items()}
    point, comma = ({text: _number(bare, decimal) for text, (bare, _) in parts.items()} for decimal in _CONVENTIONS)
    if unread := [text for text in parts if point[text] is None and comma[text] is None]:
        raise _not_numbers(field, unread, list(parts))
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


def _is_number(text: str) -> bool:
    return any(_number(_split(text)[0], decimal) is not None for decimal in _CONVENTIONS)


def _has_flag(text: str) -> bool:
    """Return whether a text is a number with a footnote after it, as in “13.6 e”, and no class, as “18-24” is."""
    return re.fullmatch(r"[-+]?[0-9][0-9.,]*( [a-z]{1,2}| ?\([a-z]\)| ?[*†‡]+)", text, re.IGNORECASE) is not None


def _not_numbers(field: str, unread: list[str], texts: list[str]) -> InputError:
    """Return the refusal of the `unread` texts. If some hold a number, it gives an expression that takes that out."""
    spaced = {text: re.sub(r"\s", " ", text) for text in texts}
    matches = {text: match for text in texts if (match := re.match(_FIRST_NUMBER, spaced[text]))}
    # The first number of a range or a date is not its value.
    ranges = [text for text, match in matches.items() if _RANGE_GOES_ON.match(text, match.end())]
    numbers = {text: match[1] for text, match in matches.items()}
    bare = [re.sub("[$€£]", "", re.sub("[−–]", "-", number)) for number in numbers.values()]
    readings = {decimal: [_number(number, decimal) for number in bare] for decimal in _CONVENTIONS}
    decimals = [decimal for decimal, reading in readings.items() if None not in reading]
    flagged = [text for text in unread if text in numbers]
    # “<5” is mostly a suppressed count, which 5 would overstate.
    withheld = all(text.lstrip().startswith(("<", "≤")) for text in flagged)
    if ranges or withheld or not decimals:
        return InputError(
            "The field “{field}” holds “{value}”, which is not a number. If it stands for a missing or withheld "
            "value, add it to the missing values (MISSING_VALUES). Otherwise correct it, or choose another field.",
            field=field,
            value=tidy((ranges or unread)[0])[:60],
        )
    one_per_mark = {spaced[text].replace(numbers[text], ""): f"“{tidy(text)}”" for text in reversed(flagged)}
    values = {"field": field, "value": tidy(flagged[0])[:60], "examples": some(sorted(one_per_mark.values()))}
    if len(decimals) == 2 and readings["."] != readings[","]:
        example = next(number for number in bare if _number(number, ".") != _number(number, ","))
        mark, other = (",", ".") if "," in example else (".", ",")
        return InputError(
            "The field “{field}” holds “{value}”, which is not a number but has one in it. Such values ({examples}) "
            "belong in the missing values (MISSING_VALUES) only if their numbers are unusable. To keep the numbers "
            "and drop the marks, make a decimal field with the field calculator. The mark in “{number}” could set off "
            "thousands or decimals: for thousands use {thousands} and for decimals use {decimals}",
            number=example,
            thousands=_extraction(field, numbers, other),
            decimals=_extraction(field, numbers, mark),
            **values,
        )
    return InputError(
        "The field “{field}” holds “{value}”, which is not a number but has one in it. Such values ({examples}) "
        "belong in the missing values (MISSING_VALUES) only if their numbers are unusable. To keep the numbers and "
        "drop the marks, make a decimal field with the field calculator, and use {expression}",
        expression=_extraction(field, numbers, decimals[0]),
        **values,
    )


def _extraction(field: str, numbers: dict[str, str], decimal: str) -> str:
    """Return a short expression that finds these `numbers` in their texts, and is NULL for a text without one."""
    quoted = QgsExpression.quotedString
    expression = QgsExpression.quotedColumnRef(field)
    if any(re.search(r"[^\S ]", text) for text in numbers):  # such as no-break spaces
        any_space = quoted(r"\h")
        expression = f"regexp_replace({expression}, {any_space}, ' ')"
    plain = {text: match[1] for text in numbers if (match := re.match(_FIRST_PLAIN_NUMBER, text))}
    expression = f"regexp_substr({expression}, {quoted(_FIRST_PLAIN_NUMBER if plain == numbers else _FIRST_NUMBER)})"
    signs = {sign for number in numbers.values() for sign in number} - set("0123456789+-eE")
    for sign in sorted(signs - {decimal}):
        expression = f"replace({expression}, {quoted(sign)}, {quoted('-' if sign in '−–' else '')})"
    if decimal == ",":
        expression = f"replace({expression}, ',', '.')"
    return f"try(to_real({expression}))"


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
