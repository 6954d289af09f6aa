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
        (
            "analyticlisa",
            {f"{kind}: SID74 / BIR74": "categorizedSymbol" for kind in ("Local Moran", "Cluster outlines")},
        ),
        ("globalgamma", {"Moran's I: RATE74": False}),
        ("constantiresampling", {"Constant-I resampling: RATE74 × NWBIR74": False}),
        (
            "localrelationship",
            {f"{kind}: RATE74 × RATE79": "categorizedSymbol" for kind in ("Local relationship", "Cluster outlines")},
        ),
        ("scpcinterval", {"Residual: SID74": "graduatedSymbol", "SCPC interval: SID74": False}),
        ("correlogram", {"Spatial correlogram: RATE74": False}),
        ("neighbourgraph", {"Neighbours: North Carolina counties": "categorizedSymbol"}),
        ("pointhotspots", {f"{kind}: House sales": "categorizedSymbol" for kind in ("Hot spots", "Cluster outlines")}),
        (
            "hotspotsovertime",
            {f"Hot spots {kind}: House sales": "categorizedSymbol" for kind in ("over time", "by step")},
        ),
        ("clusterscan", {f"Cluster {kind}: SID74": "categorizedSymbol" for kind in ("scan", "outlines")}),
        ("outbreakscan", {"Outbreak scan: House sales": "categorizedSymbol"}),
        ("rasterlisa", {"Getis–Ord Gi*: Satellite image": "paletted"}),
    ],
)
def test_each_dialog_runs_and_adds_its_styled_layers_and_report(seen, name, layers):
    assert (seen[name]["executed"], seen[name]["layers"], "OUTPUT_HTML" in seen[name]) == (True, layers, True)
    assert (all(seen[name]["legend open"]), seen[name]["sideways"]) == (True, False)


def test_the_results_viewer_tells_the_reports_apart(seen):
    names = [seen[name]["viewer"].rpartition(" [")[0] for name in EVERY]
    assert (names[0], len(set(names))) == ("Local Moran: SID74 / BIR74", len(EVERY))


def test_each_dialog_has_its_own_page_of_the_manual_in_the_installed_plugin(seen):
    pages = {seen[name]["help"] for name in EVERY}
    assert (len(pages), all(page.startswith("docs/reference/") for page in pages)) == (len(EVERY), True)


def test_the_menu_has_every_algorithm_and_the_samples_open_without_a_warning(seen):
    entries = list(filter(None, seen["menu"]))
    assert (len(entries) - 3, entries[-3:]) == (len(EVERY), ["Explorer", "Open sample", "Manual"])
    assert all("? " in entry for entry in entries[:-3])
    assert seen["sample_warnings"] == []


def test_the_toolbox_finds_what_people_type(seen):
    found = seen["searches"]
    assert [found.pop(text) for text in ("hotspot", "hot spot", "moran's i", "neighbor", "no such thing")] == [
        4,
        4,
        5,
        3,
        0,
    ]
    assert (len(found), min(found.values()) > 0) == (7, True)


def test_the_mouse_selects_in_the_plot_and_on_the_map(seen):
    found = seen["analyticlisa"]["explorer"]
    assert found["tooltip"].startswith("<b>Anson</b><br>Not significant<br>Value: 0.009554")  # 15 of 1,570 births
    assert (found["click"], found["shift click"]) == (["Anson"], ["Anson", "Northampton"])
    assert (found["neighbours"], found["outlined"]) == (["Montgomery", "Richmond", "Stanly", "Union"], [4])
    assert found["drag"] == found["in the box"] != []
    assert (found["click on nothing"], found["from the map"], found["closed"]) == ([[], 0], ["Northampton"], 0)


def test_the_level_and_the_correction_recolour_the_map_and_the_plot_and_change_no_value(seen):
    found = seen["analyticlisa"]["explorer"]
    stored, looser, uncorrected, restored = found["legends"]
    assert (found["level"], found["plot legend"], restored) == (0.1, looser, stored)
    rest = ["Not significant (87)", "Not significant (95)", "Not significant (80)"]
    assert [legend[-1] for legend in (stored, looser, uncorrected)] == rest
    assert (stored[0], looser[0]) == ("High among high, unconfirmed (3)", "High among high (1)")
    assert (found["values kept"], found["exported"]) == (True, [True, True])


def test_a_large_layer_is_explored_and_its_report_stays_small(seen):
    assert (seen["large"]["neighbours"], seen["large"]["report"] < 5e6) == (8, True)


def test_unloading_leaves_nothing_and_no_slot_raised(seen):
    assert (seen["unloaded"], seen["errors"]) == ({"docks": 0, "menus": 0, "outlines": 0}, [])


def test_the_patterns_are_drawn_over_the_steps_and_the_outlines_over_the_cells(seen):
    assert seen["pointhotspots"]["top"] == ["Cluster outlines: House sales"]
    assert seen["hotspotsovertime"]["top"] == ["Hot spots over time: House sales"]


def test_the_example_model_adds_only_its_final_layer(seen):
    assert seen["model"]["layers"] == {"Local Moran: NWBIR74": "categorizedSymbol"}
    assert "globalgamma:Global test" in seen["model"]


def test_the_example_model_runs_from_the_designer_without_a_question(seen):
    assert seen["designer"] == {"asked": False, "executed": True}


def test_no_dialog_preselects_a_field(seen):
    assert seen["preselected"] == {name: [] for name in (*ALGORITHMS, "localrelationship")}


def test_only_a_doubt_reaches_the_message_bar(seen):
    assert [text[:22] for text in seen["id"]["bar"]] == ["“fid” looks like an id"]
    assert [seen[name]["bar"] for name in EVERY] == [[]] * len(EVERY)
