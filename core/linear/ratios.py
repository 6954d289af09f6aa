"""The chance that a quadratic form in normal variables is positive, which is the tail of a ratio of two such forms."""

from __future__ import annotations

import numpy as np
from scipy import optimize

from ..arrays import Array

# Both integrands are smooth in the logarithm of their variable, so the trapezoid rule converges geometrically.
_STEP = 0.125
_NODES = np.exp(np.arange(-25, 25, _STEP))


def chance_positive(coefficients: Array) -> float:
    """P(Σ μᵢZᵢ² > 0) by Imhof's integral: quick, and good to five decimals."""
    scaled = np.outer(_NODES, coefficients / max(np.linalg.norm(coefficients), np.finfo(float).tiny))
    waves = np.sin(np.arctan(scaled).sum(axis=1) / 2) * np.exp(-np.log1p(scaled**2).sum(axis=1) / 4)
    return float(np.clip(0.5 + waves.sum() * _STEP / np.pi, 0, 1))


def far_chance_positive(coefficients: Array) -> float:
    """The same to six digits however small it is, as (1/π) ∫₀^∞ Re[M(s + it)/(s + it)] dt.

    M is the moment generating function. Any s up to its pole will do; at the least M(s)/s nothing cancels.
    """
    if coefficients.max() <= 0 or coefficients.min() >= 0:
        return float(coefficients.max() > 0)
    slopes = coefficients / coefficients.max()  # which puts the pole at 1
    s = optimize.brentq(
        lambda s: np.sum(slopes / (1 - s * slopes)) / 2 - 1 / s, 1e-300, 1 - 1e-12, xtol=1e-300, rtol=1e-6, maxiter=2000
    )
    tilted = slopes / (1 - s * slopes)
    t = _NODES / np.sqrt(np.sum(tilted**2) / 2 + 1 / s**2)
    integrand = np.exp(-np.log(1 - 1j * np.outer(t, tilted)).sum(axis=1) / 2) * t / (s + 1j * t)
    return float(min(np.exp(-np.log1p(-s * slopes).sum() / 2) * integrand.real.sum() * _STEP / np.pi, 1))
