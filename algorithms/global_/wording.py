"""The words that the two global reports share."""

from __future__ import annotations

from ..framework.translation import tr


def statistic_label(name: str) -> str:
    """Return a statistic's name as the dialogs give it."""
    labels = {"moran": tr("Moran's I"), "geary": tr("Geary's c"), "g": "Getis–Ord G", "join_counts": tr("Join counts")}
    return labels[name]


def tested_sides_text(tested: tuple[int, ...], statistic_name: str) -> str:
    """Return the sentence of a methods paragraph that says which sides were tested."""
    if len(tested) == 2:
        return tr("The test was two-sided.")
    if statistic_name == "g":
        if tested == (1,):
            return tr("The test was one-sided, for high values that cluster.")
        return tr("The test was one-sided, for high values that keep apart or low values that cluster.")
    if tested == (1,):
        return tr("The test was one-sided, for clustering.")
    return tr("The test was one-sided, for dispersion.")


def untested_side_text(tested: tuple[int, ...]) -> str:
    """Return the sentence of a finding that says what a one-sided test did not look for. Other tests have none."""
    if tested == (1,):
        return tr("This one-sided test did not look for dispersion.")
    if tested == (-1,):
        return tr("This one-sided test did not look for clustering.")
    return ""
