"""The report of hot spots over time."""

from __future__ import annotations

import numpy as np

from ...core import TimeResult
from ..framework.run import Run
from ..framework.translation import tr
from ..inputs.series import Series
from ..styles import legends
from .chart import Chart
from .hot_spots import scale_section
from .page import Page, figure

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
            "are: {patterns}. In the last step, {hot} places are hot and {cold} are cold."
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
    page.heading(tr("Patterns"))
    page.table(
        (tr("Pattern"), tr("Meaning"), tr("Places")),
        [(label, meanings[key.split("_")[0]], np.sum(result.pattern == key)) for key, (_, label) in looks.items()],
        [colour for colour, _ in looks.values()],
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
    page.paragraph(" ".join(filter(None, sentences)))
    page.paragraph(
        tr(
            "To play the layer of steps, open View → Panels → Temporal Controller, turn on animated navigation, and "
            "set the range to the layer's and the frames to the length of a step."
        )
    )
    scale_section(page, series.sites, series.layer.unit)
    return page.html()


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
