"""The settings that a run used, and the command that repeats it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ..framework.run import InputFacts, Run
from ..framework.translation import tr

MOST_SELECTED = 2000  # ids in the command; a larger selection is taken as it is when the command runs


@dataclass(frozen=True)
class Setting:
    name: str
    label: str
    shown: str
    code: str  # the value, in Python
    preparation: str = ""  # a line that must run first


def used_settings(run: Run) -> list[Setting]:
    inputs = [definition for definition in run.algorithm.parameterDefinitions() if not definition.isDestination()]
    settings = [_setting(run, definition) for definition in inputs if definition.name() not in run.unused]
    return [setting for setting in settings if setting.shown]


def command(run: Run, settings: list[Setting]) -> str:
    outputs = [
        definition.name()
        for definition in run.algorithm.destinationParameterDefinitions()
        if definition.createByDefault()
    ]
    values = {**{setting.name: setting.code for setting in settings}, **dict.fromkeys(outputs, "'TEMPORARY_OUTPUT'")}
    lines = [setting.preparation for setting in settings if setting.preparation]
    if any(setting.code.startswith("Qgs") for setting in settings):
        lines.insert(0, "from qgis.core import QgsProcessingFeatureSourceDefinition, QgsProject")
    lines.append(f"processing.runAndLoadResults('spatialinference:{run.algorithm.name()}', {{")
    return "\n".join([*lines, *(f"    {name!r}: {code}," for name, code in values.items()), "})"])


def _setting(run: Run, definition: Any) -> Setting:
    name, kind = definition.name(), definition.type()
    value: Any
    if kind in ("source", "raster"):
        return _layer(run, name)
    if kind == "enum":
        value, shown = run.option(name, range(len(definition.options()))), run.label(name)
    elif kind == "boolean":
        value = run.flag(name)
        shown = tr("Yes") if value else tr("No")
    elif kind in ("number", "band"):
        value = run.number(name)
        value = int(value) if value.is_integer() else value
        shown = repr(value)
    elif kind == "datetime":
        value = shown = str(run.day(name) or "")
    elif kind == "field" and definition.allowMultiple():
        value = run.fields(name)
        shown = ", ".join(value)
    else:
        value = shown = run.text(name)
    return Setting(name, definition.description(), shown, repr(value))


def _layer(run: Run, name: str) -> Setting:
    """The layer goes by name: its source may hold a password."""
    facts = run.facts.get(name, InputFacts())
    given: Any = run.parameters.get(name)
    shown, options, preparation = facts.name, [], ""
    if getattr(given, "selectedFeaturesOnly", False):
        shown += f" ({tr('selected features only')})"
        options.append("selectedFeaturesOnly=True")
        if len(facts.selected) <= MOST_SELECTED:
            preparation = (
                f"QgsProject.instance().mapLayersByName({facts.name!r})[0].selectByIds({sorted(facts.selected)})"
            )
    if getattr(given, "featureLimit", -1) >= 0:
        options.append(f"featureLimit={given.featureLimit}")
    if getattr(given, "filterExpression", ""):
        shown += f" ({given.filterExpression})"
        options.append(f"filterExpression={given.filterExpression!r}")
    code = (
        f"QgsProcessingFeatureSourceDefinition({', '.join([repr(facts.name), *options])})"
        if options
        else repr(facts.name)
    )
    return Setting(name, run.caption(name), shown, code, preparation)
