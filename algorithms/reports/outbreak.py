"""The Outbreak scan report."""

from __future__ import annotations

import numpy as np

from ...core import OutbreakScan
from ..framework.figures import figure
from ..framework.run import Run
from ..framework.translation import tr
from ..inputs.cases import DatedCases
from ..outputs.clusters import ClusterTable
from ..styles import legends
from ..styles.classes import MapClasses
from .chart import INK, MUTED, Chart
from .clusters import cluster_section, numbered
from .over_time import unit_names
from .page import Page
from .scan import TOLD, cluster_values, others_text, risk_text, shared_methods

SHOWN_STEPS = 60  # before a cluster's run and after it, in its chart


def finding(given: DatedCases, scan: OutbreakScan, table: ClusterTable) -> list[str]:
    none = tr("Nothing is unusual up to {day}.").format(day=given.last) if given.now else tr("No outbreak was found.")
    numbers = tr("{observed} cases from {first} to {last}, where {expected} were expected")
    paragraphs = []
    for index, cluster in enumerate(scan.clusters[:TOLD]):
        first, last = given.days_of(cluster.steps)
        values = {**cluster_values(table, index, cluster), "first": first, "last": last}
        values["numbers"] = numbers.format(**values)
        if cluster.pvalue > scan.alpha:
            return [
                f"{none} "
                + tr("The nearest to an outbreak ({name}) has {numbers}, which chance often gives ({p}).").format(
                    **values
                )
            ]
        text = tr(
            "{number}. {name}: {numbers}. That is {risk} times the usual (95% interval {risk_low} to {risk_high}; {p})."
        )
        sentences = [text.format(**values)]
        if given.now:
            sentences.append(
                tr("Chance alone would give this {often}.").format(often=_how_often(given.recurrence(cluster.pvalue)))
            )
        if cluster.robust_pvalue <= scan.alpha:
            sentences.append(tr("It stands out even from the bursts of other times."))
        elif cluster.robust_pvalue > scan.alpha:
            sentences.append(tr("Bursts like it are common at other times, so it may only be repeats."))
        paragraphs.append(" ".join(sentences))
    return paragraphs + others_text(scan) if paragraphs else [none]


def _how_often(days: float) -> str:
    if days >= 365_250:
        return tr("less than once in 1,000 years")
    if days >= 730:
        return tr("about once in {count} years").format(count=figure(float(f"{days / 365.25:.2g}")))
    if days >= 60:
        return tr("about once in {count} months").format(count=round(days / 30.44))
    return tr("about once in {count} days").format(count=max(round(days), 2))


def report(run: Run, title: str, given: DatedCases, scan: OutbreakScan, table: ClusterTable) -> str:
    page, labels, clusters = (
        Page(run, given.layer, title, finding(given, scan, table)),
        given.steps.labels(),
        table.clusters,
    )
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
        risk_text(),
    )
    for index, cluster in enumerate(scan.clusters[:TOLD]):
        shown = slice(max(cluster.steps.start - SHOWN_STEPS, 0), cluster.steps.stop + SHOWN_STEPS // 3)
        observed, expected = scan.observed[index, shown], scan.expected[index, shown]
        edges, during = np.arange(len(observed) + 1) - 0.5, np.zeros(len(labels), dtype=bool)
        during[cluster.steps] = True
        chart = Chart(
            edges, [0, max(observed.max(), expected.max())], "", tr("Cases"), 240, columns=labels[shown], whole=True
        )
        for colour, name, bars in (
            (MUTED, tr("Cases"), ~during[shown]),
            (legends.RED, tr("In the cluster"), during[shown]),
        ):
            chart.bars(edges, observed * bars, colour)
            chart.legend(colour, name)
        chart.line(edges[1:] - 0.5, expected, INK)
        chart.legend(INK, tr("Expected"))
        page.heading(f"{index + 1}. {table.name(index)}")
        page.chart(chart, tr("The cases at the cluster's places, step by step."))
    opening = tr("{cases} cases in {count} {unit} were scanned with circles, over runs of up to {longest} steps.")
    model = tr("Dates were shuffled among the cases, as in the space-time permutation model ({work}).")
    if run.text("BASE_FIELD"):
        model = tr("Cases were compared with those expected by the Poisson model ({work}).")
    return page.html(
        opening.format(
            cases=figure(given.total), count=len(labels), unit=unit_names()[given.steps.unit], longest=scan.max_steps
        ),
        tr("Only runs that end at the last step were tried.") if given.now else "",
        model.format(work=page.cite("scan" if run.text("BASE_FIELD") else "outbreak")),
        tr("They were kept within their weekday.") if given.cycle > 1 and not run.text("BASE_FIELD") else "",
        *shared_methods(scan),
    )
