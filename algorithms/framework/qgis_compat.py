"""What differs between QGIS 3.22, later 3.x releases and Qt 6."""

from __future__ import annotations

from typing import Any

from qgis.core import Qgis, QgsField, QgsProcessingFeatureSource
from qgis.PyQt import QtCore

if Qgis.QGIS_VERSION_INT >= 33800:
    _meta = QtCore.QMetaType.Type
    FIELD_TYPES = {float: _meta.Double, int: _meta.LongLong, str: _meta.QString}
else:
    _variant = QtCore.QVariant.Type
    FIELD_TYPES = {float: _variant.Double, int: _variant.LongLong, str: _variant.String}

if Qgis.QGIS_VERSION_INT >= 33600:
    SKIP_VALIDITY_CHECK = Qgis.ProcessingFeatureSourceFlag.SkipGeometryValidityChecks
else:
    SKIP_VALIDITY_CHECK = QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks


def make_field(name: str, kind: type) -> QgsField:
    return QgsField(name, FIELD_TYPES[kind])


def field_names(algorithm: Any, parameters: dict[str, Any], name: str, context: Any) -> list[str]:
    read = algorithm.parameterAsStrings if Qgis.QGIS_VERSION_INT >= 33200 else algorithm.parameterAsFields
    return read(parameters, name, context)


def is_null(value: Any) -> bool:
    """NULL is a QVariant on Qt 5 and None on Qt 6. An unsaved feature's default is an object of its own."""
    return (
        value is None
        or type(value).__name__ == "QgsUnsetAttributeValue"
        or (hasattr(value, "isNull") and value.isNull())
    )
