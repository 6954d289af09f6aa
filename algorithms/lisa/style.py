"""The legends, the styles and the map tip of a local test."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from ...core import LocalResult
from ...core.arrays import Array
from ...core.hotspots.spots import SidedResult
from ..framework.translation import tr
from ..outputs.presentation import Look, Styled
from ..presentation import legends
from ..presentation.classes import MapClasses, Rule, bin_classes, cluster_classes
from ..presentation.expressions import Expression, field, first_match
from ..presentation.map_tips import map_tip
from ..presentation.symbols import by_category
from .stored_settings import StoredSettings

USUAL_LEVEL = 0.05


@dataclass(frozen=True)
class LisaMap:
    """A result, as it is to be shown at this level and with this correction."""

    statistic: str
    result: LocalResult
    alpha: float
    correction: str

    @cached_property
    def classes(self) -> Array:
        """Each feature's class, as the output's field holds it."""
        return self.result.classes(self.alpha, self.correction)

    @property
    def passes(self) -> Array:
        """Whether each feature is significant without a correction."""
        return self._passes.values

    @cached_property
    def clusters(self) -> MapClasses:
        """The legend of the classes."""
        result = self.result
        high = field("score", result.score).above(0)
        among_high = field("lag", result.lag).above(0)
        pattern = pattern_of(self.statistic, field("z", result.z).above(0), high, among_high)
        category = None if result.category is None else field("cat", result.category)
        return cluster_classes(self.statistic, field("class", self.classes), pattern, self._passes, category)

    @cached_property
    def bins(self) -> MapClasses:
        """The legend of the confidence bins of Gi or Gi*."""
        bins = field("bin", self.result.bins(self.correction))
        return bin_classes(bins, field("z", self.result.z), self._passes)

    @cached_property
    def significance(self) -> MapClasses:
        """The legend of how small the significant features' adjusted p-values are."""
        classes = field("class", self.classes)
        adjusted = field("p_adj", self.result.adjusted(self.correction))
        significant = classes.among(list(legends.significant_classes(self.statistic)))

        rules = []
        for level, colour, label in reversed(legends.significance_levels(self.alpha, self.correction)):
            reached = significant if level == self.alpha else adjusted.at_most(level)
            rules.append(Rule(f"p {level!r}", colour, label, reached))
        for key, look in legends.untested_classes().items():
            rules.append(Rule(key, *look, when=None if key == "NS" else classes.equals(key), prominent=False))
        return MapClasses.from_rules(rules)

    @property
    def binned(self) -> bool:
        """Whether the bins come first. They have levels of their own, so any other that the user chose prevails."""
        return self.statistic in ("g", "g_star") and self.alpha == USUAL_LEVEL

    @property
    def shown(self) -> MapClasses:
        """The legend of the default style, which the report's map has too."""
        return self.bins if self.binned else self.clusters

    @property
    def p_label(self) -> str:
        """The name of the p-value that decides the classes."""
        return legends.p_label(self.correction)

    def look(self, layer: Styled) -> Look:
        """Return the layer's styles, its map tip, and the settings to store with them."""
        styles = {tr("Clusters"): self.clusters, tr("Significance"): self.significance}
        if "bin" in layer.fields:
            confidence = {tr("Confidence"): self.bins}
            styles = {**confidence, **styles} if self.binned else {**styles, **confidence}
        renderers = {name: by_category(layer, classes) for name, classes in styles.items()}

        if self.statistic == "join_count":
            numbers = {"stat": tr("Neighbours in the class")}
        elif "count" in layer.fields:
            numbers = {"count": tr("Count")}
        else:
            numbers = {"value": tr("Value")}
        tip = map_tip(layer, self.shown, {**numbers, "p_adj": self.p_label})

        settings = StoredSettings(self.statistic, self.alpha, self.correction, isinstance(self.result, SidedResult))
        return Look(renderers, tip, properties=settings.as_property(layer.fields["class"]))

    @cached_property
    def _passes(self) -> Expression:
        return field("p", self.result.pvalue).at_most(self.alpha)


def pattern_of(statistic: str, large: Expression, high: Expression, among_high: Expression) -> Expression:
    """Return the class that each feature has if it is significant, from what an output's fields tell of it.

    Args:
        statistic: The name of the local statistic.
        large: Whether the statistic is above its expectation.
        high: Whether the feature's value is above the mean. Only Moran and Geary use this and the next.
        among_high: Whether its neighbours' mean is.
    """
    if statistic == "moran":
        return first_match([(high & among_high, "HH"), (high, "HL"), (among_high, "LH")], "LL")
    if statistic == "geary":
        return first_match([(large, "negative"), (high & among_high, "HH"), (high | among_high, "other")], "LL")
    if statistic == "multivariate_geary":
        return first_match([(large, "negative")], "positive")
    if statistic == "join_count":
        return first_match([(large, "cluster")], "dispersed")
    return first_match([(large, "hot")], "cold")
