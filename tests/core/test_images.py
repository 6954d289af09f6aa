"""Which rasters earn a warning, and which must not."""

import numpy as np
import pytest
from scipy import ndimage

from spatial_inference.core.screening.images import image_doubts

SIDE = 120


def smooth(rng, width):
    field = ndimage.gaussian_filter(rng.normal(size=(SIDE, SIDE)), width)
    return field / field.std()


def terrain(rng):
    return smooth(rng, 12) + 0.3 * smooth(rng, 4) + 0.1 * smooth(rng, 1)


def cornered(image, fill):
    return np.where(np.indices(image.shape).sum(axis=0) < SIDE / 2, fill, image)


def enlarged(image, factor, order):
    return ndimage.zoom(image[: int(SIDE / factor), : int(SIDE / factor)], factor, order=order)


IMAGES = {
    "": {
        "noise": lambda rng: rng.normal(size=(SIDE, SIDE)),
        "smooth": lambda rng: smooth(rng, 4),
        "whole metres": lambda rng: np.rint(terrain(rng) * 50),
        "a plain in whole metres": lambda rng: np.rint(terrain(rng) * 3),
        "a coast": lambda rng: np.rint(np.maximum(terrain(rng) * 100, 0)),
        "rain": lambda rng: np.maximum(smooth(rng, 4) - 0.5, 0) ** 2,
        "sparse counts": lambda rng: rng.poisson(np.exp(2 * smooth(rng, 3) - 2)),
        "tree cover": lambda rng: np.rint(np.clip(rng.normal(smooth(rng, 3) * 80 + 50, 5), 0, 100)),
        "a mask": lambda rng: smooth(rng, 3) > 0,
        "a ramp": lambda rng: np.indices((SIDE, SIDE))[1],
    },
    "solid blocks": {
        "0 around an image": lambda rng: cornered(np.rint(rng.normal(100, 10, (SIDE, SIDE))), 0),
        "0 among anomalies": lambda rng: cornered(rng.normal(size=(SIDE, SIDE)), 0),
        "-1 around heights": lambda rng: cornered(np.rint(terrain(rng) * 50 + 400), -1),
    },
    "class codes": {"land cover": lambda rng: np.argmax([smooth(rng, 2) for _ in range(6)], axis=0)},
    "enlarged": {
        **{f"nearest, {n} times": lambda rng, n=n: enlarged(rng.normal(size=(SIDE, SIDE)), n, 0) for n in (1.5, 2, 8)},
        "bilinear": lambda rng: enlarged(rng.normal(size=(SIDE, SIDE)), 3, 1),
        "heights": lambda rng: enlarged(np.rint(terrain(rng) * 50), 3, 0),
        "turned": lambda rng: ndimage.rotate(enlarged(smooth(rng, 0), 3, 0), 17, order=0, cval=np.nan),
    },
}


@pytest.mark.parametrize(("cause", "name"), [(cause, name) for cause, kinds in IMAGES.items() for name in kinds])
def test_the_warning_names_the_cause(cause, name):
    for seed in range(5):
        doubts = image_doubts(1.0 * IMAGES[cause][name](np.random.default_rng(seed)), labelled=False, classes=False)
        assert [cause in str(doubt) for doubt in doubts] == ([True] if cause else [])
