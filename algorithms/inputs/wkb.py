"""Any QGIS geometry as the WKB that `core` reads."""

from __future__ import annotations

import struct

from qgis.core import QgsGeometry

_PLAIN_TYPES = {bytes([1, kind, 0, 0, 0]) for kind in range(1, 7)}
# Polyhedral surfaces, TINs and triangles are laid out as multipolygons and polygons are.
_SURFACES = {15: 6, 16: 6, 17: 3}
_header = struct.Struct("<BII").unpack_from


def from_wkb(blob: bytes) -> QgsGeometry:
    geometry = QgsGeometry()
    if blob:
        geometry.fromWkb(blob)
    return geometry


def plain_blobs(blobs: list[bytes]) -> list[bytes]:
    return [blob if blob[:5] in _PLAIN_TYPES else plain_wkb(from_wkb(blob)) for blob in blobs]


def plain_wkb(geometry: QgsGeometry) -> bytes:
    """Without curves, surfaces, Z or M. The feature's own geometry stays as it is."""
    blob = geometry.asWkb().data()
    if not blob or blob[:5] in _PLAIN_TYPES:
        return blob
    shape = geometry.constGet().segmentize()
    shape.dropZValue()
    shape.dropMValue()
    plain = bytearray(shape.asWkb().data())
    if plain[1] > 6:
        _retype(plain, 0)
    return bytes(plain)


def _retype(blob: bytearray, at: int) -> int:
    """Returns where the geometry at this place ends."""
    _, kind, count = _header(blob, at)
    blob[at + 1] = kind = _SURFACES.get(kind, kind)
    if kind <= 2:
        return at + (21 if kind == 1 else 9 + 16 * count)
    at += 9
    for _ in range(count):
        at = at + 4 + 16 * int.from_bytes(blob[at : at + 4], "little") if kind == 3 else _retype(blob, at)
    return at
