"""Tables in an existing GeoPackage or SpatiaLite file, which may be large, open, and the input's home.

QGIS writes into a draft that has the file's catalogue and none of its data. One SQLite transaction then copies the
draft's tables across, so the file is untouched until the commit, even if the program dies.
"""

from __future__ import annotations

import re
import shutil
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from qgis.core import QgsProcessingUtils

from ....core.errors import InputError
from ...framework.run import Run
from ...inputs.postgres import qualified
from ..destinations import Destination
from ..rows import Rows, pour, require_arrival
from ..stored_styles import store_in_geopackage
from .ogr import count_rows, expire_handles
from .stage import Stage

LOCK_SECONDS = 10
CATALOGUE = re.compile(
    r"gpkg_\w+|(views_|virts_)?geometry_columns\w*|spatial_ref_sys(_aux)?|vector_layers\w*", re.IGNORECASE
)
# These number their rows, so a draft's rows would collide with the file's. Nothing depends on them.
LOGS = re.compile(r"spatialite_history|sql_statements_log|gpkg_metadata\w*|sqlite_\w+", re.IGNORECASE)


class ContainerStage(Stage):
    def __init__(self, run: Run, destination: Destination) -> None:
        super().__init__(run, destination)
        self._folder = Path(tempfile.mkdtemp(dir=QgsProcessingUtils.tempFolder()))
        self.draft = self._folder / Path(destination.file).name
        self._styles: dict[str, dict[str, str]] = {}
        self._database: sqlite3.Connection | None = None

    def write(self, destination: Destination, rows: Rows, styles: dict[str, str]) -> str:
        if not self.draft.exists():
            with self._refusals(), closing(_connect(self.draft, destination.file)) as draft:
                _copy_catalogue(draft)
        written = pour(self.run, destination.elsewhere(str(self.draft)), rows, destination.label)
        require_arrival(destination.label, rows.count, count_rows(str(self.draft), destination.table))
        if destination.provider != "ogr":
            return destination.text
        if destination.suffix == ".gpkg":
            self._styles[destination.table] = styles
        return destination.file + written.removeprefix(str(self.draft))

    def place(self) -> None:
        with self._refusals():
            database = self._database = _connect(self.destination.file, self.draft)
            database.set_progress_handler(self.run.feedback.isCanceled, 100_000)
            database.execute("BEGIN EXCLUSIVE")  # after which no other program can make the commit fail
            for table in _data_tables(database, "other"):
                _drop(database, table)
            _copy_tables(database)
            for table, styles in self._styles.items():
                store_in_geopackage(database, table, styles)

    def commit(self) -> None:
        if self._database is not None:
            with self._refusals():
                self._database.set_progress_handler(None, 0)
                self._database.commit()
                self._database.close()
            expire_handles(self.destination.file, self.destination.table)

    def undo(self) -> None:
        if self._database is not None:
            self._database.close()  # which rolls back

    def close(self) -> None:
        self.undo()
        # QGIS may keep a SpatiaLite draft open. It is in Processing's temporary folder, which goes when QGIS ends.
        shutil.rmtree(self._folder, ignore_errors=True)

    @contextmanager
    def _refusals(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.Error as error:
            self.run.progress.check()  # Cancel interrupts a statement
            raise InputError(
                "Cannot write to {name} ({reason}). Save any edits to it and close it in other programs, or choose "
                "another destination.",
                name=self.destination.label,
                reason=str(error),
            ) from error


def _connect(file: str | Path, other: str | Path) -> sqlite3.Connection:
    database = sqlite3.connect(file, timeout=LOCK_SECONDS, isolation_level=None)
    try:
        database.execute("ATTACH ? AS other", (str(other),))
    except sqlite3.Error:
        database.close()
        raise
    return database


def _objects(database: sqlite3.Connection, schema: str) -> list[tuple[str, str, str, str]]:
    """The kind, name, table and SQL of everything in a file, without the tables that hold a spatial index's nodes."""
    found = database.execute(f"SELECT type, name, tbl_name, sql FROM {schema}.sqlite_master WHERE sql NOT NULL")  # nosec
    objects = found.fetchall()
    nodes = {f"{name}_{part}" for _, name, _, sql in objects if _is_index(sql) for part in ("node", "parent", "rowid")}
    return [entry for entry in objects if entry[1] not in nodes]


def _is_index(sql: str) -> bool:
    return sql.upper().startswith("CREATE VIRTUAL")


def _data_tables(database: sqlite3.Connection, schema: str) -> list[str]:
    return [
        name
        for kind, name, _, sql in _objects(database, schema)
        if kind == "table" and not (_is_index(sql) or CATALOGUE.fullmatch(name) or LOGS.fullmatch(name))
    ]


def _columns(database: sqlite3.Connection, schema: str, table: str) -> list[str]:
    return [row[1] for row in database.execute(f"PRAGMA {schema}.table_info({qualified(table)})")]


def _copy_catalogue(draft: sqlite3.Connection) -> None:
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


def _drop(database: sqlite3.Connection, table: str) -> None:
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


def _copy_tables(database: sqlite3.Connection) -> None:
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
