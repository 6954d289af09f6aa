"""Whether two fields are noisiest in the same places, which no resampling of each on its own can allow for."""

from __future__ import annotations

import numpy as np

from ..arrays import Array, standardised
from .landscape import Landscape

NOTICEABLE = 1.15  # a null this much too narrow rejects 9% at the 5% level


def rests_on_shared_noise(landscape: Landscape, x: Array, y: Array, observed: float, null: Array) -> bool:
    """Whether a correlation that passes at 5% would fail against a null widened for the shared unevenness.

    With a and b what the neighbours leave unexplained of x and y, the correlation's variance has the part
    mean(a²b²)/n. Even noise with the correlation ρ would give (1 + 2ρ²)·mean(a²)·mean(b²)/n.
    """
    a, b = (_unexplained(landscape, standardised(values)) for values in (x, y))
    even = np.mean(a * a) * np.mean(b * b) + 2 * np.mean(a * b) ** 2
    widening = np.sqrt(1 + max(np.mean(a * a * b * b) - even, 0) / len(a) / max(null.var(), 1e-300))
    low, high = np.quantile(null, [0.025, 0.975])
    return bool(widening > NOTICEABLE and not low < observed < high and low < observed / widening < high)


def _unexplained(landscape: Landscape, z: Array) -> Array:
    lag = landscape.form @ z / landscape.margins
    return z - lag * (z @ lag) / max(lag @ lag, 1e-300)
