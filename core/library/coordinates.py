"""Locations from GeoPandas, whose CRS says whether they lie on a plane or on an ellipsoid.

Bare numbers are never guessed to be degrees: a unit square, a small grid and many a textbook map fit their range too.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from ..errors import InputError, warn
from ..geometry import shapely_compat as geos
from ..geometry.ellipsoid import Ellipsoid

LOCATION_PARAMETERS = ("points", "polygons", "coordinates")
LONGITUDES = {"lon", "long", "lng", "longitude"}
LATITUDES = {"lat", "latitude"}
# The settings that are lengths, and for each the most that someone who thinks in degrees would give.
MOST_DEGREES = {"distance": 20, "width": 20, "max_distance": 20, "max_radius": 20, "conley_cutoff": 20, "snap": 0.01}


def read_locations(name: str, arguments: Mapping[str, Any], optional: bool) -> dict[str, Any]:
    """Return the arguments that change: the locations called `name`, and `geographic` if their CRS settles it."""
    locations = arguments[name]
    if locations is None and optional:
        return {}
    if hasattr(type(locations), "crs"):
        return _from_geopandas(name, arguments)
    if not isinstance(locations, Iterable) or getattr(locations, "ndim", 1) == 0:
        raise InputError("Give the locations as an n × 2 array of numbers, or as Shapely geometries.")
    if hasattr(locations, "columns"):
        _check_column_names(list(locations.columns), arguments.get("geographic"))
    return {name: list(locations)} if isinstance(locations, Iterator) else {}


def _from_geopandas(name: str, arguments: Mapping[str, Any]) -> dict[str, Any]:
    """Read a GeoDataFrame, a GeoSeries or the array in one. The caller's own `geographic` overrides the CRS."""
    geometries = arguments[name]
    if hasattr(geometries, "columns"):
        geometries = getattr(geometries, "geometry", None)
    if geometries is None:
        raise InputError("The GeoDataFrame has no active geometry column. Choose one with set_geometry.")
    crs = geometries.crs
    geographic = arguments.get("geographic")
    if geographic and getattr(crs, "is_projected", False):
        raise InputError(
            "geographic says that the coordinates are degrees, but their CRS, {crs}, is projected. Leave geographic "
            "out, or correct the CRS.",
            crs=crs.name,
        )
    in_degrees = getattr(crs, "is_geographic", False) and (geographic is None or geographic)
    if not in_degrees:
        return {name: geos.objects(geometries)}

    degrees_per_unit = math.degrees(crs.axis_info[0].unit_conversion_factor)
    if not math.isclose(degrees_per_unit, 1):  # such as the grads of the old French systems
        geometries = geometries.scale(degrees_per_unit, degrees_per_unit, origin=(0, 0))
    if geographic is None:
        geographic = _ellipsoid_of(crs)
        _warn_of_lengths_in_degrees(arguments, geometries.total_bounds)
    return {name: geos.objects(geometries), "geographic": geographic}


def _ellipsoid_of(crs: Any) -> Ellipsoid:
    inverse_flattening = crs.ellipsoid.inverse_flattening  # 0 for a sphere
    return Ellipsoid(crs.ellipsoid.semi_major_metre, 1 / inverse_flattening if inverse_flattening else 0.0)


def _warn_of_lengths_in_degrees(arguments: Mapping[str, Any], bounds: Any) -> None:
    """Warn of a length that would fit the map as degrees. As metres it is under a 100,000th of the map's width."""
    west, south, east, north = bounds
    diagonal = math.hypot(east - west, north - south)
    for name, most in MOST_DEGREES.items():
        length = arguments.get(name)
        if isinstance(length, (int, float)) and 0 < length <= min(most, diagonal):
            warn(
                f"The CRS is in degrees, so lengths are in metres, and {name}={length:g} is very short for this map. "
                "Give it in metres. If it is, pass geographic=True to say so."
            )


def _check_column_names(columns: list[Any], geographic: Any) -> None:
    """Check a table of coordinates whose columns are named as longitude and latitude."""
    names = [str(column).casefold() for column in columns]
    if len(names) != 2 or LONGITUDES.isdisjoint(names) or LATITUDES.isdisjoint(names):
        return
    if geographic is None:
        warn(
            f"The coordinates are named {columns[0]} and {columns[1]}, but are measured as if on a plane. If they are "
            "degrees, put the longitude first and pass geographic=True. If not, pass geographic=False."
        )
    elif geographic and names[0] in LATITUDES:
        raise InputError("The first column of the coordinates is the latitude. Put the longitude first.")
