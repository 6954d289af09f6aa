"""Spatial Inference: analytic tests for spatial data, as a QGIS plugin and as `spatial_inference.core`."""

from __future__ import annotations

from importlib import import_module
from typing import Any

__version__ = "0.3.0"


def classFactory(iface: Any) -> Any:
    """QGIS's entry point. The import waits until here, so that `core` works without QGIS."""
    from .plugin import SpatialInferencePlugin

    return SpatialInferencePlugin(iface)


def __getattr__(name: str) -> Any:
    """`core` loads on first use, so that the plugin can start and give advice where a library is missing."""
    if name == "core":
        return import_module(f"{__name__}.core")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), "core"})
