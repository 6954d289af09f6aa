from math import nan

import numpy as np
import pytest

from spatial_inference.algorithms.inputs.text_numbers import read_texts
from spatial_inference.core import InputError


@pytest.mark.parametrize(
    ("texts", "numbers"),
    [
        ([" 1.5 ", "", "−2", "1e-3", "NA", ".5"], [1.5, nan, -2, 0.001, nan, 0.5]),
        (["1,5", "1,234", "7"], [1.5, 1.234, 7]),
        (["0,123", "1,234"], [0.123, 1.234]),
        (["1 234,5", "12\u202f000", "3\xa0000"], [1234.5, 12000, 3000]),
        (["1,234.5", "1,234"], [1234.5, 1234]),
        (["1.234.567", "1.234"], [1234567, 1234]),
        (["1.234", "12.500"], [1.234, 12.5]),
        (["1'234.5"], [1234.5]),
    ],
)
def test_unambiguous_text_is_read(texts, numbers):
    np.testing.assert_array_equal(list(read_texts(texts, "v").values()), numbers)


@pytest.mark.parametrize(
    ("texts", "complaint"),
    [
        (["1,234", "12"], "“1,234” could set off decimals or thousands"),
        (["1.234", "987"], "“1.234” could"),
        (["1,5", "2.5"], "“1,5” and “2.5”"),
        *(([text], "not a number") for text in ("12%", "<5", "1 2", "1_000", "2020-01-02", "1,2,3")),
    ],
)
def test_other_text_is_named(texts, complaint):
    with pytest.raises(InputError, match=complaint):
        read_texts(texts, "v")
