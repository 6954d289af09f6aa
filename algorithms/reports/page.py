"""A self-contained HTML report. Everything that is added as text is escaped."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from html import escape
from string import Template
from typing import Any

from ... import __version__
from ...core.weights.recipe import Neighbourhood
from ..framework.resources import ROOT
from ..framework.run import InputFacts, Run
from ..framework.translation import language, tr
from ..inputs.layer import Layer
from ..inputs.neighbours import describe
from ..inputs.raster import Raster
from .chart import Chart


def figure(value: Any, digits: int = 4) -> str:
    """A number as a reader wants it."""
    if isinstance(value, str):
        return value
    if not math.isfinite(value):
        return "–"
    plain = abs(value) < 1e15 and (value == int(value) or abs(value) >= 10 ** (digits - 1))
    return (f"{value:,.0f}".replace(",", "\u202f") if plain else f"{value:.{digits}g}").replace("-", "−")


def length_text(value: float, unit: str) -> str:
    return f"{figure(value / 1000, 4)} km" if unit == "m" and value >= 10_000 else f"{figure(value)} {unit}"


def area_text(value: float, unit: str) -> str:
    if unit != "m":
        return tr("{area} square layer units").format(area=figure(value, 3))
    return f"{figure(value / 1e6, 3)} km²" if value >= 1e5 or not value else f"{figure(value, 3)} m²"


def p_text(value: float) -> str:
    return figure(value, 2 if value < 0.01 else 3)


def _section(kind: str, heading: str, texts: list[str]) -> str:
    items = "".join(f"<li>{escape(text)}</li>" for text in texts)
    return items and f'<section class="{kind}"><h2>{escape(heading)}</h2><ul>{items}</ul></section>'


class Page:
    def __init__(self, run: Run, layer: Layer | Raster, title: str, finding: str, size: str = "") -> None:
        self.run, self.layer, self.title, self.finding = run, layer, title, finding
        self.size = size or tr("{count} features").format(count=figure(len(layer)))
        self._parts: list[str] = []

    def heading(self, text: str) -> None:
        self._parts.append(f"<h2>{escape(text)}</h2>")

    def paragraph(self, text: str) -> None:
        self._parts.append(f"<p>{escape(text)}</p>")

    def table(self, header: Sequence[str], rows: Iterable[Sequence[Any]], colours: Sequence[str] = ()) -> None:
        """The first column names the rows; `colours` puts a swatch before each name."""
        lines = ["<tr>" + "".join(f"<th>{escape(cell)}</th>" for cell in header) + "</tr>"] if header else []
        for index, row in enumerate(rows):
            cells = [escape(figure(cell)) for cell in row]
            if colours:
                cells[0] = f'<span class="swatch" style="background:{colours[index]}"></span>{cells[0]}'
            lines.append("<tr>" + "".join(f"<td>{cell}</td>" for cell in cells) + "</tr>")
        self._parts.append("<table>" + "\n".join(lines) + "</table>")

    def chart(self, chart: Chart, caption: str) -> None:
        self._parts.append(f"<figure>{chart.svg(caption)}<figcaption>{escape(caption)}</figcaption></figure>")

    def neighbours(self, found: Neighbourhood) -> None:
        summary = self.run.compute(lambda _: found.summary, 0.99)
        self.heading(tr("Neighbours"))
        self.table(
            (),
            [
                (tr("Definition"), describe(self.run, self.layer.unit, found)),
                (tr("Features"), summary.features),
                (tr("Links"), summary.links),
                (
                    tr("Neighbours per feature: fewest, mean, most"),
                    f"{summary.fewest}, {summary.mean:.1f}, {summary.most}",
                ),
                (tr("Islands"), summary.islands),
                (tr("Connected components"), summary.components),
            ],
        )

    def html(self) -> str:
        settings = self._settings()
        self.heading(tr("Settings"))
        self.table((), [(label, shown) for _, _, label, shown in settings if shown])
        self.paragraph(tr("To repeat the run in the Python console, with the layer in the project:"))
        lines = "".join(f"    {name!r}: {value!r},\n" for name, value, _, shown in settings if shown)
        outputs = "".join(
            f"    {definition.name()!r}: 'TEMPORARY_OUTPUT',\n"
            for definition in self.run.algorithm.destinationParameterDefinitions()
            if definition.createByDefault()
        )
        command = (
            f"processing.runAndLoadResults('spatialinference:{self.run.algorithm.name()}', {{\n{lines}{outputs}}})"
        )
        self._parts.append(f"<pre>{escape(command, quote=False)}</pre>")
        return Template((ROOT / "resources" / "report.html").read_text(encoding="utf-8")).substitute(
            language=language(),
            title=escape(self.title),
            subtitle=escape(
                tr("{algorithm} on “{layer}”, {size}").format(
                    algorithm=self.run.algorithm.displayName(), layer=self.layer.name, size=self.size
                )
            ),
            finding=escape(self.finding),
            doubts=_section("warnings", tr("Read this first"), self.run.doubts),
            notes=_section("notes", tr("Notes"), self.run.notes),
            body="\n".join(self._parts),
            footer=f"Spatial Inference {__version__}",
        )

    def _settings(self) -> list[tuple[str, Any, str, str]]:
        """Each input's name, value, label and text. The layer goes by name: its source may hold a password."""
        run, rows = self.run, []
        for definition in run.algorithm.parameterDefinitions():
            if definition.isDestination():
                continue
            name, kind = definition.name(), definition.type()
            value: Any
            if kind in ("source", "raster"):
                value = shown = self.layer.name if name == "INPUT" else run.facts.get(name, InputFacts()).name
                if getattr(run.parameters.get(name), "selectedFeaturesOnly", False):
                    shown += f" ({tr('selected features only')})"
            elif kind == "enum":
                value, shown = run.option(name, range(len(definition.options()))), run.label(name)
            elif kind == "boolean":
                value = run.flag(name)
                shown = tr("Yes") if value else tr("No")
            elif kind in ("number", "band"):
                value = run.number(name)
                value = int(value) if value.is_integer() else value
                shown = repr(value)
            elif kind == "field" and definition.allowMultiple():
                value = run.fields(name)
                shown = ", ".join(value)
            else:
                value = shown = run.text(name)
            rows.append((name, value, definition.description(), shown))
        return rows
