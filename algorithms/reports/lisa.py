"""The Analytic LISA report."""

from __future__ import annotations

import numpy as np

from ...core import LocalResult
from ...core.arrays import Array
from ...core.pvalues import CORRECTIONS
from ...core.weights.recipe import Neighbourhood
from ..framework.run import Run
from ..framework.translation import tr
from ..inputs.layer import Layer
from ..styles import legends
from .chart import Chart
from .page import Page, figure

MOST_CATEGORIES = 30


def finding(run: Run, statistic: str, result: LocalResult, classes: Array) -> str:
    counts = {key: int(np.sum(classes == key)) for key in legends.significant_classes(statistic)}
    found = tr("At the {alpha:g} level, {count} of the {tested} features stand out from chance: {classes}.")
    none = tr("None of the {tested} features stands out from chance at the {alpha:g} level.")
    caveat = tr(
        "Bivariate Moran shows where the two fields coincide. It is no test of whether they are related: for that, "
        "use Constant-I resampling."
    )
    bivariate = bool(run.text("LAG_FIELD")) and statistic == "moran"
    return tally(run, statistic, result, counts, found, none) + f" {caveat}" * bivariate


def tally(run: Run, statistic: str, result: LocalResult, counts: dict[str, int], found: str, none: str) -> str:
    """One of the two sentences, filled in, and what the correction did."""
    labels = {key: label for key, (_, label) in legends.significant_classes(statistic).items() if counts[key]}
    first = (found if labels else none).format(
        alpha=run.number("ALPHA"),
        count=figure(sum(counts[key] for key in labels)),
        tested=figure(np.sum(~np.isnan(result.pvalue))),
        classes=", ".join(f"{label.lower()} ({figure(counts[key])})" for key, label in labels.items()),
    )
    return f"{first} {correction_text(run, result)}"


def correction_text(run: Run, result: LocalResult) -> str:
    alpha, tested = run.number("ALPHA"), np.sum(~np.isnan(result.pvalue))
    if run.option("CORRECTION", CORRECTIONS) == "none":
        text = tr("With no correction for multiple testing, up to about {chance} would pass by chance alone.")
    else:
        text = tr(
            "This allows for testing so many places at once. Without that correction {raw} would pass, and chance "
            "alone would give up to about {chance}."
        )
    return text.format(raw=figure(np.sum(result.pvalue <= alpha)), chance=figure(alpha * tested, 2))


def method_text(result: LocalResult) -> str:
    if result.permuted:
        text = tr(
            "The p-values are those of the permutation test, computed without simulation for all but {count} of the "
            "features. Theirs could not be computed to within a few percent. They come from random permutations, as "
            "many as each needed, and can be as small as one in a million."
        )
        return text.format(count=figure(result.permuted))
    return {
        "exact": tr("The p-values are those of the permutation test, computed without simulation."),
        "beta": tr("The p-values are Kashlak and Yuan's beta bound on the permutation test."),
        "permutation": tr("The p-values come from random permutations."),
        "normal": tr("The p-values come from the normal approximation."),
    }[result.method]


def report(
    run: Run, layer: Layer, title: str, statistic: str, found: Neighbourhood, result: LocalResult, classes: Array
) -> str:
    page = Page(run, layer, title, finding(run, statistic, result, classes))
    looks = {**legends.significant_classes(statistic), **legends.untested_classes()}
    if not (classes == "outside").any():
        del looks["outside"]
    page.heading(tr("Classes"))
    page.table(
        (tr("Class"), tr("Code"), tr("Features")),
        [(label, key, np.sum(classes == key)) for key, (_, label) in looks.items()],
        [colour for colour, _ in looks.values()],
    )
    page.paragraph(method_text(result))
    if run.text("BASE_FIELD") and run.text("EARLIER_FIELD"):
        page.paragraph(
            tr(
                "The change is that of the rate, with the same population at both dates. No p-value is smaller than "
                "the chance that the neighbourhood's events fall on the two dates as they do."
            )
        )
    elif run.text("BASE_FIELD") and not run.text("LAG_FIELD"):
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

    if result.category is not None:
        _categories(page, result, result.category, classes)
    elif statistic == "multivariate_geary":
        _likeness(page, result, classes, looks)
    else:
        scatter_plot(page, result, classes, looks)
    page.neighbours(found)
    return page.html()


def _categories(page: Page, result: LocalResult, category: Array, classes: Array) -> None:
    tested = np.flatnonzero(~np.isnan(result.pvalue))
    names, code = np.unique(category[tested].astype(str), return_inverse=True)
    features, joins, links, clustered = (
        np.bincount(code, column[tested] * 1.0)
        for column in (np.ones(len(classes)), result.statistic, result.neighbour_count, classes == "cluster")
    )
    page.heading(tr("Categories"))
    page.table(
        (tr("Category"), tr("Features tested"), tr("Share of their neighbours that count"), tr("In a cluster")),
        [
            (str(names[row]), features[row], f"{joins[row] / links[row]:.0%}", clustered[row])
            for row in np.lexsort((-features, -clustered))[:MOST_CATEGORIES]
        ],
    )
    if len(names) > MOST_CATEGORIES:
        page.paragraph(tr("These are the {count} categories with the most clusters.").format(count=MOST_CATEGORIES))


def _likeness(page: Page, result: LocalResult, classes: Array, looks: dict[str, tuple[str, str]]) -> None:
    page.heading(tr("Likeness to the neighbours"))
    x, y = result.statistic, -np.log10(result.pvalue)
    chart = _points(x, y, tr("Multivariate Geary (small is alike)"), "−log₁₀ p", classes, looks)
    caption = tr(
        "Each point is a feature, coloured by its class. A feature with unusual values differs from most others, so "
        "it can be significantly like its neighbours at a larger statistic than an ordinary one."
    )
    page.chart(chart, caption)


def _points(x: Array, y: Array, x_label: str, y_label: str, classes: Array, looks: dict[str, tuple[str, str]]) -> Chart:
    tested = ~np.isnan(x)
    chart = Chart(np.r_[x[tested], 0], np.r_[y[tested], 0], x_label, y_label, 420)
    chart.vertical(0)
    chart.horizontal(0)
    for key, (colour, _) in reversed(looks.items()):
        shown = tested & (classes == key)
        chart.points(x[shown], y[shown], colour, 4 if tested.sum() < 1000 else 2.2)
    return chart


def scatter_plot(
    page: Page,
    result: LocalResult,
    classes: Array,
    looks: dict[str, tuple[str, str]],
    rows: Array | slice = slice(None),
) -> None:
    """Of these rows, with the line of them all."""
    page.heading(tr("Moran scatter plot"))
    labels = tr("Value, in standard deviations from the mean"), tr("Neighbours' mean")
    chart = _points(result.score[rows], result.lag[rows], *labels, classes[rows], looks)
    tested = ~np.isnan(result.score)
    x, y = result.score[tested], result.lag[tested]
    slope, ends = float(np.mean(x * y)), np.clip([x.min(), x.max()], *chart.x_range)
    chart.line(ends, np.clip(y.mean() + slope * ends, *chart.y_range))
    caption = tr(
        "Each point is a feature, coloured by its class. The line's slope, {slope:.3f}, is Moran's I for "
        "row-standardised weights."
    )
    page.chart(chart, caption.format(slope=slope))
