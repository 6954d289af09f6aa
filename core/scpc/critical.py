"""Rejection probabilities and critical values of the SCPC t statistic (methods/scpc.md, eqs. 4 to 7).

Each Ω is the covariance of the estimate and its q projections under one model of the errors. A stack holds the Ω of
many models along its first axis.
"""

from __future__ import annotations

from functools import cache, partial

import numpy as np
from scipy import optimize, special

from ..arrays import Array
from ..pvalues import SMALLEST

# With x = log tan θ the integrand of eq. 5 is smooth at every scale, and the trapezoid rule converges geometrically.
_STEP = 0.25
_NODES = np.arange(-30, 30.1, _STEP)
_SECANT_SQUARED = 1 + np.exp(2 * _NODES)
_WEIGHTS = _STEP / (np.pi * np.cosh(_NODES))

# Logarithms of thresholds that are tried in turn to bracket a critical value. Beyond the last there is none.
_BRACKET_ENDS = (0.5, 1.0, 1.5, 3.0, 14.0)


def roots(covariances: Array) -> Array:
    """Return a matrix R with R·Rᵀ = Ω for each Ω, which may be singular."""
    values, vectors = np.linalg.eigh(covariances)
    return vectors * np.sqrt(np.maximum(values, 0))[..., None, :]


def form_diagonal(q: int, threshold: float) -> Array:
    """Return the diagonal of D = diag(1, −cv²/q, …). The test rejects where the quadratic form in D is positive."""
    return np.r_[1.0, np.full(q, -(threshold**2) / q)]


def rejection_rates(root_stack: Array, threshold: float) -> Array:
    """Return P(|t| > threshold) under each model, from the eigenvalues of RᵀDR (methods/scpc.md, eq. 5)."""
    q = root_stack.shape[-1] - 1
    form = np.swapaxes(root_stack, -1, -2) @ (form_diagonal(q, threshold)[:, None] * root_stack)
    eigenvalues = np.linalg.eigvalsh(form)
    # At a huge threshold the one positive eigenvalue drowns in the others' rounding; keep it above that.
    rounding = 1e-14 * np.abs(eigenvalues[..., :1]) + 1e-300
    positive = np.maximum(eigenvalues[..., -1:], rounding)
    return _chance_first_exceeds(np.maximum(-eigenvalues[..., :-1], 0) / positive)


def _chance_first_exceeds(eta: Array) -> Array:
    """Return P(Z₀² > Σ ηᵢZᵢ²) = (2/π) ∫₀^(π/2) Π (1 + ηᵢ/cos²θ)^(−½) dθ, for the η along the last axis."""
    with np.errstate(over="ignore"):  # where the integrand is 0
        integrand = 1 / np.sqrt(1 + eta[..., None] * _SECANT_SQUARED).prod(axis=-2)
        return integrand @ _WEIGHTS


def pvalue(root_stack: Array, t: float) -> float:
    """Return the largest probability of so large a |t| over the models (methods/scpc.md, eq. 6)."""
    if t == 0:
        return 1.0
    return float(np.clip(rejection_rates(root_stack, abs(t)).max(), SMALLEST, 1))


def critical_value(covariances: Array, alpha: float) -> float:
    """Return the threshold at which the worst model rejects with probability `alpha`, or infinity if there is none."""
    return critical_value_of_roots(roots(covariances), alpha)


def critical_value_of_roots(root_stack: Array, alpha: float, at_least: float = 1e-6) -> float:
    """Return the critical value from the models' `roots` (methods/scpc.md, eq. 6), but no less than `at_least`.

    It solves for one model, looks for the model that rejects most at that threshold, and repeats until none exceeds
    `alpha`. That takes far fewer steps than solving for each.
    """
    if np.isinf(at_least):
        return at_least

    @cache
    def log_excess(model: int, log_threshold: float) -> float:
        """Return log(rate/alpha), which is nearly straight in the log threshold, so that few steps find its zero."""
        rate = float(rejection_rates(root_stack[model], np.exp(log_threshold)))
        return float(np.log(max(rate, SMALLEST) / alpha))

    worst = 0
    threshold = at_least
    for _ in root_stack:
        low = float(np.log(threshold))
        if log_excess(worst, low) > 0:
            for high in [end for end in _BRACKET_ENDS if end > low]:
                if log_excess(worst, high) <= 0:
                    break
                low = high
            else:
                return np.inf
            threshold = float(np.exp(optimize.brentq(partial(log_excess, worst), low, high, xtol=1e-11)))
        rates = rejection_rates(root_stack, threshold)
        worst = int(rates.argmax())
        if rates[worst] <= alpha * (1 + 1e-8):
            break
    return threshold


def expected_length(q: int, threshold: float) -> float:
    """Return the interval's expected length under independence, up to a constant (methods/scpc.md, eq. 7)."""
    gamma_ratio = special.poch(q / 2, 0.5)  # Γ((q + 1)/2) / Γ(q/2)
    return threshold * gamma_ratio / np.sqrt(q)
