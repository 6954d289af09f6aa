"""The styles of hot spots from points: how many times the average, and where to go first."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

from ...core import Spots
from ...core.arrays import Array
from ..framework.translation import tr
from ..lisa.style import LisaMap
from ..outputs.presentation import Look, Styled
from ..presentation import legends
from ..presentation.classes import MapClasses, Rule
from ..presentation.expressions import field
from ..presentation.map_tips import map_tip
from ..presentation.symbols import by_category

RATIOS = {8: "#99000d", 4: "#e31a1c", 2: "#fd8d3c", 0: "#fed976"}  # the colour from so many times the average
SHARES = {0.01: "#49006a", 0.02: "#c51b8a", 0.05: "#fa9fb5"}  # the colour up to this share of the area


@dataclass(frozen=True)
class SpotMap:
    """Hot spots among counts of points, as they are to be shown."""

    spots: Spots
    test: LisaMap
    priority: Array
    against_risk: bool  # whether a population or a background says what to expect

    @cached_property
    def classes(self) -> MapClasses:
        """The legend of the peaks, the hot spots by their ratio to what is expected, and the cold spots."""
        classes = field("class", self.test.classes)
        ratio = field("ratio", self.spots.ratio)
        peak = field("peak", self.spots.peak).equals(1)
        hot = classes.equals("hot")

        rules = [Rule("peak", legends.PEAK, tr("Peak: many incidents at one location"), peak)]
        for low, high in zip(RATIOS, [None, *RATIOS]):
            reached = hot & ratio.above(low) if low else hot
            rules.append(Rule(f"hot {low}", RATIOS[low], self._hot_label(low, high), reached))
        rules.append(Rule("cold", *legends.significant_classes("g")["cold"], classes.equals("cold")))
        for key, look in legends.untested_classes().items():
            rules.append(Rule(key, *look, when=None if key == "NS" else classes.equals(key), prominent=False))
        return MapClasses.from_rules(rules, always=["NS"])

    @cached_property
    def first_places(self) -> MapClasses:
        """The legend of the places that come first by priority, as shares of the area."""
        priority = field("priority", self.priority)
        rules: list[Rule] = []
        for share, colour in SHARES.items():
            text = tr("Next, up to {share:.0%} of the area") if rules else tr("First {share:.0%} of the area")
            rules.append(Rule(str(share), colour, text.format(share=share), priority.at_most(share)))
        rest = Rule("rest", legends.GREY, tr("Rest of the area"), when=None, prominent=False)
        return MapClasses.from_rules([*rules, rest], always=[rule.key for rule in rules])

    @property
    def ratio_label(self) -> str:
        """The name of the ratio of the incidents to those expected."""
        return tr("Times the expected") if self.against_risk else tr("Times the average")

    def look(self, layer: Styled) -> Look:
        """Return the layer's own styles followed by those of its test, and its map tip."""
        of_test = self.test.look(layer)
        renderers = {
            tr("Hot spots"): by_category(layer, self.classes, overlay=True, vivid=["peak"]),
            tr("Priority"): by_category(layer, self.first_places, overlay=True),
            **of_test.renderers,
        }
        numbers = {
            "count": tr("Count"),
            "ratio": self.ratio_label,
            "cluster": tr("Cluster number"),
            "p_adj": self.test.p_label,
        }
        return replace(of_test, renderers=renderers, tip=map_tip(layer, self.classes, numbers))

    def _hot_label(self, low: float, high: float | None) -> str:
        """Return the label of the hot spots whose ratio lies between these. The top class has no `high`."""
        if self.against_risk:
            over = tr("Hot: over {low} times the expected")
            between = tr("Hot: {low} to {high} times the expected")
            up_to = tr("Hot: up to {high} times the expected")
        else:
            over = tr("Hot: over {low} times the average")
            between = tr("Hot: {low} to {high} times the average")
            up_to = tr("Hot: up to {high} times the average")
        if high is None:
            return over.format(low=low)
        return between.format(low=low, high=high) if low else up_to.format(high=high)
