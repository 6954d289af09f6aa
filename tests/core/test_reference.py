"""Every public name is documented in full, and the reference page is made from that."""

import dataclasses
import doctest
import inspect
import re

import numpy as np
import pytest

from spatial_inference import core
from spatial_inference.core.inference.result import Result
from spatial_inference.scripts import core_reference
from spatial_inference.scripts.core_reference import Docstring

FUNCTIONS = [name for name in core.__all__ if inspect.isfunction(getattr(core, name))]
RESULTS = [name for name in core.__all__ if dataclasses.is_dataclass(getattr(core, name))]
BUILT_BY_CALLERS = ["Progress", "Weights"]
# These only read, write or arrange, by definitions that are nobody's in particular.
WITHOUT_A_SOURCE = {
    *("distance_band", "find_clusters", "inverse_distance", "kernel_weights", "link_islands", "natural_neighbours"),
    *("nearest", "raster_weights", "read_weights", "smallest_band", "write_weights"),
}


@pytest.mark.parametrize("name", core.__all__)
def test_a_docstring_opens_with_a_sentence(name):
    opening = Docstring.of(getattr(core, name)).description.partition("\n")[0]
    assert re.fullmatch(r"[A-Z`].{15,}\.", opening)


@pytest.mark.parametrize("name", FUNCTIONS + BUILT_BY_CALLERS)
def test_each_parameter_is_documented(name):
    thing = getattr(core, name)
    assert sorted(Docstring.of(thing).names("Args")) == sorted(inspect.signature(thing).parameters)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_says_what_it_returns_and_raises_and_whose_it_is(name):
    docstring = Docstring.of(getattr(core, name))
    assert docstring.sections.get("Returns")
    assert "InputError" in docstring.names("Raises")
    if name not in WITHOUT_A_SOURCE:
        assert docstring.sections.get("References")


@pytest.mark.parametrize("name", FUNCTIONS + BUILT_BY_CALLERS)
def test_an_example_runs_as_the_page_shows_it(name):
    names = {"np": np, **{public: getattr(core, public) for public in core.__all__}}
    example = doctest.DocTestParser().get_doctest(core_reference.example(getattr(core, name)), names, name, None, 0)
    outcome = doctest.DocTestRunner(verbose=False).run(example)
    assert outcome.attempted > 0
    assert outcome.failed == 0


@pytest.mark.parametrize("name", RESULTS)
def test_a_result_documents_each_field(name):
    kind = getattr(core, name)
    fields = {field.name for field in dataclasses.fields(kind) if not field.name.startswith("_")}
    assert fields - set(Docstring.of(kind).names("Attributes")) == set()


@pytest.mark.parametrize("name", RESULTS)
def test_a_result_class_has_a_headline_a_table_and_the_short_repr(name):
    kind = getattr(core, name)
    assert issubclass(kind, Result)
    assert kind.__repr__ is Result.__repr__
    assert kind.headline is not Result.headline
    assert kind.table is not Result.table


def test_the_page_is_current():
    assert core_reference.PATH.read_text(encoding="utf-8") == core_reference.page(), "run scripts/reference"


def test_the_page_gives_signatures_parameters_formulas_and_links():
    page = core_reference.page()
    assert "```text\nkernel_weights(weights, points, kernel='bisquare', *, width=0.0, geographic=False)\n```" in page
    assert "- `k`: The number of neighbours.\n" in page
    assert "```text\nbonferroni   m·pᵢ\n" in page
    assert "([methods/neighbours.md](../methods/neighbours.md), eq. 5)" in page
    assert "- `with_self()`: Return Gi\\*'s window" in page
