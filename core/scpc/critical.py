"""Rejection probabilities and critical values of the SCPC t statistic.

Each Ω is the covariance of (the estimate, its q projections) under one model; a stack holds many models.
"""

from __future__ import annotations

from functools import cache, partial

import numpy as np
from scipy import optimize, special

from ..arrays import Array
from ..pvalues import SMALLEST

# With x = log tan θ the integrand is smooth at every scale, and the trapezoid rule converges geometrically.
_NODES = np.arange(-30, 30.1, 0.25)
_SECANT_SQUARED = 1 + np.exp(2 * _NODES)
_WEIGHTS = 0.25 / (np.pi * np.cosh(_NODES))


def roots(covariances: Array) -> Array:
    """R with R·Rᵀ = Ω, which may be singular."""
    values, vectors = np.linalg.eigh(covariances)
    return vectors * np.sqrt(np.maximum(values, 0))[..., None, :]


def signs(q: int, threshold: float) -> Array:
    """The diagonal of D: the test rejects where the quadratic form in D is positive."""
    return np.r_[1.0, np.full(q, -(threshold**2) / q)]


def probability_from(ratios: Array) -> Array:
    """P(Z₀² > Σ ηᵢZᵢ²) = (2/π) ∫₀^(π/2) Π (1 + ηᵢ/cos²θ)^(−½) dθ, for the η along the last axis."""
    with np.errstate(over="ignore"):  # where the integrand is 0
        return (1 / np.sqrt(1 + ratios[..., None] * _SECANT_SQUARED).prod(axis=-2)) @ _WEIGHTS


def rejection(root: Array, threshold: float) -> Array:
    """P(|t| > threshold) under each model."""
    q = root.shape[-1] - 1
    values = np.linalg.eigvalsh(np.swapaxes(root, -1, -2) @ (signs(q, threshold)[:, None] * root))
    # At a huge threshold the one positive eigenvalue drowns in the others' rounding; keep it above that.
    positive = np.maximum(values[..., -1:], 1e-14 * np.abs(values[..., :1]) + 1e-300)
    return probability_from(np.maximum(-values[..., :-1], 0) / positive)


def pvalue(root: Array, t: float) -> float:
    """The largest rejection probability over the models."""
    return 1.0 if t == 0 else float(np.clip(rejection(root, abs(t)).max(), SMALLEST, 1))


def critical_value(covariances: Array, alpha: float) -> float:
    """The threshold at which the worst model rejects with probability `alpha`; infinite if there is none."""
    return threshold_of(roots(covariances), alpha)


def threshold_of(root: Array, alpha: float, least: float = 1e-6) -> float:
    """The same from the models' `roots`, but no lower than `least`."""
    worst, threshold = 0, least
    if np.isinf(least):
        return least

    @cache
    def excess(model: int, log_threshold: float) -> float:
        """In logarithms, which are nearly straight, so that few steps find the root."""
        return float(np.log(max(float(rejection(root[model], np.exp(log_threshold))), SMALLEST) / alpha))

    for _ in root:
        low = float(np.log(threshold))
        if excess(worst, low) > 0:
            for high in (end for end in (0.5, 1.0, 1.5, 3.0, 14.0) if end > low):
                if excess(worst, high) <= 0:
                    break
                low = high
            else:
                return np.inf
            threshold = float(np.exp(optimize.brentq(partial(excess, worst), low, high, xtol=1e-11)))
        rates = rejection(root, threshold)
        worst = int(rates.argmax())
        if rates[worst] <= alpha * (1 + 1e-8):
            break
    return threshold


def expected_length(q: int, critical: float) -> float:
    """Of the interval under independence, up to a constant."""
    return critical * special.poch(q / 2, 0.5) / np.sqrt(q)
