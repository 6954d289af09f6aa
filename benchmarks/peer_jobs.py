"""What is timed of the peers. This runs in their own environment, with both cores where they can use them."""

from __future__ import annotations

import warnings
from typing import Any, Callable

import numpy as np
from timing import events, regression_data, serve, three_fields

Work = Callable[[], object]


def _frame(path: str) -> Any:
    import geopandas

    return geopandas.read_file(path)


def esda(path: str, test: str, permutations: int) -> Work:
    import esda
    from libpysal.weights import Queen

    frame = _frame(path)
    values, weights = frame["y"].to_numpy(), Queen.from_dataframe(frame, use_index=False)
    weights.transform = "r"
    shared = {"keep_simulations": False, "n_jobs": 2, "seed": 0}
    run = {
        "local_moran": lambda count: esda.Moran_Local(values, weights, permutations=count, **shared),
        "local_geary": lambda count: esda.Geary_Local(weights, permutations=count, **shared).fit(values),
        "moran": lambda count: esda.Moran(values, weights, permutations=count),
    }[test]
    run(9)  # Numba compiles, and the worker processes start
    return lambda: run(permutations)


def libpysal_queen(path: str) -> Work:
    from libpysal.graph import Graph

    frame = _frame(path)
    return lambda: Graph.build_contiguity(frame, rook=False)


def pygeoda(path: str, test: str) -> Work:
    import pygeoda

    frame = _frame(path)
    layer = pygeoda.open(frame)
    if test == "queen":
        return lambda: pygeoda.queen_weights(layer)
    weights, values = pygeoda.queen_weights(layer), frame["y"].to_numpy()
    data = {"local_joincount": events(values), "local_multigeary": np.array(three_fields(values))}.get(
        test, values
    ).tolist()
    options = {"permutations": 9999, "permutation_method": "lookup-table", "cpu_threads": 2}
    return lambda: getattr(pygeoda, test)(weights, data, **options)


def scpc(count: int) -> Work:
    import pandas
    import scpc
    from statsmodels.formula.api import ols

    y, points, x = regression_data(count)
    frame = pandas.DataFrame({"y": y, "x": x, "east": points[:, 0], "north": points[:, 1]})
    return lambda: scpc.scpc(ols("y ~ x", frame).fit(), frame, coords_euclidean=["east", "north"])


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    serve(globals())
