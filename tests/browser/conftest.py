import os
import subprocess
import sys
from pathlib import Path

import pytest
from filelock import FileLock

from tools.harness import Lab, NoBrowserError
from tools.live_site import Host, Tab


@pytest.fixture(scope="session")
def session_lab():
    """One JupyterLab and one browser for all the tests."""
    try:
        lab = Lab()
    except NoBrowserError as error:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(str(error))
    with lab:
        yield lab


@pytest.fixture
def lab(session_lab):
    """The shared JupyterLab; its pages and kernels end with the test."""
    yield session_lab
    session_lab.reset()


@pytest.fixture
def stock_lab(session_lab):
    """A JupyterLab without the course's server settings."""
    with Lab(stock=True, browser=session_lab.browser) as lab:
        yield lab
        lab.reset()


@pytest.fixture(scope="session")
def live_site(tmp_path_factory):
    """The whole live site, built once by the command, whichever process asks first."""
    if given := os.environ.get("RFCOURSE_LIVE_SITE"):
        return Path(given)
    shared = tmp_path_factory.getbasetemp()
    folder = (shared.parent if "PYTEST_XDIST_WORKER" in os.environ else shared) / "live site"
    with FileLock(f"{folder}.lock"):
        if not folder.exists():
            command = [sys.executable, "-m", "rfcourse", "site", folder, "--live"]
            run = subprocess.run(command, capture_output=True, text=True)
            assert (run.returncode, run.stderr) == (0, "")
    return folder


@pytest.fixture
def host(live_site):
    with Host(live_site) as host:
        yield host


@pytest.fixture
def new_tab(session_lab, host):
    """Make readers of the live site. None may meet an error, or reach outside it."""
    tabs = []

    def make(host=host, **options):
        tabs.append(Tab(session_lab.browser, host, **options))
        return tabs[-1]

    yield make
    for tab in tabs:
        tab.close()
    assert [error for tab in tabs for error in tab.errors] == []
