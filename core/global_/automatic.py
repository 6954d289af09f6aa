"""The automatic method: the normal tail where that is sound, and otherwise as many permutations as p needs."""

from __future__ import annotations

from dataclasses import replace
from typing import Callable

from ..errors import Doubt, Message
from ..progress import Progress
from ..weights.graph import Weights
from .engine import GlobalResult, Settings
from .normal_tail import is_beyond_doubt, is_sound

# Ten times as many permutations are made while fewer than ENOUGH are as extreme as the map.
ENOUGH = 20
MOST_PERMUTATIONS = 100_000
MOST_WORK = 2e8  # permutations times links; a second or two

Test = Callable[[Settings, Progress], GlobalResult]


def by_method(test: Test, settings: Settings, graph: Weights, progress: Progress) -> GlobalResult:
    """`test` knows every method but the automatic one."""
    if settings.method != "auto":
        result = test(settings, progress)
    elif in_doubt(result := test(replace(settings, method="moments"), progress.quiet())):
        settings = replace(settings, method="permutation")
        result = test(settings, progress)
        while not result.enumerated and result.pvalue * settings.permutations < ENOUGH:
            if (more := 10 * settings.permutations + 9) > most_permutations(graph):
                break
            settings = replace(settings, permutations=more)
            result = test(settings, progress.quiet())
    return replace(result, notes=(*result.notes, *_notes(result)))


def most_permutations(graph: Weights) -> float:
    return min(MOST_PERMUTATIONS, MOST_WORK / graph.matrix.nnz)


def in_doubt(result: GlobalResult) -> bool:
    """Whether the normal tail may mislead, for the result or any of its kinds of join."""
    rows = (result, *result.joins)
    return any(
        row.variance and not (is_sound(row.z, row.skewness) or is_beyond_doubt(row.z, row.skewness)) for row in rows
    )


def _notes(result: GlobalResult) -> list[Message]:
    if not result.variance:
        return [Doubt("Every arrangement of these values gives the same statistic, so p = 1. Use fewer neighbours.")]
    if result.method == "permutation" or not in_doubt(result):
        return []
    return [
        Doubt(
            "Skewed values, wide neighbourhoods or a small map make this method's p-value doubtful here. Use the "
            "automatic method."
        )
    ]
