"""An algorithm reports a result's warnings in its log, and not again as Python warnings in QGIS's message bar."""

import warnings

from layers import Log, make_layer, run

from spatial_inference import core
from spatial_inference.core.resampling.maps import STARTS


def test_a_run_issues_no_python_warning():
    log = Log()
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        run("constantiresampling", make_layer(), log, START=STARTS.index("random"))
    assert any("false positives" in text for text in log.warnings)
    assert [str(warning.message) for warning in caught if warning.category is core.InferenceWarning] == []
