"""The classes' colours and wording, which maps and reports share. The cluster colours are PySAL's."""

from __future__ import annotations

from ..framework.translation import tr

RED, BLUE, ORANGE, PALE_BLUE, GREY = "#d7191c", "#2c7bb6", "#fdae61", "#abd9e9", "#e4e4e4"
PURPLE = "#7b3294"
CATEGORIES = (RED, BLUE, "#33a02c", "#ff7f00", "#a65628", "#f781bf", "#17becf", "#bcbd22", "#000000", PALE_BLUE)
GREENS = ("#a1d99b", "#41ab5d", "#1b7837", "#00441b")
SEQUENTIAL = ("#ffffcc", "#a1dab4", "#41b6c4", "#2c7fb8", "#253494")
DIVERGING = (BLUE, PALE_BLUE, "#f7f7f7", ORANGE, RED)


def untested_classes() -> dict[str, tuple[str, str]]:
    return {
        "NS": (GREY, tr("Not significant")),
        "outside": ("#f7f4ea", tr("Not in the class")),
        "isolated": ("#636363", tr("No neighbours")),
        "missing": ("#ffffff", tr("Missing value")),
    }


def significant_classes(statistic: str) -> dict[str, tuple[str, str]]:
    """The colour and the label of each class."""
    if statistic in ("g", "g_star"):
        return {"hot": (RED, tr("Hot spot")), "cold": (BLUE, tr("Cold spot"))}
    unlike = (PURPLE, tr("Unlike its neighbours"))
    if statistic == "join_count":
        return {"cluster": (RED, tr("Cluster")), "dispersed": (PURPLE, tr("Fewer such neighbours than by chance"))}
    if statistic == "multivariate_geary":
        return {"positive": (GREENS[2], tr("Like its neighbours")), "negative": unlike}
    clusters = {"HH": (RED, tr("High among high")), "LL": (BLUE, tr("Low among low"))}
    if statistic == "moran":
        return {**clusters, "HL": (ORANGE, tr("High among low")), "LH": (PALE_BLUE, tr("Low among high"))}
    return {
        **clusters,
        "other": ("#f4cbb2", tr("Like its neighbours, near the mean")),
        "negative": unlike,
    }
