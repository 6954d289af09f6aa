"""The lines of GAL, GWT and KWT files."""

from __future__ import annotations

import codecs
import math
import re
from collections.abc import Iterator

from ..errors import InputError
from ..progress import Progress
from .link_list import LinkList

_Lines = Iterator[tuple[int, list[str]]]


def read_text(data: bytes, gal: bool, progress: Progress) -> tuple[int, str, list[str], LinkList]:
    """The header's number of features and id field, the ids, and each link's two ids and value."""
    lines = _lines(_decoded(data), progress)
    declared, id_field = _header(*next(lines, (1, [])))
    ids, links = _gal(lines) if gal else _gwt(lines)
    return declared, id_field, ids, links


def _decoded(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return data.decode("utf-32", "replace")
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace")
    if 0 in data[:2]:  # a header starts with a digit, so this is UTF-16 without its mark
        return data.decode("utf-16-le" if data[0] else "utf-16-be", "replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")  # a wrong guess shows as ids that match no feature


def _lines(text: str, progress: Progress) -> _Lines:
    for number, line in enumerate(text.rstrip("\x1a").splitlines(), 1):
        if not number % 20_000:
            progress.check()
        if words := line.split():
            yield number, words


def _damaged(number: int, words: list[str], expected: str) -> InputError:
    return InputError(
        "The weights file is damaged at line {line}: it reads “{text}” where the form “{expected}” belongs. "
        "Correct the line, or export the file again.",
        line=number,
        text=" ".join(words)[:60],
        expected=expected,
    )


def _is_count(word: str) -> bool:
    return re.fullmatch("[0-9]{1,8}", word) is not None


def _header(number: int, words: list[str]) -> tuple[int, str]:
    """The old header is "n"; the new one is "0 n layer id_field", which some programs start with 1."""
    count = words[len(words) > 1] if words else ""
    if not _is_count(count) or (len(words) > 1 and words[0] not in ("0", "1")):
        raise _damaged(number, words, "0 n layer id_field")
    return int(count), words[-1].strip('"') if len(words) > 3 else ""


def _gal(lines: _Lines) -> tuple[list[str], LinkList]:
    ids = []
    links = LinkList()
    for number, words in lines:
        if len(words) != 2 or not _is_count(words[1]):
            raise _damaged(number, words, "id n")
        ids.append(words[0])
        if count := int(words[1]):
            number, others = next(lines, (number + 1, []))
            if len(others) != count:
                raise _damaged(number, others, f"id × {count}")
            links.extend((words[0], other, 1.0) for other in others)
    return ids, links


def _gwt(lines: _Lines) -> tuple[list[str], LinkList]:
    links = LinkList()
    for number, words in lines:
        try:
            origin, to, text = words
            value = float(text)
        except ValueError:
            value = math.nan
        if not 0 <= value < math.inf:
            raise _damaged(number, words, "id id 0.25")
        links.append(origin, to, value)
    return links.ids, links
