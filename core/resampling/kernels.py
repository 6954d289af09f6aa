"""Choosing a covariance for a field's coarse part, by restricted likelihood."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import product
from typing import cast

import numpy as np
from scipy.spatial.distance import pdist, squareform

from ..arrays import Array
from ..progress import Progress
from .scales import Scales

# Correlation against distance over range: exponential, Matérn 3/2 and Gaussian. The cap keeps subnormal numbers out.
SHAPES = (
    lambda x: np.exp(-np.minimum(x, 50)),
    lambda x: (1 + np.minimum(2 * x, 50)) * np.exp(-np.minimum(2 * x, 50)),
    lambda x: np.exp(-np.minimum(x * x, 50)),
)
RANGES = 9  # from the spacing of the features to the width of the map
SIGNAL = np.r_[0, np.geomspace(1e-2, 1e4, 19)]  # the kernel's variance over the nugget's
STRETCH = 3.5  # the one ratio of ranges that is tried, in each of the directions
DIRECTIONS = 6
STRETCH_EVIDENCE = 6.0  # the gain in 2·log-likelihood that two more parameters need: χ² at 5%


@dataclass(frozen=True)
class Kernel:
    vectors: Array  # its eigenvectors in the coarse part, the smoothest first
    variances: Array  # along each
    form: tuple[int, float] | None = None  # the shape and the range, for a kernel in distance
    metric: Array = field(default_factory=lambda: np.identity(3))  # maps the points to where it is not stretched


class Kernels:
    """The candidates depend on the map alone, so that its fields share them."""

    def __init__(self, scales: Scales, progress: Progress) -> None:
        self.scales = scales
        self._made: dict[tuple[int, float, int | None], Kernel] = {}
        self.candidates = list(self._on_graph())
        if scales.landmarks is not None:
            distances = pdist(scales.landmarks)
            distances = distances[distances > 1e-9]
            nearest = np.quantile(distances, min(1, 1 / len(scales.landmarks)))  # each has about one other so near
            forms = list(product(range(len(SHAPES)), np.geomspace(nearest, distances.max(), RANGES)))
            self.candidates += [self._in_distance(*form) for form in progress.over(forms)]

    def fitted(self, coefficients: Array) -> Kernel:
        """The likeliest kernel, with its nugget added."""
        fits = [_with_nugget(kernel, coefficients) for kernel in self.candidates]
        deviance, best = min(fits, key=lambda fit: fit[0])
        if forms := [(value, kernel.form) for value, kernel in fits if kernel.form]:
            shape, reach = min(forms)[1]
            turned = [self._in_distance(shape, reach, turn) for turn in range(DIRECTIONS)]
            lower, stretched = min((_with_nugget(kernel, coefficients) for kernel in turned), key=lambda fit: fit[0])
            if lower < deviance - STRETCH_EVIDENCE:
                return stretched
        return best

    def _on_graph(self) -> Iterator[Kernel]:
        """Powers of the shifted Laplacian."""
        frequencies, vectors = np.linalg.eigh(self.scales.laplacian)
        for shift, power in product(np.geomspace(1e-3, 1, 7) * max(frequencies.max(), 1e-9), (1, 2, 3)):
            yield Kernel(vectors, (np.maximum(frequencies, 0) + shift) ** -power)

    def _in_distance(self, shape: int, reach: float, turn: int | None = None) -> Kernel:
        if (shape, reach, turn) not in self._made:
            points, metric = cast(Array, self.scales.landmarks), np.identity(3)
            if turn is not None:
                cosine, sine = np.cos(np.pi * turn / DIRECTIONS), np.sin(np.pi * turn / DIRECTIONS)
                metric[:2, :2] = np.array([[cosine, sine], [-sine * STRETCH, cosine * STRETCH]]) / np.sqrt(STRETCH)
                points = points @ metric[: points.shape[1], : points.shape[1]].T
            load = self.scales.from_landmarks
            variances, vectors = np.linalg.eigh(load @ SHAPES[shape](squareform(pdist(points)) / reach) @ load.T)
            kernel = Kernel(vectors[:, ::-1], np.maximum(variances[::-1], 1e-14), (shape, reach), metric)
            self._made[shape, reach, turn] = kernel
        return self._made[shape, reach, turn]


def _with_nugget(kernel: Kernel, coefficients: Array) -> tuple[float, Kernel]:
    """−2·log-likelihood at the best nugget and overall variance, up to a constant; and the kernel with that nugget."""
    variances = 1 + np.outer(SIGNAL, kernel.variances / kernel.variances.mean())
    scale = np.mean((coefficients @ kernel.vectors) ** 2 / variances, axis=1)
    deviance = np.log(variances).sum(axis=1) + len(coefficients) * np.log(np.maximum(scale, 1e-300))
    best = int(np.argmin(deviance))
    return float(deviance[best]), replace(kernel, variances=variances[best])
