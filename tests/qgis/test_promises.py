"""What was written against a release keeps working, and what it stored still opens."""

import json
import shutil

import numpy as np
import pytest
from helpers import ROOT, shared
from layers import Log, column, drawn_labels, load_results, new_context, opened, run, sample
from qgis.core import QgsProcessingModelAlgorithm, QgsProcessingOutputLayerDefinition

from spatial_inference.scripts.interface import interface

RECORDS = sorted((ROOT / "tests" / "released").glob("*.json"))
# Defaults that changed because the old one gave wrong results.
CORRECTED = {"/algorithms/globalgamma/parameters/METHOD/default"}


def breaks(old, new, path=""):
    """Where `new` does not hold all of `old`. Lists may grow at the end; a layer's fields, anywhere."""
    if isinstance(old, dict):
        gone = [f"{path}/{key}" for key in old if key not in new]
        return gone + [found for key in old if key in new for found in breaks(old[key], new[key], f"{path}/{key}")]
    if isinstance(old, list) and isinstance(new, list):
        kept = set(old) <= set(new) if "/fields/" in path else new[: len(old)] == old
    else:
        kept = old == new or (path.endswith("/optional") and new is True)
    return [] if kept else [path]


@pytest.fixture(scope="module")
def current():
    import processing

    return json.loads(json.dumps(interface(processing)))


@pytest.mark.parametrize("record", RECORDS, ids=lambda path: path.stem)
def test_the_released_interface_is_whole(current, record):
    released = json.loads(record.read_text(encoding="utf-8"))
    assert set(breaks(released, current)) <= CORRECTED
    for name, algorithm in released["algorithms"].items():
        # QGIS 3.22's designer calls a model invalid if it omits a mandatory parameter, even one with a default.
        added = [
            new for key, new in current["algorithms"][name]["parameters"].items() if key not in algorithm["parameters"]
        ]
        assert all(parameter["optional"] for parameter in added)


def test_the_comparison_notices_each_kind_of_break():
    old = {"gone": {}, "options": ["a", "b"], "default": 1, "fields": {"OUTPUT": ["a", "b"]}}
    new = {"options": ["a", "c", "b"], "default": 2, "fields": {"OUTPUT": ["b", "c"]}}
    assert breaks(old, new) == ["/gone", "/options", "/default", "/fields/OUTPUT"]


@pytest.mark.parametrize(("commit", "version"), [("06cfcbf", "0.1.0"), ("b813c05", "0.2.0")])
def test_the_record_holds_the_releases_own_interface(commit, version):
    theirs = json.loads(shared(f"released/{commit}/interface.json").read_text(encoding="utf-8"))
    ours = json.loads((ROOT / "tests" / "released" / f"{version}.json").read_text(encoding="utf-8"))
    assert set(ours["core"]) >= set(theirs["core"])
    for name, algorithm in theirs["algorithms"].items():
        recorded = ours["algorithms"][name]
        assert {key: kind.get("options", kind["type"]) for key, kind in recorded["parameters"].items()} == algorithm[
            "parameters"
        ]
        assert set(recorded["outputs"]) == set(algorithm["outputs"])


@pytest.fixture(params=["06cfcbf", "b813c05"])
def stored(request, tmp_path):
    return shutil.copytree(shared(f"released/{request.param}"), tmp_path / "stored", copy_function=shutil.copyfile)


def test_a_stored_project_opens_with_its_styles(project, stored):
    assert project.read(str(stored / "project.qgs"))
    layers = {layer.name(): layer for layer in project.mapLayers().values()}
    clusters = next(layer for layer in layers.values() if "clusters.gpkg" in layer.source())
    assert set(drawn_labels(clusters)) >= {"High among high", "Not significant"}
    assert (sorted(clusters.listStylesInDatabase()[2]), clusters.featureCount()) == (["Clusters", "Significance"], 100)
    for name, layer in layers.items():
        assert layer.isValid()
        assert layer.renderer().type() == "paletted" if name == "classes" else None not in drawn_labels(layer)


@pytest.mark.parametrize("stored", ["b813c05"], indirect=True)
def test_the_stored_grids_and_raster_can_be_analysed(stored):
    cells, steps = (opened(str(stored / f"{name}.gpkg")) for name in ("hot_spots", "steps"))
    assert run("analyticlisa", cells, FIELD="count")["OUTPUT"].featureCount() == cells.featureCount()
    assert run("hotspotsovertime", steps, TIME_FIELD="step_start", FIELD="count")["STEPS"] == max(column(steps, "step"))
    assert run("rasterlisa", str(stored / "classes.tif"), STATISTIC=4)["SIGNIFICANT"] > 0


def test_a_stored_output_equals_a_new_run_and_can_be_analysed_and_added_to(stored):
    stored.chmod(0o755)
    path = stored / "clusters.gpkg"
    old, new = opened(str(path)), run("analyticlisa", sample(), FIELD="RATE74", ALPHA=0.05)["OUTPUT"]
    for name in ("lisa_stat", "lisa_z", "lisa_p", "lisa_p_adj", "lisa_n"):
        np.testing.assert_allclose(column(old, name), column(new, name), rtol=1e-9)
    assert drawn_labels(old) == drawn_labels(new)
    again = run("analyticlisa", old, FIELD="RATE74", ALPHA=0.05, OUTPUT=f"{path}|layername=again")["OUTPUT"]
    assert drawn_labels(opened(again)) == drawn_labels(opened(f"{path}|layername=clusters")) == drawn_labels(new)


def test_a_stored_model_runs(project, stored):
    model, context = QgsProcessingModelAlgorithm(), new_context()
    assert model.fromFile(str(stored / "clusters_at_peak_distance.model3"))
    outputs = {
        "analyticlisa:Clusters": QgsProcessingOutputLayerDefinition("TEMPORARY_OUTPUT", project),
        "globalgamma:Global test": str(stored.parent / "global.html"),
    }
    assert model.run({"INPUT": sample(), "FIELD": "NWBIR74", **outputs}, context, Log())[1]
    (loaded,) = load_results("analyticlisa", context)
    assert (loaded.featureCount(), None in drawn_labels(loaded)) == (100, False)


@pytest.mark.parametrize("name", ["by_id.gal", "by_id.gwt", "by_row.gal", "by_row.gwt"])
def test_a_stored_weights_file_gives_the_links_that_it_was_written_from(stored, name):
    read, queen = (
        run("neighbourgraph", sample(), **options)["OUTPUT"]
        for options in ({"NEIGHBOURS": 5, "WEIGHTS_FILE": str(stored / name)}, {})
    )
    assert read.featureCount() == 245
    for field in ("from_id", "to_id", "weight", "back"):
        assert column(read, field) == pytest.approx(column(queen, field))
