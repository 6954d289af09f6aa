"""The report of hot spots from points."""

from __future__ import annotations

import numpy as np

from ...core.arrays import Array
from ...core.hotspots.spots import needed_count, windows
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
from .scale_report import counts_text, level_text, methods_text, scale_section, sites_map
from .style import SHARES, SpotMap


def finding(counted: Counted, shown: SpotMap, table: ClusterTable) -> str:
    counts, areas = np.nan_to_num(counted.totals()[:, 0]), counted.sites.areas * counted.sites.usable
    hot, cold = (int(np.sum(table.clusters.kind == kind)) for kind in ("hot", "cold"))
    marked, peaks = shown.test.classes == "hot", int(shown.spots.peak.sum())
    if hot:
        first = table.texts(0)
        text = tr(
            "{hot:There is one hot spot. It holds|There are # hot spots. They hold} {points:.0%} of the incidents on "
            "{share:.0%} of the area."
        )
        top = tr("No. 1 ({name}) has {count} incidents on {area}, where {expected} were expected.")
        shares = {"points": counts[marked].sum() / counts.sum(), "share": areas[marked].sum() / areas.sum()}
        sentences = [text.format(hot=Many(hot), **shares), top.format(name=table.name(0), **first)]
    elif shown.against_risk:
        sentences = [tr("No area has clearly more incidents than expected.")]
    else:
        sentences = [tr("No area has clearly more incidents than the average.")]
    if not hot:
        usual = np.nanmedian(
            (windows(counted.sites.weights).matrix @ np.nan_to_num(shown.spots.expected))[counted.sites.usable]
        )
        needed = needed_count(usual, shown.test.alpha / counted.sites.usable.sum())
        reach = tr("The test could have found about {needed} incidents where {usual} are expected.")
        sentences.append(reach.format(needed=figure(needed), usual=figure(usual, 2)))
    if peaks:
        text = tr(
            "{peaks:There is one peak, a single spot|There are # peaks, single spots} with {count} incidents in all."
        )
        text = text.format(peaks=Many(peaks), count=figure(counts[shown.spots.peak].sum()))
        sentences.insert(len(sentences) if hot else 0, text)
    if cold:
        sentences.append(tr("{cold:There is one cold spot|There are # cold spots}.").format(cold=Many(cold)))
    return " ".join(sentences)


def report(run: Run, layer: Layer, title: str, counted: Counted, shown: SpotMap, table: ClusterTable) -> str:
    page = Page(run, layer, title, finding(counted, shown, table))
    sites, counts = counted.sites, counted.totals()[:, 0]
    caption = tr("The study area. A place's colour is for the incidents in and around it.")
    sites_map(page, sites, shown.classes, caption, numbered(table))
    cluster_section(page, table)
    if peaks := strongest(np.where(shown.spots.peak, counts, np.nan)):
        page.heading(tr("Largest peaks"))
        rows = [(sites.name(row), counts[row], figure(shown.spots.expected[row], 2)) for row in peaks]
        page.table((tr("Where"), tr("Incidents"), tr("Expected")), rows)
    page.heading(tr("Where to go first"))
    page.paragraph(tr("The layer's style “Priority” ranks places more finely than the test can. It is no test."))
    text = tr("First {share:.0%} of the area")
    firsts = [
        Entry(share, colour, text.format(share=share), shown.priority <= share, True)
        for share, colour in SHARES.items()
    ]
    _tally(page, sites, counts, MapClasses(firsts))
    page.heading(tr("The map's classes"))
    _tally(page, sites, counts, shown.classes)
    risk = tr("A hot spot has more incidents, in and around it, than its share of those at risk would give.")
    plain = tr(
        "A hot spot shows where incidents are many, which may simply be where people are. To allow for that, give "
        "background points, or count in polygons that have a population."
    )
    inside, outside = figure(np.sum(counted.site >= 0)), figure(np.sum(counted.site < 0))
    page.paragraph(
        tr("Points counted: {inside}. Outside the study area: {outside}.").format(inside=inside, outside=outside),
        risk if shown.against_risk else plain,
    )
    scale_section(page, sites, layer.unit)
    return page.html(
        tr("Hot spots were found with {statistic}.").format(statistic=lisa.statistic_text(page, "g_star")),
        methods_text(page, sites, layer.unit),
        counts_text(page),
        lisa.method_text(shown.spots.test),
        level_text(page, counted=True),
    )


def _tally(page: Page, sites: Sites, counts: Array, classes: MapClasses) -> None:
    rows = []
    for entry in classes.entries:
        area, found = area_text(sites.areas[entry.members].sum(), page.layer.unit), np.nansum(counts[entry.members])
        rows.append((entry.label, entry.count, area, found, f"{found / np.nansum(counts):.0%}"))
    header = (tr("Class"), tr("Cells") if sites.cells else tr("Polygons"), tr("Area"), tr("Incidents"), tr("Share"))
    page.table(header, rows, [entry.colour for entry in classes.entries])
