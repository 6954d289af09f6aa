"""Whole files: drafted in a hidden folder beside the destination, and moved into place."""

from __future__ import annotations

import errno
import os
import secrets
import shutil
import sqlite3
from contextlib import closing, suppress
from pathlib import Path

from qgis.core import QgsWkbTypes

from ....core.errors import InputError, writing
from ...framework.run import Run
from ...inputs.places import Place, is_sqlite
from ..destinations import Destination
from ..rows import Rows, pour, require_arrival
from ..stored_styles import store_in_geopackage
from .ogr import count_rows, expire_handles
from .stage import Stage

# The other files of a data set. An old index or journal beside a new file would corrupt it, so they go with the old.
_SHAPEFILE = (".shp", ".shx", ".dbf", ".prj", ".qpj", ".cpg", ".qix", ".sbn", ".sbx", ".idm", ".ind")
COMPANIONS = {
    ".shp": _SHAPEFILE,
    ".dbf": _SHAPEFILE,
    ".tab": (".dat", ".map", ".id", ".ind"),
    ".mif": (".mid",),
    ".gml": (".xsd", ".gfs"),
    ".csv": (".csvt",),
}
APPENDED = ("-wal", "-shm", "-journal", ".aux.xml", ".ovr", ".msk")  # journals, and a raster's statistics and overviews
WRITE_ONLY = (".sql", ".pdf")  # formats whose rows cannot be read back and counted


class FileStage(Stage):
    def __init__(self, run: Run, destination: Destination) -> None:
        super().__init__(run, destination)
        self.path = Path(os.path.realpath(destination.file))  # a link keeps pointing at the result
        self._made = [folder for folder in self.path.parents if not os.path.exists(folder)]
        self._folder: Path | None = None
        self._moves: list[tuple[Path, Path]] = []
        with writing(destination.file):
            self._require_replaceable(self.path)
            nearest = self.path.parents[len(self._made)]
            # Not `mkdtemp`: on Windows, files made in its private folder stay private when they are moved out.
            self._folder = nearest / f".draft-{secrets.token_hex(4)}"
            for part in ("", "new", "old"):
                (self._folder / part).mkdir()
        self.draft, self._old = self._folder / "new" / self.path.name, self._folder / "old"

    def write(self, destination: Destination, rows: Rows, styles: dict[str, str]) -> str:
        appending = destination.remapping is not None
        with writing(destination.file):
            if (appending or destination.table) and not self.draft.exists():
                for old in self._data_set(self.path):
                    (shutil.copytree if old.is_dir() else shutil.copy2)(old, self.draft.with_name(old.name))
            before = count_rows(str(self.draft), destination.table) if appending else 0
            target = destination.elsewhere(str(self.draft))
            written = pour(self.run, target, rows, destination.label)
            if destination.provider != "ogr":
                require_arrival(destination.label, rows.count, count_rows(str(self.draft), destination.table))
                return destination.text

            file, bar, layer = written.partition("|layername=")
            if file.lower().endswith(".shp") and rows.wkb_type == QgsWkbTypes.Type.NoGeometry and not appending:
                file = f"{file[:-4]}.dbf"  # that is all of it, though QGIS hands back the name of the absent .shp
            if destination.suffix not in WRITE_ONLY:
                require_arrival(destination.label, rows.count, count_rows(file, layer) - before)
            if styles and file.lower().endswith(".gpkg"):
                with closing(sqlite3.connect(file)) as database, database:
                    if not self.path.exists():  # waiting for the disk pays only if an old file is about to go
                        database.execute("PRAGMA synchronous = OFF")
                    store_in_geopackage(database, layer, styles)
            elif styles and not destination.table and rows.wkb_type != QgsWkbTypes.Type.NoGeometry:
                Path(file).with_suffix(".qml").write_text(next(iter(styles.values())), encoding="utf-8")
        name = Path(file).name
        if name == self.path.name:
            return destination.file + bar + layer
        return str(self.path.with_name(name)) + bar + layer

    def replaced(self) -> list[Place]:
        if self.destination.table:
            return []
        return [Place("file", str(self.path.with_name(new.name))) for new in self.draft.parent.iterdir()]

    def place(self) -> None:
        with writing(self.destination.file):
            self.path.parent.mkdir(parents=True, exist_ok=True)
            drafts = {new: self.path.with_name(new.name) for new in sorted(self.draft.parent.iterdir())}
            for new, target in drafts.items():
                if target.is_file():
                    with suppress(OSError):  # some file systems have no permissions
                        shutil.copymode(target, new)
            for target in drafts.values():
                for old in self._data_set(target):
                    self._require_replaceable(old)
                    self._move(old, self._old / old.name)
            for new, target in drafts.items():
                self._move(new, target)

    def commit(self) -> None:
        if is_sqlite(self.path) and (self._old / self.path.name).exists():
            expire_handles(self.destination.file, self.destination.table or self.path.stem)
        self._moves.clear()
        self._made.clear()

    def undo(self) -> None:
        try:
            while self._moves:
                os.replace(*reversed(self._moves[-1]))
                self._moves.pop()
        except OSError as error:
            self._folder = None  # it holds the only copy of the old content
            raise InputError(
                "The old content of {path} could not be put back ({reason}). It is safe in {folder}.",
                path=self.destination.file,
                reason=error.strerror,
                folder=self._old,
            ) from error
        for folder in self._made:
            with suppress(OSError):
                folder.rmdir()

    def close(self) -> None:
        if self._folder is not None:
            shutil.rmtree(self._folder, ignore_errors=True)

    def _move(self, source: Path, target: Path) -> None:
        os.replace(source, target)
        self._moves.append((source, target))

    @staticmethod
    def _data_set(path: Path) -> list[Path]:
        """The files that exist, of the data set at `path`."""
        endings = COMPANIONS.get(path.suffix.lower(), ())
        endings = tuple(ending.upper() for ending in endings) if path.suffix.isupper() else endings
        names = {path, *map(path.with_suffix, endings), *(Path(f"{path}{ending}") for ending in APPENDED)}
        return sorted(name for name in names if os.path.lexists(name))

    @staticmethod
    def _require_replaceable(path: Path) -> None:
        if not path.exists():
            return
        if not (path.is_file() or (path.is_dir() and path.suffix.lower() == ".gdb")):
            raise OSError(errno.EEXIST, os.strerror(errno.EISDIR if path.is_dir() else errno.EEXIST))
        if not os.access(path, os.W_OK):
            raise OSError(errno.EACCES, os.strerror(errno.EACCES))
        try:
            os.rename(path, path)  # does nothing, but Windows refuses it for a file that is open
        except PermissionError as error:
            raise InputError(
                "{path} is in use, so it cannot be replaced. Remove its layer from the project and close it in other "
                "programs, or choose another name.",
                path=path,
            ) from error
