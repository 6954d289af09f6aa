"""The chance that a quadratic form in normal variables is positive, which is the tail of a ratio of two such forms."""

from __future__ import annotations

import numpy as np
from scipy import optimize

from ..arrays import Array

# Both integrands are smooth in the logarithm of their variable, so the trapezoid rule converges geometrically there.
_STEP = 0.125
_NODES = np.exp(np.arange(-25, 25, _STEP))


def chance_positive(coefficients: Array) -> float:
    """Return P(Σ μᵢZᵢ² > 0) for independent standard normal Z, by the integral of Imhof (1961).

    It is quick, and good to five decimals (methods/linear.md, eq. 5).
    """
    length = max(np.linalg.norm(coefficients), np.finfo(float).tiny)
    scaled = np.outer(_NODES, coefficients / length)
    theta = np.arctan(scaled).sum(axis=1) / 2
    log_rho = np.log1p(scaled**2).sum(axis=1) / 4
    integrand = np.sin(theta) * np.exp(-log_rho)  # in log u, which takes up Imhof's 1/u
    return float(np.clip(0.5 + integrand.sum() * _STEP / np.pi, 0, 1))


def far_chance_positive(coefficients: Array) -> float:
    """Return P(Σ μᵢZᵢ² > 0) to six digits, however small it is (methods/linear.md, eq. 6).

    The chance is (1/π) ∫₀^∞ Re[M(s + it)/(s + it)] dt, where M is the moment generating function. Any s between 0 and
    M's pole will do, but nothing cancels at the saddle point, where M(s)/s is least.
    """
    if coefficients.max() <= 0 or coefficients.min() >= 0:
        return float(coefficients.max() > 0)
    scaled = coefficients / coefficients.max()  # so that M(s) = Π(1 − s·scaled)^(−½), with its pole at 1

    def slope_of_logarithm(s: float) -> float:
        return np.sum(scaled / (1 - s * scaled)) / 2 - 1 / s

    s = optimize.brentq(slope_of_logarithm, 1e-300, 1 - 1e-12, xtol=1e-300, rtol=1e-6, maxiter=2000)
    tilted = scaled / (1 - s * scaled)
    curvature = np.sum(tilted**2) / 2 + 1 / s**2  # of log(M(s)/s), which sets the integrand's width
    t = _NODES / np.sqrt(curvature)
    at_saddle = np.exp(-np.log1p(-s * scaled).sum() / 2)  # M(s)
    relative = np.exp(-np.log(1 - 1j * np.outer(t, tilted)).sum(axis=1) / 2)  # M(s + it)/M(s)
    integrand = relative * t / (s + 1j * t)  # in log t
    return float(min(at_saddle * integrand.real.sum() * _STEP / np.pi, 1))
