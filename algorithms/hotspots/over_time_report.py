"""The report of hot spots over time."""

from __future__ import annotations

from itertools import zip_longest

import numpy as np

from ...core import TimeResult
from ...core.hotspots.patterns import is_change
from ..framework.figures import figure, p_text
from ..framework.run import Run
from ..framework.translation import tr
from ..lisa import report as lisa
from ..outputs.clusters import times_text
from ..presentation import legends
from ..presentation.chart import Chart
from ..presentation.classes import MapClasses, pattern_classes
from ..presentation.counts_section import analysed_section
from ..presentation.page import STRONGEST, Page, strongest
from .scale_report import counts_text, level_text, methods_text, scale_section, sites_map
from .series import Series


def finding(series: Series, result: TimeResult) -> str:
    labels, entries = series.steps.labels(), [entry for entry in pattern_classes(result).entries if entry.prominent]
    changed = [entry for entry in entries if is_change(entry.key)]
    steady = [entry for entry in entries if not is_change(entry.key)]
    opening = tr("Over {steps} {unit}, from {first} to {last}, no place changed clearly against the rest.")
    if changed:
        opening = tr("Over {steps} {unit}, from {first} to {last}, these changed clearly against the rest: {changed}.")
    closing = tr("With no clear change: {steady}.") if steady else tr("No place is a lasting hot spot.")
    counts = tr("The counts are of cells.") if series.sites.cells and entries else ""
    return " ".join(filter(None, (opening, closing, counts))).format(
        steps=len(labels),
        unit=unit_names()[series.steps.unit],
        first=labels[0],
        last=labels[-1],
        changed=", ".join(entry.counted.lower() for entry in changed),
        steady=", ".join(entry.counted.lower() for entry in steady),
    )


def report(run: Run, title: str, series: Series, result: TimeResult) -> str:
    size = tr("{count} features").format(count=figure(series.features))
    page, meanings = Page(run, series.layer, title, finding(series, result), size), _meanings()
    classes = pattern_classes(result)
    sites_map(page, series.sites, classes, tr("Each place's pattern over all the steps."))
    _strongest_places(page, series, result, classes)
    page.heading(tr("Patterns"))
    page.table(
        (tr("Pattern"), tr("Meaning"), tr("Places")),
        [(entry.label, meanings[entry.key.partition("_")[0]], entry.count) for entry in classes.entries],
        [entry.colour for entry in classes.entries],
        words=2,
    )
    _chart(page, series, result)
    analysed_section(page, series.table, counted=series.counted)

    page.heading(tr("Steps"))
    automatic = {
        True: tr("The step is the longest that gives at least ten, so that each holds many incidents."),
        False: tr("The steps are the panel's own periods, or longer ones if most places would have gaps."),
    }[series.counted]
    pooled = tr("Each test pools its step with the {count} before it, or with as many as there are.")
    sentences = [
        tr("You set the time step.") if run.integer("STEP") else automatic,
        pooled.format(count=run.integer("WINDOW") - 1) if run.integer("WINDOW") > 1 else "",
        tr(
            "Each step is tested on its own by exact Gi*, shuffling the places, so a rise everywhere at once makes no "
            "hot spot. A label of change needs a test of its own, of the closing steps against those before."
        ),
        tr("Tests that took random permutations: {count}.").format(count=figure(result.permuted))
        if result.permuted
        else "",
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
    opening = tr("Spots were found in each of {count} {unit}, from {first} to {last}, with {statistic}.")
    change = tr(
        "Change was tested by comparing each neighbourhood's standing in closing runs of steps with that before, "
        "allowing for serial correlation, and corrected for the runs and the places."
    )
    if series.counted:
        change = tr(
            "Change was tested by comparing each neighbourhood's share of its incidents in closing runs of steps with "
            "the map's, by a binomial tail that allows for repeats, and corrected for the runs and the places."
        )
    trend = tr("The trend is a Mann–Kendall test ({work}) on the z-scores, prewhitened for serial correlation.")
    unit, statistic = unit_names()[series.steps.unit], lisa.statistic_text(page, "g_star")
    return page.html(
        opening.format(count=len(labels), unit=unit, first=labels[0], last=labels[-1], statistic=statistic),
        methods_text(page, series.sites, series.layer.unit),
        tr("Each test pooled up to {count} steps.").format(count=run.integer("WINDOW"))
        if run.integer("WINDOW") > 1
        else "",
        tr("The p-values were those of the permutation test within each step."),
        counts_text(page) if series.counted else "",
        level_text(page, series.counted),
        change,
        trend.format(work=page.cite("trend")),
    )


def _strongest_places(page: Page, series: Series, result: TimeResult, classes: MapClasses) -> None:
    """The clearest change, or else the most extreme mean z, of each pattern first, and then the next best."""
    changed = np.isin(result.pattern, [entry.key for entry in classes.entries if is_change(entry.key)])
    strength = np.where(changed, -np.log(result.change_pvalue), 0) + 1e-6 * np.abs(np.nansum(result.z, axis=1))
    ranked = [strongest(np.where(entry.members, strength, np.nan)) for entry in classes.entries if entry.prominent]
    rows = [row for places in zip_longest(*ranked) for row in places if row is not None][: max(STRONGEST, len(ranked))]
    if series.sites.cells is not None:  # the next best would be the cell beside it
        rows = rows[: len(ranked)]
    if rows:
        page.heading(tr("Strongest places"))
        page.table(
            (tr("Place"), tr("Pattern"), tr("Hot steps"), tr("Change"), tr("Since"), tr("Adjusted p-value")),
            [
                (
                    series.sites.name(row),
                    classes.label_of(row),
                    result.hot_steps[row],
                    (times_text if series.counted else figure)(result.change[row]) if changed[row] else "–",
                    series.steps.labels()[-result.change_steps[row]] if changed[row] else "–",
                    p_text(result.change_pvalue[row]) if changed[row] else "–",
                )
                for row in rows
            ],
            [classes.swatch_of(row) for row in rows],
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
    lines = [(cold, legends.BLUE, tr("Cold spot")), (hot, legends.RED, tr("Hot spot"))]
    for line, colour, name in lines if cold.any() else lines[1:]:
        chart.line(steps, line, colour, 2)
        chart.points(steps, line, colour, 3 if len(steps) <= 40 else 1.2)
        chart.legend(colour, name)
    page.chart(chart, tr("How much of the map is significantly hot, and how much cold, at each step."))


def unit_names() -> dict[str, str]:
    return {
        "day": tr("days"),
        "week": tr("weeks"),
        "month": tr("months"),
        "quarter": tr("quarters"),
        "year": tr("years"),
    }


def _meanings() -> dict[str, str]:
    return {
        "intensifying": tr("A spot before, and clearly stronger since"),
        "persistent": tr("A spot in 90% of the steps, with no clear change"),
        "diminishing": tr("A spot before and still, but clearly weaker"),
        "consecutive": tr("Seldom a spot before, and clearly one for several steps"),
        "new": tr("Seldom a spot before, and clearly one in the last step"),
        "rising": tr("Clearly risen against the rest, but not a hot spot"),
        "sporadic": tr("A spot in the last step or in a third of them, with no clear change"),
        "oscillating": tr("Clearly a spot now, and once the opposite"),
        "historical": tr("A spot before, clearly weaker since, and no longer one"),
        "none": tr("Seldom a spot, and no clear rise"),
        "untested": tr("No value, or no neighbours"),
    }
