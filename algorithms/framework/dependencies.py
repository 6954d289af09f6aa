"""Whether the libraries that `core` needs are there, and how to add them."""

from __future__ import annotations

import importlib

from .translation import tr

LIBRARIES = {"numpy": "NumPy", "scipy.sparse": "SciPy", "shapely.geometry": "Shapely", "pyproj": "pyproj"}


def missing_libraries_message() -> str:
    """Empty if all is well."""
    missing = [module for module in LIBRARIES if not _imports(module)]
    if not missing:
        return ""
    names = [module.split(".")[0] for module in missing]
    packages = " ".join(f"python3-{name}" for name in names)
    return "\n".join(
        [
            tr("QGIS's Python lacks {libraries}. Add it as shown for your system, then restart QGIS.").format(
                libraries=", ".join(LIBRARIES[module] for module in missing)
            ),
            tr("Windows: run OSGeo4W Setup, choose Advanced Install, and select {packages}.").format(packages=packages),
            tr("macOS: install the official QGIS package, which includes it."),
            f"Debian, Ubuntu: sudo apt install {packages}",
            f"Fedora: sudo dnf install {packages}",
            f"Conda: conda install -c conda-forge {' '.join(names)}",
            f"Flatpak: flatpak run --command=pip3 org.qgis.qgis install --user {' '.join(names)}",
        ]
    )


def _imports(module: str) -> bool:
    try:
        importlib.import_module(module)
    except (ImportError, OSError, ValueError):  # the last two come from a broken or mismatched binary
        return False
    return True
