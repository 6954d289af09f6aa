"""ArcGIS's spatial weights matrix (.swm).

One line of text names the id field: `field;crs`, or `KEY@value` items joined by semicolons. The rest is little-endian:
the number of features and a flag; then, per feature, its id and its number of neighbours m, and unless m is 0, their m
ids, m weights (one, if the weights are fixed) and the sum of the weights. Weights are doubles and the rest int32,
or int64 if the line says `HASID64@True`.
"""

from __future__ import annotations

import struct
from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..errors import InputError
from ..progress import Progress
from .link_list import LinkList

LONGEST_HEADER = 65_536
WEIGHT_BYTES = 8
FEATURES_BETWEEN_CHECKS = 20_000  # for Cancel


@dataclass(frozen=True)
class _Header:
    """What the line of text says."""

    id_field: str
    fixed_weights: bool  # whether a feature has one weight for all its neighbours
    id_bytes: int
    length: int  # of the line, in bytes

    @property
    def pair(self) -> struct.Struct:
        """The layout of two whole numbers."""
        return struct.Struct("<2q" if self.id_bytes == 8 else "<2i")


def read_swm(data: bytes, progress: Progress) -> tuple[int, str, list[str], LinkList]:
    """Return the number of features, the id field, the ids, and each link's two ids and weight."""
    header = _header(data)
    ids, neighbour_counts, targets, weights = _records(data, header, progress)
    origins = np.repeat(np.arange(len(ids)), neighbour_counts)
    links = LinkList()
    links.extend(zip(map(ids.__getitem__, origins), map(str, targets), weights))
    return len(ids), header.id_field, ids, links


def _header(data: bytes) -> _Header:
    length = data.find(b"\n", 0, LONGEST_HEADER) + 1
    items = data[:length].decode("utf-8", "replace").strip().split(";")
    settings = {key.upper(): value for key, _, value in (item.partition("@") for item in items)}
    header = _Header(
        id_field=settings.get("UNIQUEID", items[0]),
        fixed_weights=settings.get("FIXEDWEIGHTS", "").upper() == "TRUE",
        id_bytes=8 if settings.get("HASID64", "").upper() == "TRUE" else 4,
        length=length,
    )
    if len(items) < 2 or len(data) < length + header.pair.size:
        raise _damaged(0)
    return header


def _records(data: bytes, header: _Header, progress: Progress) -> tuple[list[str], list[int], Array, Array]:
    """Return each feature's id and number of neighbours, and each link's target and weight."""
    pair = header.pair
    count, _ = pair.unpack_from(data, header.length)
    position = header.length + pair.size
    if not 0 < count <= (len(data) - position) // pair.size:  # a feature takes a pair at the least
        raise _damaged(header.length)

    ids = []
    neighbour_counts = []
    targets = bytearray()
    weights = bytearray()
    for number in range(count):
        if not number % FEATURES_BETWEEN_CHECKS:
            progress.check()
        targets_start = position + pair.size
        if targets_start > len(data):
            raise _damaged(position)
        feature_id, neighbour_count = pair.unpack_from(data, position)
        weights_start = targets_start + header.id_bytes * neighbour_count
        weights_end = weights_start + WEIGHT_BYTES * (1 if header.fixed_weights else neighbour_count)
        end = weights_end + WEIGHT_BYTES if neighbour_count else targets_start  # past the sum of the weights
        if neighbour_count < 0 or end > len(data):
            raise _damaged(position)
        ids.append(str(feature_id))
        neighbour_counts.append(neighbour_count)
        targets += data[targets_start:weights_start]
        weights += data[weights_start:weights_end] * (neighbour_count if header.fixed_weights else 1)
        position = end

    values = np.frombuffer(weights, "<f8")
    if position != len(data) or not (np.isfinite(values).all() and (values >= 0).all()):
        raise _damaged(position)
    return ids, neighbour_counts, np.frombuffer(targets, f"<i{header.id_bytes}"), values


def _damaged(position: int) -> InputError:
    return InputError(
        "The weights file is damaged, or is no ArcGIS .swm file: what it declares does not fit its content near byte "
        "{position}. Export it again.",
        position=position,
    )
