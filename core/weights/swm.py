"""ArcGIS's spatial weights matrix (.swm).

One line of text names the id field: `field;crs`, or `KEY@value` items joined by semicolons. The rest is little-endian:
the number of features and a flag; then, per feature, its id and its number of neighbours m, and unless m is 0, their m
ids, m weights (one, if the weights are fixed) and the sum of the weights. Weights are doubles and the rest int32,
or int64 if the line says `HASID64@True`.
"""

from __future__ import annotations

import struct

import numpy as np

from ..arrays import Array
from ..errors import InputError
from ..progress import Progress

LONGEST_HEADER = 65_536


def read_swm(data: bytes, progress: Progress) -> tuple[str, Array, Array, Array, Array]:
    """The id field and the features' ids; and for each link the position of its origin, its target's id and weight."""
    at = data.find(b"\n", 0, LONGEST_HEADER) + 1
    items = data[:at].decode("utf-8", "replace").strip().split(";")
    keyed = {key.upper(): value for key, _, value in (item.partition("@") for item in items)}
    fixed = keyed.get("FIXEDWEIGHTS", "").upper() == "TRUE"
    code, width = ("q", 8) if keyed.get("HASID64", "").upper() == "TRUE" else ("i", 4)
    pair = struct.Struct(f"<2{code}")
    if len(items) < 2 or len(data) < at + pair.size:
        raise _damaged(0)
    count, at = pair.unpack_from(data, at)[0], at + pair.size
    if not 0 < count <= (len(data) - at) // pair.size:  # the least that a feature takes
        raise _damaged(at - pair.size)
    ids, sizes, targets, weights = [], [], bytearray(), bytearray()
    for number in range(count):
        if not number % 20_000:
            progress.check()
        if len(data) < at + pair.size:
            raise _damaged(at)
        own, size = pair.unpack_from(data, at)
        middle = at + pair.size + width * size
        end = middle + 8 * (1 if fixed else size) + 8 if size else middle
        if size < 0 or end > len(data):
            raise _damaged(at)
        ids.append(own)
        sizes.append(size)
        targets += data[at + pair.size : middle]
        weights += data[middle : max(end - 8, middle)] * (size if fixed else 1)
        at = end
    values = np.frombuffer(weights, "<f8")
    if at != len(data) or not (np.isfinite(values).all() and (values >= 0).all()):
        raise _damaged(at)
    origins = np.repeat(np.arange(count), sizes)
    return (
        keyed.get("UNIQUEID", items[0]),
        np.array(ids, dtype=np.int64),
        origins,
        np.frombuffer(targets, f"<i{width}"),
        values,
    )


def _damaged(position: int) -> InputError:
    return InputError(
        "The weights file is damaged, or is no ArcGIS .swm file: what it declares does not fit its content near byte "
        "{position}. Export it again.",
        position=position,
    )
