"""Styles as QML text, and in a GeoPackage's table of styles. This needs no layer, so any thread may do it."""

from __future__ import annotations

import sqlite3
from typing import Any

from qgis.core import (
    Qgis,
    QgsExpression,
    QgsObjectCustomProperties,
    QgsPalLayerSettings,
    QgsProperty,
    QgsReadWriteContext,
    QgsTextBufferSettings,
    QgsTextFormat,
    QgsVectorLayerSimpleLabeling,
    QgsVectorLayerTemporalProperties,
)
from qgis.PyQt.QtXml import QDomDocument

# The table in which QGIS looks for them.
_TABLE = """CREATE TABLE layer_styles (
    id INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, f_table_catalog TEXT(256), f_table_schema TEXT(256),
    f_table_name TEXT(256), f_geometry_column TEXT(256), styleName TEXT(30), styleQML TEXT, styleSLD TEXT,
    useAsDefault BOOLEAN, description TEXT, owner TEXT(30), ui TEXT(30),
    update_time DATETIME DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ', 'now')))"""


def qml(
    renderer: Any, aliases: dict[str, str], period: tuple[str, ...], tip: str, label: str, custom: dict[str, str]
) -> str:
    """Sets the aliases, and whichever is given of a renderer, a period's fields, a map tip, labels and properties."""
    parts = {"Symbology": renderer is not None, "Labeling": label, "Fields": True, "Temporal": period, "MapTips": tip}
    document, root = _document("|".join(name for name, given in {**parts, "CustomProperties": custom}.items() if given))
    if custom:
        stored = QgsObjectCustomProperties()
        for key, value in custom.items():
            stored.setValue(key, value)
        stored.writeXml(root, document)
    if label:
        root.setAttribute("labelsEnabled", "1")
        root.appendChild(number_labels(label).save(document, QgsReadWriteContext()))
    if tip:
        root.appendChild(document.createElement("mapTip")).appendChild(document.createTextNode(tip))
    if renderer is not None:
        root.appendChild(renderer.save(document, QgsReadWriteContext()))
    if period:
        set_period(properties := QgsVectorLayerTemporalProperties(), period)
        properties.writeXml(root, document, QgsReadWriteContext())
    group = root.appendChild(document.createElement("aliases"))
    for field, alias in aliases.items():
        entry = group.appendChild(document.createElement("alias")).toElement()
        entry.setAttribute("field", field)
        entry.setAttribute("name", alias)
    return document.toString()


def number_labels(field: str) -> QgsVectorLayerSimpleLabeling:
    """Bold on a white halo. Where they collide, the lower number is drawn."""
    halo, text, settings = QgsTextBufferSettings(), QgsTextFormat(), QgsPalLayerSettings()
    halo.setEnabled(True)
    halo.setSize(0.9)
    font = text.font()
    font.setBold(True)
    text.setFont(font)
    text.setSize(11)
    text.setBuffer(halo)
    settings.fieldName, settings.centroidInside = field, True
    settings.setFormat(text)
    rank = QgsProperty.fromExpression(f"10 / sqrt({QgsExpression.quotedColumnRef(field)})")
    settings.dataDefinedProperties().setProperty(QgsPalLayerSettings.Property.Priority, rank)
    return QgsVectorLayerSimpleLabeling(settings)


def raster_qml(renderer: Any) -> str:
    document, root = _document("Symbology")
    renderer.writeXml(document, root.appendChild(document.createElement("pipe")).toElement())
    return document.toString()


def set_period(properties: QgsVectorLayerTemporalProperties, fields: tuple[str, ...]) -> None:
    """By expressions, because QGIS 3.22 compares a date field with a time as text, and shows two steps at once."""
    start, end = (f"to_datetime({QgsExpression.quotedColumnRef(field)})" for field in fields)
    properties.setMode(Qgis.VectorTemporalMode.FeatureDateTimeStartAndEndFromExpressions)
    properties.setStartExpression(start)
    properties.setEndExpression(end)
    properties.setStartField(fields[0])
    properties.setEndField(fields[1])
    properties.setIsActive(True)


def _document(categories: str) -> tuple[QDomDocument, Any]:
    document = QDomDocument("qgis")
    root = document.appendChild(document.createElement("qgis")).toElement()
    root.setAttribute("version", Qgis.version())
    root.setAttribute("styleCategories", categories)
    return document, root


def store_in_geopackage(database: sqlite3.Connection, table: str, styles: dict[str, str]) -> None:
    """The first style becomes the default, and the user's styles of other names stay. No `table` means the only one."""
    table = table or database.execute("SELECT table_name FROM main.gpkg_contents").fetchone()[0]
    if not database.execute("SELECT 1 FROM main.sqlite_master WHERE name = 'layer_styles'").fetchall():
        database.execute(_TABLE)
        database.execute(
            "INSERT INTO main.gpkg_contents (table_name, data_type, identifier, srs_id) "
            "VALUES ('layer_styles', 'attributes', 'layer_styles', 0)"
        )
    found = database.execute("SELECT column_name FROM main.gpkg_geometry_columns WHERE table_name = ?", (table,))
    geometry = "".join(name for (name,) in found)
    database.execute("UPDATE main.layer_styles SET useAsDefault = 0 WHERE f_table_name = ?", (table,))
    for index, (name, text) in enumerate(styles.items()):
        database.execute("DELETE FROM main.layer_styles WHERE f_table_name = ? AND styleName = ?", (table, name))
        database.execute(
            "INSERT INTO main.layer_styles (f_table_catalog, f_table_schema, f_table_name, f_geometry_column, "
            "styleName, styleQML, styleSLD, useAsDefault, description, owner) "
            "VALUES ('', '', ?, ?, ?, ?, '', ?, '', '')",
            (table, geometry, name, text, index == 0),
        )
