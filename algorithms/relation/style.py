"""The styles of a local relationship: its regions, over a faint map of the local correlation."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...core import LocalRelationship
from ..framework.translation import tr
from ..outputs.presentation import Look, Styled
from ..presentation import expressions, legends
from ..presentation.classes import MapClasses, Steps, step_keys, step_looks, stepped
from ..presentation.symbols import by_category


@dataclass(frozen=True)
class RelationMap:
    result: LocalRelationship

    @cached_property
    def regions(self) -> MapClasses:
        classes, faint = self.result.classes, step_looks(_faint_steps())
        keys = np.where(classes == "NS", step_keys(self.result.correlation, _faint_steps()), classes)
        return MapClasses.of(keys, {**legends.relations(), **faint}, faint)

    def look(self, layer: Styled) -> Look:
        kind, r = (expressions.column(layer.fields[name]) for name in ("class", "r"))
        value = f"if({kind} IN ('positive', 'negative'), {kind}, {expressions.step_of(r, _faint_steps())})"
        strengths = stepped(self.result.correlation, _strong_steps())
        renderers = {
            tr("Regions"): by_category(layer, value, self.regions),
            tr("Local correlation"): by_category(layer, expressions.step_of(r, _strong_steps()), strengths),
        }
        shown = {"cluster": tr("Cluster number"), "r": tr("Local correlation"), "p": tr("p-value of the region")}
        return Look(renderers, expressions.map_tip(layer, value, self.regions, shown))


def _faint_steps() -> Steps:
    return [
        (0.3, "#f9e6dc", tr("Not significant, r above 0.3")),
        (-0.3, "#f4f4f4", tr("Not significant, r near 0")),
        (-2, "#e0ebf3", tr("Not significant, r below −0.3")),
    ]


def _strong_steps() -> Steps:
    edges = ("1", "0.6", "0.2", "−0.2", "−0.6", "−1")
    labels = [tr("{low} to {high}").format(low=low, high=high) for high, low in zip(edges, edges[1:])]
    return list(zip((0.6, 0.2, -0.2, -0.6, -2), legends.DIVERGING[::-1], labels))
