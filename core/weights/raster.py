"""Neighbours among a raster's cells."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy import sparse

from ..arrays import require_count, slices
from ..errors import InputError
from ..limits import require_raster
from ..progress import SILENT, Progress
from .graph import Weights


def raster_weights(valid: Any, radius: int = 1, progress: Progress = SILENT) -> Weights:
    """Row-standardised weights among the cells that are true in `valid`, in the order of `raster[valid]`.

    A cell's neighbours are those at most `radius` rows and columns away: the eight around it for 1.

    >>> raster_weights([[True, False, True], [True, True, True]]).neighbours(0).tolist()
    [2, 3]
    """
    valid = np.asarray(valid, dtype=bool)
    require_count("radius", radius)
    if valid.ndim != 2:
        raise InputError("Give the valid cells as an array of rows and columns.")
    count, reach = int(valid.sum(dtype=np.int64)), [min(radius, side - 1) for side in valid.shape]
    require_raster(valid.size, count, (2 * reach[0] + 1) * (2 * reach[1] + 1) - 1)
    numbers = np.full(valid.shape, -1, dtype=np.int32)
    numbers[valid] = np.arange(count)
    numbers = np.pad(numbers, [(side, side) for side in reach], constant_values=-1)
    rows, columns = np.mgrid[-reach[0] : reach[0] + 1, -reach[1] : reach[1] + 1]
    offsets = (rows * numbers.shape[1] + columns)[(rows != 0) | (columns != 0)]
    cells, indices = np.flatnonzero(numbers >= 0), np.empty(count * len(offsets), dtype=np.int32)
    indptr = np.zeros(count + 1, dtype=np.int32)
    for block in progress.over(slices(count, 2e5 / max(len(offsets), 1))):
        around = numbers.ravel()[cells[block, None] + offsets]
        indptr[block.start + 1 : block.stop + 1] = indptr[block.start] + np.cumsum((around >= 0).sum(axis=1))
        indices[indptr[block.start] : indptr[block.stop]] = around[around >= 0]
    shares = np.repeat(1 / np.maximum(np.diff(indptr), 1), np.diff(indptr))
    return Weights(sparse.csr_matrix((shares, indices[: indptr[-1]], indptr), shape=(count, count)), standardised=True)
