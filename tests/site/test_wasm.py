"""The course marks and draws in the page's Python as it does here.

That Python is 32-bit WebAssembly with another numpy. The site's own worker starts it, under node.
"""

import base64
import io
import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from rfcourse import explore
from rfcourse._files import replace_file
from rfcourse._site import _live
from rfcourse._site._live._archives import zipped
from rfcourse.homework import sets
from tests.site import in_the_page

pytestmark = pytest.mark.slow

HERE = Path(__file__).parent
WORKER = Path(_live.__file__).with_name("static") / "worker.js"
SERVICES = [f"rfcourse._page._{name}" for name in ("figures", "exercises", "questions")]
ABSENT = ["scipy", "skrf", "matplotlib", "PIL", "ipywidgets", "rfcourse._site"]
CALLS = [
    ("surroundings",),
    ("import_faults", [*SERVICES, "numpy.testing", "statistics", "tomllib", *ABSENT]),
    ("everyday_numpy",),
    ("rendered",),
    *(("marking_faults", name) for name in sets()),
    *(("pictures", name) for name in explore.__all__),
]
PNG = re.compile(r"(?<=data:image/png;base64,)[\w+/=]+")
NUMBER = re.compile(r"[-−]?\d*\.?\d+(?:e[-+]?\d+)?")


@pytest.fixture(scope="module")
def in_wasm(tmp_path_factory):
    """The result of any of the `CALLS`, which one Python has made."""
    if not (shutil.which("node") and shutil.which("npm")):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("node and npm are not installed")
    folder = tmp_path_factory.mktemp("wasm")
    files = _live.runtime(None) | {
        "worker.js": WORKER.read_bytes().replace(b"from rfcourse._page ", b"from in_the_page "),
        "course.zip": zipped(
            {
                "notebooks/in_the_page.py": (HERE / "in_the_page.py").read_bytes(),
                "notebooks/statistics.py": b"raise ImportError('This hides the standard one.')",
            }
        ),
        "calls.json": json.dumps([[name, arguments] for name, *arguments in CALLS]).encode(),
    }
    for name, content in files.items():
        replace_file(folder / name, content)
    command = ["node", HERE / "worker_in_node.mjs", folder, "calls.json", "replies.json"]
    run = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")
    assert run.returncode == 0, run.stderr[-3000:]
    replies = json.loads((folder / "replies.json").read_bytes())

    def result(*call):
        reply = replies[CALLS.index(call)]
        assert "error" not in reply, reply["error"]
        return reply["result"]

    return result


def test_it_starts_compiled_in_the_notebooks_folder(in_wasm):
    expected = {"folder": "/course/notebooks", "platform": "emscripten", "not compiled": []}
    assert in_wasm("surroundings") == expected


def test_the_services_import_and_what_is_absent_is_named(in_wasm):
    assert in_wasm(*CALLS[1]) == {name: name for name in ABSENT}


def test_the_packages_are_whole_enough_for_a_lecturer(in_wasm):
    assert in_wasm("everyday_numpy") == pytest.approx(in_the_page.everyday_numpy())
    assert in_wasm("rendered") == in_the_page.rendered()


@pytest.mark.parametrize("name", sets())
def test_pins_hold_and_answers_are_judged_alike(in_wasm, name):
    assert in_wasm("marking_faults", name) == []


def taken_apart(picture):
    """A picture's words, its numbers, and the pixels of its images."""
    text = json.dumps(picture, ensure_ascii=False)
    images = [Image.open(io.BytesIO(base64.b64decode(each))) for each in PNG.findall(text)]
    text = PNG.sub("", text)
    numbers = [float(each.replace("−", "-")) for each in NUMBER.findall(text)]
    return NUMBER.sub(" ", text).split(), numbers, [np.asarray(each, float) for each in images]


@pytest.mark.parametrize("name", explore.__all__)
def test_pictures_are_the_same(in_wasm, name):
    for here, there in zip(in_the_page.pictures(name), in_wasm("pictures", name), strict=True):
        words, numbers, images = taken_apart(here)
        their_words, their_numbers, their_images = taken_apart(there)
        assert there["readouts"] == here["readouts"]
        assert their_words == words
        # Places are rounded to a tenth of a pixel, and the edges of panels to a whole one.
        pixels = 0.11 if there["panels"] == here["panels"] else 1.5
        np.testing.assert_allclose(their_numbers, numbers, rtol=0, atol=pixels)
        for image, theirs in zip(images, their_images, strict=True):
            np.testing.assert_allclose(theirs, image, rtol=0, atol=1)
