"""The constant-I test of every pair of several fields."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Callable

from ..arrays import Array
from ..errors import Doubt, InputError, Message, some
from ..geometry.ellipsoid import Surface
from ..limits import require_fields
from ..linear.columns import named_columns
from ..progress import SILENT, Progress
from ..pvalues import adjust
from ..weights.graph import Weights
from .association import BOTH_COUNTS, SHARED_NOISE, AssociationResult, Options, associations

CORRECTION = "holm"  # which holds however the pairs depend on each other, as those that share a field do


@dataclass(frozen=True)
class PairsResult:
    names: tuple[str, ...]
    pairs: dict[tuple[str, str], AssociationResult]  # the first field with each later one, then the second, and so on
    adjusted: Array  # the p-values after Holm's correction, in that order
    notes: tuple[Message, ...]

    def moran(self, name: str) -> float:
        return next(r.moran_x if pair[0] == name else r.moran_y for pair, r in self.pairs.items() if name in pair)

    def maps(self, name: str) -> Array:
        """The field's kept maps, a row each."""
        return next(r.maps_x if pair[0] == name else r.maps_y for pair, r in self.pairs.items() if name in pair)


def constant_i_pairs(
    fields: Any,
    weights: Weights,
    *,
    statistic: str | Callable[[Array, Array], Any] = "pearson",
    samples: int = 200,
    seed: int = 0,
    alternative: str = "two-sided",
    scheme: str = "swap",
    start: str = "auto",
    tolerance: float | None = None,
    keep: int = 0,
    coordinates: Any = None,
    geographic: Surface = False,
    progress: Progress = SILENT,
) -> PairsResult:
    """`constant_i_test` for all pairs of `fields`, an n × k array or a mapping from names to columns.

    Each field is resampled once, so a feature takes part only if it has a value in every field.

    >>> import numpy as np
    >>> from ..weights.distance import distance_band
    >>> grid = [(x, y) for x in range(8) for y in range(8)]
    >>> a, b, c = np.random.default_rng(0).normal(size=(3, 64))
    >>> found = constant_i_pairs({"a": a, "b": b, "a + c": a + c}, distance_band(grid, 1), samples=50)
    >>> [pair for pair, p in zip(found.pairs, found.adjusted) if p < 0.01]
    [('a', 'a + c')]
    """
    columns = named_columns(fields, "x", weights.n)
    names = tuple(columns)
    require_fields(len(names))
    if len(names) < 2:
        raise InputError("There is nothing to compare: give at least two fields.")
    if len(names) > 2 and statistic == "mean_ratio":
        raise InputError("The mean of X/Y is for two fields. Choose a correlation, or clear the further fields.")
    options = Options(statistic, samples, seed, alternative, scheme, start, tolerance, keep)
    found = associations(list(columns.values()), weights, options, coordinates, geographic, progress)
    pairs = {(names[a], names[b]): result for (a, b), result in found.items()}
    adjusted = adjust([result.pvalue for result in pairs.values()], CORRECTION)
    return PairsResult(names, pairs, adjusted, _notes(pairs, alternative))


def _notes(pairs: dict[tuple[str, str], AssociationResult], alternative: str) -> tuple[Message, ...]:
    first = next(iter(pairs.values()))
    if len(pairs) == 1:
        return first.notes
    notes = [note for note in first.notes if note not in (SHARED_NOISE, BOTH_COUNTS)]
    if counts := [" × ".join(pair) for pair, result in pairs.items() if BOTH_COUNTS in result.notes]:
        notes.append(
            Doubt(
                "In these pairs both fields look like counts, which population alone would relate: {pairs}. Divide "
                "each by the population, and run again.",
                pairs=some(counts),
            )
        )
    if noisy := [" × ".join(pair) for pair, result in pairs.items() if SHARED_NOISE in result.notes]:
        notes.append(
            Doubt(
                "In these pairs both fields are most erratic in the same places, as raw rates of small populations "
                "are, and the result rests on those places: {pairs}. Smooth the rates or leave out the smallest "
                "populations, and run again.",
                pairs=some(noisy),
            )
        )
    if len(pairs) * (1 + (alternative == "two-sided")) / (1 + len(first.null)) > 0.05:
        notes.append(
            Doubt(
                "There are too few maps: among {count} pairs, no p-value can be small enough to pass the correction. "
                "Raise the number of resampled maps.",
                count=len(pairs),
            )
        )
    return tuple(notes)
