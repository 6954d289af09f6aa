"""The report of hot spots over time."""

from __future__ import annotations

from itertools import zip_longest

import numpy as np

from ...core import TimeResult
from ...core.pvalues import CORRECTIONS
from ..framework.figures import figure, p_text
from ..framework.run import Run
from ..framework.translation import tr
from ..inputs.series import Series
from ..styles import legends
from ..styles.classes import MapClasses, pattern_classes
from . import lisa
from .chart import Chart
from .hot_spots import methods_text, scale_section
from .page import STRONGEST, Page, strongest

NAMED = 4  # patterns in the finding


def finding(series: Series, result: TimeResult) -> str:
    labels, looks = series.steps.labels(), legends.time_patterns()
    counts = {key: int(np.sum(result.pattern == key)) for key in looks if key not in ("none", "untested")}
    commonest = [key for key in sorted(counts, key=lambda key: -counts[key])[:NAMED] if counts[key]]
    values = {
        "steps": len(labels),
        "unit": _units()[series.steps.unit],
        "first": labels[0],
        "last": labels[-1],
        "count": figure(sum(counts.values())),
        "places": figure(np.sum(result.pattern != "untested")),
        "patterns": ", ".join(f"{looks[key][1].lower()} ({figure(counts[key])})" for key in commonest),
        "hot": figure(np.sum(result.spot[:, -1] == 1)),
        "cold": figure(np.sum(result.spot[:, -1] == -1)),
        "ever": figure(np.sum(result.hot_steps + result.cold_steps > 0)),
    }
    if commonest:
        text = tr(
            "Over {steps} {unit}, from {first} to {last}, {count} of the {places} places show a pattern. The commonest "
            "are: {patterns}. Hot in the last step: {hot}. Cold: {cold}."
        )
    else:
        text = tr(
            "Over {steps} {unit}, from {first} to {last}, none of the {places} places shows a pattern, and {ever} were "
            "hot or cold at some step. If there are few incidents in a step, choose longer steps, or pool several."
        )
    return text.format(**values)


def report(run: Run, title: str, series: Series, result: TimeResult) -> str:
    size = tr("{count} features").format(count=figure(series.features))
    page, meanings = Page(run, series.layer, title, finding(series, result), size), _meanings()
    looks = {key: look for key, look in legends.time_patterns().items() if (result.pattern == key).any()}
    classes = pattern_classes(result)
    page.map(series.sites.shapes, classes, tr("Each place's pattern over all the steps."))
    _strongest_places(page, series, result, classes)
    page.heading(tr("Patterns"))
    page.table(
        (tr("Pattern"), tr("Meaning"), tr("Places")),
        [(label, meanings[key.split("_")[0]], np.sum(result.pattern == key)) for key, (_, label) in looks.items()],
        [colour for colour, _ in looks.values()],
        words=2,
    )
    _chart(page, series, result)

    page.heading(tr("Steps"))
    automatic = {
        True: tr("The step is the longest that gives at least ten, so that each holds many incidents."),
        False: tr("The steps are the panel's own periods, or longer ones if most places would have gaps."),
    }[series.counted]
    pooled = tr("Each test pools its step with the {count} before it, or with as many as there are.")
    sentences = [
        tr("You set the time step.") if run.integer("STEP") else automatic,
        pooled.format(count=run.integer("WINDOW") - 1) * (run.integer("WINDOW") > 1),
        tr(
            "Each step is tested on its own by exact Gi*, shuffling the places, so a rise everywhere at once makes no "
            "hot spot. The trend is Mann and Kendall's test on the z-scores of single steps, allowing for their serial "
            "correlation."
        ),
        tr("More incidents in all would strengthen every spot, so its share of the incidents must show the trend too.")
        * series.counted,
        tr("Tests that took random permutations: {count}.").format(count=figure(result.permuted))
        * bool(result.permuted),
    ]
    page.paragraph(*sentences)
    page.paragraph(
        tr(
            "To play the layer of steps, show it instead of the patterns. Open View → Panels → Temporal Controller, "
            "turn on animated navigation, and set the range to the layer's and the frames to the length of a step."
        )
    )
    scale_section(page, series.sites, series.layer.unit)
    labels = series.steps.labels()
    opening = tr("Hot and cold spots were found in each of {count} {unit}, from {first} to {last}, with {statistic}.")
    trend = tr(
        "Each place was classified by its sequence of hot and cold steps, and by a Mann–Kendall test ({work}) on its "
        "z-scores, prewhitened for serial correlation."
    )
    unit, statistic = _units()[series.steps.unit], lisa.statistic_text(page, "g_star")
    return page.html(
        opening.format(count=len(labels), unit=unit, first=labels[0], last=labels[-1], statistic=statistic),
        methods_text(page, series.sites, series.layer.unit),
        tr("Each test pooled up to {count} steps.").format(count=run.integer("WINDOW")) * (run.integer("WINDOW") > 1),
        tr("The p-values were those of the permutation test within each step."),
        lisa.level_text(page, run.number("ALPHA"), run.option("CORRECTION", CORRECTIONS)),
        trend.format(work=page.cite("trend")),
    )


def _strongest_places(page: Page, series: Series, result: TimeResult, classes: MapClasses) -> None:
    """The place with the most extreme mean z of each pattern first, and then the next best."""
    strength = np.abs(np.nansum(result.z, axis=1))
    ranked = [strongest(np.where(entry.members, strength, np.nan)) for entry in classes.entries if entry.prominent]
    rows = [row for places in zip_longest(*ranked) for row in places if row is not None][: max(STRONGEST, len(ranked))]
    if series.sites.cells is not None:  # the next best would be the cell beside it
        rows = rows[: len(ranked)]
    if rows:
        page.heading(tr("Strongest places"))
        page.table(
            (tr("Place"), tr("Pattern"), tr("Hot steps"), tr("Cold steps"), tr("p-value of the trend")),
            [
                (
                    series.sites.name(row),
                    classes.label_of(row),
                    result.hot_steps[row],
                    result.cold_steps[row],
                    p_text(result.trend_pvalue[row]),
                )
                for row in rows
            ],
            [classes.colour_of(row) for row in rows],
            words=2,
        )


def _chart(page: Page, series: Series, result: TimeResult) -> None:
    areas, metres = series.sites.areas, series.layer.unit == "m"
    if not areas.any():
        sizes, label = np.ones(len(areas)), tr("Places")
    elif metres:
        sizes, label = areas / 1e6, tr("Area in km²")
    else:
        sizes, label = 100 * areas / areas.sum(), tr("Share of the area in %")
    hot, cold = (sizes @ (result.spot == side) for side in (1, -1))
    steps = np.arange(len(hot))
    page.heading(tr("Hot and cold by step"))
    top = max(hot.max(), cold.max()) or sizes.sum()
    chart = Chart([-0.5, len(steps) - 0.5], [0, top], "", label, columns=series.steps.labels())
    for line, colour, name in ((cold, legends.BLUE, tr("Cold spot")), (hot, legends.RED, tr("Hot spot"))):
        chart.line(steps, line, colour, 2)
        chart.points(steps, line, colour, 3 if len(steps) <= 40 else 1.2)
        chart.legend(colour, name)
    page.chart(chart, tr("How much of the map is significantly hot, and how much cold, at each step."))


def _units() -> dict[str, str]:
    return {
        "day": tr("days"),
        "week": tr("weeks"),
        "month": tr("months"),
        "quarter": tr("quarters"),
        "year": tr("years"),
    }


def _meanings() -> dict[str, str]:
    return {
        "intensifying": tr("In the last step and 90% of all, and growing stronger"),
        "persistent": tr("In the last step and 90% of all, with no trend"),
        "diminishing": tr("In the last step and 90% of all, but growing weaker"),
        "consecutive": tr("In one unbroken run up to the last step"),
        "new": tr("In the last step, and never before"),
        "sporadic": tr("In the last step, and on and off before"),
        "oscillating": tr("In the last step, but once the opposite"),
        "historical": tr("In 90% of the steps, but not the last"),
        "none": tr("Neither hot nor cold in the last step, nor in 90% of all"),
        "untested": tr("No value, or no neighbours"),
    }
