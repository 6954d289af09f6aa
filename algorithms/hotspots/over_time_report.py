"""The report of hot spots over time."""

from __future__ import annotations

from itertools import zip_longest

import numpy as np

from ...core import TimeResult
from ...core.arrays import Array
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
from .scale_report import counts_text, level_text, methods_text, one_side_text, scale_section, sites_map
from .series import Series


def finding(series: Series, result: TimeResult) -> str:
    """Return the patterns that were found, with the legend's counts, and the side that was not tested."""
    entries = [entry for entry in pattern_classes(result).entries if entry.prominent]
    changed = ", ".join(entry.counted.lower() for entry in entries if is_change(entry.key))
    steady = ", ".join(entry.counted.lower() for entry in entries if not is_change(entry.key))

    if changed:
        opening = tr("Over {steps} {unit}, from {first} to {last}, these changed clearly against the rest: {changed}.")
    elif result.change_side.any():
        opening = tr("Over {steps} {unit}, from {first} to {last}, no spot clearly appeared, grew or faded.")
    else:
        opening = tr("Over {steps} {unit}, from {first} to {last}, no place changed clearly against the rest.")
    sentences = [opening.format(steps=len(series.steps), changed=changed, **_period_words(series))]

    if steady:
        sentences.append(tr("Spots with no pattern of change: {steady}.").format(steady=steady))
    if not entries:
        both_sides = tr("No place is a lasting hot or cold spot.")
        sentences.append(both_sides if result.settings.cold else tr("No place is a lasting hot spot."))
    if result.unmarked_falls:
        text = tr("Places whose neighbourhood fell clearly, but which have no pattern of change: {count}.")
        sentences.append(text.format(count=figure(result.unmarked_falls)))
    if series.sites.cells and (entries or result.unmarked_falls):
        sentences.append(tr("The counts are of cells."))
    if entries and result.settings.correction == "none":
        sentences.append(tr("There is no correction for multiple testing, so chance alone gives some patterns."))
    sentences.append(one_side_text(result.settings))
    return " ".join(filter(None, sentences))


def _period_words(series: Series) -> dict[str, str]:
    """Return the unit of the steps, and the first and the last of them, by their placeholders."""
    labels = series.steps.labels()
    return {"unit": unit_names()[series.steps.unit], "first": labels[0], "last": labels[-1]}


def report(run: Run, title: str, series: Series, result: TimeResult) -> str:
    """Return the report as HTML."""
    size = tr("{count} features").format(count=figure(series.features))
    page = Page(run, series.layer, title, finding(series, result), size)
    classes = pattern_classes(result)
    sites_map(page, series.sites, classes, tr("Each place's pattern over all the steps."))
    _strongest_section(page, series, result, classes)
    _patterns_section(page, classes)
    _chart_section(page, series, result)
    analysed_section(page, series.table, counted=series.counted)
    _steps_section(page, series, result)
    scale_section(page, series.sites, series.layer.unit)
    return page.html(*_methods(page, series, result))


def _strongest_section(page: Page, series: Series, result: TimeResult, classes: MapClasses) -> None:
    """List the strongest places of each pattern, if there are any."""
    rows = _strongest_rows(result, classes, one_each=series.sites.cells is not None)
    if not rows:
        return
    labels = series.steps.labels()
    changed = result.changed
    change_text = times_text if result.change_is_ratio else figure
    lines = []
    for row in rows:
        change = ["–", "–", "–"]
        if changed[row]:
            since = labels[-result.change_steps[row]]
            change = [change_text(result.change[row]), since, p_text(result.change_pvalue[row])]
        lines.append((series.sites.name(row), classes.label_of(row), result.hot_steps[row], *change))
    page.heading(tr("Strongest places"))
    header = (tr("Place"), tr("Pattern"), tr("Hot steps"), tr("Change"), tr("Since"), tr("Adjusted p-value"))
    page.table(header, lines, [classes.swatch_of(row) for row in rows], words=2)


def _strongest_rows(result: TimeResult, classes: MapClasses, one_each: bool) -> list[int]:
    """Return the place of each pattern with the clearest change, or else the most extreme z; and then the next best.

    On a grid the next best would be the cell beside the best, so it takes only `one_each`.
    """
    clearness = np.where(result.changed, -np.log(result.change_pvalue), 0)
    strength = clearness + 1e-6 * np.abs(np.nansum(result.z, axis=1))
    by_pattern = [strongest(np.where(entry.members, strength, np.nan)) for entry in classes.entries if entry.prominent]
    in_turn = [row for of_one_rank in zip_longest(*by_pattern) for row in of_one_rank if row is not None]
    return in_turn[: len(by_pattern) if one_each else max(STRONGEST, len(by_pattern))]


def _patterns_section(page: Page, classes: MapClasses) -> None:
    """Tabulate the legend's patterns, with their meanings and their counts."""
    meanings = _meanings()
    rows = [(entry.label, meanings[entry.key.partition("_")[0]], entry.count) for entry in classes.entries]
    page.heading(tr("Patterns"))
    header = (tr("Pattern"), tr("Meaning"), tr("Places"))
    page.table(header, rows, [entry.colour for entry in classes.entries], words=2)


def _chart_section(page: Page, series: Series, result: TimeResult) -> None:
    """Chart how much of the map is hot at each step, and how much cold if that was tested."""
    sizes, size_label = _place_sizes(series)
    hot = sizes @ (result.spot == 1)
    cold = sizes @ (result.spot == -1)
    lines = [(hot, legends.RED, tr("Hot spot"))]
    if cold.any():
        lines.insert(0, (cold, legends.BLUE, tr("Cold spot")))

    steps = np.arange(len(hot))
    top = max(hot.max(), cold.max()) or sizes.sum()
    chart = Chart([-0.5, len(steps) - 0.5], [0, top], "", size_label, columns=series.steps.labels())
    for line, colour, name in lines:
        chart.line(steps, line, colour, 2)
        chart.points(steps, line, colour, 3 if len(steps) <= 40 else 1.2)
        chart.legend(colour, name)
    if result.settings.cold:
        page.heading(tr("Hot and cold by step"))
        page.chart(chart, tr("How much of the map is significantly hot, and how much cold, at each step."))
    else:
        page.heading(tr("Hot spots by step"))
        page.chart(chart, tr("How much of the map is significantly hot at each step."))


def _place_sizes(series: Series) -> tuple[Array, str]:
    """Return what each place adds to the chart, and the label of that axis."""
    areas = series.sites.areas
    if not areas.any():
        return np.ones(len(areas)), tr("Places")
    if series.layer.unit == "m":
        return areas / 1e6, tr("Area in km²")
    return 100 * areas / areas.sum(), tr("Share of the area in %")


def _steps_section(page: Page, series: Series, result: TimeResult) -> None:
    """Say how the steps were chosen and tested, and how to play them."""
    if not series.steps.automatic:
        sentences = [tr("You set the time step.")]
    elif series.counted:
        sentences = [tr("The step is the longest that gives at least ten, so that each holds many incidents.")]
    else:
        sentences = [tr("The steps are the panel's own periods, or longer ones if most places would have gaps.")]
    if result.settings.window > 1:
        text = tr("Each test pools its step with the {count} before it, or with as many as there are.")
        sentences.append(text.format(count=result.settings.window - 1))
    sentences.append(
        tr(
            "Each step is tested on its own by exact Gi*, shuffling the places, so a rise everywhere at once makes no "
            "hot spot. A label of change needs a test of its own, of the closing steps against those before."
        )
    )
    if result.permuted:
        sentences.append(tr("Tests that took random permutations: {count}.").format(count=figure(result.permuted)))
    page.heading(tr("Steps"))
    page.paragraph(*sentences)
    page.paragraph(
        tr(
            "To play the layer of steps, show it instead of the patterns. Open View → Panels → Temporal Controller, "
            "turn on animated navigation, and set the range to the layer's and the frames to the length of a step."
        )
    )


def _methods(page: Page, series: Series, result: TimeResult) -> list[str]:
    """Return the sentences of the methods paragraph. Those that do not apply are empty."""
    settings = result.settings
    opening = tr("Spots were found in each of {count} {unit}, from {first} to {last}, with {statistic}.")
    pooling = tr("Each test pooled up to {count} steps.")
    trend = tr("The trend is a Mann–Kendall test ({work}) on the z-scores, prewhitened for serial correlation.")
    return [
        opening.format(count=len(series.steps), statistic=lisa.statistic_text(page, "g_star"), **_period_words(series)),
        methods_text(series.sites, series.layer.unit, series.counted),
        pooling.format(count=settings.window) if settings.window > 1 else "",
        tr("The p-values were those of the permutation test within each step."),
        counts_text(page, settings) if settings.counts else "",
        level_text(page, settings),
        _change_text(result),
        trend.format(work=page.cite("trend")),
    ]


def _change_text(result: TimeResult) -> str:
    """Return which test of change was used, and what it was corrected for."""
    if result.change_is_ratio:
        test = tr(
            "Change was tested by comparing each neighbourhood's share of its incidents in closing runs of steps with "
            "the map's, by a binomial tail that allows for repeats."
        )
    else:
        test = tr(
            "Change was tested by comparing each neighbourhood's standing in closing runs of steps with that before, "
            "allowing for serial correlation."
        )
    if result.settings.correction == "none":
        correction = tr("That test was two-sided, and corrected for the runs but not for the places.")
    else:
        correction = tr("That test was two-sided, and corrected for the runs and the places.")
    return f"{test} {correction}"


def unit_names() -> dict[str, str]:
    """Return the plural of each unit of time."""
    return {
        "day": tr("days"),
        "week": tr("weeks"),
        "month": tr("months"),
        "quarter": tr("quarters"),
        "year": tr("years"),
    }


def _meanings() -> dict[str, str]:
    """Return what each kind of pattern means."""
    return {
        "intensifying": tr("A spot before, and clearly stronger since"),
        "persistent": tr("A spot in 90% of the steps, and not clearly weaker"),
        "diminishing": tr("A spot before and still, but clearly weaker"),
        "consecutive": tr("Seldom a spot before, and clearly one for several steps"),
        "new": tr("Seldom a spot before, and clearly one in the last step"),
        "rising": tr("Clearly risen against the rest, but not a hot spot"),
        "sporadic": tr("A spot in the last step or in a third of them, with no other pattern"),
        "oscillating": tr("Clearly a spot now, and once the opposite"),
        "historical": tr("A spot before, clearly weaker since, and no longer one"),
        "none": tr("Seldom a spot, and no clear rise"),
        "untested": tr("No value, or no neighbours"),
    }
