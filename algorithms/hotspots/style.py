"""The styles of hot spots from points: how many times the average, and where to go first."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...core import Spots
from ...core.arrays import Array
from ..framework.translation import tr
from ..lisa.style import LisaMap
from ..outputs.presentation import Look, Styled
from ..presentation import expressions, legends
from ..presentation.classes import MapClasses
from ..presentation.symbols import by_category

RATIOS = {8: "#99000d", 4: "#e31a1c", 2: "#fd8d3c", 0: "#fed976"}  # the colour from so many times the average
SHARES = {0.01: "#49006a", 0.02: "#c51b8a", 0.05: "#fa9fb5"}  # of the area


@dataclass(frozen=True)
class SpotMap:
    spots: Spots
    test: LisaMap
    priority: Array
    against_risk: bool  # whether a population or a background says what to expect

    @cached_property
    def classes(self) -> MapClasses:
        between = tr("Hot: {low} to {high} times the average")
        first, last = tr("Hot: over {low} times the average"), tr("Hot: up to {high} times the average")
        if self.against_risk:
            between = tr("Hot: {low} to {high} times the expected")
            first, last = tr("Hot: over {low} times the expected"), tr("Hot: up to {high} times the expected")
        lows, rest = list(RATIOS), legends.untested_classes()
        looks = {"peak": (legends.PEAK, tr("Peak: many at one spot"))}
        for low, high, text in zip(lows, [None, *lows], [first, *[between] * (len(lows) - 2), last]):
            looks[f"hot {low}"] = (RATIOS[low], text.format(low=low, high=high))
        hot = np.select([self.spots.ratio > low for low in lows[:-1]], [f"hot {low}" for low in lows[:-1]], "hot 0")
        keys = np.where(self.spots.peak, "peak", np.where(self.test.classes == "hot", hot, self.test.classes))
        return MapClasses.of(keys, {**looks, "cold": legends.significant_classes("g")["cold"], **rest}, rest, ["NS"])

    @cached_property
    def first_places(self) -> MapClasses:
        texts = [tr("First {share:.0%} of the area"), *[tr("Then up to {share:.0%}")] * (len(SHARES) - 1)]
        looks = {f"{share}": (SHARES[share], text.format(share=share)) for share, text in zip(SHARES, texts)}
        keys = np.select([self.priority <= share for share in SHARES], list(looks), "rest")
        return MapClasses.of(keys, {**looks, "rest": (legends.GREY, tr("The rest"))}, ["rest"], looks)

    def look(self, layer: Styled) -> Look:
        peak, ratio, kind, priority = (
            expressions.column(layer.fields[name]) for name in ("peak", "ratio", "class", "priority")
        )
        hot = " ".join(f"WHEN {ratio} > {low} THEN 'hot {low}'" for low in list(RATIOS)[:-1])
        value = f"CASE WHEN {peak} = 1 THEN 'peak' WHEN {kind} <> 'hot' THEN {kind} {hot} ELSE 'hot 0' END"
        first = " ".join(f"WHEN {priority} <= {share} THEN '{share}'" for share in SHARES)
        renderers = {
            tr("Hot spots"): by_category(layer, value, self.classes, overlay=True, vivid=["peak"]),
            tr("Priority"): by_category(layer, f"CASE {first} ELSE 'rest' END", self.first_places, overlay=True),
            **self.test.look(layer).renderers,
        }
        numbers = {
            "count": tr("Count"),
            "ratio": self.ratio_label,
            "cluster": tr("Cluster number"),
            "p_adj": self.test.p_label,
        }
        return Look(renderers, expressions.map_tip(layer, value, self.classes, numbers))

    @property
    def ratio_label(self) -> str:
        return tr("Times the expected") if self.against_risk else tr("Times the average")
