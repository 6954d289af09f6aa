"""Progress, cancelling, and the threads that share long work."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Callable, TypeVar

from .errors import Cancelled

Item = TypeVar("Item")
Result = TypeVar("Result")

THREADS = min(4, os.cpu_count() or 1)


class Progress:
    """A long function reports through this how far it is, and learns from it whether to stop.

    Both callables may be called from worker threads.

    Args:
        report: It is called with the fraction of the work that is done, from 0 to 1.
        cancelled: It is called now and then. Once it returns true, the function raises `Cancelled`.

    Example:
        >>> from spatial_inference import core
        >>> fractions = []
        >>> weights = core.natural_neighbours([(0, 0), (1, 0), (0, 1)], progress=core.Progress(fractions.append))
        >>> fractions
        [0.2, 0.8]
    """

    def __init__(
        self, report: Callable[[float], object] | None = None, cancelled: Callable[[], bool] | None = None
    ) -> None:
        self._report = report
        self._cancelled = cancelled

    def check(self) -> None:
        """Raise `Cancelled` if a stop was asked for."""
        if self._cancelled is not None and self._cancelled():
            raise Cancelled

    def set(self, fraction: float) -> None:
        """Report that this fraction is done, or raise `Cancelled`."""
        self.check()
        if self._report is not None:
            self._report(fraction)

    def part(self, start: float, end: float) -> Progress:
        """Return the progress of a step that covers this share of the whole."""
        return Progress(lambda fraction: self.set(start + fraction * (end - start)), self._cancelled)

    def quiet(self) -> Progress:
        """Return a progress that cancels but does not report, for work of unknown length."""
        return Progress(None, self._cancelled)

    def over(self, items: Sequence[Item]) -> Iterator[Item]:
        """Yield the items, and report before each one the share that is done."""
        for done, item in enumerate(items):
            self.set(done / len(items))
            yield item


SILENT = Progress()


def in_threads(
    work: Callable[[Item], Result], items: Iterable[Item], progress: Progress = SILENT, worthwhile: bool = True
) -> list[Result]:
    """Return the result of `work` on each item, in the items' order.

    Threads are `worthwhile` only for long calls in which a library releases the GIL.
    """
    jobs = list(items)
    if len(jobs) < 2 or THREADS < 2 or not worthwhile:
        return [work(job) for job in progress.over(jobs)]
    with ThreadPoolExecutor(THREADS) as pool:
        futures = [pool.submit(work, job) for job in jobs]
        try:
            return [future.result() for future in progress.over(futures)]
        finally:
            for future in futures:
                future.cancel()
