"""The styles of a cluster scan: its two tiers, each place's relative risk, and how often it is in a cluster."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from ...core import ClusterScan
from ..framework.translation import tr
from ..outputs.presentation import Look, Styled
from ..presentation import legends
from ..presentation.classes import MapClasses, Rule, Steps, step_rules
from ..presentation.expressions import field
from ..presentation.map_tips import map_tip
from ..presentation.symbols import by_category

BELOW_ANY = -1  # a limit that every risk and every share exceeds


@dataclass(frozen=True)
class ScanMap:
    """A cluster scan, as it is to be shown."""

    scan: ClusterScan

    @cached_property
    def kinds(self) -> list[str]:
        """Each cluster's tier."""
        return self.scan.kinds

    @cached_property
    def tiers(self) -> MapClasses:
        """The legend of the places by the tier of their cluster."""
        cluster = field("cluster", self.scan.number)
        rules = []
        for tier, look in legends.scan_tiers().items():
            numbers = [number for number, kind in enumerate(self.kinds, 1) if kind == tier]
            if numbers and tier != "NS":
                rules.append(Rule(tier, *look, cluster.among(numbers)))
        missing = field("risk", self.scan.risk).is_null()
        rules.append(Rule("NS", legends.GREY, tr("In no cluster"), when=None, prominent=False))
        rules.append(Rule("missing", *legends.untested_classes()["missing"], missing, prominent=False))
        return MapClasses.from_rules(rules)

    @cached_property
    def risks(self) -> MapClasses:
        """The legend of the smoothed relative risk."""
        return MapClasses.from_rules(step_rules(field("risk", self.scan.risk), _risk_steps()))

    @cached_property
    def membership(self) -> MapClasses:
        """The legend of how often a place is in its cluster when that is simulated and found again."""
        return MapClasses.from_rules(step_rules(field("support", self.scan.support), _membership_steps()))

    def look(self, layer: Styled) -> Look:
        """Return the layer's styles and its map tip."""
        renderers = {
            tr("Clusters"): by_category(layer, self.tiers),
            tr("Relative risk"): by_category(layer, self.risks),
            tr("Cluster membership"): by_category(layer, self.membership),
        }
        numbers = {"cluster": tr("Cluster number"), "expected": tr("Expected"), "risk": tr("Smoothed relative risk")}
        return Look(renderers, map_tip(layer, self.tiers, numbers))


def _risk_steps() -> Steps:
    between = tr("Relative risk {low} to {high}")
    return [
        (2, "#b2182b", tr("Relative risk over {low}").format(low=2)),
        (1.5, "#ef8a62", between.format(low=1.5, high=2)),
        (1.15, "#fddbc7", between.format(low=1.15, high=1.5)),
        (0.87, "#f7f7f7", between.format(low=0.87, high=1.15)),
        (0.67, "#d1e5f0", between.format(low=0.67, high=0.87)),
        (BELOW_ANY, "#67a9cf", tr("Relative risk up to {high}").format(high=0.67)),
    ]


def _membership_steps() -> Steps:
    """Return the steps of a share of 200 simulations. Each limit is half a simulation below the one in its label."""
    between = tr("In a cluster in {low} to {high}% of simulations")
    return [
        (0.8975, "#49006a", between.format(low=90, high=100)),
        (0.4975, "#c51b8a", between.format(low=50, high=90)),
        (0.0975, "#fcc5c0", between.format(low=10, high=50)),
        (BELOW_ANY, legends.GREY, tr("In a cluster in under {high}% of simulations").format(high=10)),
    ]
