"""Whether the libraries that `core` needs are there and recent enough, and how to get them."""

from __future__ import annotations

import importlib
import re
import sys

from .translation import tr

# By a module that loads the library's compiled part: its name and its oldest release that works.
LIBRARIES = {
    "numpy": ("NumPy", (1, 20)),
    "scipy.sparse": ("SciPy", (1, 5)),
    "shapely.geometry": ("Shapely", (1, 7)),
    "pyproj": ("pyproj", (2, 6)),
}


def missing_libraries_message() -> str:
    """Empty if all is well."""
    lacking = {module.split(".")[0]: text for module in LIBRARIES if (text := _lack(module))}
    if not lacking:
        return ""
    names, packages = " ".join(lacking), " ".join(f"python3-{name}" for name in lacking)
    return "\n".join(
        [
            tr("QGIS's Python lacks {libraries}. Add it as shown for your system, then restart QGIS.").format(
                libraries=", ".join(lacking.values())
            ),
            tr("Windows: run OSGeo4W Setup, choose Advanced Install, and select {packages}.").format(packages=packages),
            tr("macOS: install the current official QGIS package, which includes it."),
            f"Debian, Ubuntu: sudo apt install {packages}",
            f"Fedora: sudo dnf install {packages}",
            f"Conda: conda install -c conda-forge {names}",
            f"Flatpak: flatpak run --devel --command=pip3 org.qgis.qgis install --user --upgrade {names}",
        ]
    )


def _lack(module: str) -> str:
    """What is lacking of this library; empty if nothing is."""
    name, oldest = LIBRARIES[module]
    try:
        importlib.import_module(module)
    except Exception:  # a broken or mismatched binary can raise anything
        return name
    version = str(getattr(sys.modules[module.split(".")[0]], "__version__", ""))
    found = re.match(r"(\d+)\.(\d+)", version)  # some distributions leave the version out
    if found is None or tuple(map(int, found.groups())) >= oldest:
        return ""
    text = tr("{library} {needed} or later (it has {version})")
    return text.format(library=name, needed=".".join(map(str, oldest)), version=version)
