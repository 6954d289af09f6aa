"""The warning that a search for hot spots alone found nothing on a map that has cold ones."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..arrays import Array
from ..errors import Count, Doubt, Message, Remedy
from ..inference.verdict import ROUNDING
from ..progress import Progress
from ..pvalues import adjust
from .count_map import CountMap, count_test
from .settings import SpotSettings


def cold_spot_notes(data: CountMap, settings: SpotSettings, progress: Progress) -> tuple[Message, ...]:
    """Return a warning if cold spots were not looked for, and a two-sided test finds some."""
    if settings.cold:
        return ()
    # With no correction, some places of any map lie in the lower tail.
    correction = "bh" if settings.correction == "none" else settings.correction

    def passing(pvalues: Array) -> int:
        return int(np.sum(adjust(pvalues, correction) <= settings.alpha * (1 + ROUNDING)))

    # The binomial tail is quick, and settles most maps.
    at_most, _ = data.risk.tails(data.events, data.window)
    if not passing(np.minimum(2 * at_most, 1)):
        return ()
    test = count_test(data, replace(settings, cold=True), progress).test
    cold_count = passing(np.where(test.pattern == "hot", 1.0, test.pvalue))
    if not cold_count:
        return ()
    doubt = Doubt(
        "Only hot spots were looked for, but the map is not even: {count:# place has|# places have} clearly fewer "
        "incidents nearby than the average.",
        Remedy("To map such cold spots, give the boundary of the study area.", "BOUNDARY"),
        count=Count(cold_count),
    )
    return (doubt,)
