"""A run replaces only what was there when it began, whatever other tasks and programs save in the meantime."""

import os
import sqlite3
import threading
from contextlib import closing

import pytest
from layers import (
    CELLS,
    Log,
    V,
    algorithm,
    arguments,
    column,
    drawn_labels,
    in_background,
    make_layer,
    new_context,
    opened,
    run,
    saved,
)
from qgis.core import QgsProcessingException
from stores import Store, after, appending, exported, files_in, sqlite_rows

from spatial_inference.algorithms.inputs.layer import Layer
from spatial_inference.algorithms.outputs.staging import containers, files, locks
from spatial_inference.algorithms.outputs.writer import Outputs
from spatial_inference.algorithms.presentation.page import Page
from spatial_inference.core.progress import SILENT

THEIRS = [1.5, 2.5, 3.5]
REFUSAL = "Another task or program changed"


@pytest.fixture
def meanwhile(monkeypatch):
    """Let someone else act once in the next run: during its work, or when all its outputs have been drafted."""

    def arrange(action, drafted=False):
        step = (Outputs, "report") if drafted else (Layer, "__init__")
        after(monkeypatch, *step, 1, action)

    return arrange


def their_layer(**options):
    return make_layer(CELLS[:3], v=THEIRS, **options)


def add_their_layer(path, name="theirs", **options):
    exported(their_layer(**options), str(path), "ogr", driverName="GPKG", layerName=name, update=path.exists())


def lisa(output, layer=None, **options):
    return run("analyticlisa", layer or make_layer(), METHOD=3, OUTPUT=output, **options)["OUTPUT"]


def assert_whole_and_styled(path, *names):
    for name in names:
        layer = opened(f"{path}|layername={name}")
        assert column(layer, "v") == V
        assert "Not significant" in drawn_labels(layer)
    assert sqlite_rows(path, "PRAGMA integrity_check") == [("ok",)]
    assert sqlite_rows(path, "PRAGMA foreign_key_check") == []
    assert not list(path.parent.glob(".draft*"))


@pytest.mark.parametrize("drafted", [False, True])
@pytest.mark.parametrize("start", ["absent", "empty", "existing"])
def test_two_runs_into_one_geopackage_keep_both_layers(tmp_path, meanwhile, start, drafted):
    path = tmp_path / "new folder" / "all.gpkg"
    if start != "absent":
        path.parent.mkdir()
        add_their_layer(path) if start == "existing" else path.touch()
    meanwhile(lambda: lisa(f"{path}|layername=second"), drafted)
    lisa(f"{path}|layername=first")
    assert_whole_and_styled(path, "first", "second")


def test_a_geopackage_that_appears_in_the_last_moment_is_joined(tmp_path, monkeypatch):
    path = tmp_path / "all.gpkg"
    after(monkeypatch, containers.ContainerStage, "place", 1, lambda: add_their_layer(path))
    layers = {"OUTPUT_CLUSTERS": f"{path}|layername=outlines"}
    lisa(f"{path}|layername=ours", **layers)
    assert column(f"{path}|layername=theirs", "v") == THEIRS
    assert opened(layers["OUTPUT_CLUSTERS"]).isValid()
    assert_whole_and_styled(path, "ours")


def test_a_task_that_waits_for_its_turn_keeps_what_was_saved_since_its_launch(tmp_path):
    path = tmp_path / "all.gpkg"
    task = algorithm("analyticlisa")
    parameters = arguments("analyticlisa", make_layer(), OUTPUT=str(path))
    context = new_context()
    log = Log()
    assert task.prepare(parameters, context, log)
    add_their_layer(path)
    with pytest.raises(QgsProcessingException, match=REFUSAL):
        task.runPrepared(parameters, context, log)
    task.postProcess(context, log)
    assert column(f"{path}|layername=theirs", "v") == THEIRS


def test_a_layer_does_not_get_the_crs_that_took_its_number(tmp_path, meanwhile):
    path = tmp_path / "all.gpkg"
    ours, theirs = (f"PROJ:+proj=tmerc +lon_0={longitude} +ellps=GRS80 +units=m" for longitude in (7.5, 8.5))
    meanwhile(lambda: add_their_layer(path, crs=theirs), drafted=True)
    with pytest.raises(QgsProcessingException, match=REFUSAL):
        lisa(f"{path}|layername=ours", make_layer(crs=ours))
    assert "8.5" in opened(f"{path}|layername=theirs").crs().toProj()


@pytest.mark.parametrize("kind", ["gpkg", "gpkg layer", "shp", "geojson", "spatialite", "postgres"])
def test_a_layer_that_took_the_name_is_not_replaced(request, tmp_path, meanwhile, kind):
    server = request.getfixturevalue("postgres") if kind == "postgres" else None
    store = Store(kind, tmp_path, their_layer(), server)
    meanwhile(lambda: store.put(their_layer(), "result"))
    with pytest.raises(QgsProcessingException, match=REFUSAL):
        lisa(store.output("result"), OUTPUT_HTML=str(tmp_path / "report.html"))
    assert column(store.layer("result"), "v") == THEIRS
    assert not (tmp_path / "report.html").exists()


@pytest.mark.parametrize("name", ["a.gpkg", "a.gpkg|layername=a", "a.shp"])
def test_an_edit_to_the_layer_that_is_to_be_replaced_is_kept(tmp_path, meanwhile, name):
    layer = saved(their_layer(), tmp_path / name.partition("|")[0])

    def edit():
        first = next(layer.getFeatures()).id()
        assert layer.dataProvider().changeAttributeValues({first: {layer.fields().indexOf("v"): 9.5}})

    meanwhile(edit)
    with pytest.raises(QgsProcessingException, match=REFUSAL):
        lisa(str(tmp_path / name))
    assert column(str(tmp_path / name), "v") == [9.5, *THEIRS[1:]]


def test_a_whole_geopackage_is_not_replaced_once_it_has_gained_a_layer(tmp_path, meanwhile):
    path = tmp_path / "all.gpkg"
    lisa(str(path))
    meanwhile(lambda: add_their_layer(path), drafted=True)
    with pytest.raises(QgsProcessingException, match=REFUSAL):
        lisa(str(path))
    assert column(f"{path}|layername=theirs", "v") == THEIRS


@pytest.mark.parametrize("name", ["a.xlsx|layername=ours", "a.html", "a.gal"])
def test_any_other_file_that_appears_is_kept(tmp_path, meanwhile, name):
    path = tmp_path / name.partition("|")[0]
    output = {".xlsx": "OUTPUT", ".html": "OUTPUT_HTML", ".gal": "OUTPUT_FILE"}[path.suffix]
    meanwhile(lambda: path.write_text("theirs"), drafted=True)
    with pytest.raises(QgsProcessingException, match=REFUSAL):
        run("neighbourgraph", make_layer(), **{output: str(tmp_path / name)})
    assert files_in(tmp_path) == {path.name: b"theirs"}


def test_rows_that_were_appended_during_the_work_stay(tmp_path, meanwhile):
    path = tmp_path / "a.shp"
    saved(their_layer(), path)
    meanwhile(lambda: lisa(appending(str(path))))
    lisa(appending(str(path)))
    assert opened(str(path)).featureCount() == 3 + 2 * 36


@pytest.mark.parametrize("name", ["a.gpkg", "a.shp"])
def test_looking_at_the_old_file_or_deleting_it_is_no_reason_to_refuse(tmp_path, meanwhile, name):
    path = tmp_path / name
    saved(their_layer(), path)

    def look():
        if path.suffix == ".gpkg":  # as QGIS does when it opens the file and closes it
            with closing(sqlite3.connect(path)) as database:
                database.executescript("PRAGMA journal_mode = WAL; PRAGMA journal_mode = DELETE")
        else:
            path.with_suffix(".qix").write_text("an index")

    for action in (look, path.unlink):
        meanwhile(action)
        assert column(lisa(str(path)), "v") == V


def test_the_journal_of_a_deleted_geopackage_does_not_spoil_a_new_one(tmp_path):
    path = tmp_path / "all.gpkg"
    with closing(sqlite3.connect(path)) as database:
        database.executescript("PRAGMA journal_mode = WAL; CREATE TABLE old (v)")
        journal = (tmp_path / "all.gpkg-wal").read_bytes()
    path.unlink()
    (tmp_path / "all.gpkg-wal").write_bytes(journal)
    lisa(f"{path}|layername=ours")
    assert_whole_and_styled(path, "ours")


def test_cancel_leaves_the_file_and_the_folder_that_someone_else_made(tmp_path, monkeypatch):
    path = tmp_path / "all.gpkg"
    log = Log()

    def save_and_cancel():
        add_their_layer(path)
        (tmp_path / "reports").mkdir()
        log.cancel()

    after(monkeypatch, Page, "html", 1, save_and_cancel)
    outputs = {"OUTPUT": f"{path}|layername=ours", "OUTPUT_HTML": str(tmp_path / "reports" / "r.html")}
    assert run("analyticlisa", make_layer(), log, **outputs) == {}
    assert sorted(files_in(tmp_path)) == ["all.gpkg", "reports"]
    assert column(str(path), "v") == THEIRS


@pytest.mark.parametrize("existed", [False, True])
def test_cancel_does_not_take_back_a_file_that_someone_has_added_to(tmp_path, monkeypatch, existed):
    path = tmp_path / "all.gpkg"
    log = Log()
    if existed:
        add_their_layer(path, "old")

    def save_and_cancel():
        add_their_layer(path)
        log.cancel()

    after(monkeypatch, files.FileStage, "place", 1, save_and_cancel)
    assert run("analyticlisa", make_layer(), log, OUTPUT=str(path)) == {}
    assert sqlite_rows(path, "SELECT v FROM theirs") == [(value,) for value in THEIRS]
    assert ("It is safe in" if existed else "could not be taken back") in log
    assert len(list(tmp_path.glob(".draft*/old/all.gpkg"))) == existed


def test_a_run_waits_for_another_that_is_placing_the_same_file(tmp_path, monkeypatch):
    monkeypatch.setattr(locks, "WAIT_SECONDS", 0)
    output = f"{tmp_path / 'all.gpkg'}|layername=ours"
    other_run = locks.Locks(SILENT)
    other_run.acquire([str(tmp_path / "all.gpkg")])
    with pytest.raises(QgsProcessingException, match="Another task is still writing"):
        lisa(output)
    other_run.release()
    assert not files_in(tmp_path)
    assert column(lisa(output), "v") == V


@pytest.mark.parametrize("name", ["all.gpkg", "all.gpkg|layername=ours"])
def test_a_task_leaves_opening_the_file_to_the_main_thread(tmp_path, monkeypatch, name):
    """QGIS can deadlock if a task opens the file while the main thread loads another task's layer from it."""
    add_their_layer(tmp_path / "all.gpkg")
    threads = []
    # The file is dated back just before it is opened.
    after(monkeypatch, os, "utime", 1, lambda: threads.append(threading.current_thread()))
    parameters = arguments("analyticlisa", make_layer(), METHOD=3, OUTPUT=str(tmp_path / name))
    assert in_background("analyticlisa", parameters, new_context(), Log())[0]
    assert threads == [threading.main_thread()]


def test_a_disk_without_hard_links_takes_new_files_too(tmp_path, monkeypatch):
    def refuse(*paths, **options):
        raise PermissionError

    monkeypatch.setattr(os, "link", refuse)
    for name in ("a.gpkg|layername=a", "b.shp", "b.shp"):
        assert column(lisa(str(tmp_path / name)), "v") == V


def test_a_report_may_not_take_the_name_of_a_shapefiles_part(tmp_path):
    with pytest.raises(QgsProcessingException, match="another output"):
        lisa(str(tmp_path / "a.shp"), OUTPUT_HTML=str(tmp_path / "a.prj"))
    assert not files_in(tmp_path)
