"""A name that a run composes is no formula in a spreadsheet, and the user's own values are copied as they are."""

import csv
import zipfile

import pytest
from layers import V, W, column, make_layer, run

from spatial_inference.algorithms.outputs.formulas import kept_as_text

NAMES = [f"=A{number}+1" for number in range(36)]


def csv_rows(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("name", ["=1+1", "+A1", "-A1", "-1+2", "@SUM(A1)", "\t=1", "\r=1", " =1", "＝1", "-inf"])
def test_every_start_of_a_formula_is_guarded_in_a_csv_file_alone(name):
    assert kept_as_text(name, ".csv") == f"'{name}"
    assert kept_as_text(name, ".gpkg") == name


@pytest.mark.parametrize("name", ["-1", "+2.5", "-1e-3", "-.5", "a=b", "", None])
def test_numbers_and_plain_names_stay(name):
    assert kept_as_text(name, ".csv") == name


def test_a_clusters_name_is_guarded_and_the_names_that_it_was_made_of_are_not(tmp_path):
    layer = make_layer(label=NAMES, v=V)
    layer.setDisplayExpression('"label"')
    run("analyticlisa", layer, OUTPUT=str(tmp_path / "places.csv"), OUTPUT_CLUSTERS=str(tmp_path / "clusters.CSV"))
    names = column(run("analyticlisa", layer, OUTPUT_CLUSTERS="TEMPORARY_OUTPUT")["OUTPUT_CLUSTERS"], "name")
    assert names[0].startswith("=A")
    (clusters,) = tmp_path.glob("clusters.[cC][sS][vV]")
    assert [row["name"] for row in csv_rows(clusters)] == [f"'{name}" for name in names]
    places = csv_rows(tmp_path / "places.csv")
    assert [row["label"] for row in places] == NAMES
    assert min(float(row["lisa_z"]) for row in places) < 0


def test_the_ids_of_neighbours_still_match_the_input(tmp_path):
    run("neighbourgraph", make_layer(label=NAMES), ID_FIELD="label", OUTPUT=str(tmp_path / "links.csv"))
    assert {row[end] for row in csv_rows(tmp_path / "links.csv") for end in ("from_id", "to_id")} == set(NAMES)


def test_the_new_fields_names_are_guarded(tmp_path):
    run("analyticlisa", make_layer(), PREFIX="=A1", OUTPUT=str(tmp_path / "a.csv"))
    assert "'=A1_p" in csv_rows(tmp_path / "a.csv")[0]


@pytest.mark.parametrize(("ending", "term"), [("csv", "=w"), ("xlsx", "=w"), ("ods", "=w"), ("ods", "of:=w")])
def test_a_term_is_text_in_every_kind_of_spreadsheet(tmp_path, ending, term):
    path = tmp_path / f"terms.{ending}"
    run("scpcinterval", make_layer(v=V, **{term: W}), COVARIATES=[term], OUTPUT=str(path))
    if ending == "csv":
        assert "'=w" in [row["term"] for row in csv_rows(path)]
        return
    with zipfile.ZipFile(path) as archive:
        content = "".join(archive.read(name).decode() for name in archive.namelist())
    assert term in content
    assert "<f>" not in content
    assert "table:formula" not in content
