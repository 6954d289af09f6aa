"""The reference inputs that mislead, and the public layers, which must earn no warning."""

import pytest
from helpers import ROOT, shared
from layers import WITH_FIELDS, Log, column, load_results, new_context
from qgis.core import QgsProcessingModelAlgorithm, QgsProcessingOutputLayerDefinition


def run(name, file, **parameters):
    """With the defaults. Returns the results and the warnings."""
    import processing

    path, log = shared(file if "." in file else f"cases/{file}.geojson"), Log()
    if "FIELD" in parameters and name == "constantiresampling":
        parameters["FIELD_X"] = parameters.pop("FIELD")
    if "WEIGHTS_FILE" in parameters:
        parameters.update(NEIGHBOURS=5, WEIGHTS_FILE=str(path.with_name(parameters["WEIGHTS_FILE"])))
    given = {"INPUT": str(path), "OUTPUT": "TEMPORARY_OUTPUT", **parameters}
    return processing.run(f"spatialinference:{name}", given, feedback=log), " ".join(log.warnings)


@pytest.mark.parametrize("name", WITH_FIELDS)
def test_no_data_code(name):
    (found, warnings), (expected, _) = (run(name, "no_data_code", FIELD=field) for field in ("income", "income_null"))
    assert {**found, "OUTPUT": 0} == {**expected, "OUTPUT": 0}
    assert "-666666666" in warnings
    assert name != "globalgamma" or round(found["STATISTIC"], 5) == 0.9605
    assert name != "scpcinterval" or round(found["ESTIMATE"], 2) == 58676.31


@pytest.mark.parametrize("name", ["globalgamma", "scpcinterval"])
def test_float_max(name):
    found, warnings = run(name, "float_max", FIELD="v")
    assert (0 < found["P_VALUE"] <= 1, "which take no part: 2" in warnings) == (True, True)


def test_na_class():
    assert run("globalgamma", "na_class", FIELD="flag", STATISTIC=3)[0]["STATISTIC"] == 16


def test_stacked_years():
    assert "“year” tells them apart" in run("globalgamma", "stacked_years", FIELD="v")[1]


def test_stray_point():
    warnings = run("analyticlisa", "stray_point", FIELD="v", STATISTIC=3, NEIGHBOURS=4)[1]
    assert ("feature id 100" in warnings, "Correct them" in warnings) == (True, True)


def test_lone_peak():
    output = run("analyticlisa", "lone_peak", FIELD="v", STATISTIC=3)[0]["OUTPUT"]
    row = column(output, "v").index(900)
    assert (round(column(output, "lisa_p")[row], 2), column(output, "lisa_class")[row]) == (0.72, "NS")


@pytest.mark.parametrize("field", ["z", "neg"])
def test_centred(field):
    found, warnings = run("analyticlisa", "centred", FIELD=field, STATISTIC=3)
    assert (set(column(found["OUTPUT"], "lisa_stat")), None in column(found["OUTPUT"], "lisa_p")) == ({None}, False)
    assert "not negative" in warnings


def test_sorted_areas():
    warnings = run("globalgamma", "sorted_areas", FIELD="v", WEIGHTS_FILE="sorted_areas.gal")[1]
    assert all(words in warnings for words in ("“POLY_ID”", "Few of", "“code”"))
    found, warnings = run("globalgamma", "sorted_areas", FIELD="v", WEIGHTS_FILE="sorted_areas.gal", ID_FIELD="code")
    assert (round(found["STATISTIC"], 2), warnings) == (0.62, "")


def test_coincident():
    found, warnings = run("neighbourgraph", "coincident", WEIGHTS_FILE="coincident.gwt", WEIGHTING=1)
    assert (found["LINKS"], warnings) == (2, "")


@pytest.mark.parametrize("ending", ["gwt", "kwt"])
def test_four_areas(tmp_path, ending):
    path = tmp_path / "again.gwt"
    assert (
        run("neighbourgraph", "four_areas", WEIGHTS_FILE=f"four_areas.{ending}", OUTPUT_FILE=str(path))[0]["LINKS"] == 2
    )
    assert path.read_text().split()[3:7] == ["code", "11", "22", "1.0"]


@pytest.mark.parametrize("name", [*WITH_FIELDS, "neighbourgraph"])
@pytest.mark.parametrize(
    ("file", "first", "second"),
    [
        ("nc_sids", "RATE74", "RATE79"),
        ("ny8", "PCTOWNHOME", "PCTAGE65P"),
        ("guerry", "Litercy", "Wealth"),
        ("us_income", "y2009", "y1929"),
    ],
)
def test_sound_settings_earn_no_warning(name, file, first, second):
    extra = {"constantiresampling": {"FIELD_Y": second, "SAMPLES": 30}, "scpcinterval": {"COVARIATES": [second]}}
    warnings = run(name, f"data/{file}.gpkg", FIELD=first, **extra.get(name, {}))[1]
    if (name, first) == ("scpcinterval", "Litercy"):
        # Literacy falls from north-east to south-west: a plane explains 42% of these residuals.
        assert warnings.startswith("The residuals are alike over longer distances")
        warnings = run(name, "data/guerry.gpkg", FIELD="Lottery", COVARIATES=[second])[1]
    assert warnings == ""


@pytest.mark.parametrize("name", ["analyticlisa", "globalgamma"])
def test_rates_points_and_weights_files_earn_no_warning(name):
    assert run(name, "data/nc_sids.gpkg", FIELD="SID74", BASE_FIELD="BIR74")[1] == ""
    assert run(name, "data/nc_sids.gpkg", FIELD="RATE74", WEIGHTS_FILE="ncCR85.gal", ID_FIELD="FIPSNO")[1] == ""
    assert run(name, "data/house_sales.gpkg", FIELD="price")[1] == ""
    assert "Few of" not in run(name, "data/ny8.gpkg", FIELD="Z", WEIGHTS_FILE="NY_nb.gal")[1]


def test_the_example_model_leaves_no_island_on_a_citys_tracts(project, tmp_path):
    model, context = QgsProcessingModelAlgorithm(), new_context()
    assert model.fromFile(str(ROOT / "resources" / "models" / "clusters_at_peak_distance.model3"))
    outputs = {
        "analyticlisa:Clusters": QgsProcessingOutputLayerDefinition("TEMPORARY_OUTPUT", project),
        "globalgamma:Global test": str(tmp_path / "global.html"),
    }
    assert model.run({"INPUT": str(shared("data/ny8.gpkg")), "FIELD": "PCTOWNHOME", **outputs}, context, Log())[1]
    assert min(column(*load_results("analyticlisa", context), "lisa_n")) >= 1
