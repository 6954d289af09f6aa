"""Write the reference's tables of parameters from the dialogs' own labels and tooltips, and the page of `core`."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication

from ..algorithms.framework.tooltips import tooltips
from ..algorithms.inputs.neighbours import neighbour_parameters
from . import core_reference
from .headless import qgis_processing

FOLDER = Path(__file__).parents[1] / "docs" / "reference"
SEE_ALSO = {"hotspotsovertime": "pointhotspots", "outbreakscan": "clusterscan"}  # whose page has what the two share
SHARED = ("MISSING_VALUES", "SEED", "ALTERNATIVE", "CORRECTION", "ALPHA")  # besides those of the neighbours
HEADER = "| Parameter | Meaning | In scripts |\n|---|---|---|\n"


def pages() -> dict[Path, str]:
    """Return each algorithm's page as it should be, with its table of parameters renewed."""
    texts = {}
    for page, parameters in _parameters_by_page().items():
        path = FOLDER / f"{page}.md"
        before, after = re.split(re.escape(HEADER) + r"(?:\|.*\n)*", path.read_text(encoding="utf-8"))
        texts[path] = before + HEADER + "".join(map(_row, parameters)) + after
    return texts


def _parameters_by_page() -> dict[str, list[Any]]:
    """Return the parameters that each page lists. What many algorithms share stands once, with the neighbours."""
    provider = QgsApplication.processingRegistry().providerById("spatialinference")
    usual_tooltips = tooltips("")
    shared = {*SHARED, *(parameter.name() for parameter in neighbour_parameters())}
    of_lisa = provider.algorithm("analyticlisa").parameterDefinitions()
    tables = {"neighbours": [parameter for parameter in of_lisa if parameter.name() in shared]}
    for algorithm in provider.algorithms():
        related = provider.algorithm(SEE_ALSO.get(algorithm.name(), ""))
        on_related_page = set(map(_row, related.parameterDefinitions() if related else ()))
        tables[algorithm.PAGE] = []
        for parameter in algorithm.parameterDefinitions():
            name = parameter.name()
            as_usual = name in {*shared, "INPUT"} and parameter.help() == usual_tooltips[name]
            if name != "OUTPUT_HTML" and not as_usual and _row(parameter) not in on_related_page:
                tables[algorithm.PAGE].append(parameter)
    return tables


def _row(parameter: Any) -> str:
    script = f"`{parameter.name()}`"
    default = parameter.defaultValue()
    if parameter.type() == "enum":
        options = [f"{number} {text.partition(' (')[0]}" for number, text in enumerate(parameter.options())]
        options[default] = f"**{options[default]}**"
        script += ": " + ", ".join(options)
    elif default or default is False:
        script += f": **{str(default).lower()}**"
    return f"| {parameter.description()} | {parameter.help()} | {script} |\n"


if __name__ == "__main__":
    core_reference.PATH.write_text(core_reference.page(), encoding="utf-8")
    with qgis_processing():
        for target, text in pages().items():
            target.write_text(text, encoding="utf-8")
