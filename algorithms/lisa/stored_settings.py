"""The settings of a local test that are stored with its layer's styles, for the explorer to read."""

from __future__ import annotations

import json
from dataclasses import asdict, dataclass
from typing import Any

from ...core.local.lisa import STATISTICS
from ...core.pvalues import CORRECTIONS
from ..outputs.columns import origin_key


@dataclass(frozen=True)
class StoredSettings:
    """How the field of classes was made. Saved projects hold these names, so they must not change."""

    statistic: str
    alpha: float
    correction: str
    sides_apart: bool  # whether hot and cold spots were corrected separately, as they are for counts of points

    def as_property(self, class_field: str) -> dict[str, str]:
        """Return the layer's custom property that holds the settings."""
        return {origin_key(class_field): json.dumps(asdict(self))}

    @classmethod
    def of_layer(cls, layer: Any, class_field: str) -> StoredSettings | None:
        """Return the settings that are stored with a layer, or None if it has none that this version can use."""
        try:
            stored = json.loads(layer.customProperty(origin_key(class_field)))
            settings = cls(stored["statistic"], float(stored["alpha"]), stored["correction"], stored["sides_apart"])
        except (TypeError, ValueError, KeyError):
            return None
        usable = settings.statistic in STATISTICS and settings.correction in CORRECTIONS and 0 < settings.alpha <= 1
        return settings if usable else None
