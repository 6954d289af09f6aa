"""The sizes at which a request is refused before it exhausts memory."""

from __future__ import annotations

from .errors import LimitError

MOST_LINKS = 50_000_000  # counted in both directions; about 600 MB as a sparse matrix
MOST_LINES = 5_000_000  # links drawn as features
LARGEST_FILE = 300_000_000  # bytes of a weights file
MOST_MAP_VALUES = 250_000_000  # resampled values handed back at once; 2 GB
MOST_CELLS = 500_000  # of a grid that points are counted in
MOST_STEPS = 1000  # in time
MOST_PLACE_STEPS = 5_000_000  # places times steps, each of which is a feature of the layer of steps
LARGEST_RASTER = 50_000_000  # cells, with those that have no data
MOST_FURTHER_LEVELS = 2000  # of all absorbed factors but the largest, whose square is decomposed
MOST_LEVEL_PAIRS = 50_000_000  # those times the largest factor's; 400 MB
MOST_DIFFERENCED = 5000  # observations; decomposing the matrix of all pairs takes 1 GB, and time that grows with n³
MOST_GROUPS = 2000  # each of which gets an interval of its own
MOST_CIRCLES = 60_000_000  # of a scan that tries every one
MOST_WINDOW_MAPS = 1e12  # a scan's windows times its simulated maps; about a quarter of an hour
MOST_SCAN_CELLS = 15_000_000  # places times steps of an outbreak scan, which holds about ten tables of that size
MOST_SHUFFLED = 20_000_000  # cases whose dates are shuffled
MOST_FIELDS = 20  # compared in all pairs


def require_links(count: float) -> None:
    if count > MOST_LINKS:
        raise LimitError(
            "These neighbours would make about {count:,} links, and the limit that protects memory is {limit:,}. "
            "Use a shorter distance, a lower order or fewer neighbours, or merge features that coincide.",
            count=int(count),
            limit=MOST_LINKS,
        )


def require_estimated_links(estimate: float) -> None:
    """Refuse at once, on a sample's evidence, what an exact count would refuse only after long work."""
    if estimate > 2 * MOST_LINKS:
        require_links(estimate)


def require_lines(count: int) -> None:
    if count > MOST_LINES:
        raise LimitError(
            "The graph has {count:,} links, and the limit for drawing them is {limit:,}. "
            "Skip the layer of links, or use fewer neighbours.",
            count=count,
            limit=MOST_LINES,
        )


def require_file_size(size: int) -> None:
    if size > LARGEST_FILE:
        raise LimitError(
            "The weights file has {count:,} bytes, and the limit that protects memory is {limit:,}. "
            "Find the neighbours from the geometry instead.",
            count=size,
            limit=LARGEST_FILE,
        )


def require_map_values(count: int) -> None:
    if count > MOST_MAP_VALUES:
        raise LimitError(
            "These maps would hold {count:,} values, and the limit that protects memory is {limit:,}. Keep fewer maps.",
            count=count,
            limit=MOST_MAP_VALUES,
        )


def require_cells(count: float, steps: int) -> None:
    if count > MOST_CELLS:
        raise LimitError(
            "This grid would have about {count:,} cells, and the limit is {limit:,}. Choose a larger cell size, which "
            "is in metres, or leave it at 0.",
            count=int(min(count, 1e18)),
            limit=MOST_CELLS,
        )
    require_place_steps(count * steps)


def require_place_steps(count: float) -> None:
    if count > MOST_PLACE_STEPS:
        raise LimitError(
            "These places and steps would make about {count:,} tests, and the limit is {limit:,}. Choose a longer time "
            "step or larger cells.",
            count=int(count),
            limit=MOST_PLACE_STEPS,
        )


def require_steps(count: int) -> None:
    if count > MOST_STEPS:
        raise LimitError(
            "The dates would make {count:,} steps, and the limit is {limit:,}. Choose a longer time step, or check the "
            "earliest and the latest date.",
            count=count,
            limit=MOST_STEPS,
        )


def require_raster(cells: int, valid: int = 0, neighbours: int = 0) -> None:
    if cells > LARGEST_RASTER:
        raise LimitError(
            "The raster has {count:,} cells, and the limit that protects memory is {limit:,}. Clip it, or resample it "
            "to larger cells.",
            count=cells,
            limit=LARGEST_RASTER,
        )
    if valid * neighbours > MOST_LINKS:
        raise LimitError(
            "The raster has {count:,} cells with a value. With {neighbours:,} neighbours each, the limit that protects "
            "memory is {limit:,} cells. Clip it, resample it to larger cells, or choose a smaller radius.",
            count=valid,
            neighbours=neighbours,
            limit=MOST_LINKS // neighbours,
        )


def require_levels(largest: int, further: int) -> None:
    if further > (limit := min(MOST_FURTHER_LEVELS, MOST_LEVEL_PAIRS // largest)):
        raise LimitError(
            "Beside the largest factor, the others have {count:,} levels in all, and the limit that protects memory is "
            "{limit:,}. Remove a factor, or merge its levels.",
            count=further,
            limit=limit,
        )


def require_differenced(count: int) -> None:
    if count > MOST_DIFFERENCED:
        raise LimitError(
            "Spatial differencing works on all pairs of features, and its limit is {limit:,} features. There are "
            "{count:,}. Select a random sample, aggregate to larger areas, or add a factor of small districts instead.",
            count=count,
            limit=MOST_DIFFERENCED,
        )


def require_groups(count: int) -> None:
    if count > MOST_GROUPS:
        raise LimitError(
            "The group field has {count:,} different values, and the limit is {limit:,} groups. Choose a field of "
            "larger groups, such as districts.",
            count=count,
            limit=MOST_GROUPS,
        )


def require_fields(count: int) -> None:
    if count > MOST_FIELDS:
        raise LimitError(
            "There are {count} fields to compare, and the limit is {limit}. Choose fewer.",
            count=count,
            limit=MOST_FIELDS,
        )


def require_circles(count: float) -> None:
    if count > MOST_CIRCLES:
        raise LimitError(
            "Every circle would be about {count:,} of them, and the limit is {limit:,}. Let the circles be chosen "
            "automatically, or lower the largest share or radius.",
            count=int(count),
            limit=MOST_CIRCLES,
        )


def require_scan(work: float) -> None:
    if work > MOST_WINDOW_MAPS:
        raise LimitError(
            "This scan would try about {count:.1e} windows on its simulated maps, and the limit is {limit:.0e}. Use "
            "fewer replicates, longer steps, or lower limits on a cluster's size.",
            count=work,
            limit=MOST_WINDOW_MAPS,
        )


def require_scan_cells(places: int, steps: int) -> None:
    if places * steps > MOST_SCAN_CELLS:
        raise LimitError(
            "There are {places:,} places and {steps:,} steps, and the limit that protects memory is {limit:,} for "
            "their product. Choose a longer time step, or filter the layer to a shorter period.",
            places=places,
            steps=steps,
            limit=MOST_SCAN_CELLS,
        )


def require_shuffled(cases: int) -> None:
    if cases > MOST_SHUFFLED:
        raise LimitError(
            "There are {count:,} cases, and the limit for shuffling their dates is {limit:,}. Give a population.",
            count=cases,
            limit=MOST_SHUFFLED,
        )
