import os

import pytest

from tools.harness import Lab, NoBrowserError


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
