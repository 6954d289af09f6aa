"""The memory that a piece of work takes."""

import tracemalloc


def with_peak(work):
    """Return the result of `work()`, and the most bytes that Python and NumPy held for it at once."""
    tracemalloc.start()
    try:
        result = work()
        return result, tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
