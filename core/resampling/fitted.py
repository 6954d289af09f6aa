"""The fitted start: random fields with the data's energy at every scale, from its trend down to its noise."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import special, stats

from ..arrays import Array, standardised
from ..progress import Progress
from .kernels import Kernels
from .spectral import by_rank

BAND_STARTS = (0, 3, 7, 15, 31, 63, 127)  # octaves; a band of one eigenvector could only flip its sign
LARGE_BANDS = 2  # with the plane, these carry most of the chance correlation between trending maps
# On a long map, a trend from any compass direction has most of its energy along the map: its slopes scale with the
# extents to the power 1. A plane that is the by-product of local patterns has the power 0. Real ones are a mixture.
LENGTHWISE = 0.75
CALIBRATIONS = 4
PILOT_VALUES = 2e5  # per calibration; the larger a map, the less its energies vary between draws


@dataclass(frozen=True)
class Energies:
    """Sums of squares of a field's parts, averaged over fields."""

    plane: Array  # one entry
    bands: Array  # of the coarse part, in the kernel's eigenvectors
    fine: Array  # as from `Scales.fine_energies`; empty on a small map

    def nudged(self, wanted: Energies, reached: Energies) -> Energies:
        """Each times wanted/reached, within a factor of 3."""
        parts = zip(*(vars(energies).values() for energies in (self, wanted, reached)))
        return Energies(*(own * np.clip(goal / np.maximum(now, 1e-12), 1 / 3, 3) for own, goal, now in parts))


class Fit:
    """Draws Gaussian fields that have the data's energies once the data's values are handed out by their ranks.

    Ranking skewed or tied values moves energy from large patterns to small ones. Trial draws show by how much, and the
    fields are given that much more.
    """

    def __init__(self, kernels: Kernels, z: Array, progress: Progress) -> None:
        self.scales = kernels.scales
        scores = standardised(special.ndtri((stats.rankdata(z) - 0.5) / len(z)))
        self.kernel = kernels.fitted(self.scales.coarse(scores))
        self._starts = [start for start in BAND_STARTS if start * 1.4 < len(self.kernel.variances)]
        wanted = self._measure(z[:, None])
        self._aim(wanted)
        rng, ordered, pilots = np.random.default_rng(0), np.sort(z), int(np.clip(PILOT_VALUES / len(z), 2, 40))
        for _ in progress.over(range(CALIBRATIONS)):
            self._aim(self.energies.nudged(wanted, self._measure(by_rank(self.draw(pilots, rng), ordered))))

        # A few extreme values can hide a trend that the ranks show. Too weak a trend is the error that misleads.
        found, ranked = self.energies, self._measure(scores[:, None])
        share = (found.plane.sum() + found.bands.sum() + found.fine[-1:].sum()) / len(z)
        floors = share * ranked.bands * (np.arange(len(self._starts)) < LARGE_BANDS)
        self._aim(Energies(np.maximum(found.plane, share * ranked.plane), np.maximum(found.bands, floors), found.fine))

    @property
    def large_patterns(self) -> Array:
        """Orthonormal columns: the plane and the first band."""
        return np.hstack([self.scales.plane, self.scales.coarse_fields(self.kernel.vectors[:, : BAND_STARTS[1]])])

    def draw(self, count: int, rng: np.random.Generator) -> Array:
        """Fields, as columns. Each band has its energy exactly, but the plane and the first only together.

        A plane of fixed energy has few ways to lie, so its chance maps would mostly be the data or its negative.
        """
        scales, kernel, energies, axes = self.scales, self.kernel, self.energies, len(self.scales.extents)
        widths = np.diff([*self._starts, len(kernel.variances)])
        variances = kernel.variances * np.repeat(
            energies.bands / np.add.reduceat(kernel.variances, self._starts), widths
        )
        noise = rng.standard_normal((len(variances), count)) * np.sqrt(variances)[:, None]
        to_slopes = scales.extents[:, None] ** LENGTHWISE * kernel.metric[:axes, :axes].T
        to_slopes = to_slopes * np.sqrt(energies.plane / max((to_slopes**2).sum(), 1e-300))
        slopes = to_slopes @ rng.standard_normal((axes, count))

        wanted, drawn = energies.bands[:, None].copy(), np.add.reduceat(noise**2, self._starts)
        wanted[0] += energies.plane
        drawn[0] += (slopes**2).sum(axis=0)
        gains = np.sqrt(wanted / np.maximum(drawn, 1e-300))
        fields = scales.coarse_fields(kernel.vectors @ (noise * np.repeat(gains, widths, axis=0)))
        fields += scales.plane @ (slopes * gains[0])
        if scales.filters:
            fine = scales.fine_fields(self._fine_variances, count, rng)
            fields += fine * np.sqrt(energies.fine[-1] / np.maximum(np.einsum("ij,ij->j", fine, fine), 1e-300))
        return fields

    def _measure(self, fields: Array) -> Energies:
        scales = self.scales
        return Energies(
            ((scales.plane.T @ fields) ** 2).sum(axis=0).mean(keepdims=True),
            np.add.reduceat((self.kernel.vectors.T @ scales.coarse(fields)) ** 2, self._starts).mean(axis=1),
            scales.fine_energies(scales.fine(fields)).mean(axis=1) if scales.filters else np.empty(0),
        )

    def _aim(self, energies: Energies) -> None:
        self.energies = energies
        if self.scales.filters:
            self._fine_variances = self.scales.fine_variances(energies.fine)
