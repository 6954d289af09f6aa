"""What counts as a missing value: the built-in markers and codes, and the user's own."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from ...core.arrays import Array
from ...core.labels import tidy
from ...core.screening.values import matching, no_data_codes
from ...core.time.date_spellings import ORDERS, has_short_year, plain, spelled
from ..framework.translation import tr

# These say of themselves that there is no value, in the way of a program or of a statistical office.
DECLARATIONS = frozenset({"na", "n/a", "#n/a", "nan", "null", "(na)", "(x)", ".", "..", "...", "…", ":"})
NILS = frozenset({"none", "-", "–", "—"})  # may mean that there is no value, or that there is nothing to count
# Among numbers, all of these are missing. Among words, only the declarations are: “None” and “**” may be classes.
MARKERS = DECLARATIONS | NILS | {"inf", "-inf", "infinity", "-infinity", "*", "**", "***"}
_FORMULA_ERROR = re.compile(r"#(.{1,20}[!?]|#+|nv|n/[bd]|getting_data)|err:\d{3}")  # in any language, such as #DIV/0!
_QUOTED = re.compile(r"""^["'“«](.+)["'”»]$""")
_MOMENT = re.compile(r"(.{6,}?)[t ,]+(\d\d?:\d\d(?::\d\d)?)(?:\.0+)?(?:z|[+-][\d:]+)?")


def code_warning(field: str, code: float, count: int) -> str:
    text = tr(
        "In “{field}”, {code:.12g} is a well-known no-data code and lies far outside the other values, so it "
        "was read as missing (features: {count}). If it is a real value, set the missing values "
        "(MISSING_VALUES) to none."
    )
    return text.format(field=field, code=code, count=count)


@dataclass(frozen=True)
class Missing:
    own: frozenset[str] = frozenset()
    built_in: bool = True

    @classmethod
    def parse(cls, setting: str) -> Missing:
        """Read the parameter MISSING_VALUES. In quotation marks, "none" is a marker like any other."""
        entries = {tidy(entry).lower() for entry in setting.split(";")}
        own = {_QUOTED.sub(r"\1", entry).strip() for entry in entries - {"none"}}
        return cls(frozenset(own - {""}), "none" not in entries)

    def marks(self, text: str) -> bool:
        """A blank is always missing."""
        text = tidy(text).lower()
        if not text or text in self.own or (self.built_in and (text in MARKERS or _FORMULA_ERROR.fullmatch(text))):
            return True
        return bool(self.own) and (_moment(text)[0] in self.own or _moment(text) in self._moments)

    def among_words(self, texts: Collection[str]) -> set[str]:
        """Return the texts that are missing in a field whose classes are words, where a marker may be a class."""
        own = Missing(self.own, built_in=False)
        marked = {text for text in texts if self.marks(text)}
        words = [tidy(text) for text in texts if text not in marked]
        return {text for text in marked if own.marks(text) or _declares_missing(tidy(text), words)}

    @cached_property
    def _moments(self) -> set[tuple[str, str]]:
        return {moment for moment in map(_moment, self.own) if moment[1]}

    def own_days(self) -> list[date]:
        """The entries that are whole dates with no time, each of which stands for all of its day."""
        texts = [plain(entry) for entry in self.own if not _moment(entry)[1] and not has_short_year(entry)]
        days = [
            {spelled(text, order) for order in ORDERS} - {None} for text in texts if len(re.findall(r"\w+", text)) > 2
        ]
        return [day for found in days if len(found) == 1 for day in found if day]

    def own_codes(self, values: Array) -> Array:
        """Where the values are one of the user's codes."""
        codes = []
        for entry in self.own:
            try:
                codes.append(float(entry.replace(" ", "").replace(",", ".")))
            except ValueError:  # a marker
                continue
        return matching(values, codes)

    def known_codes(self, values: Array, further: Sequence[float] = ()) -> list[float]:
        return no_data_codes(values, further) if self.built_in else []


def _declares_missing(marker: str, words: list[str]) -> bool:
    """Return whether a built-in marker cannot reasonably be one more class beside these words."""
    if marker == "Nan":  # a province, and a name
        return False
    if marker.lower() == "na":  # Namibia or North America beside other such codes, and sodium beside other elements
        alike = [word for word in words if len(word) == 2 and word.isalpha() and word.isupper() == marker.isupper()]
        return 2 * len(alike) <= len(words)
    if marker.startswith("#"):  # a spreadsheet writes its errors in capitals
        return marker.lower() in DECLARATIONS or marker == marker.upper()
    return marker.lower() in DECLARATIONS or marker.lower() not in MARKERS


def _moment(text: str) -> tuple[str, str]:
    """The date and the time of day, as 09:05:00; or the text and nothing."""
    found = _MOMENT.fullmatch(text)
    return (
        (found[1], f"{found[2]:0>5}:00"[:8] if found[2].count(":") < 2 else found[2].zfill(8)) if found else (text, "")
    )
