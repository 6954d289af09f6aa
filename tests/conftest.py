"""Import the checkout as `spatial_inference`, whatever its folder is called; and the option `--cases`."""

import importlib.util
import sys
from itertools import groupby
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]

if "spatial_inference" not in sys.modules:
    spec = importlib.util.spec_from_file_location("spatial_inference", ROOT / "__init__.py")
    sys.modules["spatial_inference"] = package = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(package)


def pytest_addoption(parser):
    parser.addoption("--cases", type=int, help="run at most so many cases of each test, evenly spread")


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config, items):
    if most := config.getoption("cases"):
        tests = [list(cases) for _, cases in groupby(items, lambda item: item.nodeid.partition("[")[0])]
        items[:] = [
            cases[place]
            for cases in tests
            for place in sorted({round(step * (len(cases) - 1) / max(most - 1, 1)) for step in range(most)})
        ]
