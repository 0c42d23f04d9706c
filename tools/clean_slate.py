"""Let one kernel run many notebooks, since starting one costs more than most notebooks do."""

from pathlib import Path

_CODE = """\
import os, sys, numpy
numpy.set_printoptions(**get_ipython().meta.setdefault("printing", numpy.get_printoptions()))
if "ipywidgets" in sys.modules:
    sys.modules["ipywidgets"].Widget.close_all()
os.chdir({folder!r})
os.environ["JUPYTER_DATA_DIR"] = os.path.join({folder!r}, ".data")
get_ipython().reset(new_session=False)
"""


def clean_slate(folder: str | Path) -> str:
    """Code that leaves a kernel in `folder`, with no variables, widgets, print options or journal.

    Modules stay imported, so every lesson and solution also runs in a new kernel, under nbval.
    """
    return _CODE.format(folder=str(folder))
