"""Matching a weights file to the layer's features, and noticing when the match is wrong."""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from ...core.errors import InputError
from ...core.weights.files import BY_POSITION, WeightsFile, parse_weights
from ...core.weights.graph import Weights
from ...core.weights.nearness import ENOUGH, nearness
from ..framework.translation import tr, translated
from .fields import Fields

DISTANCE_LIKE = 0.5  # the correlation of weights with the lengths of their links. True weights have a negative one


def weights_from_file(fields: Fields, weighting: str) -> tuple[Weights, str]:
    """The weights, and the id field that matched them; none if the rows' order did."""
    run, layer = fields.run, fields.layer
    path, id_field = run.text("WEIGHTS_FILE"), run.text("ID_FIELD")
    if not path:
        raise InputError("The neighbours are to come from a weights file, but none is given. Choose one.")
    content = run.compute(lambda progress: parse_weights(path, progress), 0.2)
    links_only = weighting not in ("row", "as_given")
    run.note(content.notes(links_only))
    named = [name for name in layer.fields.names() if "_".join(name.split()).lower() == content.id_field.lower()]
    if not id_field and named:
        id_field = named[0]
        run.info(tr("The weights file's header names the id field “{field}”, which was used.").format(field=id_field))

    absent = ""
    if not id_field and content.names_a_field:
        text = tr("The weights file's header names the id field “{field}”, which the layer lacks.")
        absent = text.format(field=content.id_field)
    try:
        weights = (
            content.matched(fields.ids(id_field), links_only)
            if id_field
            else content.by_position(len(layer), links_only)
        )
    except InputError as error:
        raise InputError(
            "{cause}", cause=_joined(absent, translated(error.message), _suggestion(fields, content))
        ) from None

    if _nearness(fields, weights) < ENOUGH:
        far = tr("Few of the weights file's links join nearby features, so its ids may be matched to the wrong ones.")
        run.doubt(_joined(absent, far, _suggestion(fields, content) or tr("Check the id field.")))
    elif absent:
        run.doubt(_joined(absent, translated(BY_POSITION), _suggestion(fields, content)))
    elif not id_field:
        run.note([BY_POSITION])
    if content.ending == "gwt" and not links_only and not weights.equal_within_rows:
        tell = run.doubt if _rise_with_distance(fields, weights) else run.warn
        tell(
            tr(
                "The file's third column was used as weights. GeoDa often writes distances there: if this file "
                "has those, choose binary or inverse-distance weighting."
            )
        )
    return weights, id_field


def _nearness(fields: Fields, weights: Weights) -> float:
    shapes = fields.layer.shapes
    if shapes is None:
        return np.nan
    return fields.run.compute(lambda progress: nearness(weights, *shapes.locations(progress)), 0.2)


def _rise_with_distance(fields: Fields, weights: Weights) -> bool:
    """Return whether longer links have larger weights, as they do if the weights are distances."""
    if fields.layer.shapes is None:
        return False
    links = weights.matrix.tocoo()
    middles = fields.layer.shapes.middles
    lengths = np.linalg.norm(middles[links.row] - middles[links.col], axis=1)
    known = np.isfinite(lengths)
    if not known.any() or not np.ptp(lengths[known]) or not np.ptp(links.data[known]):
        return False
    return bool(np.corrcoef(lengths[known], links.data[known])[0, 1] > DISTANCE_LIKE)


def _suggestion(fields: Fields, content: WeightsFile) -> str:
    """Of the fields that hold the file's ids, the one whose links stay nearest."""
    scores = {}
    for name in fields.layer.fields.names():
        with suppress(InputError):
            scores[name] = np.nan_to_num(_nearness(fields, content.matched(fields.ids(name), True)), nan=ENOUGH)
    best = max(scores, key=scores.__getitem__, default="")
    if not best or scores[best] < ENOUGH:
        return ""
    return tr("The field “{field}” fits the file's ids: try it as the id field (ID_FIELD).").format(field=best)


def _joined(*sentences: str) -> str:
    return " ".join(filter(None, sentences))
