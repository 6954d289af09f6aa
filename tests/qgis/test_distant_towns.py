"""Empty ground between the features costs nothing."""

import numpy as np
import pytest
from layers import DATES, VECTOR, points, run
from memory import with_peak


def towns(apart):
    rng = np.random.default_rng(0)
    places = rng.uniform(0, 1000, (120, 2)) + np.array([300_000, 5_000_000])
    places[60:] += apart
    return points(places, day=DATES[:120], v=rng.poisson(5, 120).tolist(), w=rng.uniform(50, 99, 120).tolist())


@pytest.mark.parametrize("name", VECTOR)
def test_two_towns_424_km_apart_take_the_memory_of_two_that_are_near(tmp_path, name):
    report = str(tmp_path / "report.html")
    _, near = with_peak(lambda: run(name, towns(3000), OUTPUT_HTML=report))
    _, far = with_peak(lambda: run(name, towns(300_000), OUTPUT_HTML=report))
    assert far < 2 * near + 1e6
