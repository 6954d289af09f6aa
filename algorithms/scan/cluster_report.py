"""The Cluster scan report, and the parts of it that the outbreak scan shares."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...core import ClusterScan, ScanCluster
from ...core.arrays import Array
from ...core.scan.clusters import least_ratio
from ...core.scan.likelihood import Likelihood
from ...core.scan.result import ScanResult
from ..framework.figures import Many, figure, p_clause, rate_base
from ..framework.run import Run
from ..framework.translation import tr
from ..inputs.layer import Layer
from ..outputs.clusters import ClusterTable
from ..presentation.cluster_section import cluster_section, numbered
from ..presentation.counts_section import analysed_section
from ..presentation.page import Page
from .style import ScanMap

TOLD = 5  # clusters that get a sentence
EXPECTED_LIKE = 3  # a base whose total is within this factor of the cases' is taken for expected cases


@dataclass(frozen=True)
class Rates:
    cases: Array
    size: Array  # each row's population, or its cases and controls; NaN if it takes no part
    paired: bool

    def text(self, cluster: ScanCluster) -> str:
        """Crude ones, of the cluster and of the rest; nothing if the base is expected cases."""
        cases, size = np.nansum(self.cases + 0 * self.size), np.nansum(self.size)
        if not self.paired and size < EXPECTED_LIKE * cases:
            return ""
        per, inside = rate_base(cases / size), self.size[cluster.rows].sum()
        rates = cluster.observed / inside * per, (cases - cluster.observed) / (size - inside) * per
        text = tr("The rate there is {inside} per {base}, against {outside} elsewhere.")
        return text.format(inside=figure(rates[0], 3), outside=figure(rates[1], 3), base=figure(per))


def cluster_values(table: ClusterTable, index: int, cluster: ScanCluster) -> dict[str, object]:
    """For a sentence."""
    three = {name: figure(getattr(cluster, name), 3) for name in ("expected", "usual", "risk", "risk_low", "risk_high")}
    return {
        **three,
        "number": index + 1,
        "name": table.name(index),
        "observed": figure(cluster.observed),
        "p": p_clause(cluster.pvalue),
    }


def finding(scan: ClusterScan, table: ClusterTable, rates: Rates, in_doubt: bool) -> list[str]:
    """Return a paragraph for each cluster. A run that is `in_doubt` gives no plain all-clear."""
    caution = [no_all_clear()] if in_doubt else []
    if not scan.clusters:
        return [tr("No circle departs from what is expected."), *caution]
    if not scan.significant:
        text = tr(
            "No cluster was found. The nearest to one ({name}) has {observed} cases where {expected} were expected, "
            "which chance often gives ({p})."
        )
        reach = tr(
            "The scan could have found about {times:.1f} times the risk in a circle with a twentieth of the cases."
        )
        total = float(np.nansum(scan.expected))
        times = needed_cases(scan, total, total / 20) / (total / 20)
        return [text.format(**cluster_values(table, 0, scan.clusters[0])), *(caution or [reach.format(times=times)])]
    numbers = tr(
        "{observed} cases where {expected} were expected, and {risk} times the risk elsewhere (95% interval "
        "{risk_low} to {risk_high}; {p})."
    )
    paragraphs = []
    for index, cluster in enumerate(scan.clusters[:TOLD]):
        where = (
            tr("{number}. Risk is raised: {name}.")
            if cluster.observed > cluster.expected
            else tr("{number}. Risk is lowered: {name}.")
        )
        tier = tr("Places differ this much anyway, so the circle itself may mean little.")
        if cluster.robust_pvalue <= scan.alpha:
            tier = tr(
                "That is more than places would give if each differed independently, though a gradual change of risk "
                "across the map could give it."
            )
        text = f"{where} {numbers}".format(**cluster_values(table, index, cluster))
        paragraphs.append(" ".join(filter(None, (text, rates.text(cluster), tier))))
    return paragraphs + others_text(scan)


def no_all_clear() -> str:
    return tr("This is no all-clear, because the warnings put it in doubt.")


def others_text(scan: ScanResult) -> list[str]:
    more = len(scan.clusters) - TOLD
    text = tr("{count:There is one more cluster|There are # more clusters}.")
    return [text.format(count=Many(more))] if more > 0 else []


def needed_cases(scan: ScanResult, total: float, expected: float) -> float:
    """About how many cases a window needs in order to pass, among so many in all."""
    cases = np.geomspace(expected, total, 2000)
    passes = Likelihood(total).ratio(cases, np.full(len(cases), expected)) >= least_ratio(scan.null, scan.alpha)
    return float(np.ceil(cases[passes].min(initial=total)))


def report(run: Run, layer: Layer, title: str, shown: ScanMap, table: ClusterTable, rates: Rates) -> str:
    scan = shown.scan
    page = Page(run, layer, title, finding(scan, table, rates, bool(run.doubts)))
    page.map(layer.shapes, shown.tiers, tr("The clusters."), numbered(table) if scan.significant else ())
    cluster_section(page, table)
    page.paragraph(
        tr("p asks whether risk could be the same everywhere."),
        tr(
            "Robust p also lets it differ from place to place, as it does here by about {variation:.0%} between "
            "neighbours."
        ).format(variation=scan.variation),
        risk_text(),
    )
    page.heading(tr("Each place's risk"))
    caption = tr("Observed over expected cases, drawn towards the neighbours' so that small places are not extremes.")
    page.map(layer.shapes, shown.risks, caption)
    analysed_section(page, scan.counts, tr("Cases and controls") if rates.paired else run.text("BASE_FIELD"))
    opening = tr("{cases} cases of {field} at {places} places were scanned with circular windows ({work}).")
    adjusted, model = (
        [*run.fields("FACTORS"), *run.fields("COVARIATES")],
        tr("Cases were compared with controls by the Bernoulli model."),
    )
    if adjusted or not rates.paired:
        model = tr("Cases were compared with those expected by the Poisson model.")
    gini = tr(
        "Clusters were tested against a limit of 50%, and reported at the limit that gave the largest Gini "
        "coefficient ({work})."
    )
    return page.html(
        opening.format(
            cases=figure(np.nansum(scan.expected)),
            field=run.text("FIELD"),
            places=figure(scan.place.max() + 1),
            work=page.cite("scan"),
        ),
        model,
        tr("Expected cases were adjusted for {fields} by Poisson regression.").format(fields=", ".join(adjusted))
        if adjusted
        else "",
        gini.format(work=page.cite("gini")) if not (run.number("MAX_SHARE") or run.integer("DIRECTION")) else "",
        *shared_methods(scan),
        tr("Robust p-values came from maps whose risks varied by a gamma law, as much as between neighbours."),
    )


def risk_text() -> str:
    return tr("A cluster is chosen for being extreme, so its relative risk is corrected towards 1.")


def shared_methods(scan: ScanResult) -> list[str]:
    limit = tr("A cluster could hold up to {share:.0%} of the expected cases, and clusters did not overlap.")
    simulated = tr("The p-values came from {count} simulated maps, with a Gumbel law for the far tail.")
    return [
        limit.format(share=scan.max_share),
        tr("Larger windows were tried at fewer centres and sizes.") if scan.thinned else "",
        simulated.format(count=figure(len(scan.null))),
        tr("Relative risks and their intervals were corrected for selection by a parametric bootstrap."),
    ]
