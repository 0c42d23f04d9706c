"""What a hub does as a student's server starts. tests/browser/test_homework.py has a real hub."""

import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path
from runpy import run_path

import pytest
from traitlets.config import Config

from rfcourse._lab import _hub
from rfcourse.cli import main

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="JupyterHub needs POSIX")
ROOT = Path(__file__).parents[2]
KUBERNETES = ROOT / "examples" / "kubernetes"
NEWS_PAGE = "/lab/tree/rfcourse-news.txt"


@pytest.fixture
def home(tmp_path, monkeypatch):
    (tmp_path / "home").mkdir()
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    return tmp_path / "home"


@pytest.fixture(scope="module")
def originals(tmp_path_factory):
    """A folder with a lecturer's `course` and its published `copy`."""
    folder = tmp_path_factory.mktemp("lecturer")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("JUPYTER_DATA_DIR", str(folder / "jupyter"))
        assert main(["new", str(folder / "course")]) == 0
        assert main(["publish", str(folder / "copy"), "--course", str(folder / "course")]) == 0
    return folder


@pytest.fixture
def copy(originals, tmp_path):
    return shutil.copytree(originals / "copy", tmp_path / "copy")


@pytest.fixture
def config():
    settings = Config()
    run_path(str(ROOT / "examples" / "jupyterhub_config.py"), {"get_config": lambda: settings})
    return settings


def news(home):
    return (home / "rfcourse-news.txt").read_text(encoding="utf-8")


def commit(folder):
    identity = ["-c", "user.name=lecturer", "-c", "user.email=lecturer@example.edu"]
    for words in (["init"], ["add", "."], [*identity, "commit", "-m", "Publish"]):
        subprocess.run(["git", *words], cwd=folder, check=True, capture_output=True)
    return folder.as_uri()


@pytest.mark.slow
def test_with_no_course_named_the_student_lands_on_our_first_lesson(home):
    assert re.fullmatch(r"/lab/tree/rfcourse-work/notebooks/00_\w+\.ipynb", _hub.landing_url(""))
    assert not (home / "rfcourse-work" / "solutions").exists()


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("git"), reason="it needs git")
def test_a_course_in_git_is_fetched_at_each_start_and_outlasts_its_repository(home, copy):
    address = commit(copy)
    first = _hub.landing_url(address)
    (workspace,) = home.glob("rfcourse-course-*")
    assert first == f"/lab/tree/{workspace.name}/contents.ipynb"
    with (copy / "notebooks" / "pad_explorer.py").open("a", encoding="utf-8") as module:
        module.write("# A second edition.\n")
    commit(copy)
    assert _hub.landing_url(address) == first
    shutil.rmtree(copy)
    assert _hub.landing_url(address) == NEWS_PAGE
    assert "repository" in news(home)
    assert b"A second edition" in (workspace / "notebooks" / "pad_explorer.py").read_bytes()


@pytest.mark.slow
def test_the_lecturers_own_folder_is_refused(home, originals):
    assert _hub.landing_url(str(originals / "course")) == NEWS_PAGE
    assert "rfcourse publish" in news(home)
    assert [path.name for path in home.iterdir()] == ["rfcourse-news.txt"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("code", "cause"),
    [("import os; os._exit(7)", "status 7"), ("import signal; signal.pause()", "timed out")],
)
def test_an_update_that_crashes_or_hangs_still_gives_a_page(home, monkeypatch, code, cause):
    if cause == "timed out":
        monkeypatch.setattr(_hub, "_SECONDS", 2)
    monkeypatch.setattr(_hub, "_PYTHON", (sys.executable, "-c", code))
    assert _hub.landing_url("") == NEWS_PAGE
    assert cause in news(home)


def test_a_missing_course_is_named_and_news_that_cannot_be_written_is_no_obstacle(home, tmp_path):
    missing = str(tmp_path / "missing")
    assert _hub.landing_url(missing) == NEWS_PAGE
    assert f"there is no folder {missing}" in news(home)
    (home / "rfcourse-news.txt").unlink()
    (home / "rfcourse-news.txt").mkdir()
    assert _hub.landing_url(missing) == "/lab"


def test_root_runs_nothing(home, monkeypatch):
    monkeypatch.setattr(os, "geteuid", lambda: 0)
    monkeypatch.setattr(os, "execv", lambda *_: pytest.fail("a server started"))
    with pytest.raises(SystemExit, match="not as root"):
        _hub.main([])
    assert not list(home.iterdir())


def test_the_hub_waits_for_the_slowest_start_and_the_proxy_for_the_hub(config):
    milliseconds = int(config.ConfigurableHTTPProxy.command[1].removeprefix("--proxy-timeout="))
    assert 2 * _hub._SECONDS < config.Spawner.http_timeout < milliseconds / 1000


def test_a_pod_starts_as_a_server_on_the_tested_hub_does(config):
    values = (KUBERNETES / "values.yaml").read_text(encoding="utf-8")
    words = re.findall(r"(?m)^    - (\S+)$", values)
    assert words == ["python", *config.Spawner.cmd[1:], *config.Spawner.args]
    assert f"http_timeout: {config.Spawner.http_timeout}\n" in values


def test_the_image_copies_what_the_wheel_is_made_of_and_no_more():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    folders = project["tool"]["hatch"]["build"]["targets"]["wheel"]["only-include"]
    recipe = (KUBERNETES / "Dockerfile").read_text(encoding="utf-8")
    copied = " ".join(re.findall(r"(?m)^COPY (?!--from)(.+) \S+$", recipe)).split()
    assert sorted(copied) == sorted([*folders, "pyproject.toml", "README.md", "LICENSE"])
