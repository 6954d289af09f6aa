"""The lines of GAL, GWT and KWT files."""

from __future__ import annotations

import codecs
import math
import re
from collections.abc import Iterator

from ..errors import InputError
from ..progress import Progress
from .link_list import LinkList

_Lines = Iterator[tuple[int, list[str]]]  # each line's number and words
LINES_BETWEEN_CHECKS = 20_000  # for Cancel
END_OF_FILE = "\x1a"  # as DOS programs mark it


def read_text(data: bytes, gal: bool, progress: Progress) -> tuple[int, str, list[str], LinkList]:
    """Return the header's number of features and id field, the ids, and each link's two ids and value."""
    lines = _lines(_decoded(data), progress)
    number, words = next(lines, (1, []))
    declared, id_field = _header(number, words)
    ids, links = _gal(lines) if gal else _gwt(lines)
    return declared, id_field, ids, links


def _decoded(data: bytes) -> str:
    """Return the text, in the encoding that its first bytes show; else as UTF-8, or failing that as Windows-1252."""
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
    for number, line in enumerate(text.rstrip(END_OF_FILE).splitlines(), 1):
        if not number % LINES_BETWEEN_CHECKS:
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
    """Return the number of features, and the id field if one is named.

    The old header is "n". The new one is "0 n layer id_field", which some programs start with 1.
    """
    if len(words) == 1 and _is_count(words[0]):
        return int(words[0]), ""
    if len(words) < 2 or words[0] not in ("0", "1") or not _is_count(words[1]):
        raise _damaged(number, words, "0 n layer id_field")
    id_field = words[-1].strip('"') if len(words) > 3 else ""
    return int(words[1]), id_field


def _gal(lines: _Lines) -> tuple[list[str], LinkList]:
    """Return the ids and the links. Each feature has a line "id n" and, unless n is 0, a line of its neighbours."""
    ids = []
    links = LinkList()
    for number, words in lines:
        if len(words) != 2 or not _is_count(words[1]):
            raise _damaged(number, words, "id n")
        origin = words[0]
        ids.append(origin)
        if count := int(words[1]):
            number, targets = next(lines, (number + 1, []))
            if len(targets) != count:
                raise _damaged(number, targets, f"id × {count}")
            links.extend((origin, target, 1.0) for target in targets)
    return ids, links


def _gwt(lines: _Lines) -> tuple[list[str], LinkList]:
    """Return the ids and the links. Each link has a line "origin target value"."""
    links = LinkList()
    for number, words in lines:
        try:
            origin, target, text = words
            value = float(text)
        except ValueError:
            value = math.nan
        if not 0 <= value < math.inf:
            raise _damaged(number, words, "id id 0.25")
        links.append(origin, target, value)
    return links.ids, links
