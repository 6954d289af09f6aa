"""The sizes at which a request is refused before it exhausts memory.

Each comment gives the peak of a run at that limit, as in docs/limits.md, which says how it was measured.
"""

from __future__ import annotations

from .errors import LimitError, Remedy

MOST_LINKS = 50_000_000  # counted in both directions; 600 MB as a sparse matrix, and 2 to 6 GB while it is worked on
MOST_LINES = 5_000_000  # links drawn as features; 1.2 GB
LARGEST_FILE = 300_000_000  # bytes of a weights file; 4 GB
MOST_MAP_VALUES = 250_000_000  # resampled values held at once; 2 GB in Local relationship, 3 GB if they are handed back
MOST_CELLS = 500_000  # of a grid that points are counted in; 2.6 GB
MOST_STEPS = 1000  # in time
MOST_PLACE_STEPS = 5_000_000  # places times steps, each of which is a feature of the layer of steps; 1.4 GB
LARGEST_RASTER = 50_000_000  # cells, with those that have no data; 3 GB
MOST_FURTHER_LEVELS = 2000  # of all absorbed factors but the largest, whose square is decomposed
MOST_LEVEL_PAIRS = 50_000_000  # those times the largest factor's; 2.4 GB
MOST_DIFFERENCED = 5000  # observations; 0.6 GB for the matrix of all pairs, and time that grows with n³
MOST_GROUPS = 2000  # each of which gets an interval of its own
MOST_CIRCLES = 60_000_000  # of a scan that tries every one; 0.9 GB
MOST_WINDOW_MAPS = 1e12  # a scan's windows times its simulated maps; about a quarter of an hour
MOST_SCAN_CELLS = 15_000_000  # places times steps of an outbreak scan, which holds about ten tables of that size
MOST_SHUFFLED = 20_000_000  # cases whose dates are shuffled; 0.8 GB
MOST_FIELDS = 20  # compared in all pairs

SHORTER_BAND = Remedy("Or use a shorter distance band (DISTANCE).", "DISTANCE")
FEWER_NEAREST = Remedy("Or ask for fewer nearest neighbours.", "K")
LOWER_ORDER = Remedy("Or use a lower contiguity order (ORDER).", "ORDER")
FEWER_CLASSES = Remedy("Or ask for fewer classes (CLASSES).", "CLASSES")
SHORTER_SNAP = Remedy("Or lower any snap distance (SNAP).", "SNAP")
LARGER_CELLS = Remedy("Or choose a larger cell size (CELL_SIZE).", "CELL_SIZE")
LONGER_STEP = Remedy("Or choose a longer time step (STEP).", "STEP")


def require_links(count: float, *remedies: Remedy) -> None:
    """Refuse too many links. The caller knows what makes them, and so gives the remedies."""
    if count > MOST_LINKS:
        raise LimitError(
            "These neighbours would make about {count:,} links, and the limit that protects memory is {limit:,}. "
            "Merge any features that coincide, or analyse a part of the map at a time.",
            *remedies,
            count=int(count),
            limit=MOST_LINKS,
        )


def require_estimated_links(estimate: float, *remedies: Remedy) -> None:
    """Refuse at once, on a sample's evidence, what an exact count would refuse only after long work."""
    if estimate > 2 * MOST_LINKS:
        require_links(estimate, *remedies)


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


def require_windows(features: int, window: int) -> None:
    """Refuse windows of Local relationship that hold, in all, more features than a graph may have links."""
    if features * window > MOST_LINKS:
        raise LimitError(
            "Windows of {window:,} about each of {features:,} features would hold {count:,} weights, and the limit "
            "that protects memory is {limit:,}. Choose a smaller window (WINDOW), of at most {most:,} features, or "
            "analyse a part of the map at a time.",
            window=window,
            features=features,
            count=features * window,
            limit=MOST_LINKS,
            most=MOST_LINKS // features,
        )


def require_local_correlations(features: int, samples: int) -> None:
    """Refuse more chance maps than Local relationship can hold. It needs those of both fields at once."""
    values_per_sample = 2 * features
    if values_per_sample * samples > MOST_MAP_VALUES:
        raise LimitError(
            "The resampled maps would hold {count:,} values, and the limit that protects memory is {limit:,}. Resample "
            "fewer maps (SAMPLES), at most {most:,} per field, or analyse a part of the map at a time.",
            count=values_per_sample * samples,
            limit=MOST_MAP_VALUES,
            most=MOST_MAP_VALUES // values_per_sample,
        )


def require_cells(count: float, steps: int) -> None:
    if count > MOST_CELLS:
        raise LimitError(
            "This grid would have about {count:,} cells, and the limit is {limit:,}. Choose a larger cell size, which "
            "is in metres, or leave it at 0.",
            count=int(min(count, 1e18)),
            limit=MOST_CELLS,
        )
    require_place_steps(count * steps, LARGER_CELLS)


def require_place_steps(count: float, *remedies: Remedy) -> None:
    if count > MOST_PLACE_STEPS:
        raise LimitError(
            "These places and steps would make about {count:,} tests, and the limit is {limit:,}. Analyse a part of "
            "the map at a time.",
            LONGER_STEP,
            *remedies,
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
            "fewer replicates, or lower limits on a cluster's size.",
            LONGER_STEP,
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
