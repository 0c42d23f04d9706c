from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "course",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("course")


@pytest.fixture(autouse=True)
def _own_jupyter_folder(tmp_path_factory, monkeypatch):
    """A kernel keeps a journal of checks there, which must not be the user's or another test's."""
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path_factory.mktemp("jupyter")))


@pytest.fixture(scope="session")
def shared():
    """Other people's measurements, which live beside the project and never in it."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "files").is_dir():
        pytest.skip("the outside data folder ../shared is absent")
    return folder
