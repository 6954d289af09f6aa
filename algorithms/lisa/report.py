"""The Analytic LISA report, and the sentences on methods that the other local tests share."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...core import LocalResult
from ...core.counts.table import CountTable
from ...core.local.categories import category_totals
from ...core.local.statistics import JOIN_COUNT, MULTIVARIATE_GEARY
from ...core.weights.recipe import Neighbourhood
from ..framework.figures import figure, rate_base
from ..framework.run import Run
from ..framework.translation import tr
from ..inputs.layer import Layer
from ..outputs.clusters import ClusterTable
from ..presentation.cluster_section import cluster_section, numbered
from ..presentation.counts_section import analysed_section
from ..presentation.page import Page
from .field_names import FieldNames
from .sections import categories_table, likeness_plot, map_caption, scatter_plot, strongest_places
from .style import LisaMap

CORRECTION_NAMES = {"bonferroni": "Bonferroni", "holm": "Holm", "by": "Benjamini–Yekutieli"}


@dataclass(frozen=True)
class Analysis:
    """What Analytic LISA read, and what it found."""

    layer: Layer
    names: FieldNames
    neighbourhood: Neighbourhood
    shown: LisaMap
    clusters: ClusterTable
    counts: CountTable | None  # the events and the populations behind rates


def report(run: Run, title: str, finding: list[str], analysis: Analysis) -> str:
    """Return the report's HTML."""
    shown = analysis.shown
    page = Page(run, analysis.layer, title, finding)
    page.map(analysis.layer.shapes, shown.shown, map_caption(shown), numbered(analysis.clusters))
    cluster_section(page, analysis.clusters)
    _details(page, analysis)
    if shown.result.settings.seeks_clusters:
        page.paragraph(
            tr(
                "Each place is compared with a map that has no pattern at all. On a map that is clustered as a whole, "
                "many places therefore pass. They show where like values lie together, not that those places are more "
                "clustered than the rest."
            )
        )
    if analysis.counts is not None:
        analysed_section(page, analysis.counts, analysis.names.base)
    page.neighbours(analysis.neighbourhood)
    return page.html(*_methods(page, analysis))


def _details(page: Page, analysis: Analysis) -> None:
    """Add the strongest places, and the table or the plot that suits the statistic."""
    shown = analysis.shown
    result = shown.result
    place_name = analysis.layer.place_name
    if result.settings.statistic == JOIN_COUNT:
        strongest_places(page, shown, place_name, tr("Neighbours in the class"), result.statistic)
        categories_table(page, category_totals(result))
        return
    if result.settings.statistic == MULTIVARIATE_GEARY:
        strongest_places(page, shown, place_name, tr("Statistic"), result.statistic)
        likeness_plot(page, shown)
        return
    label = analysis.names.subject
    values = np.asarray(result.value)
    if result.overall_rate is not None:
        people = rate_base(result.overall_rate)
        label = tr("{rate} per {base}").format(rate=tr("Rate"), base=figure(people))
        values = values * people
    strongest_places(page, shown, place_name, label, values)
    scatter_plot(page, shown)


def _methods(page: Page, analysis: Analysis) -> list[str]:
    """Return the sentences of the methods paragraph."""
    result = analysis.shown.result
    settings = result.settings
    opening = tr("Local spatial association in {subject} was tested at {count} features with {statistic}.")
    statistic = statistic_text(page, settings.statistic.name)
    sentences = [
        opening.format(subject=analysis.names.subject, count=figure(result.tested_count), statistic=statistic),
        page.neighbours_text(analysis.neighbourhood),
    ]
    if settings.of_rates and not settings.bivariate:
        sentences.append(rates_text(page))
    if settings.of_rates and settings.of_change:
        sentences.append(tr("One population served both dates."))
    sentences.append(method_text(result))
    if result.method == "permutation":
        sentences.append(tr("There were {count} of them.").format(count=figure(settings.permutations)))
    if result.method == "beta":
        page.cite("bound")
    sentences.append(level_text(page, settings.alpha, settings.correction, settings.alternative))
    return sentences


def method_text(result: LocalResult) -> str:
    """Return how the p-values were found."""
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
    """Return the statistic's name with its source, which the page then lists."""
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
    """Return the tests' sides, their level and the correction for their number."""
    sides = tr("two-sided") if alternative == "two-sided" else tr("one-sided")
    if correction == "none":
        text = tr("Tests were {sides} at the {alpha:g} level, with no correction for their number.")
        return text.format(sides=sides, alpha=alpha)
    if correction == "bh":
        text = tr("Tests were {sides}, and the false discovery rate was held to {alpha:g} ({work}).")
        return text.format(sides=sides, alpha=alpha, work=page.cite("bh"))
    text = tr("Tests were {sides} at the {alpha:g} level, after the {name} correction for their number.")
    return text.format(sides=sides, alpha=alpha, name=CORRECTION_NAMES[correction])


def rates_text(page: Page) -> str:
    """Return how rates were tested."""
    text = tr(
        "Rates were standardised by empirical Bayes ({work}), and no p-value was taken to be smaller than the binomial "
        "chance of the neighbourhood's events."
    )
    return text.format(work=page.cite("rates"))
