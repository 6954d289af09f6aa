"""The scans' size, power and intervals, with the defaults but for fewer replicates."""

from __future__ import annotations

import json
from functools import cache
from itertools import product

import numpy as np

from ... import core
from ...core.geometry.locations import Locations
from ...core.scan.outbreak import WHENS
from .. import maps
from ..printing import print_table
from . import real_maps
from .hot_spots import has_data, robberies
from .replicates import in_processes

MAPS, REPLICATES = 300, 199
CASES = {"New York": 592, "North Carolina": 667, "North-east": 58_943}


def scan_table(name: str) -> np.ndarray:
    path = maps.shared_file(f"../scan/{name}.csv")
    return np.genfromtxt(path, delimiter=",", names=True, dtype=None, encoding="utf-8", converters={"id": str})


@cache
def _map(name: str) -> tuple[np.ndarray, bool, np.ndarray]:
    """Its places, whether they are in degrees, and their expected cases."""
    if name == "North-east":
        table = scan_table("neast_breast_cancer")
        points, geographic, population = np.column_stack([table["x"], table["y"]]) * 1.0, False, table["population"]
    else:
        layer = real_maps.load(name)
        points, geographic, population = layer.coordinates, layer.geographic, layer.population
    return points, geographic, population * (CASES[name] / population.sum())


def _scan(rng: np.random.Generator, name: str, risk: np.ndarray) -> core.ClusterScan:
    points, geographic, expected = _map(name)
    seed = int(rng.integers(2**30))
    return core.cluster_scan(
        rng.poisson(expected * risk), points, expected, geographic=geographic, replicates=REPLICATES, seed=seed
    )


def _disc(rng: np.random.Generator, name: str) -> np.ndarray:
    """About a random place, with 5% of the expected cases."""
    points, geographic, expected = _map(name)
    places = Locations(points, geographic).cartesian
    order = np.argsort(np.linalg.norm(places - places[rng.integers(len(places))], axis=1))
    return np.isin(
        np.arange(len(places)), order[: 1 + np.searchsorted(np.cumsum(expected[order]), 0.045 * expected.sum())]
    )


def size() -> None:
    if has_data():
        header = ["Map", "Risk", "Classic", "Robust"]
        kinds = ("constant", "sd 0.2", "sd 0.4", "a disc of 2", "a disc of 2, and sd 0.2")
        print_table(header, in_processes(_size, product(CASES, kinds)))


def _size(name: str, kind: str) -> list[str]:
    """With a disc, the cluster must overlap it."""
    rng, found, count = np.random.default_rng([len(name), len(kind)]), [], len(_map(name)[0])
    for _ in range(MAPS // 3 if "disc" in kind else MAPS):
        disc = _disc(rng, name) if "disc" in kind else np.ones(count, dtype=bool)
        variance = float(kind[-3:]) ** 2 if "sd" in kind else 0
        risk = (rng.gamma(1 / variance, variance, count) if variance else 1) * (1 + disc * ("disc" in kind))
        clusters = [cluster for cluster in _scan(rng, name, risk).clusters if disc[cluster.rows].any()]
        found.append([any(c.pvalue <= 0.05 for c in clusters), any(c.robust_pvalue <= 0.05 for c in clusters)])
    return [name, kind, *(f"{share:.1%}" for share in np.mean(found, axis=0))]


def intervals() -> None:
    if has_data():
        header = [
            "Map",
            "Risk of the disc",
            "Significant",
            "Covered, if significant",
            "Covered in all",
            "Usual interval, if significant",
        ]
        print_table(header, in_processes(_intervals, product(CASES, (1.3, 1.6, 2, 3))))


def _intervals(name: str, raised: float) -> list[object]:
    """The truth is the risk of the first cluster's own window, against the rest."""
    rng, found, expected = np.random.default_rng(len(name)), [], _map(name)[2]
    for _ in range(MAPS // 2):
        risk = 1 + (raised - 1) * _disc(rng, name)
        first = _scan(rng, name, risk).clusters[0]
        inside = np.isin(np.arange(len(risk)), first.rows)
        truth = np.average(risk[inside], weights=expected[inside]) / np.average(
            risk[~inside], weights=expected[~inside]
        )
        usual = abs(np.log(first.plain_risk / truth)) <= 1.96 * np.sqrt(
            1 / first.observed + 1 / (CASES[name] - first.observed)
        )
        found.append([first.pvalue <= 0.05, first.risk_low <= truth <= first.risk_high, usual])
    significant, covered, usual = np.array(found).T
    return [
        name,
        raised,
        *(f"{share.mean():.0%}" for share in (significant, covered[significant], covered, usual[significant])),
    ]


def gini() -> None:
    if not has_data():
        return
    table, path = scan_table("us_covid"), maps.shared_file("../scan/answers.json")
    theirs = [set(c["members"]) for c in json.loads(path.read_text())["covid_gini"]["clusters"] if c["gini"] == "Yes"]
    rows, points, marked = [], np.column_stack([table["lon"], table["lat"]]), set().union(*theirs)
    for windows in ("every", "auto"):
        scan = core.cluster_scan(table["cases"], points, table["population"], geographic=True, windows=windows)
        ours = [set(table["id"][cluster.rows]) for cluster in scan.clusters]
        overlap = len(marked & set().union(*ours)) / len(marked.union(*ours))
        rows.append(
            [
                windows,
                f"{scan.max_share:.0%}",
                len(ours),
                f"{sum(c in ours for c in theirs)} of {len(theirs)}",
                f"{overlap:.0%}",
            ]
        )
    print_table(["Circles", "Limit chosen", "Clusters", "SaTScan's that are among them", "Counties in common"], rows)


def outbreaks() -> None:
    if has_data():
        header = ["Dates", "Added", "When", "Classic", "Robust", "They are the first cluster"]
        cases = [
            (dates, added, when) for when in WHENS for dates in ("independent", "a third repeats") for added in (0, 12)
        ]
        print_table(header, in_processes(_outbreaks, cases))


def _outbreaks(dates: str, added: int, when: str) -> list[object]:
    """A year at Memphis's places, in the automatic steps: weeks. A repeat is within about 100 m and a week."""
    rng, (places, _), found = np.random.default_rng(added), robberies(), []
    metre = 1 / np.array([91e3, 111e3])
    for _ in range(100 if when == "now" else 25):
        points, days = places.copy(), rng.integers(0, 364, len(places))
        if dates != "independent":
            repeats = np.flatnonzero(rng.random(len(places)) < 1 / 3)
            first = rng.choice(np.setdiff1d(np.arange(len(places)), repeats), len(repeats))
            points[repeats] = points[first] + rng.normal(0, 100, (len(repeats), 2)) * metre
            days[repeats] = (days[first] + rng.integers(0, 8, len(repeats))) % 364
        points = np.vstack([points, places[rng.integers(len(places))] + rng.normal(0, 200, (added, 2)) * metre])
        steps = np.r_[days, rng.integers(350, 364, added)] // 7
        scan = core.outbreak_scan(
            steps, points, geographic=True, when=when, replicates=99, seed=int(rng.integers(2**30))
        )
        found.append(
            [scan.significant > 0, scan.exceptional > 0, np.sum(scan.clusters[0].rows >= len(places)) > added / 2]
        )
    classic, robust, first = (f"{share:.0%}" for share in np.mean(found, axis=0))
    return [dates, added, when, classic, robust, first if added else "–"]
