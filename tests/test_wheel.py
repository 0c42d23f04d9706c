"""The course as a user gets it: an sdist, built into a wheel, run outside the checkout."""

import os
import shutil
import subprocess
import sys

from tools.notebooks import ROOT, find

# `rfcourse lab`, stopping where JupyterLab would start.
RUN = """
import runpy, rfcourse
from jupyterlab.labapp import LabApp
LabApp.launch_instance = print
print(rfcourse.__file__)
runpy.run_module("rfcourse", run_name="__main__")
"""


def build(target, source, out):
    command = [sys.executable, "-m", "hatchling", "build", "-t", target, "-d", str(out)]
    subprocess.run(command, cwd=source, check=True, capture_output=True)
    [archive] = out.iterdir()
    return archive


def test_the_wheel_carries_the_whole_course(tmp_path):
    sdist = build("sdist", ROOT, tmp_path / "sdist")
    subprocess.run([sys.executable, "-m", "tarfile", "-e", sdist, tmp_path / "source"], check=True)
    wheel = build("wheel", next((tmp_path / "source").iterdir()), tmp_path / "wheel")
    site = tmp_path / "site"
    shutil.unpack_archive(wheel, site, "zip")
    assert {path.name.split("-")[0] for path in site.iterdir()} == {"rfcourse"}
    [extension] = site.glob("*.data/data/share/jupyter/labextensions/rfcourse")
    assert (extension / "package.json").is_file() and (extension / "static" / "entry.js").is_file()
    for asset in (ROOT / "rfcourse").rglob("*"):
        if asset.suffix in (".py", ".js", ".css", ".template"):
            assert (site / asset.relative_to(ROOT)).is_file()

    output = subprocess.check_output(
        [sys.executable, "-c", RUN, "lab", "work", "--solutions"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(site), "JUPYTER_DATA_DIR": str(tmp_path / "data")},
        text=True,
    )
    assert str(site) in output
    assert "/lab/tree/notebooks/00_start.ipynb" in output
    for path in find("notebooks", "exercises", "solutions"):
        assert (tmp_path / "work" / path.relative_to(ROOT)).read_bytes() == path.read_bytes()
