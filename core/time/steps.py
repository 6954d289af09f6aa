"""Cutting dates into steps of the calendar."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, require_choice
from ..errors import InputError
from ..limits import require_steps

UNITS = ("day", "week", "month", "quarter", "year")
STEPS = ("auto", *UNITS)
FEWEST = 3
WANTED = 10  # steps, from which a trend can be told and nine in ten can be hot; fewer, longer ones have more power
WHOLE = 0.75  # of a first or last step that the dates must cover for it to count towards the number wanted
WATCHED = 120
CHANCE_GAPS = 3  # mean gaps between events that may pass before the first and after the last, by chance
_DAY = np.timedelta64(1, "D")
FILLED = 0.5  # of a panel's places and steps must have a value


@dataclass(frozen=True)
class Partial:
    """A first or last step of which the dates cover only a part."""

    start: np.datetime64
    share: float


@dataclass(frozen=True)
class Steps:
    unit: str
    step: Array  # of each date
    starts: Array
    ends: Array  # each is the first day after its step
    partial: tuple[Partial, ...] = ()
    skipped: int = 0  # steps of a panel for which no place has a value

    def __len__(self) -> int:
        return len(self.starts)

    def labels(self) -> list[str]:
        return [label(start, self.unit) for start in self.starts]


def label(start: np.datetime64, unit: str) -> str:
    text = str(start)
    return {"year": text[:4], "quarter": f"{text[:4]} Q{(int(text[5:7]) + 2) // 3}", "month": text[:7]}.get(unit, text)


def event_steps(days: Array, unit: str) -> Steps:
    """Every step from the first event to the last, also those without any. `days` are of the type datetime64[D]."""
    _require_fine_enough(days, unit)
    finest = _precision(days, unit)
    # A year stands for all its days.
    first, last = (
        _starts(_numbers(days.min(), finest), finest),
        _starts(_numbers(days.max(), finest) + 1, finest) - _DAY,
    )
    slack = CHANCE_GAPS * (last - first).astype(float) / len(days)

    def ends_of(unit: str) -> tuple[Array, Array]:
        """The first and the last step, and the share of each that is covered."""
        numbers = _numbers(np.array([first, last]), unit)
        starts, ends = _starts(numbers, unit), _starts(numbers + 1, unit)
        uncovered = np.array([first - starts[0], ends[1] - last - _DAY]).astype(float)
        return numbers, 1 - uncovered * (uncovered > slack) / (ends - starts).astype(float)

    def count(unit: str) -> int:
        numbers, shares = ends_of(unit)
        return int(numbers[1] - numbers[0] + 1 - np.sum(shares < WHOLE))

    if unit == "auto":
        unit = next((unit for unit in UNITS[UNITS.index(finest) :][::-1] if count(unit) >= WANTED), finest)
    _require_enough(max(count(unit), 0))
    outer, shares = ends_of(unit)
    partial = tuple(Partial(start, float(share)) for start, share in zip(_starts(outer, unit), shares) if share < 0.95)
    numbers = np.arange(outer[0], outer[1] + 1)
    require_steps(len(numbers))
    return Steps(unit, _numbers(days, unit) - outer[0], _starts(numbers, unit), _starts(numbers + 1, unit), partial)


def watching_unit(days: Array) -> str:
    """For a scan: the shortest unit that the dates have and that gives no more than some 120 steps."""
    units = UNITS[UNITS.index(_precision(days, "auto")) :]
    return next((unit for unit in units if np.ptp(_numbers(days, unit)) < WATCHED), units[-1])


def possible_dates(days: Array, until: np.datetime64 | None = None) -> tuple[Array, Array]:
    """Return every date that data of this frequency could have, and the position of each of the `days` among those.

    Weekly data give one date a week, also for the weeks that have no row. The dates run to the last of the `days`, or
    on to `until`.
    """
    unit = _precision(days, "auto")
    numbers = _numbers(days, unit)
    first = numbers.min()
    stride = max(int(np.gcd.reduce(numbers - first)), 1)  # 2 for fortnights, and 10 for a census
    dates = _starts(np.arange(first, numbers.max() + 1, stride), unit)
    if until is not None:
        dates = _starts(np.arange(first, _numbers(np.maximum(days.max(), until), unit) + 1, stride), unit)
    if unit == "week":  # which may be dated by its Saturday
        dates = dates + (days.min() - dates[0])
    position = (numbers - first) // stride
    dates[position] = days
    return (dates if until is None else dates[dates <= max(until, days.max())]), position


def panel_steps(days: Array, place: Array, unit: str) -> Steps:
    """The steps that have values. Automatic ones are the panel's own periods, or longer if most would be gaps."""
    _require_fine_enough(days, unit)

    def filled(unit: str) -> float:
        numbers = np.unique(_numbers(days, unit), return_inverse=True)[1].astype(np.int64)
        return len(np.unique(numbers * (place.max() + 1) + place)) / (numbers.max() + 1) / len(np.unique(place))

    if unit == "auto":
        longer = UNITS[UNITS.index(_precision(days, unit)) :]
        unit = next((unit for unit in longer if filled(unit) >= FILLED), longer[0])
    numbers, step = np.unique(_numbers(days, unit), return_inverse=True)
    _require_enough(len(numbers))
    stride = np.gcd.reduce(np.diff(numbers))  # a census every ten years has no gaps
    skipped = int((numbers[-1] - numbers[0]) // stride + 1 - len(numbers))
    return Steps(unit, step, _starts(numbers, unit), _starts(numbers + stride, unit), skipped=skipped)


def _require_fine_enough(days: Array, unit: str) -> None:
    """The step may not be shorter than a unit of which every date is the first day. Weeks do not count."""
    require_choice("step", unit, STEPS)
    finest = next(
        unit for unit in ("year", "quarter", "month", "day") if (_starts(_numbers(days, unit), unit) == days).all()
    )
    if unit != "auto" and UNITS.index(unit) < UNITS.index(finest):
        raise InputError("The dates are not as fine as the time step. Choose a longer step, or the automatic one.")


def _precision(days: Array, unit: str) -> str:
    """The longest unit, up to the step, in which no two dates differ: a month may be dated by its 15th or its end."""
    distinct = np.unique(days)
    units = UNITS if unit == "auto" else UNITS[: UNITS.index(unit) + 1]
    return next(unit for unit in units[::-1] if len(np.unique(_numbers(distinct, unit))) == len(distinct))


def _require_enough(count: int) -> None:
    if count < FEWEST:
        raise InputError(
            "Patterns over time need at least {least} whole steps, but the dates give {count}. Choose a shorter time "
            "step, or use data over a longer time.",
            least=FEWEST,
            count=count,
        )
    require_steps(count)


def _numbers(days: Array, unit: str) -> Array:
    """Steps since 1970. Weeks begin on Monday, and 1 January 1970 was a Thursday."""
    if unit in ("day", "week"):
        return days.astype(np.int64) if unit == "day" else (days.astype(np.int64) + 3) // 7
    return days.astype("datetime64[M]").astype(np.int64) // _MONTHS[unit]


def _starts(numbers: Array, unit: str) -> Array:
    if unit in ("day", "week"):
        return (numbers if unit == "day" else 7 * numbers - 3).astype("datetime64[D]")
    return (numbers * _MONTHS[unit]).astype("datetime64[M]").astype("datetime64[D]")


_MONTHS = {"month": 1, "quarter": 3, "year": 12}
