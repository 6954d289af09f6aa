"""Müller and Watson's low-frequency tests of whether a field is weakly correlated, I(0), or has a unit root, I(1).

Both look only at P, the residuals' projections on the broadest patterns that the regression leaves. With Ω₀ and Ω₁ the
covariances of P under the null and under an alternative, each rejects for a large PᵀΩ₀⁻¹P / PᵀΩ₁⁻¹P.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Callable

import numpy as np
from scipy import linalg, optimize

from ..arrays import Array
from ..linear.ratios import chance_positive, far_chance_positive
from ..linear.span import indicators
from ..progress import Progress
from ..pvalues import SMALLEST
from .eigen import leading
from .pairs import Pairs, exponential
from .regression import Regression

PATTERNS, FEWEST_PATTERNS = 15, 3
CELL_LEVEL = 10  # beyond 2¹⁰ sites, the patterns are constant on so many cells. The tests hold for any patterns
REFERENCE, WEAK_UP_TO = 0.001, 0.03  # average correlations: of the I(0) test's Ω₀, and the strongest of its null
AVERAGES = (0.0001, REFERENCE, 0.003, 0.01, WEAK_UP_TO, 0.07, 0.14, 0.25, 0.45, 0.8)  # c falls by under half each time
LEVEL = 0.05  # at which each alternative is tuned to be found half of the time


@dataclass(frozen=True)
class Persistence:
    """The p-values are NaN if there are too few locations, or if fixed effects leave no pattern between them."""

    p_i0: float  # small if the correlation is not weak
    p_i1: float  # small if there is no unit root
    rejected: bool = False  # whether that puts the interval in doubt


class PersistenceTests:
    """Both tests for one layout and one set of regressors. Call it with residuals."""

    def __init__(
        self, pairs: Pairs, regression: Regression, assumed: float, differenced: bool, progress: Progress
    ) -> None:
        """The null of weak correlation reaches to the `assumed` average correlation, if that is above 0.03."""
        self.patterns = _patterns(pairs, regression)
        self.possible = self.patterns.shape[1] >= FEWEST_PATTERNS
        if not self.possible:
            return
        # Differencing damps the broad patterns of any noise, so far that their shape no longer matters to the interval.
        self._harmless = np.sum(self.patterns**2) * differenced  # their energy in white noise of variance 1
        strongest = max(assumed, WEAK_UP_TO)
        averages = sorted({*AVERAGES, strongest})
        # Coincident sites put a floor under the average.
        decays = [pairs.decay_for(max(average, pairs.floor + average * (1 - pairs.floor) / 10)) for average in averages]
        on_sites = regression.groups @ regression.transposed_residual_maker(self.patterns)
        (stack,) = pairs.covariances([on_sites], [(_levy, 1.0), *((exponential, decay) for decay in decays)], progress)
        levy, *stationary = stack / np.trace(stack, axis1=1, axis2=2)[:, None, None]
        reference, weak = stationary[AVERAGES.index(REFERENCE)], stationary[: averages.index(strongest) + 1]

        def between(place: float) -> Array:
            """From the strongest stationary model at 0 to the weakest."""
            step = min(int(place), len(stationary) - 2)
            return stationary[-1 - step] * (1 + step - place) + stationary[-2 - step] * (place - step)

        with_root = _tuned(reference, lambda log_share: reference + np.exp(log_share) * levy, -6, 9)
        self._i0 = _RatioTest(reference, with_root, [on_sites.T @ on_sites, *weak])
        self._i1 = _RatioTest(levy, _tuned(levy, between, 0, len(stationary) - 1), [levy])

    def __call__(self, residuals: Array) -> Persistence:
        if not self.possible:
            return Persistence(np.nan, np.nan)
        observed = self.patterns.T @ residuals
        p_i0, material = self._i0.pvalue(observed), observed @ observed > self._harmless * residuals.var()
        return Persistence(p_i0, self._i1.pvalue(observed), bool(p_i0 <= LEVEL and material))


class _RatioTest:
    def __init__(self, null: Array, alternative: Array, models: list[Array]) -> None:
        self.above, self.below = (np.linalg.inv(_definite(omega)) for omega in (null, alternative))
        self.roots = [np.linalg.cholesky(_definite(model)) for model in models]

    def pvalue(self, observed: Array) -> float:
        """The largest chance of so large a ratio under any of the models."""
        if not observed.any():
            return 1.0
        observed = observed / np.abs(observed).max()
        form = self.above - self.below * (observed @ self.above @ observed) / (observed @ self.below @ observed)
        return max(SMALLEST, *(far_chance_positive(np.linalg.eigvalsh(root.T @ form @ root)) for root in self.roots))


def _levy(distance: Array) -> Array:
    """The covariance of a Lévy–Brownian motion, but for terms that any residuals cancel."""
    return 1 - distance / 2


def _patterns(pairs: Pairs, regression: Regression) -> Array:
    """The leading eigenvectors of M·Σ·Mᵀ for that covariance, as weights on the observations."""
    count, groups = len(pairs.sites), regression.groups
    cell = indicators(np.arange(count) if count <= 2**CELL_LEVEL else pairs.cells(CELL_LEVEL))
    sizes = cell.T @ np.ones(count)
    centres = cell.T @ pairs.sites.points / sizes[:, None]
    # Each site counts alike, however many observations it has.
    averaging = groups.T @ cell.multiply(1 / (groups @ np.ones(groups.shape[1]))[:, None]).multiply(sizes**-0.5).tocsr()
    maker = regression.between(averaging, groups.T @ cell)
    distances = pairs.sites.distances(centres, centres)
    covariance = maker @ distances @ maker.T / -2
    rounding = 1e-8 * distances.mean() * count  # beside the largest eigenvalue of a plain mean
    values, vectors = leading(covariance, np.sqrt(sizes / count), min(PATTERNS + 1, len(sizes) - 1))
    values = np.r_[np.where(values > max(1e-7 * abs(values[0]), rounding), values, 0), 0]
    untied = np.flatnonzero(values[1:] < values[:-1] * (1 - 1e-6))  # tied eigenvalues are not parted
    return averaging @ vectors[:, : 1 + untied[untied < PATTERNS].max(initial=-1)]


def _tuned(null: Array, alternative: Callable[[float], Array], near: float, far: float) -> Array:
    """The alternative between these two that the test finds half of the time, or else the nearer to that."""

    def excess_power(place: float) -> float:
        # In the basis where Ω₀ = I and Ω₁ is the diagonal λ, the test rejects where Σ(1 − t/λᵢ)Pᵢ² > 0.
        ratios = np.maximum(linalg.eigvalsh(alternative(place), _definite(null)), 1e-12)
        if np.ptp(ratios) <= 1e-9 * ratios.max():
            return LEVEL - 0.5
        cut = optimize.brentq(lambda t: chance_positive(1 - t / ratios) - LEVEL, ratios.min(), ratios.max(), rtol=1e-7)
        return chance_positive(ratios - cut) - 0.5

    if excess_power(far) <= 0:
        return alternative(far)
    return alternative(near if excess_power(near) >= 0 else optimize.brentq(excess_power, near, far, xtol=1e-3))


def _definite(covariance: Array) -> Array:
    """The large-n path's sums are approximate, and may leave an eigenvalue near 0 on its wrong side."""
    values, vectors = np.linalg.eigh(covariance)
    return vectors * np.maximum(values, 1e-8 * values[-1]) @ vectors.T
