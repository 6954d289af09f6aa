"""The report of hot spots from points."""

from __future__ import annotations

import numpy as np

from ...core import Spots
from ...core.arrays import Array
from ..framework.figures import Many, area_text, figure
from ..framework.run import Run
from ..framework.translation import tr
from ..inputs.layer import Layer
from ..inputs.sites import Sites
from ..lisa import report as lisa
from ..outputs.clusters import ClusterTable
from ..presentation.classes import Entry, MapClasses
from ..presentation.cluster_section import cluster_section, numbered
from ..presentation.page import Page, strongest
from .incidents import Counted
from .scale_report import counts_text, level_text, methods_text, one_side_text, scale_section, sites_map
from .style import SHARES, SpotMap


def finding(sites: Sites, shown: SpotMap, table: ClusterTable) -> list[str]:
    """Return what was found, and then what the test counted and could have found, as two paragraphs."""
    spots = shown.spots
    if spots.hot_count:
        answer = [_hot_text(sites, spots, table), _peaks_text(spots)]
    else:
        answer = [_peaks_text(spots), _no_hot_text(shown)]
    if spots.cold_count:
        text = tr("{cold:There is one cold spot|There are # cold spots}.")
        answer.append(text.format(cold=_cluster_count(table, "cold")))
    scope = [_significant_text(spots), one_side_text(spots.settings), _detectable_text(spots)]
    paragraphs = [" ".join(filter(None, sentences)) for sentences in (answer, scope)]
    return list(filter(None, paragraphs))


def _cluster_count(table: ClusterTable, kind: str) -> Many:
    """Return the number of hot clusters, or of cold ones."""
    return Many(np.sum(table.clusters.kind == kind))


def _hot_text(sites: Sites, spots: Spots, table: ClusterTable) -> str:
    """Return how many hot spots there are, how much they hold, and what the first one has."""
    text = tr(
        "{hot:There is one hot spot. It holds|There are # hot spots. They hold} {points:.0%} of the incidents on "
        "{share:.0%} of the area."
    )
    overall = text.format(
        hot=_cluster_count(table, "hot"), points=spots.hot_share(spots.counts), share=spots.hot_share(sites.areas)
    )
    text = tr("No. 1 ({name}) has {count} incidents on {area}, where {expected} were expected.")
    first = text.format(name=table.name(0), **table.texts(0))
    return f"{overall} {first}"


def _no_hot_text(shown: SpotMap) -> str:
    """Return that there is no hot spot. A peak does have more incidents, so after one the sentence is narrower."""
    if shown.spots.peak_count:
        return tr("No wider area is a hot spot.")
    if shown.against_risk:
        return tr("No area has clearly more incidents than expected.")
    return tr("No area has clearly more incidents than the average.")


def _peaks_text(spots: Spots) -> str:
    """Return how many peaks there are and what they hold, if there are any."""
    if not spots.peak_count:
        return ""
    text = tr("{peaks:There is one peak, a single spot|There are # peaks, single spots} with {count} incidents in all.")
    return text.format(peaks=Many(spots.peak_count), count=figure(spots.counts[spots.peak].sum()))


def _significant_text(spots: Spots) -> str:
    """Return how many places are significant, if any is, and how many chance would give without a correction."""
    if not spots.significant_count:
        return ""
    alpha = spots.settings.alpha
    text = tr("At the {alpha:g} level, {count} of the {tested} places {count:is|are} significant.")
    sentence = text.format(alpha=alpha, count=Many(spots.significant_count), tested=figure(spots.tested_count))
    if spots.settings.correction != "none":
        return sentence
    text = tr("There is no correction for multiple testing, so up to about {chance} would pass by chance alone.")
    return f"{sentence} {text.format(chance=figure(alpha * spots.tested_count, 2))}"


def _detectable_text(spots: Spots) -> str:
    """Return what the test could have found, if that is known."""
    if spots.detectable is None:
        return ""
    text = tr(
        "The test could have found a hot spot of about {count} incidents where {expected} are expected, spread over a "
        "typical place and its neighbours."
    )
    return text.format(count=figure(spots.detectable.count, 2), expected=figure(spots.detectable.expected, 2))


def report(run: Run, layer: Layer, title: str, counted: Counted, shown: SpotMap, table: ClusterTable) -> str:
    """Return the report as HTML."""
    sites = counted.sites
    spots = shown.spots
    page = Page(run, layer, title, finding(sites, shown, table))
    caption = tr("The study area. A place's colour is for the incidents in and around it.")
    sites_map(page, sites, shown.classes, caption, numbered(table))
    cluster_section(page, table)
    _peaks_section(page, sites, spots)
    _priority_section(page, sites, shown)
    _classes_section(page, counted, shown)
    scale_section(page, sites, layer.unit)
    return page.html(
        tr("Hot spots were found with {statistic}.").format(statistic=lisa.statistic_text(page, "g_star")),
        methods_text(sites, layer.unit, counted=True),
        counts_text(page, spots.settings),
        lisa.method_text(spots.test),
        level_text(page, spots.settings),
    )


def _peaks_section(page: Page, sites: Sites, spots: Spots) -> None:
    """List the largest peaks, if there are any."""
    peaks = strongest(np.where(spots.peak, spots.counts, np.nan))
    if peaks:
        page.heading(tr("Largest peaks"))
        rows = [(sites.name(row), spots.counts[row], figure(spots.expected[row], 2)) for row in peaks]
        page.table((tr("Where"), tr("Incidents"), tr("Expected")), rows)


def _priority_section(page: Page, sites: Sites, shown: SpotMap) -> None:
    """Tabulate the places that come first. Unlike the legend's classes, each row takes in those before it."""
    page.heading(tr("Where to go first"))
    page.paragraph(tr("The layer's style “Priority” ranks places more finely than the test can. It is no test."))
    label = tr("First {share:.0%} of the area")
    entries = [
        Entry(share, colour, label.format(share=share), shown.priority <= share, prominent=True)
        for share, colour in SHARES.items()
    ]
    _tally(page, sites, shown.spots.counts, MapClasses(entries))


def _classes_section(page: Page, counted: Counted, shown: SpotMap) -> None:
    """Tabulate the legend's classes, and say what a hot spot means."""
    page.heading(tr("The map's classes"))
    _tally(page, counted.sites, shown.spots.counts, shown.classes)
    if shown.against_risk:
        meaning = tr("A hot spot has more incidents, in and around it, than its share of those at risk would give.")
    else:
        meaning = tr(
            "A hot spot shows where incidents are many, which may simply be where people are. To allow for that, give "
            "background points, or count in polygons that have a population."
        )
    text = tr("Points counted: {inside}. Outside the study area: {outside}.")
    inside = counted.site >= 0
    page.paragraph(text.format(inside=figure(inside.sum()), outside=figure(np.sum(~inside))), meaning)


def _tally(page: Page, sites: Sites, counts: Array, classes: MapClasses) -> None:
    """Add a table of the places, the area and the incidents of each class."""
    rows = []
    for entry in classes.entries:
        area = area_text(sites.areas[entry.members].sum(), page.layer.unit)
        incidents = np.nansum(counts[entry.members])
        rows.append((entry.label, entry.count, area, incidents, f"{incidents / np.nansum(counts):.0%}"))
    header = (tr("Class"), tr("Cells") if sites.cells else tr("Polygons"), tr("Area"), tr("Incidents"), tr("Share"))
    page.table(header, rows, [entry.colour for entry in classes.entries])
