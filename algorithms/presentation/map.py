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
ROUND_DOTS = 30_000  # features, beyond which a dot is square, as that is quicker
MOST_SHAPES = 150_000  # beyond which each is a few pixels, and is drawn as a dot
OUTLINE_COLOUR = "#8a8a8a"
LONGEST_LABEL = 90  # characters
LETTER_WIDTH = 6.9  # on average, in units of the page


def feature_map(shapes: Shapes, classes: MapClasses, numbered: Sequence[int], progress: Progress) -> Figure:
    """Return the map of a layer's features. The `numbered` rows are labelled from 1."""
    vertices, size = _on_page(shapes)
    feature_count = int(shapes.present.sum())
    smooth = feature_count <= OUTLINED
    image = QImage(*size, QImage.Format.Format_RGB32)
    image.fill(QColor("white"))
    painter = QPainter(image)
    try:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, smooth)
        for entry in classes.bottom_up():
            paths = np.flatnonzero((entry.members & shapes.present)[vertices.path_owner])
            as_dot = (vertices.path_role[paths] == POINT) | (feature_count > MOST_SHAPES)
            if as_dot.any():
                _paint_dots(painter, vertices.points[vertices.path_start[paths[as_dot]]], entry, feature_count)
            if not as_dot.all():
                _paint_paths(painter, vertices, paths[~as_dot], entry, smooth, progress)
    finally:
        painter.end()
    middles = vertices.bounds[list(numbered)].reshape(-1, 2, 2).mean(axis=1)
    middles[~shapes.present[list(numbered)]] = np.nan
    return _figure(image, classes, smooth, (middles / SHARPNESS).tolist())


def raster_map(valid: Array, steps: Array, classes: MapClasses) -> Figure:
    """Return the map of a raster's `valid` cells, with north up.

    `steps` has two rows: the ways, on the ground, to the next column and to the next row.
    """
    # Each cell gets the number of its entry, counted from 1, and 0 is blank.
    of_valid = np.zeros(int(valid.sum()), dtype=np.uint8)
    for number, entry in enumerate(classes.entries, 1):
        of_valid[entry.members] = number
    of_cells = np.zeros(valid.shape, dtype=np.uint8)
    of_cells[valid] = of_valid
    of_pixels = _north_up(of_cells, steps)

    palette = np.array([QColor("white").rgb(), *(QColor(entry.colour).rgb() for entry in classes.entries)], np.uint32)
    tentative = np.array([False, *(entry.tentative for entry in classes.entries)])
    pixels = palette[of_pixels]
    pixels[tentative[of_pixels] & ~_stripes(*pixels.shape)] = QColor(legends.GREY).rgb()
    return _figure(_image_of(pixels), classes, smooth=False)


def _north_up(cells: Array, steps: Array) -> Array:
    """Return, for each pixel of the picture, the value of the cell beneath its middle, or 0 outside the raster."""
    row_count, column_count = cells.shape
    corners = np.array([[0, 0], [column_count, 0], [0, row_count], [column_count, row_count]]) @ steps
    west, south = corners.min(axis=0)
    east, north = corners.max(axis=0)
    width, height = _page_size(east - west, north - south)
    x = west + (np.arange(width) + 0.5) * (east - west) / width
    y = north - (np.arange(height)[:, None] + 0.5) * (north - south) / height

    to_cells = np.linalg.pinv(steps)
    column = np.floor(x * to_cells[0, 0] + y * to_cells[1, 0]).astype(np.int64)
    row = np.floor(x * to_cells[0, 1] + y * to_cells[1, 1]).astype(np.int64)
    inside = (column >= 0) & (column < column_count) & (row >= 0) & (row < row_count)
    return np.where(inside, cells[row * inside, column * inside], 0)


def _page_size(width: float, height: float) -> tuple[int, int]:
    """Return the size in pixels of the largest picture of these proportions that fits the page."""
    scale = SHARPNESS * min(WIDTH / width, TALLEST / height)
    return max(round(width * scale), 1), max(round(height * scale), 1)


def _on_page(shapes: Shapes) -> tuple[Vertices, tuple[int, int]]:
    """Return the vertices in pixels, without those that add nothing, and the picture's size."""
    vertices = shapes.vertices
    space = shapes.space.flat
    some_corners = vertices.bounds[shapes.present][:: 1 + len(shapes) // 10_000].reshape(-1, 2)
    plane = Plane.about(space.standard(some_corners), space)
    # A feature that is left out must not stretch the picture, so its vertices are moved inside.
    drawn = np.repeat(shapes.present, vertices.counts)
    points = np.where(drawn[:, None], vertices.points, some_corners[0])
    points = plane.project(space.standard(points)) * [1, -1]  # a picture's y runs downwards

    low = np.array([points[:, 0].min(), points[:, 1].min()])
    high = np.array([points[:, 0].max(), points[:, 1].max()])
    margin = 0.015 * (high - low).max() or 1.0
    extent = high - low + 2 * margin
    size = _page_size(*extent)
    points = (points - low + margin) * (size[0] / extent[0])

    kept = changes(*np.rint(points * 2).T)  # those in another half pixel than the vertex before
    kept[vertices.path_start[:-1]] = True
    return replace(vertices, points=points).thinned(np.flatnonzero(kept)), size


def _paint_dots(painter: QPainter, points: Array, entry: Entry, feature_count: int) -> None:
    """Paint a class's points, the smaller the more features the map has. A ring is a disc beneath a smaller one."""
    diameter = SHARPNESS * np.clip(260 / np.sqrt(feature_count), 1.2, 8) * (1 if entry.prominent else 0.8)
    if entry.tentative:
        discs = [(entry.colour, diameter + 2), (entry.fill, 0.6 * diameter)]
    elif feature_count <= OUTLINED:
        discs = [(OUTLINE_COLOUR, diameter + 2), (entry.colour, diameter)]
    else:
        discs = [(entry.colour, diameter)]
    cap = Qt.PenCapStyle.RoundCap if feature_count <= ROUND_DOTS else Qt.PenCapStyle.SquareCap
    places = polygon_of(points)
    for colour, width in discs:
        painter.setPen(QPen(QColor(colour), width, Qt.PenStyle.SolidLine, cap))
        painter.drawPoints(places)


def _paint_paths(
    painter: QPainter, vertices: Vertices, paths: Array, entry: Entry, outlined: bool, progress: Progress
) -> None:
    """Paint a class's lines and rings. A feature's several rings make one shape, so that its holes stay open."""
    line = QPen(QColor(legends.as_line(entry.colour)), SHARPNESS * (1.6 if entry.prominent else 0.7))
    line.setStyle(Qt.PenStyle.DotLine if entry.tentative else Qt.PenStyle.SolidLine)
    outline = QPen(QColor(OUTLINE_COLOUR), 0.4 * SHARPNESS) if outlined else QPen(QColor(entry.colour), 0)
    painter.setPen(outline)
    painter.setBrush(_hatching(entry.colour) if entry.tentative else QColor(entry.colour))

    owners = vertices.path_owner[paths]
    ring_counts = np.bincount(vertices.path_owner[vertices.path_role > LINE], minlength=len(entry.members))
    last_of_feature = np.r_[changes(owners)[1:], True]
    starts = vertices.path_start[paths]
    lengths = np.diff(vertices.path_start)[paths]
    table: Any = np.column_stack([starts, lengths, vertices.path_role[paths], ring_counts[owners], last_of_feature])

    all_points = polygon_of(vertices.points)
    shape = QPainterPath()
    for block in progress.over(slices(len(table), 5000)):
        for start, length, role, ring_count, is_last in table[block].tolist():
            points = all_points.mid(start, length)
            if role == LINE:
                painter.setPen(line)
                painter.drawPolyline(points)
                painter.setPen(outline)
            elif ring_count == 1:
                painter.drawPolygon(points)
            else:
                shape.addPolygon(points)
            if is_last and ring_count > 1:
                painter.drawPath(shape)
                shape = QPainterPath()


def _stripes(height: int, width: int) -> Array:
    """Return whether each pixel lies on one of the diagonal stripes of a hatching."""
    return np.add.outer(np.arange(height), np.arange(width)) % HATCH < HATCH / 3


def _hatching(colour: str) -> QBrush:
    """Return a brush of stripes of this colour on grey."""
    return QBrush(_image_of(np.where(_stripes(HATCH, HATCH), QColor(colour).rgb(), QColor(legends.GREY).rgb())))


def _image_of(pixels: Array) -> QImage:
    """Return the image whose rows have these colours. It is a copy, for Qt does not keep the bytes alive."""
    height, width = pixels.shape
    data = pixels.astype(np.uint32).tobytes()
    return QImage(data, width, height, 4 * width, QImage.Format.Format_RGB32).copy()


def _figure(image: QImage, classes: MapClasses, smooth: bool, labels: Sequence[Sequence[float]] = ()) -> Figure:
    """Return the picture above its legend.

    `labels` are the places on the picture of the numbers from 1, or NaN for a number that is off it.
    """
    buffer = QBuffer()
    packed = image if smooth else image.convertToFormat(QImage.Format.Format_Indexed8)
    packed.save(buffer, "PNG", LIGHT_PACKING)
    picture = b64encode(buffer.data().data()).decode()
    width = image.width() / SHARPNESS
    height = image.height() / SHARPNESS
    left = (WIDTH - width) / 2
    place = f'x="{left:.1f}" width="{width:.1f}" height="{height:.1f}"'
    parts = [f'<image {place} href="data:image/png;base64,{picture}"/>']

    for number, (x, y) in reversed(list(enumerate(labels, 1))):  # so that the first lies on top
        if np.isnan(x):
            continue
        at = f'x="{left + x:.1f}" y="{y + 4.5:.1f}" text-anchor="middle" font-weight="bold"'
        parts.append(f'<text {at} fill="{INK}" stroke="#fff" stroke-width="3" paint-order="stroke">{number}</text>')
    legend, bottom = _legend(classes, top=height + 12)
    return Figure("".join(parts) + legend, round(bottom))


def _legend(classes: MapClasses, top: float) -> tuple[str, float]:
    """Return the legend as SVG, in rows that fill the page's width, and the y at which it ends."""
    parts = []
    x = 0.0
    y = top
    for entry in classes.entries:
        text = entry.counted
        if len(text) > LONGEST_LABEL:
            text = text[: LONGEST_LABEL - 1] + "…"
        if x and x + 18 + LETTER_WIDTH * len(text) > WIDTH:
            x = 0
            y += 20
        swatch = f'x="{x + 0.5:.1f}" y="{y:.1f}" width="12" height="12"'
        parts.append(f'<rect {swatch} fill="{entry.fill}" stroke="#9aa5b1"/>')
        if entry.tentative:
            parts.append(f'<path d="M{x + 1:.1f} {y + 7:.1f}l6-6m-3 10l8-8" stroke="{entry.colour}" stroke-width="2"/>')
        parts.append(f'<text x="{x + 18:.1f}" y="{y + 10:.1f}" fill="{INK}">{escape(text)}</text>')
        x += 34 + LETTER_WIDTH * len(text)
    return "".join(parts), y + 18
