"""What makes a raster's neighbouring cells alike for no reason on the ground: fill, class codes and enlarged cells."""

from __future__ import annotations

import numpy as np
from scipy import ndimage

from ..arrays import Array
from ..errors import Doubt, Message

# Beside the codes of tables: the ends of the integer types, and the fill of netCDF and of climate models.
FILL_CODES = (255, 9999, 32767, 65535, 2.0**31 - 1, 2.0**32 - 1, -128, -32767, 9.969209968386869e36, 1e20, -1e20, -1e30)
LINES = 300  # rows, and as many columns, that are looked along
LEAST_FILL = 0.02  # of the cells
ABRUPT = 3  # times the usual step between neighbours
MOST_CLASSES = 64
BLOCKY = 0.25  # of the neighbours that would differ by chance are equal
STEPWISE = 0.75  # of the changes go to the next value, as on a surface that was rounded
LONGEST_PERIOD = 32  # cells


def image_doubts(image: Array, labelled: bool, classes: bool) -> list[Message]:
    """`image` has NaN for no-data. It is `labelled` by a colour table or names; `classes` if it is tested as such."""
    sample = image[:: 1 + len(image) // LINES], image.T[:: 1 + len(image.T) // LINES]
    pairs = np.hstack([[lines[:, :-1].ravel(), lines[:, 1:].ravel()] for lines in sample])
    pairs = pairs[:, ~np.isnan(pairs).any(axis=0)]
    values, counts = np.unique(pairs, return_counts=True)
    if len(values) < 2:
        return []
    commonest, blocky = float(values[counts.argmax()]), _blocky(pairs, values[counts.argmax()])
    coded = len(values) > 2 and not (values % 1).any() and (labelled or (blocky and len(values) <= MOST_CLASSES))
    enlarged = all(map(_repeats, sample)) or _periodic(sample)
    dominant = len(values) > 2 and (not blocky or counts.max() > 3 * np.sort(counts)[-2])
    doubts: list[Message] = []
    if coded and not classes and (labelled or not enlarged):
        doubts.append(
            Doubt(
                "The values look like class codes, as of land cover, in which a higher number does not mean more. "
                "Choose the local join count, which compares classes."
            )
        )
    elif not (coded or classes) and dominant and _is_fill(image, pairs, commonest):
        doubts.append(
            Doubt(
                "The value {value:.12g} fills {share:.0%} of the raster in solid blocks, like no-data that the file "
                "does not declare. If so, add it to the missing values (MISSING_VALUES).",
                value=commonest,
                share=np.sum(image == commonest) / np.sum(~np.isnan(image)),
            )
        )
    if ((enlarged or blocky) and not coded) or all(map(_copied, sample)):
        doubts.append(
            Doubt(
                "The cells look enlarged: resampled from larger cells, or drawn from polygons. Neighbours are then "
                "copies of each other, so even noise shows clusters. Analyse the original cells or polygons."
            )
        )
    return doubts


def _is_fill(image: Array, pairs: Array, value: float) -> bool:
    """In solid blocks that reach the edge, and to which the values around do not lead, as they do to a real zero."""
    holds = pairs == value
    inside, border, others = holds.all(axis=0), holds[0] != holds[1], ~holds.any(axis=0)
    rim = np.concatenate([image[0], image[-1], image[:, 0], image[:, -1]])
    solid = inside.mean() >= LEAST_FILL and inside.sum() > 2 * border.sum()
    if not (solid and border.any() and others.any() and ((rim == value).any() or np.isnan(rim).all())):
        return False
    steps, rest = np.abs(pairs[0] - pairs[1]), pairs[:, others]
    least, step = np.diff(np.unique(pairs)).min(), np.median(steps[border])
    amid = np.quantile(rest, 0.05) < value < np.quantile(rest, 0.95)  # such as 0 among anomalies
    return bool(step > ABRUPT * (least if amid else max(np.median(steps[others]), least)))


def _blocky(pairs: Array, commonest: float) -> bool:
    """Whether neighbours are often equal, and otherwise jump. The commonest value, which may be fill, plays no part."""
    values, ranks, counts = np.unique(pairs, return_inverse=True, return_counts=True)
    plain = values != commonest
    plain[[0, -1]] &= len(values) <= MOST_CLASSES / 2  # a measurement may be clipped at its ends
    ranks = ranks.reshape(pairs.shape)
    others = plain[ranks].all(axis=0)
    jumps = np.abs(ranks[0] - ranks[1])
    if len(values) < 3 or others.sum() < 50 or not jumps.any():
        return False
    shares = counts[plain] / counts[plain].sum()
    chance = shares @ shares
    alike = np.mean(jumps[others] == 0) - chance > BLOCKY * (1 - chance)
    # On a rounded surface, a change beside a level stretch goes to the next value, though a steep slope may jump far.
    level = jumps == 0
    stepwise = np.mean(jumps[~level & (np.roll(level, 1) | np.roll(level, -1))] == 1) if alike else 1.0
    below = np.cumsum(counts) / counts.sum()
    random_jump = 2 * below @ (1 - below) / (1 - np.sum((counts / counts.sum()) ** 2))
    return bool(stepwise < 0.1 or (stepwise < STEPWISE and jumps[~level].mean() > random_jump / 2))


def _changes(lines: Array) -> Array:
    """From each column to the next, the share of the lines that change; NaN where too few have data."""
    steps = np.diff(lines, axis=1)
    known = np.sum(~np.isnan(steps), axis=0)
    return np.where(known >= 8, np.sum(np.abs(steps) > 0, axis=0) / np.maximum(known, 1), np.nan)


def _repeats(lines: Array, least: float = 0.3) -> bool:
    """Whether a good part of the columns repeat the one before, though those near them change in many lines."""
    changes = _changes(lines)
    changes = changes[~np.isnan(changes)]
    if len(changes) < 8:
        return False
    busy = ndimage.maximum_filter1d(changes, min(LONGEST_PERIOD, len(changes) // 2)) >= least
    return bool(np.sum(changes >= least) >= 4 and np.mean(changes[busy] == 0) >= 0.15)


def _copied(lines: Array) -> bool:
    """The same, on evidence that patches of classes do not give: a change comes at most a few columns after each."""
    changed = np.flatnonzero(_changes(lines) > 0)
    return _repeats(lines) and len(changed) >= 8 and np.ptp(np.diff(changed)) <= 1


def _periodic(sample: tuple[Array, Array]) -> bool:
    """Interpolation leaves the curvature large at the old cells' centres and small between them, all over the image."""
    if min(lines.shape[1] for lines in sample) < 30:
        return False
    return any(all(_wave(lines, order) > 0.12 for lines in sample) for order in (2, 3))


def _wave(lines: Array, order: int) -> float:
    """The amplitude of the strongest wave in the size of the differences that all quarters have, less their noise."""
    sizes = np.abs(np.diff(np.clip(lines, -1e100, 1e100), order, axis=1))
    known, width = ~np.isnan(sizes), sizes.shape[1]
    sizes, longest = np.where(known, sizes, 0), min(LONGEST_PERIOD, width // 6)
    level, share = (ndimage.uniform_filter1d(part, longest, axis=1) for part in (sizes, 1.0 * known))
    known &= level > 1e-9 * np.abs(lines[~np.isnan(lines)]).max(initial=0)
    waves = np.divide(sizes * share, level, np.ones(sizes.shape), where=known) - 1
    quarters = [part for part in np.array_split(np.arange(len(lines)), 4) if known[part].sum() >= 4 * width]
    if len(quarters) < 3:
        return 0.0
    spectra = np.array([np.fft.rfft(waves[part].sum(axis=0), 4 * width) / known[part].sum() for part in quarters])
    spectra = 2 * spectra[:, 4 * width // longest :]
    amplitude = (spectra * np.exp(-1j * np.angle(spectra.sum(axis=0)))).real.min(axis=0).max()
    return float(amplitude - np.median(np.abs(spectra)))
