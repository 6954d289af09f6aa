"""The links of a weights file while it is being read."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from ..arrays import Array


class LinkList:
    """Links between ids, at 16 bytes each. As tuples of text they would take ten times as much.

    >>> links = LinkList()
    >>> links.extend([("b", "a", 0.5), ("a", "c", 2.0)])
    >>> links.ids, [end.tolist() for end in links.ends({"a": 0, "b": 1, "c": 2})]
    (['b', 'a', 'c'], [[1, 0], [0, 2]])
    """

    def __init__(self) -> None:
        self._codes: dict[str, int] = {}  # each id is numbered when it is first seen
        self._origins = array("i")
        self._targets = array("i")
        self._values = array("d")

    def __len__(self) -> int:
        return len(self._values)

    def append(self, origin: str, target: str, value: float) -> None:
        codes = self._codes
        self._origins.append(codes.setdefault(origin, len(codes)))
        self._targets.append(codes.setdefault(target, len(codes)))
        self._values.append(value)

    def extend(self, links: Iterable[tuple[str, str, float]]) -> None:
        for origin, target, value in links:
            self.append(origin, target, value)

    @property
    def ids(self) -> list[str]:
        """The ids at either end of any link, in the order in which they first occur."""
        return list(self._codes)

    @property
    def values(self) -> Array:
        return np.asarray(self._values)

    def pairs(self) -> Iterator[tuple[str, str]]:
        """Yield the two ids of each link."""
        ids = self.ids
        for origin, target in zip(self._origins, self._targets):
            yield ids[origin], ids[target]

    def ends(self, positions: Mapping[str, int]) -> tuple[Array, Array]:
        """Return the position of each link's origin, and of its target, given the position of every id."""
        position_of_code = np.array([positions[text] for text in self._codes], dtype=np.int64)
        return position_of_code[np.asarray(self._origins)], position_of_code[np.asarray(self._targets)]
