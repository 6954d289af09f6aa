"""Choosing a covariance for a field's coarse part, by restricted likelihood (methods/resampling.md, eq. 8 and 9)."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import product
from typing import NamedTuple, cast

import numpy as np
from scipy.spatial.distance import pdist, squareform

from ..arrays import Array
from ..progress import Progress
from .scales import Scales

LARGEST_EXPONENT = 50  # in a correlation function, which keeps subnormal numbers out
RANGES = 9  # from the spacing of the features to the width of the map
SIGNAL_TO_NUGGET = np.r_[0, np.geomspace(1e-2, 1e4, 19)]  # the ratios of variances that are tried
ANISOTROPY = 3.5  # the one ratio of ranges that is tried, in each of the directions
DIRECTIONS = 6
ANISOTROPY_EVIDENCE = 6.0  # the fall in deviance that its two parameters need: the 95% point of χ² with 2 d.f.


def _exponential(distance: Array) -> Array:
    """Return exp(−u), for the distance u in ranges."""
    return np.exp(-np.minimum(distance, LARGEST_EXPONENT))


def _matern(distance: Array) -> Array:
    """Return the Matérn 3/2 correlation (1 + 2u)·exp(−2u), for the distance u in ranges."""
    doubled = np.minimum(2 * distance, LARGEST_EXPONENT)
    return (1 + doubled) * np.exp(-doubled)


def _gaussian(distance: Array) -> Array:
    """Return exp(−u²), for the distance u in ranges."""
    return np.exp(-np.minimum(distance * distance, LARGEST_EXPONENT))


FAMILIES = (_exponential, _matern, _gaussian)


class DistanceModel(NamedTuple):
    """A correlation that falls with distance."""

    family: int  # its position in FAMILIES
    range: float


@dataclass(frozen=True)
class Kernel:
    """A covariance of the coarse coefficients, by its eigendecomposition."""

    vectors: Array  # its eigenvectors, the smoothest first
    variances: Array  # along each
    model: DistanceModel | None = None  # None for a kernel on the graph
    metric: Array = field(default_factory=lambda: np.identity(3))  # maps the points to where it is isotropic


class _KernelFit(NamedTuple):
    deviance: float
    kernel: Kernel  # with its nugget added


class Kernels:
    """The candidate covariances. They depend on the map alone, so that its fields share them."""

    def __init__(self, scales: Scales, progress: Progress) -> None:
        self.scales = scales
        self._anisotropic: dict[DistanceModel, list[Kernel]] = {}
        self._candidates = list(self._on_graph())
        if scales.landmarks is not None:
            models = _distance_models(scales.landmarks)
            self._candidates += [self._in_distance(model) for model in progress.over(models)]

    def fitted(self, coefficients: Array) -> Kernel:
        """Return the likeliest kernel for a field's coarse coefficients, with its nugget added."""
        fits = [_with_nugget(kernel, coefficients) for kernel in self._candidates]
        best = _likeliest(fits)
        in_distance = [(fit.deviance, fit.kernel.model) for fit in fits if fit.kernel.model is not None]
        if not in_distance:
            return best.kernel

        _, model = min(in_distance)
        if model not in self._anisotropic:
            self._anisotropic[model] = [self._in_distance(model, direction) for direction in range(DIRECTIONS)]
        stretched = _likeliest(_with_nugget(kernel, coefficients) for kernel in self._anisotropic[model])
        if stretched.deviance < best.deviance - ANISOTROPY_EVIDENCE:
            return stretched.kernel
        return best.kernel

    def _on_graph(self) -> Iterator[Kernel]:
        """Yield the kernels (L + shift)^−power, where L is the graph Laplacian."""
        frequencies, vectors = np.linalg.eigh(self.scales.laplacian)
        shifts = np.geomspace(1e-3, 1, 7) * max(frequencies.max(), 1e-9)
        for shift, power in product(shifts, (1, 2, 3)):
            yield Kernel(vectors, (np.maximum(frequencies, 0) + shift) ** -power)

    def _in_distance(self, model: DistanceModel, direction: int | None = None) -> Kernel:
        """Return the model's kernel: isotropic, or stretched along one of the directions."""
        points = cast(Array, self.scales.landmarks)
        metric = np.identity(3)
        if direction is not None:
            angle = np.pi * direction / DIRECTIONS
            along = [np.cos(angle), np.sin(angle)]
            across = [-np.sin(angle) * ANISOTROPY, np.cos(angle) * ANISOTROPY]
            metric[:2, :2] = np.array([along, across]) / np.sqrt(ANISOTROPY)
            dimensions = points.shape[1]
            points = points @ metric[:dimensions, :dimensions].T

        correlations = FAMILIES[model.family](squareform(pdist(points)) / model.range)
        to_coarse = self.scales.from_landmarks
        variances, vectors = np.linalg.eigh(to_coarse @ correlations @ to_coarse.T)
        return Kernel(vectors[:, ::-1], np.maximum(variances[::-1], 1e-14), model, metric)


def _distance_models(landmarks: Array) -> list[DistanceModel]:
    """Return each family at each range."""
    distances = pdist(landmarks)
    distances = distances[distances > 1e-9]
    spacing = np.quantile(distances, min(1, 1 / len(landmarks)))  # each landmark has about one other so near
    ranges = np.geomspace(spacing, distances.max(), RANGES)
    return [DistanceModel(family, range_) for family, range_ in product(range(len(FAMILIES)), ranges)]


def _with_nugget(kernel: Kernel, coefficients: Array) -> _KernelFit:
    """Return the kernel with its likeliest nugget, and the deviance there (methods/resampling.md, eq. 9).

    The deviance is −2·log-likelihood up to a constant, with the overall variance profiled out. The likelihood is a
    restricted one, because the coarse part is orthogonal to the mean and the plane.
    """
    variances = 1 + np.outer(SIGNAL_TO_NUGGET, kernel.variances / kernel.variances.mean())
    overall_variance = np.mean((coefficients @ kernel.vectors) ** 2 / variances, axis=1)
    log_determinant = np.log(variances).sum(axis=1)
    deviance = log_determinant + len(coefficients) * np.log(np.maximum(overall_variance, 1e-300))
    best = int(np.argmin(deviance))
    return _KernelFit(float(deviance[best]), replace(kernel, variances=variances[best]))


def _likeliest(fits: Iterable[_KernelFit]) -> _KernelFit:
    return min(fits, key=lambda fit: fit.deviance)
