"""A report's map: a picture of the classes, with its legend, as SVG. It is painted from arrays, so any thread may."""

from __future__ import annotations

from base64 import b64encode
from collections.abc import Sequence
from dataclasses import replace
from html import escape
from typing import Any

import numpy as np
from qgis.PyQt.QtCore import QBuffer, Qt
from qgis.PyQt.QtGui import QBrush, QColor, QImage, QPainter, QPainterPath, QPen

from ...core.arrays import Array, changes, slices
from ...core.geometry.shapes import Shapes
from ...core.geometry.vertices import LINE, POINT, Vertices
from ...core.hotspots.plane import Plane
from ...core.progress import Progress
from ..framework.qgis_compat import polygon_of
from . import legends
from .chart import INK, WIDTH, Figure
from .classes import Entry, MapClasses

TALLEST = 480
SHARPNESS = 2.5  # pixels per unit of the page, which prints at about 250 to the inch
HATCH = 15  # pixels from one stripe to the next
LIGHT_PACKING = 60  # Qt's "quality" for zlib's level 3: as lossless, a little larger and much quicker
OUTLINED = 1500  # features, up to which they are drawn smoothly and with outlines
MOST_SHAPES = 150_000  # beyond which each is a few pixels, and is drawn as a dot


def feature_map(shapes: Shapes, classes: MapClasses, numbered: Sequence[int], progress: Progress) -> Figure:
    vertices, size = _on_page(shapes)
    image = QImage(*size, QImage.Format.Format_RGB32)
    image.fill(QColor("white"))
    painter, count = QPainter(image), int(shapes.present.sum())
    try:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, count <= OUTLINED)
        for entry in classes.bottom_up():
            _paint(painter, vertices, entry, entry.members & shapes.present, count, progress)
    finally:
        painter.end()
    labels = vertices.bounds[list(numbered)].reshape(-1, 2, 2).mean(axis=1) / SHARPNESS
    labels[~shapes.present[list(numbered)]] = np.nan
    return _figure(image, classes, count <= OUTLINED, labels.tolist())


def raster_map(valid: Array, steps: Array, classes: MapClasses) -> Figure:
    """With north up. `steps` go to the next column and to the next row, on the ground."""
    colours = np.zeros(int(valid.sum()), dtype=np.uint32)
    for entry in classes.entries:
        colours[entry.members] = QColor(entry.colour).rgb()
    cells = np.full(valid.shape, QColor("white").rgb(), dtype=np.uint32)
    cells[valid] = colours
    corners = np.array([[0, 0], [1, 0], [0, 1], [1, 1]]) * valid.shape[::-1] @ steps
    (west, south), (east, north) = corners.min(axis=0), corners.max(axis=0)
    width, height = _page_size(east - west, north - south)
    x = west + (np.arange(width) + 0.5) * (east - west) / width
    y = north - (np.arange(height)[:, None] + 0.5) * (north - south) / height
    column, row = (np.floor(x * by_x + y * by_y).astype(np.int64) for by_x, by_y in np.linalg.pinv(steps).T)
    inside = (column >= 0) & (column < valid.shape[1]) & (row >= 0) & (row < valid.shape[0])
    data = np.where(inside, cells[row * inside, column * inside], QColor("white").rgb()).astype(np.uint32).tobytes()
    return _figure(QImage(data, width, height, 4 * width, QImage.Format.Format_RGB32), classes, smooth=False)


def _page_size(width: float, height: float) -> tuple[int, int]:
    scale = SHARPNESS * min(WIDTH / width, TALLEST / height)
    return max(round(width * scale), 1), max(round(height * scale), 1)


def _on_page(shapes: Shapes) -> tuple[Vertices, tuple[int, int]]:
    """The vertices in pixels, without those that add nothing, and the picture's size."""
    whole = shapes.vertices
    drawn = np.repeat(shapes.present, whole.counts)
    corners = whole.bounds[shapes.present][:: 1 + len(shapes) // 10_000].reshape(-1, 2)
    space = shapes.space.flat
    plane = Plane.about(space.standard(corners), space)
    points = plane.project(space.standard(np.where(drawn[:, None], whole.points, corners[0]))) * [1, -1]
    low, high = (np.array([extreme(points[:, 0]), extreme(points[:, 1])]) for extreme in (np.min, np.max))
    margin = 0.015 * (high - low).max() or 1.0
    size = _page_size(*(high - low + 2 * margin))
    points = (points - low + margin) * (size[0] / (high - low + 2 * margin)[0])
    kept = changes(*np.rint(points * 2).T)
    kept[whole.path_start[:-1]] = True
    return replace(whole, points=points).thinned(np.flatnonzero(kept)), size


def _paint(painter: QPainter, vertices: Vertices, entry: Entry, chosen: Array, count: int, progress: Progress) -> None:
    paths = np.flatnonzero(chosen[vertices.path_owner])
    dots = (vertices.path_role[paths] == POINT) | (count > MOST_SHAPES)
    if dots.any():
        diameter = SHARPNESS * np.clip(260 / np.sqrt(count), 1.2, 8) * (1 if entry.prominent else 0.8)
        places = polygon_of(vertices.points[vertices.path_start[paths[dots]]])
        layers = (
            [("#8a8a8a", diameter + 2), (entry.colour, diameter)] if count <= OUTLINED else [(entry.colour, diameter)]
        )
        if entry.tentative:
            layers = [(entry.colour, diameter + 2), (entry.fill, 0.6 * diameter)]
        for colour, width in layers:
            cap = Qt.PenCapStyle.RoundCap if count <= 30_000 else Qt.PenCapStyle.SquareCap
            painter.setPen(QPen(QColor(colour), width, Qt.PenStyle.SolidLine, cap))
            painter.drawPoints(places)
    line = QPen(QColor(legends.as_line(entry.colour)), SHARPNESS * (1.6 if entry.prominent else 0.7))
    outline = QPen(QColor("#8a8a8a"), 0.4 * SHARPNESS) if count <= OUTLINED else QPen(QColor(entry.colour), 0)
    line.setStyle(Qt.PenStyle.DotLine if entry.tentative else Qt.PenStyle.SolidLine)
    painter.setBrush(_hatching(entry.colour) if entry.tentative else QColor(entry.colour))
    painter.setPen(outline)
    paths, everything = paths[~dots], polygon_of(vertices.points if (~dots).any() else vertices.points[:0])
    rings = np.bincount(vertices.path_owner[vertices.path_role > LINE], minlength=len(chosen))[
        vertices.path_owner[paths]
    ]
    last = np.r_[changes(vertices.path_owner[paths])[1:], True] if len(paths) else paths
    table: Any = np.column_stack(
        [vertices.path_start[paths], np.diff(vertices.path_start)[paths], vertices.path_role[paths], rings, last]
    )
    shape = QPainterPath()
    for block in progress.over(slices(len(table), 5000)):
        for start, size, role, parts, ends in table[block].tolist():
            points = everything.mid(start, size)
            if role == LINE:
                painter.setPen(line)
                painter.drawPolyline(points)
                painter.setPen(outline)
            elif parts == 1:
                painter.drawPolygon(points)
            else:
                shape.addPolygon(points)
            if ends and parts > 1:
                painter.drawPath(shape)
                shape = QPainterPath()


def _hatching(colour: str) -> QBrush:
    across = np.add.outer(np.arange(HATCH), np.arange(HATCH)) % HATCH
    tile = np.where(across < HATCH / 3, QColor(colour).rgb(), QColor(legends.GREY).rgb()).astype(np.uint32).tobytes()
    return QBrush(QImage(tile, HATCH, HATCH, 4 * HATCH, QImage.Format.Format_RGB32).copy())


def _figure(image: QImage, classes: MapClasses, smooth: bool, labels: Sequence[Sequence[float]] = ()) -> Figure:
    """`labels` are the places on the picture of the numbers from 1, or NaN for a number that is off it."""
    buffer = QBuffer()
    (image if smooth else image.convertToFormat(QImage.Format.Format_Indexed8)).save(buffer, "PNG", LIGHT_PACKING)
    width, height = image.width() / SHARPNESS, image.height() / SHARPNESS
    picture = b64encode(buffer.data().data()).decode()
    place = f'x="{(WIDTH - width) / 2:.1f}" width="{width:.1f}" height="{height:.1f}"'
    parts = [f'<image {place} href="data:image/png;base64,{picture}"/>']
    for number, (x, y) in reversed(list(enumerate(labels, 1))):
        if np.isnan(x):
            continue
        at = f'x="{(WIDTH - width) / 2 + x:.1f}" y="{y + 4.5:.1f}" text-anchor="middle" font-weight="bold"'
        parts.append(f'<text {at} fill="{INK}" stroke="#fff" stroke-width="3" paint-order="stroke">{number}</text>')
    x, y = 0.0, height + 12
    for entry in classes.entries:
        text = entry.counted if len(entry.counted) <= 90 else entry.counted[:89] + "…"
        if x and x + 18 + 6.9 * len(text) > WIDTH:
            x, y = 0, y + 20
        parts.append(
            f'<rect x="{x + 0.5:.1f}" y="{y:.1f}" width="12" height="12" fill="{entry.fill}" stroke="#9aa5b1"/>'
        )
        if entry.tentative:
            parts.append(f'<path d="M{x + 1:.1f} {y + 7:.1f}l6-6m-3 10l8-8" stroke="{entry.colour}" stroke-width="2"/>')
        parts.append(f'<text x="{x + 18:.1f}" y="{y + 10:.1f}" fill="{INK}">{escape(text)}</text>')
        x += 34 + 6.9 * len(text)
    return Figure("".join(parts), round(y + 18))
