from pathlib import Path

import pytest

from rfcourse.homework import start


@pytest.fixture(autouse=True)
def _outside_any_classroom(monkeypatch):
    monkeypatch.delenv("JUPYTERHUB_USER", raising=False)
    monkeypatch.delenv("NBGRADER_EXECUTION", raising=False)


@pytest.fixture(scope="session")
def samples():
    return Path(__file__).with_name("sample_problems.py")


@pytest.fixture
def sheet(samples):
    return start(samples, student="s1024")
