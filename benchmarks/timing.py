"""Timing one job in a process of its own. The peers' environment uses this too, so it needs only NumPy."""

from __future__ import annotations

import json
import re
import sys
import time
from pathlib import Path
from typing import Any, Callable

import numpy as np


def regression_data(count: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The outcome, the locations and one covariate for the SCPC jobs."""
    rng = np.random.default_rng(0)
    points = rng.random((count, 2))
    x = np.sin(9 * points[:, 0]) + rng.normal(size=count)
    return x + rng.normal(size=count), points, x


def events(values: np.ndarray) -> np.ndarray:
    """A 0/1 field with a quarter of ones."""
    return (values > np.quantile(values, 0.75)).astype(int)


def three_fields(values: np.ndarray) -> list[np.ndarray]:
    return [values, *np.random.default_rng(2).lognormal(size=(2, len(values)))]


def serve(jobs: dict[str, Any]) -> None:
    """Run the job named on the command line. A job prepares its data and returns the work to be timed.

    The time is the best of five runs, or of as many as start within 30 seconds.
    """
    work: Callable[[], object] = jobs[sys.argv[1]](*json.loads(sys.argv[2]))
    times: list[float] = []
    while len(times) < 5 and sum(times) < 30:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    peak = re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]
    print(json.dumps({"seconds": min(times), "gigabytes": int(peak) * 1024 / 1e9}), flush=True)
