"""Writing GAL and GWT weights files for GeoDa, PySAL and spdep."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ..errors import InputError, writing
from ..progress import SILENT, Progress
from .files import BY_ROW
from .graph import Weights
from .ids import id_texts


def weights_format(path: str | os.PathLike[str]) -> str:
    ending = Path(path).suffix.lower()[1:]
    if ending not in ("gal", "gwt"):
        raise InputError("A weights file's name must end in .gal or .gwt, unlike {name}.", name=Path(path).name)
    return ending


def write_weights(
    weights: Weights,
    path: str | os.PathLike[str],
    ids: Iterable[Any] | None = None,
    layer_name: str = "layer",
    id_field: str = "id",
    progress: Progress = SILENT,
) -> None:
    """Write GAL (links alone) or GWT (with weights), by the path's ending. Without `ids`, rows count from 1."""
    gal = weights_format(path) == "gal"
    texts = id_texts(range(1, weights.n + 1) if ids is None else ids)
    if len(texts) != weights.n:
        raise InputError(
            "Give one value per feature: expected {count}, got an array of shape {shape}.",
            count=weights.n,
            shape=(len(texts),),
        )
    # GeoDa reads a quote as the start of a name with spaces, and PySAL allows no spaces.
    given = (layer_name, "layer"), (BY_ROW if ids is None else id_field, "id")
    names = ["_".join(name.replace('"', "").split()) or default for name, default in given]
    matrix = weights.matrix
    with writing(path), open(path, "w", encoding="utf-8", newline="\n") as file:
        file.write(f"{weights.n}\n" if gal and ids is None else f"0 {weights.n} {names[0]} {names[1]}\n")
        for row, text in enumerate(texts):
            progress.check()
            span = slice(matrix.indptr[row], matrix.indptr[row + 1])
            others = [texts[other] for other in matrix.indices[span].tolist()]
            if gal:
                file.write(f"{text} {len(others)}\n{' '.join(others)}\n")
            elif not others and ids is None and row in (0, weights.n - 1):
                file.write(f"{text} {text} 0.0\n")  # readers tell row numbers by the least and the greatest
            else:
                file.writelines(f"{text} {to} {value!r}\n" for to, value in zip(others, matrix.data[span].tolist()))
