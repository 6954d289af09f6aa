"""Which features a local join count tests, and which neighbours count for each."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Array
from ..errors import InputError, Message, Remark, some
from ..labels import find_class, require_few_classes

NO_CLASS = -1


@dataclass(frozen=True)
class JoinClasses:
    """A feature's join count is the number of neighbours whose `as_neighbour` class is its `as_focus` class."""

    as_focus: Array  # a place among the `names`, or NO_CLASS for a feature that is not tested
    as_neighbour: Array  # likewise, or NO_CLASS for a feature that counts for nobody
    names: list[str]
    meaning: Message  # which tells the user what was counted


class ClassField:
    """A field of classes, cut down to those that occur among the features that take part."""

    def __init__(self, codes: Array, classes: list[Any]) -> None:
        present, self.codes = np.unique(codes.astype(np.int64), return_inverse=True)
        self.classes = [classes[index] for index in present]

    @property
    def binary(self) -> bool:
        """Whether the classes are just 0 and 1."""
        return len(self.classes) == 2 and find_class(0, self.classes) == 0 and find_class(1, self.classes) == 1

    def event(self, category: Any) -> int | None:
        """Return the class to test: the one that was named, or else the 1 of a 0/1 field. None stands for all."""
        if len(self.classes) == 1 or (category is None and not self.binary):
            require_few_classes(self.classes, len(self.codes), len(self.codes))
            return None
        event = find_class(1 if category is None else category, self.classes)
        if event is None:
            raise InputError(
                "No feature that takes part is in the class “{name}”. Choose one of: {classes}.",
                name=category,
                classes=some(self.classes, 20),
            )
        return event


def join_classes(fields: list[ClassField], category: Any) -> JoinClasses:
    """Return what is counted: every class of one field, one class of it, or the co-location of two fields' events."""
    if len(fields) == 2:
        return _co_location(fields[0], fields[1], category)
    field = fields[0]
    event = field.event(category)
    if event is None:
        meaning = Remark("Each feature is tested for the number of its neighbours that are in its own class.")
        return JoinClasses(field.codes, field.codes, [str(name) for name in field.classes], meaning)
    name = str(field.classes[event])
    meaning = Remark("Features in the class “{name}” are tested for the number of their neighbours in it.", name=name)
    member = field.codes == event
    return _one_class(member, member, name, meaning)


def _co_location(first: ClassField, second: ClassField, category: Any) -> JoinClasses:
    """Return Anselin and Li's co-location count, or their bivariate one if no feature has both events."""
    first_event = first.event(category)
    second_event = second.event(None if second.binary else category)
    if first_event is None or second_event is None:
        raise InputError(
            "Co-location needs two 0/1 fields, or the class to look for. Name the class (CLASS), or clear the "
            "neighbours' field."
        )
    name = f"{first.classes[first_event]} × {second.classes[second_event]}"
    in_first = first.codes == first_event
    in_second = second.codes == second_event
    in_both = in_first & in_second
    if in_both.any():
        meaning = Remark(
            "Co-location: features with the event in both fields ({count}) are tested for the number of their "
            "neighbours that have both too.",
            count=int(in_both.sum()),
        )
        return _one_class(in_both, in_both, name, meaning)
    meaning = Remark(
        "No feature has the event in both fields. So those that have it in the first are tested for the number of "
        "their neighbours that have it in the second."
    )
    return _one_class(in_first, in_second, name, meaning)


def _one_class(tested: Array, counted: Array, name: str, meaning: Message) -> JoinClasses:
    """Return the classes by which the `tested` features count their `counted` neighbours."""
    return JoinClasses(np.where(tested, 0, NO_CLASS), np.where(counted, 0, NO_CLASS), [name], meaning)
