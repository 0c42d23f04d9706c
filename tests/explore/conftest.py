import pytest


@pytest.fixture(autouse=True)
def scratch_working_folder(tmp_path, monkeypatch):
    """Tests press every button, and a button may write a file in the working folder."""
    monkeypatch.chdir(tmp_path)
