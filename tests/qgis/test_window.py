"""The ZIP in a clean profile of the real QGIS window, with only the distribution's packages."""

import json
import shutil

import pytest
from helpers import ROOT, command
from layers import ALGORITHMS, EVERY


@pytest.fixture(scope="module")
def seen(tmp_path_factory):
    if not shutil.which("xvfb-run"):
        pytest.skip("Xvfb is not installed; scripts/test installs it")
    folder = tmp_path_factory.mktemp("window")
    command(ROOT / "scripts" / "screenshots", folder)
    return json.loads((folder / "window.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize(
    ("name", "layers"),
    [
        ("analyticlisa", {"Local Moran: SID74 / BIR74": "categorizedSymbol"}),
        ("globalgamma", {"Moran's I: RATE74": False}),
        ("constantiresampling", {"Constant-I resampling: RATE74 × NWBIR74": "graduatedSymbol"}),
        ("scpcinterval", {"Residual: RATE74": "graduatedSymbol", "SCPC interval: RATE74": False}),
        ("correlogram", {"Spatial correlogram: RATE74": False}),
        ("neighbourgraph", {"Neighbours: nc_sids": "categorizedSymbol"}),
        ("pointhotspots", {"Hot spots: house_sales": "categorizedSymbol"}),
        (
            "hotspotsovertime",
            {f"Hot spots {kind}: house_sales": "categorizedSymbol" for kind in ("over time", "by step")},
        ),
        ("rasterlisa", {"Getis–Ord Gi*: image": "paletted"}),
    ],
)
def test_each_dialog_runs_and_adds_its_styled_layers_and_report(seen, name, layers):
    assert (seen[name]["executed"], seen[name]["layers"], "OUTPUT_HTML" in seen[name]) == (True, layers, True)


def test_the_patterns_are_drawn_over_the_steps(seen):
    assert seen["hotspotsovertime"]["top"] == ["Hot spots over time: house_sales"]


def test_the_example_model_adds_only_its_final_layer(seen):
    assert seen["model"]["layers"] == {"Local Moran: NWBIR74": "categorizedSymbol"}
    assert "globalgamma:Global test" in seen["model"]


def test_the_example_model_runs_from_the_designer_without_a_question(seen):
    assert seen["designer"] == {"asked": False, "executed": True}


def test_no_dialog_preselects_a_field(seen):
    assert seen["preselected"] == {name: [] for name in ALGORITHMS}


def test_only_a_doubt_reaches_the_message_bar(seen):
    assert [text[:22] for text in seen["id"]["bar"]] == ["“fid” looks like an id"]
    assert [seen[name]["bar"] for name in EVERY] == [[]] * len(EVERY)
