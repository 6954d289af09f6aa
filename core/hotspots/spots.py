"""Hot and cold spots among counts, which a few busy places cannot hide."""

from __future__ import annotations

from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..arrays import Array, numbers
from ..errors import Message
from ..inference.result import Result
from ..local.result import LocalResult
from ..progress import SILENT, Progress
from ..pvalues import adjust
from ..regions.clusters import find_clusters
from ..weights.graph import Weights
from .body_first import body_first, main_body, set_apart
from .count_map import CountMap, CountTest, count_test
from .other_side import cold_spot_notes
from .power import DetectableSpot, detectable_spot
from .scores import LEAST_CAP
from .settings import SpotSettings


@dataclass(frozen=True, repr=False)
class SidedResult(LocalResult):
    """A local test whose hot and cold places are corrected apart, as are its main body and any outlying cells.

    The true cold spots of a lake, or a true hot spot overseas, would otherwise loosen the threshold for the rest.
    """

    outlying: Array | None = None

    def adjusted(self, correction: str | None = None) -> Array:
        """Return the p-values adjusted for the number of tests."""
        correction = self.settings.correction if correction is None else correction
        whole = self._adjusted_by_side(self.pvalue, correction)
        if self.outlying is None:
            return whole
        body = self._adjusted_by_side(np.where(self.outlying, np.nan, self.pvalue), correction)
        return np.where(self.outlying, whole, body)

    def _adjusted_by_side(self, pvalues: Array, correction: str) -> Array:
        """Return each side's p-values, adjusted as if those of the other side were all 1."""
        cold = self.pattern == "cold"
        ones = np.where(np.isnan(pvalues), np.nan, 1.0)
        as_cold = adjust(np.where(cold, pvalues, ones), correction)
        as_hot = adjust(np.where(cold, ones, pvalues), correction)
        return np.where(cold, as_cold, as_hot)


@dataclass(frozen=True, repr=False)
class Spots(Result):
    """The result of `count_spots`, whose arrays have an entry per place, and NaN for one that takes no part.

    Attributes:
        test: The test of Gi*, in which hot and cold places are corrected apart.
        expected: The events that the place would have at the map's average risk.
        ratio: The events in the place and its neighbours, over those expected there.
        peak: True where the place alone has far more than the map and than its neighbours. It need not be hot.
        counts: The events that were tested.
        settings: The level, the correction, the cap, and whether cold spots were looked for.
        detectable: If no place is hot, a hot spot that would have been found in about 80% of such maps or more. It is
            None if there is no such size, and for uncapped counts or against controls.
        notes: A warning, if only hot spots were looked for, nothing was found, and the map has cold spots.

    Example:
        >>> from spatial_inference import core
        >>> chain = core.distance_band([(x, 0) for x in range(200)], 4)
        >>> spots = core.count_spots([4] * 9 + [0, 1] * 95 + [0], chain, cold=False)
        >>> str(spots.classes[4]), spots.cold_count
        ('hot', 0)
        >>> list(spots.table())
        ['count', 'expected', 'ratio', 'peak', 'z', 'p', 'p_adj', 'class']
    """

    test: LocalResult
    expected: Array
    ratio: Array
    peak: Array
    counts: Array = field(default_factory=lambda: np.empty(0))
    settings: SpotSettings = field(default_factory=SpotSettings)
    detectable: DetectableSpot | None = None
    notes: tuple[Message, ...] = ()

    @cached_property
    def classes(self) -> Array:
        """Each place's class at the run's own level and correction: hot, cold, NS, isolated or missing."""
        return self.test.classes(self.settings.alpha, self.settings.correction)

    @property
    def hot(self) -> Array:
        """True for the places that are significantly hot."""
        return self.classes == "hot"

    @property
    def hot_count(self) -> int:
        """The number of hot places."""
        return int(self.hot.sum())

    @property
    def cold_count(self) -> int:
        """The number of cold places."""
        return int(np.sum(self.classes == "cold"))

    @property
    def significant_count(self) -> int:
        """The number of places that are hot or cold."""
        return self.hot_count + self.cold_count

    @property
    def tested_count(self) -> int:
        """The number of places that have a p-value."""
        return int(np.sum(~np.isnan(self.test.pvalue)))

    @property
    def peak_count(self) -> int:
        """The number of peaks."""
        return int(self.peak.sum())

    def hot_share(self, amounts: Array) -> float:
        """Return the hot places' share of something that each place has, such as its events or its area."""
        return float(np.nansum(amounts[self.hot]) / np.nansum(amounts[~np.isnan(self.counts)]))

    def headline(self) -> str:
        """Return the numbers of hot places, cold places and peaks, and the side that was not tested."""
        settings = self.settings
        level = f"{settings.alpha:g} (correction: {settings.correction})"
        cold = f"cold: {self.cold_count:,}" if settings.cold else "cold spots were not looked for"
        return f"{self.tested_count:,} places at {level}; hot: {self.hot_count:,}; peaks: {self.peak_count:,}; {cold}"

    def table(self) -> dict[str, Any]:
        """Return a row per place, at the run's own level and with its own correction."""
        return {
            "count": self.counts,
            "expected": self.expected,
            "ratio": self.ratio,
            "peak": self.peak,
            "z": self.test.z,
            "p": self.test.pvalue,
            "p_adj": self.test.adjusted(self.settings.correction),
            "class": self.classes,
        }


def count_spots(
    counts: Any,
    weights: Weights,
    *,
    base: Any = None,
    controls: Any = None,
    cap: bool = True,
    cold: bool = True,
    progress: Progress = SILENT,
    alpha: float = 0.05,
    correction: str = "bh",
    touching: Weights | None = None,
    outlying: Any = None,
) -> Spots:
    """Find hot and cold spots among events that were counted into places, by exact Gi*.

    Shuffling puts a floor under every p-value: if k of n places are huge, a window of m holds one with probability
    km/n. So each count's excess is capped for the test, and a count far above the cap is a peak in its own right. The
    cap and the peaks are our own (methods/hot-spots.md, eqs. 4 to 9).

    Args:
        counts: The events of each place, with NaN where it takes no part.
        weights: The neighbours, as a `Weights`, a libpysal `W` or `Graph`, or a SciPy sparse matrix.
        base: Each place's area or population. Without it, and without `controls`, all places are alike.
        controls: Each place's count of other points, which stand for those at risk.
        cap: Whether to cap the counts.
        cold: Whether to look for cold spots too. They mean little unless the study area is known.
        progress: Reports progress, and cancels.
        alpha: The significance level, after the correction.
        correction: For the number of places: bh, none, bonferroni, holm or by.
        touching: The neighbours by which hot places join into patches. If they are given, a patch that itself holds
            fewer events than expected, as between two busy places, gets p = 1.
        outlying: True for the places far from the main body, which then do not bear on the test of the others.

    Returns:
        A `Spots`, with each place's test, class and ratio, and the peaks.

    Raises:
        InputError: If counts or controls are negative or all 0, if both `base` and `controls` are given, if fewer
            than 3 places have a neighbour, or if a setting is not valid.

    References:
        Ord, J. K. & Getis, A. (1995). Local spatial autocorrelation statistics: distributional issues and an
        application. Geographical Analysis 27(4), 286–306.

    Example:
        >>> from spatial_inference import core
        >>> counts = np.random.default_rng(0).poisson(1, 400)
        >>> counts[:9] = 4
        >>> counts[50::50] = 90
        >>> spots = core.count_spots(counts, core.distance_band([(x, 0) for x in range(400)], 4))
        >>> str(spots.classes[4]), spots.peak_count
        ('hot', 7)
    """
    settings = SpotSettings(
        alpha, correction, bool(cap), bool(cold), with_base=base is not None, with_controls=controls is not None
    )
    counts = numbers(counts, weights.n)
    apart = set_apart(outlying, counts)

    def test_of(values: Array, progress: Progress) -> CountTest:
        return count_test(CountMap.of(values, weights, base, controls), settings, progress)

    outcome = body_first(test_of, counts, apart, progress)
    test = sided(outcome.test, apart)
    spots = Spots(test, outcome.expected, outcome.ratio, outcome.peak, counts, settings)
    if touching is not None:
        spots = _without_empty_patches(spots, touching)
    if spots.hot_count:
        return spots

    body = CountMap.of(main_body(counts, apart), weights, base, controls)
    notes = () if spots.peak_count else cold_spot_notes(body, settings, progress.quiet())
    return replace(spots, detectable=detectable_spot(body, settings), notes=notes)


def sided(test: LocalResult, apart: Array | None = None) -> SidedResult:
    """Return the same test with its sides corrected apart, and likewise any places that are set `apart`."""
    contents = {member.name: getattr(test, member.name) for member in fields(test)}
    return SidedResult(**contents, outlying=apart if apart is not None and apart.any() else None)


def _without_empty_patches(spots: Spots, touching: Weights) -> Spots:
    """Return the result with p = 1 in each hot patch that itself holds fewer events than expected, or than two."""
    while True:  # taking a patch away tightens the correction, which may cut another one in pieces
        patches = find_clusters(np.where(spots.hot, "hot", ""), touching, spots.counts)
        is_empty = patches.totals(spots.counts) < np.maximum(patches.totals(spots.expected), LEAST_CAP)
        if not is_empty.any():
            return spots
        in_empty_patch = np.isin(patches.number, 1 + np.flatnonzero(is_empty))
        pvalue = np.where(in_empty_patch, 1.0, spots.test.pvalue)
        spots = replace(spots, test=replace(spots.test, pvalue=pvalue))
