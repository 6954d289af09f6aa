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
SIGNS = ((1, 1), (-1, 1), (1, -1), (-1, -1))


@dataclass(frozen=True)
class Strays:
    cause: Array  # a place in `CAUSES` for a misplaced feature, and otherwise −1
    remote: Array  # far off for no reason that shows, as overseas territories are

    @property
    def misplaced(self) -> Array:
        return self.cause >= 0


def find_strays(points: Array, space: Space) -> Strays:
    """Among points in the layer's coordinates, with NaN for those to ignore.

    A far point is misplaced if it lies at (0, 0), or if another sign or the other order of its coordinates would put it
    among the rest.
    """
    cause, far = np.full(len(points), -1), np.zeros(len(points), dtype=bool)
    present = ~np.isnan(points[:, 0])
    impossible = present & space.impossible(points)
    if impossible.sum() > MOST * present.sum():
        return Strays(cause, far)
    cause[impossible] = CAUSES.index("impossible")
    rows = np.flatnonzero(present & ~impossible)
    if len(rows) < FEWEST:
        return Strays(cause, far)
    places = _in_metres(points[rows], space)
    away, usual = _from_centre(places)
    if away.max() <= OUTSIDE * usual:
        return Strays(cause, far)
    cause[rows] = found = _causes(points[rows], places, away, usual, space)
    if (found >= 0).any():
        rows, places = rows[found < 0], places[found < 0]
        away, usual = _from_centre(places)
    far[rows] = _remote(places, away, usual)
    return Strays(cause, far)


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


def _causes(points: Array, places: Array, away: Array, usual: float, space: Space) -> Array:
    cause, outer = np.full(len(points), -1), np.flatnonzero(away > OUTSIDE * usual)
    if not usual:
        return cause
    cause[outer[(points[outer] == 0).all(axis=1)]] = CAUSES.index("origin")
    beyond = (np.abs(places[outer]).max(axis=1) > LARGEST) & (away[outer] > FAR * usual)
    cause[outer[beyond]] = CAUSES.index("impossible")
    centre, tree, mirrors = np.median(places, axis=0), None, []
    explained = cause >= 0
    for swapped, signs in list(product((False, True), SIGNS))[1:]:
        rows = outer[cause[outer] < 0]
        images = points[rows][:, :: -1 if swapped else 1] * signs
        possible = ~space.impossible(images)
        rows, images = rows[possible], _in_metres(images[possible], space)
        back = np.linalg.norm(images - centre, axis=1)
        nearer = back < away[rows] / 2  # the mirror image of a place near an axis is near that place
        if not (inside := nearer & (back < 2 * usual)).any():
            continue
        if tree is None:
            tree, spacing = _near(places[away <= OUTSIDE * usual])
        if np.median(tree.query(images[inside])[0]) <= spacing:  # and not in the sea beside them
            explained[rows[inside]] = True
            mirrors.append((CAUSES.index("swapped" if swapped else "sign"), rows[inside], rows[nearer]))
    # On a map that reaches that far anyway, a mirror image is chance.
    reach = OUTSIDE * np.quantile(away[~explained], 0.98)
    for number, surest, likely in mirrors:
        if np.median(away[surest]) > reach:
            cause[likely[cause[likely] < 0]] = number
    cause[away <= reach] = -1
    return cause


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
