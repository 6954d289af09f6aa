"""A local test's result, read back from the fields of its output. Nothing else need have survived."""

from __future__ import annotations

from dataclasses import dataclass
from operator import itemgetter
from typing import Any

import numpy as np
from qgis.core import QgsFeatureRequest, QgsVectorLayer

from ...algorithms.outputs.columns import origin_key
from ...algorithms.presentation import expressions
from ...core import LocalResult
from ...core.arrays import Array
from ...core.hotspots.spots import SidedResult
from ...core.local.recovery import Source, moran_source
from ...core.local.result import UNMARKED, patterns
from ...core.pvalues import CORRECTIONS
from ...core.weights.recipe import Recipe

NEEDED = ("stat", "z", "p", "p_adj", "n", "class")
USUAL_LEVELS = (0.05, 0.01, 0.1, 0.001)


def prefixes(layer: Any) -> list[str]:
    """Of the results that the layer holds, the latest first."""
    if not isinstance(layer, QgsVectorLayer) or not layer.isValid():
        return []
    names = layer.fields().names()
    stems = [name[: -len("_p_adj")] for name in reversed(names) if name.endswith("_p_adj")]
    return [stem for stem in stems if all(f"{stem}_{suffix}" in names for suffix in NEEDED)]


@dataclass(frozen=True)
class Stored:
    prefix: str
    ids: Array
    statistic: str  # whose classes are shown; multivariate Geary's two, where the fields cannot tell high from low
    result: LocalResult
    pattern: str  # an expression for `result.pattern`
    alpha: float  # as the run had them
    correction: str
    recipe: Recipe | None  # of its neighbours, which older outputs and those without their style lack

    @property
    def scatter(self) -> bool:
        """Whether the Moran scatter plot can be drawn."""
        return not np.isnan(self.result.score).all()

    def column(self, suffix: str) -> str:
        return expressions.column(f"{self.prefix}_{suffix}")


def read(layer: QgsVectorLayer, prefix: str) -> Stored:
    fields = layer.fields()
    own = {suffix: fields.indexOf(f"{prefix}_{suffix}") for suffix in (*NEEDED, "value", "score", "lag", "cat", "bin")}
    own = {suffix: index for suffix, index in own.items() if index >= 0}
    ids, columns = _columns(layer, own)
    stat, z, p, adjusted, count, value, score, lag = (
        _numbers(columns.get(suffix, [None] * len(ids))) for suffix in (*NEEDED[:-1], "value", "score", "lag")
    )
    classes = np.array([label if isinstance(label, str) else "missing" for label in columns["class"]], dtype="U12")
    statistic = _statistic(fields.at(own["stat"]).alias(), own, stat, z, classes)
    field = {suffix: expressions.column(f"{prefix}_{suffix}") for suffix in own}
    signs = (f"{field['score']} > 0", f"{field['lag']} > 0") if "score" in own and "lag" in own else ()
    if not signs and statistic == "moran" and (source := _source(layer, prefix, stat, z, count)):
        value, score, lag = source.value, source.score, source.lag
        high = f"{' * 1.0 / '.join(map(expressions.column, source.fields))} > {source.mean!r}"
        signs = (high, f"({field['stat']} > 0) = ({high})")

    large, large_text = z > 0, field["z"]
    unsigned = not signs and statistic in ("moran", "geary")
    if unsigned and statistic == "moran":  # where a large Geary is unlike its neighbours, a large Moran is like them
        large, large_text = z < 0, f"-{large_text}"
    statistic = "multivariate_geary" if unsigned else statistic
    derived = (
        np.where(large, "cluster", "dispersed") if statistic == "join_count" else patterns(statistic, score, lag, large)
    )
    text = expressions.pattern(statistic, large_text, *signs)
    pattern = np.where(np.isnan(p) if unsigned else classes != "NS", classes, derived)
    text = text if unsigned else f"if({field['class']} = 'NS', {text}, {field['class']})"
    category = np.array([name if isinstance(name, str) else None for name in columns["cat"]]) if "cat" in own else None
    kind = SidedResult if min(fields.indexOf("peak"), fields.indexOf("priority")) >= 0 else LocalResult
    result = kind(stat, z, p, count, pattern, score, lag, "", 0.0, (), value, 0, category)
    return Stored(
        prefix,
        np.array(ids, dtype=np.int64),
        statistic,
        result,
        text,
        _level(adjusted, classes),
        _correction(result, adjusted),
        Recipe.from_json(layer.customProperty(origin_key(f"{prefix}_n"))),
    )


def _columns(layer: QgsVectorLayer, indices: dict[str, int]) -> tuple[list[int], dict[str, list[Any]]]:
    request = QgsFeatureRequest().setFlags(QgsFeatureRequest.Flag.NoGeometry).setSubsetOfAttributes([*indices.values()])
    features, wanted = layer.getFeatures(request), [*indices.values()]
    if layer.fields().count() <= 2 * len(wanted):  # one call for all of a feature's values is then the quicker way
        rows, places = [(*feature.attributes(), feature.id()) for feature in features], [*wanted, -1]
    else:
        rows, places = (
            [(*map(feature.attribute, wanted), feature.id()) for feature in features],
            [*range(len(wanted)), -1],
        )
    *columns, ids = (list(map(itemgetter(place), rows)) for place in places)
    return ids, dict(zip(indices, columns))


def _numbers(values: list[Any]) -> Array:
    return np.array([value if isinstance(value, (int, float)) else np.nan for value in values], dtype=float)


def _statistic(alias: str, own: dict[str, int], stat: Array, z: Array, classes: Array) -> str:
    """From the fields that there are, the classes, the alias if the style came along, and last from the values."""
    if "cat" in own:
        return "join_count"
    if "bin" in own or "Getis" in alias or np.isin(classes, ("hot", "cold")).any():
        return "g"
    if "ultivari" in alias or (classes == "positive").any():
        return "multivariate_geary"
    if "Geary" in alias or "Moran" in alias:
        return "geary" if "Geary" in alias else "moran"
    known = ~np.isnan(stat + z)
    if (stat < 0).any() or (known.any() and np.mean(z[known] > 0) > 0.9):  # only Moran has the sign of its z
        return "moran"
    return "geary" if (stat > 1).any() else "g"  # Gi is a share


def _source(layer: QgsVectorLayer, prefix: str, stat: Array, z: Array, count: Array) -> Source | None:
    fields = layer.fields()
    candidates = {
        field.name(): index
        for index, field in enumerate(fields)
        if field.isNumeric() and not field.name().startswith(f"{prefix}_")
    }
    return moran_source(
        {name: _numbers(values) for name, values in _columns(layer, candidates)[1].items()}, stat, z, count
    )


def _correction(result: LocalResult, adjusted: Array) -> str:
    """The one that comes closest; a filter on the layer may have taken features away since."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return min(
            CORRECTIONS, key=lambda name: round(float(np.nansum(np.abs(np.log(result.adjusted(name) / adjusted)))), 3)
        )


def _level(adjusted: Array, classes: Array) -> float:
    least = float(adjusted[~np.isin(classes, UNMARKED) & ~np.isnan(adjusted)].max(initial=0))
    most = float(adjusted[(classes == "NS") & ~np.isnan(adjusted)].min(initial=2))
    shortest = (float(np.ceil(least * 10**digits) / 10**digits) for digits in range(1, 7))
    return next(
        (level for level in (*USUAL_LEVELS, *shortest) if 0 < level < most and least <= level), least or most / 2
    )
