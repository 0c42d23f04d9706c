import io

import numpy as np
from hypothesis import given, strategies as st
from hypothesis.extra.numpy import arrays
from PIL import Image

from rfcourse.drawing._png import png


@given(arrays(np.uint8, st.tuples(st.integers(1, 9), st.integers(1, 9), st.just(4))))
def test_pillow_reads_back_every_pixel(rgba):
    for pixels in (rgba, rgba[::-1], rgba.transpose(1, 0, 2)):
        assert np.array_equal(Image.open(io.BytesIO(png(pixels))), pixels)
