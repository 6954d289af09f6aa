"""The names, sentences and sections that the reports on related maps share."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...core import AssociationResult
from ...core.arrays import Array, standardised
from ..framework.figures import figure
from ..framework.translation import tr
from ..inputs.layer import Layer
from ..presentation.page import Page, strongest


def statistic_label(statistic: str) -> str:
    return {
        "pearson": tr("Pearson correlation"),
        "spearman": tr("Spearman correlation"),
        "kendall": tr("Kendall correlation"),
        "mean_ratio": tr("Mean of X/Y"),
        "lee": tr("Lee's L"),
    }[statistic]


def start_label(start: str) -> str:
    return {
        "auto": tr("Automatic"),
        "prefreeze": tr("Pre-freezing"),
        "spectral": tr("Spectral"),
        "random": tr("Random"),
        "fitted": tr("Fitted"),
    }[start]


def start_text(start: str) -> str:
    """Return the sentence that says how the chance maps were begun."""
    return {
        "fitted": tr("Each map began as a random field with the data's fitted covariance and trend."),
        "prefreeze": tr("Each map began by pre-freezing."),
        "spectral": tr("Each map began as a random field with the data's spectrum."),
        "random": tr("Each map began as a shuffle."),
    }[start]


def sides_text(result: AssociationResult) -> str:
    """Return the sentence that says what the test looked for."""
    if not result.verdict.one_sided:
        return tr("The test was two-sided.")
    if result.settings.is_correlation:
        by_side = {
            1: tr("The test was one-sided: it looked only for a positive relation."),
            -1: tr("The test was one-sided: it looked only for a negative relation."),
        }
    else:
        by_side = {
            1: tr("The test was one-sided: it looked only for a larger mean than unrelated maps give."),
            -1: tr("The test was one-sided: it looked only for a smaller mean than unrelated maps give."),
        }
    return by_side[result.verdict.tested[0]]


def qualifications(result: AssociationResult) -> list[str]:
    """Return the sentences that a finding needs if the test was one-sided, or was not of the features' own values."""
    sentences = []
    if result.verdict.one_sided:
        sentences.append(sides_text(result))
    if result.settings.statistic == "lee":
        sentences.append(tr("Lee's L compares the fields' neighbourhood means, and not the features' own values."))
    return sentences


def strongest_places(page: Page, layer: Layer, names: Sequence[str], columns: Sequence[Array]) -> None:
    """Add a table of the features that add the most to two fields' covariance, in its own direction."""
    x, y = columns
    known = ~np.isnan(x + y)
    products = np.full(len(layer), np.nan)
    products[known] = standardised(x[known]) * standardised(y[known])
    rows = strongest(products * np.sign(np.nansum(products)))
    page.heading(tr("Strongest places"))
    page.paragraph(tr("These add the most to the Pearson correlation, being far from the mean in both fields."))
    page.table((tr("Place"), *names), [(layer.place_name(row), x[row], y[row]) for row in rows])


def resampled_fields(page: Page, morans: dict[str, float], start: str, tolerance: float) -> None:
    """Add a table of the fields by their names, with the Moran's I that their chance maps keep."""
    header = (tr("Field"), tr("Moran's I"), tr("Tolerance"), tr("Start"))
    page.heading(tr("Chance maps"))
    page.table(header, [(name, moran, figure(tolerance, 2), start_label(start)) for name, moran in morans.items()])
