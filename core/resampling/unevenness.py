"""Whether two fields are noisiest in the same places, which no resampling of each on its own can allow for.

The check is our own. Its effect is measured in validation/relations.md, Constant-I on hard fields.
"""

from __future__ import annotations

import numpy as np

from ..arrays import Array, standardised
from .moran_form import MoranForm

NOTICEABLE = 1.15  # a null this much too narrow rejects 9% at the 5% level


def rests_on_shared_noise(
    form: MoranForm, x: Array, y: Array, observed: float, null: Array, alternative: str = "two-sided"
) -> bool:
    """Return whether a correlation that passes at 5% would fail against a null widened for the shared unevenness.

    With a and b what the neighbours leave unexplained of x and y, the correlation's variance has the part
    mean(a²b²)/n. Even noise would give mean(a²)·mean(b²) + 2·mean(ab)² in place of mean(a²b²), and the null lacks the
    excess (methods/resampling.md, eq. 20).
    """
    a = _unexplained(form, standardised(x))
    b = _unexplained(form, standardised(y))
    if_even = np.mean(a * a) * np.mean(b * b) + 2 * np.mean(a * b) ** 2
    excess_variance = max(np.mean(a * a * b * b) - if_even, 0) / len(a)
    widening = np.sqrt(1 + excess_variance / max(null.var(), 1e-300))
    if widening <= NOTICEABLE:
        return False
    low, high = _acceptance_region(null, alternative)
    passes_as_it_is = not low < observed < high
    fails_when_widened = low < observed / widening < high
    return bool(passes_as_it_is and fails_when_widened)


def _acceptance_region(null: Array, alternative: str) -> tuple[float, float]:
    """Return the bounds between which a statistic does not pass at 5%."""
    if alternative == "greater":
        return -np.inf, float(np.quantile(null, 0.95))
    if alternative == "less":
        return float(np.quantile(null, 0.05)), np.inf
    low, high = np.quantile(null, [0.025, 0.975])
    return low, high


def _unexplained(form: MoranForm, z: Array) -> Array:
    """Return the residuals of z from a regression through the origin on its neighbours' mean."""
    lag = form.matrix @ z / form.row_sums
    return z - lag * (z @ lag) / max(lag @ lag, 1e-300)
