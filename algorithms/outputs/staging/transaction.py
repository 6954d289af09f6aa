"""A run's outputs, which take effect together or not at all."""

from __future__ import annotations

import os
from itertools import combinations

from ....core.errors import InputError
from ...framework.run import Run
from ...framework.translation import translated
from ...inputs.places import Place, is_sqlite, same_file
from ..destinations import Destination
from .containers import ContainerStage
from .files import FileStage
from .locks import Locks
from .postgres import PostgresStage
from .simple import AppendStage, DirectStage, MemoryStage
from .stage import Stage

# Stages are placed in this order, and committed or undone in reverse. Only the last two can fail to commit, so they
# commit while the others can still be undone. An append must not wait for a container's lock.
ORDER = (MemoryStage, FileStage, PostgresStage, AppendStage, ContainerStage, DirectStage)
ON_DISK = (FileStage, AppendStage, ContainerStage)


class Transaction:
    def __init__(self, run: Run, inputs: list[Place]) -> None:
        self.run, self.inputs = run, inputs
        self._destinations: list[Destination] = []
        self._stages: list[Stage] = []
        self._locks = Locks(run.progress)

    def reserve(self, destination: Destination) -> Stage:
        """Before any work, so that a destination that will not do stops the run at once."""
        _require_free(destination, [*self.inputs, *self._destinations])
        self._destinations.append(destination)
        stage = self._stage_for(destination)
        stage.reserve(destination)
        return stage

    def _stage_for(self, destination: Destination) -> Stage:
        kind = _kind(destination)
        for stage in self._stages:
            shares = kind in (FileStage, ContainerStage) and type(stage) is kind
            if shares and same_file(stage.destination.file, destination.file):
                return stage
        self._stages.append(kind(self.run, destination, self.inputs))
        return self._stages[-1]

    def publish(self, written: list[Stage]) -> None:
        """The last look at the Cancel button is just before the first commit."""
        self._stages.sort(key=lambda stage: ORDER.index(type(stage)))
        stages = [stage for stage in self._stages if stage in written]
        for stage in stages:
            for place in stage.replaced():
                _require_free(place, self.inputs)
        for first, second in combinations(stages, 2):
            for place in first.replaced():
                _require_free(place, second.replaced())
        self.run.progress.set(1)
        self._locks.acquire(stage.destination.file for stage in stages if isinstance(stage, ON_DISK))
        for stage in stages:
            self.run.progress.check()
            stage.place()
        self.run.progress.check()
        for stage in reversed(stages):
            stage.commit()
            self._stages.remove(stage)
            stage.close()

    def close(self) -> None:
        """Undo whatever was not committed. What cannot be undone is logged, since the run's own error is to follow."""
        try:
            self._undo()
        finally:
            self._locks.release()

    def _undo(self) -> None:
        while self._stages:
            stage = self._stages.pop()
            try:
                stage.undo()
            except InputError as error:
                self.run.feedback.reportError(translated(error.message))
            finally:
                stage.close()


def _kind(destination: Destination) -> type[Stage]:
    file = destination.file
    if destination.provider == "memory":
        return MemoryStage
    if file.startswith("/vsi") and destination.provider != "file":
        return DirectStage
    in_container = is_sqlite(file) and os.path.isfile(file) and os.path.getsize(file) > 0
    if destination.remapping is not None and (in_container or not file):
        return AppendStage
    if file:
        return ContainerStage if is_sqlite(file) and destination.table and destination.remapping is None else FileStage
    return PostgresStage if destination.provider == "postgres" else DirectStage


def _require_free(place: Place, occupied: list[Place]) -> None:
    if any(place.replaces(other) for other in occupied):
        raise InputError(
            "Writing to {path} would overwrite an input or another output. Choose another name.", path=place.label
        )
