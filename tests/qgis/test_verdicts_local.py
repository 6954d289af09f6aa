"""The finding, the legend and the outputs of a local test tell one story, under every alternative."""

import re

import numpy as np
import pytest
from helpers import grid_points, squares
from layers import Log, column, drawn_labels, make_layer, opened, raster, reported
from osgeo import gdal

SIDE = 12
CELLS = [square.wkt for square in squares(SIDE)]
X, Y = grid_points(SIDE).T
NOISE, OTHER_NOISE = np.random.default_rng(1).normal(size=(2, SIDE**2)).round(1)
CORNER = (X < 5) & (Y < 5)
# Each cell of a checkerboard differs from all of its rook neighbours. Its corner is the part that stands out.
CHECKERS = np.where((X + Y) % 2, 1, -1) * (X < 6) * (Y < 6)

ALIKE, UNLIKE = "places that are like their neighbours", "places that are unlike their neighbours"
MORE, FEWER = "clusters of a class", "places with fewer such neighbours than by chance"
# For each statistic: its option, what Greater and Less look for, and the signal that plants each of those.
STATISTICS = {
    "moran": (0, (ALIKE, UNLIKE), (CORNER, CHECKERS)),
    "geary": (1, (UNLIKE, ALIKE), (CHECKERS, X - Y)),
    "g": (2, ("hot spots", "cold spots"), (CORNER, -1 * CORNER)),
    "g_star": (3, ("hot spots", "cold spots"), (CORNER, -1 * CORNER)),
    "join_count": (4, (MORE, FEWER), (CORNER, (X % 2 == 0) & (Y % 2 == 0))),
    "multivariate_geary": (5, (UNLIKE, ALIKE), (CHECKERS, X - Y)),
}
UNMARKED_LABEL = re.compile(r"Not significant|Not in the class|unconfirmed|90%")


def planted_layer(statistic, side):
    """Return a layer and its options, with a pattern in the upper (0) or the lower (1) tail, or with none."""
    option, _, signals = STATISTICS[statistic]
    options = {"STATISTIC": option, "CORRECTION": 0, "ALPHA": 0.05}
    signal = 0 * X if side is None else signals[side]
    if signal is CHECKERS:
        options.update(NEIGHBOURS=2, ALPHA=0.1)
    if statistic == "multivariate_geary":
        options["MORE_FIELDS"] = ["w"]
    if statistic == "join_count" and side == 1:  # too few such neighbours is unlikely only among many
        values = np.where(((X - 5.5) ** 2 + (Y - 5.5) ** 2 < 9) & ~signal, 0, 1)
    elif statistic == "join_count":
        values = (NOISE > 0.5 if side is None else signal) * 1
    else:
        values = NOISE + 8 * signal
    return make_layer(CELLS, v=values.tolist(), w=(OTHER_NOISE + 8 * signal).tolist()), options


def stated_count(page):
    """Return the number of significant places that the finding states."""
    stated = re.search(r"level, (\d+) of the \d+ (features|cells) stands? out from chance: ([^.]*)\.", page)
    if stated is None:
        assert re.search(r"[Nn]one of the \d+ (features|cells)", page)
        return 0
    assert sum(map(int, re.findall(r"\((\d+)\)", stated[3]))) == int(stated[1])
    return int(stated[1])


@pytest.mark.parametrize("planted", [0, 1, None])
@pytest.mark.parametrize("statistic", STATISTICS)
def test_one_count_and_one_side_under_every_alternative(tmp_path, statistic, planted):
    layer, options = planted_layer(statistic, planted)
    for alternative, tested_side in enumerate([None, 0, 1]):
        output = str(tmp_path / f"{alternative}.gpkg")
        log = Log()
        results, page = reported(
            "analyticlisa", layer, tmp_path, log=log, ALTERNATIVE=alternative, OUTPUT=output, **options
        )

        count = results["SIGNIFICANT"]
        assert stated_count(page) == count
        assert sum(kind not in ("NS", "outside") for kind in column(output, "lisa_class")) == count
        assert sum(not UNMARKED_LABEL.search(label) for label in drawn_labels(opened(output))) == count
        if planted is None:
            assert count == 0
        elif tested_side in (None, planted):
            assert count > 0

        if tested_side is None:
            assert "one-sided" not in page
        else:
            sides = STATISTICS[statistic][1]
            assert f"looked only for {sides[tested_side]}, and not for {sides[1 - tested_side]}." in page
            assert "features stands out from chance at" not in page
        looked_away = None not in (planted, tested_side) and planted != tested_side
        assert ("choose the two-sided alternative" in log) == looked_away
        assert results["WARNINGS"] == looked_away


@pytest.mark.parametrize("sign", [1, -1, 0])
@pytest.mark.parametrize("statistic", range(5))
def test_a_rasters_finding_counts_its_cells(tmp_path, statistic, sign):
    values = NOISE + 8 * sign * CORNER
    if statistic == 4:
        values = (values > 0.5) * 1.0
    image = raster(values.reshape(SIDE, SIDE))
    results, page = reported("rasterlisa", image, tmp_path, STATISTIC=statistic)
    codes = np.frombuffer(gdal.Open(results["OUTPUT"]).ReadRaster(buf_type=gdal.GDT_Byte), dtype=np.uint8)
    assert stated_count(page) == results["SIGNIFICANT"]
    assert np.sum((codes >= 1) & (codes <= 8)) == results["SIGNIFICANT"]


@pytest.mark.parametrize(
    ("options", "promise"),
    [
        ({"STATISTIC": 2}, "could have found a place that was raised by"),
        ({"STATISTIC": 2, "ALTERNATIVE": 2}, "could have found a place that was lowered by"),
        ({"METHOD": 2, "PERMUTATIONS": 99}, "needed a p-value of about 0.00035 or less"),
        ({"STATISTIC": 1, "CORRECTION": 4}, "needed a p-value of about 0.000063 or less"),
    ],
)
def test_a_quiet_run_promises_only_what_its_own_settings_can_find(tmp_path, options, promise):
    layer = make_layer(CELLS, v=NOISE.tolist())
    _, page = reported("analyticlisa", layer, tmp_path, **{"CORRECTION": 0, "ALPHA": 0.05, **options})
    assert promise in page
    assert page.count("could have found") == promise.count("could have found")


@pytest.mark.parametrize(
    ("options", "bound"), [({}, "<\u00a00.0001"), ({"METHOD": 2, "PERMUTATIONS": 99}, "≤\u00a00.02")]
)
def test_the_strongest_places_show_a_floor_as_a_bound(tmp_path, options, bound):
    layer = make_layer(CELLS, v=(NOISE + 8 * CORNER).tolist())
    _, page = reported("analyticlisa", layer, tmp_path, **options)
    assert f">{bound}</td>" in page
    assert not re.search(r"\de−\d", page)
