"""Numbers held as text, read by whichever decimal convention fits the whole field."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable

from ...core.errors import InputError

BLANKS = {"", "na", "n/a", "#n/a", "nan", "null", "none", "inf", "-inf", "infinity", "-infinity"}


def _pattern(decimal: str, group: str) -> re.Pattern[str]:
    whole = rf"[0-9]+|[1-9][0-9]{{0,2}}([{group} '’])[0-9]{{3}}(?:\1[0-9]{{3}})*"
    return re.compile(rf"[+-]?(?:(?:{whole})(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+)(?:[eE][+-]?[0-9]+)?")


_CONVENTIONS = {".": _pattern(".", ","), ",": _pattern(",", ".")}


def read_texts(texts: Iterable[str], field: str) -> dict[str, float]:
    """The number that each distinct text stands for; NaN for a blank."""
    cleaned = {text: " ".join(text.replace("\ufeff", "").replace("−", "-").split()) for text in texts}
    filled = [text for text in dict.fromkeys(cleaned.values()) if text.lower() not in BLANKS]
    point, comma = ({text: _number(text, decimal) for text in filled} for decimal in _CONVENTIONS)
    for text in filled:
        if point[text] is None and comma[text] is None:
            raise InputError(
                "The field “{field}” holds “{value}”, which is not a number. Correct or clear such values, or "
                "choose a numeric field.",
                field=field,
                value=text[:60],
            )
    fitting = [reading for reading in (point, comma) if None not in reading.values()]
    if not fitting:
        raise InputError(
            "The field “{field}” mixes decimal commas and points, as in “{first}” and “{second}”. Use one of them.",
            field=field,
            first=next(text for text in filled if point[text] is None),
            second=next(text for text in filled if comma[text] is None),
        )
    # 1.234 beside 987 may be a thousand. Where every value has a point, it is the usual decimal point.
    if len(fitting) == 2 and point != comma and not all("." in text for text in filled):
        raise InputError(
            "In the field “{field}”, the mark in “{value}” could set off decimals or thousands. Convert the field "
            "to numbers with the field calculator.",
            field=field,
            value=next(text for text in filled if point[text] != comma[text]),
        )
    return {text: math.nan if (value := fitting[0].get(clean)) is None else value for text, clean in cleaned.items()}


def _number(text: str, decimal: str) -> float | None:
    if not _CONVENTIONS[decimal].fullmatch(text):
        return None
    return float(re.sub(rf"[^0-9eE+\-{decimal}]", "", text).replace(",", "."))
