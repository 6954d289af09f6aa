"""Reading weights files: GAL, GWT and KWT as GeoDa, PySAL and spdep write them, and ArcGIS's SWM."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ..arrays import Array
from ..errors import InferenceWarning, InputError, Message, some
from ..limits import require_file_size
from ..progress import SILENT, Progress
from .graph import Weights
from .ids import id_texts, match, repeated, row_numbers
from .link_list import LinkList
from .swm import read_swm
from .text_formats import read_text

BY_POSITION = Message(
    "No id field was given, so the weights file's ids were read as row numbers. "
    "That is right only if the layer is still in the order that the file was made from."
)

READABLE = ("gal", "gwt", "kwt", "swm")
BY_ROW = "ogc_fid"  # the id field that GeoDa takes to mean the order of the rows
MOST_FEATURES = 20_000_000


@dataclass(frozen=True)
class WeightsFile:
    """A file's content, before it is matched to features."""

    declared: int  # the header's number of features
    id_field: str  # the header's id field, if it names one
    ids: list[str]
    first: Array
    second: Array
    values: Array
    ending: str

    @property
    def names_a_field(self) -> bool:
        return self.id_field.lower() not in ("", "unknown", BY_ROW)

    def notes(self, binary: bool) -> list[Message]:
        own, notes = self.first == self.second, []
        if self.values[own].any() and self.ending != "kwt":  # a kernel file always has them
            notes.append(Message("The weights file links some features to themselves. Those links are not used."))
        if (self.values[~own] == 0).any() and not binary:
            notes.append(
                Message(
                    "Some links in the weights file have the weight 0, and are not used. Binary weighting keeps them."
                )
            )
        return notes

    def matched(self, ids: Iterable[Any], binary: bool) -> Weights:
        """If `binary`, every link counts as 1, also one whose value is a distance of 0."""
        layer_ids = id_texts(ids)
        rows = match(self.ids, layer_ids, self.declared)
        return Weights.from_links(len(layer_ids), rows[self.first], rows[self.second], None if binary else self.values)

    def by_position(self, count: int, binary: bool) -> Weights:
        if count != self.declared:
            raise InputError(
                "The weights file describes {declared} features, but the layer has {count}. "
                "Use a file made for this layer, and choose its id field.",
                declared=self.declared,
                count=count,
            )
        # Version 0.1 wrote "unknown" in the header, and counted from 1.
        return self.matched(row_numbers(self.ids, count, from_one=self.id_field == "unknown"), binary)


def read_weights(
    path: str | os.PathLike[str], ids: Iterable[Any] | None = None, progress: Progress = SILENT, *, binary: bool = False
) -> Weights:
    """Read a GAL, GWT, KWT or SWM file, in the order of `ids`, one per feature. Links to self are left out.

    The file's values are kept as they are unless `binary`, which also keeps links whose value is 0.
    Without `ids` the file's ids must be row numbers, from 0 or 1, and a warning says that they were so read.
    """
    content = parse_weights(path, progress)
    weights = content.by_position(content.declared, binary) if ids is None else content.matched(ids, binary)
    for note in content.notes(binary) + ([BY_POSITION] if ids is None else []):
        warnings.warn(str(note), InferenceWarning, stacklevel=2)
    return weights


def parse_weights(path: str | os.PathLike[str], progress: Progress = SILENT) -> WeightsFile:
    ending = Path(path).suffix.lower()[1:]
    if ending not in READABLE:
        raise InputError(
            "The weights file {name} is in a format that cannot be read. These work: .gal, .gwt, .kwt and .swm.",
            name=Path(path).name,
        )
    data = _bytes_of(path)
    if ending == "swm":
        id_field, numbers, origins, targets, values = read_swm(data, progress)
        declared, ids = len(numbers), list(map(str, numbers.tolist()))
        links = LinkList()
        links.extend(zip(map(ids.__getitem__, origins), map(str, targets), values))
    else:
        declared, id_field, ids, links = read_text(data, ending == "gal", progress)
    if len(ids) > declared or (ending == "gal" and len(ids) < declared) or not ids or declared > MOST_FEATURES:
        raise InputError(
            "The weights file is damaged: its header counts {declared} features, but it describes {count}. "
            "Export it again.",
            declared=declared,
            count=len(ids),
        )
    index = {text: position for position, text in enumerate(ids)}
    strangers = sorted(text for text in links.ids if text not in index)
    if strangers:
        raise InputError(
            "The weights file is damaged: these unknown ids are neighbours but have no entry: {ids}. Export it again.",
            ids=some(strangers),
        )
    first, second = links.ends(index)
    if len(index) < len(ids) or len(np.unique(first * len(ids) + second)) < len(links):
        raise InputError(
            "The weights file is damaged: these entries are repeated: {ids}. Export it again.",
            ids=some(repeated(ids) or repeated(f"{origin} → {to}" for origin, to in links.pairs())),
        )
    return WeightsFile(declared, id_field, ids, first, second, links.values, ending)


def _bytes_of(path: str | os.PathLike[str]) -> bytes:
    try:
        require_file_size(Path(path).stat().st_size)
        return Path(path).read_bytes()
    except OSError as error:
        raise InputError(
            "Cannot read the weights file {path} ({reason}). Check the path.", path=path, reason=error.strerror
        ) from error
