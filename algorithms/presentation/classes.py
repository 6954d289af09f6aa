"""Which legend entry each feature falls under. A layer's style, a report's map and the explorer all draw from this."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...core import TimeResult
from ...core.arrays import Array
from ...core.local.result import UNMARKED
from ..framework.figures import figure
from ..framework.translation import tr
from . import legends

UNCONFIRMED = "?"  # before the class of a feature that passes only without the correction
UNCONFIRMED_BIN = 4
HOLLOW = "#fefefe"
Looks = dict[Any, tuple[str, str]]
Steps = list[tuple[float, str, str]]  # from the highest: the value that a class exceeds, its colour and its label


@dataclass(frozen=True)
class Entry:
    key: Any
    colour: str
    label: str
    members: Array  # true for its features
    prominent: bool
    tentative: bool = False  # if so it is hatched, dashed or hollow: any pale colour would pass for another class

    @property
    def fill(self) -> str:
        return HOLLOW if self.tentative else self.colour

    @property
    def edge(self) -> str:
        """Of a hollow mark."""
        return self.colour if self.tentative else ""

    @property
    def count(self) -> int:
        return int(self.members.sum())

    @property
    def counted(self) -> str:
        return f"{self.label} ({figure(self.count)})"


@dataclass(frozen=True)
class MapClasses:
    entries: list[Entry]

    @property
    def unconfirmed(self) -> bool:
        """Whether the correction left nothing, and some entries show what passes without it."""
        keys = [entry.key for entry in self.entries if entry.tentative]
        return any(isinstance(key, str) or abs(key) == UNCONFIRMED_BIN for key in keys)

    @classmethod
    def of(
        cls,
        keys: Array,
        looks: Looks,
        faint: Collection[Any],
        always: Collection[Any] = (),
        tentative: Collection[Any] = (),
    ) -> MapClasses:
        """An entry for each look that some feature has, or that is `always` listed. None stands for NaN."""
        entries = [
            Entry(
                key, colour, label, np.isnan(keys) if key is None else keys == key, key not in faint, key in tentative
            )
            for key, (colour, label) in looks.items()
        ]
        return cls([entry for entry in entries if entry.key in always or entry.count])

    def bottom_up(self) -> list[Entry]:
        """The order to draw them in: the faint ones first, and the top of the legend last."""
        return sorted(self.entries, key=lambda entry: not entry.prominent)[::-1]

    def label_of(self, row: int) -> str:
        return next((entry.label for entry in self.entries if entry.members[row]), "")

    def swatch_of(self, row: int) -> str:
        """As a CSS background."""
        entry = next((entry for entry in self.entries if entry.members[row]), None)
        if entry is not None and entry.tentative:
            return f"repeating-linear-gradient(135deg, {entry.colour} 0 2px, {HOLLOW} 2px 5px)"
        return entry.colour if entry else "#ffffff"


def cluster_classes(
    statistic: str, classes: Array, pattern: Array, passes: Array, category: Array | None = None
) -> MapClasses:
    """`pattern` is each feature's class if it were significant, and `passes` whether it is so without a correction.

    Clusters of several categories get a colour each, if there are enough colours.
    """
    looks, rest = legends.significant_classes(statistic), legends.untested_classes()
    if passes.any() and np.isin(classes, UNMARKED).all():
        leads = {UNCONFIRMED + key: legends.unconfirmed(look) for key, look in looks.items()}
        keys = np.where(passes, np.char.add(UNCONFIRMED, pattern.astype(str)), classes)
        return MapClasses.of(keys, {**leads, **rest}, rest, tentative=leads)
    if category is not None and len(set(category.tolist()) - {None}) > 1:
        names = sorted(set(category[classes == "cluster"].tolist()))
        if 0 < len(names) <= len(legends.CATEGORIES):
            text = tr("Cluster of {name}")
            named = {f":{name}": (colour, text.format(name=name)) for name, colour in zip(names, legends.CATEGORIES)}
            looks = {**named, "dispersed": looks["dispersed"]}
            classes = np.where(classes == "cluster", np.char.add(":", category.astype(str)), classes)
    return MapClasses.of(classes, {**looks, **rest}, rest, always=[*looks, "NS"])


def bin_classes(bins: Array, z: Array | None = None, passes: Array | None = None) -> MapClasses:
    looks: Looks = {**legends.confidence_bins(), None: legends.time_patterns()["untested"]}
    if z is not None and passes is not None and passes.any() and not np.nan_to_num(bins).any():
        hot, cold = map(legends.unconfirmed, legends.significant_classes("g").values())
        keys = np.where(passes, np.where(z > 0, UNCONFIRMED_BIN, -UNCONFIRMED_BIN), bins)
        leads = {UNCONFIRMED_BIN: hot, -UNCONFIRMED_BIN: cold}
        return MapClasses.of(keys, {**leads, **looks}, (0, None), tentative=leads)
    return MapClasses.of(bins, looks, (0, None), always=range(-3, 4), tentative=(-1, 1))


def pattern_classes(result: TimeResult) -> MapClasses:
    return MapClasses.of(result.pattern, legends.time_patterns(), ("none", "untested"))


def step_looks(steps: Steps) -> Looks:
    looks = {str(index): (colour, label) for index, (_, colour, label) in enumerate(steps)}
    return {**looks, "missing": legends.untested_classes()["missing"]}


def step_keys(values: Array, steps: Steps) -> Array:
    return np.select([values > least for least, _, _ in steps], list(map(str, range(len(steps)))), "missing")


def stepped(values: Array, steps: Steps) -> MapClasses:
    return MapClasses.of(step_keys(values, steps), step_looks(steps), ["missing"])


def graded_classes(values: Array, diverging: bool = False) -> MapClasses:
    """Quintiles or, if `diverging`, classes that mirror each other about 0. A key is the range of a class's values."""
    known = values[~np.isnan(values)]
    palette: tuple[str, ...]
    if diverging:
        limits = np.quantile(np.abs(known), [0.2, 0.6])
        edges, palette = np.r_[-limits[::-1], limits], legends.DIVERGING
    else:
        distinct = np.unique(known)
        edges = distinct[:-1] if len(distinct) <= 5 else np.unique(np.quantile(known, [0.2, 0.4, 0.6, 0.8]))
        palette = tuple(legends.SEQUENTIAL[round(place)] for place in np.linspace(0, 4, len(edges) + 1))
    edges = edges + 1e-8 * (known.max() / 2 - known.min() / 2)  # so that rounding error parts no two values
    number, entries = np.where(np.isnan(values), -1, np.searchsorted(edges, values)), []
    for index, colour in enumerate(palette):
        if (members := number == index).any():
            low, high = float(values[members].min()), float(values[members].max())
            label = figure(low) if low == high else tr("{low} to {high}").format(low=figure(low), high=figure(high))
            entries.append(Entry((low, high), colour, label, members, True))
    return MapClasses(entries)
