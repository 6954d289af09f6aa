"""Short ways to define parameters, and the ones that several algorithms share."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsProcessing,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterDateTime,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterNumber,
    QgsProcessingParameterString,
)

from .translation import tr

TABLE = QgsProcessing.SourceType.TypeVector
FEATURES = QgsProcessing.SourceType.TypeVectorAnyGeometry
POINTS = QgsProcessing.SourceType.TypeVectorPoint
POLYGONS = QgsProcessing.SourceType.TypeVectorPolygon
LINES = QgsProcessing.SourceType.TypeVectorLine


def advanced(*parameters: Any) -> list[Any]:
    for parameter in parameters:
        parameter.setFlags(parameter.flags() | QgsProcessingParameterDefinition.Flag.FlagAdvanced)
    return list(parameters)


def choice(name: str, label: str, *options: str, default: int = 0, optional: bool = False) -> Any:
    return QgsProcessingParameterEnum(name, label, list(options), defaultValue=default, optional=optional)


def whole(name: str, label: str, default: int, least: int, most: int = 2**31 - 1, optional: bool = False) -> Any:
    kind = QgsProcessingParameterNumber.Type.Integer
    return QgsProcessingParameterNumber(name, label, kind, default, optional, minValue=least, maxValue=most)


def real(name: str, label: str, default: float, **options: Any) -> Any:
    return QgsProcessingParameterNumber(name, label, QgsProcessingParameterNumber.Type.Double, default, **options)


def switch(name: str, label: str, default: bool, optional: bool = False) -> Any:
    return QgsProcessingParameterBoolean(name, label, default, optional)


def day(name: str, label: str) -> Any:
    return QgsProcessingParameterDateTime(name, label, QgsProcessingParameterDateTime.Type.Date, optional=True)


def field(name: str, label: str, optional: bool = False, several: bool = False, layer: str = "INPUT") -> Any:
    """Of any type, because a join often leaves numbers as text."""
    parameter = QgsProcessingParameterField(
        name, label, parentLayerParameterName=layer, allowMultiple=several, optional=optional or several
    )
    if not (optional or several):
        parameter.setGuiDefaultValueOverride("")  # or the dialog would pick the first field, which is mostly an id
    return parameter


def sink(name: str, label: str, kind: Any = FEATURES, optional: bool = True, by_default: bool = True) -> Any:
    return QgsProcessingParameterFeatureSink(name, label, kind, optional=optional, createByDefault=by_default)


def layer(name: str, label: str, kind: Any, optional: bool = False) -> Any:
    return QgsProcessingParameterFeatureSource(name, label, [kind], optional=optional)


def input_layer() -> Any:
    return layer("INPUT", tr("Input layer"), TABLE)


def local_statistics() -> list[str]:
    """In the order of `core.local.lisa.STATISTICS`."""
    joins, several = tr("Local join count (classes)"), tr("Multivariate Geary")
    return [tr("Local Moran"), tr("Local Geary"), "Getis–Ord Gi", "Getis–Ord Gi*", joins, several]


def corrections() -> list[str]:
    """In the order of `core.pvalues.CORRECTIONS`."""
    return [tr("False discovery rate (Benjamini–Hochberg)"), tr("None"), "Bonferroni", "Holm", "Benjamini–Yekutieli"]


def significance() -> list[Any]:
    return [choice("CORRECTION", tr("Multiple-testing correction"), *corrections()), level()]


def level() -> Any:
    return real("ALPHA", tr("Significance level"), 0.05, minValue=0, maxValue=1)


def time_step() -> Any:
    steps = tr("Automatic"), tr("Day"), tr("Week"), tr("Month"), tr("Quarter"), tr("Year")
    return choice("STEP", tr("Time step"), *steps)


def value_field() -> Any:
    return field("FIELD", tr("Field to analyse"))


def base_field() -> Any:
    return field("BASE_FIELD", tr("Population at risk (turns counts into rates)"), optional=True)


def missing_values() -> Any:
    return QgsProcessingParameterString("MISSING_VALUES", tr("Missing values"), optional=True)


def alternative() -> Any:
    return choice("ALTERNATIVE", tr("Alternative"), tr("Two-sided"), tr("Greater"), tr("Less"))


def permutations(default: int) -> Any:
    return whole("PERMUTATIONS", tr("Permutations"), default, 1, 10_000_000)


def seed() -> Any:
    return whole("SEED", tr("Random seed"), 0, 0)


def cluster_outlines() -> Any:
    return sink("OUTPUT_CLUSTERS", tr("Cluster outlines"), POLYGONS)


def file(name: str, label: str, kinds: str, by_default: bool) -> Any:
    return QgsProcessingParameterFileDestination(name, label, kinds, optional=True, createByDefault=by_default)


def report() -> Any:
    return file("OUTPUT_HTML", tr("Report"), "HTML (*.html)", by_default=True)
