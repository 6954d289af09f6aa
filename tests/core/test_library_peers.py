"""The public functions take the real objects of libpysal, pandas and GeoPandas.

The checks are in `tests/peer_checks.py`. They all run in one process of the peers' Python, which is slow to start.
"""

import re

import pytest
from helpers import ROOT, ask_peers

CHECKS = re.findall(r"^def (check_\w+)", (ROOT / "tests" / "peer_checks.py").read_text(encoding="utf-8"), re.MULTILINE)
PROGRAM = """
import importlib.util, os, traceback
sys.dont_write_bytecode = True
os.chdir(data["folder"])
spec = importlib.util.spec_from_file_location("spatial_inference", os.path.join(data["root"], "__init__.py"))
sys.modules["spatial_inference"] = importlib.util.module_from_spec(spec)
spec.loader.exec_module(sys.modules["spatial_inference"])
sys.path.append(os.path.join(data["root"], "tests"))
import peer_checks

answer = dict.fromkeys(data["checks"], "")
for check in answer:
    try:
        getattr(peer_checks, check)()
    except Exception:
        answer[check] = traceback.format_exc()
"""


@pytest.fixture(scope="module")
def failures(tmp_path_factory):
    return ask_peers(PROGRAM, root=str(ROOT), checks=CHECKS, folder=str(tmp_path_factory.mktemp("peers")))


@pytest.mark.parametrize("check", CHECKS)
def test_with_the_real_libraries(failures, check):
    assert not failures[check], failures[check]
