"""What counts as a missing value: the built-in markers and codes, and the user's own."""

from __future__ import annotations

from dataclasses import dataclass

from ...core.arrays import Array
from ...core.screening.values import matching, no_data_codes
from ..framework.translation import tr

MARKERS = frozenset(
    {"na", "n/a", "#n/a", "nan", "null", "none", "inf", "-inf", "infinity", "-infinity"}
    | {".", "..", "...", "…", "-", "–", "—", ":", "*", "**", "***", "(x)", "(na)"}  # as statistical offices write it
)


def tidy(text: str) -> str:
    return " ".join(text.replace("\ufeff", "").replace("−", "-").split())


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
        entries = {tidy(entry).lower() for entry in setting.split(";")} - {""}
        return cls(frozenset(entries - {"none"}), "none" not in entries)

    def marks(self, text: str) -> bool:
        """A blank is always missing."""
        text = tidy(text).lower()
        return not text or text in self.own or (self.built_in and text in MARKERS)

    def own_codes(self, values: Array) -> Array:
        """Where the values are one of the user's codes."""
        codes = []
        for entry in self.own:
            try:
                codes.append(float(entry.replace(" ", "").replace(",", ".")))
            except ValueError:  # a marker
                continue
        return matching(values, codes)

    def known_codes(self, values: Array) -> list[float]:
        return no_data_codes(values) if self.built_in else []
