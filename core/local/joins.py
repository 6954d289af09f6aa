"""The local join count (Anselin and Li, 2019): how many of a feature's neighbours are in its class."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from scipy import special

from ..arrays import Array, numbers, slices, spread, standardised
from ..errors import InputError, Message, Remark, some
from ..labels import class_codes, find_class, require_few_classes
from ..progress import Progress
from ..pvalues import from_tails
from ..weights.graph import Weights
from ..weights.participants import participants
from .methods import Method, Tested, tested
from .moments import local_gamma
from .result import LocalResult

UNTESTED = -1


@dataclass(frozen=True)
class _Classes:
    """Of the features that take part. A feature counts the neighbours whose `offered` class is its `sought` one."""

    sought: Array
    offered: Array
    names: list[str]
    meaning: Message


def join_count_test(
    labels: Any, weights: Weights, lag_labels: Any, category: Any, method: Method, progress: Progress
) -> LocalResult:
    coded = [class_codes(column) for column in (labels, lag_labels) if column is not None]
    columns = [numbers(codes, weights.n) for codes, _ in coded]
    rows, graph = participants(weights, *columns, least=3)
    classes = _classes([_Field(codes[rows], names) for codes, names in coded], category)
    notes = [classes.meaning]
    if not graph.equal_within_rows:
        notes.append(Message("Join counts count links, so the weights were taken as binary."))
    graph, sought, size = graph.binary(), classes.sought, graph.neighbour_counts
    is_tested, others = sought != UNTESTED, graph.n - 1
    joins = graph.per_row(np.add, (classes.offered[graph.matrix.indices] == np.repeat(sought, size)) * 1.0) * is_tested
    totals = np.bincount(classes.offered[classes.offered != UNTESTED], minlength=len(classes.names))
    available = (totals[sought] - (classes.offered == sought)) * is_tested
    share = available / others
    variance = size * share * (1 - share) * (others - size) / (others - 1)
    z = np.divide(joins - size * share, np.sqrt(variance), np.zeros(graph.n), where=variance > 0)

    if method.name == "exact":
        found = Tested(*hypergeometric_tails(joins.astype(np.int64), size, available, others))
    else:
        found = _class_by_class(classes, graph, method, progress)
    pvalue = np.where(variance > 0, from_tails(found.lower, found.upper, method.alternative), 1.0)
    pattern = np.where(is_tested, np.where(found.upper <= found.lower, "cluster", "dispersed"), "outside")
    pattern = spread(pattern, rows, weights.n, "isolated")
    pattern[np.isnan(columns).any(axis=0)] = "missing"

    def laid_out(column: Array) -> Array:
        return spread(np.where(is_tested, column, np.nan), rows, weights.n)

    return LocalResult(
        statistic=spread(joins, rows, weights.n),
        z=laid_out(z),
        pvalue=laid_out(pvalue),
        neighbour_count=spread(size, rows, weights.n, 0),
        pattern=pattern,
        score=np.full(weights.n, np.nan),
        lag=np.full(weights.n, np.nan),
        method=method.name,
        resolution=method.resolution,
        notes=(*notes, *found.notes),
        value=spread(is_tested * 1.0, rows, weights.n),
        category=spread(np.array([*classes.names, None])[sought], rows, weights.n, None),
    )


def hypergeometric_tails(found: Array, draws: Array, marked: Array, population: int) -> tuple[Array, Array]:
    """The chances of at most, and of at least, `found` of the `marked` in so many draws without replacement."""
    cases, case = np.unique(draws.astype(np.int64) * (population + 1) + marked, return_inverse=True)
    lower, upper = np.empty((2, len(found)))
    log_factorial = special.gammaln(np.arange(population + 1) + 1.0)

    def log_choose(total: Array, taken: Array) -> Array:
        within = np.clip(taken, 0, total)
        return np.where(
            within == taken, log_factorial[total] - log_factorial[within] - log_factorial[total - within], -np.inf
        )

    for block in slices(len(cases), 1e6 / (draws.max() + 1)):
        size, good = np.divmod(cases[block, None], population + 1)
        count = np.arange(size.max() + 1)
        ways = log_choose(good, count) + log_choose(population - good, size - count)
        mass = np.exp(ways - ways.max(axis=1, keepdims=True))
        mass /= mass.sum(axis=1, keepdims=True)
        rows = np.flatnonzero((case >= block.start) & (case < block.stop))
        at = (case[rows] - block.start, found[rows])
        lower[rows], upper[rows] = np.cumsum(mass, axis=1)[at], np.cumsum(mass[:, ::-1], axis=1)[:, ::-1][at]
    return lower, upper


class _Field:
    """The classes that occur among the features that take part."""

    def __init__(self, codes: Array, classes: list[Any]) -> None:
        present, self.codes = np.unique(codes.astype(np.int64), return_inverse=True)
        self.classes = [classes[index] for index in present]
        self.binary = [find_class(digit, self.classes) for digit in (0, 1)] == [0, 1] and len(self.classes) == 2

    def event(self, category: Any) -> int | None:
        """The class to test: the one that was named, or else the 1 of a 0/1 field. None stands for all."""
        if len(self.classes) == 1 or (category is None and not self.binary):
            require_few_classes(self.classes, len(self.codes), len(self.codes))
            return None
        if (found := find_class(1 if category is None else category, self.classes)) is None:
            raise InputError(
                "No feature that takes part is in the class “{name}”. Choose one of: {classes}.",
                name=category,
                classes=some(self.classes, 20),
            )
        return found


def _classes(fields: list[_Field], category: Any) -> _Classes:
    first, event = fields[0], fields[0].event(category)
    if len(fields) == 1 and event is None:
        meaning = Remark("Each feature is tested for the number of its neighbours that are in its own class.")
        return _Classes(first.codes, first.codes, [str(name) for name in first.classes], meaning)
    if len(fields) == 1:
        name, member = str(first.classes[event or 0]), np.where(first.codes == event, 0, UNTESTED)
        meaning = Remark(
            "Features in the class “{name}” are tested for the number of their neighbours in it.", name=name
        )
        return _Classes(member, member, [name], meaning)

    second = fields[1]
    other = second.event(None if second.binary else category)
    if event is None or other is None:
        raise InputError(
            "Co-location needs two 0/1 fields, or the class to look for. Name the class (CLASS), or clear the "
            "neighbours' field."
        )
    here, there = first.codes == event, second.codes == other
    name = f"{first.classes[event]} × {second.classes[other]}"
    if (both := here & there).any():
        meaning = Remark(
            "Co-location: features with the event in both fields ({count}) are tested for the number of their "
            "neighbours that have both too.",
            count=int(both.sum()),
        )
        here = there = both
    else:
        meaning = Remark(
            "No feature has the event in both fields. So those that have it in the first are tested for the number of "
            "their neighbours that have it in the second."
        )
    return _Classes(np.where(here, 0, UNTESTED), np.where(there, 0, UNTESTED), [name], meaning)


def _class_by_class(classes: _Classes, graph: Weights, method: Method, progress: Progress) -> Tested:
    """The methods that are not exact, on a 0/1 field for each class."""
    lower, upper = np.ones((2, graph.n))
    notes: tuple[Message, ...] = ()
    for code in progress.over(range(len(classes.names))):
        marked, rows = (classes.offered == code) * 1.0, classes.sought == code
        moments = partial(local_gamma, standardised(marked), graph, squared=False)
        found = tested(method, marked, graph, moments, False, True, progress.quiet())
        lower[rows], upper[rows], notes = found.lower[rows], found.upper[rows], notes or found.notes
    return Tested(lower, upper, notes=notes)
