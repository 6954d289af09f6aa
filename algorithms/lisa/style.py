"""The styles and the map tip of a local test."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ...core import LocalResult
from ...core.arrays import Array
from ..framework.figures import figure
from ..framework.translation import tr
from ..outputs.presentation import Look, Styled
from ..presentation import expressions, legends
from ..presentation.classes import UNCONFIRMED, UNCONFIRMED_BIN, MapClasses, bin_classes, cluster_classes
from ..presentation.symbols import by_category, by_rules, symbol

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
        return self.result.classes(self.alpha, self.correction)

    @cached_property
    def passes(self) -> Array:
        """Without a correction."""
        return self.result.pvalue <= self.alpha

    @cached_property
    def clusters(self) -> MapClasses:
        return cluster_classes(self.statistic, self.classes, self.result.pattern, self.passes, self.result.category)

    @cached_property
    def bins(self) -> MapClasses:
        return bin_classes(self.result.bins(self.correction), self.result.z, self.passes)

    @property
    def binned(self) -> bool:
        """Whether the bins come first. They have levels of their own, so any other that the user chose prevails."""
        return self.statistic in ("g", "g_star") and self.alpha == USUAL_LEVEL

    @property
    def shown(self) -> MapClasses:
        return self.bins if self.binned else self.clusters

    @property
    def p_label(self) -> str:
        return tr("p-value") if self.correction == "none" else tr("Adjusted p-value")

    def look(self, layer: Styled) -> Look:
        values = {"class": self._cluster_value(layer)}
        renderers: dict[str, Any] = {
            tr("Clusters"): by_category(layer, expressions.as_field(layer, "class", values["class"]), self.clusters),
            tr("Significance"): self._significance(layer),
        }
        if "bin" in layer.fields:
            values["bin"] = self._bin_value(layer)
            confidence = {
                tr("Confidence"): by_category(layer, expressions.as_field(layer, "bin", values["bin"]), self.bins)
            }
            renderers = {**confidence, **renderers} if self.binned else {**renderers, **confidence}
        numbers = {"count": tr("Count")} if "count" in layer.fields else {"value": tr("Value")}
        if self.statistic == "join_count":
            numbers = {"stat": tr("Such neighbours")}
        tip = expressions.map_tip(
            layer, values["bin" if self.binned else "class"], self.shown, {**numbers, "p_adj": self.p_label}
        )
        return Look(renderers, tip)

    def _cluster_value(self, layer: Styled) -> str:
        field = {name: expressions.column(own) for name, own in layer.fields.items()}
        if self.clusters.unconfirmed:
            pattern = expressions.pattern(
                self.statistic, field["z"], f"{field.get('score')} > 0", f"{field.get('lag')} > 0"
            )
            return f"if({field['p']} <= {self.alpha!r}, '{UNCONFIRMED}' || ({pattern}), {field['class']})"
        if self.clusters.entries[0].key.startswith(":"):
            return f"if({field['class']} = 'cluster', ':' || {field['cat']}, {field['class']})"
        return field["class"]

    def _bin_value(self, layer: Styled) -> str:
        p, z, bin_ = (expressions.column(layer.fields[name]) for name in ("p", "z", "bin"))
        unconfirmed = f"if({p} <= {self.alpha!r}, if({z} > 0, {UNCONFIRMED_BIN}, -{UNCONFIRMED_BIN}), {bin_})"
        return unconfirmed if self.bins.unconfirmed else bin_

    def _significance(self, layer: Styled) -> Any:
        """A rule for each level that some feature is at."""
        p, kind = (expressions.column(layer.fields[name]) for name in ("p_adj", "class"))
        adjusted, rules = self.result.adjusted(self.correction), []
        levels = legends.significance_levels(self.alpha, self.correction)
        for index, (level, colour, label) in reversed(list(enumerate(levels))):
            lower = levels[index + 1][0] if index + 1 < len(levels) else 0
            if count := np.sum((adjusted > lower) & ((adjusted <= level) if index else self.classes != "NS")):
                test = f"{p} <= {level!r}" if index else f"{kind} <> 'NS'"
                rules.append((symbol(layer, colour), f"{test} AND {p} > {lower!r}", f"{label} ({figure(count)})"))
        rest = legends.untested_classes()
        for entry in MapClasses.of(self.classes, rest, rest).entries:
            rules.append((symbol(layer, entry.colour, False), f"{kind} = '{entry.key}'", entry.counted))
        return by_rules(rules)
