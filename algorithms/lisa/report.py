"""The Analytic LISA report, and the parts of it that the other local tests share."""

from __future__ import annotations

from statistics import NormalDist
from typing import Any, Callable

import numpy as np

from ...core import LocalResult
from ...core.arrays import Array
from ...core.counts.table import CountTable
from ...core.local.result import UNMARKED
from ...core.pvalues import ALTERNATIVES
from ...core.weights.recipe import Neighbourhood
from ..framework.figures import Many, figure, p_text, rate_base, rate_text
from ..framework.run import Run
from ..framework.translation import tr
from ..inputs.layer import Layer
from ..outputs.clusters import ClusterTable
from ..presentation import legends
from ..presentation.chart import Chart
from ..presentation.cluster_section import cluster_section, numbered
from ..presentation.counts_section import analysed_section
from ..presentation.page import Page, strongest
from .style import LisaMap

MOST_CATEGORIES = 30


def finding(run: Run, shown: LisaMap, rate: float | None) -> list[str]:
    """`rate` is the overall one, where there is a population."""
    found = tr(
        "At the {alpha:g} level, {count} of the {tested} features {count:stands|stand} out from chance: {classes}."
    )
    none = tr("None of the {tested} features stands out from chance at the {alpha:g} level.")
    paragraphs = tally(shown, found, none)
    if np.isin(shown.classes, UNMARKED).all():
        paragraphs[-1] += " " + tr("Global gamma test asks whether the map is clustered as a whole.")
    if rate is None:
        return paragraphs
    own_risk = tr(
        "The overall rate is {rate}. This test asks whether neighbours are alike, and not whether a place's own risk "
        "is raised: for that, use Cluster scan."
    )
    return [*paragraphs, own_risk.format(rate=rate_text(rate, rate))]


def tally(shown: LisaMap, found: str, none: str, leads: bool = True) -> list[str]:
    """One of the two sentences, filled in, with what the correction did; then what would have passed, if nothing did.

    `leads` tells whether the map can show what is unconfirmed.
    """
    counts = {
        label: np.sum(shown.classes == key) for key, (_, label) in legends.significant_classes(shown.statistic).items()
    }
    first = (found if any(counts.values()) else none).format(
        alpha=shown.alpha,
        count=Many(sum(counts.values())),
        tested=figure(np.sum(~np.isnan(shown.result.pvalue))),
        classes=", ".join(f"{label.lower()} ({figure(count)})" for label, count in counts.items() if count),
    )
    sentences = [first, correction_text(shown)]
    if leads and (tentative := sum(entry.count for entry in shown.shown.entries if entry.tentative)):
        text = tr("The map hatches {count:# more that passes|# more that pass} only at the 0.1 level.")
        if shown.shown.unconfirmed:
            text = tr("The map marks {count:it|them} as unconfirmed.")
        sentences.append(text.format(count=Many(tentative)))
    answer = " ".join(sentences)
    return [answer] if any(counts.values()) else [answer, _reach_text(shown)]


def _reach_text(shown: LisaMap) -> str:
    """What one place on its own would have needed."""
    tested = ~np.isnan(shown.result.pvalue)
    needed = shown.alpha / (1 if shown.correction == "none" else max(tested.sum(), 1))
    if shown.statistic not in ("moran", "g", "g_star") or not 0 < needed < 1:
        return tr("A lone place would have needed a p-value below {p}.").format(p=figure(needed, 1))
    size = np.median(shown.result.neighbour_count[tested]) + (shown.statistic == "g_star")
    text = tr(
        "The test could have found a place whose neighbours average about {reach:.1f} standard deviations from the "
        "mean."
    )
    return text.format(reach=-NormalDist().inv_cdf(needed / 2) / np.sqrt(size))


def correction_text(shown: LisaMap) -> str:
    raw, chance = int(shown.passes.sum()), shown.alpha * np.sum(~np.isnan(shown.result.pvalue))
    if shown.correction == "none":
        text = tr("There is no correction for multiple testing, so up to about {chance} would pass by chance alone.")
    elif raw <= chance:
        text = tr("Without the correction for multiple testing, {raw} would pass, which is no more than chance gives.")
    else:
        text = tr(
            "This allows for testing so many places at once. Without that correction, {raw} would pass, of which "
            "chance alone could account for about {chance}."
        )
    return text.format(raw=figure(raw), chance=figure(chance, 2))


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


def statistic_text(page: Page, statistic: str) -> str:
    name, work = {
        "moran": (tr("the local Moran statistic"), "lisa"),
        "geary": (tr("the local Geary statistic"), "lisa"),
        "g": (tr("the Getis–Ord Gi statistic"), "getis_ord"),
        "g_star": (tr("the Getis–Ord Gi* statistic"), "getis_ord"),
        "join_count": (tr("the local join count"), "joins"),
        "multivariate_geary": (tr("the multivariate local Geary statistic"), "multivariate"),
    }[statistic]
    return f"{name} ({page.cite(work)})"


def level_text(page: Page, alpha: float, correction: str, alternative: str = "two-sided") -> str:
    sides = tr("two-sided") if alternative == "two-sided" else tr("one-sided")
    if correction == "none":
        return tr("Tests were {sides} at the {alpha:g} level, with no correction for their number.").format(
            sides=sides, alpha=alpha
        )
    if correction == "bh":
        text = tr("Tests were {sides}, and the false discovery rate was held to {alpha:g} ({work}).")
        return text.format(sides=sides, alpha=alpha, work=page.cite("bh"))
    text = tr("Tests were {sides} at the {alpha:g} level, after the {name} correction for their number.")
    return text.format(sides=sides, alpha=alpha, name=page.run.label("CORRECTION"))


def rates_text(page: Page) -> str:
    text = tr(
        "Rates were standardised by empirical Bayes ({work}), and no p-value was taken to be smaller than the binomial "
        "chance of the neighbourhood's events."
    )
    return text.format(work=page.cite("rates"))


def map_caption(shown: LisaMap) -> str:
    if shown.shown.unconfirmed:
        return tr(
            "Nothing is significant after the correction. The hatched or hollow places pass only without it: they are "
            "leads, not findings."
        )
    return tr("The places that stand out from chance.")


def strongest_rows(shown: LisaMap) -> list[int]:
    """The significant features with the smallest p-values, or else the unconfirmed ones. z settles ties."""
    marked = ~np.isin(shown.classes, UNMARKED)
    strength = -np.log(shown.result.pvalue) + 1e-9 * np.abs(shown.result.z)
    return strongest(np.where(marked if marked.any() else shown.passes, strength, np.nan))


def strongest_places(page: Page, shown: LisaMap, name: Callable[[int], str], label: str, values: Array) -> None:
    if not (rows := strongest_rows(shown)):
        return
    result, adjusted = shown.result, shown.result.adjusted(shown.correction)
    columns: dict[str, Any] = {
        tr("Place"): [name(row) for row in rows],
        tr("Class"): [shown.shown.label_of(row) for row in rows],
        f"{label} ": values[rows],  # a field may have the name of another column
        tr("p-value"): map(p_text, result.pvalue[rows]),
        shown.p_label: map(p_text, adjusted[rows]),
    }
    page.heading(tr("Strongest places"))
    page.columns(columns, [shown.shown.swatch_of(row) for row in rows], words=2)


def report(
    run: Run,
    layer: Layer,
    title: str,
    subject: str,
    found: Neighbourhood,
    shown: LisaMap,
    table: ClusterTable,
    rate: float | None,
    counts: CountTable | None,
) -> str:
    page, result = Page(run, layer, title, finding(run, shown, rate)), shown.result
    page.map(layer.shapes, shown.shown, map_caption(shown), numbered(table))
    cluster_section(page, table)
    if result.category is not None:
        strongest_places(page, shown, layer.place_name, tr("Such neighbours"), result.statistic)
        _categories(page, result, result.category, shown.classes)
    elif shown.statistic == "multivariate_geary":
        strongest_places(page, shown, layer.place_name, tr("Statistic"), result.statistic)
        _likeness(page, shown)
    else:
        base = 1 if rate is None else rate_base(rate)
        label = subject if rate is None else tr("{rate} per {base}").format(rate=tr("Rate"), base=figure(base))
        strongest_places(page, shown, layer.place_name, label, np.asarray(result.value) * base)
        scatter_plot(page, shown)
    page.paragraph(
        tr(
            "Each place is compared with a map that has no pattern at all. On a map that is clustered as a whole, many "
            "places therefore pass. They show where like values lie together, not that those places are more clustered "
            "than the rest."
        )
    )
    if counts is not None:
        analysed_section(page, counts, run.text("BASE_FIELD"))
    page.neighbours(found)

    opening = tr("Local spatial association in {subject} was tested at {count} features with {statistic}.")
    detail = ""
    if result.method == "permutation":
        detail = tr("There were {count} of them.").format(count=figure(run.integer("PERMUTATIONS")))
    elif result.method == "beta":
        page.cite("bound")
    return page.html(
        opening.format(
            subject=subject,
            count=figure(np.sum(~np.isnan(result.pvalue))),
            statistic=statistic_text(page, shown.statistic),
        ),
        page.neighbours_text(found),
        rates_text(page) if run.text("BASE_FIELD") and not run.text("LAG_FIELD") else "",
        tr("One population served both dates.") if run.text("BASE_FIELD") and run.text("EARLIER_FIELD") else "",
        method_text(result),
        detail,
        level_text(page, shown.alpha, shown.correction, run.option("ALTERNATIVE", ALTERNATIVES)),
    )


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


def _likeness(page: Page, shown: LisaMap) -> None:
    page.heading(tr("Likeness to the neighbours"))
    x, y = shown.result.statistic, -np.log10(shown.result.pvalue)
    caption = tr(
        "Each point is a feature, coloured by its class. A feature with unusual values differs from most others, so "
        "it can be significantly like its neighbours at a larger statistic than an ordinary one."
    )
    page.chart(_points(x, y, tr("Multivariate Geary (small is alike)"), "−log₁₀ p", shown), caption)


def _points(x: Array, y: Array, x_label: str, y_label: str, shown: LisaMap) -> Chart:
    tested = ~np.isnan(x)
    chart = Chart([np.nanmin(x), np.nanmax(x), 0], [np.nanmin(y), np.nanmax(y), 0], x_label, y_label, 400)
    chart.vertical(0)
    chart.horizontal(0)
    for entry in shown.shown.bottom_up():
        chosen = tested & entry.members
        chart.points(x[chosen], y[chosen], entry.fill, 4 if tested.sum() < 1000 else 2.5, entry.edge)
    return chart


def scatter_plot(page: Page, shown: LisaMap) -> None:
    page.heading(tr("Moran scatter plot"))
    x, y = shown.result.score, shown.result.lag
    chart = _points(x, y, tr("Value, in standard deviations from the mean"), tr("Neighbours' mean"), shown)
    slope = float(np.nanmean(x * y))
    chart.straight_line(float(np.nanmean(y)), slope)
    caption = tr(
        "Each point is a place, coloured as on the map. The line's slope, {slope}, is Moran's I for row-standardised "
        "weights."
    )
    page.chart(chart, caption.format(slope=figure(round(slope, 3))))
