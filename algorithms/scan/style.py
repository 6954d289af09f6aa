"""The styles of a cluster scan: its two tiers, each place's risk, and how surely it belongs."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...core import ClusterScan
from ..framework.translation import tr
from ..outputs.presentation import Look, Styled
from ..presentation import expressions, legends
from ..presentation.classes import MapClasses, Steps, stepped
from ..presentation.symbols import by_category


@dataclass(frozen=True)
class ScanMap:
    scan: ClusterScan

    @cached_property
    def kinds(self) -> list[str]:
        return self.scan.kinds

    @cached_property
    def tiers(self) -> MapClasses:
        rest = {"NS": (legends.GREY, tr("In no cluster")), "missing": legends.untested_classes()["missing"]}
        keys = np.array(["missing", "NS", *self.kinds])[np.nan_to_num(self.scan.number + 1).astype(int)]
        return MapClasses.of(keys, {**legends.scan_tiers(), **rest}, rest)

    @property
    def risks(self) -> MapClasses:
        return stepped(self.scan.risk, _risk_steps())

    def look(self, layer: Styled) -> Look:
        number, risk, support = (expressions.column(layer.fields[name]) for name in ("cluster", "risk", "support"))
        cases = [f"WHEN {risk} IS NULL THEN 'missing'"]
        for kind in sorted(set(self.kinds)):
            numbers = ", ".join(str(index) for index, own in enumerate(self.kinds, 1) if own == kind)
            cases.append(f"WHEN {number} IN ({numbers}) THEN '{kind}'")
        tier, sureness = f"CASE {' '.join(cases)} ELSE 'NS' END", _support_steps()
        renderers = {
            tr("Clusters"): by_category(layer, tier, self.tiers),
            tr("Relative risk"): by_category(layer, expressions.step_of(risk, _risk_steps()), self.risks),
            tr("Sureness"): by_category(
                layer, expressions.step_of(support, sureness), stepped(self.scan.support, sureness)
            ),
        }
        shown = {"cluster": tr("Cluster number"), "expected": tr("Expected"), "risk": tr("Smoothed relative risk")}
        return Look(renderers, expressions.map_tip(layer, tier, self.tiers, shown))


def _risk_steps() -> Steps:
    between = tr("{low} to {high} times the average")
    return [
        (2, "#b2182b", tr("Over twice the average")),
        (1.5, "#ef8a62", between.format(low=1.5, high=2)),
        (1.15, "#fddbc7", between.format(low=1.15, high=1.5)),
        (0.87, "#f7f7f7", tr("About the average")),
        (0.67, "#d1e5f0", between.format(low=0.67, high=0.87)),
        (-1, "#67a9cf", tr("Under two thirds of the average")),
    ]


def _support_steps() -> Steps:
    return [
        (0.8975, "#49006a", tr("Almost surely in a cluster")),  # each lies between two shares of 200 maps
        (0.4975, "#c51b8a", tr("Probably in a cluster")),
        (0.0975, "#fcc5c0", tr("Possibly in a cluster")),
        (-1, legends.GREY, tr("Hardly in a cluster")),
    ]
