"""The outbreak scan on tables as people hold them: its intervals, earlier outbreaks, gaps, weekdays and warnings."""

from __future__ import annotations

from itertools import product
from typing import Any

import numpy as np

from ... import core
from ...core.counts.calendar import Calendar
from ...core.counts.screening import screen
from ...core.counts.table import CountTable
from ...core.errors import Doubt
from ...core.geometry.locations import Locations
from ...core.time.steps import event_steps
from ..printing import print_table
from . import real_maps
from .hot_spots import has_data, robberies
from .replicates import in_processes

MAPS = ("New York", "North Carolina")
RUNS = 100
REPLICATES = 99
FIRST_DAY = np.datetime64("2024-01-01")  # a Monday
MODELS = {"no": False, "yes": True}  # whether the scan is given the population


def _means(name: str, steps: int, per_step: float) -> np.ndarray:
    """Return the mean cases by place and step, in proportion to the population."""
    population = real_maps.load(name).population
    return np.outer(population / population.sum(), np.full(steps, per_step))


def _disc(rng: np.random.Generator, name: str, share: float) -> np.ndarray:
    """Return the places nearest to a random one that hold at least this share of the population."""
    layer = real_maps.load(name)
    points = Locations(layer.coordinates, layer.geographic).cartesian
    order = np.argsort(np.linalg.norm(points - points[rng.integers(len(points))], axis=1))
    return order[: 1 + np.searchsorted(np.cumsum(layer.population[order]), share * layer.population.sum())]


def _rows(name: str, counts: np.ndarray, days_per_step: int) -> tuple[Calendar, np.ndarray, np.ndarray, np.ndarray]:
    """Return the calendar, the points, the cases and the population of a row per place and step."""
    layer = real_maps.load(name)
    place, step = np.divmod(np.arange(counts.size), counts.shape[1])
    days = FIRST_DAY + step * days_per_step
    calendar = Calendar.in_steps(days, event_steps(days, "day" if days_per_step == 1 else "week"))
    return calendar, layer.coordinates[place], counts.ravel().astype(float), layer.population[place]


def _scan(
    rng: np.random.Generator, name: str, counts: np.ndarray, population: str, days_per_step: int = 7, **options: Any
) -> core.OutbreakScan:
    """Scan a table with the dialog's defaults, but for fewer replicates."""
    calendar, points, cases, people = _rows(name, counts, days_per_step)
    options = {"weekdays": "auto" if days_per_step == 1 else "ignored", "replicates": REPLICATES, **options}
    base = people if MODELS[population] else None
    geographic = real_maps.load(name).geographic
    seed = int(rng.integers(2**30))
    return core.outbreak_scan(calendar, points, cases, base, geographic=geographic, seed=seed, **options)


def _places_of(cluster: core.ScanCluster, steps: int) -> np.ndarray:
    return np.unique(cluster.rows // steps)


def _found(scan: core.OutbreakScan, disc: np.ndarray, steps: int) -> bool:
    """Return whether an exceptional outbreak overlaps the disc."""
    exceptional = [cluster for cluster in scan.clusters if cluster.robust_pvalue <= 0.05]
    return any(np.isin(_places_of(cluster, steps), disc).any() for cluster in exceptional)


def _warned(notes: Any) -> bool:
    return any(isinstance(note, Doubt) for note in notes)


def _percent(flags: Any) -> str:
    return f"{np.mean(flags):.0%}"


def intervals() -> None:
    if has_data():
        header = ["Map", "Population", "Planted", "Found", "Median risk", "Covers its own", "Covers the planted"]
        planted = [(8, 7), (4, 5), (2.5, 18)]
        cases = [(name, population, *size) for name in MAPS for population in MODELS for size in planted]
        print_table(header, in_processes(_intervals, cases))
        print_table(["Incidents added", *header[3:5], header[6]], in_processes(_address_intervals, [(15,), (40,)]))


def _intervals(name: str, population: str, risk: float, days: int) -> list[object]:
    """Plant a rise in a disc with 5% of the people, in the last of 90 days of 20 cases."""
    rng = np.random.default_rng([days, len(name)])
    results = []
    for _ in range(RUNS * 3 // 2):
        usual = _means(name, 90, 20)
        means = usual.copy()
        disc = _disc(rng, name, 0.05)
        means[disc, -days:] *= risk
        first = _scan(rng, name, rng.poisson(means), population, 1).clusters[0]
        inside = np.isin(np.arange(len(means)), _places_of(first, 90))
        during = np.arange(90) >= first.steps.start
        if MODELS[population]:
            window = np.outer(inside, during)
            own = (means[window].sum() / usual[window].sum()) / (means[~window].sum() / usual[~window].sum())
        else:
            by_place = means[:, during].sum(axis=1), means[:, ~during].sum(axis=1)
            own = (by_place[0][inside].sum() / by_place[1][inside].sum()) / (
                by_place[0][~inside].sum() / by_place[1][~inside].sum()
            )
        covers = [first.risk_low <= truth <= first.risk_high for truth in (own, risk)]
        results.append([first.pvalue <= 0.05 and inside[disc].any(), first.risk, *covers])
    table = np.array(results)
    significant = table[table[:, 0] == 1]
    return [
        name,
        population,
        f"{risk} times, for {days} days",
        _percent(table[:, 0]),
        f"{np.median(significant[:, 1]):.1f}",
        _percent(significant[:, 2]),
        _percent(significant[:, 3]),
    ]


def _address_intervals(added: int) -> list[object]:
    """Plant a rise in the last two weeks of a year at Memphis's addresses, in the 3% of them nearest to one."""
    rng = np.random.default_rng(added)
    places = robberies()[0]
    points = Locations(places, True).cartesian
    near_count = round(0.03 * len(places))
    risk = 1 + added / (near_count * 2 / 52)
    results = []
    for _ in range(RUNS):
        near = np.argsort(np.linalg.norm(points - points[rng.integers(len(points))], axis=1))[:near_count]
        extra = places[rng.choice(near, rng.poisson(added))] + rng.normal(0, 1e-4, (1, 2))
        steps = np.r_[rng.integers(0, 52, len(places)), rng.integers(50, 52, len(extra))]
        seed = int(rng.integers(2**30))
        scan = core.outbreak_scan(steps, np.vstack([places, extra]), geographic=True, replicates=REPLICATES, seed=seed)
        first = scan.clusters[0]
        results.append([first.pvalue <= 0.05, first.risk, first.risk_low <= risk <= first.risk_high])
    table = np.array(results)
    significant = table[table[:, 0] == 1]
    median = f"{np.median(significant[:, 1]):.1f}"
    return [f"{added}, or {risk:.1f} times", _percent(table[:, 0]), median, _percent(significant[:, 2])]


def earlier_outbreaks() -> None:
    if has_data():
        header = ["Map", "Population", "The earlier ones", "None before", "One", "Two", "Quiet after two: alarms"]
        print_table(
            header,
            in_processes(
                _earlier_outbreaks,
                [(name, population, 3) for name in MAPS for population in MODELS] + [(MAPS[0], "no", 6)],
            ),
        )


def _earlier_outbreaks(name: str, population: str, earlier_risk: float) -> list[object]:
    """Triple the risk of a disc with 5% of the people in the last two of 52 weeks of 120 cases.

    The earlier outbreaks are as wide and as long, anywhere, and added to the very same tables.
    """
    rng = np.random.default_rng([len(name), earlier_risk])
    results = []
    for _ in range(RUNS):
        means = _means(name, 52, 120)
        counts = rng.poisson(means)
        disc = _disc(rng, name, 0.05)
        outbreak = np.zeros(counts.shape, dtype=np.int64)
        outbreak[disc, -2:] = rng.poisson(2 * means[disc, -2:])
        found = [_found(_scan(rng, name, counts + outbreak, population), disc, 52)]
        for start in rng.integers(8, 37, 2):
            earlier = _disc(rng, name, 0.05)
            counts[earlier, start : start + 2] += rng.poisson((earlier_risk - 1) * means[earlier, start : start + 2])
            found.append(_found(_scan(rng, name, counts + outbreak, population), disc, 52))
        results.append([*found, _scan(rng, name, counts, population).exceptional > 0])
    return [name, population, f"{earlier_risk} times", *map(_percent, np.array(results).T)]


# The share of the map that a fault touches, its steps, and the share of their cases that is reported. NaN is a blank.
FAULTS: dict[str, tuple[float, slice, Any]] = {
    "a tenth of the cells is blank": (0, slice(None), np.nan),
    "half of the map is blank in the last week": (0.5, slice(-1, None), np.nan),
    "a fifth of the map is blank for half of the year": (0.2, slice(0, 26), np.nan),
    "half of the map has no cases yet in the last week": (0.5, slice(-1, None), 0),
    "four fifths of the map are late": (0.8, slice(-2, None), [0.8, 0.5]),
    "a third of the map is late": (0.33, slice(-2, None), [0.8, 0.5]),
}


def _spoiled(rng: np.random.Generator, name: str, counts: np.ndarray, fault: str) -> np.ndarray:
    """Return the counts as they are reported."""
    share, steps, reported = FAULTS[fault]
    spoiled = counts.astype(float)
    if not share:
        return np.where(rng.random(counts.shape) < 0.1, np.nan, spoiled)
    places = _disc(rng, name, share)
    spoiled[places, steps] = np.nan if np.isnan(reported).any() else rng.binomial(counts[places, steps], reported)
    return spoiled


def gaps() -> None:
    if has_data():
        header = ["Map", "Population", "Fault", "Alarms", "Warned", "Alarms with no warning", "Exceptional ones"]
        print_table(header, in_processes(_gaps, product(MAPS, MODELS, FAULTS)))


def _gaps(name: str, population: str, fault: str) -> list[object]:
    """Scan 52 quiet weeks of 200 cases."""
    rng = np.random.default_rng([len(name), len(fault)])
    results = []
    for _ in range(RUNS):
        scan = _scan(rng, name, _spoiled(rng, name, rng.poisson(_means(name, 52, 200)), fault), population)
        warned = _warned(scan.notes)
        results.append(
            [scan.significant > 0, warned, scan.significant > 0 and not warned, scan.exceptional > 0 and not warned]
        )
    return [name, population, fault, *map(_percent, np.array(results).T)]


def weekdays() -> None:
    if has_data():
        header = ["Map", "Population", "The data", "Weekdays", "Allowed for", "Alarms"]
        kinds = ("quiet", "a one-day outbreak", "quiet, with a weekly pattern")
        print_table(header, in_processes(_weekdays, product(MAPS[1:], MODELS, kinds, ("auto", "allowed", "ignored"))))


def _weekdays(name: str, population: str, kind: str, setting: str) -> list[object]:
    """Scan 56 days of 40 cases, which end on a Sunday.

    The outbreak is 7 times the risk in a disc with 5% of the people. The pattern is twice the cases at weekends:
    everywhere if there is a population, and otherwise in a disc with 15% of the people.
    """
    rng = np.random.default_rng(len(kind))
    results = []
    for _ in range(RUNS):
        means = _means(name, 56, 40)
        if "outbreak" in kind:
            means[_disc(rng, name, 0.05), -1] *= 7
        if "pattern" in kind:
            means[np.ix_(_disc(rng, name, 0.999 if MODELS[population] else 0.15), np.arange(56) % 7 >= 5)] *= 2
        scan = _scan(rng, name, rng.poisson(means), population, 1, weekdays=setting)
        results.append([scan.weekdays, scan.significant > 0])
    return [name, population, kind, setting, *map(_percent, np.array(results).T)]


def few_steps() -> None:
    if has_data():
        header = ["Steps", "When", "Quiet, with bursts: classic", "Robust", "A doubling is exceptional"]
        print_table(header, in_processes(_few_steps, product((14, 20, 24, 26), ("now", "any"))))


def _few_steps(steps: int, when: str) -> list[object]:
    """Scan weeks of 600 cases in North Carolina.

    With bursts, each cell's risk has a standard deviation of 0.4. The doubling is in a disc with a tenth of the people,
    for the last three weeks, and has no bursts beside it.
    """
    rng = np.random.default_rng(steps)
    name = MAPS[1]
    results = []
    for _ in range(RUNS):
        means = _means(name, steps, 600)
        bursts = _scan(
            rng, name, rng.poisson(means * rng.gamma(6.25, 0.16, means.shape)), "no", when=when, replicates=39
        )
        disc = _disc(rng, name, 0.1)
        means[disc, -3:] *= 2
        doubling = _scan(rng, name, rng.poisson(means), "no", when=when, replicates=39)
        results.append([bursts.significant > 0, bursts.exceptional > 0, _found(doubling, disc, steps)])
    return [steps, when, *map(_percent, np.array(results).T)]


def clean_tables() -> None:
    if has_data():
        shapes = ("one map", "weeks", "days", "weeks, without the rows of 0")
        header = ["Map", "Table", "Cases per step", "Even risk", "Varied risk", "Varied, with a season and an outbreak"]
        print_table(header, in_processes(_clean_tables, product(MAPS, shapes, (10, 200, 5000))))


def _clean_tables(name: str, shape: str, per_step: int) -> list[object]:
    """Return the shares of sound tables that the screening warns of. Every other table over time has a population.

    Varied risk has a standard deviation of 0.4 between places, and of 0.2 between their steps.
    """
    rng = np.random.default_rng([len(shape), per_step])
    steps = {"one map": 1, "days": 90}.get(shape, 52)
    layer = real_maps.load(name)
    warned = np.zeros((RUNS, 3), dtype=bool)
    for run, kind in np.ndindex(warned.shape):
        means = _means(name, steps, per_step * (5 if steps == 1 else 1))
        if kind > 0:
            means *= rng.gamma(6.25, 0.16, (len(means), 1)) * (rng.gamma(25, 0.04, means.shape) if steps > 1 else 1)
        if kind > 1:
            means *= 1 + 0.4 * np.sin(2 * np.pi * (np.arange(steps) / (365 if shape == "days" else 52) + rng.random()))
            means[_disc(rng, name, 0.05), -3:] *= 4
        counts = rng.poisson(means)
        if steps == 1:
            table = CountTable.of(layer.coordinates, counts[:, 0] * 1.0, layer.population, geographic=layer.geographic)
        else:
            calendar, points, cases, people = _rows(name, counts, 1 if shape == "days" else 7)
            if "without" in shape:
                points = np.where(cases[:, None] > 0, points, np.nan)
            table = CountTable.of(
                points, cases, people if run % 2 else None, geographic=layer.geographic, calendar=calendar
            )
        warned[run, kind] = bool(screen(table))
    return [name, shape, per_step * (5 if steps == 1 else 1), *map(_percent, warned.T)]
