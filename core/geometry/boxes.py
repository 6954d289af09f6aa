"""Which bounding boxes meet. K-d trees do this without a Shapely object per feature."""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Array, runs, slices_by_load
from ..limits import SHORTER_SNAP, require_links
from ..progress import Progress


def meeting_boxes(first: Array, second: Array, progress: Progress) -> tuple[Array, Array]:
    """The rows of `first` and `second` (west, south, east, north) that overlap or touch."""
    found: list[Array] = [np.empty((2, 0), dtype=np.int64)]
    if len(first) and len(second):
        sizes = second[:, 2:] - second[:, :2]
        typical = np.maximum(np.median(sizes, axis=0), 1e-6 * sizes.max() or 1.0)
        targets = _size_classes(second, typical)
        total = 0
        for rows, tree, reach in _size_classes(first, typical):
            for others, other_tree, other_reach in targets:
                radius = (reach + other_reach) * 1.001
                loads = np.full(len(rows), float(len(others)))
                if loads.sum() > 2e7:
                    loads = other_tree.query_ball_point(tree.data, radius, p=np.inf, return_length=True)
                for block in slices_by_load(loads, 2e7):
                    progress.check()
                    part = tree if block == slice(0, len(rows)) else cKDTree(tree.data[block])
                    near = part.sparse_distance_matrix(other_tree, radius, p=np.inf, output_type="ndarray")
                    i, j = rows[block][near["i"]], others[near["j"]]
                    meet = np.ones(len(i), dtype=bool)
                    for axis in (0, 1):
                        meet &= (first[i, axis] <= second[j, axis + 2]) & (second[j, axis] <= first[i, axis + 2])
                    found.append(np.stack([i[meet], j[meet]]))
                    total += int(meet.sum())
                    require_links(total, SHORTER_SNAP)
    pairs = np.hstack(found)
    return pairs[0], pairs[1]


def _size_classes(boxes: Array, typical: Array) -> list[tuple[Array, cKDTree, float]]:
    """Boxes of like size: their rows, a tree of their centres, and their largest half side."""
    centres = (boxes[:, :2] + boxes[:, 2:]) / (2 * typical)
    reach = ((boxes[:, 2:] - boxes[:, :2]) / (2 * typical)).max(axis=1)
    classes = np.ceil(np.log2(np.maximum(reach, 0.25)))
    return [
        (rows, cKDTree(centres[rows], balanced_tree=False, compact_nodes=False), reach[rows].max())
        for rows in runs(classes)
    ]
