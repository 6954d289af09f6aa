"""Write the reference's tables of parameters from the dialogs' own labels and tooltips."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication

from ..algorithms.framework.tooltips import tooltips
from ..algorithms.inputs.neighbours import neighbour_parameters
from .headless import qgis_processing

FOLDER = Path(__file__).parents[1] / "docs" / "reference"
SEE_ALSO = {"hotspotsovertime": "pointhotspots", "outbreakscan": "clusterscan"}  # whose page has what the two share
HEADER = "| Parameter | Meaning | In scripts |\n|---|---|---|\n"


def pages() -> dict[Path, str]:
    """Each page as it should be. What many algorithms share stands once, with the neighbours."""
    provider, usual = QgsApplication.processingRegistry().providerById("spatialinference"), tooltips("")
    names = {
        "MISSING_VALUES",
        "SEED",
        "ALTERNATIVE",
        "CORRECTION",
        "ALPHA",
        *(parameter.name() for parameter in neighbour_parameters()),
    }
    first = provider.algorithm("analyticlisa").parameterDefinitions()
    tables = {"neighbours": [parameter for parameter in first if parameter.name() in names]}
    for algorithm in provider.algorithms():
        other = provider.algorithm(SEE_ALSO.get(algorithm.name(), ""))
        elsewhere = set(map(_row, other.parameterDefinitions() if other else ()))
        tables[algorithm.PAGE] = [
            parameter
            for parameter in algorithm.parameterDefinitions()
            if parameter.name() != "OUTPUT_HTML"
            and _row(parameter) not in elsewhere
            and not (parameter.name() in {*names, "INPUT"} and parameter.help() == usual[parameter.name()])
        ]
    found = {}
    for page, parameters in tables.items():
        path, table = FOLDER / f"{page}.md", HEADER + "".join(map(_row, parameters))
        before, after = re.split(re.escape(HEADER) + r"(?:\|.*\n)*", path.read_text(encoding="utf-8"))
        found[path] = before + table + after
    return found


def _row(parameter: Any) -> str:
    script, default = f"`{parameter.name()}`", parameter.defaultValue()
    if parameter.type() == "enum":
        options = [f"{number} {text.partition(' (')[0]}" for number, text in enumerate(parameter.options())]
        options[default] = f"**{options[default]}**"
        script += ": " + ", ".join(options)
    elif default or default is False:
        script += f": **{str(default).lower()}**"
    return f"| {parameter.description()} | {parameter.help()} | {script} |\n"


if __name__ == "__main__":
    with qgis_processing():
        for target, text in pages().items():
            target.write_text(text, encoding="utf-8")
