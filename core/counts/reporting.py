"""Checks that cases were reported in the same way throughout the period."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass

import numpy as np
from scipy import special

from ..arrays import Array
from ..errors import Count, Doubt, Message, Row
from ..progress import Progress
from .expected import divided, independent_means
from .table import CountTable
from .weekdays import WEEK
from .zones import by_zone, depth_for, halvings

FEWEST_CHANGES = 12  # of one place's count. Independent counts rise so many times running once in 13! series
FEWEST_CHANGES_IN_ALL = 40
CORRECTIONS = 0.1  # of a running total's changes may be falls, as revisions and the start of a new year make them
CHI_SQUARE_MEDIAN = 0.455  # with one degree of freedom

CASES_PER_ZONE = 20
DEEPEST = 8  # 256 zones
MOST_PLACES = 20_000  # up to which each place is a zone too
SILENCE_LEVEL = 1e-3  # for the whole table
DENSE = 0.9  # of the cells have cases, in a table where no place is ever silent for long

FEWEST_BEFORE = 8  # dates that give the usual level, or four weeks of days
LONGEST_LAG = 60  # dates. A longer stretch must be nearly empty to be named
SHORTFALL = 0.9  # of the usual cases, above which a fall makes little difference
SHORTFALL_SCORE = -3.1  # the normal score of 0.001


def running_totals(table: CountTable, counted: bool = True) -> Doubt | None:
    """Look for counts that hardly ever fall from one date to the next.

    Values that were not given as counts, such as incomes, may well rise all the time. They are doubted only if they are
    whole numbers that start from about nothing, or that rise by amounts as even as counts are.
    """
    rows = table.rows
    keys, index = np.unique(table.place_date[rows], return_inverse=True)
    values = np.bincount(index, table.cases[rows])
    place = keys // table.calendar.date_count
    follows = place[1:] == place[:-1]
    changes = np.diff(values)[follows]
    owner = place[1:][follows]

    rises = np.bincount(owner, changes > 0, table.shape[0])
    falls = np.bincount(owner, changes < 0, table.shape[0])
    rising = (rises >= FEWEST_CHANGES) & (falls <= CORRECTIONS * (rises + falls - FEWEST_CHANGES))
    dates = np.bincount(place).max()
    if dates > 3 and rises.sum() >= FEWEST_CHANGES_IN_ALL and falls.sum() <= CORRECTIONS * (rises + falls).sum():
        rising = rises > falls
    if not rising.any() or not (counted or _adds_up_counts(values, follows, rising[place])):
        return None
    return Doubt(
        "The numbers look like running totals: at {count:# place|# places}, such as {feature}, they hardly ever fall "
        "from one date to the next. Old cases then count again at every step, which hides a new outbreak and keeps an "
        "ended one alive. Use the new cases of each date.",
        count=Count(rising.sum()),
        feature=Row(table.first_row(int(np.argmax(rises * rising)))),
    )


def _adds_up_counts(values: Array, follows: Array, suspect: Array) -> bool:
    """Return whether these series, which are laid end to end, behave as sums of counts."""
    if (values < 0).any() or (values % 1).any():
        return False
    increments = np.diff(values)
    opening = np.r_[True, ~follows][:-1] & follows & suspect[1:]
    if values[:-1][opening].sum() <= 3 * increments[opening].sum():
        return True
    pairs = follows[1:] & follows[:-1] & suspect[2:]
    earlier, later = increments[:-1][pairs], increments[1:][pairs]
    dispersion = np.median(divided((later - earlier) ** 2, np.abs(later + earlier))) / CHI_SQUARE_MEDIAN
    return bool(0.5 < dispersion < 3)


@dataclass(frozen=True)
class Silence:
    """A run of steps in which a zone has no case."""

    surprise: float  # minus the logarithm of its chance
    expected: float
    zone: int
    steps: slice


def silent_area(table: CountTable, settings: Collection[str], progress: Progress) -> Doubt | None:
    """Look for an area that usually has cases and has none for a while, as when a source drops out or reports late."""
    cases = table.cells
    expected = independent_means(cases, table.coverage)
    # A large outbreak elsewhere raises what every place expects at its steps, and must not make a silence of that.
    step_totals = cases.sum(axis=0)
    calm = np.minimum(divided(np.median(step_totals[step_totals > 0]), step_totals), 1)

    zonings = list(_zonings(table))
    chances = sum(zone.max() + 1 for zone in zonings) * cases.shape[1]
    strongest: tuple[Silence, Array] | None = None
    for zone in progress.over(zonings):
        silence = _longest_silence(by_zone(zone, cases), by_zone(zone, expected), calm)
        if silence.surprise > (strongest[0].surprise if strongest else np.log(chances / SILENCE_LEVEL)):
            strongest = silence, zone
    if strongest is None:
        return None

    silence, zone = strongest
    remedy = Message("If nothing was reported from there, leave out that area or those dates.")
    if "BLANKS" in settings:
        remedy = Message(
            "If nothing was reported from there, leave out that area or those dates, or give it rows with a blank "
            "count. If its cases came later in a batch, choose a longer time step."
        )
    return Doubt(
        "There is no case at or around {feature} from {first} to {last}, where about {expected} would be usual. A gap "
        "in reporting makes other places and times look raised. {remedy}",
        feature=Row(table.first_row(int(np.argmax(cases.sum(axis=1) * (zone == silence.zone))))),
        first=table.calendar.step_name(silence.steps.start),
        last=table.calendar.step_name(silence.steps.stop - 1),
        expected=Count(float(f"{silence.expected:.2g}")),
        remedy=remedy,
    )


def _zonings(table: CountTable) -> Iterator[Array]:
    """Yield each place's zone at each scale, from halves of the map down to single places."""
    depth = max(depth_for(table.total, CASES_PER_ZONE, DEEPEST), 1)
    yield from halvings(table.locations.cartesian, table.cells.sum(axis=1), depth)
    if table.shape[0] <= MOST_PLACES:
        yield np.arange(table.shape[0], dtype=np.int64)


def _longest_silence(cases: Array, expected: Array, calm: Array) -> Silence:
    """Return the least likely run of zeros in these series, which have a row per zone and a column per step.

    If a zone has n cases in its other steps, and the run has the share f of its exposure, the chance that it gets none
    of them is (1 − f)ⁿ. Under a negative binomial law with the dispersion φ, its logarithm shrinks by log φ / (φ − 1).
    """
    steps = cases.shape[1]
    watched = expected > 0
    active_steps = np.count_nonzero(cases, axis=1)
    # A zone that has cases only briefly may be an outbreak where there was nothing, and has no usual level.
    dense = active_steps.sum() >= DENSE * watched.sum()
    zones = np.flatnonzero(active_steps >= (1 if dense else np.maximum(3, watched.sum(axis=1) / 3)))
    cases, expected = cases[zones], expected[zones]

    bordered = np.pad(cases == 0, ((0, 0), (1, 1))).astype(np.int8)
    zone, start = np.nonzero(np.diff(bordered, axis=1) == 1)
    stop = np.nonzero(np.diff(bordered, axis=1) == -1)[1]
    if not len(zone):
        return Silence(0, 0, 0, slice(0, steps))

    def within_run(values: Array) -> Array:
        cumulative = np.pad(np.cumsum(values, axis=1), ((0, 0), (1, 0)))
        return cumulative[zone, stop] - cumulative[zone, start]

    exposure = within_run(expected * calm)
    other_exposure = expected.sum(axis=1)[zone] - within_run(expected)
    # The mean is too high after an outbreak, and the median of the steps with cases is too high for a sparse zone.
    ratios = np.where(cases > 0, divided(cases, expected), np.nan)
    median_level = np.nanmedian(ratios, axis=1)
    level = np.minimum(divided(cases.sum(axis=1)[zone], other_exposure), median_level[zone])
    surprise = level * other_exposure * np.log1p(divided(exposure, other_exposure))

    fitted = expected * median_level[:, None]
    ample = (cases > 0) & (fitted >= 1)
    squares = (cases - fitted)[ample] ** 2 / fitted[ample]
    if len(squares) and (dispersion := max(np.median(squares) / CHI_SQUARE_MEDIAN, np.minimum(squares, 16).mean())) > 1:
        surprise *= np.log(dispersion) / (dispersion - 1)
    best = int(np.argmax(surprise))
    run = slice(int(start[best]), int(stop[best]))
    return Silence(float(surprise[best]), float(level[best] * exposure[best]), int(zones[zone[best]]), run)


def late_reports(table: CountTable, settings: Collection[str]) -> Doubt | None:
    """Look for last dates that have clearly fewer cases than those before them.

    Late reports do that, and so does a date that lies ahead of the others. The shortfall is scored against how much
    the same comparison varied at earlier dates, so that a season's usual decline is not taken for one.
    """
    calendar = table.calendar
    totals = np.bincount(calendar.date[table.rows], table.cases[table.rows], calendar.date_count)
    exposure = _exposure_by_date(table, totals)
    dates = len(totals)
    fewest_before = 4 * WEEK if calendar.daily else FEWEST_BEFORE

    worst: tuple[float, int, float, float] | None = None
    for lag in range(1, dates - 2):
        long = lag > min(dates / 4, LONGEST_LAG)
        observed = totals[-lag:].sum()
        if long and np.count_nonzero(totals[-lag:]) > lag / 4:
            continue
        scores, usual = _shortfalls(totals, exposure, lag, max(fewest_before, 2 * lag))
        if observed >= (0.25 if long else SHORTFALL) * usual[-1] or scores[-1] > SHORTFALL_SCORE:
            continue
        single = _shortfalls(totals[:-lag], exposure[:-lag], 1, fewest_before)[0]
        score = scores[-1] / max(1, _root_mean_square(scores[:-lag]), _root_mean_square(single))
        if score < SHORTFALL_SCORE and (worst is None or scores[-1] < worst[0]):
            worst = scores[-1], lag, observed, usual[-1]
    if worst is None:
        return None

    _, lag, observed, expected = worst
    day = calendar.date_name(dates - lag - 1)
    remedy = Message("filter the layer to the dates up to {day}", day=day)
    if "LAST_DAY" in settings:
        remedy = Message("set the last day (LAST_DAY) to {day}", day=day)
    return Doubt(
        "After {day} there {observed:is only # case|are only # cases}, where about {expected} would be usual. If "
        "reports are still coming in, or the last date ({last}) is a mistake, a rise can be missed, and places that "
        "report early can look like one. In that case, {remedy}.",
        day=day,
        observed=Count(round(observed)),
        expected=Count(float(f"{expected:.2g}")),
        last=calendar.date_name(dates - 1),
        remedy=remedy,
    )


def _exposure_by_date(table: CountTable, totals: Array) -> Array:
    """Return each date's share of a usual date's cases, given its blanks and its weekday."""
    calendar = table.calendar
    place, date = table.unknown_dates
    known_dates = calendar.date_count - np.bincount(place, minlength=table.shape[0])
    rates = divided(table.by_place(table.cases), known_dates)
    exposure = np.maximum(1 - np.bincount(date, rates[place], calendar.date_count) / rates.sum(), 0)
    if calendar.daily and calendar.date_count >= 3 * WEEK:
        weekday = np.arange(calendar.date_count) % WEEK
        earlier = slice(0, -WEEK)
        # One case is added, so that a weekday which has had none by chance still expects some.
        by_weekday = 1 + np.bincount(weekday[earlier], totals[earlier])
        exposure *= divided(by_weekday, np.bincount(weekday[earlier], exposure[earlier]))[weekday]
    return exposure


def _shortfalls(totals: Array, exposure: Array, lag: int, before: int) -> tuple[Array, Array]:
    """Compare each run of `lag` dates with up to so many dates `before` it. Return its score and its usual cases.

    The score is the signed root of the binomial deviance, which is about standard normal for Poisson counts.
    """
    stop = np.arange(lag + 2, len(totals) + 1)
    start = stop - lag
    opening = np.maximum(start - before, 0)
    cases, time = (np.r_[0, np.cumsum(values)] for values in (totals, exposure))
    recent, earlier = cases[stop] - cases[start], cases[start] - cases[opening]
    recent_time, earlier_time = time[stop] - time[start], time[start] - time[opening]

    fitted = (recent + earlier) * divided(recent_time, recent_time + earlier_time)
    deviance = 2 * special.xlogy(recent, np.maximum(divided(recent, fitted), 1e-300))
    deviance += 2 * special.xlogy(earlier, np.maximum(divided(earlier, recent + earlier - fitted), 1e-300))
    return np.sign(recent - fitted) * np.sqrt(np.maximum(deviance, 0)), earlier * divided(recent_time, earlier_time)


def _root_mean_square(scores: Array) -> float:
    return float(np.sqrt(np.mean(scores**2))) if len(scores) else 0.0
