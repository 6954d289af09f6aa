"""Listing, comparing, copying and dropping the tables of GeoPackage and SpatiaLite files, in plain SQL.

Where two files are involved, the one that is written is the schema `main`, and the other is attached as `other`.
"""

from __future__ import annotations

import hashlib
import marshal
import re
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager

from ....core.errors import InputError, no_room
from ....core.progress import Progress
from ...inputs.postgres import qualified
from ..room import shortage_named_in

ROWS_AT_ONCE = 2000
CATALOGUE = re.compile(
    r"gpkg_\w+|(views_|virts_)?geometry_columns\w*|spatial_ref_sys(_aux)?|vector_layers\w*", re.IGNORECASE
)
# These number their rows, so a draft's rows would collide with the file's. Nothing depends on them.
LOGS = re.compile(r"spatialite_history|sql_statements_log|gpkg_metadata\w*|sqlite_\w+", re.IGNORECASE)


@contextmanager
def refusals(label: str) -> Iterator[None]:
    """Turn an error of SQLite's about the output `label` into an `InputError`."""
    try:
        yield
    except sqlite3.Error as error:
        if (shortage := shortage_named_in(str(error))) is not None:
            raise no_room(label, shortage) from error
        raise InputError(
            "Cannot write to {name} ({reason}). Save any edits to it and close it in other programs, or choose "
            "another destination.",
            name=label,
            reason=str(error),
        ) from error


def _objects(database: sqlite3.Connection, schema: str) -> list[tuple[str, str, str, str]]:
    """The kind, name, table and SQL of everything in a file, without the tables that hold a spatial index's nodes."""
    found = database.execute(f"SELECT type, name, tbl_name, sql FROM {schema}.sqlite_master WHERE sql NOT NULL")  # nosec
    objects = found.fetchall()
    nodes = {f"{name}_{part}" for _, name, _, sql in objects if _is_index(sql) for part in ("node", "parent", "rowid")}
    return [entry for entry in objects if entry[1] not in nodes]


def _is_index(sql: str) -> bool:
    return sql.upper().startswith("CREATE VIRTUAL")


def data_tables(database: sqlite3.Connection, schema: str) -> list[str]:
    return [
        name
        for kind, name, _, sql in _objects(database, schema)
        if kind == "table" and not (_is_index(sql) or CATALOGUE.fullmatch(name) or LOGS.fullmatch(name))
    ]


def _columns(database: sqlite3.Connection, schema: str, table: str) -> list[str]:
    return [row[1] for row in database.execute(f"PRAGMA {schema}.table_info({qualified(table)})")]


def copy_catalogue(draft: sqlite3.Connection) -> None:
    """With the file's coordinate systems, the draft gives a CRS the number that it has or can have there."""
    draft.execute("BEGIN")
    for pragma in ("application_id", "user_version"):
        (value,) = draft.execute(f"PRAGMA other.{pragma}").fetchone()
        draft.execute(f"PRAGMA main.{pragma} = {value:d}")
    for kind, name, _, sql in _objects(draft, "other"):
        listed = CATALOGUE.fullmatch(name) or LOGS.fullmatch(name)
        if kind in ("table", "view") and listed and not name.startswith("sqlite_"):
            draft.execute(sql)
            if "spatial_ref_sys" in name:
                draft.execute(f"INSERT INTO main.{qualified(name)} SELECT * FROM other.{qualified(name)}")  # nosec
    draft.commit()


def drop_table(database: sqlite3.Connection, table: str) -> None:
    """A table, its spatial index and its entries in the catalogue. Views and styles that name it stay."""
    for kind, name, _, _ in _objects(database, "main"):
        if kind != "table" or not CATALOGUE.fullmatch(name) or name.startswith("views_"):
            continue
        columns = _columns(database, "main", name)
        key = next((column for column in columns if column in ("table_name", "f_table_name")), None)
        if key is None:
            continue
        entries = f"FROM main.{qualified(name)} WHERE {key} = ? COLLATE NOCASE"
        for row in database.execute(f"SELECT * {entries}", (table,)).fetchall():
            entry = dict(zip(columns, row))
            if name == "gpkg_tile_matrix_set":
                raise sqlite3.IntegrityError(f"{table} is a raster")
            if name in ("gpkg_geometry_columns", "geometry_columns"):
                prefix, geometry = ("rtree", "column_name") if key == "table_name" else ("idx", "f_geometry_column")
                database.execute(f"DROP TABLE IF EXISTS main.{qualified(f'{prefix}_{table}_{entry[geometry]}')}")
        database.execute(f"DELETE {entries}", (table,))
    database.execute(f"DROP TABLE IF EXISTS main.{qualified(table)}")


def copy_tables(database: sqlite3.Connection) -> None:
    """Triggers come last, because they call functions that only GDAL and SpatiaLite have."""
    present = {name for _, name, _, _ in _objects(database, "main")}
    for kind, name, table, sql in sorted(_objects(database, "other"), key=lambda entry: entry[0] != "table"):
        if LOGS.fullmatch(table):
            continue
        shared = name in present and CATALOGUE.fullmatch(table)
        if not shared:
            database.execute(sql)
        if kind == "table":
            columns = ", ".join(map(qualified, _columns(database, "other", name)))
            new, old = (f"SELECT {columns} FROM {schema}.{qualified(name)}" for schema in ("other", "main"))  # nosec
            rows = f"{new} EXCEPT {old}" if shared else new
            database.execute(f"INSERT INTO main.{qualified(name)} ({columns}) {rows}")


def table_digest(database: sqlite3.Connection, table: str, progress: Progress) -> bytes:
    """Return a digest of a table's columns and rows, which changes with any edit to them."""
    digest = hashlib.sha256(repr(_columns(database, "main", table)).encode())
    cursor = database.cursor()
    database.text_factory = bytes  # other programs may have stored text that is not UTF-8
    try:
        cursor.execute(f"SELECT * FROM main.{qualified(table)}")  # nosec
        while rows := cursor.fetchmany(ROWS_AT_ONCE):
            progress.check()
            digest.update(marshal.dumps(rows, 2))  # later versions also record which objects are shared
    finally:
        cursor.close()
        database.text_factory = str
    return digest.digest()
