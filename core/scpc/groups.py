"""An interval for each group's mean."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Array, numbers, runs
from ..errors import Doubt, InputError, LimitError, Message, some
from ..geometry.ellipsoid import Surface
from ..labels import class_codes
from ..limits import require_groups
from ..progress import SILENT, Progress
from ..pvalues import adjust
from .data import LEAST_SITES, Given, codes_of, complete_rows, locations, usable_weights
from .doubts import FEWEST_IN_MEAN, events_in_mean
from .interval import require_settings, scpc
from .persistence import LEVEL
from .result import SCPCResult


@dataclass(frozen=True)
class Group:
    label: Any
    rows: Array  # that take part
    result: SCPCResult | None  # over those rows
    reason: Message | None  # why there is none
    few_events: bool = False  # whether its mean rests on so few that the interval may be too short


@dataclass(frozen=True)
class GroupMeans:
    groups: tuple[Group, ...]  # in the order of their labels
    p_i0: float  # the smallest of the groups', adjusted for their number
    notes: tuple[Message, ...]


def scpc_groups(
    values: Any,
    coordinates: Any,
    groups: Any,
    *,
    geographic: Surface = False,
    weights: Any = None,
    clusters: Any = None,
    avg_correlation: float = 0.03,
    level: float = 0.95,
    null_value: float = 0.0,
    conditional: bool = True,
    path: str = "auto",
    progress: Progress = SILENT,
) -> GroupMeans:
    """`scpc` of each group on its own, so that `avg_correlation` is over the pairs within a group.

    `groups` has a label per row. A group that can have no interval gets a reason instead.

    >>> rng = np.random.default_rng(0)
    >>> means = scpc_groups(rng.normal(size=50), rng.random((50, 2)), ["a"] * 47 + ["b"] * 3)
    >>> [(group.label, group.result is not None) for group in means.groups]
    [('a', True), ('b', False)]
    """
    require_settings(path, level, null_value, [avg_correlation])
    y, (codes, labels) = numbers(values), class_codes(groups)
    require_groups(len(labels))
    points, cluster = locations(coordinates, geographic, len(y)), codes_of(clusters, len(y))
    weight = usable_weights(weights, len(y))
    rows = complete_rows(Given(y, points, geographic, {"": numbers(codes, len(y))}, {}, {}, {}, [], cluster, weight))
    members = {int(codes[rows[run[0]]]): rows[run] for run in runs(codes[rows])}
    found, done = [], 0
    for code, label in enumerate(labels):
        own = members.get(code, rows[:0])
        part = progress.part(done / max(len(rows), 1), (done + len(own)) / max(len(rows), 1))
        done += len(own)
        result, reason = None, _too_small(len(own) if cluster is None else len(np.unique(cluster[own])))
        try:
            if reason is None:
                result = scpc(
                    y[own],
                    points[own],
                    geographic=geographic,
                    avg_correlation=avg_correlation,
                    level=level,
                    null_value=null_value,
                    conditional=conditional,
                    clusters=None if cluster is None else cluster[own],
                    path=path,
                    progress=part,
                    weights=None if weight is None else weight[own],
                )
        except LimitError:
            raise
        except InputError as error:
            reason = error.message
        few = result is not None and events_in_mean(y[own], result.std_error[0]) < FEWEST_IN_MEAN
        found.append(Group(label, own, result, reason, few))
    if not any(group.result for group in found):
        raise InputError(
            "No group can have an interval, which needs at least {least} locations whose values differ. The largest "
            "has {count} features. Choose a field of larger groups; for features that share places, set a cluster "
            "field.",
            least=LEAST_SITES,
            count=max((len(group.rows) for group in found), default=0),
        )
    adjusted = adjust([group.result.persistence.p_i0 if group.result else np.nan for group in found], "holm")
    p_i0 = np.nan if np.isnan(adjusted).all() else float(np.nanmin(adjusted))
    return GroupMeans(tuple(found), p_i0, _notes(found, p_i0))


def _too_small(count: int) -> Message | None:
    if count >= LEAST_SITES:
        return None
    return Message("Too few locations: {count}, where an interval needs {least}.", count=count, least=LEAST_SITES)


def _notes(groups: list[Group], p_i0: float) -> tuple[Message, ...]:
    notes = []
    if empty := [f"“{group.label}”" for group in groups if group.result is None]:
        notes.append(
            Message(
                "Groups without an interval: {count} ({names}). The table gives each reason. Merge small groups to "
                "get one.",
                count=len(empty),
                names=some(empty),
            )
        )
    if rare := [f"“{group.label}”" for group in groups if group.few_events]:
        notes.append(
            Doubt(
                "Some groups ({names}) have few events, so their intervals may be too short. Merge "
                "small groups, or pool periods.",
                names=some(rare),
            )
        )
    if p_i0 <= LEVEL:
        notes.append(
            Doubt(
                "Within some groups ({names}), the field is alike over longer distances than SCPC allows for. Raise "
                "the largest average correlation until this warning goes.",
                names=some(f"“{g.label}”" for g in groups if g.result and g.result.persistence.rejected),
            )
        )
    return tuple(notes)
