"""How the whole suite runs: in parallel, with the notebooks under nbval."""

import os
import warnings
from contextlib import ExitStack

import pytest
from nbval.kernel import CURRENT_ENV_KERNEL_NAME, RunningKernel
from nbval.plugin import IPyNbFile

from tools.notebooks import RECORD, scratch_folder


class Notebook(IPyNbFile):
    """nbval's collector, running in a temporary folder and ignoring drawings and records."""

    def setup(self):
        self.skip_compare += (RECORD, "image/svg+xml")
        self.cleanup = ExitStack()
        folder = self.cleanup.enter_context(scratch_folder(self.path))
        with warnings.catch_warnings(), pytest.MonkeyPatch.context() as patch:
            # The outputs must not depend on what this user has checked.
            patch.setenv("JUPYTER_DATA_DIR", f"{folder}/.data")
            # nbval never closes the null device that it gives the kernel.
            warnings.simplefilter("ignore", ResourceWarning)
            self.kernel = RunningKernel(CURRENT_ENV_KERNEL_NAME, cwd=folder, startup_timeout=180)

    def collect(self):
        for cell in super().collect():
            cell.output_timeout = 60
            yield cell

    def teardown(self):
        with self.cleanup:
            super().teardown()


@pytest.hookimpl(wrapper=True)
def pytest_collect_file(file_path, parent):
    found = yield
    return [
        Notebook.from_parent(parent, path=file_path) if isinstance(each, IPyNbFile) else each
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


def pytest_collection_modifyitems(items):
    """Browser tests go last, since Playwright keeps an event loop running until the end."""
    items.sort(key=lambda item: item.path.parent.name == "browser")
