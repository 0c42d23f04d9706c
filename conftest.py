"""How the suite runs: in parallel, with the notebooks under nbval, whole or as `-m quick`."""

import functools
import os
import warnings
from contextlib import ExitStack

import pytest
from nbval.kernel import CURRENT_ENV_KERNEL_NAME, RunningKernel
from nbval.plugin import IPyNbFile

from tools.clean_slate import clean_slate
from tools.notebooks import RECORD, scratch_folder

# A test is slow if it is a notebook, is marked so, or matches one of these. Any other is quick.
SLOW_PATHS = (
    "*.ipynb",
    "tests/browser",
    "tests/lessons",
    "tests/explore/test_stated_errors.py",
    "tests/homework/test_tutor_*.py",
    "tests/site/test_site.py",
    "tests/classroom/test_real_notebooks.py",
    "tests/classroom/test_term.py",
    "tests/tools/test_refresh.py",
    "tests/test_wheel.py",
)
SLOW_FIXTURES = {"kernel"}
SLOW_WORDS = ("ngspice", "real_kernel", "real_nbgrader")
LONGEST_FILES = (
    "test_every_lesson.py",
    "test_every_handle.py",
    "test_journeys.py",
    "test_lecture.py",
    "test_sets.py",
    "test_site.py",
    "test_every_explorer.py",
)


def _start_kernel(folder):
    with warnings.catch_warnings(), pytest.MonkeyPatch.context() as patch:
        # The outputs must not depend on what this user has checked.
        patch.setenv("JUPYTER_DATA_DIR", f"{folder}/.data")
        # nbval never closes the null device that it gives the kernel.
        warnings.simplefilter("ignore", ResourceWarning)
        return RunningKernel(CURRENT_ENV_KERNEL_NAME, cwd=folder, startup_timeout=180)


class Notebook(IPyNbFile):
    """nbval's collector, running in a temporary folder and ignoring drawings and records."""

    def setup(self):
        self.skip_compare += (RECORD, "image/svg+xml")
        self.cleanup = ExitStack()
        self.kernel = self.kernel_in(self.cleanup.enter_context(scratch_folder(self.path)))

    def kernel_in(self, folder):
        self.cleanup.callback(super().teardown)
        return _start_kernel(folder)

    def collect(self):
        for cell in super().collect():
            cell.output_timeout = 60
            yield cell

    def teardown(self):
        self.cleanup.close()


class Exercise(Notebook):
    """The exercises share a kernel: each is part of a solution, which has a new one."""

    shared = None

    def kernel_in(self, folder):
        if Exercise.shared is None or not Exercise.shared.is_alive():
            Exercise.shared = _start_kernel(folder)
        reply = Exercise.shared.kc.execute_interactive(clean_slate(folder), timeout=180)
        assert reply["content"]["status"] == "ok"
        return Exercise.shared


def pytest_sessionfinish():
    if Exercise.shared is not None and Exercise.shared.is_alive():
        Exercise.shared.stop()


@pytest.hookimpl(wrapper=True)
def pytest_collect_file(file_path, parent):
    found = yield
    kind = Exercise if file_path.parent.name == "exercises" else Notebook
    return [
        kind.from_parent(parent, path=file_path) if isinstance(each, IPyNbFile) else each
        for each in found
    ]


@pytest.hookimpl(wrapper=True)
def pytest_cmdline_main(config):
    """Use up to four processes when no test is named and `-n` is not given."""
    whole = config.args_source == pytest.Config.ArgsSource.TESTPATHS
    option = config.option
    if whole and option.numprocesses is None and not hasattr(config, "workerinput"):
        option.numprocesses, option.maxprocesses = "auto", min(4, os.cpu_count() or 1)
    return (yield)


@functools.cache
def _is_slow_path(path):
    return any(place.match(slow) for place in (path, path.parent) for slow in SLOW_PATHS)


def pytest_ignore_collect(collection_path, config):
    """The quick run does not even import the slow files, so it needs none of their tools."""
    if config.option.markexpr == "quick" and _is_slow_path(collection_path):
        return True
    return None


def pytest_itemcollected(item):
    slow = (
        item.get_closest_marker("slow")
        or _is_slow_path(item.path)
        or SLOW_FIXTURES.intersection(getattr(item, "fixturenames", ()))
        or any(word in item.name for word in SLOW_WORDS)
    )
    item.add_marker("slow" if slow else "quick")


def pytest_collection_modifyitems(items):
    """Start the longest files first, so that the processes end together.

    Browser tests go last all the same, since Playwright keeps an event loop running until the end.
    """

    def turn(item):
        name = item.path.name
        place = LONGEST_FILES.index(name) if name in LONGEST_FILES else len(LONGEST_FILES)
        return item.path.parent.name == "browser", place

    items.sort(key=turn)
