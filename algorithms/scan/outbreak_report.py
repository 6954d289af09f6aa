"""The Outbreak scan report."""

from __future__ import annotations

import numpy as np

from ...core import OutbreakScan
from ..framework.figures import figure
from ..framework.run import Run
from ..framework.translation import tr
from ..hotspots.over_time_report import unit_names
from ..outputs.clusters import ClusterTable
from ..presentation import legends
from ..presentation.chart import INK, MUTED, Chart
from ..presentation.classes import MapClasses
from ..presentation.cluster_section import cluster_section, numbered
from ..presentation.counts_section import analysed_section
from ..presentation.page import Page
from .cases import DatedCases
from .cluster_report import TOLD, cluster_values, no_all_clear, others_text, risk_text, shared_methods

SHOWN_STEPS = 60  # before a cluster's run and after it, in its chart


def finding(given: DatedCases, scan: OutbreakScan, table: ClusterTable, in_doubt: bool) -> list[str]:
    """Return a paragraph for each outbreak. A run that is `in_doubt` gives no plain all-clear."""
    if scan.significant:
        told = range(min(scan.significant, TOLD))
        return [_outbreak_text(given, scan, table, index) for index in told] + others_text(scan)

    if in_doubt:
        sentences = [tr("No outbreak was found."), no_all_clear()]
    elif given.now:
        sentences = [tr("Nothing is unusual up to {day}.").format(day=given.days_of(slice(0, len(given.steps)))[1])]
    else:
        sentences = [tr("No outbreak was found.")]
    if scan.clusters:
        text = tr("The nearest to an outbreak ({name}) has {numbers}, which chance often gives ({p}).")
        sentences.append(text.format(**_values(given, scan, table, 0)))
    return [" ".join(sentences)]


def _values(given: DatedCases, scan: OutbreakScan, table: ClusterTable, index: int) -> dict[str, object]:
    cluster = scan.clusters[index]
    first, last = given.days_of(cluster.steps)
    values = cluster_values(table, index, cluster)
    text = tr("{observed} cases from {first} to {last}, where {usual} would be usual")
    return {**values, "numbers": text.format(first=first, last=last, **values)}


def _outbreak_text(given: DatedCases, scan: OutbreakScan, table: ClusterTable, index: int) -> str:
    text = tr(
        "{number}. {name}: {numbers}. Allowing for the search, the risk is {risk} times the usual (95% interval "
        "{risk_low} to {risk_high}; {p})."
    )
    if scan.clusters[index].usual == 0:  # the ratio is infinite, and only its lower limit means anything
        text = tr(
            "{number}. {name}: {numbers}. Allowing for the search, the risk is at least {risk_low} times the "
            "usual ({p})."
        )
    size = text.format(**_values(given, scan, table, index))
    if (step := scan.usual_since[index]) is not None:
        size += " " + tr("It seems to be over: since {day} its cases have been about as usual.").format(
            day=given.steps.starts[step]
        )
    robust_pvalue = scan.clusters[index].robust_pvalue
    if np.isnan(robust_pvalue):
        return size
    exceptional = robust_pvalue <= scan.alpha
    if given.now and exceptional:
        rarity = tr("It stands out from the ordinary bursts of other times, which would give one like it {often}.")
    elif given.now:
        rarity = tr("The ordinary bursts of other times give one like it {often}, so it may only be repeats.")
    elif exceptional:
        rarity = tr("It stands out from the ordinary bursts of other times.")
    else:
        rarity = tr("It does not stand out from the ordinary bursts of other times, so it may only be repeats.")
    return f"{size} {rarity.format(often=_how_often(given.recurrence(robust_pvalue)))}"


def _set_aside_text(given: DatedCases, scan: OutbreakScan) -> str:
    span = tr("{first} to {last}")
    spans = [span.format(first=first, last=last) for first, last in map(given.days_of, scan.set_aside)]
    text = tr("Bursts that were outbreaks themselves were left out of that comparison: {spans}.")
    return text.format(spans=", ".join(spans)) if spans else ""


def _how_often(days: float) -> str:
    if days >= 365_250:
        return tr("less than once in 1,000 years")
    if days >= 730:
        return tr("about once in {count} years").format(count=figure(float(f"{days / 365.25:.2g}")))
    if days >= 60:
        return tr("about once in {count} months").format(count=round(days / 30.44))
    return tr("about once in {count} days").format(count=max(round(days), 2))


def report(run: Run, title: str, given: DatedCases, scan: OutbreakScan, table: ClusterTable) -> str:
    page = Page(run, given.layer, title, finding(given, scan, table, bool(run.doubts)))
    labels = given.steps.labels()
    clusters = table.clusters
    keys = np.full(len(given.layer), "rest", dtype=object)
    for cluster, kind in reversed(list(zip(scan.clusters[: scan.significant], clusters.kind))):
        keys[cluster.rows] = kind
    looks = {**legends.outbreak_tiers(), "rest": (legends.GREY, tr("Elsewhere"))}
    page.map(
        given.layer.shapes,
        MapClasses.of(keys, looks, ["rest"]),
        tr("The features at the clusters' places, of any date."),
        numbered(table)[: scan.significant],
    )
    cluster_section(page, table)
    page.paragraph(
        tr(
            "p takes the cases to be independent. Robust p compares the cluster with the strongest ones of other times."
        ),
        _set_aside_text(given, scan),
        risk_text(),
    )
    for index, cluster in enumerate(scan.clusters[:TOLD]):
        shown = slice(max(cluster.steps.start - SHOWN_STEPS, 0), cluster.steps.stop + SHOWN_STEPS // 3)
        observed, usual = scan.observed[index, shown], scan.usual[index, shown]
        edges, during = np.arange(len(observed) + 1) - 0.5, np.zeros(len(labels), dtype=bool)
        during[cluster.steps] = True
        chart = Chart(
            edges, [0, max(observed.max(), usual.max())], "", tr("Cases"), 240, columns=labels[shown], whole=True
        )
        for colour, name, bars in (
            (MUTED, tr("Cases"), ~during[shown]),
            (legends.RED, tr("In the cluster"), during[shown]),
        ):
            chart.bars(edges, observed * bars, colour)
            chart.legend(colour, name)
        chart.line(edges[1:] - 0.5, usual, INK)
        chart.legend(INK, tr("Usual"))
        page.heading(f"{index + 1}. {table.name(index)}")
        page.chart(chart, tr("The cases at the cluster's places, step by step."))
    analysed_section(page, scan.counts)
    opening = tr("{cases} cases in {count} {unit} were scanned with circles, over runs of up to {longest} steps.")
    model = tr("Dates were shuffled among the cases, as in the space-time permutation model ({work}).")
    if run.text("BASE_FIELD"):
        model = tr("Cases were compared with those expected by the Poisson model ({work}).")
    return page.html(
        opening.format(
            cases=figure(scan.counts.total),
            count=len(labels),
            unit=unit_names()[given.steps.unit],
            longest=scan.max_steps,
        ),
        tr("Only runs that end at the last step were tried.") if given.now else "",
        model.format(work=page.cite("scan" if run.text("BASE_FIELD") else "outbreak")),
        tr("Each day was compared only with the same day of other weeks.") if scan.weekdays else "",
        tr("Blank cells were left out of the fit and of the simulated maps.") if scan.counts.blank.any() else "",
        ""
        if run.text("BASE_FIELD")
        else tr("Relative risks are cross-product ratios, against other places and times."),
        *shared_methods(scan),
    )
