"""Features far from all the others: those that are plainly misplaced, and those that may only be remote."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Array
from ..geometry.space import Space, unit_vectors

MOST = 0.15  # of the features: a tenth, with room for chance. More are a part of the map, or a wrong CRS
FEWEST = 8  # features, below which none is far from "the others"
OUTSIDE = 1.5  # times as far from the centre as nearly all the others, for a misplaced feature
GAP, FAR = 5, 25  # for a remote one: times as far as all that are nearer, or as the nearest 85%
BACKGROUND = 50_000  # metres within which a thin scatter around a dense cluster is the map itself
LARGEST = 1e8  # metres from the origin, which no projection of a planet reaches
CAUSES = ("impossible", "origin", "sign", "swapped")
# The chance of a coincidence below which a mirror image is beyond reasonable doubt. The tests of strays measure it.
COINCIDENCE = 0.01


@dataclass(frozen=True)
class Strays:
    cause: Array  # a place in `CAUSES` for a misplaced feature, and otherwise −1
    suspicion: Array  # the same for a feature that may be misplaced, but may as well lie there
    remote: Array  # far off and not plainly misplaced, as overseas territories are

    @property
    def misplaced(self) -> Array:
        return self.cause >= 0


@dataclass(frozen=True)
class Mirror:
    """A mistake in a point's coordinates: the wrong order, wrong signs, or both."""

    swapped: bool
    signs: tuple[int, int]

    @property
    def cause(self) -> int:
        return CAUSES.index("swapped" if self.swapped else "sign")

    @property
    def mistakes(self) -> int:
        return self.swapped + self.signs.count(-1)

    def undo(self, points: Array) -> Array:
        return (points[:, ::-1] if self.swapped else points) * self.signs


MIRRORS = [Mirror(swapped, (x, y)) for swapped, y, x in product((False, True), (1, -1), (1, -1))][1:]


@dataclass(frozen=True)
class _Match:
    """Far points that a mirror would put among the others."""

    mirror: Mirror
    rows: Array
    chance: float  # that places which truly lie so far off would fit as well


def find_strays(points: Array, space: Space) -> Strays:
    """Return the strays among points in the layer's coordinates, which are NaN for those to ignore.

    A point is misplaced if its coordinates are impossible, if it lies far off at (0, 0), or if another sign or order of
    its coordinates puts it among the rest so exactly that this is no coincidence.
    """
    strays = Strays(np.full(len(points), -1), np.full(len(points), -1), np.zeros(len(points), dtype=bool))
    present = ~np.isnan(points[:, 0])
    impossible = present & space.impossible(points)
    if impossible.sum() > MOST * present.sum():
        return strays
    strays.cause[impossible] = CAUSES.index("impossible")
    rows = np.flatnonzero(present & ~impossible)
    if len(rows) < FEWEST:
        return strays
    places = _in_metres(points[rows], space)
    away, usual = _from_centre(places)
    if away.max() <= OUTSIDE * usual:
        return strays
    if usual:
        strays.cause[rows], strays.suspicion[rows] = _causes(points[rows], places, away, usual, space)
    kept = strays.cause[rows] < 0
    if not kept.all():
        away, usual = _from_centre(places[kept])
    strays.remote[rows[kept]] = _remote(places[kept], away, usual)
    return strays


def remote(points: Array, space: Space) -> Array:
    """Whether each point is far from the others, for whatever reason. Such points set no automatic scale."""
    if len(points) < FEWEST:
        return np.zeros(len(points), dtype=bool)
    places = _in_metres(points, space)
    return _remote(places, *_from_centre(places))


def _in_metres(points: Array, space: Space) -> Array:
    if space.period:
        return unit_vectors(space.standard(points)) * space.ellipsoid.radius
    return np.clip(points, -1e100, 1e100) * space.unit


def _from_centre(places: Array) -> tuple[Array, float]:
    """Each place's distance, and that within which all lie but the share that may be strays."""
    away = np.sqrt(sum((axis - np.median(axis)) ** 2 for axis in places.T))
    rank = len(away) - 1 - int(MOST * len(away))
    return away, float(np.partition(away, rank)[rank])


def _causes(points: Array, places: Array, away: Array, usual: float, space: Space) -> tuple[Array, Array]:
    """Return each point's place in `CAUSES` if it is misplaced, and then if it is only suspected."""
    cause = np.full(len(points), -1)
    suspicion = np.full(len(points), -1)
    outer = np.flatnonzero(away > OUTSIDE * usual)
    cause[outer[(points[outer] == 0).all(axis=1)]] = CAUSES.index("origin")
    beyond = (np.abs(places[outer]).max(axis=1) > LARGEST) & (away[outer] > FAR * usual)
    cause[outer[beyond]] = CAUSES.index("impossible")
    matches = _matches(points, places, away, usual, outer[cause[outer] < 0], space)

    # On a map that reaches that far anyway, neither the origin nor a mirror image means anything.
    explained = cause >= 0
    for match in matches:
        explained[match.rows] = True
    reach = OUTSIDE * np.quantile(away[~explained], 0.98)
    matches = [match for match in matches if np.median(away[match.rows]) > reach]

    for match in sorted(matches, key=lambda match: match.chance, reverse=True):
        if match.chance < COINCIDENCE:
            cause[match.rows] = match.mirror.cause
    # Of several territories overseas, one or two fit some mirror by chance. A common mistake fits most far points.
    left = (away > reach) & (cause < 0)
    single = [match for match in matches if match.mirror.mistakes == 1]
    for match in single:
        suspicion[match.rows] = match.mirror.cause
    if not left.any() or np.mean(suspicion[left] >= 0) <= 0.5:
        suspicion[:] = -1
    cause[away <= reach] = -1
    suspicion[~left] = -1
    return cause, suspicion


def _matches(points: Array, places: Array, away: Array, usual: float, outer: Array, space: Space) -> list[_Match]:
    """Return the mirrors that put some of the `outer` points among the others, and not in the sea beside them."""
    centre = np.median(places, axis=0)
    tree = None
    matches = []
    for mirror in MIRRORS:
        images = mirror.undo(points[outer])
        possible = ~space.impossible(images)
        rows = outer[possible]
        images = _in_metres(images[possible], space)
        back = np.linalg.norm(images - centre, axis=1)
        # The mirror image of a place near an axis is near that place.
        inside = (back < away[rows] / 2) & (back < 2 * usual)
        if not inside.any():
            continue
        if tree is None:
            tree, spacing = _near(places[away <= OUTSIDE * usual])
        if np.median(tree.query(images[inside])[0]) > spacing:
            continue
        miss = _miss(np.unique(images[inside], axis=0), centre, usual)
        chance = float(_coincidence(mirror, miss, np.median(away[rows[inside]])))
        outskirts = _coincidence(mirror, back, away[rows]) < COINCIDENCE
        matches.append(_Match(mirror, rows[inside | outskirts], chance))
    return matches


def _miss(images: Array, centre: Array, usual: float) -> float:
    """Return by how far these distinct images fail to lie like the map, in their middle or in their spread.

    A sample of n places from the map itself would miss by about usual/√n, so none counts as nearer than that.
    """
    off_centre = float(np.linalg.norm(np.median(images, axis=0) - centre))
    too_narrow = usual - _from_centre(images)[1]
    return max(off_centre, too_narrow, usual / np.sqrt(len(images)))


def _coincidence(mirror: Mirror, miss: Array | float, away: Array | float) -> Array | float:
    """Return the chance that a true place, `away` from the map's centre, has an image within `miss` of that centre.

    An image could fall anywhere in a disc of radius `away`, so the chance for one mirror is (miss/away)². Bonferroni's
    bound multiplies it by the number of mirrors that take no more mistakes than this one.
    """
    tried = sum(other.mistakes <= mirror.mistakes for other in MIRRORS)
    return tried * (miss / away) ** 2


def _near(places: Array) -> tuple[cKDTree, float]:
    """A tree of the distinct places, and a wide gap between neighbours among them."""
    tree = cKDTree(np.unique(places, axis=0))
    gaps = tree.query(tree.data[:: 1 + tree.n // 5000], [2])[0]
    return tree, 2 * float(np.quantile(gaps, 0.95)) if tree.n > 1 else 0.0


def _remote(places: Array, away: Array, usual: float) -> Array:
    if not 0 < GAP * usual < away.max():
        return np.zeros(len(places), dtype=bool)
    outer = np.sort(away[away >= usual])
    far = away > np.min(outer[:-1][outer[1:] > GAP * outer[:-1]], initial=FAR * usual)
    around = away > GAP * usual
    scattered = np.unique(places[around], axis=0) if far.any() else places[:0]
    if len(scattered) >= FEWEST and np.median(away[around]) < BACKGROUND:
        spacing = np.median(cKDTree(scattered).query(scattered, [2])[0])
        far &= away[far].min() - away[~far].max() > GAP * spacing
    return far
