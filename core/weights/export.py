"""Writing GAL and GWT weights files for GeoDa, PySAL and spdep."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ..arrays import require_one_each
from ..errors import InputError, writing
from ..progress import SILENT, Progress
from .files import BY_ROW, file_ending
from .graph import Weights
from .ids import id_texts


def weights_format(path: str | os.PathLike[str]) -> str:
    """Return the format in which a file of this name is written: gal or gwt."""
    ending = file_ending(path)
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
    """Write a weights file that GeoDa, PySAL and spdep read.

    Args:
        weights: The neighbours, as a `Weights`, a libpysal `W` or `Graph`, or a SciPy sparse matrix.
        path: The file, which is replaced if it exists. A .gal file holds the links alone, and a .gwt file their
            weights too.
        ids: A unique id for each feature. Without them the rows are numbered from 1.
        layer_name: The layer's name, for the header.
        id_field: The name of the field that holds the ids, for the header.
        progress: It may cancel.

    Returns:
        Nothing.

    Raises:
        InputError: The ending is another, the ids are missing, repeated or not one per feature, or the file cannot
            be written.

    Example:
        >>> import pathlib, tempfile
        >>> from spatial_inference import core
        >>> pair = core.nearest([(0, 0), (1, 0)], k=1)
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = pathlib.Path(folder, "pair.gwt")
        ...     core.write_weights(pair, path, ids=["a", "b"])
        ...     path.read_text().splitlines()
        ['0 2 layer id', 'a b 1.0', 'b a 1.0']
    """
    gal = weights_format(path) == "gal"
    by_row = ids is None
    texts = id_texts(range(1, weights.n + 1) if ids is None else ids)
    require_one_each((len(texts),), weights.n)
    if gal and by_row:
        header = f"{weights.n}\n"
    else:
        field = BY_ROW if by_row else _one_word(id_field, "id")
        header = f"0 {weights.n} {_one_word(layer_name, 'layer')} {field}\n"

    matrix = weights.matrix
    with writing(path), open(path, "w", encoding="utf-8", newline="\n") as file:
        file.write(header)
        for row, origin in enumerate(texts):
            progress.check()
            links = slice(matrix.indptr[row], matrix.indptr[row + 1])
            targets = [texts[target] for target in matrix.indices[links].tolist()]
            if gal:
                file.write(f"{origin} {len(targets)}\n{' '.join(targets)}\n")
            elif not targets and by_row and row in (0, weights.n - 1):
                file.write(f"{origin} {origin} 0.0\n")  # readers tell row numbers by the least and the greatest
            else:
                values = matrix.data[links].tolist()
                file.writelines(f"{origin} {target} {value!r}\n" for target, value in zip(targets, values))


def _one_word(name: Any, default: str) -> str:
    """Return a name for the header. GeoDa reads a quote as the start of a name with spaces, and PySAL allows none."""
    words = str(name or "").replace('"', "").split()
    return "_".join(words) or default
