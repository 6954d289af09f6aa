"""The Analytic LISA report."""

from __future__ import annotations

import numpy as np

from ...core import LocalResult
from ...core.arrays import Array
from ...core.weights.recipe import Neighbourhood
from ..framework.run import Run
from ..framework.translation import tr
from ..inputs.layer import Layer
from ..styles import legends
from .chart import Chart
from .page import Page, figure


def finding(run: Run, statistic: str, result: LocalResult, classes: Array) -> str:
    alpha, tested = run.number("ALPHA"), int(np.sum(~np.isnan(result.pvalue)))
    counts = {label: int(np.sum(classes == key)) for key, (_, label) in legends.significant_classes(statistic).items()}
    values = {
        "count": figure(sum(counts.values())),
        "tested": figure(tested),
        "alpha": alpha,
        "raw": figure(np.sum(result.pvalue <= alpha)),
        "chance": figure(alpha * tested, 2),
        "classes": ", ".join(f"{label.lower()} ({figure(count)})" for label, count in counts.items() if count),
    }
    if any(counts.values()):
        first = tr("At the {alpha:g} level, {count} of the {tested} features stand out from chance: {classes}.")
    else:
        first = tr("None of the {tested} features stands out from chance at the {alpha:g} level.")
    if run.option("CORRECTION", range(5)) == 1:
        second = tr("With no correction for multiple testing, up to about {chance} would pass by chance alone.")
    else:
        second = tr(
            "This allows for testing so many places at once. Without that correction {raw} would pass, and chance "
            "alone would give up to about {chance}."
        )
    caveat = tr(
        "Bivariate Moran shows where the two fields coincide. It is no test of whether they are related: for that, "
        "use Constant-I resampling."
    )
    return f"{first} {second}".format(**values) + f" {caveat}" * bool(run.text("LAG_FIELD"))


def report(
    run: Run, layer: Layer, title: str, statistic: str, found: Neighbourhood, result: LocalResult, classes: Array
) -> str:
    page = Page(run, layer, title, finding(run, statistic, result, classes))
    looks = {**legends.significant_classes(statistic), **legends.untested_classes()}
    page.heading(tr("Classes"))
    page.table(
        (tr("Class"), tr("Code"), tr("Features")),
        [(label, key, np.sum(classes == key)) for key, (_, label) in looks.items()],
        [colour for colour, _ in looks.values()],
    )
    page.paragraph(
        {
            "exact": tr("The p-values are those of the permutation test, computed without simulation."),
            "beta": tr("The p-values are Kashlak and Yuan's beta bound on the permutation test."),
            "permutation": tr("The p-values come from random permutations."),
            "normal": tr("The p-values come from the normal approximation."),
        }[result.method]
    )
    if run.text("BASE_FIELD") and not run.text("LAG_FIELD"):
        page.paragraph(
            tr("For rates, no p-value is smaller than the chance of the neighbourhood's events under a constant risk.")
        )
    page.paragraph(
        tr(
            "Each place is compared with a map that has no pattern at all. On a map that is clustered as a whole, many "
            "places therefore pass. They show where the values are high or low together, not that those places are "
            "more clustered than the rest."
        )
    )

    page.heading(tr("Moran scatter plot"))
    tested = ~np.isnan(result.score)
    x, y = result.score[tested], result.lag[tested]
    chart = Chart(
        np.r_[x, 0], np.r_[y, 0], tr("Value, in standard deviations from the mean"), tr("Neighbours' mean"), 420
    )
    chart.vertical(0)
    chart.horizontal(0)
    for key, (colour, _) in reversed(looks.items()):
        shown = classes[tested] == key
        chart.points(x[shown], y[shown], colour, 4 if len(x) < 1000 else 2.2)
    slope, ends = float(np.mean(x * y)), np.array([x.min(), x.max()])
    chart.line(ends, np.clip(y.mean() + slope * ends, *chart.y_range))
    caption = tr(
        "Each point is a feature, coloured by its class. The line's slope, {slope:.3f}, is Moran's I for "
        "row-standardised weights."
    )
    page.chart(chart, caption.format(slope=slope))
    page.neighbours(found)
    return page.html()
