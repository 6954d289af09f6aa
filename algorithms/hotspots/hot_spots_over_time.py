"""Hot spots over time: which are new, which last, and which fade?"""

from __future__ import annotations

from datetime import date
from typing import Any

import numpy as np

from ... import core
from ..base import Algorithm
from ..framework import parameters as define
from ..framework.run import Run
from ..framework.translation import to_translate, tr
from ..lisa.columns import count_column
from ..outputs.columns import Column
from ..outputs.writer import Outputs
from ..presentation.renderers import pattern_styles, step_styles
from . import over_time_report as reporting
from .incidents import counting_parameters, grid_parameters, scale_outputs, spot_options
from .scale_report import scale_text
from .series import Series, read_series


class HotSpotsOverTime(Algorithm):
    ID = "hotspotsovertime"
    PAGE = "hot-spots-over-time"
    KEYWORDS = to_translate("hot spot,emerging,time,temporal,space-time,trend,panel,date,incident,getis,ord,gi*")

    def displayName(self) -> str:
        return tr("Hot spots over time")

    def shortDescription(self) -> str:
        return tr("Finds new, persistent, intensifying and fading hot spots")

    def parameters(self) -> list[Any]:
        return [
            define.layer("INPUT", tr("Input layer"), define.FEATURES),
            define.field("TIME_FIELD", tr("Date or year"), optional=True),
            define.field("FIELD", tr("Values, if places repeat per period"), optional=True),
            define.field("PERIOD_FIELDS", tr("Or instead, a field per period"), several=True),
            define.time_step(),
            *grid_parameters(),
            *define.advanced(*counting_parameters(), define.whole("WINDOW", tr("Steps pooled in each test"), 1, 1)),
            *define.advanced(*define.significance()),
            define.sink("OUTPUT_STEPS", tr("Steps")),
            define.sink("OUTPUT", tr("Patterns"), optional=False),
            define.report(),
        ]

    def numbers(self) -> dict[str, str]:
        return {"SIGNIFICANT": tr("Places with a pattern"), "STEPS": tr("Steps"), **scale_outputs()}

    def execute(self, run: Run, outputs: Outputs) -> dict[str, Any]:
        series = read_series(run)
        sites = series.sites
        result = _analyse(run, series)
        run.note(result.notes)
        run.info(scale_text(sites, series.layer.unit))
        run.info(reporting.finding(series, result))

        name = run.text("FIELD") or series.layer.name
        if outputs.wanted("OUTPUT_STEPS"):
            _write_steps(outputs, name, series, result)
        title = tr("Hot spots over time: {name}").format(name=name)
        styles = pattern_styles(result, series.counted)
        outputs.sites_layer("OUTPUT", title, sites, _place_columns(series, result), styles)
        outputs.report(lambda: reporting.report(run, title, series, result))
        return {"SIGNIFICANT": result.significant_count, "STEPS": len(series.steps), **sites.scale}


def _analyse(run: Run, series: Series) -> core.TimeResult:
    """Return the tests of the steps, and each place's pattern."""
    sites = series.sites
    options = spot_options(run)
    window = run.integer("WINDOW")

    def work(progress: core.Progress) -> core.TimeResult:
        return core.hot_spots_over_time(
            series.values,
            sites.weights,
            counts=series.counted,
            base=sites.base,
            window=window,
            near=None if sites.cells is None else sites.cells.touching,
            outlying=sites.outlying,
            progress=progress,
            **options,
        )

    return run.compute(work, 0.6)


def _write_steps(outputs: Outputs, name: str, series: Series, result: core.TimeResult) -> None:
    """Write the layer that has a feature for each place and step."""
    sites = series.sites

    def geometry(row: int) -> Any:
        return sites.geometries[row % len(sites)]

    title = tr("Hot spots by step: {name}").format(name=name)
    p_label = tr("p-value") if result.settings.correction == "none" else tr("Adjusted p-value")
    styles = step_styles(result, p_label, series.counted)
    columns = _step_columns(series, result)
    outputs.new_layer("OUTPUT_STEPS", title, columns, sites.wkb_type, sites.crs, geometry, styles, "lisa")


def _place_columns(series: Series, result: core.TimeResult) -> list[Column]:
    """Return the fields of the layer of patterns."""
    return [
        Column("place", tr("Place"), np.arange(len(series.sites)) + 1, int, prefixed=False),
        *([count_column(series.values.sum(axis=1))] if series.counted else []),
        Column("pattern", tr("Pattern"), result.pattern, str, prefixed=False),
        Column("hot_steps", tr("Hot steps"), result.hot_steps, int, prefixed=False),
        Column("cold_steps", tr("Cold steps"), result.cold_steps, int, prefixed=False),
        Column("trend", tr("Trend (Kendall's tau)"), result.trend, prefixed=False),
        Column("trend_p", tr("p-value of the trend"), result.trend_pvalue, prefixed=False),
        Column("change", tr("Change"), result.change, prefixed=False),
        Column("change_p", tr("Adjusted p-value of the change"), result.change_pvalue, prefixed=False),
    ]


def _step_columns(series: Series, result: core.TimeResult) -> list[Column]:
    """Return the fields of the layer of steps. The latest comes last, and so is drawn on top until the layer plays."""
    step, place = np.divmod(np.arange(series.values.size), len(series.sites))
    values = series.values.ravel("F")
    class_names = np.array(["cold", "NS", "hot"], dtype=object)
    classes = class_names[result.spot.astype(int) + 1]
    classes[np.isnan(result.z)] = "untested"
    return [
        Column("place", tr("Place"), place + 1, int, prefixed=False),
        Column("step", tr("Step"), step + 1, int, prefixed=False),
        Column("step_start", tr("Start"), series.steps.starts[step], date, prefixed=False),
        Column("step_end", tr("End"), series.steps.ends[step], date, prefixed=False),
        count_column(values) if series.counted else Column("value", tr("Value"), values, prefixed=False),
        Column("z", tr("z-score"), result.z.ravel("F")),
        Column("p", tr("p-value"), result.pvalue.ravel("F")),
        Column("p_adj", tr("Adjusted p-value"), result.adjusted.ravel("F")),
        Column("class", tr("Class"), classes.ravel("F"), str),
        Column("bin", tr("Confidence bin"), result.bins.ravel("F"), int),
    ]
